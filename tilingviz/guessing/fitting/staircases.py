"""Values as products of staircases of linear forms, which is a linear problem in the exponents.

Each member gives one equation for every prime. `factors.Stairs` says what a staircase is.
"""

import itertools
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import flint
import numpy as np

from tilingviz.guessing.points import Point
from tilingviz.guessing.rings import Form, Ring, exponents_of
from tilingviz.guessing.terms import Value
from tilingviz.model.arrays import Floats, Integers

# The linear algebra is done modulo a prime. A formula is checked exactly in the end.
_PRIME = 2**61 - 1
_LARGEST_EXPONENT, _ROUNDING = 200, 0.05
# A product's primes are at most so many times the sum of the parameters, plus the slack.
_SLOPE, _SLACK = 12, 100


class Staircase(NamedTuple):
    form: Form
    step: int

    def near(self, distance: int) -> list["Staircase"]:
        """Itself, and those whose constants differ by no more than this."""
        *slopes, offset = self.form
        offsets = range(offset - distance, offset + distance + 1)
        return [Staircase((*slopes, other), self.step) for other in offsets]

    def complexity(self) -> tuple[int, ...]:
        return sum(map(abs, self.form[:-1])), self.step, abs(self.form[-1]), *self.form


# Each staircase of a product, with its exponent. That need not be whole, as some staircases are
# products of others.
Staircases = Mapping[Staircase, float]


def smooth_exponents(members: Mapping[Point, Value]) -> list[Counter[int]] | None:
    """The exponents of each value's primes, unless one is too large to come from a product."""
    found = []
    for point, value in members.items():
        exponents = exponents_of(value, _SLOPE * sum(map(abs, point)) + _SLACK)
        if exponents is None:
            return None
        found.append(exponents)
    return found


def largest_prime(exponents: Iterable[Counter[int]]) -> int:
    return max((prime for each in exponents for prime, e in each.items() if e), default=1)


class Tables:
    """The exponents of the primes up to a limit, in values and in staircases. Primes come last."""

    def __init__(self, ring: Ring, limit: int) -> None:
        self.primes, self.limit = ring.primes(limit), limit
        self._place = {prime: place for place, prime in enumerate(self.primes)}
        self.integers = self.of_values([{}, *map(ring.of_integer, range(1, limit + 1))])
        self._by_step: dict[int, Floats] = {}

    def of_values(self, exponents: Sequence[Mapping[int, int]]) -> Floats:
        rows = np.zeros((len(exponents), len(self.primes)))
        for row, own in zip(rows, exponents, strict=True):
            for prime, e in own.items():
                if e:
                    row[self._place[prime]] = e
        return rows

    def of_step(self, step: int) -> Floats:
        """Row y is for the staircase of y."""
        if step not in self._by_step:
            table = np.zeros_like(self.integers)
            for start in range(step):
                table[start + step :: step] = self.integers[start::step].cumsum(0).cumsum(0)[:-1]
            self._by_step[step] = table
        return self._by_step[step]

    def of_staircase(self, staircase: Staircase, points: Integers) -> Floats:
        """For points along the last axis. The staircase of a number below 1 is empty."""
        arguments = points @ staircase.form[:-1] + staircase.form[-1]
        return np.asarray(self.of_step(staircase.step)[arguments.clip(0)])


def _whole_solution(columns: Floats, target: Floats, free: int) -> list[int] | None:
    """Small whole multiples of the columns that add up to the target, if there are any.

    The first `free` columns may have any multiples, which are left out. Later columns are used only
    where earlier ones will not do.
    """
    both = np.column_stack([columns, target])
    # The products are whole numbers below 2⁵³, so doubles give them exactly.
    gram = (both.T @ both).astype(np.int64)
    reduced, rank = flint.nmod_mat(flint.fmpz_mat(gram.tolist()), _PRIME).rref()
    size = columns.shape[1]
    solution, column = [0] * size, 0
    for row in range(rank):
        while not int(reduced[row, column]):
            column += 1
        value = (int(reduced[row, size]) + _PRIME // 2) % _PRIME - _PRIME // 2
        if column == size or (column >= free and abs(value) > _LARGEST_EXPONENT):
            return None
        solution[column] = value
    return solution[free:]


def _tables_for(
    ring: Ring, points: Integers, exponents: list[Counter[int]], staircases: Collection[Staircase]
) -> Tables:
    tops = (int((points @ form[:-1]).max()) + form[-1] for form, _ in staircases)
    return Tables(ring, max(largest_prime(exponents), *tops, *ring.usual_powers))


def solved(
    members: Mapping[Point, Value], ring: Ring, offered: Iterable[Staircase], powers: Iterable[int]
) -> Staircases | None:
    """The values as a constant, some of the offered staircases, and quadratic powers of primes."""
    exponents = smooth_exponents(members)
    if exponents is None:
        return None
    points, staircases = np.array(list(members)), sorted(set(offered), key=Staircase.complexity)
    tables = _tables_for(ring, points, exponents, staircases)
    pairs = itertools.combinations_with_replacement(points.T, 2)
    monomials = [*points.T, *(x * y for x, y in pairs)]
    bases = [np.equal(tables.primes, prime) for prime in powers]
    columns = [np.outer(monomial, base) for base in bases for monomial in monomials]
    free = len(columns)
    columns += [tables.of_staircase(staircase, points) for staircase in staircases]
    # The constant cancels between one member and the next.
    *flat, target = (np.diff(x, axis=0).ravel() for x in (*columns, tables.of_values(exponents)))
    found = _whole_solution(np.column_stack(flat).astype(float), target, free)
    if found is None:
        return None
    return {staircase: e for staircase, e in zip(staircases, found, strict=True) if e}


def primes_left_over(
    members: Mapping[Point, Value], ring: Ring, staircases: Staircases
) -> set[int] | None:
    """The primes whose exponents still vary when the staircases are divided out."""
    exponents = smooth_exponents(members)
    if exponents is None:
        return None
    points = np.array(list(members))
    tables = _tables_for(ring, points, exponents, staircases)
    rest = tables.of_values(exponents)
    for staircase, exponent in staircases.items():
        rest -= exponent * tables.of_staircase(staircase, points)
    return set(itertools.compress(tables.primes, np.ptp(rest, axis=0) > _ROUNDING))
