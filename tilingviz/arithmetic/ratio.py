"""The quotient of two factorisations."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import digits
from tilingviz.model.words import superscript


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
        self, power: Callable[[int, int], str], rest: Callable[[int], str]
    ) -> list[list[str]]:
        return [
            [
                power(p, sign * e) if sign * e > 1 else str(p)
                for p, e in self.exponents
                if sign * e > 0
            ]
            + [rest(part)] * (part > 1)
            for sign, part in zip((1, -1), self.rest.as_integer_ratio(), strict=True)
        ]

    def text(self) -> str:
        """For reading: 2² · 5 / (3 · 7)."""
        sides = self._sides(
            lambda p, e: f"{p}{superscript(e)}", lambda n: f"[{len(digits(n)):,} digits]"
        )
        return _quotient(sides, " · ")

    def plain(self) -> str:
        """For an algebra system. A part that was not factored stands in brackets."""
        return _quotient(self._sides("{}^{}".format, lambda n: f"({digits(n)})"), " * ")

    def latex(self) -> str:
        top, bottom = (r" \cdot ".join(side) for side in self._sides("{}^{{{}}}".format, digits))
        return rf"\frac{{{top or 1}}}{{{bottom}}}" if bottom else top or "1"


def _quotient(sides: list[list[str]], times: str) -> str:
    top, bottom = sides
    below = f" / ({times.join(bottom)})" if len(bottom) > 1 else "".join(f" / {x}" for x in bottom)
    return (times.join(top) or "1") + below
