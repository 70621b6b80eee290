"""The members of a family that a guess must not overlook."""

import random
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache

from tilingviz.families.family import Family, Series
from tilingviz.guessing.points import Point, with_coordinate
from tilingviz.guessing.terms import OUT_OF_RANGE, Clues
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region

# Past this a count takes too long to be made unasked.
_LONGEST_REACH = 200
_STARTS_FOR_EACH_PARAMETER, _LARGEST_START, _BALANCING_SECONDS = 25, 8, 10
# Steps of these lengths keep the corners of most families on the lattice.
_STEPS = (2, 6, 12)


def clues_of(series: Series, names: Sequence[str]) -> Clues:
    """The clues for the members in which these parameters vary, and the others are held."""
    shown, q = tuple(series.values[name] for name in names), Fraction(1)
    if not isinstance(series, Family):
        with suppress(InputError):
            q = series.member(series.values).refinement.weights.q
        return Clues(0, shown, q=q)
    reach = _reach(series, names)
    examples = (tuple(values[name] for name in names) for values in series.examples)
    beyond = (
        with_coordinate(shown, place, reach + step)
        for place in range(len(names))
        for step in (0, 1)
    )
    return Clues(0, shown, (*examples, *beyond), reach, q=series.refinement.weights.q)


def _reach(family: Family, names: Sequence[str]) -> int:
    """A side or a defect that moves has passed all that stand still by about this value."""
    at_zero = {**family.values, **dict.fromkeys(names, 0)}
    largest = max((abs(expression(at_zero)) for expression in family.expressions()), default=0)
    return min(int(2 * largest) + 4, _LONGEST_REACH)


def balanced_points(
    member: Callable[[Point], object], dimension: int, report: Report
) -> list[Point]:
    """Members with as many black cells as white, the smallest first. Nothing is counted.

    The excess of one colour is linear in the parameters, so two members on a line show where on
    that line it vanishes, however far away that is.
    """

    deadline = time.monotonic() + _BALANCING_SECONDS

    @cache
    def excess(point: Point) -> int | None:
        nonlocal deadline
        report(Progress("Looking for members with a tiling"))
        with suppress(*OUT_OF_RANGE):
            answer = member(point) if time.monotonic() < deadline else None
            if isinstance(answer, Region):
                return abs(answer.imbalance())
            if answer is not None:  # a number has no colours, and may have been costly
                deadline = 0
        return None

    def roots(start: Point, place: int) -> Iterator[Point]:
        for step in _STEPS:
            here, there = excess(start), excess(with_coordinate(start, place, start[place] + step))
            if here is not None and there is not None:
                # Which colour is called black may change, so the two may have either sign.
                for fall in filter(None, (here - there, here + there)):
                    yield with_coordinate(start, place, start[place] + step * here // fall)
                return

    rng, found = random.Random(0), set[Point]()
    for index in range(_STARTS_FOR_EACH_PARAMETER * dimension):
        start = tuple(rng.randint(1, _LARGEST_START) for _ in range(dimension))
        if dimension == 1:
            start = (index + 1,)
        if excess(start) is not None:
            points = (root for place in range(dimension) for root in roots(start, place))
            found.update(point for point in points if min(point) > 0 and excess(point) == 0)
    return sorted(found, key=lambda point: (sum(point), point))
