"""The right-hand sides that can be guessed: a product, or a recurrence."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.arithmetic.products import Product

# The running index of a product. No parameter can have this name, so none clashes with it.
INDEX = "#"


class Kind(Enum):
    """What a factor makes of its argument x. The last three multiply over an index j."""

    PLAIN = auto()  # x
    FACTORIAL = auto()  # x!
    HYPERFACTORIAL = auto()  # H(x) = 0! 1! ... (x − 1)!
    PRODUCT = auto()  # ∏ x(j)
    PRODUCT_OF_FACTORIALS = auto()  # ∏ x(j)!
    PRODUCT_OF_POWERS = auto()  # ∏ x(j)^(last + 1 − j)

    @property
    def is_linear(self) -> bool:
        """Whether x itself is multiplied, and not its factorial."""
        return self in (Kind.PLAIN, Kind.PRODUCT, Kind.PRODUCT_OF_POWERS)

    @property
    def least_argument(self) -> int:
        return 1 if self.is_linear else 0


@dataclass(frozen=True)
class Factor:
    """One factor to an exponent. In a running product the argument is a polynomial in `INDEX`,
    which runs from `first` to `last`. The other kinds have no `last`.
    """

    kind: Kind
    argument: Polynomial
    exponent: int = 1
    first: int = 0
    last: Polynomial | None = None

    def substituted(self, replacements: Mapping[str, Polynomial]) -> "Factor":
        last = None if self.last is None else self.last.substituted(replacements)
        return replace(self, argument=self.argument.substituted(replacements), last=last)

    def rank(self) -> tuple[object, ...]:
        """Its place in a product: by kind, and the smaller arguments first."""
        names = self.argument.names
        slopes = [self.argument.coefficient(name) for name in names]
        return (
            self.kind.value,
            len(names),
            sum(slopes),
            names,
            self.argument.constant,
            self.argument.terms,
        )

    def multiply_into(self, product: Product, values: Values) -> None:
        """This is not for the plain kind, whose argument may be too large for a `Product`."""
        if self.last is None:
            arguments = [self.argument(values)]
        else:
            indices = range(self.first, int(self.last(values)) + 1)
            arguments = [self.argument({INDEX: j}) for j in indices]
        for done, argument in enumerate(arguments):
            if argument.denominator != 1 or argument < self.kind.least_argument:
                raise ArithmeticError(f"a factor is not defined at {argument}")
            if self.kind is Kind.HYPERFACTORIAL:
                product.superfactorial(int(argument) - 1, self.exponent)
            elif self.kind in (Kind.FACTORIAL, Kind.PRODUCT_OF_FACTORIALS):
                product.integers(np.arange(1, int(argument) + 1), self.exponent)
            else:
                repeats = len(arguments) - done if self.kind is Kind.PRODUCT_OF_POWERS else 1
                product.times(int(argument), self.exponent * repeats)


@dataclass(frozen=True)
class ProductFormula:
    """A constant, times primes to polynomial `powers`, times the factors."""

    constant: Fraction = Fraction(1)
    powers: tuple[tuple[int, Polynomial], ...] = ()
    factors: tuple[Factor, ...] = ()

    def __call__(self, values: Values) -> Fraction:
        product = Product()
        rest = mpq(self.constant.numerator, self.constant.denominator)
        for prime, exponent in self.powers:
            if (power := exponent(values)).denominator != 1:
                raise ArithmeticError(f"the exponent {power} is no whole number")
            rest *= mpq(prime) ** int(power)
        for factor in self.factors:
            if factor.kind is Kind.PLAIN:
                value = factor.argument(values)
                rest *= mpq(value.numerator, value.denominator) ** factor.exponent
            else:
                factor.multiply_into(product, values)
        rest *= mpq(*product.fraction())
        return Fraction(int(rest.numerator), int(rest.denominator))

    def substituted(self, replacements: Mapping[str, Polynomial]) -> "ProductFormula":
        powers = tuple((p, exponent.substituted(replacements)) for p, exponent in self.powers)
        factors = tuple(factor.substituted(replacements) for factor in self.factors)
        return ProductFormula(self.constant, powers, factors)

    def times(self, factors: Iterable[Factor]) -> "ProductFormula":
        """The product with more factors. Equal ones are gathered."""
        exponents: Counter[Factor] = Counter()
        for factor in (*self.factors, *factors):
            exponents[replace(factor, exponent=1)] += factor.exponent
        gathered = (replace(factor, exponent=e) for factor, e in exponents.items() if e)
        return replace(self, factors=tuple(gathered))


@dataclass(frozen=True)
class Recurrence:
    """c₀(n) N(n) = c₁(n) N(n − step) + c₂(n) N(n − 2 step) + …, for the `coefficients` c.

    `initial` has the values at `start`, at `start` + `step`, and so on.
    """

    name: str
    coefficients: tuple[Polynomial, ...]
    start: int
    step: int
    initial: tuple[Fraction, ...]

    def terms_up_to(self, last: int) -> Iterator[tuple[int, Fraction]]:
        """Each n with its N(n)."""
        lead, *others = self.coefficients
        latest = deque[Fraction](maxlen=len(self.initial))
        for index, n in enumerate(range(self.start, last + 1, self.step)):
            if index < len(self.initial):
                latest.append(self.initial[index])
            else:
                at = {self.name: n}
                earlier = zip(others, reversed(latest), strict=True)
                latest.append(sum((c(at) * term for c, term in earlier), Fraction(0)) / lead(at))
            yield n, latest[-1]

    def __call__(self, values: Values) -> Fraction:
        for n, term in self.terms_up_to(values[self.name]):
            if n == values[self.name]:
                return term
        raise ArithmeticError(f"the recurrence has no term at {values[self.name]}")


Body = ProductFormula | Recurrence
