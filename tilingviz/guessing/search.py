"""Finds a formula, and holds it against members that it has not seen."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from tilingviz.arithmetic.factoring import factorise
from tilingviz.guessing import one_parameter, several_parameters
from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.formula import Formula, Point, Verdict, spell_point
from tilingviz.guessing.terms import Terms, prime_exponents

_FIRST_CHECKS = 2
_FACTOR_SECONDS = 0.05
_TERMS_FACTORED = 12


def search(terms: Terms) -> Verdict:
    method = one_parameter if len(terms.parameters) == 1 else several_parameters
    for candidate in method.candidates(terms):
        formula = _checked(candidate, terms, _FIRST_CHECKS)
        if isinstance(formula, Formula):
            return Verdict(_down_to_zero(formula, terms))
    return Verdict(None, method.TRIED.format(", ".join(terms.parameters)), _why_unlikely(terms))


def check_further(formula: Formula, terms: Terms) -> Verdict:
    found = _checked(formula, terms, 2 * _FIRST_CHECKS)
    if isinstance(found, Formula):
        return Verdict(found)
    where = spell_point(formula.parameters, found)
    return Verdict(None, formula.evidence, f"The conjecture is false: it fails at {where}.")


def _larger_points(formula: Formula, residues: Point) -> Iterator[Point]:
    """Points of one class, each with some parameter beyond all that have been used."""
    largest, rng = max(map(max, formula.fitted + formula.confirmed)), random.Random(0)
    for attempt in range(60):
        point = [rng.randint(max(formula.least, largest // 2), largest) for _ in residues]
        beyond = attempt * formula.moduli[0] if len(point) == 1 else attempt // 2
        point[attempt % len(point)] = largest + 1 + beyond
        yield tuple(
            x + (r - x) % m for x, r, m in zip(point, residues, formula.moduli, strict=True)
        )


def _checked(formula: Formula, terms: Terms, number: int) -> Formula | Point:
    """The formula with so many more confirmations in each class, or a point at which it fails."""
    confirmed: list[Point] = []
    for residues in itertools.product(*map(range, formula.moduli)):
        members = (point for point in _larger_points(formula, residues) if terms(point) is not None)
        confirmed += islice(members, number)
    for point, value in terms.members().items():
        if min(point) >= formula.least and formula.value_at(point) != value:
            return point
    return replace(formula, confirmed=(*formula.confirmed, *sorted(set(confirmed))))


def _down_to_zero(formula: Formula, terms: Terms) -> Formula:
    """A size of 0 is often a member too. The claim covers it only if such members agree."""
    if not terms.has_zeros or formula.least != 1:
        return formula
    sizes = range(4 if len(formula.parameters) < 5 else 3)
    points = [p for p in itertools.product(sizes, repeat=len(formula.parameters)) if not all(p)]
    members = [point for point in points if formula.body_at(point) and terms(point) is not None]
    agrees = members and all(formula.value_at(point) == terms(point) for point in members)
    is_product = all(isinstance(case.body, ProductFormula) for case in formula.cases)
    return replace(formula, least=0) if is_product and agrees else formula


def _why_unlikely(terms: Terms) -> str:
    members = sorted(terms.members().items(), key=lambda member: sum(member[0]))
    if len(members) < 6:
        return f"There are too few members to guess from: {len(members)}."
    found = []
    for point, value in members[:_TERMS_FACTORED]:
        for part in value.as_integer_ratio() if value else ():
            found += [(p, point) for p, _ in factorise(abs(part), _FACTOR_SECONDS).primes[-1:]]
    # A product's primes are at most a few times its parameters.
    large = [(prime, point) for prime, point in found if prime > 15 * sum(point) + 30]
    rough = [
        p for p, value in members if value and prime_exponents(abs(value), 15 * sum(p) + 30) is None
    ]
    if large:
        prime, point = max(large, key=lambda entry: (entry[0] < 10**15, entry[0]))
        where = f"at {spell_point(terms.parameters, point)} there is the prime factor {prime}"
    elif rough:
        where = f"at {spell_point(terms.parameters, rough[0])} there is a large prime factor"
    elif not all(value for _, value in members):
        zero = next(point for point, value in reversed(members) if not value)
        return (
            f"Some members are 0 and others are not, such as {spell_point(terms.parameters, zero)}."
        )
    else:
        return (
            f"The primes in these {len(members)} members are all small, so there may still "
            f"be a product "
            "of a kind that was not tried, or one that needs more members. A single wrong "
            "term would hide it too."
        )
    return (
        f"A product formula is unlikely: {where}, and a product's primes are only a few times "
        f"its parameters."
    )
