"""The two kinds of value that a product can have: a fraction, or a function of q.

The search treats them alike. Where one has a number m, the other has 1 − q^m, and these factors
serve as its primes.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from typing import Any

import flint
import numpy as np

from tilingviz.arithmetic.products import primes_up_to
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.guessing.primes import prime_exponents
from tilingviz.guessing.terms import Value
from tilingviz.model.arrays import Floats

# The coefficient of each parameter, and then the constant.
Form = tuple[int, ...]


class Ring:
    """Fractions."""

    in_q = False
    # The primes that commonly have a polynomial as their exponent.
    usual_powers: tuple[int, ...] = (2, 3)

    def primes(self, limit: int) -> list[int]:
        return primes_up_to(limit)

    def of_integer(self, m: int) -> dict[int, int]:
        """The exponent of each prime in the factor that stands for m."""
        return _factored(m)

    def weights(self, primes: Sequence[int]) -> Floats:
        """How much a prime tells: the rarer, the more. Powers of 2 are everywhere."""
        return np.array([math.sqrt(prime) if prime > 2 else 0 for prime in primes])

    def reduced(self, form: Form) -> Form:
        """One form for all those whose factors differ only by a constant."""
        common = math.gcd(*form)
        return form if common == 1 else tuple(c // common for c in form)


class _QRing(Ring):
    in_q = True
    usual_powers = (1, 2)

    def primes(self, limit: int) -> list[int]:
        return list(range(1, limit + 1))

    def of_integer(self, m: int) -> dict[int, int]:
        return {m: 1}

    def weights(self, primes: Sequence[int]) -> Floats:
        return np.ones(len(primes))

    def reduced(self, form: Form) -> Form:
        return form


NUMBERS, Q_NUMBERS = Ring(), _QRing()


def ring_for(in_q: bool) -> Ring:
    return Q_NUMBERS if in_q else NUMBERS


@lru_cache(maxsize=5000)
def _factored(m: int) -> dict[int, int]:
    return {int(prime): int(e) for prime, e in flint.fmpz(m).factor()}


def combined(values: Iterable[Any], exponents: Iterable[int]) -> Value:
    """The product of values of one kind, each to its exponent."""
    powers = (value**e for value, e in zip(values, exponents, strict=True))
    product: Value = reduce(lambda a, b: a * b, powers)
    return product


def quotient(top: Value, bottom: Value) -> Value:
    return combined((top, bottom), (1, -1))


def exponents_of(value: Value, limit: int) -> Counter[int] | None:
    """The exponent of each prime in a value that is not 0, or None if a prime is over `limit`."""
    if not isinstance(value, QProduct):
        return prime_exponents(abs(value), limit)
    exponents = Counter(dict(value.exponents))
    return None if value.is_rough or max(exponents, default=0) > limit else exponents
