"""Random members to fit a formula in several parameters to."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from statistics import median

from tilingviz.guessing.points import Point, with_coordinate
from tilingviz.guessing.terms import Terms, Value

# The points x − h, x and x + h, for a step h along one parameter.
Triple = tuple[Point, Point, Point]
# How many values a parameter takes, by their number. Few need more, to give enough members.
_SPANS, _SPAN, _NARROW_SPAN = {2: 14, 3: 12}, 10, 6
_FIRST_MEMBERS, _LONG_BITS = 24, 1000
_SHARE_LOPSIDED, _COUNTING_SECONDS = 0.3, 60
# Of a list, the largest members of each class are not fitted, so that they can confirm.
_HELD_BACK = 6
# Members with a parameter below this may be exceptions.
SURELY_REGULAR = 3
_FIRST_TRIES, _TRIES_A_MEMBER = 300, 40


def parities_of(point: Point) -> Point:
    return tuple(x % 2 for x in point)


class Sample:
    """Members whose parameters are `least` or more. With `parities`, only those of that class."""

    def __init__(self, terms: Terms, least: int, parities: Point | None = None) -> None:
        self.terms, self.least, self.parities = terms, least, parities
        self.members: dict[Point, Value] = {}
        self._random = random.Random(str(parities))
        self._tried: set[Point] = set()
        self._triples: list[Triple] = []

    def has(self, point: Point) -> bool:
        return min(point) >= self.least and self.parities in (None, parities_of(point))

    def witnesses(self) -> dict[Point, Value]:
        """Its members, and others that are known and too large to be exceptions."""
        least = self.least if self.terms.is_list else SURELY_REGULAR
        known = self.terms.members().items()
        return self.members | {p: x for p, x in known if self.has(p) and min(p) >= least}

    def _span(self) -> int:
        """Long values are costly, and have enough primes to tell even in a narrow range."""
        first = islice(filter(None, self.terms.members().values()), _FIRST_MEMBERS)
        bits = [x.numerator.bit_length() for x in first if isinstance(x, Fraction)]
        if self.terms.clues.in_q or (bits and median(bits) > _LONG_BITS):
            return _NARROW_SPAN
        return _SPANS.get(len(self.terms.parameters), _SPAN)

    def _draws(self, margin: int) -> Iterator[Point]:
        """Points that were not tried yet. Their range widens as the near ones are used up."""
        dimension = len(self.terms.parameters)
        span = self._span()
        least, repeats = self.least + margin, 0
        while True:
            point = tuple(least + self._random.randrange(span) for _ in range(dimension))
            # A factor in one parameter alone needs more values of it than the span has.
            if self._random.random() < _SHARE_LOPSIDED:
                far = least + self._random.randrange(span, span * 5 // 2)
                point = with_coordinate(point, self._random.randrange(dimension), far)
            if self.parities is not None:
                point = tuple(
                    x + (parity - least) % 2 - (x - least) % 2
                    for x, parity in zip(point, self.parities, strict=True)
                )
            repeats = repeats + 1 if point in self._tried else 0
            if repeats > 3:
                span, repeats = span + 2, 0
            elif not repeats:
                self._tried.add(point)
                yield point

    def _is_worth_trying(self) -> bool:
        is_in_time = self.terms.seconds < _COUNTING_SECONDS * self.terms.clues.effort
        return is_in_time and len(self._tried) < _FIRST_TRIES + _TRIES_A_MEMBER * len(self.members)

    def _take(self, points: list[Point]) -> None:
        self.terms.ask(points, _COUNTING_SECONDS * self.terms.clues.effort - self.terms.seconds)
        values = ((point, self.terms.known.get(point)) for point in points)
        self.members.update((point, value) for point, value in values if value is not None)

    def grown(self, size: int) -> dict[Point, Value]:
        """So many members or more, as far as they can be found in time."""
        if self.terms.is_list:
            known = sorted(filter(self.has, self.terms.members()), key=sum)
            self._take(known[: -min(_HELD_BACK, len(known) // 3) or None])
            return self.members
        draws = self._draws(0)
        while len(self.members) < size and self._is_worth_trying():
            self._take([next(draws) for _ in range(size - len(self.members))])
        if not self.members:
            # The source's own error, if it has one, says more than that nothing was found.
            self.terms(min(self._tried, default=next(draws)))
        return self.members

    def triples(self, number: int, step: int) -> list[Triple]:
        """So many triples of members or more, if they can be found, in random order."""
        if self.terms.is_list:
            found = self._among_members(list(self.grown(0)), step)
            return self._random.sample(found, min(number, len(found)))
        draws, dimension = self._draws(step), len(self.terms.parameters)
        fruitless = 0
        while len(self._triples) < number and fruitless < 3 and self._is_worth_trying():
            centres = [
                next(draws) for _ in range(max((number - len(self._triples)) // dimension, 4))
            ]
            self._take(centres)
            centres = [centre for centre in centres if centre in self.members]
            self._take([x for centre in centres for each in _around(centre, step) for x in each])
            if not all(self.members.values()):
                break
            found = self._among_members(centres, step)
            self._triples += found
            fruitless = 0 if found else fruitless + bool(centres)
        return self._triples

    def _among_members(self, centres: list[Point], step: int) -> list[Triple]:
        triples = (triple for centre in centres for triple in _around(centre, step))
        return [triple for triple in triples if all(map(self.members.get, triple))]


def _around(centre: Point, step: int) -> Iterator[Triple]:
    for place, x in enumerate(centre):
        yield (
            with_coordinate(centre, place, x - step),
            centre,
            with_coordinate(centre, place, x + step),
        )
