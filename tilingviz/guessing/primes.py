"""The small primes of a number, which make its smooth part. The rest is its rough part."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache

from gmpy2 import mpz, remove

from tilingviz.arithmetic.products import primes_up_to

_primes = lru_cache(maxsize=64)(primes_up_to)


def split_smooth(number: int, limit: int) -> tuple[Counter[int], int]:
    """The exponents of the primes up to `limit` in a positive number, and the part that is left."""
    exponents: Counter[int] = Counter()
    rest = mpz(number)
    for prime in _primes(max(limit, 2)):
        if rest == 1:
            break
        if rest % prime == 0:
            rest, exponents[prime] = remove(rest, prime)
    return exponents, int(rest)


def rough_part(number: int, limit: int) -> int:
    """The number without its sign and its primes up to `limit`."""
    return split_smooth(abs(number), limit)[1]


def prime_exponents(value: int | Fraction, limit: int) -> Counter[int] | None:
    """The exponent of each prime in a positive fraction, or None if a prime is over `limit`."""
    exponents, rough_above = split_smooth(value.numerator, limit)
    below, rough_below = split_smooth(value.denominator, limit)
    exponents.subtract(below)
    return exponents if rough_above == rough_below == 1 else None
