"""A polynomial factor, from the primes that are too large to come from a product.

Such a prime of N(x) divides the polynomial at x. The polynomials with that property form a lattice.
A vector in it that is far shorter than chance would allow is no accident, and lattice reduction
finds it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement

import flint
from gmpy2 import iroot

from tilingviz.arithmetic.polynomial import Monomial, Polynomial
from tilingviz.guessing.factors import Factor, Kind
from tilingviz.guessing.fitting.recurrences import MOST_DEGREE
from tilingviz.guessing.points import Point, by_name
from tilingviz.guessing.primes import rough_part

# A product's primes stay below a slope times the sum of the parameters, plus the slack.
_SLOPES, _SLACK = (1, 2, 3, 4, 6, 8), 8
_MOST_MONOMIALS, _LARGEST_COEFFICIENT, _LARGEST_POWER = 60, 2**40, 6
# A polynomial must be shorter than chance would allow by so many bits.
_MARGIN_BITS = 8


def most_degree(dimension: int) -> int:
    degrees = range(1, MOST_DEGREE + 1)
    return max((d for d in degrees if math.comb(d + dimension, d) <= _MOST_MONOMIALS), default=1)


def may_be_polynomial(members: Mapping[Point, Fraction]) -> bool:
    """Whether the values' large primes grow no faster than a polynomial that could be found."""
    return all(
        rough_part(part, _SLOPES[-1] * sum(point) + _SLACK)
        <= (_LARGEST_COEFFICIENT * (max(point) + 1) ** most_degree(len(point))) ** 2
        for point, value in members.items()
        for part in value.as_integer_ratio()
    )


def from_large_primes(
    members: Mapping[Point, Fraction], names: Sequence[str]
) -> Iterator[list[Factor]]:
    """Candidates, each a list of irreducible polynomials with their exponents."""
    numerators = {point: value.numerator for point, value in members.items()}
    denominators = {point: value.denominator for point, value in members.items()}
    for slope in _SLOPES:
        top = _factors(numerators, names, slope, 1)
        bottom = None if top is None else _factors(denominators, names, slope, -1)
        if top is not None and bottom is not None:
            yield top + bottom


def _factors(
    numbers: Mapping[Point, int], names: Sequence[str], slope: int, sign: int
) -> list[Factor] | None:
    parts = {point: rough_part(x, slope * sum(point) + _SLACK) for point, x in numbers.items()}
    divisors = {point: part for point, part in parts.items() if part > 1}
    if not divisors:
        return []
    # A power of a polynomial has many more monomials than the polynomial itself.
    roots = ((k, [iroot(x, k) for x in divisors.values()]) for k in range(_LARGEST_POWER, 0, -1))
    power, own = next((k, own) for k, own in roots if all(is_exact for _, is_exact in own))
    found = _small_multiple(
        {p: int(root) for p, (root, _) in zip(divisors, own, strict=True)}, names
    )
    if found is None:
        return None
    return [Factor(Kind.PLAIN, part, sign * power * times) for part, times in found.factored()[1]]


def _small_multiple(divisors: Mapping[Point, int], names: Sequence[str]) -> Polynomial | None:
    """A polynomial with small coefficients, whose value at each point the divisor there divides."""
    largest, monomials = max(map(max, divisors)) + 1, [tuple[str, ...]()]
    for degree in range(1, most_degree(len(names)) + 1):
        monomials += combinations_with_replacement(sorted(names), degree)
        size = len(monomials)
        if size >= len(divisors):
            break
        if max(divisors.values()) > _LARGEST_COEFFICIENT * size * largest**degree:
            continue
        found = _shortest(monomials, divisors, names)
        if found and _is_no_accident(found, degree, divisors, names):
            return found
    return None


def _shortest(
    monomials: Sequence[Monomial], divisors: Mapping[Point, int], names: Sequence[str]
) -> Polynomial | None:
    """The shortest polynomial in the lattice, unless its coefficients are too large."""
    size = len(monomials)
    basis, shortest = flint.fmpz_mat([[int(i == j) for j in range(size)] for i in range(size)]), []
    for point, divisor in sorted(divisors.items(), key=lambda each: -each[1]):
        at = by_name(names, point)
        basis = _divisible(basis, [math.prod(at[name] for name in x) for x in monomials], divisor)
        shortest = [Fraction(int(basis[0, place])) for place in range(size)]
        if max(map(abs, shortest)) > _LARGEST_COEFFICIENT:
            return None
    return Polynomial.sum_of(zip(monomials, shortest, strict=True))


def _is_no_accident(
    found: Polynomial, degree: int, divisors: Mapping[Point, int], names: Sequence[str]
) -> bool:
    """The lattice's index is the divisors' product, and chance gives a vector about as many bits.

    Points that differ only in parameters that the polynomial lacks put the same condition on it.
    """
    places = list(map(names.index, found.names))
    distinct = {tuple(point[place] for place in places): x for point, x in divisors.items()}
    bits_by_chance = sum(divisor.bit_length() - 1 for divisor in distinct.values())
    bits = max(abs(c.numerator) for _, c in found.terms).bit_length() + 2
    return bits * math.comb(degree + len(places), degree) + _MARGIN_BITS < bits_by_chance


def _divisible(basis: flint.fmpz_mat, monomials: list[int], divisor: int) -> flint.fmpz_mat:
    """An LLL-reduced basis of the polynomials in a lattice whose value the divisor divides.

    A row has the coefficients of a polynomial, and `monomials` have their values at one point.
    """
    values = [int(x) % divisor for x in (basis * flint.fmpz_mat([monomials]).transpose()).entries()]
    if not any(values):
        return basis
    # Each row gains its value as a heavy last entry, and one more row reduces that entry modulo the
    # divisor. So it is 0 in all the short vectors.
    table = basis.tolist()
    heavy = divisor * len(table) * int(max(map(abs, basis.entries()))) << 8
    rows = [[*row, heavy * value] for row, value in zip(table, values, strict=True)]
    rows.append([0] * len(table) + [heavy * divisor])
    *short, _ = flint.fmpz_mat(rows).lll().tolist()
    return flint.fmpz_mat([row[:-1] for row in short])
