"""Products and quotients of small integers, kept as exponents and multiplied out once."""

import operator
from collections import Counter
from collections.abc import Iterable, Sequence
from math import isqrt

import numpy as np
from gmpy2 import mpz

from tilingviz.arithmetic.factorisation import above_and_below
from tilingviz.arithmetic.pairwise import folded_in_pairs
from tilingviz.model.arrays import Integers


def primes_up_to(limit: int) -> list[int]:
    sieve = np.ones(max(limit, 1) + 1, bool)
    sieve[:2] = False
    for p in range(2, isqrt(limit) + 1):
        if sieve[p]:
            sieve[p * p :: p] = False
    return [int(p) for p in np.flatnonzero(sieve)]


def multiply(factors: Iterable[int]) -> int:
    """A product taken in a balanced tree, which is what keeps large ones quick."""
    return int(folded_in_pairs(operator.mul, [mpz(1), *map(mpz, factors)]))


class Product:
    """A positive rational under construction. Each method multiplies it and returns it."""

    def __init__(self) -> None:
        self._exponents = np.zeros(2, np.int64)  # of each integer, prime or not

    def _add(self, exponents: Integers, power: int) -> "Product":
        if len(exponents) > len(self._exponents):
            self._exponents = np.pad(self._exponents, (0, 2 * len(exponents)))
        self._exponents[: len(exponents)] += power * exponents
        return self

    def with_exponents(self, exponents: Integers) -> "Product":
        """Each integer m, to the exponent at place m."""
        return self._add(exponents, 1)

    def times(self, base: int, power: int = 1) -> "Product":
        return self.integers(np.array([base]), power)

    def integers(self, values: Integers, power: int = 1) -> "Product":
        return self._add(np.bincount(values.astype(np.int64).ravel()), power)

    def superfactorial(self, n: int, power: int = 1) -> "Product":
        """The paper's V_n = 1! 2! ... n!, which is 1 for n < 1."""
        return self._add(np.arange(n + 1, 0, -1), power)

    def vandermonde(self, positions: Sequence[int], power: int = 1) -> "Product":
        """The product of the distances between distinct positions."""
        for index in range(1, len(positions)):
            self.distances(positions[index : index + 1], positions[:index], power)
        return self

    def distances(self, first: Sequence[int], second: Sequence[int], power: int = 1) -> "Product":
        return self.integers(np.abs(np.subtract.outer(first, second)), power)

    def primes(self) -> dict[int, int]:
        """Each prime's exponent. As in Legendre's formula, each multiple of each power counts."""
        exponents: Counter[int] = Counter()
        for p in primes_up_to(len(self._exponents) - 1):
            q = p
            while q < len(self._exponents):
                exponents[p] += int(self._exponents[q::q].sum())
                q *= p
        return {p: e for p, e in exponents.items() if e}

    def fraction(self) -> tuple[int, int]:
        """The numerator and the denominator, in lowest terms."""
        top, bottom = (
            multiply(mpz(p) ** e for p, e in side.items())
            for side in above_and_below(self.primes().items())
        )
        return top, bottom

    def value(self, numerator: int = 1, denominator: int = 1) -> int:
        """This product times a fraction, where mathematics promises an integer."""
        top, bottom = self.fraction()
        quotient, remainder = divmod(mpz(top) * numerator, mpz(bottom) * denominator)
        if remainder:
            raise ArithmeticError("a count came out as a fraction")
        return int(quotient)
