"""The parts of a formula that text, LaTeX and code all have."""

import string
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from tilingviz.arithmetic.formatting import digits
from tilingviz.arithmetic.names import as_python_reads
from tilingviz.arithmetic.notation import TEXT, Notation, is_atom, signed
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import ProductFormula, Recurrence
from tilingviz.guessing.claim import Claim
from tilingviz.guessing.factors import INDEX, ONE, Base, Factor, Kind, Q, Rounding

# What stands above a fraction line, and what below.
Sides = tuple[list[str], list[str]]


def _free_letter(claim: Claim, letters: str) -> str:
    """The first of these that is no parameter, and is none with a 2 after it."""
    taken = {as_python_reads(name).removesuffix("2").removesuffix("_") for name in claim.parameters}
    return next(x for x in letters + string.ascii_lowercase if x not in taken and x != Q)


def sign_of(body: ProductFormula) -> str:
    return "-" if body.constant < 0 else ""


def plus_first(polynomial: Polynomial) -> Polynomial:
    """Only for writing: a linear form with its terms in the order of m + 2n − a + 1."""
    if polynomial.degree > 1:
        return polynomial
    return Polynomial(tuple(sorted(polynomial.terms, key=lambda term: (not term[0], term[1] < 0))))


def by_length(factors: Iterable[Factor]) -> dict[Polynomial | None, list[Factor]]:
    """In the order of print: those in no running product, and then those of each."""
    groups = defaultdict[Polynomial | None, list[Factor]](list, {None: []})
    for factor in sorted(factors, key=Factor.rank):
        groups[factor.length].append(factor)
    return groups


