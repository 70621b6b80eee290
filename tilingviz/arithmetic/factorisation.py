"""A factorisation as plain data, apart from the libraries that find it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


def above_and_below(exponents: Iterable[tuple[int, int]]) -> tuple[Counter[int], Counter[int]]:
    """The bases of a fraction's numerator and of its denominator, with positive exponents."""
    counter = Counter(dict(exponents))
    return +counter, -counter


@dataclass(frozen=True)
class Factorisation:
    """`primes` with their exponents, times a `leftover` that the time allowed did not split."""

    primes: tuple[tuple[int, int], ...]
    leftover: int = 1
    status: Literal["complete", "composite", "probably prime", "untested"] = "complete"
