"""Polynomials that may account for the large primes in a sequence, so that a product is left."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Factor, Kind
from tilingviz.guessing.primes import rough_part
from tilingviz.guessing.recurrences import only_solution, relation

MOST_DEGREE = 12
# A product's primes stay below slope · k + slack, for one of these slopes.
_SLOPES, _SLACK = (1, 2, 3, 4, 6, 8), 8
_LARGEST_COEFFICIENT = 2**40
# A polynomial must be shorter than chance would allow by so many bits.
_MARGIN_BITS = 8

# The numerator and the denominator of a rational function of k.
Quotient = tuple[flint.fmpz_poly, flint.fmpz_poly]
_ONE, _K_MINUS_ONE = flint.fmpz_poly([1]), flint.fmpz_poly([-1, 1])


def polynomial_factors(terms: Mapping[int, Fraction]) -> Iterator[list[Factor]]:
    """Candidates, each a list of irreducible polynomials in k with their exponents."""
    if not all(terms.values()):
        return
    seen: list[list[Factor]] = [[]]  # no factor at all is no candidate
    for top, bottom in itertools.chain(
        _interpolated(terms), _telescoped(terms), _from_large_primes(terms)
    ):
        factors = [*_irreducible(top, 1), *_irreducible(bottom, -1)]
        # A root among the terms would let any value pass there.
        roots = [root for part in (top, bottom) for root, _ in part.roots()]
        if factors not in seen and all(root < min(terms) for root in roots):
            seen.append(factors)
            yield factors


def _irreducible(polynomial: flint.fmpz_poly, sign: int) -> list[Factor]:
    return [
        Factor(Kind.PLAIN, Polynomial.in_powers_of("k", map(int, part.coeffs())), sign * int(times))
        for part, times in polynomial.factor()[1]
    ]


def _interpolated(terms: Mapping[int, Fraction]) -> Iterator[Quotient]:
    """The terms themselves as a rational function of the least total degree, if they are one."""
    for total_degree in range(1, min(len(terms) - 2, 2 * MOST_DEGREE) + 1):
        for bottom_degree in range(min(total_degree, MOST_DEGREE) + 1):
            if quotient := _rational_function(terms, total_degree - bottom_degree, bottom_degree):
                yield quotient
                return


def _rational_function(
    terms: Mapping[int, Fraction], top_degree: int, bottom_degree: int
) -> Quotient | None:
    """Solves top(k) − N(k) bottom(k) = 0, which is linear in the coefficients of both."""

    def rows_of(values: Sequence[Any]) -> list[list[Any]]:
        return [
            [k**i for i in range(top_degree + 1)]
            + [-value * k**i for i in range(bottom_degree + 1)]
            for k, value in zip(terms, values, strict=True)
        ]

    found = only_solution(rows_of, list(terms.values()))
    if found is None:
        return None
    return flint.fmpz_poly(found[: top_degree + 1]), flint.fmpz_poly(found[top_degree + 1 :])


def _telescoped(terms: Mapping[int, Fraction]) -> Iterator[Quotient]:
    """If N(k) / N(k − 1) is a rational function, a factor p of N shows as p(k) / p(k − 1)."""
    relations = (relation(terms, 1, degree) for degree in range(2, MOST_DEGREE + 1))
    found = next(filter(None, relations), None)
    if found:
        # The relation is bottom(k) N(k) + top(k) N(k − 1) = 0.
        bottom, top = map(flint.fmpz_poly, found)
        if top and bottom:
            yield _telescoping_part(top, bottom), _telescoping_part(bottom, top)


def _telescoping_part(top: flint.fmpz_poly, bottom: flint.fmpz_poly) -> flint.fmpz_poly:
    """The product of the non-linear factors p(k) of `top` for which p(k − 1) divides `bottom`."""
    _, factors = top.factor()
    paired = (p**times for p, times in factors if p.degree() > 1 and bottom % p(_K_MINUS_ONE) == 0)
    return math.prod(paired, start=_ONE)


def _from_large_primes(terms: Mapping[int, Fraction]) -> Iterator[Quotient]:
    """The primes of N(k) that are too large for a product must divide the polynomial at k."""
    numerators = {k: value.numerator for k, value in terms.items()}
    denominators = {k: value.denominator for k, value in terms.items()}
    for slope in _SLOPES:
        top, bottom = _small_multiple(numerators, slope), _small_multiple(denominators, slope)
        if top is not None and bottom is not None:
            yield top, bottom


def _small_multiple(numbers: Mapping[int, int], slope: int) -> flint.fmpz_poly | None:
    """A polynomial with small coefficients, whose value at each k is a multiple of the rough part
    of that number.

    Such polynomials form a lattice. A vector in it that is far shorter than chance would allow is
    no accident, and lattice reduction finds it.
    """
    parts = {k: rough_part(number, slope * k + _SLACK) for k, number in numbers.items()}
    divisors = {k: part for k, part in parts.items() if part > 1}
    if not divisors:
        return _ONE
    # The lattice's index is the divisors' product, and chance gives a vector about as many bits.
    bits_by_chance = sum(divisor.bit_length() - 1 for divisor in divisors.values())
    for size in range(2, min(MOST_DEGREE + 1, len(divisors) - 1) + 1):
        if max(divisors.values()) > _LARGEST_COEFFICIENT * max(divisors) ** size:
            continue
        basis = np.eye(size, dtype=int).tolist()
        for k, divisor in divisors.items():
            basis = _divisible_at(basis, k, divisor)
        shortest = basis[0]
        bits = size * (max(map(abs, shortest)).bit_length() + 2)
        if bits + _MARGIN_BITS < bits_by_chance:
            return flint.fmpz_poly(shortest)
    return None


def _divisible_at(basis: list[list[int]], k: int, divisor: int) -> list[list[int]]:
    """An LLL-reduced basis of the polynomials in a lattice whose value at k the divisor divides.

    A row has the coefficients of 1, k, k², and so on.
    """
    # Each row gains its value as a heavy last entry, and one more row reduces that entry modulo the
    # divisor. So it is 0 in all the short vectors.
    heavy = divisor << 200
    rows = [[*row, heavy * sum(c * k**i for i, c in enumerate(row))] for row in basis]
    rows.append([0] * len(basis) + [heavy * divisor])
    *short, _ = flint.fmpz_mat(rows).lll().tolist()
    return [list(map(int, row[:-1])) for row in short]
