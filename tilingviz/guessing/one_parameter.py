"""The search for a formula in one parameter."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Body, ProductFormula
from tilingviz.guessing.claim import Case
from tilingviz.guessing.formula import Formula
from tilingviz.guessing.polynomial_factors import polynomial_factors
from tilingviz.guessing.products import RARE_BOUNDS, USUAL_BOUNDS, FormBounds, product_formula
from tilingviz.guessing.recurrences import recurrences
from tilingviz.guessing.terms import Terms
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

# Terms by rising n. A method makes candidates from them and the parameter's name.
Run = dict[int, Fraction]
Method = Callable[[Run, str], Iterator[Body]]
TRIED = (
    "Tried products of factorials, H and linear factors, also for even and odd {0} apart "
    "and for {0} modulo 3, 4 and 6; such a product times a rational function; and linear "
    "recurrences with constant or polynomial coefficients."
)


def _fitted(run: Run) -> Run:
    return dict(list(run.items())[:-_HELD_BACK])


def _products(
    run: Run,
    name: str,
    bounds: Iterable[FormBounds] = USUAL_BOUNDS,
    with_polynomials: bool = False,
) -> Iterator[Body]:
    """Products are fitted at consecutive k, where n = step · k + residue."""
    if not any(run.values()):
        yield ProductFormula(Fraction(0))
        return
    first, second, *_ = run
    step = second - first
    terms = {n // step: value for n, value in run.items()}
    in_n = {"k": (Polynomial.of(name) - first % step) / step}
    for factors in polynomial_factors(_fitted(terms)) if with_polynomials else [[]]:
        known = ProductFormula(factors=tuple(factors))
        rest = {k: value / known({"k": k}) for k, value in terms.items()}
        sign = -1 if rest[min(rest)] < 0 else 1
        unsigned = {k: sign * value for k, value in rest.items()}
        if found := product_formula(unsigned, _HELD_BACK, bounds):
            yield replace(found, constant=sign * found.constant).times(factors).substituted(in_n)


_METHODS: tuple[Method, ...] = (
    _products,
    partial(_products, bounds=RARE_BOUNDS),
    partial(_products, with_polynomials=True),
    lambda run, name: recurrences(_fitted(run), name),
)


def _agrees(body: Body, name: str, run: Run) -> bool:
    try:
        return all(body({name: n}) == run[n] for n in reversed(run))
    except ArithmeticError:
        return False


def _fit_run(method: Method, run: Run, name: str) -> Body | None:
    """A body that is fitted without the last terms, and that all the terms agree with."""
    if len(run) < 3 + _HELD_BACK:
        return None
    return next((body for body in method(run, name) if _agrees(body, name, run)), None)


def _fit(method: Method, members: Run, name: str, period: int) -> Formula | None:
    """A formula with a case for each residue class that has members, if all can be fitted."""
    cases, confirmed = [], []
    for residue in sorted({n % period for n in members}):
        run = {n: value for n, value in members.items() if n % period == residue}
        if any(b - a != period for a, b in pairwise(run)):
            return None
        body = _fit_run(method, run, name)
        if body is None:
            return None
        cases.append(Case(((residue,),), body))
        confirmed += list(run)[-_HELD_BACK:]
    return Formula(
        (name,),
        (period,),
        tuple(cases),
        min(members),
        fitted=tuple((n,) for n in members if n not in confirmed),
        confirmed=tuple((n,) for n in sorted(confirmed)),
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
    members = {}
    for n in places:
        if terms.seconds > _COUNTING_SECONDS and (n,) not in terms.known:
            break
        if (value := terms((n,))) is not None:
            members[n] = value
    return members


def candidates(terms: Terms) -> Iterator[Formula]:
    """Formulas that agree with the first members, the simplest first."""
    (name,) = terms.parameters
    before = 0
    for wanted in _STAGES_OF_A_LIST if terms.is_list else _STAGES:
        members = _members(terms, wanted)
        if len(members) == before:
            return
        before = len(members)
        # Small members with no tiling are no exception to anything: the family starts later.
        zeros = next((index for index, value in enumerate(members.values()) if value), 0)
        skips = [0, *range(max(zeros, 1), zeros + _MOST_EXCEPTIONS + 1)]
        # A recurrence says the least, so it waits until products by parity have had enough terms.
        methods = _METHODS if wanted > _STAGES[0] else _METHODS[:1]
        # There may be a member only at every fifth n, say.
        spacing = math.gcd(*(b - a for a, b in pairwise(members))) or 1
        periods = dict.fromkeys(math.lcm(spacing, period) for period in _PERIODS)
        for method, period, skip in itertools.product(methods, periods, skips):
            terms.report(Progress(f"Fitting {len(members)} members"))
            kept = dict(list(members.items())[skip:])
            if kept and (formula := _fit(method, kept, name, period)):
                yield formula
                # It was refuted further on. Only a fit to few members may have been by chance.
                if wanted > _STAGES[0]:
                    return
                break
