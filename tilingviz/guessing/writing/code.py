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
from tilingviz.guessing.factors import INDEX, Base, Kind, Q, Rounding
from tilingviz.guessing.writing.conditions import Congruence, alternatives
from tilingviz.guessing.writing.writer import Writer

# The table in which a loop keeps a recurrence's terms.
_TABLE = "terms"
_HELPERS = ("binomial", "double_factorial", "pochhammer", "rising")
# Sage's preparser turns each number into a call of Integer.
_SAGE_WORDS = (_TABLE, *_HELPERS, "Integer", "ValueError", "ZZ", "factorial", "prod", "srange")
# What the code defines for itself, as a pair in this order. A # stands for the function's letter.
_SAGE, _MATHEMATICA = range(2)
_DEFINITIONS = {
    Kind.HYPERFACTORIAL: (
        "def #(x):\n    return prod(factorial(k) for k in srange(x))",
        "#[x_] := BarnesG[x + 1];",
    ),
    Kind.SKIPPING: (
        "def #(x):\n    return prod(factorial(k) for k in srange(x - 2, 0, -2))",
        "#[x_] := Product[Factorial[k], {k, x - 2, 1, -2}];",
    ),
    Kind.DOUBLE_HYPERFACTORIAL: (
        "def #(x):\n    return prod(k^((x - k)/2) for k in srange(x - 2, 0, -2))",
        "#[x_] := Product[Factorial2[k], {k, x - 2, 1, -2}];",
    ),
    Kind.DOUBLE_FACTORIAL: ("def double_factorial(x):\n    return prod(srange(x, 0, -2))", ""),
    Kind.BINOMIAL: (
        "def binomial(x, k):\n    return factorial(x)/(factorial(k) * factorial(x - k))",
        "",
    ),
    Kind.RISING: ("def rising(x, k):\n    return prod(srange(x, x + k))", ""),
}
_AT_HALVES = (
    "def #(x):  # without the powers of pi, which cancel\n"
    "    return prod((x - k)^k for k in srange(1, ZZ(2*x + 1)//2))",
    "#[x_] := Product[(x - k)^k, {k, 1, Ceiling[x] - 1}];"
    " (* without the powers of Pi, which cancel *)",
)
_POCHHAMMER = (
    "def pochhammer(x, q, k):\n    return prod(1 - x * q^i for i in srange(k))",
    "pochhammer[x_, q_, k_] := Product[1 - x * q^i, {i, 0, k - 1}];",
)
_DEFINITIONS_IN_Q = {
    Kind.HYPERFACTORIAL: (
        "def #(x, q):\n    return prod(pochhammer(q, q, k) for k in srange(x))",
        "#[x_, q_] := Product[pochhammer[q, q, k], {k, 0, x - 1}];",
    ),
    Kind.DOUBLE_HYPERFACTORIAL: (
        "def #(x, q):\n    return prod((1 - q^k)^((x - k)/2) for k in srange(x - 2, 0, -2))",
        "#[x_, q_] := Product[(1 - q^k)^((x - k)/2), {k, x - 2, 1, -2}];",
    ),
    Kind.BINOMIAL: (
        "def binomial(x, k, q):\n    return pochhammer(q^(x - k + 1), q, k)/pochhammer(q, q, k)",
        "binomial[x_, k_, q_] := pochhammer[q^(x - k + 1), q, k]/pochhammer[q, q, k];",
    ),
}


