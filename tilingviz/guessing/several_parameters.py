"""The search for a product formula in several parameters.

The count is written as a product of powers of H(ℓ), over linear forms ℓ with small coefficients.
Factorials and linear factors are quotients of these. Each member gives one linear equation in the
exponents for every prime.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

import flint
import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.arithmetic.products import primes_up_to
from tilingviz.guessing.bodies import Factor, Kind, ProductFormula
from tilingviz.guessing.claim import Case
from tilingviz.guessing.formula import Formula
from tilingviz.guessing.points import Point
from tilingviz.guessing.primes import prime_exponents
from tilingviz.guessing.products import with_constant
from tilingviz.guessing.shortest import Shifts, second_ratio, shortest_factors
from tilingviz.guessing.terms import Terms
from tilingviz.model.arrays import Floats, Integers
from tilingviz.model.progress import Progress

TRIED = (
    "Tried products of factorials, H and linear factors in {0}, also for each parity apart. "
    "Polynomial factors and recurrences are looked for in one parameter at a time."
)
# The least and the greatest coefficient of a linear form, at each attempt.
_COEFFICIENTS = ((0, 1), (0, 2), (-1, 1), (0, 3), (0, 4), (-2, 2), (0, 6), (0, 8), (0, 12))
_OFFSETS = range(-2, 6)
_MOST_UNKNOWNS = 2100
_POWER_PRIMES, _CONSTANT_PRIMES = (2, 3), (5, 7, 11, 13)
# The linear algebra is done modulo a prime, and its answer is then checked exactly.
_PRIME = 2**61 - 1
_LARGEST_EXPONENT = 200
_COUNTING_SECONDS = 40
_FEWEST_MEMBERS, _MOST_MEMBERS, _HELD_BACK = 24, 500, 6


class ParityClass:
    """The members whose parameters are moduli · k + residues, for random k of modest size."""

    def __init__(self, terms: Terms, moduli: Point, residues: Point, least: int) -> None:
        self.terms, self.moduli, self.residues = terms, np.array(moduli), np.array(residues)
        self.lowest = -((self.residues - least) // self.moduli)
        # Few parameters need a wider range, to give enough different members.
        self.span = {2: 12, 3: 9}.get(len(moduli), 7)
        self.members: dict[Point, Fraction] = {}
        self._random = random.Random(0)
        self._failures = 0

    def point(self, k: Point) -> Point:
        return tuple((self.moduli * k + self.residues).tolist())

    def _draw(self, span: int) -> Point:
        return tuple(low + self._random.randrange(span) for low in self.lowest.tolist())

    def known(self) -> dict[Point, Fraction]:
        """All its members that have been asked for, here or elsewhere, the smallest first."""
        found = {}
        for point, value in sorted(self.terms.members().items(), key=lambda item: sum(item[0])):
            k, remainders = np.divmod(point - self.residues, self.moduli)
            if not remainders.any() and (k >= self.lowest).all():
                found[tuple(k.tolist())] = value
        return found

    def grow(self, size: int) -> None:
        """As far as members can be found in time."""
        if self.terms.is_list and not self.members:
            # In random order, but with the largest last, which are those that are held back.
            known = list(self.known().items())
            fitted = self._random.sample(known[:-_HELD_BACK], len(known[:-_HELD_BACK]))
            self.members = dict(fitted + known[-_HELD_BACK:])
        while len(self.members) < size and self._failures < 10 * _FEWEST_MEMBERS + 20 * len(
            self.members
        ):
            k = self._draw(self.span)
            is_late = self.terms.seconds > _COUNTING_SECONDS
            value = None if k in self.members or is_late else self.terms(self.point(k))
            if value is None:
                self._failures += 1
            else:
                self.members[k] = value


def _hyperfactorial_table(limit: int) -> tuple[list[int], Floats]:
    """The primes up to a limit, and in row x their exponents in H(x)."""
    primes = primes_up_to(limit)
    table = np.zeros((limit + 2, len(primes)))
    for column, prime in enumerate(primes):
        power = prime
        while power <= limit:
            table[power + 1 :: power, column] += 1
            power *= prime
    return primes, table.cumsum(axis=0).cumsum(axis=0)


def _quadratics(names: Sequence[str]) -> list[Polynomial]:
    """A basis of the quadratic polynomials with whole values."""
    k = [Polynomial.of(name) for name in names]
    mixed = (a * b for a, b in combinations(k, 2))
    return [Polynomial.of(1), *k, *(x * (x - 1) / 2 for x in k), *mixed]


def _small_solution(gram: Floats, right: Floats) -> list[int] | None:
    """A solution in small whole numbers, if there is one. Later unknowns are 0 where possible."""
    size = len(right)
    entries = np.column_stack([gram, right]).astype(np.int64)
    reduced, rank = flint.nmod_mat(flint.fmpz_mat(entries.tolist()), _PRIME).rref()
    solution, column = [0] * size, 0
    for row in range(rank):
        while not int(reduced[row, column]):
            column += 1
        value = (int(reduced[row, size]) + _PRIME // 2) % _PRIME - _PRIME // 2
        if column == size or abs(value) > _LARGEST_EXPONENT:
            return None
        solution[column] = value
    return solution


def _solve(
    members: Mapping[Point, Fraction], forms: Integers, names: Sequence[str], limit: int
) -> tuple[list[int], dict[int, Polynomial]] | None:
    """The exponent of each H(form), and those of the small primes. A form ends with its offset."""
    primes, table = _hyperfactorial_table(limit)
    quadratics = _quadratics(names)
    powers = [(p, q) for p in _POWER_PRIMES for q in quadratics] + [
        (p, quadratics[0]) for p in _CONSTANT_PRIMES
    ]
    blocks, targets = [], []
    for k, value in members.items():
        exponents = prime_exponents(value, limit)
        if exponents is None:
            return None
        block, at = np.zeros((len(primes), len(powers))), dict(zip(names, k, strict=True))
        for column, (prime, quadratic) in enumerate(powers):
            block[primes.index(prime), column] = quadratic(at)
        blocks.append(np.hstack([block, table[forms @ (*k, 1)].T]))
        targets += [exponents[prime] for prime in primes]
    matrix, target = np.vstack(blocks), np.array(targets, float)
    # The products are whole numbers far below 2⁵³, so doubles give them exactly.
    solution = _small_solution(matrix.T @ matrix, matrix.T @ target)
    if solution is None or (matrix @ solution != target).any():
        return None
    totals: defaultdict[int, Polynomial] = defaultdict(Polynomial)
    for (prime, quadratic), times in zip(powers, solution, strict=False):
        totals[prime] += times * quadratic
    return solution[len(powers) :], totals


def _forms(coefficients: tuple[int, int], points: Integers) -> Integers:
    """The linear forms that are nowhere negative on the points, the simplest first."""
    slopes = itertools.product(range(coefficients[0], coefficients[1] + 1), repeat=points.shape[1])
    forms = [(*slope, offset) for slope in slopes if any(slope) for offset in _OFFSETS]
    array = np.array(sorted(forms, key=lambda form: (sum(map(abs, form[:-1])), abs(form[-1]))))
    return np.asarray(array[(points @ array[:, :-1].T).min(axis=0) + array[:, -1] >= 0])


def _shortened(
    forms: Integers, exponents: list[int], points: Integers, names: Sequence[str]
) -> list[Factor] | None:
    """Forms that are multiples of one another are one variable's, and are shortened together."""
    shifts: defaultdict[Point, Shifts] = defaultdict(Counter)
    for (*slopes, offset), exponent in zip(forms.tolist(), exponents, strict=True):
        scale = math.gcd(*slopes)
        for shift, times in (
            second_ratio(Kind.HYPERFACTORIAL, scale, offset).items() if exponent else ()
        ):
            shifts[tuple(slope // scale for slope in slopes)][shift] += times * exponent
    factors: list[Factor] = []
    for direction, own in shifts.items():
        t = sum(
            (c * Polynomial.of(name) for c, name in zip(direction, names, strict=True)),
            Polynomial(),
        )
        found = shortest_factors(own, t, int((points @ direction).min()))
        if found is None:
            return None
        factors += found
    return factors


def _formula(
    members: Mapping[Point, Fraction],
    coefficients: tuple[int, int],
    claimed: Integers,
    names: Sequence[str],
) -> ProductFormula | None:
    points = np.array(list(members))
    forms = _forms(coefficients, points)
    limit = max(int((points @ forms[:, :-1].T).max()) + _OFFSETS[-1], *_CONSTANT_PRIMES)
    found = _solve(members, forms, names, limit)
    if found is None:
        return None
    # The formula should be defined at every member that it will claim, not only those fitted.
    factors = _shortened(forms, found[0], np.vstack([points, claimed]), names)
    if factors is None:
        return None
    bare = ProductFormula(factors=tuple(factors))
    rest = {k: value / bare(dict(zip(names, k, strict=True))) for k, value in members.items()}
    powers = _solve(rest, forms[:0], names, _CONSTANT_PRIMES[-1])
    return powers and with_constant(Fraction(1), powers[1], factors)


def _fit_class(members: ParityClass, first_try: int) -> tuple[ProductFormula, int] | None:
    """The formula in the parameters, and the attempt that found it."""
    terms = members.terms
    names = terms.parameters
    members.grow(_FEWEST_MEMBERS)
    terms.ask([members.point(tuple(members.lowest))])
    met = members.known()
    if not any(met.values()):
        return ProductFormula(Fraction(0)), first_try
    if min(met.values()) <= 0:
        return None
    claimed = np.array(list(met))
    back = {
        name: (Polynomial.of(name) - int(residue)) / int(modulus)
        for name, residue, modulus in zip(names, members.residues, members.moduli, strict=True)
    }
    for attempt in sorted(range(len(_COEFFICIENTS)), key=lambda index: index != first_try):
        low, high = _COEFFICIENTS[attempt]
        unknowns = (high - low + 1) ** len(names) * len(_OFFSETS)
        size = max(unknowns // 6, _FEWEST_MEMBERS)
        while unknowns <= _MOST_UNKNOWNS:
            terms.report(Progress(f"Fitting {size} members"))
            members.grow(size + _HELD_BACK)
            known = list(members.members.items())
            if len(known) < _FEWEST_MEMBERS or min(members.members.values()) <= 0:
                return None
            formula = _formula(dict(known[:-_HELD_BACK][:size]), (low, high), claimed, names)
            if formula is None:
                break
            with suppress(ArithmeticError):
                if all(formula(dict(zip(names, k, strict=True))) == value for k, value in known):
                    return formula.substituted(back), attempt
            # It fits too easily, so there are too few members for this many unknowns.
            if len(known) < size + _HELD_BACK or size > _MOST_MEMBERS:
                break
            size += size // 2
    return None


def _fit(terms: Terms, modulus: int, least: int) -> Formula | None:
    moduli, attempt = (modulus,) * len(terms.parameters), 0
    cases, fitted = [], list[Point]()
    for residues in itertools.product(range(modulus), repeat=len(moduli)):
        members = ParityClass(terms, moduli, residues, least)
        members.grow(1)
        if members.members:
            found = _fit_class(members, attempt)
            if found is None:
                return None
            body, attempt = found
            cases.append(Case((residues,), body))
            fitted += map(members.point, list(members.members)[:-_HELD_BACK] or members.members)
    if not cases:
        return None
    return Formula(terms.parameters, moduli, tuple(cases), least, fitted=tuple(fitted))


def _is_smooth(terms: Terms) -> bool:
    """Whether the primes are small enough for any of the forms that would be tried."""
    return all(
        prime_exponents(abs(value), _COEFFICIENTS[-1][1] * sum(point) + 20) is not None
        for point, value in terms.members().items()
        if value
    )


def candidates(terms: Terms) -> Iterator[Formula]:
    count = len(terms.parameters)
    ParityClass(terms, (1,) * count, (0,) * count, 1).grow(_FEWEST_MEMBERS)
    for least, modulus in itertools.product((1, 3), (1, 2)):
        if _is_smooth(terms) and (formula := _fit(terms, modulus, least)):
            yield formula
