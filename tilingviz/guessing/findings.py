"""What can still be said of numbers for which no formula was found."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from gmpy2 import is_square, isqrt

from tilingviz.arithmetic.formatting import digits, power_plain
from tilingviz.arithmetic.notation import TEXT
from tilingviz.guessing.formula import Slice, Verdict
from tilingviz.guessing.points import Point, by_name, spell_point, with_coordinate
from tilingviz.guessing.primes import split_smooth
from tilingviz.guessing.reasons import FEWEST_MEMBERS, prime_bound
from tilingviz.guessing.search import search
from tilingviz.guessing.shortening.powers import exponent_polynomials
from tilingviz.guessing.terms import OUT_OF_RANGE, Terms

# A slice gets this share of the time that a search of its own would.
_EFFORT_OF_A_SLICE = 0.3
_MEMBERS_SHOWN, _SPARE_MEMBERS, _LONGEST_REST, _MOST_PRIMES = 3, 4, 12, 8
_SMALL_MEMBERS, _READABLE_BITS = 24, 100


def findings(verdict: Verdict, terms: Terms) -> Iterator[Verdict]:
    """A verdict without a formula, with ever more of what was found. The slices take a while."""
    verdict = replace(verdict, smooth_part=tuple(_smooth_part(terms)))
    yield verdict
    through = _member_to_slice_through(terms)
    if len(terms.parameters) > 1 and through is not None:
        for place in range(len(through)):
            if found := _slice(terms, through, place):
                verdict = replace(verdict, slices=(*verdict.slices, found))
                yield verdict


def _member_to_slice_through(terms: Terms) -> Point | None:
    """The one on show, or else a small one in which no parameter is as special as 1."""
    if terms.clues.shown is not None:
        return terms.clues.shown
    points = (point for point, value in terms.members().items() if value)
    return min(points, key=lambda point: (sum(abs(x - 3) for x in point), point), default=None)


def _slice(terms: Terms, through: Point, place: int) -> Slice | None:
    def embed(point: Point) -> Point:
        return with_coordinate(through, place, *point)

    name, clues = terms.parameters[place], terms.clues
    clues = replace(
        clues.without_members(),
        floor=clues.floor,
        reach=max(clues.reach, 2 * max(through) + 4),  # the held ones are constants now
        effort=_EFFORT_OF_A_SLICE * clues.effort,
    )
    line = terms.restricted([name], embed, clues)
    known = terms.members().items()
    line.known = {(p[place],): value for p, value in known if embed((p[place],)) == p}
    try:
        formula = search(line).formula
    except OUT_OF_RANGE:
        return None
    held = {other: x for other, x in by_name(terms.parameters, through).items() if other != name}
    return None if formula is None else Slice(held, formula)


def _smooth_part(terms: Terms) -> Iterator[str]:
    members = {
        point: value
        for point, value in sorted(
            terms.members().items(), key=lambda each: (sum(each[0]), each[0])
        )
        if value and isinstance(value, Fraction) and min(point) > 0
    }
    if len(members) < FEWEST_MEMBERS:
        return
    if pattern := _pattern(terms, members):
        yield pattern
    # Large enough to show the pattern, and small enough to read.
    by_size = sorted(list(members)[:_SMALL_MEMBERS], key=lambda point: _bits(members[point]))
    short = [point for point in by_size if _bits(members[point]) <= _READABLE_BITS]
    for point in by_size[: max(len(short), _MEMBERS_SHOWN)][-_MEMBERS_SHOWN:]:
        write = partial(_factored, limit=prime_bound(point, terms.clues.reach))
        top, bottom = members[point].as_integer_ratio()
        text = write(top) if bottom == 1 else f"({write(top)})/({write(bottom)})"
        yield f"At {spell_point(terms.parameters, point)} the value is {text}."


def _bits(value: Fraction) -> int:
    return (value.numerator * value.denominator).bit_length()


def _factored(number: int, limit: int) -> str:
    """Its small primes, and what they leave in brackets."""
    exponents, rest = split_smooth(abs(number), limit)
    parts = [power_plain(prime, e) for prime, e in exponents.items()]
    if len(parts) > _MOST_PRIMES:
        parts[_MOST_PRIMES - 2 : -1] = ["…"]
    if rest > 1:
        root = isqrt(rest)
        text = power_plain(digits(root), 2) if root**2 == rest else digits(rest)
        text = text if len(text) <= _LONGEST_REST else f"{len(digits(rest)):,} digits"
        parts.append(f"[{text}, with no prime up to {limit}]")
    return ("-" if number < 0 else "") + (" * ".join(parts) or "1")


def _pattern(terms: Terms, members: Mapping[Point, Fraction]) -> str:
    """The small primes whose exponents are polynomials, and whether what they leave is a square."""
    dimension = len(terms.parameters)
    if len(members) < math.comb(dimension + 2, 2) + _SPARE_MEMBERS:
        return ""
    places = [by_name(terms.parameters, point) for point in members]
    rests, powers = list(members.values()), {}
    for prime in (2, 3, 5, 7):
        exponents = [_exponent(value, prime) for value in rests]
        if found := exponent_polynomials(places, [{prime: e} for e in exponents]):
            powers[prime] = TEXT.power(str(prime), str(found[prime]))
            rests = [x / Fraction(prime) ** e for x, e in zip(rests, exponents, strict=True)]
    are_squares = all(rest > 0 and is_square(rest.numerator * rest.denominator) for rest in rests)
    each = f"Each of these {len(members)} values is"
    if not powers:
        return f"{each} a square." if are_squares else ""
    return (
        f"{each} {TEXT.product(list(powers.values()))} times a "
        f"{'square' if are_squares else 'number'} with no factor {' or '.join(map(str, powers))}."
    )


def _exponent(value: Fraction, prime: int) -> int:
    above, below = (split_smooth(abs(part), prime)[0] for part in value.as_integer_ratio())
    return above[prime] - below[prime]