class Writer:
    """Writes the parts of a formula as plain text. Subclasses write other notations.

    `index` and `count` are the letters for j and N, and `letters` those for H, H2 and J.
    """

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.index = _free_letter(claim, "jik")
        self.count = _free_letter(claim, "RMTSUVWZ" if claim.is_ratio else "NMTSUVWZ")
        hyperfactorial = _free_letter(claim, "HGFBAPQ")
        self.letters = {
            Kind.HYPERFACTORIAL: hyperfactorial,
            Kind.SKIPPING: f"{hyperfactorial}2",
            Kind.DOUBLE_HYPERFACTORIAL: _free_letter(claim, "JLXY"),
        }
        self.variables = [*claim.parameters, Q] if claim.in_q else list(claim.parameters)
        self.notation = self.notation_for([*self.variables, self.index])
        products = [case.body for case in claim.cases if isinstance(case.body, ProductFormula)]
        factors = [factor for product in products for factor in product.factors]
        self.kinds = {factor.kind for factor in factors}
        self.has_halves = any(factor.at_halves for factor in factors)
        self.uses_pochhammer = claim.in_q and bool(
            self.kinds - {Kind.PLAIN, Kind.DOUBLE_HYPERFACTORIAL}
        )
        self.symbols = {INDEX: self.notation.name(self.index)}
        for rounding in (each for product in products for each in product.roundings):
            self.symbols[rounding.name] = self.rounded(rounding)

    def notation_for(self, names: Sequence[str]) -> Notation:
        return TEXT

    def polynomial(self, polynomial: Polynomial) -> str:
        return plus_first(polynomial).written(self.notation, self.symbols)

    def raised(self, polynomial: Polynomial) -> str:
        """As it is written in an exponent or a subscript."""
        return self.polynomial(polynomial)

    def grouped(self, polynomial: Polynomial) -> str:
        text = self.polynomial(polynomial)
        is_single = is_atom(text) or [polynomial] == list(map(Polynomial.of, polynomial.names))
        return text if is_single else self.notation.bracketed(text)

    def call(self, function: str, *arguments: str) -> str:
        return function + self.notation.bracketed(", ".join(arguments))

    def rounded(self, rounding: Rounding) -> str:
        return self.call("ceil" if rounding.up else "floor", self.unrounded(rounding))

    def unrounded(self, rounding: Rounding) -> str:
        write = self.polynomial if len(rounding.form.terms) == 1 else self.grouped
        return f"{write(rounding.form)}/{rounding.divisor}"

    def factored(self, polynomial: Polynomial) -> str | None:
        """If that is as short, as in n(n − 1)/2."""
        if polynomial.degree < 2:
            return None
        number, parts = polynomial.factored()
        if sum(times for _, times in parts) == 1 or (
            sum(len(part.terms) for part, _ in parts) > len(polynomial.terms) + 2
        ):
            return None
        factors = [self.notation.power(self.grouped(part), str(times)) for part, times in parts]
        if abs(number.numerator) != 1:
            factors.insert(0, str(abs(number.numerator)))
        text = signed(self.notation.juxtaposed(factors), number, is_first=True)
        return text if number.denominator == 1 else f"{text}/{number.denominator}"

    def power(self, base: str, exponent: Polynomial) -> str:
        return self.notation.power(base, self.factored(exponent) or self.raised(exponent))

    def q_to(self, exponent: Polynomial | int) -> str:
        return self.power(self.notation.name(Q), Polynomial.of(exponent))

    def factorial(self, argument: Polynomial, marks: str = "!") -> str:
        return self.grouped(argument) + marks

    def binomial(self, top: Polynomial, k: Polynomial, base: Base | None) -> str:
        return self.function("binomial", (top, k), base)

    def rising(self, start: Polynomial, k: Polynomial) -> str:
        return self.function("rising", (start, k), None)

    def pochhammer(self, first: str, ratio: str, k: Polynomial) -> str:
        """(1 − first) (1 − first · ratio) ⋯, with k factors."""
        return f"({first}; {ratio})_{self.grouped(k)}"

    def function(self, name: str, arguments: Sequence[Polynomial], base: Base | None) -> str:
        text = ", ".join(map(self.polynomial, arguments))
        return self.call(name, text if base is None else f"{text}; {self.q_to(base.scale)}")

    def running_product(self, term: str, length: Polynomial) -> str:
        return f"prod({term}, {self.index} = 0..{self.raised(length - 1)})"

    def _unraised(self, factor: Factor) -> str:
        kind, x, k, base = factor.kind, factor.argument, factor.k or Polynomial(), factor.base
        if kind in self.letters:
            return self.function(self.letters[kind], [x], base)
        if kind is Kind.BINOMIAL:
            return self.binomial(x, k, base)
        if base is not None:
            if kind is Kind.PLAIN:
                return f"(1 {'+' if base.plus else '-'} {self.q_to(base.scale * x)})"
            first, k = (x, k) if kind is Kind.RISING else (ONE, x)
            start = signed(self.q_to(base.scale * first), -1 if base.plus else 1, is_first=True)
            return self.pochhammer(start, self.q_to(base.scale), k)
        if kind is Kind.RISING:
            return self.rising(x, k)
        if kind is Kind.PLAIN:
            return self.grouped(x)
        return self.factorial(x, "!" if kind is Kind.FACTORIAL else "!!")

    def factor(self, factor: Factor) -> str:
        """The factor to the absolute value of its exponent."""
        return self.power(self._unraised(factor), abs(factor.exponent) * factor.power)

    def sides(self, factors: Sequence[Factor]) -> Sides:
        top = [self.factor(factor) for factor in factors if factor.exponent > 0]
        return top, [self.factor(factor) for factor in factors if factor.exponent < 0]

    def bases(self, body: ProductFormula) -> list[tuple[str, Polynomial]]:
        """The primes and q, each with its exponent."""
        bases = [(str(prime), exponent) for prime, exponent in body.powers]
        return [*bases, (self.notation.name(Q), body.q_power)] if body.q_power else bases

    def leading(self, constant: Fraction, bases: Iterable[tuple[str, Polynomial]]) -> Sides:
        """The constant without its sign, and the powers."""
        top, bottom = ([] if x == 1 else [digits(x)] for x in abs(constant).as_integer_ratio())
        for base, exponent in bases:
            if exponent.leading_sign > 0:
                top.append(self.power(base, exponent))
            else:
                bottom.append(self.power(base, -exponent))
        return top, bottom

    def quotient(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        above, below = self.notation.product(top), self.notation.product(bottom)
        return self.notation.over(above, below, group_bottom=len(bottom) > 1) if bottom else above

    def expression(self, body: ProductFormula) -> str:
        top, bottom = self.leading(body.constant, self.bases(body))
        for length, factors in by_length(body.factors).items():
            above, below = self.sides(factors)
            if length is None:
                top, bottom = top + above, bottom + below
            elif above:
                top.append(self.running_product(self.quotient(above, below), length))
            else:
                bottom.append(self.running_product(self.quotient(below, []), length))
        return sign_of(body) + self.quotient(top, bottom)

    def term_at(self, body: Recurrence, place: Polynomial | int) -> str:
        """The count where a recurrence's parameter has this value. Any others follow from it."""
        solved = dict(self.claim.support.equations)
        arguments = (solved.get(name, Polynomial.of(name)) for name in self.claim.parameters)
        return self.count_at(*(each.substituted({body.name: place}) for each in arguments))

    def count_at(self, *arguments: Polynomial) -> str:
        text = ", ".join(map(self.polynomial, arguments))
        return self.call(self.count, f"{text}; {Q}" if self.claim.in_q else text)

    def heading(self) -> str:
        return self.count_at(*map(Polynomial.of, self.claim.parameters))

    def multiple(self, coefficient: Polynomial, term: str) -> str:
        if coefficient == Polynomial.of(1):
            return term
        write = self.polynomial if len(coefficient.terms) == 1 else self.grouped
        return self.notation.product([self.factored(coefficient) or write(coefficient), term])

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
