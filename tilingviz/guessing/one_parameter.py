"""The search for a formula in one parameter."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import ProductFormula, Recurrence
from tilingviz.guessing.claim import Case
from tilingviz.guessing.factors import Factor, Kind
from tilingviz.guessing.fitting.polynomial_factors import polynomial_factors
from tilingviz.guessing.fitting.recurrences import recurrences
from tilingviz.guessing.fitting.second_ratios import (
    RARE_BOUNDS,
    USUAL_BOUNDS,
    FormBounds,
    lines_of_terms,
)
from tilingviz.guessing.formula import Formula
from tilingviz.guessing.laws import Law
from tilingviz.guessing.points import Point
from tilingviz.guessing.rings import quotient, ring_for
from tilingviz.guessing.shortening.assembly import Evidence, shortest_cases
from tilingviz.guessing.terms import Terms, Value
from tilingviz.model.progress import Progress

_PERIODS = (1, 2, 3, 4, 6)
# How many values of n are used at each attempt, as long as counting takes less than the seconds.
ENOUGH_TERMS = 48
_STAGES, _COUNTING_SECONDS = (14, 28, ENOUGH_TERMS), 12
# Only so many terms of a longer list are fitted. The rest confirm.
_STAGES_OF_A_LIST = (ENOUGH_TERMS, 200)
# So many first terms may be exceptions. Any more, and a wrong term could pass for one.
_MOST_EXCEPTIONS = 2
# The last terms of each residue class are not fitted, so that they can confirm.
_HELD_BACK = 2
# A family that has no member below this has none worth guessing from.
_LATEST_START = 200

# Terms by rising n.
Run = dict[int, Value]
# It makes the cases of a formula from the run of each residue class, given the period.
Method = Callable[[Terms, dict[Point, Run], int], tuple[Case, ...] | None]
TRIED = (
    "Tried products of factorials, H and linear factors, also for even and odd {0} apart "
    "and for {0} modulo 3, 4 and 6; such a product times a rational function; and linear "
    "recurrences with constant or polynomial coefficients."
)


def _fitted(run: Run) -> Run:
    return dict(list(run.items())[:-_HELD_BACK])


def _numbers(run: Run) -> dict[int, Fraction]:
    return {n: value for n, value in run.items() if isinstance(value, Fraction)}


def _law(
    terms: Terms, run: Run, period: int, bounds: Iterable[FormBounds], with_polynomials: bool
) -> Law | None:
    """Products are fitted at consecutive k, where n = period · k + residue."""
    ring, residue = ring_for(terms.clues.in_q), min(run) % period
    in_k = {n // period: value for n, value in run.items()}
    in_n = {"k": (Polynomial.of(terms.parameters[0]) - residue) / period}
    found = polynomial_factors(_numbers(_fitted(in_k))) if with_polynomials else ()
    # One class may have a polynomial factor where another has none.
    for factors in found if with_polynomials and period == 1 else itertools.chain([[]], found):
        known = ProductFormula(factors=tuple(factors))
        rest = {k: quotient(x, known({"k": k})) for k, x in in_k.items()} if factors else in_k
        if (lines := lines_of_terms(rest, ring, _HELD_BACK, bounds)) is not None:
            forms = (ring.reduced((a, b * period - a * residue)) for a, b in lines)
            polynomials = (
                Factor(Kind.PLAIN, part, factor.exponent)
                for factor in factors
                for part, _ in factor.argument.substituted(in_n).factored()[1]
            )
            return Law.of(zip(forms, lines.values(), strict=True), polynomials)
    return None


def _products(
    terms: Terms,
    runs: dict[Point, Run],
    period: int,
    bounds: Iterable[FormBounds] = USUAL_BOUNDS,
    with_polynomials: bool = False,
) -> tuple[Case, ...] | None:
    laws: dict[Point, Law | None] = dict.fromkeys(runs)
    for residue, run in runs.items():
        if any(run.values()):
            laws[residue] = _law(terms, run, period, bounds, with_polynomials)
            if laws[residue] is None:
                return None
    return shortest_cases(laws, _evidence(terms, runs, period))


def _products_in_strides(
    terms: Terms, runs: dict[Point, Run], period: int
) -> tuple[Case, ...] | None:
    """One law for even and odd n together. That needs half as many terms as a law for each."""
    if period > 1:
        return None
    ring = ring_for(terms.clues.in_q)
    lines = lines_of_terms(runs[0,], ring, _HELD_BACK, USUAL_BOUNDS[:2], stride=2)
    if lines is None:
        return None
    law = Law.of((ring.reduced((2 * a, 2 * b)), e) for (a, b), e in lines.items())
    cases = shortest_cases({(0,): law, (1,): law}, _evidence(terms, runs, 2))
    return (Case(((0,),), cases[0].body),) if cases and len(cases) == 1 else None


def _evidence(terms: Terms, runs: dict[Point, Run], period: int) -> Evidence:
    fitted: dict[Point, Value] = {(n,): x for run in runs.values() for n, x in _fitted(run).items()}
    known: dict[Point, Value] = {(n,): x for run in runs.values() for n, x in run.items()}
    return Evidence(terms.parameters, period, terms.clues.in_q, fitted, known, terms.report)


def _recurrences(terms: Terms, runs: dict[Point, Run], period: int) -> tuple[Case, ...] | None:
    cases = []
    for residue, run in runs.items():
        found = recurrences(_numbers(_fitted(run)), terms.parameters[0])
        body = next((each for each in found if _agrees(each, run)), None)
        if body is None:
            return None
        cases.append(Case((residue,), body))
    return tuple(cases)


def _agrees(body: Recurrence, run: Run) -> bool:
    try:
        return dict(body.terms_up_to(max(run))) == run
    except ArithmeticError:
        return False


_USUAL: tuple[Method, ...] = (_products, _products_in_strides)
_PRODUCTS = (*_USUAL, partial(_products, bounds=RARE_BOUNDS))
# These have no q-analogue here.
_FOR_NUMBERS: tuple[Method, ...] = (partial(_products, with_polynomials=True), _recurrences)


def _fit(method: Method, terms: Terms, members: Run, period: int) -> Formula | None:
    """A formula for each residue class that has members. It is fitted without their last terms."""
    runs: dict[Point, Run] = {
        (residue,): {n: value for n, value in members.items() if n % period == residue}
        for residue in sorted({n % period for n in members})
    }
    for run in runs.values():
        if len(run) < 3 + _HELD_BACK or any(b - a != period for a, b in pairwise(run)):
            return None
    cases = method(terms, runs, period)
    if cases is None:
        return None
    confirmed = sorted(n for run in runs.values() for n in list(run)[-_HELD_BACK:])
    return Formula(
        terms.parameters,
        (period,),
        cases,
        min(members),
        fitted=tuple((n,) for n in members if n not in confirmed),
        confirmed=tuple((n,) for n in confirmed),
    )


def _members(terms: Terms, wanted: int) -> Run:
    """The members among so many values of n from the first that has one, or so many of a list."""
    known = sorted(n for (n,) in terms.members())
    if terms.is_list:
        places: Iterable[int] = known[:wanted]
    else:
        starts = itertools.chain(range(1, _LATEST_START), (n for n in known if n > 0))
        first = next((n for n in starts if terms((n,)) is not None), 1)
        places = range(first, first + wanted)
        terms.ask(((n,) for n in places), _COUNTING_SECONDS * terms.clues.effort - terms.seconds)
    members = {}
    for n in places:
        if terms.seconds > _COUNTING_SECONDS * terms.clues.effort and (n,) not in terms.known:
            break
        if (value := terms((n,))) is not None:
            members[n] = value
    return members


def candidates(terms: Terms) -> Iterator[Formula]:
    """Formulas that agree with the first members, the simplest first."""
    stages = dict.fromkeys((*_STAGES, round(ENOUGH_TERMS * max(terms.clues.effort, 1))))
    methods = _PRODUCTS if terms.clues.in_q else _PRODUCTS + _FOR_NUMBERS
    before = 0
    for wanted in _STAGES_OF_A_LIST if terms.is_list else stages:
        members = _members(terms, wanted)
        if len(members) == before:
            return
        before = len(members)
        # Small members with no tiling are no exception to anything: the family starts later.
        zeros = next((index for index, value in enumerate(members.values()) if value), 0)
        skips = [0, *range(max(zeros, 1), zeros + _MOST_EXCEPTIONS + 1)]
        # A recurrence says the least, so it waits until products by parity have had enough terms.
        tried = methods if wanted > _STAGES[0] else _USUAL
        # There may be a member only at every fifth n, say.
        spacing = math.gcd(*(b - a for a, b in pairwise(members))) or 1
        periods = dict.fromkeys(math.lcm(spacing, period) for period in _PERIODS)
        for method, period, skip in itertools.product(tried, periods, skips):
            terms.report(Progress(f"Fitting {len(members)} members"))
            kept = dict(list(members.items())[skip:])
            if kept and (formula := _fit(method, terms, kept, period)):
                yield formula
                # It was refuted further on. Only a fit to few members may have been by chance.
                if wanted > _STAGES[0]:
                    return
                break