class _SageWriter(Writer):
    both, either, language = " and ", " or ", _SAGE

    def notation_for(self, names: Sequence[str]) -> Notation:
        return Code(respelt(names, as_python_reads, _SAGE_WORDS, "_"))

    @property
    def arguments(self) -> list[str]:
        return list(map(self.notation.name, self.claim.parameters))

    def term_at(self, body: Recurrence, place: Polynomial | int) -> str:
        return f"{_TABLE}[{self.polynomial(Polynomial.of(place))}]"

    def definitions(self) -> list[str]:
        table = dict(_DEFINITIONS_IN_Q if self.claim.in_q else _DEFINITIONS)
        if self.has_halves:
            table[Kind.HYPERFACTORIAL] = _AT_HALVES
        found = [_POCHHAMMER[self.language]] if self.uses_pochhammer else []
        for kind, texts in table.items():
            if kind in self.kinds and (text := texts[self.language]):
                found.append(
                    text.replace("#", self.letters[kind], 1) if kind in self.letters else text
                )
        return found

    def rounded(self, rounding: Rounding) -> str:
        top = rounding.form + (rounding.divisor - 1 if rounding.up else 0)
        return f"({self.grouped(top)}//{rounding.divisor})"

    def factorial(self, argument: Polynomial, marks: str = "!") -> str:
        return self.function("factorial" if marks == "!" else "double_factorial", [argument], None)

    def function(self, name: str, arguments: Sequence[Polynomial], base: Base | None) -> str:
        texts = list(map(self.polynomial, arguments))
        return (
            self.call(name, *texts)
            if base is None
            else self.call(name, *texts, self.q_to(base.scale))
        )

    def pochhammer(self, first: str, ratio: str, k: Polynomial) -> str:
        return self.call("pochhammer", first, ratio, self.polynomial(k))

    def running_product(self, term: str, length: Polynomial) -> str:
        return f"prod({term} for {self.symbols[INDEX]} in srange({self.polynomial(length)}))"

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
        tests = (map(self._test, each) for each in alternatives(self.claim, case))
        return self.either.join(map(self.both.join, tests))

    def _test(self, congruence: Congruence) -> str:
        total = self.grouped(sum(map(Polynomial.of, congruence.names), Polynomial()))
        return f"{self.remainder(total, congruence.modulus)} == {congruence.residue}"


def _mathematica_symbol(name: str) -> str:
    """An underscore would make a pattern, π is a number, and capitals start the system's words."""
    letters = unicodedata.normalize("NFKD", name)
    symbol = re.sub("[^A-Za-z0-9]", "", "".join(LETTER_COMMANDS.get(x, x) for x in letters))
    return symbol if symbol[:1].islower() else f"p{symbol}"


class _MathematicaWriter(_SageWriter):
    both, either, language = " && ", " || ", _MATHEMATICA

    def notation_for(self, names: Sequence[str]) -> Notation:
        return Code(respelt(names, _mathematica_symbol, (_TABLE, "tilings", *_HELPERS), "x"))

    def call(self, function: str, *arguments: str) -> str:
        return f"{function}[{', '.join(arguments)}]"

    def rounded(self, rounding: Rounding) -> str:
        return self.call("Ceiling" if rounding.up else "Floor", self.unrounded(rounding))

    def factorial(self, argument: Polynomial, marks: str = "!") -> str:
        return self.function("Factorial" if marks == "!" else "Factorial2", [argument], None)

    def binomial(self, top: Polynomial, k: Polynomial, base: Base | None) -> str:
        return self.function("Binomial" if base is None else "binomial", (top, k), base)

    def rising(self, start: Polynomial, k: Polynomial) -> str:
        return self.function("Pochhammer", (start, k), None)

    def running_product(self, term: str, length: Polynomial) -> str:
        return f"Product[{term}, {{{self.symbols[INDEX]}, 0, {self.polynomial(length - 1)}}}]"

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
    variables = f"{names}, {Q}" if claim.in_q else names
    refusal = 'raise ValueError("the formula is not claimed here")'
    lines = [f"# Conjecture, for {in_ascii(claim.domain)}"]
    lines += (f"{definition}\n" for definition in writer.definitions())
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
    return "\n".join([*lines, f"def tilings({variables}):", *_indented(body)]) + "\n"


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
    patterns = [f"{name}_Integer" for name in writer.arguments]
    pattern = writer.call("tilings", *patterns, *([f"{writer.q_to(1)}_"] if claim.in_q else []))
    lines = [f"(* Conjecture, for {in_ascii(claim.domain)} *)", "Clear[tilings];"]
    lines += writer.definitions()
    lines.append(f'{pattern} /; !({writer.is_claimed()}) := Missing["NotClaimed"];')
    for case in claim.cases:
        test = writer.applies(case)
        head = f"{pattern} /; {test}" if test else pattern
        lines.append(f"{head} := {_mathematica_value(writer, case)};")
    return "\n".join(lines) + "\n"
