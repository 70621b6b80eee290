"""Polynomials in named parameters, with exact coefficients. A size such as 2n − 1 is one."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce

from tilingviz.arithmetic.formatting import digits
from tilingviz.arithmetic.notation import TEXT, Notation, signed

# The names that are multiplied, in order: ("a", "a", "b") is a²b, and () is 1.
Monomial = tuple[str, ...]
Values = Mapping[str, int]


@dataclass(frozen=True)
class Polynomial:
    """Equal polynomials have equal `terms`: by falling degree, and none with coefficient 0.

    >>> n = Polynomial.of("n")
    >>> str(n * (n + 1) / 2), (2 * n - 1)({"n": 4})
    ('(n^2 + n)/2', Fraction(7, 1))
    """

    terms: tuple[tuple[Monomial, Fraction], ...] = ()

    @staticmethod
    def of(value: "Operand | str") -> "Polynomial":
        """A number, or the parameter with this name."""
        if isinstance(value, Polynomial):
            return value
        if isinstance(value, str):
            return Polynomial((((value,), Fraction(1)),))
        return Polynomial((((), Fraction(value)),) if value else ())

    @staticmethod
    def sum_of(terms: Iterable[tuple[Monomial, Fraction]]) -> "Polynomial":
        totals: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            totals[monomial] = totals[monomial] + coefficient if monomial in totals else coefficient
        ordered = sorted(totals.items(), key=lambda term: (-len(term[0]), term[0]))
        return Polynomial(tuple(term for term in ordered if term[1]))

    @staticmethod
    def in_powers_of(name: str, coefficients: Iterable[int | Fraction]) -> "Polynomial":
        """The polynomial with these coefficients of 1, x, x², and so on."""
        return Polynomial.sum_of(((name,) * i, Fraction(c)) for i, c in enumerate(coefficients))

    @staticmethod
    def linear(names: Sequence[str], coefficients: Iterable[int | Fraction]) -> "Polynomial":
        """The coefficients are those of the names, and then the constant."""
        monomials = [*((name,) for name in names), ()]
        return Polynomial.sum_of(zip(monomials, map(Fraction, coefficients), strict=True))

    @property
    def names(self) -> list[str]:
        return sorted({name for monomial, _ in self.terms for name in monomial})

    @property
    def degree(self) -> int:
        return len(self.terms[0][0]) if self.terms else 0

    @property
    def constant(self) -> Fraction:
        return self.coefficient()

    @property
    def leading_sign(self) -> int:
        return 1 if self.terms[0][1] > 0 else -1

    def coefficient(self, *monomial: str) -> Fraction:
        return dict(self.terms).get(monomial, Fraction(0))

    def __bool__(self) -> bool:
        return bool(self.terms)

    @cached_property
    def _over_one_denominator(self) -> tuple[list[tuple[Monomial, int]], int]:
        """Each sum of fractions would cost a gcd."""
        bottom = math.lcm(*(c.denominator for _, c in self.terms))
        return [(x, c.numerator * (bottom // c.denominator)) for x, c in self.terms], bottom

    def __call__(self, values: Values) -> Fraction:
        terms, bottom = self._over_one_denominator
        top = 0
        for monomial, term in terms:
            for name in monomial:
                term *= values[name]
            top += term
        return Fraction(top) if bottom == 1 else Fraction(top, bottom)

    def substituted(self, replacements: Mapping[str, "Operand"]) -> "Polynomial":
        total = Polynomial()
        for monomial, coefficient in self.terms:
            factors = (Polynomial.of(replacements.get(name, name)) for name in monomial)
            total += reduce(Polynomial.__mul__, factors, Polynomial.of(coefficient))
        return total

    def factored(self) -> tuple[Fraction, list[tuple["Polynomial", int]]]:
        """A number, and the irreducible factors with their exponents, by rising degree.

        >>> n = Polynomial.of("n")
        >>> number, parts = ((n * n - n) / 2).factored()
        >>> number, [str(part) for part, _ in parts]
        (Fraction(1, 2), ['n', 'n - 1'])
        """
        import flint  # the window starts without it

        names = self.names
        if not names:
            return self.constant, []
        terms, bottom = self._over_one_denominator
        whole = {tuple(map(x.count, names)): c for x, c in terms}
        content, parts = flint.fmpz_mpoly_ctx.get(("x", len(names))).from_dict(whole).factor()
        number, found = Fraction(int(content), bottom), []
        for part, times in parts:
            polynomial = Polynomial.sum_of(
                (
                    tuple(Counter(dict(zip(names, map(int, powers), strict=True))).elements()),
                    Fraction(int(c)),
                )
                for powers, c in part.terms()
            )
            number *= polynomial.leading_sign ** int(times)
            found.append((polynomial.leading_sign * polynomial, int(times)))
        return number, sorted(found, key=lambda x: (x[0].degree, len(x[0].terms), x[0].terms))

    def __add__(self, other: "Operand") -> "Polynomial":
        more = Polynomial.of(other).terms
        if self.terms and more:
            return Polynomial.sum_of(self.terms + more)
        return Polynomial(self.terms or more)

    def __neg__(self) -> "Polynomial":
        return Polynomial(tuple((monomial, -c) for monomial, c in self.terms))

    def __sub__(self, other: "Operand") -> "Polynomial":
        return self + -other

    def __mul__(self, other: "Operand") -> "Polynomial":
        return Polynomial.sum_of(
            (tuple(sorted(mine + theirs)), c * d)
            for mine, c in self.terms
            for theirs, d in Polynomial.of(other).terms
        )

    def __truediv__(self, divisor: int | Fraction) -> "Polynomial":
        return self * (1 / Fraction(divisor))

    __radd__, __rmul__ = __add__, __mul__

    def __str__(self) -> str:
        return self.written(TEXT)

    def written(self, notation: Notation, symbols: Mapping[str, str] = {}) -> str:
        """The text with a positive term first, and fractions together, as in (a + b)/2 + m.

        The `symbols` have the text of any name that is not a parameter's.
        """
        divided = [term for term in self.terms if term[1].denominator > 1]
        if not divided:
            return _whole_sum(self.terms, notation, symbols)
        whole = [term for term in self.terms if term[1].denominator == 1]
        bottom = math.lcm(*(c.denominator for _, c in divided))
        sign = -1 if all(c < 0 for _, c in divided) else 1
        top = _whole_sum([(x, sign * bottom * c) for x, c in divided], notation, symbols)
        fraction = notation.over(top, str(bottom), group_top=len(divided) > 1)
        if not whole:
            return signed(fraction, sign, is_first=True)
        rest = _whole_sum(whole, notation, symbols)
        if sign < 0:
            return f"{rest} - {fraction}"
        if not rest.startswith("-") and not divided[0][0]:
            return f"{rest} + {fraction}"
        return f"{fraction} - {rest[1:]}" if rest.startswith("-") else f"{fraction} + {rest}"


Operand = Polynomial | Fraction | int


def _whole_sum(
    terms: Sequence[tuple[Monomial, Fraction]], notation: Notation, symbols: Mapping[str, str]
) -> str:
    """A sum with whole coefficients. A linear one starts with a positive term, as in 3 - n."""
    is_linear = all(len(monomial) <= 1 for monomial, _ in terms)
    first = next((term for term in terms if term[1] > 0), None)
    if first and is_linear:
        terms = [first, *(term for term in terms if term is not first)]
    parts: list[str] = []
    for monomial, coefficient in terms:
        powers = [
            notation.power(symbols.get(x) or notation.name(x), str(k))
            for x, k in Counter(monomial).items()
        ]
        if abs(coefficient) != 1 or not powers:
            powers.insert(0, digits(int(abs(coefficient))))
        parts.append(signed(notation.monomial(powers), coefficient, is_first=not parts))
    return " ".join(parts) or "0"
