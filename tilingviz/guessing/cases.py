"""Merges the cases of a formula that say the same."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import permutations

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import ProductFormula, Recurrence
from tilingviz.guessing.claim import Case
from tilingviz.guessing.formula import Formula
from tilingviz.guessing.points import Point, with_coordinate
from tilingviz.guessing.terms import Value


def merged(formula: Formula, members: Mapping[Point, Value]) -> Formula:
    """The formula with as few cases and as small moduli as the members allow."""
    formula = _with_one_recurrence(_with_shared_products(formula, members))
    for place, modulus in enumerate(formula.moduli):
        smaller = (_with_modulus(formula, place, d) for d in range(1, modulus) if modulus % d == 0)
        formula = next(filter(None, smaller), formula)
    return formula


def _with_shared_products(formula: Formula, members: Mapping[Point, Value]) -> Formula:
    """One product can be written in many ways, so it is their values that are compared."""

    def serves(case: Case, other: Case) -> bool:
        trial = replace(formula, cases=(Case(other.residues, case.body),))
        return isinstance(case.body, ProductFormula) and all(
            trial.value_at(point) == members[point] for point in filter(trial.claims, members)
        )

    cases = dict(enumerate(formula.cases))
    for kept, dropped in permutations(range(len(cases)), 2):
        if kept in cases and dropped in cases and serves(cases[kept], cases[dropped]):
            residues = cases[kept].residues + cases.pop(dropped).residues
            cases[kept] = Case(tuple(sorted(residues)), cases[kept].body)
    return replace(formula, cases=tuple(cases.values()))


def _with_one_recurrence(formula: Formula) -> Formula:
    """The same recurrence in steps of p for each residue is one recurrence in steps of 1."""
    bodies = [case.body for case in formula.cases if isinstance(case.body, Recurrence)]
    bodies.sort(key=lambda body: body.start)
    period = formula.moduli[0]
    starts = [body.start for body in bodies]
    if (
        period == 1
        or len({body.coefficients for body in bodies}) != 1
        or starts != list(range(starts[0], starts[0] + period))
    ):
        return formula
    first = bodies[0]
    coefficients = [Polynomial()] * (period * len(first.initial) + 1)
    coefficients[::period] = first.coefficients
    # The classes' initial values take turns.
    initial = (value for row in zip(*(b.initial for b in bodies), strict=True) for value in row)
    body = Recurrence(first.name, tuple(coefficients), first.start, 1, tuple(initial))
    return replace(formula, moduli=(1,), cases=(Case(((0,),), body),))


def _with_modulus(formula: Formula, place: int, modulus: int) -> Formula | None:
    """The formula with a divisor of one modulus, if that still tells the cases apart."""
    cases = []
    for case in formula.cases:
        residues = {with_coordinate(r, place, r[place] % modulus) for r in case.residues}
        # The coarser classes must cover the same share of all points, and so no new ones.
        if len(residues) * formula.moduli[place] != len(case.residues) * modulus:
            return None
        cases.append(Case(tuple(sorted(residues)), case.body))
    return replace(
        formula, moduli=with_coordinate(formula.moduli, place, modulus), cases=tuple(cases)
    )
