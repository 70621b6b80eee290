"""The numbers that a formula is guessed from."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache

from gmpy2 import mpz, remove

from tilingviz.arithmetic.products import primes_up_to
from tilingviz.guessing.formula import Point, spell_point
from tilingviz.model.progress import Progress, Report

Source = Callable[[Point], int | Fraction | None]


class Terms:
    """`source` gives None where there is no member. Each number is asked for only once.

    A list has a `length`. `has_zeros` says that parameters may be 0 as well as positive.
    """

    def __init__(
        self,
        parameters: Sequence[str],
        source: Source,
        report: Report,
        length: int | None = None,
        has_zeros: bool = False,
    ) -> None:
        self.parameters, self.report = tuple(parameters), report
        self.length, self.has_zeros = length, has_zeros
        self.known: dict[Point, Fraction | None] = {}
        self.seconds = 0.0
        self._source = source

    @staticmethod
    def of_list(numbers: Sequence[int | Fraction | None], report: Report) -> "Terms":
        def source(point: Point) -> int | Fraction | None:
            return numbers[point[0] - 1] if 1 <= point[0] <= len(numbers) else None

        return Terms(["n"], source, report, len(numbers))

    def __call__(self, point: Point) -> Fraction | None:
        if point not in self.known:
            self.report(Progress(f"Counting {spell_point(self.parameters, point)}"))
            began, value = time.monotonic(), self._source(point)
            self.seconds += time.monotonic() - began
            self.known[point] = None if value is None else Fraction(value)
        return self.known[point]

    def members(self) -> dict[Point, Fraction]:
        """Those that have been asked for and exist."""
        return {point: value for point, value in self.known.items() if value is not None}


def split_smooth(number: int, limit: int) -> tuple[Counter[int], int]:
    """The exponents of the primes up to `limit` in a positive number, and the part that is left."""
    exponents: Counter[int] = Counter()
    rest = mpz(number)
    for prime in _primes(limit):
        if rest == 1:
            break
        if rest % prime == 0:
            rest, exponents[prime] = remove(rest, prime)
    return exponents, int(rest)


def prime_exponents(value: Fraction, limit: int) -> Counter[int] | None:
    """Those of a positive fraction, or None if it has a prime over `limit`."""
    (top, left), (bottom, right) = (split_smooth(part, limit) for part in value.as_integer_ratio())
    top.subtract(bottom)
    return top if left == right == 1 else None


_primes = lru_cache(maxsize=64)(primes_up_to)
