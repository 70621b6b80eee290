"""Writing huge numbers. Python's own `str` refuses them, so all goes through GMP."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational
from typing import TypeAlias

from gmpy2 import mpq, mpz

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.model.words import superscript

# A count, or with weights an exact fraction. GMP's, as Python's own are slow when they are long.
Number: TypeAlias = int | mpq
SHORT_DIGITS = 30
_NARROW_SPACE = "\u202f"
_LARGEST_MATRIX, _MATRIX_LETTERS = 8, 42


def digits(value: Number | Fraction) -> str:
    return str(mpq(value))


def as_fraction(value: Number) -> int | Fraction:
    return value if isinstance(value, int) else Fraction(_InLowestTerms(value))  # type: ignore[call-overload]


@Rational.register
class _InLowestTerms:
    """`Fraction` takes its parts on trust, where it would spend seconds on reducing a pair."""

    def __init__(self, value: mpq) -> None:
        self.numerator, self.denominator = int(value.numerator), int(value.denominator)


def _leading(numerator: int, denominator: int, figures: int) -> tuple[str, int]:
    """A positive fraction rounded to d.ddd, and its power of ten."""
    top, bottom = mpz(numerator), mpz(denominator)
    # num_digits may be one too many, so take spare figures and read the true length off them.
    shift = figures + 4 - (top.num_digits() - bottom.num_digits())
    scaled = top * mpz(10) ** shift // bottom if shift >= 0 else top // (bottom * mpz(10) ** -shift)
    spare = len(scaled.digits()) - figures
    rounded = str((int(scaled) + 5 * 10 ** (spare - 1)) // 10**spare)
    return f"{rounded[0]}.{rounded[1:figures]}", len(rounded) - 1 + spare - shift


def _approximately(mantissa: str, exponent: int, least_exponent: int) -> str:
    """A plain decimal from the least exponent up to a million, and else with a power of ten."""
    if least_exponent <= exponent < 6:
        return f"≈ {float(f'{mantissa}e{exponent}'):#.7g}"
    return f"≈ {mantissa} × 10{superscript(exponent)}"


@dataclass(frozen=True)
class Numeral:
    """A count in all the forms in which it is shown."""

    digits: str
    mantissa: str
    exponent: int
    is_weight: bool = False

    @staticmethod
    def of(value: Number) -> "Numeral":
        top, bottom = int(value.numerator), int(value.denominator)
        mantissa, exponent = _leading(top, bottom, 7) if value else ("0", 0)
        return Numeral(digits(value), mantissa, exponent, is_weight=not isinstance(value, int))

    @property
    def is_short(self) -> bool:
        return len(self.digits) <= SHORT_DIGITS

    @property
    def headline(self) -> str:
        return self.digits if self.is_short else self.rounded

    @property
    def rounded(self) -> str:
        return _approximately(self.mantissa, self.exponent, 0)

    @property
    def grouped(self) -> str:
        """The headline for the window, with its digits in threes if there are more than four.

        >>> [Numeral.of(n).grouped.split() for n in (1372, 2500000, mpq(12345, 1024))]
        [['1372'], ['2', '500', '000'], ['12', '345/1024']]
        """
        if not self.is_short:
            return self.headline
        return "/".join(
            part if len(part) <= 4 else f"{int(part):,}".replace(",", _NARROW_SPACE)
            for part in self.digits.split("/")
        )

    @property
    def phrase(self) -> str:
        if self.is_weight:
            return f"total weight {self.headline}"
        return "1 tiling" if self.digits == "1" else f"{self.headline} tilings"

    @property
    def grouped_phrase(self) -> str:
        return self.phrase.replace(self.headline, self.grouped)


def latex_count(value: Number) -> str:
    """As `latex_number`, for a whole number or a sum of weights."""
    return latex_number(int(value.numerator), int(value.denominator))


def latex_number(numerator: int, denominator: int = 1, longest: int = 24) -> str:
    """A number for a formula: exact when short, else leading digits marked by an ellipsis."""
    if numerator < 0:
        return "-" + latex_number(-numerator, denominator, longest)
    if max(numerator, denominator) < 10 ** (4 * longest):
        exact = mpq(numerator, denominator)
        top, bottom = digits(exact.numerator), digits(exact.denominator)
        if max(len(top), len(bottom)) <= longest:
            return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
    if not numerator:
        return "0"
    mantissa, exponent = _leading(numerator, denominator, 24)
    scale = rf"\times 10^{{{exponent}}}" if exponent else ""
    return rf"{mantissa[: min(longest // 2, 8)]}\ldots {scale}"


def latex_list(values: list[str]) -> str:
    return r",\,".join(values if len(values) <= 9 else [*values[:4], r"\ldots", *values[-2:]])


def latex_set(values: Iterable[int]) -> str:
    listed = latex_list([str(value) for value in values])
    return rf"\{{{listed}\}}" if listed else r"\emptyset"


def latex_matrix(
    name: str, rows: int, columns: int, entry: Callable[[int, int], Number]
) -> tuple[str, ...]:
    """A formula that gives the whole matrix; none at all if that would be too large to read."""
    if not 0 < min(rows, columns) <= max(rows, columns) <= _LARGEST_MATRIX:
        return ()
    values = [[entry(i, j) for j in range(columns)] for i in range(rows)]
    widths = (
        max(len(part) for value in column for part in digits(value).split("/"))
        for column in zip(*values, strict=True)
    )
    if sum(width + 2 for width in widths) > _MATRIX_LETTERS:
        return ()
    body = r" \\ ".join(
        " & ".join(latex_number(x.numerator, x.denominator, _MATRIX_LETTERS) for x in row)
        for row in values
    )
    return (rf"{name} = \begin{{pmatrix}} {body} \end{{pmatrix}}",)


def _short_fraction(count: int, plain: int) -> str | None:
    exact = mpq(count, plain)
    return str(exact) if max(exact.numerator, exact.denominator) < 10**12 else None


def ratio_plain(count: int, plain: int) -> str:
    """ASCII for other programs: an exact fraction, or else rounded, as in 1.465841e-14."""
    return _short_fraction(count, plain) or "{}e{:+03}".format(*_leading(count, plain, 7))


def ratio_text(count: int, plain: int) -> str:
    """An exact fraction when that is short, else a decimal marked as approximate."""
    return _short_fraction(count, plain) or _approximately(*_leading(count, plain, 7), -4)


def ratio_latex(count: int, plain: int) -> str:
    exact = mpq(count, plain)
    return latex_number(int(exact.numerator), int(exact.denominator), 12)


def power_text(base: int | str, exponent: int) -> str:
    return str(base) if exponent == 1 else f"{base}{superscript(exponent)}"


def power_plain(base: int | str, exponent: int) -> str:
    return str(base) if exponent == 1 else f"{base}^{exponent}"


def power_latex(base: int | str, exponent: int) -> str:
    return str(base) if exponent == 1 else f"{base}^{{{exponent}}}"


def factors_text(factors: Factorisation) -> str:
    """The product for reading, as in 2² · 7³."""
    parts = [power_text(p, e) for p, e in factors.primes]
    if factors.leftover > 1:
        status = "not tested for primality" if factors.status == "untested" else factors.status
        parts.append(f"(leftover: {len(digits(factors.leftover)):,} digits, {status})")
    return " · ".join(parts) or "1"


def factors_plain(factors: Factorisation) -> str:
    """The product for an algebra system, as in 2^2 * 7^3. A leftover is in brackets and marked."""
    parts = [power_plain(p, e) for p, e in factors.primes]
    if factors.leftover > 1:
        parts.append(f"({digits(factors.leftover)})  # leftover: {factors.status}")
    return " * ".join(parts) or "1"


def factors_latex(factors: Factorisation) -> str:
    parts = [power_latex(p, e) for p, e in factors.primes]
    if factors.leftover > 1:
        parts.append(rf"\underbrace{{{digits(factors.leftover)}}}_{{\mbox{{{factors.status}}}}}")
    return r" \cdot ".join(parts) or "1"
