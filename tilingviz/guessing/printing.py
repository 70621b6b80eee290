"""A formula as text and as LaTeX."""

import math
import re
import string
from collections.abc import Callable, Sequence
from itertools import pairwise

from tilingviz.arithmetic.formatting import digits
from tilingviz.arithmetic.names import as_python_reads
from tilingviz.arithmetic.notation import TEXT, Latex, Notation, in_ascii, is_atom
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import INDEX, Body, Factor, Kind, ProductFormula, Recurrence
from tilingviz.guessing.claim import Case, Claim

# Factors above or below one fraction line. More go on a further line, as in a paper.
_LETTERS_A_LINE = 62


def _free_letter(claim: Claim, letters: str) -> str:
    """The first of these that is no parameter."""
    taken = set(map(as_python_reads, claim.parameters))
    return next(letter for letter in letters + string.ascii_lowercase if letter not in taken)


def uses_hyperfactorial(claim: Claim) -> bool:
    bodies = (case.body for case in claim.cases if isinstance(case.body, ProductFormula))
    return any(f.kind is Kind.HYPERFACTORIAL for body in bodies for f in body.factors)


class Writer:
    """Writes the parts of a formula in one notation. Subclasses change how functions are spelt."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.index = _free_letter(claim, "jik")
        self.hyperfactorial = _free_letter(claim, "HGFBAPQR")
        self.count = _free_letter(claim, "NMTSUVWZ")
        self.notation = self.notation_for([*claim.parameters, self.index])

    def notation_for(self, names: Sequence[str]) -> Notation:
        return TEXT

    def polynomial(self, polynomial: Polynomial) -> str:
        return polynomial.substituted({INDEX: Polynomial.of(self.index)}).written(self.notation)

    def grouped(self, polynomial: Polynomial) -> str:
        text = self.polynomial(polynomial)
        return (
            text if is_atom(str(polynomial).replace(INDEX, "j")) else self.notation.bracketed(text)
        )

    def call(self, function: str, *arguments: str) -> str:
        return function + self.notation.bracketed(", ".join(arguments))

    def factorial(self, argument: Polynomial) -> str:
        return self.grouped(argument) + "!"

    def product(self, term: str, first: int, last: str) -> str:
        return f"prod({term}, {self.index} = {first}..{last})"

    def factor(self, factor: Factor) -> str:
        """With the absolute value of its exponent."""
        kind, exponent = factor.kind, Polynomial.of(abs(factor.exponent))
        if kind is Kind.HYPERFACTORIAL:
            base = self.call(self.hyperfactorial, self.polynomial(factor.argument))
        elif kind in (Kind.FACTORIAL, Kind.PRODUCT_OF_FACTORIALS):
            base = self.factorial(factor.argument)
        else:
            base = self.grouped(factor.argument)
        if factor.last is None:
            return self.notation.power(base, self.polynomial(exponent))
        if kind is Kind.PRODUCT_OF_POWERS:
            exponent *= factor.last + 1 - Polynomial.of(INDEX)
        term = self.notation.power(base, self.polynomial(exponent))
        return self.product(term, factor.first, self.polynomial(factor.last))

    def sides(self, body: ProductFormula) -> tuple[list[str], list[str]]:
        """What stands above the fraction line, and what below."""
        top, bottom = (
            [digits(abs(part))] * (abs(part) != 1) for part in body.constant.as_integer_ratio()
        )
        for prime, exponent in body.powers:
            side, sign = (top, 1) if exponent.terms[0][1] > 0 else (bottom, -1)
            side.append(self.notation.power(str(prime), self.polynomial(sign * exponent)))
        for factor in sorted(body.factors, key=Factor.rank):
            (top if factor.exponent > 0 else bottom).append(self.factor(factor))
        return top, bottom

    def joined(self, parts: Sequence[str]) -> str:
        return self.notation.times.join(parts) or "1"

    def quotient(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        if not bottom:
            return self.joined(top)
        return self.notation.over(
            self.joined(top), self.joined(bottom), group_bottom=len(bottom) > 1
        )

    def expression(self, body: ProductFormula) -> str:
        return "-" * (body.constant < 0) + self.quotient(*self.sides(body))

    def term_at(self, body: Recurrence, place: Polynomial) -> str:
        """The count where a recurrence's parameter has this value. Any others follow from it."""
        solved = dict(self.claim.support.equations)
        arguments = (solved.get(name, Polynomial.of(name)) for name in self.claim.parameters)
        return self.count_at(*(each.substituted({body.name: place}) for each in arguments))

    def count_at(self, *arguments: Polynomial) -> str:
        return self.call(self.count, *map(self.polynomial, arguments))

    def heading(self) -> str:
        return self.count_at(*map(Polynomial.of, self.claim.parameters))

    def multiple(self, coefficient: Polynomial, term: str) -> str:
        if coefficient == Polynomial.of(1):
            return term
        single = len(coefficient.terms) == 1
        return self.joined(
            [self.polynomial(coefficient) if single else self.grouped(coefficient), term]
        )

    def earlier_terms(self, body: Recurrence) -> list[str]:
        """The right-hand side of a recurrence, each term with its sign."""
        terms: list[str] = []
        for back, coefficient in enumerate(body.coefficients[1:], 1):
            if coefficient:
                sign = 1 if coefficient.terms[0][1] > 0 else -1
                term = self.multiple(
                    sign * coefficient,
                    self.term_at(body, Polynomial.of(body.name) - back * body.step),
                )
                plus, minus = ("+ ", "- ") if terms else ("", "-")
                terms.append((minus if sign < 0 else plus) + term)
        return terms

    def initial_values(self, body: Recurrence) -> list[str]:
        places = (Polynomial.of(body.start + i * body.step) for i in range(len(body.initial)))
        values = (self.polynomial(Polynomial.of(value)) for value in body.initial)
        return [
            f"{self.term_at(body, at)} = {value}" for at, value in zip(places, values, strict=True)
        ]


