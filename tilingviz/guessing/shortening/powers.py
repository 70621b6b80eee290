"""What a product's factors leave over: a constant, and powers with polynomial exponents."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod

import flint
from gmpy2 import iroot, is_power, remove

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.guessing.bodies import ProductFormula, with_roundings
from tilingviz.guessing.factors import Base, Factor, Kind, Rounding
from tilingviz.guessing.primes import prime_exponents, split_smooth
from tilingviz.guessing.rings import exponents_of, quotient
from tilingviz.guessing.sparse import cheapest_sum
from tilingviz.guessing.terms import Value

# A longer constant is written in H and factorials, if it can be.
_LONGEST_CONSTANT, _LARGEST_IN_A_CONSTANT = 10**6, 300
_TRIAL_LIMIT, _LARGEST_BASE_BITS = 1000, 128


def exponent_polynomials(
    places: Sequence[Values], exponents: Sequence[Mapping[int, int]], degree: int = 2
) -> dict[int, Polynomial] | None:
    """For each key, the polynomial that gives its exponent at every place, if all have one.

    Earlier names and lower degrees are preferred, where the places leave a choice.
    """
    keys = sorted({key for each in exponents for key, e in each.items() if e})
    names = list(places[0])
    monomials = [x for d in range(degree + 1) for x in combinations_with_replacement(names, d)]
    monomials.sort(key=lambda monomial: max(map(names.index, monomial), default=0))
    rows = [
        [*(prod(values[name] for name in x) for x in monomials), *(own.get(key, 0) for key in keys)]
        for values, own in zip(places, exponents, strict=True)
    ]
    reduced, bottom, rank = flint.fmpz_mat(rows).rref()
    found = dict.fromkeys(keys, Polynomial())
    for row in reduced.tolist()[:rank]:
        pivot = next(place for place, entry in enumerate(row) if entry)
        if pivot >= len(monomials):
            return None
        for key, top in zip(keys, row[len(monomials) :], strict=True):
            term = tuple(sorted(monomials[pivot])), Fraction(int(top), int(bottom))
            found[key] += Polynomial.sum_of([term])
    return found


def completed(
    bare: ProductFormula, members: Sequence[tuple[Values, Value]], roundings: Iterable[Rounding]
) -> ProductFormula | None:
    """The product with the constant and the powers that make it give these members' values.

    The exponents may use the `roundings` as well as the product's own.
    """
    offered = list(dict.fromkeys((*bare.roundings, *roundings)))
    places = [with_roundings(values, offered) for values, _ in members]
    try:
        rests = [quotient(value, bare(values)) for values, value in members]
    except ArithmeticError:
        return None
    numbers = [rest.constant if isinstance(rest, QProduct) else rest for rest in rests]
    found = _with_prime_powers(bare, places, numbers)
    if found is not None and bare.q_power is not None:
        found = _with_q_powers(found, places, [x for x in rests if isinstance(x, QProduct)])
    if found is None:
        return None
    exponents = [*(e for _, e in found.powers), *(f.power for f in found.factors)]
    used = {
        name for exponent in (*exponents, found.q_power or Polynomial()) for name in exponent.names
    }
    return replace(
        found, roundings=tuple(r for r in offered if r in bare.roundings or r.name in used)
    )


def _primes_of(number: int, known: set[int]) -> Counter[int] | None:
    """All its prime factors, if that is easy. Large ones join the `known`."""
    exponents, rest = split_smooth(number, _TRIAL_LIMIT)
    for prime in known:
        rest, exponents[prime] = remove(rest, prime)
    times = 1
    while rest.bit_length() > _LARGEST_BASE_BITS and is_power(rest):
        k = next(k for k in range(2, rest.bit_length()) if iroot(rest, k)[1])
        rest, times = iroot(rest, k)[0], times * k
    if rest.bit_length() > _LARGEST_BASE_BITS:
        return None
    for prime, e in flint.fmpz(int(rest)).factor():
        known.add(int(prime))
        exponents[int(prime)] = times * int(e)
    return exponents


def _with_prime_powers(
    bare: ProductFormula, places: Sequence[Values], numbers: Sequence[Fraction]
) -> ProductFormula | None:
    """The constant may be anything, so only the quotients by the first number are factored."""
    constant, exponents, large = numbers[0], [], set[int]()
    for number in numbers:
        top, bottom = (number / constant).as_integer_ratio()
        above, below = (
            (_primes_of(top, large), _primes_of(bottom, large)) if top > 0 else (None, None)
        )
        if above is None or below is None:
            return None
        above.subtract(below)
        exponents.append(above)
    found = exponent_polynomials(places, exponents)
    if found is None:
        return None
    # Each prime is written once: in its power if that varies, or else in the constant.
    powers = []
    for prime, exponent in found.items():
        times = int(remove(constant.numerator, prime)[1] - remove(constant.denominator, prime)[1])
        constant /= Fraction(prime) ** times
        powers.append((prime, exponent + times))
    spelt = None
    if max(map(abs, constant.as_integer_ratio())) > _LONGEST_CONSTANT and bare.q_power is None:
        spelt = _in_factorials(prime_exponents(abs(constant), _LARGEST_IN_A_CONSTANT), None)
    kept = tuple(factor for factor in spelt or () if factor.kind is not Kind.PLAIN)
    rest = quotient(constant, ProductFormula(factors=kept)({}))
    assert isinstance(rest, Fraction)
    return replace(bare, constant=rest, powers=tuple(powers)).times(kept)


def _with_q_powers(
    body: ProductFormula, places: Sequence[Values], rests: Sequence[QProduct]
) -> ProductFormula | None:
    """A volume is cubic in the sides, and so may the exponent of q be."""
    if any(rest.is_rough for rest in rests):
        return None
    exponents = exponent_polynomials(places, [dict(rest.exponents) for rest in rests])
    lowest = [{0: rest.power} for rest in rests]
    power = exponent_polynomials(places, lowest)
    if power is None:
        power = exponent_polynomials(places, lowest, 3)
    if exponents is None or power is None:
        return None
    factors = []
    for m in sorted(exponents, reverse=True):
        if (exponent := exponents[m]).degree:
            is_sum = m % 2 == 0 and exponents.get(m // 2) == -exponent
            if is_sum:  # (1 − q^2k)/(1 − q^k) = 1 + q^k
                exponents[m // 2] = Polynomial()
            sign, argument = exponent.leading_sign, Polynomial.of(m // 2 if is_sum else m)
            factors.append(
                Factor(Kind.PLAIN, argument, sign, power=sign * exponent, base=Base(1, is_sum))
            )
    constants = Counter({m: int(e.constant) for m, e in exponents.items() if not e.degree})
    spelt = _in_factorials(constants, Base())
    if spelt is None:
        return None
    return replace(body, q_power=power.get(0, Polynomial())).times([*factors, *spelt])


def _in_factorials(exponents: Counter[int] | None, base: Base | None) -> list[Factor] | None:
    """A constant with these primes, in H, factorials and plain factors.

    For example, a side of fixed length 20 leaves H(20), which has 138 digits.
    """
    if exponents is None:
        return None
    sizes = range(1 if base else 2, max(exponents, default=0) + 15)
    kinds = (Kind.PLAIN, Kind.FACTORIAL, Kind.HYPERFACTORIAL)
    options = [Factor(kind, Polynomial.of(x), base=base) for kind in kinds for x in sizes]
    q_power = Polynomial() if base else None
    values = (ProductFormula(factors=(option,), q_power=q_power)({}) for option in options)
    columns = [exponents_of(value, sizes[-1]) or Counter() for value in values]
    costs = [1 + 0.01 * option.kind.value for option in options]
    found = cheapest_sum(columns, costs, exponents)
    if found is None:
        return None
    return [replace(option, exponent=e) for option, e in zip(options, found, strict=True) if e]
