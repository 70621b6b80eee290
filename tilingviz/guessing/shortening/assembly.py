"""The shortest cases that have the laws of the residue classes, and give the members' values."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.claim import Case
from tilingviz.guessing.factors import Rounding
from tilingviz.guessing.laws import Law
from tilingviz.guessing.points import Point, by_name
from tilingviz.guessing.rings import ring_for
from tilingviz.guessing.shortening.binomials import with_binomials
from tilingviz.guessing.shortening.costs import CASE_COST, length_of
from tilingviz.guessing.shortening.options import Setting
from tilingviz.guessing.shortening.powers import completed
from tilingviz.guessing.shortening.shortest import shortest_products
from tilingviz.guessing.terms import Value
from tilingviz.model.progress import Progress, Report

# Many cases, or cases of a long formula, are tried only if nothing else has worked.
_FEW_CLASSES, _LONG = 6, 25
_MEMBERS_TESTED = 40
Classes = tuple[Point, ...]


@dataclass(frozen=True)
class Evidence:
    """The `fitted` members decide the powers. All the `known` must be given by the formula."""

    names: Sequence[str]
    period: int
    in_q: bool
    fitted: Mapping[Point, Value]
    known: Mapping[Point, Value]
    report: Report

    def within(self, members: Mapping[Point, Value], classes: Classes) -> list[Point]:
        """Their points in these classes. All the classes come up early on."""
        points = [p for p in members if tuple(x % self.period for x in p) in classes]
        if len(self.names) > 1:
            random.Random(0).shuffle(points)
        return points


def shortest_cases(laws: Mapping[Point, Law | None], evidence: Evidence) -> tuple[Case, ...] | None:
    """One case for all, with floors if need be, or one for each law, or one for each class.

    A law of None stands for members that are all 0.
    """
    non_zero = {residues: law for residues, law in laws.items() if law is not None}
    groups = defaultdict[Law, list[Point]](list)
    for residues, law in non_zero.items():
        groups[law].append(residues)

    @cache
    def body_for(classes: Classes) -> ProductFormula | None:
        return _shortest_body({residues: non_zero[residues] for residues in classes}, evidence)

    partitions = [tuple(non_zero)], list(map(tuple, groups.values())), [(x,) for x in non_zero]
    best: list[ProductFormula] = []
    cases: list[Case] = []
    for partition in partitions if non_zero else ():
        if best and not _may_be_beaten(best, len(partition), evidence):
            break
        if bodies := _shorter_than(best, map(body_for, partition), len(partition)):
            best, cases = bodies, list(map(Case, partition, bodies))
    if non_zero and not cases:
        return None
    zeros = tuple(residues for residues in laws if residues not in non_zero)
    return (*cases, *([Case(zeros, ProductFormula.zero(evidence.in_q))] if zeros else []))


def _length(bodies: Sequence[ProductFormula]) -> float:
    return sum(length_of(body) + CASE_COST for body in bodies)


def _may_be_beaten(best: Sequence[ProductFormula], number: int, evidence: Evidence) -> bool:
    """By so many cases. Only floors make a merged case longer than its parts."""
    is_long = len(evidence.names) > 1 and _length(best) > _LONG * len(best)
    return number <= _FEW_CLASSES and not is_long and any(body.roundings for body in best)


def _shorter_than(
    best: Sequence[ProductFormula], bodies: Iterable[ProductFormula | None], number: int
) -> list[ProductFormula]:
    """So many bodies, or none at all. Those still to come are about as long as those so far."""
    found: list[ProductFormula] = []
    for body in bodies:
        if body is None:
            return []
        found.append(body)
        if best and _length(found) * number / len(found) >= _length(best):
            return []
    return found


def _shortest_body(laws: Mapping[Point, Law], evidence: Evidence) -> ProductFormula | None:
    names, classes = evidence.names, tuple(laws)
    polynomials, *others = {law.polynomials for law in laws.values()}
    fitted, known = (evidence.within(each, classes) for each in (evidence.fitted, evidence.known))
    if others or not fitted or not all(evidence.known[point] for point in known):
        return None
    evidence.report(Progress("Looking for the shortest form"))
    lines = {residues: Counter(dict(law.lines)) for residues, law in laws.items()}
    setting = Setting(lines, np.array(known), evidence.period, ring_for(evidence.in_q))
    q_power = Polynomial() if evidence.in_q else None
    products = {
        with_binomials(replace(product, q_power=q_power).times(polynomials)): None
        for product in shortest_products(setting, names)
    }
    roundings = _roundings(evidence) if len(classes) > 1 else []
    best = None
    for bare in sorted(products, key=length_of):
        if best is not None and length_of(bare) >= length_of(best):
            break
        evidence.report(Progress("Fitting the powers"))
        # Twice the number of monomials in a quadratic, and then some.
        enough = (len(names) + len({*bare.roundings, *roundings}) + 2) ** 2 + _MEMBERS_TESTED
        members = [(by_name(names, point), evidence.fitted[point]) for point in fitted[:enough]]
        body = completed(bare, members, roundings)
        if body is not None and (best is None or length_of(body) < length_of(best)):
            best = body if _gives(body, known[-_MEMBERS_TESTED:], evidence) else best
    return best


def _roundings(evidence: Evidence) -> list[Rounding]:
    """Those that an exponent may need, though no factor has them."""
    if len(evidence.names) > 3:
        return []
    divisors = [d for d in range(2, evidence.period + 1) if evidence.period % d == 0]
    return [Rounding(Polynomial.of(name), d) for name in evidence.names for d in divisors]


def _gives(body: ProductFormula, points: Sequence[Point], evidence: Evidence) -> bool:
    try:
        return all(body(by_name(evidence.names, p)) == evidence.known[p] for p in reversed(points))
    except ArithmeticError:
        return False
