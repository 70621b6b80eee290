"""A formula as code for Sage and for Mathematica. Both define the function `tilings`."""

from tilingviz.arithmetic.notation import CODE, Code, Notation
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Body, ProductFormula, Recurrence
from tilingviz.guessing.formula import Case, Formula
from tilingviz.guessing.printing import Writer, condition, uses_hyperfactorial


class _SageWriter(Writer):
    notation: Notation = CODE

    def count_at(self, *arguments: Polynomial) -> str:
        return self.call("tilings", *map(self.polynomial, arguments))

    def factorial(self, argument: Polynomial) -> str:
        return self.call("factorial", self.polynomial(argument))

    def product(self, term: str, first: int, last: str) -> str:
        return f"prod({term} for {self.index} in srange({first}, {last} + 1))"

    def value(self, body: Body) -> str:
        if isinstance(body, ProductFormula):
            return self.expression(body)
        terms, lead = " ".join(self.earlier_terms(body)), body.coefficients[0]
        return terms if lead == Polynomial.of(1) else f"({terms})/({self.polynomial(lead)})"

    def remainder(self, name: str, modulus: int) -> str:
        return f"{self.notation.name(name)} % {modulus}"

    def test(self, case: Case, both: str, either: str) -> str:
        formula = self.formula
        if not condition(formula, case):
            return ""
        return either.join(
            both.join(
                f"{self.remainder(name, modulus)} == {value}"
                for name, modulus, value in zip(
                    formula.parameters, formula.moduli, residues, strict=True
                )
            )
            for residues in case.residues
        )


class _MathematicaCode(Code):
    def name(self, name: str) -> str:
        return name.replace("_", "")  # an underscore would make it a pattern


class _MathematicaWriter(_SageWriter):
    notation = _MathematicaCode()

    def call(self, function: str, *arguments: str) -> str:
        return f"{function.replace('factorial', 'Factorial')}[{', '.join(arguments)}]"

    def product(self, term: str, first: int, last: str) -> str:
        return f"Product[{term}, {{{self.index}, {first}, {last}}}]"

    def remainder(self, name: str, modulus: int) -> str:
        return f"Mod[{self.notation.name(name)}, {modulus}]"


def _note(formula: Formula) -> str:
    return f"Conjecture, for {formula.domain.replace('≥', '>=')}"


def as_sage(formula: Formula) -> str:
    writer, names = _SageWriter(formula), ", ".join(formula.parameters)
    lines = [f"# {_note(formula)}"]
    if uses_hyperfactorial(formula):
        lines += ["def H(x):", "    return prod(factorial(k) for k in srange(x))", ""]
    lines += ["@cached_function", f"def tilings({names}):"]
    # A Python int would divide to a float.
    lines.append(f"    {names} = {', '.join(f'ZZ({name})' for name in formula.parameters)}")
    for case in formula.cases:
        body, test = case.body, writer.test(case, " and ", " or ")
        if isinstance(body, Recurrence):
            for index, value in enumerate(body.initial):
                at = body.start + index * body.step
                lines += [f"    if {body.name} == {at}:", f"        return {Polynomial.of(value)}"]
        result = f"return {writer.value(body)}"
        lines += [f"    if {test}:", f"        {result}"] if test else [f"    {result}"]
    return "\n".join(lines) + "\n"


def as_mathematica(formula: Formula) -> str:
    writer = _MathematicaWriter(formula)
    pattern = writer.call(
        "tilings", *(f"{writer.notation.name(x)}_Integer" for x in formula.parameters)
    )
    lines = [
        f"(* {_note(formula)} *)",
        *["H[x_] := BarnesG[x + 1];"] * uses_hyperfactorial(formula),
    ]
    for case in formula.cases:
        body, test = case.body, writer.test(case, " && ", " || ")
        remembered = f"{writer.heading()} = " if isinstance(body, Recurrence) else ""
        if isinstance(body, Recurrence):
            lines += [f"{value};" for value in writer.initial_values(body)]
        lines.append(f"{pattern}{test and f' /; {test}'} := {remembered}{writer.value(body)};")
    return "\n".join(lines) + "\n"
