"""The commands about a family."""

import itertools
import json
import os
import re
from argparse import Namespace
from collections.abc import Iterator

from tilingviz.arithmetic.notation import TEXT, in_ascii
from tilingviz.cli.opening import opened_with_warnings
from tilingviz.cli.terminal import NoFormula, Terminal
from tilingviz.document.atlas import Named
from tilingviz.families.centring import centred_refinement
from tilingviz.families.comparison import BASELINES, Baseline, check_comparable
from tilingviz.families.family import Family, Series, spell_values, varied
from tilingviz.families.growth import Grown
from tilingviz.families.guess import Question, checked_effort
from tilingviz.families.table import Ratios, Row, Skipped, Tabulation, points_of, row_of
from tilingviz.families.table_formats import TABLE_FORMATS, Layout
from tilingviz.files import atlas
from tilingviz.files.number_lists import NumberList, read_numbers
from tilingviz.files.opened import Opened
from tilingviz.files.sources import NumbersError, open_family, open_numbers
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.points import by_name
from tilingviz.guessing.terms import Terms
from tilingviz.jobs.guessing import verdicts
from tilingviz.jobs.pool import Crew
from tilingviz.model.errors import InputError
from tilingviz.model.tilings.statistics import Statistic

# Unlike a file's name or a family's, it has no letter, and several numbers.
_TYPED_NUMBERS = re.compile(r"(?=.*\d[^\d/]+\d)[\W\d]*+", re.DOTALL)


def _check_exists(source: str, also: tuple[str, ...] = ()) -> None:
    if (
        source.lower() not in atlas.names()
        and source != "-"
        and ":" not in source
        and not os.path.lexists(source)
    ):
        if re.fullmatch("A[0-9]{6}", source):
            raise InputError(f"{source} is not looked up; give its terms, or its b-file")
        names = ", ".join([*also, *atlas.names()])
        raise InputError(f"no family or file {source!r}; there are {names}")


def _opened(options: Namespace, terminal: Terminal) -> Opened:
    _check_exists(options.source)
    return opened_with_warnings(options, terminal)


def _to_divide_by(series: Series, options: Namespace) -> Series | None:
    """--over is read as SOURCE is."""
    over = options.over
    if over is None or over in BASELINES:
        return None if over is None else Baseline(series, over)
    _check_exists(over, also=tuple(BASELINES))
    opened = open_family(over)
    other = (
        _tabulated(over, options, opened) if options.command == "table" else opened.family_or_grown
    )
    if isinstance(series, Named) and not isinstance(other, Grown):
        # NAME:n may mean other values in another entry, so it is the first's that both take.
        check_comparable(series.entry.family.values, opened.family_or_grown)
        return Named(series.entry, in_place_of_family=opened.family_or_grown)
    if isinstance(series, Family) and isinstance(other, Named):
        other = opened.family_or_grown
    check_comparable(series.values, other)
    return other


def _tabulated(source: str, options: Namespace, opened: Opened) -> Series:
    """Without --vary, an entry's name runs through NAME:n, and one member of it is grown."""
    scene = opened.document.scene
    if options.vary or options.set or (scene.family and not scene.family.gallery):
        return opened.family_or_grown
    if atlas.is_meant_by(source):
        entry = atlas.entry(source.lower())
        # Only a plain shape, which has no family, gets here with a refinement from the options.
        return Named(entry, None if scene.family else centred_refinement(scene.region))
    return Grown(scene.checked().region)


