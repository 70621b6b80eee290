"""Which members a formula is held against, beside those that it was fitted to."""

import itertools
import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice

from tilingviz.guessing.formula import Formula
from tilingviz.guessing.points import Point, with_coordinate
from tilingviz.guessing.support import Support
from tilingviz.guessing.terms import Terms, Value

# By the number of parameters: the small members are those with so many values of each.
_SMALL_VALUES = {1: 14, 2: 14, 3: 7, 4: 5, 5: 4, 6: 3, 7: 3}
_SMALL_SECONDS, _DISTANT_SECONDS = 12, 2
# Several parameters can be lopsided even if the family has no large constant.
_LEAST_REACH_OF_SEVERAL = 30
# A run of zeros is no evidence of what follows it, and costs little.
_REACH_OF_ZERO = 200


def _small_points(dimension: int, least: int) -> list[Point]:
    values = range(least, least + _SMALL_VALUES.get(dimension, 2))
    return sorted(itertools.product(values, repeat=dimension), key=max)


def _distant_points(dimension: int, least: int, reach: int) -> Iterator[Point]:
    """Ever larger points, in small steps, as the cost of a function may grow quickly.

    In several parameters all are large, and then each in turn is the only large one and the only
    small one. Members of like sizes would never meet a wall such as a ≤ 3b.
    """
    if dimension == 1:
        yield from ((n,) for n in range(least, reach + 1))
        return
    rng = random.Random(0)
    for size in range(least + 4, max(reach, _LEAST_REACH_OF_SEVERAL) + 1, 2):
        yield tuple(size + rng.randrange(4) for _ in range(dimension))
        for place in range(dimension):
            for own, others in ((size, least), (least, size)):
                starts = with_coordinate((others,) * dimension, place, own)
                yield tuple(start + rng.randrange(4) for start in starts)


def _inside(terms: Terms, support: Support, least: int, free: Iterable[Point]) -> Iterator[Point]:
    points = (support.completed(terms.parameters, values) for values in free)
    return (point for point in points if point and min(point) >= least)


def look_at_smallest(terms: Terms, least: int) -> None:
    """Asks for the least member of each class of parities."""
    corner = itertools.product((least, least + 1), repeat=len(terms.parameters))
    terms.ask(corner, _SMALL_SECONDS)


def look_around(
    terms: Terms, support: Support, least: int, reach: int = 0, only_edge: bool = False
) -> None:
    """Asks for every small member, the one on show, the landmarks, and some distant ones.

    With `only_edge`, for those small and distant ones in which some parameter is `least` itself.
    """
    clues, dimension = terms.clues, len(support.free(terms.parameters))

    def wanted(free: Iterable[Point]) -> Iterator[Point]:
        points = _inside(terms, support, least, free)
        return (point for point in points if min(point) == least or not only_edge)

    terms.ask(
        wanted(_small_points(dimension, least)),
        _SMALL_SECONDS * clues.effort / (3 if only_edge else 1),
    )
    terms.ask(filter(None, (clues.shown, *clues.landmarks)))
    terms.ask(wanted(_distant_points(dimension, least, max(reach, clues.reach))), _DISTANT_SECONDS)


def _larger_points(formula: Formula, residues: Point) -> Iterator[Point]:
    """Values of the free parameters in one class, each with some beyond all that were fitted."""
    places = list(map(formula.parameters.index, formula.support.free(formula.parameters)))
    values = sorted(point[place] for point in formula.fitted for place in places)
    # A few lopsided members must not make all the others large, and so costly.
    usual, largest = values[-1 - len(values) // 8], values[-1]
    rng = random.Random(0)
    for attempt in itertools.count():
        point = [rng.randint(max(formula.least, usual // 2), usual) for _ in places]
        beyond = attempt * formula.moduli[places[0]] if len(point) == 1 else attempt // 2
        point[attempt % len(point)] = largest + 1 + beyond
        # Each value is rounded up into its residue class.
        yield tuple(
            x + (residues[i] - x) % formula.moduli[i] for x, i in zip(point, places, strict=True)
        )


def _ask_for_larger(terms: Terms, formula: Formula, number: int) -> None:
    """Asks for so many members of each class that have not confirmed the formula yet."""
    if terms.is_list:
        return
    met = set(formula.confirmed)

    def new_points(residues: Point) -> Iterator[Point]:
        larger = islice(_larger_points(formula, residues), 60 + len(met))
        return (x for x in _inside(terms, formula.support, formula.least, larger) if x not in met)

    missing = {new_points(each): number for case in formula.cases for each in case.residues}
    while batch := [(own, point) for own, left in missing.items() for point in islice(own, left)]:
        terms.ask(point for _, point in batch)
        for own, point in batch:
            if terms.known.get(point) is not None:
                missing[own] -= 1


def _failure(formula: Formula, members: Mapping[Point, Value]) -> Point | None:
    """The least of these members that the formula claims and gets wrong."""
    points = sorted(filter(formula.claims, members))
    values = zip(points, formula.values_at(points), strict=True)
    return next((point for point, value in values if value != members[point]), None)


def counterexample(formula: Formula, terms: Terms, larger: int) -> Point | None:
    """A point at which the formula fails. The cheap checks come first, as most false formulas fail
    one of those: the known members, then so many `larger` ones in each class, then all around.
    """
    tested: set[Point] = set()

    def new_failure() -> Point | None:
        new = {point: x for point, x in terms.members().items() if point not in tested}
        tested.update(new)
        return _failure(formula, new)

    if wrong := new_failure():
        return wrong
    _ask_for_larger(terms, formula, larger)
    if wrong := new_failure():
        return wrong
    look_around(terms, formula.support, formula.least, _REACH_OF_ZERO if formula.is_zero else 0)
    return new_failure()


def with_confirmations(formula: Formula, terms: Terms) -> Formula:
    """A formula without a `counterexample` is confirmed by each known member that it claims."""
    met = {*formula.confirmed, *filter(formula.claims, terms.members())}
    return replace(formula, confirmed=tuple(sorted(met.difference(formula.fitted))))


def widened(formula: Formula, terms: Terms) -> Formula:
    """The claim goes down to smaller values, such as a size of 0, as far as such members agree."""
    for least in reversed(range(terms.clues.floor, formula.least)):
        wider = replace(formula, least=least)
        look_around(terms, wider.support, least, only_edge=True)
        gained = {point: x for point, x in terms.members().items() if min(point) == least}
        if _failure(wider, gained) is not None:
            break
        if any(map(wider.claims, gained)):
            formula = wider
    return formula
