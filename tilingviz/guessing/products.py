"""Product formulas in one variable k, from the primes in the terms' second ratios.

If the second ratio is a constant times ∏ (αk + β)^e, each term gives one linear equation in the
exponents e for every prime. So a few terms decide many exponents.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache

import flint
from gmpy2 import remove

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Factor, Kind, ProductFormula
from tilingviz.guessing.primes import prime_exponents
from tilingviz.guessing.shortest import Shifts, cheapest_sum, shortest_factors

K = Polynomial.of("k")
# The largest slope α and the largest shift β/α of each attempt, the usual ones first.
USUAL_FORMS = ((2, 4), (4, 4), (6, 4))
RARE_FORMS = ((2, 40), (6, 12), (12, 4))
# A longer constant is written in H and factorials, if it can be.
_LONGEST_CONSTANT = 10**6
_LARGEST_BASE_BITS = 128


def product_formulas(
    terms: Mapping[int, Fraction], held_back: int, dictionaries: Iterable[tuple[int, int]]
) -> Iterator[ProductFormula]:
    """Candidates in `K` for terms at consecutive k. The last few only weed out bad fits."""
    if len(terms) < 4 + held_back or min(terms.values()) <= 0:
        return
    ratios = {k: terms[k + 2] * terms[k] / terms[k + 1] ** 2 for k in list(terms)[:-2]}
    # The constant cancels from one ratio to the next.
    changes = {k: ratios[k + 1] / ratios[k] for k in list(ratios)[:-1]}
    fitted = dict(list(changes.items())[:-held_back])
    for slope, reach in dictionaries:
        shifts = _shifts(fitted, slope, reach)
        if shifts is not None and all(
            _change(shifts, k) == change for k, change in changes.items()
        ):
            # Forms of equal length differ in the constant and the powers that they leave over.
            forms = (shortest_factors(shifts, K, min(terms), lean) for lean in (0, 1, -1))
            found = [_with_powers(factors, terms) for factors in forms if factors is not None]
            yield from sorted(filter(None, found), key=_length)[:1]
            return


def _change(shifts: Shifts, k: int) -> Fraction:
    return math.prod((((k + 1 + s) / (k + s)) ** m for s, m in shifts.items()), start=Fraction(1))


def _length(formula: ProductFormula) -> int:
    return len(formula.factors) + len(formula.powers) + (formula.constant != 1)


def _shifts(changes: Mapping[int, Fraction], largest_slope: int, reach: int) -> Shifts | None:
    first, limit = min(changes), largest_slope * (max(changes) + 1 + reach)
    target: dict[tuple[int, int], int] = {}
    for k, change in changes.items():
        exponents = prime_exponents(change, limit)
        if exponents is None:
            return None
        target.update({(k, prime): e for prime, e in exponents.items()})
    forms = [
        (slope, offset)
        for slope in range(1, largest_slope + 1)
        for offset in range(max(1 - slope * first, -slope * reach), slope * reach + 1)
        if math.gcd(slope, offset) == 1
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


@cache
def _step_exponents(value: int, step: int) -> Mapping[int, int]:
    """The prime exponents of (value + step) / value."""
    exponents = Counter({int(p): int(e) for p, e in flint.fmpz(value + step).factor()})
    exponents.subtract({int(p): int(e) for p, e in flint.fmpz(value).factor()})
    return exponents


def _with_powers(factors: list[Factor], terms: Mapping[int, Fraction]) -> ProductFormula | None:
    """What the factors leave over has a constant second ratio, so three terms decide it."""
    bare, first = ProductFormula(factors=tuple(factors)), min(terms)
    rest = [terms[k] / bare({"k": k}) for k in range(first, first + 3)]
    steps = K - first
    bases = {rest[1] / rest[0]: steps}
    second = rest[2] * rest[0] / rest[1] ** 2
    bases[second] = bases.get(second, Polynomial()) + steps * (steps - 1) / 2
    powers: defaultdict[int, Polynomial] = defaultdict(Polynomial)
    for base, exponent in bases.items():
        for part, sign in zip(base.as_integer_ratio(), (1, -1), strict=True):
            if part.bit_length() > _LARGEST_BASE_BITS and prime_exponents(part, 1000) is None:
                return None
            for prime, times in flint.fmpz(part).factor():
                powers[int(prime)] += sign * int(times) * exponent
    return with_constant(rest[0], powers, factors)


def with_constant(
    constant: Fraction, powers: Mapping[int, Polynomial], factors: Iterable[Factor]
) -> ProductFormula:
    """Each prime is written once: in its power if that varies, or else in the constant."""
    varying = []
    for prime, exponent in sorted(powers.items()):
        if exponent.degree:
            top, bottom = (remove(part, prime)[1] for part in constant.as_integer_ratio())
            constant /= Fraction(prime) ** (top - bottom)
            varying.append((prime, exponent + top - bottom))
        else:
            constant *= Fraction(prime) ** int(exponent.constant)
    constant, spelt = _in_factorials(constant)
    return ProductFormula(constant, tuple(varying), (*factors, *spelt))


def _in_factorials(constant: Fraction) -> tuple[Fraction, list[Factor]]:
    """A side of fixed length 20 leaves H(20), which has 138 digits."""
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
    found = cheapest_sum(
        columns, [1 + 0.01 * option.kind.value for option in options], exponents, insist=True
    )
    if found is None:
        return constant, []
    chosen = [replace(option, exponent=e) for option, e in zip(options, found, strict=True) if e]
    plain = ProductFormula(factors=tuple(f for f in chosen if f.kind is Kind.PLAIN))
    return plain({}), [factor for factor in chosen if factor.kind is not Kind.PLAIN]
