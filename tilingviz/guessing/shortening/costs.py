"""How long a formula is to read, in units of about one factor."""

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.factors import ONE, Factor, Kind

KIND_COSTS = {
    Kind.PLAIN: 0.9,
    Kind.FACTORIAL: 1.0,
    Kind.HYPERFACTORIAL: 1.05,
    Kind.BINOMIAL: 1.3,
    Kind.RISING: 1.6,
    Kind.DOUBLE_FACTORIAL: 1.6,
    Kind.SKIPPING: 1.6,
    Kind.DOUBLE_HYPERFACTORIAL: 2.2,
}
# For each term of a sum, for the sign and the limits of a running product, and for a further case.
TERM_COST, RANGE_COST, CASE_COST = 0.1, 3.0, 3.0
# For a formula that is not defined where a parameter is 0.
NARROWER_COST = 0.6
# These have to be explained under the formula.
_LEGEND_COSTS = {
    Kind.HYPERFACTORIAL: 0.3,
    Kind.RISING: 0.5,
    Kind.SKIPPING: 1.0,
    Kind.DOUBLE_HYPERFACTORIAL: 2.0,
}
_HALVES_COST, _ROUNDING_COST, _FLOOR_IN_EXPONENT_COST = 1.5, 0.3, 3.0


def factor_cost(factor: Factor) -> float:
    terms = len(factor.argument.terms) + len(factor.k.terms if factor.k else ())
    cost = KIND_COSTS[factor.kind] + TERM_COST * terms
    if factor.base and factor.base.scale > 1:
        cost += TERM_COST
    if factor.power != ONE:
        cost += 2 * TERM_COST * len(factor.power.terms)
    return cost + TERM_COST * (abs(factor.exponent) > 1)


def length_of(body: ProductFormula) -> float:
    factors = body.factors
    length = sum(map(factor_cost, factors)) + _ROUNDING_COST * len(body.roundings)
    length += sum(
        RANGE_COST + 5 * TERM_COST * len(x.terms) for x in {f.length for f in factors} if x
    )
    length += sum(_LEGEND_COSTS.get(kind, 0) for kind in {factor.kind for factor in factors})
    if any(factor.at_halves for factor in factors):
        length += _HALVES_COST
    exponents = [exponent for _, exponent in body.powers]
    if body.q_power:
        exponents.append(body.q_power)
    length += sum(0.6 + _exponent_cost(exponent, body) for exponent in exponents)
    parts = abs(body.constant).as_integer_ratio()
    return length + sum(0.4 + part.bit_length() / 30 for part in parts if part > 1)


def _exponent_cost(exponent: Polynomial, body: ProductFormula) -> float:
    rounded = {rounding.name for rounding in body.roundings}
    floors = sum(name in rounded for monomial, _ in exponent.terms for name in monomial)
    return 3 * TERM_COST * len(exponent.terms) + _FLOOR_IN_EXPONENT_COST * floors
