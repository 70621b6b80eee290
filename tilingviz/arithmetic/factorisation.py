"""A factorisation as plain data, apart from the libraries that find it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Factorisation:
    """`primes` with their exponents, times a `leftover` that the time allowed did not split."""

    primes: tuple[tuple[int, int], ...]
    leftover: int = 1
    status: Literal["complete", "composite", "probably prime", "untested"] = "complete"