class _TextWriter(Writer):
    def joined(self, parts: Sequence[str]) -> str:
        return _with_dots(parts, " ", " * ")


class _LatexWriter(Writer):
    def notation_for(self, names: Sequence[str]) -> Notation:
        return Latex(names)

    def definition(self) -> str:
        return rf"{self.hyperfactorial}(x) = 0!\,1!\cdots(x-1)!"

    def joined(self, parts: Sequence[str]) -> str:
        return _with_dots(parts, r"\,", r" \cdot ")

    def product(self, term: str, first: int, last: str) -> str:
        return rf"\prod_{{{self.index}={first}}}^{{{last}}} {term}"

    def lines(self, body: Body, letters: int = _LETTERS_A_LINE) -> list[str]:
        if isinstance(body, Recurrence):
            lead, terms = (
                self.multiple(body.coefficients[0], self.heading()),
                self.earlier_terms(body),
            )
            first, *rest = (
                " ".join(part) for part in _in_lines(terms, _lines_needed(terms, letters))
            )
            initial = self.initial_values(body)
            starts = (
                r",\quad ".join(part)
                for part in _in_lines(initial, _lines_needed(initial, letters))
            )
            return [f"{lead} = {first}", *(rf"\qquad {{}} {line}" for line in rest), *starts]
        sides = self.sides(body)
        number = max(_lines_needed(side, letters) for side in sides)
        first, *rest = map(self.quotient, *(_in_lines(side, number) for side in sides))
        sign = "-" * (body.constant < 0)
        return [f"{self.heading()} = {sign}{first}", *(rf"\qquad \times {line}" for line in rest)]


