"""The search for a product formula in several parameters."""

from collections import Counter
from collections.abc import Iterable, Iterator

from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.checks import look_at_smallest
from tilingviz.guessing.claim import Case
from tilingviz.guessing.fitting.classes import FEWEST_MEMBERS, MEMBERS_TO_TELL, PERIOD, Fitter
from tilingviz.guessing.fitting.sample import SURELY_REGULAR, Sample, parities_of
from tilingviz.guessing.formula import Formula
from tilingviz.guessing.laws import Law
from tilingviz.guessing.points import Point
from tilingviz.guessing.shortening.assembly import Evidence, shortest_cases
from tilingviz.guessing.terms import Terms

TRIED = (
    "Tried products of factorials, double factorials, H and linear factors in {0}, also for each "
    "parity apart, and such a product times a rational function. Recurrences are looked for in "
    "one parameter at a time."
)
_NUMBERS_A_PART = 2
_LEAST_VALUES, _MOST_REFITS = (1, SURELY_REGULAR), 3


def look_first(terms: Terms) -> None:
    """Asks for the members that the search starts from. They show if there are walls to find."""
    Sample(terms, _LEAST_VALUES[0]).grown(FEWEST_MEMBERS)


def candidates(terms: Terms) -> Iterator[Formula]:
    """For all parities at once, and then with each class of parities looked at for itself."""
    fitter = Fitter(terms)
    for least in _LEAST_VALUES:
        everywhere = Sample(terms, least)
        members = everywhere.grown(FEWEST_MEMBERS)
        if len(members) < 2 * MEMBERS_TO_TELL:
            continue
        samples = {each: Sample(terms, least, each) for each in _classes(members)}
        fit = fitter.fit(everywhere)
        if fit is None and (positive := Counter(parities_of(p) for p, x in members.items() if x)):
            # The commonest class gives a first product, which may hold in all of them.
            if fitter.fit(samples[positive.most_common(1)[0][0]]) is None and not terms.is_list:
                continue
            fit = fitter.known_fit(everywhere)
        tried: list[dict[Point, Law | None]] = []
        if fit is not None:
            tried.append(dict.fromkeys(samples, fit.law))
            yield from _formulas(tried[0], everywhere, samples)
        # The members that refute a formula may lead to a better law for their class.
        while (
            len(tried) < _MOST_REFITS
            and (laws := _law_of_each(fitter, samples))
            and laws not in tried
        ):
            tried.append(laws)
            yield from _formulas(laws, everywhere, samples)


def _classes(points: Iterable[Point]) -> list[Point]:
    """The classes of these points, and those that their relations modulo 2 allow as well."""
    first, *others = map(parities_of, points)
    found = {first}
    for other in others:
        if other not in found:
            found |= {
                parities_of(tuple(map(sum, zip(x, other, first, strict=True)))) for x in found
            }
    return sorted(found)


def _law_of_each(fitter: Fitter, samples: dict[Point, Sample]) -> dict[Point, Law | None] | None:
    """None is the law of a class whose members are all 0. A class with no members is left out."""
    laws: dict[Point, Law | None] = {}
    for parities, sample in samples.items():
        if not (members := sample.grown(MEMBERS_TO_TELL)):
            continue
        if not any(members.values()):
            laws[parities] = None
        elif fit := fitter.fit(sample):
            laws[parities] = fit.law
        else:
            return None
    return laws


def _formulas(
    laws: dict[Point, Law | None], everywhere: Sample, samples: dict[Point, Sample]
) -> Iterator[Formula]:
    terms, least = everywhere.terms, everywhere.least
    # The factors must be defined at the smallest members too.
    look_at_smallest(terms, least)
    dimension = len(terms.parameters)
    # A power's exponent is a quadratic. Classes that share one need few members each.
    for size in (0, (dimension + 1) * (dimension + 2) // 2 + 2 * MEMBERS_TO_TELL):
        fitted = dict(everywhere.grown(size))
        for sample in samples.values():
            fitted |= sample.grown(size) if size else sample.members
        known = {p: x for p, x in terms.members().items() if min(p) >= least}
        evidence = Evidence(terms.parameters, PERIOD, terms.clues.in_q, fitted, known, terms.report)
        if cases := shortest_cases(laws, evidence):
            # A table has no larger members to confirm a formula that is nearly as long as itself.
            if terms.is_list and _NUMBERS_A_PART * sum(map(_parts, cases)) > len(known):
                return
            moduli = (PERIOD,) * dimension
            yield Formula(terms.parameters, moduli, cases, least, fitted=tuple(fitted))
            return


def _parts(case: Case) -> int:
    """How many factors it has, and terms in its polynomials and exponents."""
    body = case.body
    assert isinstance(body, ProductFormula)
    polynomials = (f.argument for f in body.factors if f.argument.degree > 1)
    return len(body.factors) + sum(
        len(x.terms) for x in (*polynomials, *dict(body.powers).values())
    )
