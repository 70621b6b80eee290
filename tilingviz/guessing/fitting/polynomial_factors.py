"""Polynomials that may account for the large primes in a sequence, so that a product is left."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import flint

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.factors import Factor, Kind
from tilingviz.guessing.fitting.large_primes import from_large_primes
from tilingviz.guessing.fitting.recurrences import MOST_DEGREE, only_solution, relation

# The numerator and the denominator of a rational function of k.
Quotient = tuple[flint.fmpz_poly, flint.fmpz_poly]
_ONE, _K_MINUS_ONE = flint.fmpz_poly([1]), flint.fmpz_poly([-1, 1])


def polynomial_factors(terms: Mapping[int, Fraction]) -> Iterator[list[Factor]]:
    """Candidates, each a list of irreducible polynomials in k with their exponents."""
    if not all(terms.values()):
        return
    seen: list[list[Factor]] = [[]]  # no factor at all is no candidate
    quotients = itertools.chain(_interpolated(terms), _telescoped(terms))
    for factors in itertools.chain(
        ([*_irreducible(top, 1), *_irreducible(bottom, -1)] for top, bottom in quotients),
        from_large_primes({(k,): value for k, value in terms.items()}, ["k"]),
    ):
        # A root among the terms would let any value pass there.
        roots = (root for factor in factors for root in _roots(factor.argument))
        if factors not in seen and all(root < min(terms) for root in roots):
            seen.append(factors)
            yield factors


def _roots(irreducible: Polynomial) -> list[Fraction]:
    """Those that are whole numbers."""
    if irreducible.degree > 1:
        return []
    root = -irreducible.constant / irreducible.coefficient("k")
    return [root] if root.denominator == 1 else []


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
