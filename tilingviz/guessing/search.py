"""Finds a formula, and holds it against members that it has not seen."""

from collections.abc import Iterator
from dataclasses import replace

from tilingviz.guessing import one_parameter, several_parameters
from tilingviz.guessing.cases import merged
from tilingviz.guessing.checks import counterexample, widened, with_confirmations
from tilingviz.guessing.claim import Case
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.points import Point, by_name, spell_point
from tilingviz.guessing.reasons import where_non_zero, why_none
from tilingviz.guessing.support import Support
from tilingviz.guessing.terms import Terms
from tilingviz.guessing.walls import inside, support_of

_FIRST_CHECKS = 2
# Each search may meet members that move the walls, and so start another.
_MOST_SEARCHES = 4
_TRIED_IN_Q = (
    "Tried the q-analogues of products of factorials, H and linear factors in {0}, also for each "
    "residue class apart."
)


def search(terms: Terms) -> Verdict:
    """Fits inside the support that the members show, and starts again if new members move it."""
    if len(terms.parameters) > 1:
        several_parameters.look_first(terms)
    support = support_of(terms)
    for _ in range(_MOST_SEARCHES):
        searched = support
        verdict, support = _search_inside(terms, searched)
        if verdict.formula:
            return verdict
        if support == searched:
            break
    free = support.free(terms.parameters)
    reasons = where_non_zero(terms, support), verdict.reason or why_none(inside(terms, support))
    method = one_parameter if len(free) == 1 else several_parameters
    tried = (_TRIED_IN_Q if terms.clues.in_q else method.TRIED).format(", ".join(free))
    return Verdict(None, tried if free else "", " ".join(filter(None, reasons)))


def _search_inside(terms: Terms, support: Support) -> tuple[Verdict, Support]:
    """The first candidate that is confirmed, or else how the last one was refuted; and the support
    that the members show by then. It stops as soon as that has moved.
    """
    verdict = Verdict(None)
    for candidate in _candidates(terms, support):
        if wrong := counterexample(candidate, terms, _FIRST_CHECKS):
            verdict = Verdict(None, reason=_refutation(candidate, wrong))
        formula = None if wrong else with_confirmations(candidate, terms)
        # A failure may lie behind a wall, and 0 may hold only where no tiling was looked for.
        if (wrong or candidate.is_zero) and (moved := support_of(terms)) != support:
            return verdict, moved
        if formula and formula.confirmed:
            return Verdict(_with_remarks(widened(formula, terms), terms)), support
    # The fitting itself may have met zeros.
    return verdict, support_of(terms)


def check_further(formula: Formula, terms: Terms) -> Verdict:
    wrong = counterexample(formula, terms, 2 * _FIRST_CHECKS)
    if wrong is None:
        return Verdict(with_confirmations(formula, terms))
    where = spell_point(formula.parameters, wrong)
    return Verdict(None, formula.evidence, f"The conjecture is false: it fails at {where}.")


def _candidates(terms: Terms, support: Support) -> Iterator[Formula]:
    """Formulas that are fitted in the support's free parameters, and then stated in all of them."""
    inner = inside(terms, support)
    if not inner.parameters:
        return
    method = one_parameter if len(inner.parameters) == 1 else several_parameters
    for found in method.candidates(inner):
        formula = _in_all_parameters(merged(found, inner.members()), terms, support)
        # Where some member has a tiling, it is no news that others have none.
        if not formula.is_zero or not any(x for p, x in terms.members().items() if min(p) > 0):
            yield formula


def _in_all_parameters(formula: Formula, terms: Terms, support: Support) -> Formula:
    """The formula in the free parameters, with the others as the support's equations give them."""
    names = terms.parameters

    def spread(free: Point, elsewhere: int) -> Point:
        values = by_name(formula.parameters, free)
        return tuple(values.get(name, elsewhere) for name in names)

    def completed(points: tuple[Point, ...]) -> tuple[Point, ...]:
        return tuple(filter(None, (support.completed(names, point) for point in points)))

    cases = (Case(tuple(spread(r, 0) for r in case.residues), case.body) for case in formula.cases)
    return Formula(
        names,
        spread(formula.moduli, 1),
        tuple(cases),
        formula.least,
        support,
        fitted=completed(formula.fitted),
        confirmed=completed(formula.confirmed),
        in_q=terms.clues.in_q,
        is_ratio=terms.clues.is_ratio,
    )


def _refutation(formula: Formula, point: Point) -> str:
    if formula.is_zero:
        return ""
    return (
        f"A formula fits {len(formula.fitted)} of the members, but it is false: it fails at "
        f"{spell_point(formula.parameters, point)}."
    )


def _with_remarks(formula: Formula, terms: Terms) -> Formula:
    remarks = [where_non_zero(terms, formula.support)]
    shown = terms.clues.shown
    if shown and terms.known.get(shown) and not formula.claims(shown):
        where = spell_point(formula.parameters, shown)
        remarks.append(f"The formula does not cover the member on show, {where}.")
    return replace(formula, remarks=tuple(filter(None, remarks)))
