"""The quotient of two factorisations."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from tilingviz.arithmetic.factorisation import Factorisation, above_and_below
from tilingviz.arithmetic.formatting import digits, power_latex, power_plain, power_text


@dataclass(frozen=True)
class Ratio:
    """Primes with exponents of either sign, times a `rest` that was not factored."""

    exponents: tuple[tuple[int, int], ...]
    rest: Fraction = Fraction(1)

    @staticmethod
    def of(factors: Factorisation) -> "Ratio":
        return Ratio(factors.primes, Fraction(factors.leftover))

    def __truediv__(self, other: "Ratio") -> "Ratio":
        exponents = Counter(dict(self.exponents))
        exponents.subtract(dict(other.exponents))
        return Ratio(
            tuple(sorted(item for item in exponents.items() if item[1])), self.rest / other.rest
        )

    def _sides(
        self, power: Callable[[int, int], str], unfactored: Callable[[int], str]
    ) -> Iterator[list[str]]:
        """The factors of the numerator, and then those of the denominator."""
        sides = zip(above_and_below(self.exponents), self.rest.as_integer_ratio(), strict=True)
        for primes, rest in sides:
            factors = [power(p, e) for p, e in primes.items()]
            yield [*factors, unfactored(rest)] if rest > 1 else factors

    def text(self) -> str:
        """The ratio for reading, as in 2² · 5 / (3 · 7)."""
        return _quotient(self._sides(power_text, lambda n: f"[{len(digits(n)):,} digits]"), " · ")

    def plain(self) -> str:
        """The ratio for an algebra system. A part that was not factored stands in brackets."""
        return _quotient(self._sides(power_plain, lambda n: f"({digits(n)})"), " * ")

    def latex(self) -> str:
        top, bottom = map(r" \cdot ".join, self._sides(power_latex, digits))
        return rf"\frac{{{top or 1}}}{{{bottom}}}" if bottom else top or "1"


def _quotient(sides: Iterator[list[str]], times: str) -> str:
    top, bottom = sides
    above, below = times.join(top) or "1", times.join(bottom)
    if len(bottom) > 1:
        return f"{above} / ({below})"
    return f"{above} / {below}" if bottom else above