def _with_dots(parts: Sequence[str], close: str, dot: str) -> str:
    """Two numbers side by side need a sign between them."""
    return (
        "".join(
            (dot if part[0].isdecimal() else close) * bool(i) + part for i, part in enumerate(parts)
        )
        or "1"
    )


def _letters(latex: str) -> int:
    """Roughly how wide it is when typeset."""
    return len(re.sub(r"\\[a-z]+|[{}^_ ]", "", latex)) + latex.count("+") + latex.count("-")


def _lines_needed(parts: Sequence[str], letters: int) -> int:
    return max(min(math.ceil(sum(map(_letters, parts)) / letters), len(parts)), 1)


def _in_lines(parts: Sequence[str], number: int) -> list[Sequence[str]]:
    ends = [math.ceil(len(parts) * line / number) for line in range(number + 1)]
    return [parts[start:stop] for start, stop in pairwise(ends)]


def _condition_text(claim: Claim, case: Case, spell: Callable[[str], str] = str) -> str:
    """When a case applies, as in "a, b even, or a odd and b even". Empty if it always does."""
    places = claim.deciding_places(case)
    alternatives = []
    for residues in sorted({tuple(each[place] for place in places) for each in case.residues}):
        names_that_are: dict[str, list[str]] = {}
        for place, residue in zip(places, residues, strict=True):
            modulus = claim.moduli[place]
            word = ("even", "odd")[residue] if modulus == 2 else f"= {residue} mod {modulus}"
            names_that_are.setdefault(word, []).append(spell(claim.parameters[place]))
        clauses = (f"{', '.join(names)} {word}" for word, names in names_that_are.items())
        alternatives.append(" and ".join(clauses))
    return ", or ".join(alternatives)


def as_text(claim: Claim) -> str:
    writer = _TextWriter(claim)
    lines = [f"Conjecture, for {in_ascii(claim.domain)}:"]
    for case in claim.cases:
        when, body = _condition_text(claim, case), case.body
        if isinstance(body, Recurrence):
            lead = writer.multiple(body.coefficients[0], writer.heading())
            terms, initial = writer.earlier_terms(body), writer.initial_values(body)
            text = f"{lead} = {' '.join(terms)}, with {', '.join(initial)}"
        else:
            text = f"{writer.heading()} = {writer.expression(body)}"
        lines.append(f"for {when}: {text}" if when else text)
    if uses_hyperfactorial(claim):
        lines.append(f"where {writer.hyperfactorial}(x) = 0! 1! ... (x - 1)!")
    return "\n".join(lines)


def latex_blocks(claim: Claim, letters: int = _LETTERS_A_LINE) -> list[tuple[str, list[str]]]:
    """For each case, its condition in words and its lines of LaTeX; then the meaning of H."""
    writer = _LatexWriter(claim)
    blocks = []
    for case in claim.cases:
        when = _condition_text(claim, case)
        blocks.append((when and f"For {when}:", writer.lines(case.body, letters)))
    if uses_hyperfactorial(claim):
        blocks.append(("where", [writer.definition()]))
    return blocks


def as_latex(claim: Claim) -> str:
    writer, lines = _LatexWriter(claim), []
    for case in claim.cases:
        when = _condition_text(claim, case, lambda name: f"${writer.notation.name(name)}$")
        lines += [rf"\mbox{{For {when}:}}"] * bool(when) + writer.lines(case.body)
    conditions = claim.conditions.written(writer.notation)
    if claim.least > 1 or conditions:
        names = ", ".join(map(writer.notation.name, claim.parameters))
        lines.append(r",\; ".join([rf"\mbox{{for }} {names} \ge {claim.least}", *conditions]))
    if uses_hyperfactorial(claim):
        lines.append(rf"\mbox{{where }} {writer.definition()}")
    if len(lines) == 1:
        return lines[0]
    rows = " \\\\[2ex]\n".join(rf"\displaystyle {line}" for line in lines)
    return f"\\begin{{array}}{{l}}\n{rows}\n\\end{{array}}"
