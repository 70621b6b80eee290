"""Linear recurrences, whose coefficients are constants or polynomials."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import flint

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Recurrence

# Any prime will do: it only tells cheaply that a system has no solution.
_PRIME = 2**61 - 1
MOST_DEGREE, MOST_POLYNOMIAL_ORDER = 12, 4


def only_solution(
    rows_of: Callable[[Sequence[Any]], list[list[Any]]], values: Sequence[Fraction]
) -> list[int] | None:
    """The least whole vector that all the rows made from these values annihilate, if there is just
    one such line. Residues are tried first, as the values may be thousands of digits long.
    """
    if all(value.denominator % _PRIME for value in values):
        residues = flint.nmod_mat(rows_of(list(map(_residue, values))), _PRIME)
        if residues.rank() != residues.ncols() - 1:
            return None
    whole = []
    for row in rows_of(values):
        common = math.lcm(*(entry.denominator for entry in row))
        whole.append([entry.numerator * (common // entry.denominator) for entry in row])
    matrix = flint.fmpz_mat(whole)
    basis, nullity = matrix.nullspace()
    vector = [int(basis[row, 0]) for row in range(matrix.ncols())]
    return [entry // math.gcd(*vector) for entry in vector] if nullity == 1 else None


def _residue(value: Fraction) -> int:
    return value.numerator % _PRIME * pow(value.denominator % _PRIME, -1, _PRIME)


def relation(terms: Mapping[int, Fraction], order: int, degree: int) -> list[list[int]] | None:
    """Coefficients of polynomials c with Σ cᵢ(n) N(the i-th term before n) = 0, if they are unique.

    The result is indexed [i][power of n], for i from 0 to `order`.
    """
    places = list(terms)
    # With no more equations than unknowns, any terms at all would have a solution.
    if len(places) - order < (order + 1) * (degree + 1):
        return None

    def rows_of(values: Sequence[Any]) -> list[list[Any]]:
        unknowns = list(itertools.product(range(order + 1), range(degree + 1)))
        return [
            [values[at - back] * places[at] ** power for back, power in unknowns]
            for at in range(order, len(places))
        ]

    found = only_solution(rows_of, list(terms.values()))
    if found is None:
        return None
    return [found[first : first + degree + 1] for first in range(0, len(found), degree + 1)]


def recurrences(terms: Mapping[int, Fraction], name: str) -> Iterator[Recurrence]:
    """Candidates for terms at evenly spaced n, those with the fewest coefficients first."""
    constant = [(order, 0) for order in range(1, len(terms) // 2 + 1)]
    varying = sorted(
        itertools.product(range(1, MOST_POLYNOMIAL_ORDER + 1), range(1, MOST_DEGREE + 1)),
        key=lambda size: (size[0] + 1) * (size[1] + 1),
    )
    start, second, *_ = terms
    step = second - start
    for order, degree in constant + varying:
        found = relation(terms, order, degree)
        if found is None or not any(found[0]) or not any(found[-1]):
            continue
        # Coefficients that vanish among the terms can step over a wrong one.
        roots = [root for end in (found[0], found[-1]) for root, _ in flint.fmpz_poly(end).roots()]
        if any(root >= start + order * step for root in roots):
            continue
        lead, *others = (Polynomial.in_powers_of(name, each) for each in found)
        sign = lead.leading_sign
        coefficients = (sign * lead, *(-sign * other for other in others))
        yield Recurrence(name, coefficients, start, step, tuple(terms.values())[:order])
