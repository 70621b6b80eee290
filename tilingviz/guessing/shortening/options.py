"""The factors that a product with given lines might be written with."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median
from typing import NamedTuple

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.factors import INDEX, ONE, STAIRS, Base, Factor, Kind, Rounding
from tilingviz.guessing.laws import Lines, direction_of, lines_of_staircase, slope_of
from tilingviz.guessing.points import Point
from tilingviz.guessing.rings import Form, Ring
from tilingviz.model.arrays import Integers

Direction = tuple[int, ...]
_LONGEST_STEP, _LARGEST_SCALE = 12, 6
_IN_Q = (Kind.PLAIN, Kind.FACTORIAL, Kind.HYPERFACTORIAL, Kind.DOUBLE_HYPERFACTORIAL)
_OF_EVEN_NUMBERS = (Kind.DOUBLE_FACTORIAL, Kind.DOUBLE_HYPERFACTORIAL)


class Floor(NamedTuple):
    """A part u of a form, whose quotient by the divisor is rounded down, or up."""

    part: Direction
    divisor: int
    up: bool

    def gain(self, points: Integers, period: int) -> Integers:
        """What the rounding adds to u over the divisor, times the period."""
        u, divisor = points @ self.part, self.divisor
        return np.asarray(period // divisor * (-u % divisor if self.up else -(u % divisor)))


class Option(NamedTuple):
    """A factor whose argument is `form` over the period, with the `floor` if it has one.

    With a `length`, also over the period, it is a running product whose argument grows by `step`.
    If that is `descending`, the j-th term has the exponent length − j.
    """

    kind: Kind
    form: Form
    base: Base | None = None
    floor: Floor | None = None
    length: Form | None = None
    step: int = 0
    descending: bool = False

    def end(self) -> Form:
        """The argument that would follow the last."""
        assert self.length is not None
        return tuple(c + self.step * x for c, x in zip(self.form, self.length, strict=True))

    def staircases(self) -> Iterator[tuple[Form, int, Mapping[int, int]]]:
        """Forms, each with a step and the exponent of the staircase at each offset from it."""
        if self.length is None:
            yield self.form, *STAIRS[self.kind]
            return
        exponents = {0: 1} if self.descending else {0: 1, -self.step: -1}
        if self.kind is Kind.FACTORIAL:
            exponents = dict.fromkeys(range(1 - self.step, 1), 1)
        yield self.end(), self.step, exponents
        if slope_of(self.form):
            yield self.form, self.step, {offset: -e for offset, e in exponents.items()}

    def lines(self, gain: int, period: int, ring: Ring) -> Lines:
        """In a class in which the floor has this gain."""
        lines: Lines = Counter()
        scales = self.base.scales() if self.base else {1: 1}
        for form, step, exponents in self.staircases():
            for offset, exponent in exponents.items():
                shifted = (*form[:-1], form[-1] + gain + offset * period)
                for line, times in lines_of_staircase(shifted, step, period):
                    for scale, sign in scales.items():
                        scaled = line if scale == 1 else tuple(scale * c for c in line)
                        lines[ring.reduced(scaled)] += sign * times * exponent
        return lines

    def rounding(self, names: Sequence[str]) -> Rounding | None:
        if self.floor is None:
            return None
        return Rounding(Polynomial.linear(names, (*self.floor.part, 0)), *self.floor[1:])

    def factor(self, exponent: int, names: Sequence[str], period: int) -> Factor:
        argument = Polynomial.linear(names, self.form) / period
        if rounding := self.rounding(names):
            argument += Polynomial.of(rounding.name) - rounding.form / rounding.divisor
        if self.length is None:
            return Factor(self.kind, argument, exponent, base=self.base)
        j, length = Polynomial.of(INDEX), Polynomial.linear(names, self.length) / period
        power = length - j if self.descending else ONE
        argument += self.step * j
        return Factor(self.kind, argument, exponent, length=length, power=power, base=self.base)


@dataclass(frozen=True)
class Setting:
    """The `lines` of each residue class, and the `points` at which the factors must be defined."""

    lines: Mapping[Point, Lines]
    points: Integers
    period: int
    ring: Ring


class Catalogue:
    """Lists the options near the lines that have whole arguments, and are defined at the points."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.period = setting, setting.period
        self.classes = np.array(list(setting.lines))
        self._lowest: dict[tuple[Direction, Floor | None], int] = {}
        self._remainders: dict[tuple[Direction, Floor | None], list[int]] = {}
        self.by_direction: dict[Direction, list[Lines]] = defaultdict(
            lambda: [Counter() for _ in setting.lines]
        )
        for index, lines in enumerate(setting.lines.values()):
            for line, exponent in lines.items():
                self.by_direction[direction_of(line)][index][line] = exponent
        self.by_direction = dict(sorted(self.by_direction.items()))

    def _values(self, form: Form, floor: Floor | None, points: Integers) -> Integers:
        gain = floor.gain(points, self.period) if floor else 0
        return np.asarray(points @ form[:-1] + gain)

    def lowest(self, form: Form, floor: Floor | None = None) -> int:
        """The least value at the points."""
        if (key := (form[:-1], floor)) not in self._lowest:
            self._lowest[key] = int(self._values(form, floor, self.setting.points).min())
        return self._lowest[key] + form[-1]

    def remainders(self, form: Form, floor: Floor | None = None) -> list[int]:
        """In each class, the remainder modulo the period. It is 0 where the argument is whole."""
        if (key := (form[:-1], floor)) not in self._remainders:
            self._remainders[key] = self._values(form, floor, self.classes).tolist()
        return [(x + form[-1]) % self.period for x in self._remainders[key]]

    def is_defined_near_zero(self, option: Option) -> bool:
        """Whether it leaves room for a claim from 0 up. A form that falls has a wall to tell."""
        form = option.form
        if form[-1] >= self.period * (option.kind.least_argument + bool(option.floor)):
            return True
        lowest = self._values(form, option.floor, self.classes).min() + form[-1]
        return min(form[:-1]) < 0 or bool(lowest >= self.period * option.kind.least_argument)

    def _is_usable(self, form: Form, least: int, floor: Floor | None = None) -> bool:
        return self.lowest(form, floor) >= least * self.period and not any(
            self.remainders(form, floor)
        )

    def _slopes(self, direction: Direction) -> list[tuple[int, Base | None]]:
        """The slopes, times the period, of the factors that could give this direction's lines."""
        own = {slope_of(line) for lines in self.by_direction[direction] for line in lines}
        if not self.setting.ring.in_q:
            simple = {part for slope in own for part in _divisors(slope)}
            slopes = {x * m for x in simple for m in _divisors(self.period)}
            return [(slope, None) for slope in sorted(slopes | {2 * self.period})]
        scales = {(x // s, s) for x in own for s in _divisors(x) if s <= _LARGEST_SCALE}
        found: set[tuple[int, Base | None]] = {(slope, Base(scale)) for slope, scale in scales}
        found |= {(slope, Base(scale // 2, True)) for slope, scale in scales if scale % 2 == 0}
        return sorted(found)

    def _forms(self, direction: Direction, slope: int) -> list[Form]:
        """The forms with this slope whose zeros lie near those of the lines."""
        lines = {line for lines in self.by_direction[direction] for line in lines}
        centres = {slope * line[-1] // slope_of(line) for line in lines}
        reach = (2 + slope // 2) * self.period
        offsets = {x for centre in centres for x in range(centre - reach, centre + reach + 1)}
        return [(*(slope * c for c in direction), offset) for offset in sorted(offsets)]

    def _floors(self, direction: Direction, slope: int) -> list[Floor]:
        """Roundings that could account for the differences between the classes."""
        own = self.by_direction[direction]
        if all(lines == own[0] for lines in own):
            return []
        if len(direction) == 1:
            ratio = Fraction(slope, self.period)
            whole = (ratio.numerator * direction[0],)
            return [Floor(whole, ratio.denominator, up) for up in (False, True) if ratio % 1]
        odd = [(0, slope * c) if slope * c % 2 else (0,) for c in direction]
        parts: dict[tuple[int, ...], Direction] = {}
        # Of the parts with the same parity in every class, the longest leaves fewest halves.
        for part in sorted(itertools.product(*odd), key=np.count_nonzero):
            parities = (self.classes @ part % 2).tolist()
            told = {(frozenset(x.items()), parity) for x, parity in zip(own, parities, strict=True)}
            if len(set(parities)) > 1 and len(told) == len({lines for lines, _ in told}):
                parts[tuple(parities)] = part
        return [Floor(part, 2, up) for part in parts.values() for up in (False, True)]

    def closed(self, with_halves: bool) -> Iterator[Option]:
        """Those with no running product. H at halves can do all that the double factorials do."""
        kinds: Sequence[Kind] = _IN_Q if self.setting.ring.in_q else list(STAIRS)
        if with_halves:
            kinds = (Kind.PLAIN, Kind.FACTORIAL, Kind.HYPERFACTORIAL)
        for direction in self.by_direction:
            for slope, base in self._slopes(direction):
                floors = [None, *self._floors(direction, slope)]
                for form, floor, kind in itertools.product(
                    self._forms(direction, slope), floors, kinds
                ):
                    option = Option(kind, form, base, floor)
                    if with_halves and kind is Kind.HYPERFACTORIAL:
                        if self.lowest(form, floor) >= 0:
                            yield option
                    elif self._is_usable(form, kind.least_argument, floor) and self._is_plain(
                        option
                    ):
                        yield option

    def _is_plain(self, option: Option) -> bool:
        """Whether it has lines at all, and is not some other option in disguise."""
        form, kind = option.form, option.kind
        if slope_of(form) % STAIRS[kind].step:
            return False
        if option.base and option.base.plus and kind not in (Kind.PLAIN, Kind.FACTORIAL):
            return False
        if kind in _OF_EVEN_NUMBERS:
            return any(c % (2 * self.period) for c in form)
        if kind is Kind.PLAIN and option.floor is None:
            if option.base is not None:
                return option.base.scale == 1
            return math.gcd(*form) == self.period
        return True

    def lengths(self, direction: Direction) -> list[Form]:
        """The lengths of running products along one direction: t, or t over the period."""
        found = []
        for slope in dict.fromkeys((self.period, 1)):
            form = tuple(slope * c for c in direction)
            # A shifted parameter shifts all the lines, and the length along with them.
            shifts = [
                slope * x[-1] / slope_of(x)
                for own in self.by_direction.get(direction, ())
                for x in own
            ]
            centre, lowest = round(median(shifts or [0])), self.lowest((*form, 0))
            near = sorted(range(-self.period, self.period + 1), key=abs)
            offsets = [0, *(centre + step for step in near), -lowest]
            lengths = ((*form, offset) for offset in dict.fromkeys(offsets))
            found += [length for length in lengths if self._is_usable(length, 0)]
        return found

    def running(self, length: Form) -> Iterator[Option]:
        """The running products of one length, both of whose ends could give some of the lines."""
        ends = {
            (tuple(slope * c for c in direction), base): self._forms(direction, slope)
            for direction in self.by_direction
            for slope, base in self._slopes(direction)
        }
        for (slopes, base), forms in ends.items():
            for step in _divisors(math.gcd(*slopes))[:_LONGEST_STEP]:
                first = tuple(c - step * x for c, x in zip(slopes, length, strict=False))
                if any(first) and ((first, base) not in ends or math.gcd(*first) % step):
                    continue
                starts = {(*first, form[-1] - step * length[-1]) for form in forms}
                for start in sorted(starts.union(ends.get((first, base), ()))):
                    yield from self._variants(Option(Kind.PLAIN, start, base, None, length, step))

    def _variants(self, option: Option) -> Iterator[Option]:
        if self._is_usable(option.form, 0):
            yield option._replace(kind=Kind.FACTORIAL)
        is_reduced = (
            option.base.scale == 1
            if option.base
            else (math.gcd(option.step * self.period, *option.form) == self.period)
        )
        if is_reduced and self._is_usable(option.form, 1):
            yield option
            if not slope_of(option.form):
                yield option._replace(descending=True)


def _divisors(number: int) -> list[int]:
    return [d for d in range(1, number + 1) if number % d == 0]
