"""A product that is kept as exponents, so that its factorials cancel before they are multiplied."""

import math
from collections import defaultdict
from typing import TypeAlias

import flint
from gmpy2 import mpz

from tilingviz.arithmetic.products import Product, multiply
from tilingviz.model.errors import InputError, TooLargeError

# An exact fraction or, once π has come in, a ball that is certain to hold the number.
Real: TypeAlias = flint.fmpq | flint.arb
Powers: TypeAlias = list[tuple[int, int]]  # bases and their exponents
MOST_DIGITS, _DIGITS_WORTH_CANCELLING = 5_000_000, 10_000
_MOST_BITS = MOST_DIGITS * math.log2(10)
LARGEST_FACTORIAL = 20_000
_LARGEST_EXPONENT = 10**12  # `Product` adds them up in 64 bits
_TOO_MANY_DIGITS = f"the formula's value would have more than {MOST_DIGITS:,} digits"
DIVIDES_BY_ZERO = "the formula divides by 0"


def checked_size(number: Real) -> Real:
    if isinstance(number, flint.fmpq) and number.height_bits() > _MOST_BITS:
        raise TooLargeError(_TOO_MANY_DIGITS)
    return number


class Factors:
    """It starts as 1, and each method multiplies it by something."""

    def __init__(self) -> None:
        self._exponents: defaultdict[int, int] = defaultdict(int)
        self._roots_of_pi = self._bits = 0
        self._ball: Real = flint.fmpq(1)

    def times(self, number: Real) -> None:
        if isinstance(number, flint.arb):
            self._ball *= number
        else:
            self._bits += number.height_bits()
            if self._bits > 4 * _MOST_BITS:  # more than could cancel in any real formula
                raise TooLargeError(_TOO_MANY_DIGITS)
            self._exponents[int(number.p)] += 1
            self._exponents[int(number.q)] -= 1

    def power_of(self, other: "Factors", power: int) -> None:
        if power < 0 and other._exponents.get(0):
            raise InputError(DIVIDES_BY_ZERO)
        for base, exponent in other._exponents.items():
            self._exponents[base] += power * exponent
        self._roots_of_pi += power * other._roots_of_pi
        if isinstance(other._ball, flint.arb):
            self._ball *= other._ball**power

    def factorial(self, n: int, step: int) -> None:
        for factor in range(n, 1, -step):
            self._exponents[factor] += 1

    def hyperfactorial(self, x: flint.fmpq) -> None:
        """H(x) = Γ(x) Γ(x − 1) ⋯, down to Γ(1), or to Γ(1/2) = √π if x is half an odd number."""
        n = int(x.floor())
        if x.q == 1:
            for factor in range(2, n):
                self._exponents[factor] += n - factor
            return
        for j in range(1, n + 1):
            self._exponents[2 * j - 1] += n + 1 - j
        self._exponents[2] -= n * (n + 1) // 2
        self._roots_of_pi += n + 1

    def value(self) -> Real:
        if self._exponents[0]:
            return flint.fmpq(0)
        if self._roots_of_pi:
            raise InputError("the powers of π that H has at halves do not cancel")
        sign = -1 if sum(e for base, e in self._exponents.items() if base < 0) % 2 else 1
        powers = [(abs(base), e) for base, e in self._exponents.items() if abs(base) > 1 and e]
        if any(abs(e) > _LARGEST_EXPONENT for _, e in powers):
            raise TooLargeError(_TOO_MANY_DIGITS)
        if _digits(powers) > _DIGITS_WORTH_CANCELLING:
            powers = _cancelled(powers)
        if _digits(powers) > MOST_DIGITS:
            raise TooLargeError(_TOO_MANY_DIGITS)
        top = multiply(mpz(base) ** e for base, e in powers if e > 0)
        bottom = multiply(mpz(base) ** -e for base, e in powers if e < 0)
        return flint.fmpq(sign * top, bottom) * self._ball


def _digits(powers: Powers) -> float:
    """Of the numerator and the denominator together."""
    return sum(abs(exponent) * math.log10(base) for base, exponent in powers)


def _cancelled(powers: Powers) -> Powers:
    """The same product, with the bases that factorials can have split into primes."""
    small = Product()
    for base, exponent in powers:
        if base <= LARGEST_FACTORIAL:
            small.times(base, exponent)
    return [*small.primes().items(), *(each for each in powers if each[0] > LARGEST_FACTORIAL)]
