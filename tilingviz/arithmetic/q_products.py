"""Rational functions of q that are products of factors 1 − q^m."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

import flint

from tilingviz.arithmetic.pairwise import folded_in_pairs

# Residues propose the exponents, and multiplying out confirms them.
_PRIME = 2**61 - 1
_USUAL_M, _LARGEST_EXPONENT = 300, 10**6
Coefficients = Iterable[int | Fraction]


@dataclass(frozen=True)
class QProduct:
    """constant · q^power · ∏ (1 − q^m)^e, over the pairs (m, e) of `exponents`.

    A function has at most one such form, so equal functions compare equal. One that has none
    `is_rough`, and nothing more is kept of it.

    >>> found = QProduct.of([0, 3, 3])
    >>> found.constant, found.power, found.exponents, found.at(Fraction(1))
    (Fraction(3, 1), 1, ((1, -1), (2, 1)), Fraction(6, 1))
    >>> QProduct.of([1, 2]).is_rough, QProduct.of([1, 2], over=[2, 4]).is_rough
    (True, False)
    """

    constant: Fraction = Fraction(1)
    power: int = 0
    exponents: tuple[tuple[int, int], ...] = ()
    is_rough: bool = False

    @staticmethod
    def made(constant: Fraction, power: int, exponents: Mapping[int, int]) -> "QProduct":
        pairs = tuple(sorted((m, e) for m, e in exponents.items() if e))
        return QProduct(constant, power, pairs) if constant else QProduct(constant)

    @staticmethod
    def of(coefficients: Coefficients, over: Coefficients = (1,)) -> "QProduct":
        """The quotient of two polynomials, each given by its coefficients of 1, q, q², …"""
        (above, up, top), (below, down, bottom) = _monic(coefficients), _monic(over)
        if not above:
            return QProduct(Fraction(0))
        common = top.gcd(bottom)
        top, bottom = (part // common * common[0] for part in (top, bottom))
        # The d-th cyclotomic polynomial has a degree above d/6, for every d below 10⁸.
        most = 6 * max(top.degree(), bottom.degree())
        for largest in sorted({min(_USUAL_M, most), most}):
            if (exponents := _exponents(top, bottom, largest)) is None:
                break
            if sum(m * e for m, e in exponents.items()) != top.degree() - bottom.degree():
                continue
            found = QProduct.made(above / below, up - down, exponents)
            if found._multiplied_out(1) == top and found._multiplied_out(-1) == bottom:
                return found
        return QProduct(is_rough=True)

    def __bool__(self) -> bool:
        return bool(self.constant)

    def __mul__(self, other: "QProduct") -> "QProduct":
        if self.is_rough or other.is_rough:
            return QProduct(is_rough=True)
        exponents = Counter(dict(self.exponents))
        exponents.update(dict(other.exponents))
        return QProduct.made(self.constant * other.constant, self.power + other.power, exponents)

    def __pow__(self, times: int) -> "QProduct":
        exponents = {m: times * e for m, e in self.exponents}
        raised = QProduct.made(self.constant**times, self.power * times, exponents)
        return self if self.is_rough else raised

    def __truediv__(self, other: "QProduct") -> "QProduct":
        return self * other**-1

    def at(self, q: Fraction) -> Fraction:
        """The value. Factors cancel first, so that q = 1 and q = −1 are no exception."""
        x = flint.fmpq(q.numerator, q.denominator)
        values = [_cyclotomic(d)(x) ** e for d, e in self._cyclotomic_exponents().items()]
        product = folded_in_pairs(lambda a, b: a * b, [x**self.power, *values])
        return self.constant * Fraction(int(product.p), int(product.q))

    def _cyclotomic_exponents(self) -> dict[int, int]:
        """1 − q^m is the product of the cyclotomic polynomials of the divisors of m."""
        largest, own = max(dict(self.exponents), default=0), dict(self.exponents)
        totals = {
            d: sum(own.get(m, 0) for m in range(d, largest + 1, d)) for d in range(1, largest + 1)
        }
        return {d: e for d, e in totals.items() if e}

    def _multiplied_out(self, sign: int) -> flint.fmpq_poly:
        """The numerator of the factors 1 − q^m, or for the sign −1 their denominator."""
        pairs = self._cyclotomic_exponents().items()
        parts = [_cyclotomic(d) ** (sign * e) for d, e in pairs if sign * e > 0]
        return folded_in_pairs(lambda a, b: a * b, [flint.fmpq_poly([1]), *parts])


def _cyclotomic(d: int) -> flint.fmpq_poly:
    """With the constant term 1, so the first is 1 − q."""
    return flint.fmpq_poly([1, -1] if d == 1 else flint.fmpz_poly.cyclotomic(d))


def _monic(coefficients: Coefficients) -> tuple[Fraction, int, flint.fmpq_poly]:
    """The lowest term's coefficient and degree, and the polynomial divided by that term."""
    exact = [flint.fmpq(int(c.numerator), int(c.denominator)) for c in coefficients]
    power = next((i for i, c in enumerate(exact) if c), None)
    if power is None:
        return Fraction(0), 0, flint.fmpq_poly([1])
    lowest = exact[power]
    return Fraction(int(lowest.p), int(lowest.q)), power, flint.fmpq_poly(exact[power:]) / lowest


def _exponents(
    top: flint.fmpq_poly, bottom: flint.fmpq_poly, largest: int
) -> dict[int, int] | None:
    """The exponent e of each 1 − q^m up to the largest m, unless they rule out a product.

    The coefficient of q^n in −q f′/f is the sum of m e over the divisors m of n.
    """
    if top.denom() != 1 or bottom.denom() != 1:
        return None
    length = largest + 1
    series = flint.nmod_poly([], _PRIME)
    for sign, part in ((-1, top), (1, bottom)):
        f = flint.nmod_poly(part.numer().coeffs()[:length], _PRIME)
        series += sign * f.derivative().mul_low(f.inverse_series_trunc(length), length)
    sums = [0, *((int(series[n]) + _PRIME // 2) % _PRIME - _PRIME // 2 for n in range(length - 1))]
    exponents = {}
    for m in range(1, length):
        if sums[m]:
            if sums[m] % m or abs(sums[m]) > m * _LARGEST_EXPONENT:
                return None
            exponents[m] = sums[m] // m
            for n in range(2 * m, length, m):
                sums[n] -= sums[m]
    return exponents
