"""The shortest products that have given lines."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf

from tilingviz.guessing.bodies import ProductFormula
from tilingviz.guessing.factors import STAIRS, Kind
from tilingviz.guessing.laws import direction_of, slope_of
from tilingviz.guessing.rings import Form
from tilingviz.guessing.shortening.costs import KIND_COSTS, NARROWER_COST, RANGE_COST, TERM_COST
from tilingviz.guessing.shortening.options import Catalogue, Option, Setting
from tilingviz.guessing.sparse import cheapest_sum

# An equation for the exponent of a line in some classes, or for that of π.
Column = dict[Hashable, int]
# Options that go together, with the length that their running products should have.
Plan = tuple[list[Option], Form | None]
# A product that is longer by so much may still win, by its powers or its binomials.
_SPARE_COST = 2


class _Problem:
    """Options as columns. Classes that no option can tell apart share their equations."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self._columns = catalogue, dict[Option, Column]()
        self._distinct: dict[tuple[int, ...], list[int]] = {}
        self.target: Column = {}
        for direction, own in catalogue.by_direction.items():
            is_uniform = all(lines == own[0] for lines in own)
            every = len(direction) == 1 and not is_uniform
            self._distinct[direction] = [i for i, x in enumerate(own) if every or own.index(x) == i]
            for index in self._distinct[direction]:
                self.target.update({(index, line): e for line, e in own[index].items()})

    def column(self, option: Option) -> Column:
        if option not in self._columns:
            self._columns[option] = self._lines(option) | self._roots_of_pi(option)
        return self._columns[option]

    def _gains(self, option: Option) -> list[int]:
        classes, period = self.catalogue.classes, self.catalogue.period
        return (
            list(option.floor.gain(classes, period).tolist())
            if option.floor
            else [0] * len(classes)
        )

    def _lines(self, option: Option) -> Column:
        period, ring = self.catalogue.period, self.catalogue.setting.ring
        if option.floor is None:
            lines = option.lines(0, period, ring).items()
            return {(i, x): e for x, e in lines if e for i in self._distinct[direction_of(x)]}
        gains, indices = self._gains(option), self._distinct[direction_of(option.form)]
        return {
            (i, x): e for i in indices for x, e in option.lines(gains[i], period, ring).items() if e
        }

    def _roots_of_pi(self, option: Option) -> Column:
        """H(x) at a half has x + 1/2 of them, which is a linear form in each class."""
        column: Column = {}
        remainders = self.catalogue.remainders(option.form, option.floor)
        if any(remainders):
            for index, gain in enumerate(self._gains(option)):
                form = (*option.form[:-1], option.form[-1] + gain + 1) if remainders[index] else ()
                column.update({("π", index, place): c for place, c in enumerate(form) if c})
        return column

    def solved(
        self, options: Sequence[Option], costs: Sequence[float], bound: float = inf
    ) -> dict[Option, int] | None:
        """The exponent of each option in use. It need not find any that cost `bound` or more."""
        exponents = cheapest_sum(list(map(self.column, options)), costs, self.target, bound)
        return (
            None
            if exponents is None
            else {x: e for x, e in zip(options, exponents, strict=True) if e}
        )


def _cost(option: Option, catalogue: Catalogue, centre: int, chosen_length: Form | None) -> float:
    """Among equally long products, it prefers arguments that are 0 at t = −`centre`."""
    form, period = option.form, catalogue.period
    cost = KIND_COSTS[option.kind] + TERM_COST * sum(map(bool, form))
    if not catalogue.is_defined_near_zero(option):
        cost += NARROWER_COST / 2
    if form[-1] and any(catalogue.remainders(form, option.floor)):
        cost += 0.6  # it is better to have H(x)² than H(x − 1/2) H(x + 1/2)
    if option.floor:
        cost += 3 * TERM_COST
    if option.base:
        cost += TERM_COST * (option.base.scale > 1) + option.base.plus * TERM_COST / 2
    if option.descending:
        cost += 0.5 if option.base else 2.5  # a number's mostly needs a power beside it
    if option.length:
        cost += (
            TERM_COST
            if option.length == chosen_length
            else RANGE_COST + 0.1 * abs(option.length[-1])
        )
    distance = form[-1] - centre * (slope_of(form) or option.step * period)
    return cost + (0.002 * abs(distance) + 0.003 * (form[-1] < 0) + 0.001 * slope_of(form)) / period


