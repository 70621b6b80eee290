"""A formula as text and as LaTeX."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from tilingviz.arithmetic.notation import Latex, Notation, in_ascii
from tilingviz.guessing.bodies import Body, Recurrence
from tilingviz.guessing.claim import Case, Claim
from tilingviz.guessing.writer import Writer, sign_of, uses_hyperfactorial

# Factors above or below one fraction line. More go on a further line, as in a paper.
_LETTERS_A_LINE = 62


class _LatexWriter(Writer):
    def notation_for(self, names: Sequence[str]) -> Notation:
        return Latex(names)

    def definition(self) -> str:
        return rf"{self.hyperfactorial}(x) = 0!\,1!\cdots(x-1)!"

    def running_product(self, term: str, first: int, last: str) -> str:
        return rf"\prod_{{{self.index}={first}}}^{{{last}}} {term}"

    def lines(self, body: Body, letters: int = _LETTERS_A_LINE) -> list[str]:
        """The equation, broken into lines that are about so many letters wide."""
        if isinstance(body, Recurrence):
            first, *rest = _wrapped(self.earlier_terms(body), " ", letters)
            return [
                f"{self.leading_term(body)} = {first}",
                *(rf"\qquad {{}} {line}" for line in rest),
                *_wrapped(self.initial_values(body), r",\quad ", letters),
            ]
        top, bottom = self.sides(body)
        number = max(_lines_needed(top, letters), _lines_needed(bottom, letters))
        first, *rest = map(self.quotient, _in_lines(top, number), _in_lines(bottom, number))
        return [
            f"{self.heading()} = {sign_of(body)}{first}",
            *(rf"\qquad \times {line}" for line in rest),
        ]


def _letters(latex: str) -> int:
    """Roughly how wide it is when typeset."""
    return len(re.sub(r"\\[a-z]+|[{}^_ ]", "", latex)) + latex.count("+") + latex.count("-")


def _lines_needed(parts: Sequence[str], letters: int) -> int:
    return max(min(math.ceil(sum(map(_letters, parts)) / letters), len(parts)), 1)


def _in_lines(parts: Sequence[str], number: int) -> list[Sequence[str]]:
    ends = [math.ceil(len(parts) * line / number) for line in range(number + 1)]
    return [parts[start:stop] for start, stop in pairwise(ends)]


def _wrapped(parts: Sequence[str], separator: str, letters: int) -> list[str]:
    return [separator.join(line) for line in _in_lines(parts, _lines_needed(parts, letters))]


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
    writer = Writer(claim)
    lines = [f"Conjecture, for {in_ascii(claim.domain)}:"]
    for case in claim.cases:
        body = case.body
        if isinstance(body, Recurrence):
            terms, initial = writer.earlier_terms(body), writer.initial_values(body)
            text = f"{writer.leading_term(body)} = {' '.join(terms)}, with {', '.join(initial)}"
        else:
            text = f"{writer.heading()} = {writer.expression(body)}"
        when = _condition_text(claim, case)
        lines.append(f"for {when}: {text}" if when else text)
    if uses_hyperfactorial(claim):
        lines.append(f"where {writer.hyperfactorial}(x) = 0! 1! ... (x - 1)!")
    return "\n".join(lines)


def latex_blocks(claim: Claim, letters: int = _LETTERS_A_LINE) -> list[tuple[str, list[str]]]:
    """Each case's condition in words, with its lines of LaTeX; then the meaning of H."""
    writer = _LatexWriter(claim)
    blocks = []
    for case in claim.cases:
        when = _condition_text(claim, case)
        blocks.append((f"For {when}:" if when else "", writer.lines(case.body, letters)))
    if uses_hyperfactorial(claim):
        blocks.append(("where", [writer.definition()]))
    return blocks


def as_latex(claim: Claim) -> str:
    writer = _LatexWriter(claim)
    lines = []
    for case in claim.cases:
        if when := _condition_text(claim, case, lambda name: f"${writer.notation.name(name)}$"):
            lines.append(rf"\mbox{{For {when}:}}")
        lines += writer.lines(case.body)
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
