"""The law of a product in several parameters, for one class of members after another."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.factors import Factor
from tilingviz.guessing.fitting.large_primes import (
    from_large_primes,
    may_be_polynomial,
    most_degree,
)
from tilingviz.guessing.fitting.pursuit import coefficients_for, pursued
from tilingviz.guessing.fitting.sample import Sample
from tilingviz.guessing.fitting.staircases import (
    Staircase,
    Staircases,
    primes_left_over,
    smooth_exponents,
    solved,
)
from tilingviz.guessing.laws import Law, lines_of_staircase
from tilingviz.guessing.points import Point, by_name
from tilingviz.guessing.rings import Form, quotient, ring_for
from tilingviz.guessing.terms import Terms, Value
from tilingviz.model.progress import Progress

PERIOD = 2
FEWEST_MEMBERS, MEMBERS_TO_TELL = 24, 4
# For each stage of the pursuit: the triples for each parameter, and how many forms may be tried.
_STAGES = ((25, 20_000), (50, 20_000), (80, 80_000))
_LEAST_TRIPLES = 8
# Where members are not two apart, as when a sum must be a multiple of 3, they may be six apart.
_STEPS = (2, 6)
# All the forms within these bounds are offered at once, with this step, if they are few enough.
_BOXES = (
    *((0, 1, 1), (0, 2, 1), (-1, 1, 1), (0, 2, 2), (0, 3, 1), (0, 3, 2), (0, 4, 1), (-2, 2, 1)),
    *((0, 4, 2), (0, 6, 1), (0, 8, 1), (0, 12, 1)),
)
_BOX_OFFSETS, _UNKNOWNS_AT_ONCE, _UNKNOWNS_OF_A_LIST = range(-2, 6), 130, 2100
_MOST_MEMBERS_SOLVED = 400
Members = Mapping[Point, Value]


@dataclass(frozen=True)
class Fit:
    """A product of staircases, polynomials, a constant, and powers of some primes."""

    staircases: Staircases
    polynomials: tuple[Factor, ...]
    powers: frozenset[int]
    law: Law


class Fitter:
    """It remembers its fits, since another class mostly has the same product or a similar one."""

    def __init__(self, terms: Terms) -> None:
        self._terms, self._ring = terms, ring_for(terms.clues.in_q)
        self._fits: list[Fit] = []

    def known_fit(self, sample: Sample) -> Fit | None:
        sample.grown(MEMBERS_TO_TELL)
        witnesses = sample.witnesses()
        return next((fit for fit in reversed(self._fits) if self._holds(fit, witnesses)), None)

    def _as_fit(
        self, staircases: Staircases, polynomials: tuple[Factor, ...], powers: frozenset[int]
    ) -> Fit | None:
        """Unless some line's exponent is no whole number, which shows a fit by chance."""
        lines = defaultdict[Form, float](float)
        for (form, step), exponent in staircases.items():
            for line, times in lines_of_staircase(tuple(PERIOD * c for c in form), step, PERIOD):
                lines[self._ring.reduced(line)] += times * exponent
        if any(abs(exponent - round(exponent)) > 0.01 for exponent in lines.values()):
            return None
        law = Law.of(((line, round(exponent)) for line, exponent in lines.items()), polynomials)
        return Fit(staircases, polynomials, powers, law)

    def fit(self, sample: Sample) -> Fit | None:
        """The cheap ways come first. The pursuit needs a sample of one class."""
        found = self.known_fit(sample)
        if found is None and all(sample.grown(FEWEST_MEMBERS).values()):
            found = next(filter(None, self._attempts(sample)), None)
            if found is not None:
                self._fits.append(found)
        return found

    def _attempts(self, sample: Sample) -> Iterator[Fit | None]:
        for earlier in reversed(self._fits):
            offered = [near for each in earlier.staircases for near in each.near(3)]
            yield self._solved(sample, offered, earlier.polynomials, earlier.powers)
        for polynomials in self._polynomials(sample):
            for offered in self._boxes():
                # In a small table there are few primes, and powers could absorb the errors in them.
                if self._terms.is_list:
                    yield self._solved(sample, offered, polynomials, frozenset())
                yield self._solved(sample, offered, polynomials, frozenset(self._ring.usual_powers))
            if sample.parities is not None:
                yield self._pursued(sample, polynomials)

    def _polynomials(self, sample: Sample) -> Iterator[tuple[Factor, ...]]:
        """Candidates for the polynomial factors. The first is that there are none."""
        if smooth_exponents(sample.members) is not None:
            yield ()
        names, seen = self._terms.parameters, [list[Factor]()]
        numbers = _numbers(sample.members)
        if not numbers or not may_be_polynomial(numbers):
            return
        if sample.parities is None and not self._terms.is_list:
            return  # a class is searched next, and its members lie further out
        monomials = math.comb(most_degree(len(names)) + len(names), len(names))
        for size in (monomials, round(3 * monomials * self._terms.clues.effort)):
            self._terms.report(Progress("Looking for a polynomial factor"))
            if not all(sample.grown(size).values()):
                return
            largest = sorted(_numbers(sample.members).items(), key=lambda x: sum(x[0]))[-size:]
            for factors in from_large_primes(dict(largest), names):
                if factors not in seen:
                    seen.append(factors)
                    yield tuple(factors)

    def _without(self, polynomials: tuple[Factor, ...], members: Members) -> Members | None:
        """The values over the polynomials, unless one of those is 0."""
        if not polynomials:
            return members
        product, names = ProductFormula(factors=polynomials), self._terms.parameters
        try:
            return {p: quotient(x, product(by_name(names, p))) for p, x in members.items()}
        except ZeroDivisionError:
            return None

    def _left_over(
        self, staircases: Staircases, polynomials: tuple[Factor, ...], members: Members
    ) -> set[int] | None:
        rest = self._without(polynomials, members) if all(members.values()) else None
        return primes_left_over(rest, self._ring, staircases) if rest else None

    def _holds(self, fit: Fit, members: Members) -> bool:
        primes = self._left_over(fit.staircases, fit.polynomials, members)
        return primes is not None and primes <= fit.powers

    def _boxes(self) -> Iterator[list[Staircase]]:
        """A list may have no triples to pursue, so there it is worth offering many forms."""
        dimension = len(self._terms.parameters)
        most = _UNKNOWNS_OF_A_LIST if self._terms.is_list else _UNKNOWNS_AT_ONCE
        for low, high, step in _BOXES:
            if (high - low + 1) ** dimension * len(_BOX_OFFSETS) <= most:
                slopes = filter(any, itertools.product(range(low, high + 1), repeat=dimension))
                yield [Staircase((*x, offset), step) for x in slopes for offset in _BOX_OFFSETS]

    def _solved(
        self,
        sample: Sample,
        offered: list[Staircase],
        polynomials: tuple[Factor, ...],
        powers: frozenset[int],
    ) -> Fit | None:
        """A fit to most of the members, which the others bear out."""
        self._terms.report(Progress(f"Fitting {len(offered)} factors"))
        size = max(len(offered) // 5, FEWEST_MEMBERS)
        members = dict(itertools.islice(sample.grown(size).items(), _MOST_MEMBERS_SOLVED))
        rest = self._without(polynomials, members) if all(members.values()) else None
        if rest is None or len(rest) < 2 * MEMBERS_TO_TELL:
            return None
        fitted = rest if self._terms.is_list else dict(list(rest.items())[:-MEMBERS_TO_TELL])
        staircases = solved(fitted, self._ring, offered, sorted(powers))
        fit = None if staircases is None else self._as_fit(staircases, polynomials, powers)
        return fit if fit and self._holds(fit, sample.witnesses()) else None

    def _pursued(self, sample: Sample, polynomials: tuple[Factor, ...]) -> Fit | None:
        dimension, clues = len(self._terms.parameters), self._terms.clues
        farthest = 12 if dimension > 4 else max(24, min(clues.reach, 100))
        offsets, before = range(-farthest // 2, farthest + 1), 0
        for number, most_forms in _STAGES:
            rest = self._without(polynomials, sample.members)
            if rest is None or smooth_exponents(rest) is None:
                return None
            number = round(number * dimension * clues.effort)
            triples = next(filter(None, (sample.triples(number, step) for step in _STEPS)), [])
            if len(triples) < max(_LEAST_TRIPLES, before + 1) or not all(sample.members.values()):
                return None
            before, rest = len(triples), self._without(polynomials, sample.members)
            forms = coefficients_for(dimension, round(most_forms * clues.effort)), offsets
            found = pursued(rest, triples, self._ring, forms, self._terms.report) if rest else None
            if found is not None:
                powers = self._left_over(found, polynomials, sample.members) or ()
                fit = self._as_fit(
                    found, polynomials, frozenset((*powers, *self._ring.usual_powers))
                )
                if fit and self._holds(fit, sample.witnesses()):
                    return fit
        return None


def _numbers(members: Members) -> dict[Point, Fraction]:
    return {point: value for point, value in members.items() if isinstance(value, Fraction)}
