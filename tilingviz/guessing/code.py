"""A formula as code for Sage and for Mathematica. Both define the function `tilings`.

Outside the range that the formula claims, the code gives no number. A recurrence is a loop, as
neither system recurses more than about a thousand levels deep.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from tilingviz.arithmetic.names import as_python_reads, respelt
from tilingviz.arithmetic.notation import LETTER_COMMANDS, Code, Notation, in_ascii
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Recurrence
from tilingviz.guessing.claim import Case, Claim
from tilingviz.guessing.points import Point
from tilingviz.guessing.writer import Writer, uses_hyperfactorial

# The table in which a loop keeps a recurrence's terms.
_TABLE = "terms"
# Sage's preparser turns each number into a call of Integer.
_SAGE_WORDS = (_TABLE, "Integer", "ValueError", "ZZ", "factorial", "prod", "srange")


class _SageWriter(Writer):
    both, either = " and ", " or "

    def notation_for(self, names: Sequence[str]) -> Notation:
        return Code(respelt(names, as_python_reads, _SAGE_WORDS, "_"))

    @property
    def arguments(self) -> list[str]:
        return list(map(self.notation.name, self.claim.parameters))

    def term_at(self, body: Recurrence, place: Polynomial | int) -> str:
        return f"{_TABLE}[{self.polynomial(Polynomial.of(place))}]"

    def factorial(self, argument: Polynomial) -> str:
        return self.call("factorial", self.polynomial(argument))

    def running_product(self, term: str, first: int, last: str) -> str:
        return f"prod({term} for {self.notation.name(self.index)} in srange({first}, {last} + 1))"

    def remainder(self, name: str, modulus: int) -> str:
        return f"{name} % {modulus}"

    def loop(self, body: Recurrence) -> tuple[str, int, str, str]:
        """The index of the loop, its first and last values, and the statement that it repeats."""
        index = Polynomial.of(self.index)
        coefficients = tuple(c.substituted({body.name: index}) for c in body.coefficients)
        in_index = replace(body, name=self.index, coefficients=coefficients)
        value = " ".join(self.earlier_terms(in_index))
        if coefficients[0] != Polynomial.of(1):
            value = f"({value})/({self.polynomial(coefficients[0])})"
        first = body.start + len(body.initial) * body.step
        statement = f"{self.term_at(body, index)} = {value}"
        return self.notation.name(self.index), first, self.notation.name(body.name), statement

    def is_claimed(self) -> str:
        bounds = [f"{name} >= {self.claim.least}" for name in self.arguments]
        conditions = self.claim.conditions.written(self.notation)
        return self.both.join(bounds + conditions)

    def applies(self, case: Case) -> str:
        """The test of a case's residues, or nothing if it is the only case."""
        if not self.claim.deciding_places(case):
            return ""
        return self.either.join(map(self._is_in_class, case.residues))

    def _is_in_class(self, residues: Point) -> str:
        tests = zip(self.arguments, self.claim.moduli, residues, strict=True)
        return self.both.join(
            f"{self.remainder(name, modulus)} == {residue}"
            for name, modulus, residue in tests
            if modulus > 1
        )


def _mathematica_symbol(name: str) -> str:
    """An underscore would make a pattern, π is a number, and capitals start the system's words."""
    letters = unicodedata.normalize("NFKD", name)
    symbol = re.sub("[^A-Za-z0-9]", "", "".join(LETTER_COMMANDS.get(x, x) for x in letters))
    return symbol if symbol[:1].islower() else f"p{symbol}"


class _MathematicaWriter(_SageWriter):
    both, either = " && ", " || "

    def notation_for(self, names: Sequence[str]) -> Notation:
        return Code(respelt(names, _mathematica_symbol, (_TABLE, "tilings"), "x"))

    def call(self, function: str, *arguments: str) -> str:
        return f"{function}[{', '.join(arguments)}]"

    def factorial(self, argument: Polynomial) -> str:
        return self.call("Factorial", self.polynomial(argument))

    def running_product(self, term: str, first: int, last: str) -> str:
        return f"Product[{term}, {{{self.notation.name(self.index)}, {first}, {last}}}]"

    def remainder(self, name: str, modulus: int) -> str:
        return f"Mod[{name}, {modulus}]"


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def _sage_case(writer: _SageWriter, case: Case) -> list[str]:
    if isinstance(case.body, Recurrence):
        index, first, last, statement = writer.loop(case.body)
        lines = [
            f"{_TABLE} = {{}}",
            *writer.initial_values(case.body),
            f"for {index} in srange({first}, {last} + 1, {case.body.step}):",
            f"    {statement}",
            f"return {_TABLE}[{last}]",
        ]
    else:
        lines = [f"return {writer.expression(case.body)}"]
    test = writer.applies(case)
    return [f"if {test}:", *_indented(lines)] if test else lines


def as_sage(claim: Claim) -> str:
    writer = _SageWriter(claim)
    names = ", ".join(writer.arguments)
    refusal = 'raise ValueError("the formula is not claimed here")'
    lines = [f"# Conjecture, for {in_ascii(claim.domain)}"]
    if uses_hyperfactorial(claim):
        lines += [
            f"def {writer.hyperfactorial}(x):",
            "    return prod(factorial(k) for k in srange(x))",
            "",
        ]
    body = [
        # A Python int would divide to a float.
        f"{names} = {', '.join(f'ZZ({name})' for name in writer.arguments)}",
        f"if not ({writer.is_claimed()}):",
        f"    {refusal}",
    ]
    for case in claim.cases:
        body += _sage_case(writer, case)
    if writer.applies(claim.cases[-1]):
        body.append(refusal)
    return "\n".join([*lines, f"def tilings({names}):", *_indented(body)]) + "\n"


def _mathematica_value(writer: _MathematicaWriter, case: Case) -> str:
    if not isinstance(case.body, Recurrence):
        return writer.expression(case.body)
    index, first, last, statement = writer.loop(case.body)
    steps = [
        "; ".join(writer.initial_values(case.body)),
        f"Do[{statement}, {{{index}, {first}, {last}, {case.body.step}}}]",
        f"{_TABLE}[{last}]",
    ]
    return f"Module[{{{_TABLE}}},\n" + ";\n".join(_indented(steps)) + "]"


def as_mathematica(claim: Claim) -> str:
    writer = _MathematicaWriter(claim)
    pattern = writer.call("tilings", *(f"{name}_Integer" for name in writer.arguments))
    lines = [f"(* Conjecture, for {in_ascii(claim.domain)} *)", "Clear[tilings];"]
    if uses_hyperfactorial(claim):
        lines.append(f"{writer.hyperfactorial}[x_] := BarnesG[x + 1];")
    lines.append(f'{pattern} /; !({writer.is_claimed()}) := Missing["NotClaimed"];')
    for case in claim.cases:
        test = writer.applies(case)
        head = f"{pattern} /; {test}" if test else pattern
        lines.append(f"{head} := {_mathematica_value(writer, case)};")
    return "\n".join(lines) + "\n"