def run_table(options: Namespace, terminal: Terminal) -> None:
    series = _tabulated(options.source, options, _opened(options, terminal))
    if not options.vary and len(series.values) > 1:
        raise InputError(f"say with --vary which parameter runs: {', '.join(series.values)}")
    names = varied(series, options.vary)
    if len(options.ranges) not in (1, len(names)):
        raise InputError("give one range, or one for each parameter that varies")
    ranges = dict(zip(names, itertools.cycle(options.ranges)))
    if not isinstance(series, Family):
        for end in (0, -1):  # refuse a range that leaves the limits before printing any of it
            series.member({"n": ranges["n"][end]})
    form, ratios = TABLE_FORMATS[options.format], Ratios()
    table = Tabulation(series, form.full, _to_divide_by(series, options))

    def members(crew: Crew) -> Iterator[Row]:
        for row in crew(row_of, (table,), map(table.job, points_of(ranges)), terminal.report):
            if isinstance(row, Skipped):
                terminal.tell(f"skipped: {row.reason}")
            else:
                yield ratios.added_to(row)

    with Crew() as crew:
        layout = Layout(names, isinstance(series, Family), table.over is not None)
        terminal.write(form.write(layout, members(crew)))


def _subject(options: Namespace, terminal: Terminal) -> Opened | NumberList:
    """A file that is a region stays one, unless --numbers is given."""
    source = options.source
    if not os.path.lexists(source) and (options.more or _TYPED_NUMBERS.fullmatch(source)):
        return read_numbers(" ".join([source, *options.more]), options.start)
    if options.more:
        raise InputError("guess takes one SOURCE, or numbers")
    if options.numbers:
        return open_numbers(source, options.start)
    try:
        return _opened(options, terminal)
    except NumbersError as error:
        return open_numbers(source, options.start, error.text)


def _asked(options: Namespace, terminal: Terminal) -> Question | Terms:
    subject, effort = _subject(options, terminal), checked_effort(options.effort)
    if isinstance(subject, NumberList):
        for name in ("vary", "set", "symmetry", "q", "height", "by", "over"):
            if getattr(options, name):
                raise InputError(f"--{name} is for a family, and this is a list of numbers")
        terminal.tell(f"read {subject.describe()}")
        return Terms.of_list(subject.parameters, subject.numbers, terminal.report)
    advice = "; --numbers reads the file as a list of numbers" if subject.readings else ""
    if options.start is not None:
        raise InputError(f"--from is for a list of numbers, and this is a region{advice}")
    if subject.family is None:
        terminal.tell(
            "the region has no parameters, so n = 1 is the region and each later n adds a ring"
            + advice
        )
    series = subject.family_or_grown
    names = varied(series, options.vary)
    if held := {name: value for name, value in series.values.items() if name not in names}:
        terminal.tell(f"held: {spell_values(held)}")
    by = None if options.by is None else Statistic.named(options.by)
    over = _to_divide_by(series, options)
    return Question(series, names, by, over, effort)


def run_guess(options: Namespace, terminal: Terminal) -> None:
    *_, verdict = verdicts(_asked(options, terminal), terminal.report)
    formula = verdict.formula
    if options.json:
        terminal.write_line(json.dumps(_verdict_data(verdict)))
    else:
        terminal.write_line(str(verdict))
    if formula is None:
        raise NoFormula


def _verdict_data(verdict: Verdict) -> dict[str, object]:
    formula = verdict.formula
    if formula is None:
        return {
            "formula": None,
            "reason": verdict.reason,
            "tried": verdict.tried,
            "smooth_part": list(map(in_ascii, verdict.smooth_part)),
            "slices": [{"held": x.held, **_formula_data(x.formula)} for x in verdict.slices],
        }
    return _formula_data(formula)


def _formula_data(formula: Formula) -> dict[str, object]:
    return {
        "formula": str(formula),
        "status": "conjecture",
        "parameters": formula.parameters,
        "least": formula.least,
        "conditions": list(map(in_ascii, formula.conditions.written(TEXT))),
        "remarks": formula.remarks,
        "latex": formula.latex,
        "sage": formula.sage,
        "mathematica": formula.mathematica,
        "fitted": [by_name(formula.parameters, point) for point in formula.fitted],
        "confirmed": [by_name(formula.parameters, point) for point in formula.confirmed],
    }
