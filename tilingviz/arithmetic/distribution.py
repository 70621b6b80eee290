"""What a polynomial with counts for coefficients tells: mean, variance, and any q-factors."""

import math
from dataclasses import dataclass
from fractions import Fraction

from tilingviz.arithmetic.formatting import digits
from tilingviz.model.words import superscript

_PRIME = 2**61 - 1


@dataclass(frozen=True)
class QProduct:
    """`constant` times q to the `power`, times each q-integer [k] = 1 + q + … + q^(k−1) to its
    exponent.
    """

    constant: int
    power: int
    exponents: tuple[tuple[int, int], ...]

    def text(self, for_reading: bool = True) -> str:
        def raised(base: str, exponent: int) -> str:
            shown = superscript(exponent) if for_reading else f"^{exponent}"
            return base + shown * (exponent > 1)

        above, below = (
            [raised(f"[{k}]", sign * e) for k, e in self.exponents if sign * e > 0]
            for sign in (1, -1)
        )
        front = [digits(self.constant)] * (self.constant > 1)
        front += [raised("q", self.power)] * bool(self.power)
        return (" ".join(front + above) or "1") + f" / ({' '.join(below)})" * bool(below)


@dataclass(frozen=True)
class Distribution:
    coefficients: tuple[int, ...]
    mean: Fraction
    variance: Fraction
    product: QProduct | None

    @staticmethod
    def of(coefficients: list[int]) -> "Distribution":
        total = sum(coefficients) or 1
        first, second = (
            Fraction(sum(value**k * count for value, count in enumerate(coefficients)), total)
            for k in (1, 2)
        )
        return Distribution(tuple(coefficients), first, second - first**2, q_product(coefficients))


def q_product(coefficients: list[int]) -> QProduct | None:
    """The logarithmic derivative proposes the exponents, and an exact product confirms them."""
    import flint

    power = next((index for index, number in enumerate(coefficients) if number), 0)
    rest, constant = coefficients[power:], coefficients[power]
    if not constant % _PRIME or rest != rest[::-1]:
        return None
    # A factor of degree d divides 1 − q^k for some k that is below 6d, for any d in reach.
    degree, series = len(rest) - 1, flint.nmod_poly([number % _PRIME for number in rest], _PRIME)
    reach = 6 * degree + 1
    quotient = series.derivative() * series.inverse_series_trunc(reach)
    sums = [0, *(-int(quotient[index]) % _PRIME for index in range(reach))]
    exponents = {}
    for k in range(1, reach + 1):  # sums[k] is the sum of d e_d over the divisors d of k
        own = (sums[k] + _PRIME // 2) % _PRIME - _PRIME // 2
        if own % k or abs(own) > k * 6 * degree:
            return None
        if own:
            exponents[k] = own // k
            for multiple in range(2 * k, reach + 1, k):
                sums[multiple] -= own
    if sum(k * e for k, e in exponents.items()) != degree:
        return None
    above, below = (
        math.prod(
            (
                flint.fmpz_poly([1] + [0] * (k - 1) + [-1]) ** (sign * e)
                for k, e in exponents.items()
                if sign * e > 0
            ),
            start=flint.fmpz_poly([1]),
        )
        for sign in (1, -1)
    )
    if flint.fmpz_poly(rest) * below != above * constant:
        return None
    return QProduct(constant, power, tuple((k, e) for k, e in exponents.items() if k > 1))
