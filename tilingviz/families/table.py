"""The rows of a table of a family's counts."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from gmpy2 import mpq

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import Number, Numeral, ratio_text
from tilingviz.arithmetic.polynomial import Values
from tilingviz.arithmetic.ratio import Ratio
from tilingviz.counting.result import Count
from tilingviz.families.counts import Counted, Key, Known, kept_counts, key_of, own_values
from tilingviz.families.family import Series, spell_values
from tilingviz.families.form import NoMemberError
from tilingviz.model.progress import Report, renamed
from tilingviz.model.regions.region import Region

_FACTOR_SECONDS = 0.3


@dataclass(frozen=True)
class Row:
    """One entry of a table.

    Attributes:
        values: Those of the parameters that vary.
        count: The count. In a table of ratios it is the ratio of the two `parts`.
        factors: Only in a full row. Those of a ratio's denominator are `below`.
        plain: The count without defects, in a full row that is no ratio.
        ratios: The first and the second ratio to earlier rows, in a full row.
        steps_back: In the fastest parameter, to the row that the `ratios` are to.
    """

    values: Values
    count: Number
    numeral: Numeral
    factors: Factorisation | None = None
    plain: int = 0
    ratios: tuple[Ratio, ...] = ()
    steps_back: int = 1
    parts: tuple[Number, ...] = ()
    below: Factorisation | None = None

    @property
    def factored(self) -> Ratio:
        assert self.factors is not None
        return Ratio.of(self.factors) / Ratio.of(self.below or Factorisation(()))

    @property
    def largest_prime(self) -> int | None:
        """None if there is no prime, or if a larger one may hide in a leftover."""
        sides = [side for side in (self.factors, self.below) if side is not None]
        primes = [prime for side in sides for prime, _ in side.primes]
        return None if self.has_leftover else max(primes, default=None)

    @property
    def has_leftover(self) -> bool:
        return any(side and side.leftover > 1 for side in (self.factors, self.below))

    @property
    def ratio(self) -> str:
        return ratio_text(int(self.count), self.plain) if self.plain else ""

    @property
    def ratio_note(self) -> str:
        """Such as "to n = 2", if the ratios are not to the row just before."""
        *_, (name, value) = self.values.items()
        return f"to {name} = {value - self.steps_back}" if self.steps_back > 1 else ""

    @property
    def log10(self) -> float:
        top, bottom = int(self.count.numerator), int(self.count.denominator)
        return math.log10(top) - math.log10(bottom) if top else math.nan


@dataclass(frozen=True)
class Skipped:
    values: Values
    reason: str


def points_of(ranges: Mapping[str, range]) -> Iterator[dict[str, int]]:
    """The last parameter runs fastest."""
    for point in itertools.product(*ranges.values()):
        yield dict(zip(ranges, point, strict=True))


@dataclass(frozen=True)
class Tabulation:
    """A table of a series' counts, or of their ratios to those of the series that it is `over`."""

    series: Series
    is_full: bool
    over: Series | None = None

    def job(self, values: Values) -> "Job":
        """What `row_of` needs for a row: its values, and the counts that are kept for it."""
        return values, [known.get(key) for known, key in self._places(values)]

    def keep(self, row: Row | Skipped) -> None:
        if isinstance(row, Row):
            for (known, key), count in zip(
                self._places(row.values), row.parts or [row.count], strict=True
            ):
                known[key] = count

    def _places(self, values: Values) -> list[tuple[Known, Key]]:
        values = {**self.series.values, **values}
        return [
            (kept_counts(x), key_of(x, values)) for x in (self.series, self.over) if x is not None
        ]


Job = tuple[Values, list[Counted | None]]


def row_of(table: Tabulation, job: Job, report: Report) -> Iterator[Row | Skipped]:
    """One row, as a task for a compute process."""
    values, kept = job
    everything = {**table.series.values, **values}
    try:
        regions = [
            x.member(own_values(x, everything)) for x in (table.series, table.over) if x is not None
        ]
    except NoMemberError as error:
        yield Skipped(values, str(error))
        return
    report = renamed(report, spell_values(values))
    counts = [_counted(region, known, report) for region, known in zip(regions, kept, strict=True)]
    if table.over is None:
        yield _row_of_a_count(values, regions[0], counts[0], table.is_full, report)
    elif counts[1].value:
        yield _row_of_a_ratio(values, counts[0].value, counts[1].value, table.is_full)
    else:
        yield Skipped(values, f"at {spell_values(values)}, what it is divided by has no tiling")


def _counted(region: Region, known: Counted | None, report: Report) -> Count:
    from tilingviz.counting import dispatch

    if known is None or isinstance(known, tuple):
        return dispatch.count(region, report=report)
    return Count(known, "auto", list)


def _row_of_a_count(
    values: Values, region: Region, found: Count, is_full: bool, report: Report
) -> Row:
    from tilingviz.arithmetic.factoring import factorise_count

    row = Row(values, found.value, Numeral.of(found.value))
    if is_full and row.count:
        below = region.refinement.weights.denominators()
        *_, factors = factorise_count(row.count, _FACTOR_SECONDS, found.known_primes, below)
        row = replace(row, factors=factors)
    if is_full and (baseline := region.baseline()) is not None:
        plain = found if baseline == region else _counted(baseline, None, report)
        row = replace(row, plain=int(plain.value))
    return row


def _row_of_a_ratio(values: Values, top: Number, bottom: Number, is_full: bool) -> Row:
    from tilingviz.arithmetic.factoring import factorise

    ratio = mpq(top) / bottom
    row = Row(values, ratio, Numeral.of(ratio), parts=(top, bottom))
    if is_full and ratio:
        above, below = (
            factorise(int(x), _FACTOR_SECONDS) for x in (ratio.numerator, ratio.denominator)
        )
        return replace(row, factors=above, below=below)
    return row


class Ratios:
    """Gives each row its ratios to the rows before it, along the parameter that runs fastest.

    A missing member is passed over. So is a count of 0, with `past_zeros`.
    """

    def __init__(self, past_zeros: bool = False) -> None:
        self._past_zeros = past_zeros
        self._latest: list[Row] = []

    def added_to(self, row: Row) -> Row:
        row = replace(row, ratios=())
        if row.factors is None:
            if not self._past_zeros:
                self._latest = []
            return row
        held = list(row.values.values())[:-1]
        earlier = [each for each in self._latest if list(each.values.values())[:-1] == held]
        if earlier:
            before = earlier[-1]
            ratios = [row.factored / before.factored]
            fastest = [list(each.values.values())[-1] for each in (*earlier, row)]
            is_evenly_spaced = len({b - a for a, b in pairwise(fastest)}) == 1
            if before.ratios and is_evenly_spaced:
                ratios.append(ratios[0] / before.ratios[0])
            row = replace(row, ratios=tuple(ratios), steps_back=fastest[-1] - fastest[-2])
        self._latest = [*earlier[-1:], row]
        return row
