"""The parts of a formula that text, LaTeX and code all have."""

import string
from collections.abc import Sequence

from tilingviz.arithmetic.formatting import digits
from tilingviz.arithmetic.names import as_python_reads
from tilingviz.arithmetic.notation import TEXT, Notation, is_atom, signed
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import INDEX, Factor, Kind, ProductFormula, Recurrence
from tilingviz.guessing.claim import Claim


def _free_letter(claim: Claim, letters: str) -> str:
    """The first of these that is no parameter."""
    taken = set(map(as_python_reads, claim.parameters))
    return next(letter for letter in letters + string.ascii_lowercase if letter not in taken)


def uses_hyperfactorial(claim: Claim) -> bool:
    bodies = (case.body for case in claim.cases if isinstance(case.body, ProductFormula))
    return any(f.kind is Kind.HYPERFACTORIAL for body in bodies for f in body.factors)


def sign_of(body: ProductFormula) -> str:
    return "-" if body.constant < 0 else ""


class Writer:
    """Writes the parts of a formula as plain text. Subclasses write other notations.

    `index`, `hyperfactorial` and `count` are the letters for j, H and N.
    """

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
        is_single = is_atom(str(polynomial).replace(INDEX, "j"))
        return text if is_single else self.notation.bracketed(text)

    def call(self, function: str, *arguments: str) -> str:
        return function + self.notation.bracketed(", ".join(arguments))

    def power(self, base: str, exponent: Polynomial) -> str:
        return self.notation.power(base, self.polynomial(exponent))

    def factorial(self, argument: Polynomial) -> str:
        return self.grouped(argument) + "!"

    def running_product(self, term: str, first: int, last: str) -> str:
        return f"prod({term}, {self.index} = {first}..{last})"

    def factor(self, factor: Factor) -> str:
        """The factor to the absolute value of its exponent."""
        if factor.kind is Kind.HYPERFACTORIAL:
            base = self.call(self.hyperfactorial, self.polynomial(factor.argument))
        elif factor.kind.is_linear:
            base = self.grouped(factor.argument)
        else:
            base = self.factorial(factor.argument)
        exponent = Polynomial.of(abs(factor.exponent))
        if factor.last is None:
            return self.power(base, exponent)
        if factor.kind is Kind.PRODUCT_OF_POWERS:
            exponent *= factor.last + 1 - Polynomial.of(INDEX)
        return self.running_product(
            self.power(base, exponent), factor.first, self.polynomial(factor.last)
        )

    def sides(self, body: ProductFormula) -> tuple[list[str], list[str]]:
        """What stands above the fraction line, and what below. The sign is left out."""
        top, bottom = (
            [] if part == 1 else [digits(part)] for part in abs(body.constant).as_integer_ratio()
        )
        for prime, exponent in body.powers:
            if exponent.leading_sign > 0:
                top.append(self.power(str(prime), exponent))
            else:
                bottom.append(self.power(str(prime), -exponent))
        for factor in sorted(body.factors, key=Factor.rank):
            side = top if factor.exponent > 0 else bottom
            side.append(self.factor(factor))
        return top, bottom

    def quotient(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        above, below = self.notation.product(top), self.notation.product(bottom)
        return self.notation.over(above, below, group_bottom=len(bottom) > 1) if bottom else above

    def expression(self, body: ProductFormula) -> str:
        return sign_of(body) + self.quotient(*self.sides(body))

    def term_at(self, body: Recurrence, place: Polynomial | int) -> str:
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
        write = self.polynomial if len(coefficient.terms) == 1 else self.grouped
        return self.notation.product([write(coefficient), term])

    def leading_term(self, body: Recurrence) -> str:
        """The left-hand side of a recurrence."""
        return self.multiple(body.coefficients[0], self.heading())

    def earlier_terms(self, body: Recurrence) -> list[str]:
        """The right-hand side of a recurrence, each term with its sign."""
        terms: list[str] = []
        for back, coefficient in enumerate(body.coefficients[1:], 1):
            if coefficient:
                sign = coefficient.leading_sign
                earlier = self.term_at(body, Polynomial.of(body.name) - back * body.step)
                terms.append(
                    signed(self.multiple(sign * coefficient, earlier), sign, is_first=not terms)
                )
        return terms

    def initial_values(self, body: Recurrence) -> list[str]:
        values = (self.polynomial(Polynomial.of(value)) for value in body.initial)
        return [
            f"{self.term_at(body, body.start + i * body.step)} = {value}"
            for i, value in enumerate(values)
        ]
