"""What the members themselves say of why no formula was found."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from gmpy2 import gcd, mpz

from tilingviz.arithmetic.factoring import factorise
from tilingviz.arithmetic.notation import TEXT
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.guessing.fitting.recurrences import MOST_DEGREE
from tilingviz.guessing.one_parameter import ENOUGH_TERMS
from tilingviz.guessing.points import Point, by_name, spell_point
from tilingviz.guessing.primes import rough_part
from tilingviz.guessing.support import Support
from tilingviz.guessing.terms import Clues, Terms

FEWEST_MEMBERS, _MEMBERS_FACTORED = 6, 24
_FACTOR_SECONDS = 0.05
# A product's primes are at most a few times its parameters, or come from its constants. A list's
# constants are not known, so no prime below the third number is held against a product.
_SLOPE, _SLACK, _LEAST_LARGE_PRIME = 15, 30, 10_000
_USUAL_Q = (Fraction(2), Fraction(3), Fraction(5), Fraction(3, 2))
_LARGEST_COEFFICIENT = 10**6


def where_non_zero(terms: Terms, support: Support) -> str:
    if not support:
        return ""
    names = terms.parameters
    conditions = " and ".join(support.written(TEXT))
    points = (point for point in terms.members() if min(point) > 0)
    zeros = sum(not support.contains(by_name(names, point)) for point in points)
    return (
        f"The counts are 0 except where {conditions}, to judge by {zeros} other members with "
        f"{', '.join(names)} ≥ 1."
    )


def why_none(terms: Terms) -> str:
    """Each reason is one that these very numbers bear out."""
    if not terms.parameters:
        return "One member is too few to guess from."
    members = dict(sorted(terms.members().items(), key=lambda member: (sum(member[0]), member[0])))
    if not members and terms.clues.is_ratio:
        return "No member has a ratio: what it is divided by has no tiling, or does not exist."
    if len(members) < FEWEST_MEMBERS:
        return f"There are too few members to guess from: {len(members)}. More may decide it."
    if gap := _gap(terms):
        return f"The term at {gap} is missing, and a fit needs a long run without a gap."
    for point, value in members.items():
        if isinstance(value, QProduct) and value.is_rough:
            return (
                f"At {spell_point(terms.parameters, point)} the polynomial has a factor that is "
                "not cyclotomic, so it is not a product of q-numbers."
            )
    non_zero = [point for point, value in members.items() if value]
    # Only some are factored: evenly spread, and with the largest. Both sides of a fraction count.
    step = math.ceil(len(non_zero) / _MEMBERS_FACTORED) or 1
    numbers = {
        point: abs(value.numerator * value.denominator)
        for point in reversed(non_zero[::-step])
        if isinstance(value := members[point], Fraction)
    }
    if rough := _rough_parts(numbers, terms.clues.reach):
        return _q_numbers(rough, terms.clues) or (
            _what_large_primes_say(terms, numbers, rough) + _what_may_decide(terms)
        )
    if len(non_zero) < len(members):
        zero = spell_point(terms.parameters, next(p for p in reversed(members) if not members[p]))
        return f"Some members, such as {zero}, are 0, in a pattern that was not found."
    return (
        f"{_what_allows_a_product(terms, numbers)}. None that was tried fits, and a single wrong "
        f"term would hide one.{_what_may_decide(terms)}"
    )


def _what_allows_a_product(terms: Terms, numbers: Mapping[Point, int]) -> str:
    if terms.clues.in_q:
        return "Each member is a number times a product of q-numbers"
    parts = {
        point: rough_part(x, prime_bound(point, terms.clues.reach)) for point, x in numbers.items()
    }
    if rough := {point: part for point, part in reversed(parts.items()) if part > 1}:
        return f"A product with large constants is possible, though {_a_large_prime(terms, rough)}"
    return "No prime factor of these members speaks against a product"


def _gap(terms: Terms) -> str:
    """The last term that is left out of a list whose n are otherwise evenly spaced."""
    if not terms.is_list or len(terms.parameters) > 1:
        return ""
    pairs = list(pairwise(sorted(n for (n,) in terms.members())))
    step = min(b - a for a, b in pairs)
    missing = [b - step for a, b in pairs if b - a > step]
    return spell_point(terms.parameters, missing[-1:]) if 0 < 4 * len(missing) <= len(pairs) else ""


def _what_may_decide(terms: Terms) -> str:
    if len(terms.parameters) > 1:
        return " Fewer parameters at a time may decide it."
    number = len(terms.members())
    if number < ENOUGH_TERMS and (terms.is_list or len(terms.known) < ENOUGH_TERMS):
        return f" More members than these {number} may decide it."
    return ""


def prime_bound(point: Point, reach: int) -> int:
    """The largest prime that a product is likely to have at this point."""
    return _SLOPE * sum(map(abs, point)) + _SLACK + 4 * reach


def _without_primes_of(number: int, other: int) -> int:
    while (common := gcd(number, other)) > 1:
        number //= common
    return int(number)


def _rough_parts(numbers: Mapping[Point, int], reach: int) -> dict[Point, int]:
    """The part of each number whose primes are too large for a product, where it has one."""
    parts = {
        point: rough_part(number, max(prime_bound(point, reach), _LEAST_LARGE_PRIME))
        for point, number in numbers.items()
    }
    # A prime that divides all but the first few may be a constant, or the base of a power.
    later = list(parts.values())[len(parts) // 8 :]
    shared = math.gcd(*later) if len(parts) > 2 else 1
    parts = {point: _without_primes_of(part, shared) for point, part in parts.items()}
    return {point: part for point, part in parts.items() if part > 1}


def _new_primes_met(rough: Mapping[Point, int]) -> int:
    """How many members have a large prime that no smaller member has."""
    parts = list(rough.values())
    return sum(_without_primes_of(x, math.prod(parts[:i])) > 1 for i, x in enumerate(parts))


def _is_made_of_q_numbers(number: int, q: Fraction, most: int) -> bool:
    """Whether each prime in it divides the numerator of q, its denominator, or some q^k − 1."""
    top, bottom = map(mpz, q.as_integer_ratio())
    number = _without_primes_of(number, top * bottom)
    for k in range(1, most + 1):
        if number > 1:
            number = _without_primes_of(number, top**k - bottom**k)
    return number == 1


def _q_numbers(rough: Mapping[Point, int], clues: Clues) -> str:
    """Says so, if numbers q^k − 1 account for all the rough parts."""
    is_weighted = clues.q != 1
    # With no weight to go by, a single prime may be of this form by chance.
    if not is_weighted and _new_primes_met(rough) <= 1:
        return ""
    for q in (clues.q,) if is_weighted else _USUAL_Q:
        if all(
            _is_made_of_q_numbers(part, q, prime_bound(point, clues.reach))
            for point, part in rough.items()
        ):
            return (
                f"Each large prime factor that was met divides some q^k - 1 with q = {q}. That "
                "points to a product of such q-numbers. A guess by volume, with no weight, looks "
                "for one."
            )
    return ""


def _what_large_primes_say(
    terms: Terms, numbers: Mapping[Point, int], rough: Mapping[Point, int]
) -> str:
    """`numbers` are the members that were factored, the largest last, and `rough` their parts."""
    evidence = _a_large_prime(terms, rough)
    *_, largest = numbers
    if largest not in rough and 4 * len(rough) <= len(numbers):
        return (
            f"Most members have only small prime factors, but {evidence}. Such a member may be "
            "an exception, or wrong."
        )
    is_mostly_smooth = rough.get(largest, 1) ** 2 <= numbers[largest]
    grows_as_a_polynomial = all(
        part <= _LARGEST_COEFFICIENT * (sum(map(abs, point)) + 2) ** MOST_DEGREE
        for point, part in rough.items()
    )
    if is_mostly_smooth and grows_as_a_polynomial:
        return (
            f"A plain product is unlikely, as {evidence}. But the large factors are small enough "
            "to come from a polynomial."
        )
    return (
        f"A product of factorials, linear factors and powers is unlikely: {evidence}, and such a "
        "product's primes are only a few times its parameters and constants."
    )


def _a_large_prime(terms: Terms, rough: Mapping[Point, int]) -> str:
    for point, part in rough.items():
        if part < 10**100 and (primes := factorise(part, _FACTOR_SECONDS).primes):
            where = spell_point(terms.parameters, point)
            return f"at {where} there is the prime factor {primes[-1][0]}"
    return f"at {spell_point(terms.parameters, next(iter(rough)))} there is a large prime factor"
