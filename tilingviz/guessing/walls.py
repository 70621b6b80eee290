"""Finds the line that the non-zero members lie on, and the walls between them and the zeros."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction

import flint
import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.checks import look_around
from tilingviz.guessing.points import Point, by_name, with_coordinate
from tilingviz.guessing.support import Equations, Support
from tilingviz.guessing.terms import Terms
from tilingviz.model.arrays import Integers

_BALANCED_SECONDS = 5
_MOST_PROBES, _PROBES_A_WALL, _LARGEST_PROBE, _PROBING_SECONDS = 6, 30, 12, 3
# The largest coefficient of a wall at each attempt, as long as that leaves few enough to list.
_COEFFICIENTS, _MOST_FORMS = (1, 2, 3, 6, 12), 4000


def support_of(terms: Terms) -> Support:
    """The narrowest support that the members show. Once a zero has been met, it asks for more."""
    _, zeros = _split(terms)
    if not zeros:
        return Support()
    if not terms.is_list:
        terms.ask(terms.clues.balanced(), _BALANCED_SECONDS)
        look_around(terms, Support(), 1)
    if (line := Support(_equations(terms))) and line.free(terms.parameters):
        look_around(terms, line, 1)
    line = Support(_equations(terms))
    inner = inside(terms, line)
    walls = _walls(inner)
    # Walls that fit the members so far may still lie askew, so each is looked at from both sides.
    for attempt in range(0 if terms.is_list else _MOST_PROBES):
        inner.ask(_beside(walls, inner.parameters, random.Random(attempt)), _PROBING_SECONDS)
        before, walls = walls, _walls(inner)
        if walls == before:
            break
    return Support(line.equations, walls)


def _beside(
    walls: Sequence[Polynomial], names: Sequence[str], rng: random.Random
) -> Iterator[Point]:
    """Points on either side of each wall, and inside the others."""

    def beside(wall: Polynomial) -> Iterator[Point]:
        for _ in range(20 * _PROBES_A_WALL):
            point = tuple(rng.randint(1, _LARGEST_PROBE) for _ in names)
            place = names.index(rng.choice(wall.names))
            steps = wall(by_name(names, point)) / wall.coefficient(names[place])
            # The nearest values of this parameter, of which one is behind the wall.
            for step in (math.floor(steps), math.floor(steps) + 1, math.ceil(steps) - 1):
                near = with_coordinate(point, place, point[place] - step)
                others = (other(by_name(names, near)) for other in walls if other != wall)
                if min(near) > 0 and min(others, default=0) >= 0:
                    yield near

    each = (itertools.islice(beside(wall), _PROBES_A_WALL) for wall in walls)
    return filter(None, itertools.chain(*itertools.zip_longest(*each)))


def inside(terms: Terms, support: Support) -> Terms:
    """Only the members that the support contains, as terms in its free parameters."""
    if not support:
        return terms
    names, free = terms.parameters, support.free(terms.parameters)

    def embed(values: Point) -> Point | None:
        point = support.completed(names, values)
        return point if point and min(point) >= terms.clues.floor else None

    inner = terms.restricted(free, embed, terms.clues.without_members())
    for point, value in terms.members().items():
        if support.contains(values := by_name(names, point)):
            inner.known[tuple(values[name] for name in free)] = value
    return inner


def _split(terms: Terms) -> tuple[list[Point], list[Point]]:
    """The members that are not 0, and those that are. A size of 0 often makes an exception."""
    members = terms.members()
    points = [point for point in members if min(point, default=1) > 0]
    return [p for p in points if members[p]], [p for p in points if not members[p]]


def _equations(terms: Terms) -> Equations:
    """The least affine space that holds the non-zero members, if it leaves out a zero."""
    names = terms.parameters
    positives, zeros = _split(terms)

    def dimension(points: Sequence[Point]) -> int:
        return int(flint.fmpz_mat([[1, *point] for point in points]).rank()) - 1

    if not positives or dimension(positives) == dimension(positives + zeros):
        return ()
    choices = itertools.combinations(range(len(names)), dimension(positives))
    solutions = filter(None, (_solved_for_the_rest(names, positives, free) for free in choices))

    def awkwardness(equations: Equations) -> tuple[int, int]:
        """How many of the coefficients are fractions, and how many are negative."""
        numbers = [number for _, value in equations for _, number in value.terms]
        return sum(x.denominator > 1 for x in numbers), sum(x < 0 for x in numbers)

    return min(solutions, key=awkwardness)


def _solved_for_the_rest(
    names: Sequence[str], points: Sequence[Point], free: Sequence[int]
) -> Equations | None:
    """Each other parameter as a linear form in those at the `free` places, if these decide it."""
    rest = [place for place in range(len(names)) if place not in free]
    rows = [[1, *(point[place] for place in (*free, *rest))] for point in points]
    reduced, rank = flint.fmpq_mat(rows).rref()
    if not all(reduced[row, row] for row in range(rank)):
        return None
    monomials = [(), *((names[place],) for place in free)]

    def form(column: int) -> Polynomial:
        entries = (reduced[row, column] for row in range(rank))
        numbers = (Fraction(int(entry.p), int(entry.q)) for entry in entries)
        return Polynomial.sum_of(zip(monomials, numbers, strict=True))

    return tuple((names[place], form(column)) for column, place in enumerate(rest, rank))


def _walls(terms: Terms) -> tuple[Polynomial, ...]:
    """The fewest walls that shut out the zeros, or none if no walls do."""
    names = terms.parameters
    positives, zeros = _split(terms)
    # A residue class that is 0 throughout is a case of the formula, and needs no wall.
    for modulus in (2, 3, 4, 6) if len(names) == 1 else (2,):
        classes = {tuple(x % modulus for x in point) for point in positives}
        zeros = [point for point in zeros if tuple(x % modulus for x in point) in classes]
    if not zeros:
        return ()
    covers = (
        _cover(np.array(positives), np.array(zeros), largest)
        for largest in _COEFFICIENTS
        if (2 * largest + 1) ** len(names) <= _MOST_FORMS
    )
    walls = min(filter(None, covers), key=len, default=[])
    return tuple(Polynomial.linear(names, wall) for wall in walls)


def _cover(positives: Integers, zeros: Integers, largest: int) -> list[list[int]]:
    """Walls that no positive point lies behind, and each zero does: their coefficients and offsets.

    Points are rows. The wall that shuts out the most zeros that are left is taken each time.
    """
    dimension = positives.shape[1]
    every = itertools.product(range(-largest, largest + 1), repeat=dimension)
    primitive = (slope for slope in every if math.gcd(*slope) == 1)
    slopes = np.array(sorted(primitive, key=lambda slope: sum(map(abs, slope))))
    heights = slopes @ positives.T  # [wall, point]
    lowest = heights.min(axis=1, keepdims=True)
    # A true wall rests on enough points to fix it, and not on one corner.
    is_resting = (heights == lowest).sum(axis=1, keepdims=True) >= dimension
    shuts_out = (slopes @ zeros.T < lowest) & is_resting  # [wall, zero]
    if not shuts_out.any(axis=0).all():
        return []
    chosen: list[int] = []
    while (left := ~shuts_out[chosen].any(axis=0)).any():
        chosen.append(int(shuts_out[:, left].sum(axis=1).argmax()))
    for wall in list(chosen):  # later walls may have made an earlier one needless
        if shuts_out[[other for other in chosen if other != wall]].any(axis=0).all():
            chosen.remove(wall)
    if len(chosen) > 2 * dimension:
        return []
    return [[*slopes[wall].tolist(), -int(lowest[wall, 0])] for wall in sorted(chosen)]
