"""The rows of a table of a family's counts."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import Number, Numeral, ratio_text
from tilingviz.arithmetic.polynomial import Values
from tilingviz.arithmetic.ratio import Ratio
from tilingviz.families.family import Series, spell_values
from tilingviz.families.form import NoMemberError
from tilingviz.model.progress import Report, renamed

_FACTOR_SECONDS = 0.3


@dataclass(frozen=True)
class Row:
    """`values` are those of the parameters that vary. `factors` and `plain`, the count without
    defects, are there only in a full row. So are the first and second `ratios` to earlier rows.
    """

    values: Values
    count: Number
    numeral: Numeral
    factors: Factorisation | None = None
    plain: int = 0
    ratios: tuple[Ratio, ...] = ()
    steps_back: int = 1  # in the fastest parameter, to the row that the ratios are to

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


def row_of(series: Series, full: bool, values: Values, report: Report) -> Iterator[Row | Skipped]:
    """One row, as a task for a compute process."""
    from tilingviz.arithmetic.factoring import factorise_count
    from tilingviz.counting.dispatch import count

    try:
        region = series.member({**series.values, **values})
    except NoMemberError as error:
        yield Skipped(values, str(error))
        return
    report = renamed(report, spell_values(values))
    result = count(region, report=report)
    row = Row(values, result.value, Numeral.of(result.value))
    if full:
        if row.count:
            below = region.refinement.weights.denominators()
            *_, factors = factorise_count(row.count, _FACTOR_SECONDS, result.known_primes, below)
            row = replace(row, factors=factors)
        if (baseline := region.baseline()) is not None:
            plain = result if baseline == region else count(baseline, report=report)
            row = replace(row, plain=int(plain.value))
    yield row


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
            assert before.factors is not None
            ratios = [Ratio.of(row.factors) / Ratio.of(before.factors)]
            fastest = [list(each.values.values())[-1] for each in (*earlier, row)]
            is_evenly_spaced = len({b - a for a, b in pairwise(fastest)}) == 1
            if before.ratios and is_evenly_spaced:
                ratios.append(ratios[0] / before.ratios[0])
            row = replace(row, ratios=tuple(ratios), steps_back=fastest[-1] - fastest[-2])
        self._latest = [*earlier[-1:], row]
        return row
