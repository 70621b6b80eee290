"""Product formulas in one variable k, from the primes in the terms' second ratios.

If the second ratio is a constant times ∏ (αk + β)^e, each term gives one linear equation in the
exponents e for every prime. So a few terms decide many exponents.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache

import flint
from gmpy2 import remove

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Factor, Kind, ProductFormula
from tilingviz.guessing.primes import prime_exponents, rough_part
from tilingviz.guessing.shortest import Shifts, cheapest_sum, shortest_factors

K = Polynomial.of("k")
# The linear forms αk + β that an attempt may use: the largest slope α, and the largest |β/α|.
FormBounds = tuple[int, int]
USUAL_BOUNDS = ((2, 4), (4, 4), (6, 4))
RARE_BOUNDS = ((2, 40), (6, 12), (12, 4))
# A longer constant is written in H and factorials, if it can be.
_LONGEST_CONSTANT = 10**6
_LARGEST_BASE_BITS = 128


def product_formula(
    terms: Mapping[int, Fraction], held_back: int, bounds: Iterable[FormBounds]
) -> ProductFormula | None:
    """A candidate in `K` for terms at consecutive k. The last few only weed out bad fits."""
    if len(terms) < 4 + held_back or min(terms.values()) <= 0:
        return None
    ratios = {k: terms[k + 2] * terms[k] / terms[k + 1] ** 2 for k in list(terms)[:-2]}
    # The constant cancels from one second ratio to the next.
    changes = {k: ratios[k + 1] / ratios[k] for k in list(ratios)[:-1]}
    fitted = dict(list(changes.items())[:-held_back])
    for largest_slope, largest_shift in bounds:
        shifts = _shifts(fitted, largest_slope, largest_shift)
        if shifts is not None and all(_change(shifts, k) == changes[k] for k in changes):
            # Products of equal length differ in the constant and the powers that they leave over.
            products = (shortest_factors(shifts, K, min(terms), centre) for centre in (0, 1, -1))
            found = [_with_powers(factors, terms) for factors in products if factors is not None]
            return min(filter(None, found), key=_length, default=None)
    return None


def _change(shifts: Shifts, k: int) -> Fraction:
    """The factor by which a second ratio with these shifts grows from k to k + 1."""
    return math.prod((((k + 1 + s) / (k + s)) ** m for s, m in shifts.items()), start=Fraction(1))


def _length(formula: ProductFormula) -> int:
    length = len(formula.factors) + len(formula.powers)
    return length if formula.constant == 1 else length + 1


def _shifts(
    changes: Mapping[int, Fraction], largest_slope: int, largest_shift: int
) -> Shifts | None:
    """The shifts that give these changes, from an equation for each k and each prime."""
    limit = largest_slope * (max(changes) + 1 + largest_shift)
    target: dict[tuple[int, int], int] = {}
    for k, change in changes.items():
        exponents = prime_exponents(change, limit)
        if exponents is None:
            return None
        target.update({(k, prime): e for prime, e in exponents.items()})
    first = min(changes)
    forms = [
        (slope, offset)
        for slope in range(1, largest_slope + 1)
        for offset in range(-slope * largest_shift, slope * largest_shift + 1)
        if math.gcd(slope, offset) == 1 and slope * first + offset > 0
    ]
    columns = [
        {(k, p): e for k in changes for p, e in _step_exponents(slope * k + offset, slope).items()}
        for slope, offset in forms
    ]
    costs = [1 + 0.1 * slope + 0.02 * abs(offset) / slope for slope, offset in forms]
    found = cheapest_sum(columns, costs, target, insist=False)
    if found is None:
        return None
    return Counter(
        {Fraction(offset, slope): e for (slope, offset), e in zip(forms, found, strict=True) if e}
    )


def _factored(top: int, bottom: int) -> Counter[int]:
    """The exponent of each prime in top / bottom."""
    exponents = Counter({int(p): int(e) for p, e in flint.fmpz(top).factor()})
    exponents.subtract({int(p): int(e) for p, e in flint.fmpz(bottom).factor()})
    return exponents


@cache
def _step_exponents(value: int, step: int) -> Mapping[int, int]:
    return _factored(value + step, value)


def _is_easily_factored(number: int) -> bool:
    return number.bit_length() <= _LARGEST_BASE_BITS or rough_part(number, 1000) == 1


def _with_powers(factors: list[Factor], terms: Mapping[int, Fraction]) -> ProductFormula | None:
    """What the factors leave over has a constant second ratio, so three terms decide it.

    After t steps from the first term it is a · (b / a)^t · (c a / b²)^(t (t − 1) / 2).
    """
    bare, first = ProductFormula(factors=tuple(factors)), min(terms)
    a, b, c = (terms[k] / bare({"k": k}) for k in range(first, first + 3))
    t = K - first
    powers: defaultdict[int, Polynomial] = defaultdict(Polynomial)
    for base, exponent in ((b / a, t), (c * a / b**2, t * (t - 1) / 2)):
        if not all(map(_is_easily_factored, base.as_integer_ratio())):
            return None
        for prime, times in _factored(base.numerator, base.denominator).items():
            powers[prime] += times * exponent
    return with_constant(a, powers, factors)


def with_constant(
    constant: Fraction, powers: Mapping[int, Polynomial], factors: Iterable[Factor]
) -> ProductFormula:
    """Each prime is written once: in its power if that varies, or else in the constant."""
    varying = []
    for prime, exponent in sorted(powers.items()):
        if exponent.degree:
            times = remove(constant.numerator, prime)[1] - remove(constant.denominator, prime)[1]
            constant /= Fraction(prime) ** times
            varying.append((prime, exponent + times))
        else:
            constant *= Fraction(prime) ** int(exponent.constant)
    constant, spelt = _in_factorials(constant)
    return ProductFormula(constant, tuple(varying), (*factors, *spelt))


def _in_factorials(constant: Fraction) -> tuple[Fraction, list[Factor]]:
    """A long constant as a short one times factorials and H, if that can be done.

    For example, a side of fixed length 20 leaves H(20), which has 138 digits.
    """
    exponents = prime_exponents(constant, 300)
    if max(constant.as_integer_ratio()) <= _LONGEST_CONSTANT or exponents is None:
        return constant, []
    sizes = range(2, max(exponents) + 15)
    options = [
        Factor(kind, Polynomial.of(x))
        for kind in (Kind.PLAIN, Kind.FACTORIAL, Kind.HYPERFACTORIAL)
        for x in sizes
    ]
    columns = [
        prime_exponents(ProductFormula(factors=(option,))({}), sizes[-1]) or Counter()
        for option in options
    ]
    costs = [1 + 0.01 * option.kind.value for option in options]
    found = cheapest_sum(columns, costs, exponents, insist=True)
    if found is None:
        return constant, []
    chosen = [replace(option, exponent=e) for option, e in zip(options, found, strict=True) if e]
    plain = ProductFormula(factors=tuple(f for f in chosen if f.kind is Kind.PLAIN))
    return plain({}), [factor for factor in chosen if factor.kind is not Kind.PLAIN]
