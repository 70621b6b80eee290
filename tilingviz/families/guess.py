"""Hands a family's counts to the guesser, which sees nothing else of it."""

import inspect
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from numbers import Rational

from tilingviz.arithmetic.formatting import as_fraction
from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.clues import balanced_points, clues_of
from tilingviz.families.family import Series
from tilingviz.guessing.points import Point, by_name, spell_point
from tilingviz.guessing.terms import Clues, Terms
from tilingviz.model.errors import InputError, TooLargeError, excerpt
from tilingviz.model.progress import Report, renamed
from tilingviz.model.regions.region import Region

# A function's constants cannot be seen, so it is followed this far, if that is quick.
_REACH_OF_A_FUNCTION = 60


def number_of(answer: object, report: Report) -> int | Fraction | None:
    """A region's count, or a number as it is. None stands for no member."""
    if isinstance(answer, Region):
        from tilingviz.counting.dispatch import count

        return as_fraction(count(answer, report=report).value)
    if answer is None:
        return None
    if not isinstance(answer, Rational):
        raise InputError(
            f"{excerpt(answer)} is neither a region nor an exact number (an int or a Fraction)"
        )
    return Fraction(int(answer.numerator), int(answer.denominator))


def terms_of_function(
    names: Sequence[str], member: Callable[[Values], object], report: Report, clues: Clues
) -> Terms:
    """An `InputError` from the function says that there is no such member."""

    def member_at(point: Point) -> object:
        with suppress(InputError):
            return member(by_name(names, point))
        return None

    def source(point: Point) -> int | Fraction | None:
        answer = member_at(point)
        with suppress(TooLargeError):  # a member that cannot be counted is of no more use than none
            return number_of(answer, renamed(report, f"Counting {spell_point(names, point)}"))
        return None

    @cache
    def balanced() -> list[Point]:
        return balanced_points(member_at, len(names), report)

    return Terms(names, source, report, replace(clues, balanced=balanced))


def terms_of_callable(function: Callable[..., object], report: Report) -> Terms:
    """Its parameters are those of its signature that have no default."""
    needed = [
        parameter
        for parameter in inspect.signature(function).parameters.values()
        if parameter.default is parameter.empty
        and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    ]
    if not needed:
        raise InputError("the function must name its parameters, as in lambda n: ...")

    def member(values: Values) -> object:
        in_order = [values[p.name] for p in needed if p.kind is not p.KEYWORD_ONLY]
        return function(
            *in_order, **{p.name: values[p.name] for p in needed if p.kind is p.KEYWORD_ONLY}
        )

    names = [parameter.name for parameter in needed]
    return terms_of_function(names, member, report, Clues(reach=_REACH_OF_A_FUNCTION))


def terms_of(series: Series, names: Sequence[str], report: Report) -> Terms:
    """The counts as these parameters vary, with the others held at their values."""

    def member(values: Values) -> Region:
        return series.member({**series.values, **values})

    return terms_of_function(names, member, report, clues_of(series, names))
