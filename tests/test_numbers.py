import math
import random
from decimal import Context, Decimal

import gmpy2
import pytest

from tilingviz.arithmetic.factoring import factorise
from tilingviz.arithmetic.formatting import (
    Numeral,
    factors_latex,
    factors_plain,
    factors_text,
    latex_number,
    ratio_text,
)


def test_short_counts_are_whole_and_long_ones_are_marked():
    assert Numeral.of(0).phrase == "0 tilings"
    assert Numeral.of(1).phrase == "1 tiling"
    assert Numeral.of(10**30 - 1).headline == "9" * 30
    assert Numeral.of(10**31 - 1).headline == "≈ 1.000000 × 10³¹"
    assert Numeral.of(7 * 10**5000).digits == "7" + "0" * 5000


def test_leading_digits_are_correctly_rounded():
    rng = random.Random(0)
    for _ in range(300):
        value = rng.getrandbits(rng.randint(110, 3000)) + 2**105
        numeral = Numeral.of(value)
        assert Decimal(f"{numeral.mantissa}e{numeral.exponent}") == Context(7).create_decimal(value)


def test_ratios_are_exact_or_marked():
    assert ratio_text(1372, 4116) == "1/3"
    assert ratio_text(8, 4) == "2"
    assert ratio_text(10**400 + 1, 3 * 10**400) == "≈ 0.3333333"
    assert ratio_text(2, 3 * 10**400) == "≈ 6.666667 × 10⁻⁴⁰¹"


def test_numbers_in_formulas_are_exact_or_marked():
    assert latex_number(-2, 6) == r"-\frac{1}{3}"
    assert latex_number(2 * 10**5000 // 3) == r"6.666666\ldots \times 10^{4999}"


def test_the_forms_of_a_factorisation():
    factors = factorise(1372)
    forms = factors_text(factors), factors_plain(factors), factors_latex(factors)
    assert forms == ("2² · 7³", "2^2 * 7^3", r"2^{2} \cdot 7^{3}")


def test_factors_multiply_back_and_are_prime():
    rng = random.Random(1)
    for _ in range(40):
        value = math.prod(
            (rng.getrandbits(rng.randint(2, 30)) + 1) ** rng.randint(1, 3) for _ in range(4)
        )
        factors = factorise(value, 60)
        assert factors.status == "complete"
        assert math.prod(p**e for p, e in factors.primes) == value
        assert all(gmpy2.is_prime(p) for p, _ in factors.primes)


@pytest.mark.parametrize(
    ("leftover", "status"),
    [
        (2**521 - 1, "probably prime"),
        ((2**521 - 1) * (2**607 - 1), "composite"),
        ((2**521 - 1) ** 2, "composite"),
        (2**86243 - 1, "untested"),
    ],
    ids=["prime", "two primes", "square", "huge"],
)
def test_a_leftover_is_shown_as_such(leftover, status):
    factors = factorise(12 * leftover, 0.05)
    assert (factors.primes, factors.status) == (((2, 2), (3, 1)), status)
    assert factors.leftover == leftover
    assert "leftover" in factors_text(factors)
    assert status in factors_plain(factors)
    assert status in factors_latex(factors)