def shortest_products(setting: Setting, names: Sequence[str]) -> Iterator[ProductFormula]:
    """Products without their powers: a few for each way in which they might be written."""
    catalogue = Catalogue(setting)
    problem, best = _Problem(catalogue), inf
    for plans in _rounds(catalogue, len(names)):
        for options, length in plans:
            overhead = RANGE_COST if length else 0
            costs = [_cost(option, catalogue, 0, length) for option in options]
            found = problem.solved(options, costs, best + _SPARE_COST - overhead)
            if found is not None:
                best = min(best, overhead + sum(_cost(x, catalogue, 0, length) for x in found))
                for variant in _variants(problem, found, options, length):
                    yield _product(catalogue, variant, names)
                if len(names) == 1 and all(x.length and x.kind is Kind.FACTORIAL for x in found):
                    return  # another length would only add factors outside the product
        if best < inf:
            return


def _rounds(catalogue: Catalogue, dimension: int) -> Iterator[Iterable[Plan]]:
    """The plans of a round compete. A later round is needed only if all before it have failed.

    So a formula that H and factorials can write keeps them, as in the papers.
    """
    closed = list(catalogue.closed(with_halves=False))
    usual = [option for option in closed if STAIRS[option.kind].step == 1]
    has_halves = catalogue.period == 2 and not catalogue.setting.ring.in_q
    halves = list(catalogue.closed(with_halves=True)) if has_halves else []
    has_floors = any(option.floor for option in halves)
    doubled = [*usual, *(option for option in closed if option.kind is Kind.DOUBLE_FACTORIAL)]
    yield [(usual, None), (doubled, None), *([(halves, None)] if has_floors else [])]

    def with_running_products() -> Iterator[Plan]:
        yield closed, None
        if halves and not has_floors:
            yield halves, None
        for place in range(dimension):
            lengths = catalogue.lengths(tuple(int(i == place) for i in range(dimension)))
            for length in lengths[: 1 if dimension > 1 else 3]:
                yield [*(halves if has_floors else closed), *catalogue.running(length)], length

    yield with_running_products()
    # Each direction may need a running product of its own.
    lengths = [x for direction in catalogue.by_direction for x in catalogue.lengths(direction)]
    own = (x for length in lengths for x in catalogue.running(length) if not slope_of(x.form))
    yield [([*closed, *own], None)]


def _variants(
    problem: _Problem, found: dict[Option, int], options: Sequence[Option], length: Form | None
) -> Iterator[dict[Option, int]]:
    """Products that differ in their offsets, and so in the constant and powers that they leave."""
    yield found
    slopes = {option.form[:-1] for option in found}
    kinds = {(x.kind, x.form[:-1], x.step, x.base, x.length, x.descending) for x in found}
    similar = [
        x
        for x in options
        if (x.kind, x.form[:-1], x.step, x.base, x.length, x.descending) in kinds
        or (x.form[:-1] in slopes and x.kind in (Kind.PLAIN, Kind.FACTORIAL) and not x.length)
    ]
    for centre in (0, 1, -1) if found and len(similar[0].form) == 2 else (0,):
        # A power is no longer to write than one factor, so those in use become cheaper.
        costs = [
            _cost(x, problem.catalogue, centre, length) / max(abs(found.get(x, 0)), 1)
            for x in similar
        ]
        if variant := problem.solved(similar, costs):
            yield variant


def _product(
    catalogue: Catalogue, found: dict[Option, int], names: Sequence[str]
) -> ProductFormula:
    factors = []
    for option, exponent in found.items():
        at_halves = any(catalogue.remainders(option.form, option.floor))
        factors.append(
            replace(option.factor(exponent, names, catalogue.period), at_halves=at_halves)
        )
    roundings = dict.fromkeys(option.rounding(names) for option in found)
    return ProductFormula(factors=tuple(factors), roundings=tuple(filter(None, roundings)))
