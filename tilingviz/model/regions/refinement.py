"""Which of a region's tilings are meant, and how they are weighted."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Rational
from typing import NamedTuple

import numpy as np

from tilingviz.model.arrays import Indices, Integers, Tiles
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import Cell, Tile, in_order, tile_array
from tilingviz.model.geometry.grid import Box
from tilingviz.model.regions.groups import in_words
from tilingviz.model.words import counted

ONE = Fraction(1)
MOST_DIGITS, LONGEST_PERIOD = 30, 1000
_RATIONAL = re.compile(r"[-+]?(\d{1,40}/\d{1,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[-+]?\d{1,2})?)")
_TITLES = {
    "free": "free cells",
    "symmetry": "a symmetry",
    "weights": "weights",
    "height": "a held height",
    "up_to": "a count up to symmetry",
}
UP_TO = {"turns": "up to turns", "all": "up to turns and reflections"}
NO_VOLUME = (
    "with free cells a tiling has no volume, as the heights along a free boundary are not fixed"
)
WeightedTiles = tuple[tuple[Tile, Fraction], ...]


def checked_weight(given: object, name: str = "a weight") -> Fraction:
    """A float means the decimal that it is written as, so that 0.9 is 9/10."""
    text = (
        "".join(str(given).lower().split()) if isinstance(given, str | float | np.floating) else ""
    )
    if isinstance(given, Rational) and not isinstance(given, bool):
        weight = Fraction(int(given.numerator), int(given.denominator))
    elif _RATIONAL.fullmatch(text) and text.isascii() and not re.search("/0+$", text):
        weight = Fraction(text)
    else:
        raise InputError(f"{name} must be a number such as 2, 0.9 or 1/2, not {excerpt(given)}")
    if max(abs(weight.numerator), weight.denominator) >= 10**MOST_DIGITS:
        raise InputError(f"{name} may have {MOST_DIGITS} digits above the bar, and as many below")
    if weight <= 0:
        advice = "" if name == "q" else "; a barrier forbids a tile"
        raise InputError(f"{name} must be positive, not {weight}{advice}")
    return weight


def merged(tiles: Iterable[tuple[Tile, Fraction]]) -> WeightedTiles:
    """Weights that meet on one tile multiply."""
    products: dict[Tile, Fraction] = {}
    for tile, weight in tiles:
        products[tile] = products.get(tile, ONE) * weight
    return tuple(sorted(item for item in products.items() if item[1] != 1))


def in_first_period(tile: Tile, period: tuple[int, int]) -> Tile:
    (x, y), (u, v) = tile
    dx, dy = x - x % period[0], y - y % period[1]
    return (x - dx, y - dy), (u - dx, v - dy)


@dataclass(frozen=True)
class Weights:
    """A tiling weighs q to its volume, times the weights of its tiles.

    Each tile of the `pattern` lies in the first `period`, and repeats with it.
    """

    q: Fraction = ONE
    tiles: WeightedTiles = ()
    period: tuple[int, int] = (1, 1)
    pattern: WeightedTiles = ()

    def __bool__(self) -> bool:
        return self.q != 1 or bool(self.tiles or self.pattern)

    def denominators(self) -> frozenset[int]:
        return frozenset(
            w.denominator for w in (self.q, *(w for _, w in self.tiles + self.pattern))
        )

    def of_tiles(self, tiles: Tiles) -> tuple[tuple[Fraction, ...], Indices]:
        """The different weights of these tiles, apart from q, and the place of each tile's among
        them. The first is always 1.
        """
        ordered = in_order(tiles)
        periods = ordered[:, :1] - ordered[:, :1] % self.period
        own_weights = [ONE, *(weight for _, weight in self.tiles)]
        pattern_weights = [ONE, *(weight for _, weight in self.pattern)]
        own = _places_among(self.tiles, ordered)
        in_pattern = _places_among(self.pattern, ordered - periods)
        size = len(pattern_weights)
        pairs, pair_of_tile = np.unique(own * size + in_pattern, return_inverse=True)
        products = [own_weights[pair // size] * pattern_weights[pair % size] for pair in pairs]
        places = {value: place for place, value in enumerate(dict.fromkeys([ONE, *products]))}
        place_of_pair = np.array([places[value] for value in products], np.int64)
        return tuple(places), place_of_pair[pair_of_tile]

    def describe(self) -> str:
        parts = [] if self.q == 1 else [f"q = {self.q}"]
        if self.tiles:
            parts.append(counted(len(self.tiles), "tile"))
        if self.pattern:
            parts.append("a pattern of period {} × {}".format(*self.period))
        return " and ".join(parts)


def two_periodic(weight: Fraction) -> Weights:
    """On squares: the four dominoes of every other 2 × 2 block have this weight."""
    tiles = ((0, 0), (1, 0)), ((0, 1), (1, 1)), ((0, 0), (0, 1)), ((1, 0), (1, 1))
    return Weights(period=(2, 2), pattern=merged((tile, weight) for tile in tiles))


def _places_among(tiles: WeightedTiles, asked: Tiles) -> Indices:
    """For each tile that is asked about, 1 + its place among these, or else 0."""
    if not tiles:
        return np.zeros(len(asked), np.int64)
    own = tile_array([tile for tile, _ in tiles])
    box = Box.around(own.reshape(-1, 2))

    def keys(pairs: Tiles) -> Integers:
        """−1 for a tile that leaves the box."""
        numbers = (pairs[..., 0] - box.x) * box.height + pairs[..., 1] - box.y
        both = numbers[:, 0] * (box.width * box.height) + numbers[:, 1]
        return np.where(box.holds(pairs[:, 0]) & box.holds(pairs[:, 1]), both, -1)

    known, wanted = keys(own), keys(asked)
    order = np.argsort(known)
    places = order[np.minimum(np.searchsorted(known[order], wanted), len(known) - 1)]
    return np.where(known[places] == wanted, places + 1, 0)


class Height(NamedTuple):
    """The hole or fixed tile that has the cell `at` is held at this level, from 0 at its lowest."""

    at: Cell
    level: int


@dataclass(frozen=True)
class Refinement:
    """The `free` cells may stay uncovered. With `up_to`, a key of `UP_TO`, tilings that are images
    of each other count once. The parts combine, except that q needs a volume.
    """

    symmetry: tuple[str, ...] = ()
    weights: Weights = Weights()
    height: Height | None = None
    free: frozenset[Cell] = frozenset()
    up_to: str = ""

    def __post_init__(self) -> None:
        if self.free and self.weights.q != 1:
            raise InputError(f"q and free cells cannot be combined: {NO_VOLUME}")

    def __bool__(self) -> bool:
        return bool(self.kinds)

    @property
    def kinds(self) -> list[str]:
        return [title for field, title in _TITLES.items() if getattr(self, field)]

    @property
    def restricts(self) -> bool:
        """Whether only some of the tilings are meant."""
        return bool(self.symmetry or self.height)

    @property
    def needs_quotient(self) -> bool:
        """Whether the tilings are other than the perfect matchings of the cells."""
        return bool(self.symmetry or self.free)

    @property
    def is_beyond_one_matching(self) -> bool:
        """Whether it takes more than one matching of the cells to tell which tiles can be laid."""
        return self.needs_quotient or self.restricts

    def without_free(self) -> "Refinement":
        return replace(self, free=frozenset()) if self.free else self

    def refuse(self, what: str) -> None:
        """For something that cannot honour it, and must not ignore it."""
        if self:
            raise InputError(f"{what} cannot be combined with {self.kinds[0]}")

    def describe(self, turned_degrees: float | None = None) -> str:
        """What follows a region's description, beside a picture that is turned by so much."""
        parts = []
        if self.symmetry:
            parts.append(f"symmetric under {in_words(self.symmetry, turned_degrees)}")
        if self.height:
            parts.append(f"with {self.height.at} held at level {self.height.level}")
        if self.weights:
            parts.append(f"weighted by {self.weights.describe()}")
        if self.up_to:
            parts.append(UP_TO[self.up_to])
        return "".join(f", {part}" for part in parts)
