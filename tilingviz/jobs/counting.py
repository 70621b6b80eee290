"""The jobs about a region's count: the number, its factors and its explanation.

The window imports this module only for the declarations, so each job loads its own libraries.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import Number, Numeral, ratio_text
from tilingviz.counting.result import Step
from tilingviz.figure.glyphs import formula_svg
from tilingviz.jobs.answers import Facts, Refusal, TypesetStep
from tilingviz.jobs.job import Job, Knowledge, Wish, Worker
from tilingviz.model.errors import NoSuchCountError, TooLargeError
from tilingviz.model.progress import Progress, Report, renamed, silent
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.hexagon import Hexagon

# Quick factors first; then long enough to test a leftover of some twenty thousand digits.
_FACTOR_SECONDS, _PRIMALITY_SECONDS = 2.0, 30.0
# The latest only. Edits to the defects keep the baseline, so its count is used again and again.
_BASELINE_COUNTS: dict[Region | None, int] = {}


def load_counting() -> None:
    """Loads the libraries into a new process, by a count that no formula covers."""
    list(_count(Region(Hexagon((2, 2, 2)), frozenset([(0, 1), (2, 3)])), silent))


def _count(region: Region, report: Report) -> Iterator[Facts]:
    """The count as soon as it is known, and then what goes with it."""
    from tilingviz.counting import dispatch
    from tilingviz.counting.obstruction import imbalance, obstruction

    try:
        found = dispatch.count(region, report=report)
    except (TooLargeError, NoSuchCountError) as error:
        heading = "Too large to count" if isinstance(error, TooLargeError) else "No such count"
        yield Facts(
            refusal=Refusal(heading, str(error)), steps=(Step(f"It was not counted: {error}."),)
        )
        return
    facts = Facts(found.value, Numeral.of(found.value), found.method, found.known_primes)
    yield facts
    report(Progress("Explaining"))
    # On a large region, the helpful cells take seconds to find.
    if abs(region.imbalance()) == 1 and not region.free:
        yield replace(facts, obstruction=imbalance(region))
    facts = replace(
        facts,
        axis=dispatch.counted_axis(region),
        obstruction=None if found.value else obstruction(region, report),
        steps=tuple(found.explain()),
    )
    baseline = region.baseline()
    if baseline not in _BASELINE_COUNTS:
        yield facts
        if baseline is None:
            return
        quiet = renamed(report, "Counting for the ratio")
        plain = found if region == baseline else dispatch.count(baseline, report=quiet)
        _BASELINE_COUNTS.clear()
        _BASELINE_COUNTS[baseline] = int(plain.value)
    whole = _BASELINE_COUNTS[baseline]
    yield replace(facts, ratio=ratio_text(int(found.value), whole) if whole else "")


COUNT = Job(
    "count",
    Worker.COUNTING,
    question=lambda known: known.scene.region,
    compute=_count,
)


# It has the same name, so that its answer is at hand when that region comes on show.
UPCOMING_COUNT = replace(COUNT, question=lambda known: known.upcoming)


def facts_of(known: Knowledge) -> Facts:
    return known.answer(COUNT) or Facts()


def axis_of(known: Knowledge) -> Axis:
    shape = known.scene.region.shape
    usual = facts_of(known).axis or Axis.central(shape)
    return usual.shifted(known.scene.style.axis_shift, shape)


def _to_halve(known: Knowledge) -> tuple[Region, Axis] | None:
    """A formula explains itself, until its axis is moved."""
    facts, scene = facts_of(known), known.scene
    if not scene.region.lattice.has_rows:
        return None
    is_wanted = facts.method == "sweep" or (scene.style.axis_shift and not scene.region.refinement)
    return (scene.region, axis_of(known)) if facts.count and facts.steps and is_wanted else None


def _explain_by_halves(asked: tuple[Region, Axis], report: Report) -> Iterator[tuple[Step, ...]]:
    from tilingviz.counting.halves import explain_by_halves

    yield tuple(explain_by_halves(*asked, report))


HALVES = Job(
    "halves",
    Worker.PROBABILITIES,
    question=_to_halve,
    is_needed=lambda known: (
        Wish.METHOD_TAB in known.wishes
        or (Wish.SLIDE in known.wishes and known.scene.slide.extra == "step")
    ),
    compute=_explain_by_halves,
)


def steps_of(known: Knowledge) -> tuple[Step, ...] | None:
    return facts_of(known).steps if _to_halve(known) is None else known.answer(HALVES)


@dataclass(frozen=True)
class _ToFactor:
    number: Number
    denominators: frozenset[int]
    known_primes: Mapping[int, int] | None = field(compare=False)


def _to_factor(known: Knowledge) -> _ToFactor | None:
    facts = facts_of(known)
    denominators = known.scene.region.refinement.weights.denominators()
    return _ToFactor(facts.count, denominators, facts.known_primes) if facts.count else None


def _factor(asked: _ToFactor, report: Report) -> Iterator[Factorisation]:
    from tilingviz.arithmetic.factoring import factorise_count

    return factorise_count(
        asked.number,
        _FACTOR_SECONDS,
        asked.known_primes,
        asked.denominators,
        _PRIMALITY_SECONDS,
        report,
    )


FACTORS = Job(
    "factors",
    Worker.FACTORING,
    question=_to_factor,
    is_needed=lambda known: not known.is_dragging,
    compute=_factor,
)


def _typeset(steps: tuple[Step, ...], report: Report) -> Iterator[tuple[TypesetStep, ...]]:
    def svg(formula: str) -> str:
        report(Progress("Typesetting"))
        return formula_svg(formula)

    yield tuple(TypesetStep(step.text, tuple(map(svg, step.formulas))) for step in steps)


TYPESET_STEPS = Job(
    "typeset steps",
    Worker.COUNTING,
    question=steps_of,
    is_needed=lambda known: Wish.METHOD_TAB in known.wishes,
    compute=_typeset,
)
