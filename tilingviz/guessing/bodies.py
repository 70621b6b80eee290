"""The right-hand sides that can be guessed: a product, or a recurrence."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.arithmetic.products import Product
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.guessing.factors import Factor, Rounding
from tilingviz.guessing.terms import Value
from tilingviz.model.arrays import Integers

# The exponent of each staircase, by its step and its argument.
Staircases = Counter[tuple[int, int]]


@dataclass(frozen=True)
class ProductFormula:
    """A constant, times primes to polynomial `powers`, times the factors.

    The polynomials are in the parameters and the names of the `roundings`. With a `q_power`, which
    may be 0, the value is a function of q, and has q to that power as one more factor.
    """

    constant: Fraction = Fraction(1)
    powers: tuple[tuple[int, Polynomial], ...] = ()
    factors: tuple[Factor, ...] = ()
    roundings: tuple[Rounding, ...] = ()
    q_power: Polynomial | None = None

    @staticmethod
    def zero(in_q: bool) -> "ProductFormula":
        return ProductFormula(Fraction(0), q_power=Polynomial() if in_q else None)

    def __call__(self, values: Values) -> Value:
        values = with_roundings(values, self.roundings)
        number = mpq(self.constant.numerator, self.constant.denominator)
        for prime, exponent in self.powers:
            number *= mpq(prime) ** _whole_exponent(exponent, values)
        staircases: Staircases = Counter()
        for factor in self.factors:
            if factor.is_polynomial:
                number *= mpq(*factor.argument(values).as_integer_ratio()) ** factor.exponent
            else:
                _gather(staircases, factor, values)
        exponents = _exponents_of_integers(staircases)
        if self.q_power is None:
            number *= mpq(*Product().with_exponents(exponents).fraction())
        constant = Fraction(int(number.numerator), int(number.denominator))
        if self.q_power is None:
            return constant
        power = _whole_exponent(self.q_power, values)
        return QProduct.made(constant, power, dict(enumerate(exponents.tolist())))

    def substituted(self, replacements: Mapping[str, Polynomial]) -> "ProductFormula":
        roundings = [replace(r, form=r.form.substituted(replacements)) for r in self.roundings]
        renamed = zip(self.roundings, roundings, strict=True)
        new = {**replacements, **{old.name: Polynomial.of(r.name) for old, r in renamed}}
        return ProductFormula(
            self.constant,
            tuple((prime, exponent.substituted(new)) for prime, exponent in self.powers),
            tuple(factor.substituted(new) for factor in self.factors),
            tuple(roundings),
            self.q_power and self.q_power.substituted(new),
        )

    def times(self, factors: Iterable[Factor]) -> "ProductFormula":
        """The product with more factors. Equal ones are gathered."""
        exponents: Counter[Factor] = Counter()
        for factor in (*self.factors, *factors):
            exponents[replace(factor, exponent=1)] += factor.exponent
        gathered = (replace(factor, exponent=e) for factor, e in exponents.items() if e)
        return replace(self, factors=tuple(gathered))


def with_roundings(values: Values, roundings: Iterable[Rounding]) -> Values:
    return {**values, **{rounding.name: rounding(values) for rounding in roundings}}


def _whole_exponent(exponent: Polynomial, values: Values) -> int:
    if (power := exponent(values)).denominator != 1:
        raise ArithmeticError(f"the exponent {power} is no whole number")
    return power.numerator


def _gather(staircases: Staircases, factor: Factor, values: Values) -> None:
    scales = factor.base.scales() if factor.base else {1: 1}
    for step, twice, exponent in factor.staircases(values):
        x, is_half = divmod(twice, 2)
        if is_half:
            # H(x + 1/2) is J(2x + 1) with each factor halved. H(3) is 2.
            staircases[2, twice] += exponent
            staircases[1, 3] -= exponent * x * (x + 1) // 2
        else:
            for scale, sign in scales.items():
                staircases[scale * step, scale * x] += sign * exponent


def _exponents_of_integers(staircases: Staircases) -> Integers:
    """At place m, the exponent of m. A staircase's are those of its top, summed twice downwards."""
    size = max([2, *(x for _, x in staircases)])
    total = np.zeros(size, np.int64)
    for step in {step for step, _ in staircases}:
        tops = np.zeros(size + -size % step, np.int64)
        for (own, x), exponent in staircases.items():
            if own == step and x > step:
                tops[x - step] += exponent
        total += tops[::-1].reshape(-1, step).cumsum(axis=0).cumsum(axis=0).ravel()[::-1][:size]
    total[0] = 0
    return total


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
