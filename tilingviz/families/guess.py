"""Hands a family's counts to the guesser, which sees nothing else of it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any, cast

from tilingviz.arithmetic.formatting import Number, as_fraction
from tilingviz.arithmetic.polynomial import Values
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.families.clues import balanced_points, clues_of
from tilingviz.families.comparison import Baseline, check_comparable
from tilingviz.families.counts import (
    Counted,
    Key,
    count_member,
    count_of,
    kept_counts,
    key_of,
    own_values,
)
from tilingviz.families.family import Series
from tilingviz.families.functions import Function, exact_number
from tilingviz.guessing.factors import Q
from tilingviz.guessing.points import Point, by_name, spell_point
from tilingviz.guessing.terms import OUT_OF_RANGE, Clues, Terms, Value
from tilingviz.model.errors import InputError, excerpt, whole_number
from tilingviz.model.progress import Report, renamed
from tilingviz.model.regions.refinement import NO_VOLUME
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import VOLUME, Statistic

# A function's constants cannot be seen, so it is followed this far, if that is quick.
_REACH_OF_A_FUNCTION = 60
MOST_EFFORT = 8
# Runs a task for each of the items, perhaps on several cores: see `jobs.pool.Crew`.
Share = Callable[
    [Callable[..., Iterable[Any]], tuple[object, ...], Iterable[Any], Report], Iterable[Any]
]


@dataclass(frozen=True)
class Question:
    """A formula in the parameters with these `names`. The series' others are held as on show.

    Attributes:
        by: The formula is for the polynomial that counts by this statistic.
        over: It is for the ratio to this series, whose parameters are among the first's.
        effort: By this factor the search may take more members, and more time.
    """

    series: Series
    names: tuple[str, ...]
    by: Statistic | None = None
    over: Series | None = None
    effort: int = 1

    @property
    def counted(self) -> list[Series]:
        return [self.series] if self.over is None else [self.series, self.over]


def checked_effort(effort: object) -> int:
    if not 1 <= (factor := whole_number(effort, "the effort")) <= MOST_EFFORT:
        raise InputError(f"the effort must be from 1 to {MOST_EFFORT}, not {excerpt(effort)}")
    return factor


def number_of(answer: object, report: Report) -> int | Fraction | None:
    """A region's count, or a number as it is. None stands for no member."""
    if isinstance(answer, Region):
        from tilingviz.counting.dispatch import count

        return as_fraction(count(answer, report=report).value)
    return None if answer is None else as_fraction(exact_number(answer))


class _Counts:
    """Those of one series. A function's are not kept, and its regions are built in this process."""

    def __init__(self, series: Series, by: Statistic | None) -> None:
        self._series, self._by = series, by
        self._is_function = isinstance(
            series.series if isinstance(series, Baseline) else series, Function
        )
        self._known = {} if self._is_function else kept_counts(series, by)

    def member(self, values: Values) -> object:
        """An `InputError` says that there is no such member."""
        with suppress(InputError):
            return self._series.member(own_values(self._series, values))
        return None

    def __call__(self, values: Values, report: Report) -> Counted | None:
        if (key := key_of(self._series, values)) not in self._known:
            member = self.member(values)
            if isinstance(member, Region):
                self._known[key] = count_of(member, self._by, report)
            else:
                self._known[key] = self._given(member)
        return self._known[key]

    def if_known(self, values: Values) -> Counted | None:
        return self._known.get(key_of(self._series, values))

    def _given(self, answer: object) -> Counted | None:
        if answer is None or self._by is None:
            return None if answer is None else exact_number(answer)
        if not isinstance(answer, list | tuple):
            raise InputError(f"{excerpt(answer)} is neither a region nor a list of coefficients")
        return tuple(map(exact_number, answer))

    def prefetch(self, wanted: Iterable[Values], share: Share, report: Report) -> None:
        """A member that fails is left for the call that asks for it, which says why."""
        with suppress(*OUT_OF_RANGE):
            self._known.update(share(count_member, (self._by,), self._jobs(wanted), report))

    def _jobs(self, wanted: Iterable[Values]) -> Iterator[tuple[Key, Series | Region, Values]]:
        for key, values in {key_of(self._series, values): values for values in wanted}.items():
            if key in self._known:
                continue
            if not self._is_function:
                yield key, self._series, own_values(self._series, values)
                continue
            with suppress(*OUT_OF_RANGE):
                if isinstance(member := self.member(values), Region):
                    yield key, member, {}
                else:
                    self._known[key] = self._given(member)


def _is_divisor(bottom: Counted | None) -> bool:
    """A ratio to 0 is no member, so its top need not be counted."""
    return any(bottom) if isinstance(bottom, tuple) else bool(bottom)


def _value(top: Counted | None, bottom: Counted | None) -> Value | None:
    if top is None or bottom is None:
        return None
    if isinstance(top, tuple) or isinstance(bottom, tuple):
        return QProduct.of(
            *(map(as_fraction, cast("tuple[Number, ...]", x)) for x in (top, bottom))
        )
    return as_fraction(top) / Fraction(as_fraction(bottom))


def terms_of(question: Question, report: Report, share: Share | None = None) -> Terms:
    series, names, by = question.series, question.names, question.by
    if question.over is not None:
        check_comparable(series.values, question.over)
    if by is not None and Q in names:
        raise InputError(f"the parameter {Q} needs another name, as a count by {by.kind} is in {Q}")
    above = _Counts(series, by)
    if by == VOLUME and isinstance(shown := above.member(series.values), Region) and shown.free:
        raise InputError(NO_VOLUME)  # before any member is counted
    below = None if question.over is None else _Counts(question.over, by)

    def values_at(point: Point) -> Values:
        return {**series.values, **by_name(names, point)}

    def source(point: Point) -> Value | None:
        values, own = values_at(point), renamed(report, f"Counting {spell_point(names, point)}")
        bottom: Counted | None = 1 if by is None else (1,)
        if below is not None:
            bottom = below(values, own)
        return _value(above(values, own), bottom) if _is_divisor(bottom) else None

    def prefetch(points: Sequence[Point]) -> None:
        own = renamed(report, f"Counting {spell_point(names, points[0])}")
        wanted = list(map(values_at, points))
        if below is not None and share is not None:
            below.prefetch(wanted, share, own)
            wanted = [values for values in wanted if _is_divisor(below.if_known(values))]
        if share is not None:
            above.prefetch(wanted, share, own)

    @cache
    def balanced() -> list[Point]:
        return balanced_points(lambda point: above.member(values_at(point)), len(names), report)

    clues = replace(
        Clues(reach=_REACH_OF_A_FUNCTION)
        if isinstance(series, Function)
        else clues_of(series, names),
        balanced=balanced,
        in_q=by is not None,
        is_ratio=question.over is not None,
        effort=question.effort,
    )
    return Terms(names, source, report, clues, prefetch)
