"""What a polynomial with counts for coefficients tells: mean, variance, and any q-factors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from gmpy2 import lcm, mpq, mpz

from tilingviz.arithmetic.factorisation import above_and_below
from tilingviz.arithmetic.formatting import Number, digits, power_plain, power_text

_PRIME = 2**61 - 1


@dataclass(frozen=True)
class QProduct:
    """`constant` times q to the `power`, times each q-integer [k] = 1 + q + … + q^(k−1) to its
    exponent.
    """

    constant: Number
    power: int
    exponents: tuple[tuple[int, int], ...]

    def text(self, for_reading: bool = True) -> str:
        raised = power_text if for_reading else power_plain
        above, below = (
            [raised(f"[{k}]", e) for k, e in side.items()]
            for side in above_and_below(self.exponents)
        )
        if self.power:
            above.insert(0, raised("q", self.power))
        if self.constant != 1:
            above.insert(0, digits(self.constant))
        top = " ".join(above) or "1"
        return f"{top} / ({' '.join(below)})" if below else top


@dataclass(frozen=True)
class Distribution:
    coefficients: tuple[Number, ...]
    mean: mpq
    variance: mpq
    product: QProduct | None

    @staticmethod
    def of(coefficients: Sequence[Number]) -> "Distribution":
        common = reduce(lcm, (number.denominator for number in coefficients), mpz(1))
        whole = [int(number * common) for number in coefficients]
        total = sum(whole) or 1
        first, second = (
            mpq(sum(value**k * count for value, count in enumerate(whole)), total) for k in (1, 2)
        )
        if product := q_product(whole):
            product = replace(product, constant=coefficients[product.power])
        return Distribution(tuple(coefficients), first, second - first**2, product)


def q_product(coefficients: list[int]) -> QProduct | None:
    """The polynomial as a product of q-integers, if it is one."""
    import flint

    power = next((index for index, number in enumerate(coefficients) if number), 0)
    rest, constant = coefficients[power:], coefficients[power]
    if not constant % _PRIME or rest != rest[::-1]:
        return None
    exponents = _proposed_exponents(rest)
    if exponents is None:
        return None
    one = flint.fmpz_poly([1])
    above, below = (
        math.prod(((one - one.left_shift(k)) ** e for k, e in side.items()), start=one)
        for side in above_and_below(exponents.items())
    )
    if flint.fmpz_poly(rest) * below != above * constant:
        return None
    return QProduct(constant, power, tuple((k, e) for k, e in exponents.items() if k > 1))


def _proposed_exponents(coefficients: list[int]) -> dict[int, int] | None:
    """The only e_k for which the polynomial f can be a constant times ∏ (1 − q^k)^e_k.

    The coefficient of q^k in −q f′/f is the sum of d e_d over the divisors d of k. It is found
    modulo a prime, so an exact product has to confirm the result.
    """
    import flint

    degree = len(coefficients) - 1
    # A factor of degree d divides 1 − q^k for some k below 6d, for any d that can be counted.
    largest = 6 * degree + 1
    series = flint.nmod_poly([number % _PRIME for number in coefficients], _PRIME)
    quotient = series.derivative() * series.inverse_series_trunc(largest)
    sums = [0, *(-int(quotient[index]) for index in range(largest))]
    exponents = {}
    for k in range(1, largest + 1):
        # The smaller divisors' terms have been taken off, which leaves k e_k.
        own = (sums[k] + _PRIME // 2) % _PRIME - _PRIME // 2
        if own % k or abs(own) > k * 6 * degree:
            return None
        if own:
            exponents[k] = own // k
            for multiple in range(2 * k, largest + 1, k):
                sums[multiple] -= own
    return exponents if sum(k * e for k, e in exponents.items()) == degree else None
