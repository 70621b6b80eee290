"""Gathers factorials into binomial coefficients and rising factorials."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations_with_replacement

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.factors import ONE, Factor, Kind
from tilingviz.guessing.shortening.costs import length_of


def with_binomials(body: ProductFormula) -> ProductFormula:
    """Takes the step that shortens it most, as long as one does."""
    while True:
        steps = (body.times(factors) for factors in _identities(body))
        shortest = min(steps, key=length_of, default=body)
        if length_of(shortest) >= length_of(body):
            used = {x for f in body.factors for y in (f.argument, f.k) if y for x in y.names}
            return replace(body, roundings=tuple(r for r in body.roundings if r.name in used))
        body = shortest


def _identities(body: ProductFormula) -> Iterator[list[Factor]]:
    """Lists of factors whose product is 1, and which cancel some of the body's factorials."""
    factorials = [factor for factor in body.factors if factor.kind is Kind.FACTORIAL]
    halves = (rounding for rounding in body.roundings if rounding.up and rounding.divisor == 2)
    ceilings = {x.name: x.form - Polynomial.of(replace(x, up=False).name) for x in halves}
    for top in factorials:
        others = [
            other
            for other in factorials
            if other.exponent * top.exponent < 0
            and (other.length, other.base) == (top.length, top.base)
        ]
        if not (top.base and top.base.plus):
            yield from _binomials(top, others, ceilings)
        yield from _rising_factorials(top, others)


def _shared(top: Factor, *others: Factor) -> int:
    """The greatest exponent that all have enough for, with the sign of the first."""
    most = min(abs(top.exponent), *(abs(x.exponent) // others.count(x) for x in others))
    return most if top.exponent > 0 else -most


def _binomials(
    top: Factor, others: list[Factor], ceilings: Mapping[str, Polynomial]
) -> Iterator[list[Factor]]:
    """`ceilings` has each ⌈u/2⌉ as u − ⌊u/2⌋."""
    for pair in combinations_with_replacement(others, 2):
        if not (e := _shared(top, *pair)):
            continue
        cancelled = [replace(top, exponent=-e), *(replace(each, exponent=e) for each in pair)]
        k, rest = sorted(
            (each.argument for each in pair), key=lambda y: (len(y.terms), y.constant, y.terms)
        )
        binomial = replace(top, kind=Kind.BINOMIAL, exponent=e, k=k)
        excess = (k + rest - top.argument).substituted(ceilings)
        if not excess:
            yield [*cancelled, binomial]
        elif excess == ONE and all(c > 0 for _, c in (rest - 1).terms):
            # As in the Catalan numbers, one factorial is longer by a factor.
            yield [*cancelled, binomial, replace(top, kind=Kind.PLAIN, argument=rest, exponent=-e)]


def _rising_factorials(top: Factor, others: list[Factor]) -> Iterator[list[Factor]]:
    for other in others:
        k, e = top.argument - other.argument, _shared(top, other)
        if all(c > 0 and c.denominator == 1 for _, c in k.terms):
            rising = replace(top, kind=Kind.RISING, argument=other.argument + 1, exponent=e, k=k)
            yield [replace(top, exponent=-e), replace(other, exponent=e), rising]
