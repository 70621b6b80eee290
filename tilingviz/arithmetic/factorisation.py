"""A factorisation as plain data, apart from the libraries that find it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Factorisation:
    """`primes` with their exponents, times a `leftover` that the time allowed did not split."""

    primes: tuple[tuple[int, int], ...]
    leftover: int = 1
    status: Literal["complete", "composite", "probably prime", "untested"] = "complete"

    @property
    def largest_prime(self) -> int | None:
        """None if there is no prime, or if a larger one may hide in the leftover."""
        return self.primes[-1][0] if self.primes and self.leftover == 1 else None
