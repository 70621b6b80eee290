"""A shape with its defects."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np

from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.grid import MAX_COORDINATE, Grid
from tilingviz.model.holes import counted, describe_holes
from tilingviz.model.lattice import (
    Cell,
    Lattice,
    Tile,
    cell_array,
    cell_list,
    tile_list,
    tile_of,
)
from tilingviz.model.motion import Motion
from tilingviz.model.shapes import Shape, black_excess


@dataclass(frozen=True, repr=False)
class Region:
    """`holes` are removed cells, `fixed` tiles are in every tiling, `barriers` are in none.

    The constructor trusts its arguments; `checked` and the `with_` methods do not.
    """

    shape: Shape
    holes: frozenset[Cell] = frozenset()
    fixed: frozenset[Tile] = frozenset()
    barriers: frozenset[Tile] = frozenset()

    @staticmethod
    def checked(
        shape: Shape,
        holes: Iterable[Cell] = (),
        fixed: Iterable[Tile] = (),
        barriers: Iterable[Tile] = (),
    ) -> "Region":
        """A region, or an `InputError` that names the first entry at fault."""
        removed = [checked_cell(hole) for hole in holes]
        outside = np.flatnonzero(~shape.contains(cell_array(removed)))
        if len(outside):
            raise InputError(f"hole {list(removed[outside[0]])} is outside the region")
        region = Region(
            shape,
            frozenset(removed),
            _checked_tiles(shape, fixed, "fixed tile"),
            _checked_tiles(shape, barriers, "barrier"),
        )
        region._check_overlaps()
        return region

    def _check_overlaps(self) -> None:
        owners: dict[Cell, Tile] = {}
        for tile in sorted(self.fixed):
            if tile in self.barriers:
                raise InputError(f"fixed tile {spell(tile)} is also a barrier")
            for cell in tile:
                if cell in self.holes:
                    raise InputError(f"fixed tile {spell(tile)} overlaps the hole {list(cell)}")
                if owners.setdefault(cell, tile) != tile:
                    raise InputError(
                        f"fixed tile {spell(tile)} overlaps the fixed tile {spell(owners[cell])}"
                    )

    def __repr__(self) -> str:
        return f"<Region: {self.describe()}>"

    @property
    def lattice(self) -> Lattice:
        return self.shape.lattice

    @property
    def is_plain(self) -> bool:
        return not (self.holes or self.fixed or self.barriers)

    def with_holes(self, *cells: Cell) -> "Region":
        """This region without these cells, each a pair (x, y).

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(2, 3, 2, 3, 2, 3).with_holes((1, 2)))
        54
        """
        return Region.checked(self.shape, chain(self.holes, cells), self.fixed, self.barriers)

    def with_fixed(self, *tiles: Tile) -> "Region":
        """This region with these tiles, each a pair of neighbouring cells, in every tiling.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(3, 4, 3).with_fixed(((3, 2), (3, 3))))
        1372
        """
        return Region.checked(self.shape, self.holes, chain(self.fixed, tiles), self.barriers)

    def with_barriers(self, *tiles: Tile) -> "Region":
        """This region with these tiles, each a pair of neighbouring cells, in no tiling.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(3, 4, 3).with_barriers(((3, 2), (3, 3))))
        2744
        """
        return Region.checked(self.shape, self.holes, self.fixed, chain(self.barriers, tiles))

    def without_defects(self) -> "Region":
        return Region(self.shape)

    def describe(self) -> str:
        defects = describe_defects(self.lattice, self.holes, len(self.fixed), len(self.barriers))
        return self.shape.describe() + (f" with {defects}" if defects else "")

    def defect_count(self) -> int:
        """Removed cells, fixed tiles and barriers together."""
        return len(self.holes) + len(self.fixed) + len(self.barriers)

    def cell_count(self) -> int:
        """The number of cells that a tiling covers."""
        return sum(self.shape.colour_counts()) - len(self.holes)

    def imbalance(self) -> int:
        """Black cells less white cells. A region with a tiling has 0."""
        black, white = self.shape.colour_counts()
        return black - white - _black_excess(self.holes)

    def describe_colours(self) -> str:
        black = (self.cell_count() + self.imbalance()) // 2
        numbers = enumerate((black, self.cell_count() - black))
        return " and ".join(f"{n:,} {self.lattice.name_cells(colour, n)}" for colour, n in numbers)

    def covered(self) -> Grid:
        """The cells that a tiling covers."""
        grid = self.shape.mask().on(self.shape.box)
        grid.values[grid.index(cell_array(self.holes))] = False
        return grid

    def free(self) -> Grid:
        """The cells that are left to tile once the fixed tiles are laid."""
        grid = self.covered()
        grid.values[grid.index(cell_array(self.fixed))] = False
        return grid

    def moved(self, motion: Motion) -> tuple["Region", Motion]:
        """The image in its standard position, and the motion that really takes it there."""
        shape, motion = self.shape.moved(motion)
        return self.carried(motion, shape), motion

    def carried(self, motion: Motion, shape: Shape) -> "Region":
        """These defects, moved onto another shape, without those that fall outside it."""
        holes = motion.cells(self.holes)

        def tiles(old: frozenset[Tile]) -> frozenset[Tile]:
            pairs = motion.cells(old).reshape(-1, 2, 2)
            return frozenset(tile_list(pairs[shape.contains(pairs).all(axis=1)]))

        kept = frozenset(cell_list(holes[shape.contains(holes)]))
        return Region(shape, kept, tiles(self.fixed), tiles(self.barriers))


@lru_cache(maxsize=4)
def _black_excess(cells: frozenset[Cell]) -> int:
    return black_excess(cell_array(cells))


def spell(tile: Tile) -> str:
    """A tile as a document writes it."""
    return str([list(cell) for cell in tile])


@lru_cache(maxsize=32)
def describe_defects(lattice: Lattice, holes: frozenset[Cell], fixed: int, barriers: int) -> str:
    tiles = ((fixed, "fixed tile"), (barriers, "barrier"))
    parts = describe_holes(lattice, holes) + [counted(*kind) for kind in tiles if kind[0]]
    return " and ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 1 else parts)


def checked_cell(cell: Sequence[int]) -> Cell:
    try:
        x, y = map(operator.index, cell)
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(cell)} is not a cell: a cell is a pair of integers") from None
    if max(abs(x), abs(y)) > 2 * MAX_COORDINATE:
        raise InputError(f"a cell is beyond the limit on coordinates, {MAX_COORDINATE:,}")
    return x, y


def _checked_pair(tile: Tile) -> Tile:
    try:
        first, second = tile
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(tile)} is not a tile: a tile is a pair of cells") from None
    return checked_cell(first), checked_cell(second)


def _checked_tiles(shape: Shape, entries: Iterable[Tile], noun: str) -> frozenset[Tile]:
    tiles = [_checked_pair(entry) for entry in entries]
    inside = shape.contains(cell_array(tiles)).reshape(-1, 2).tolist()
    for tile, fits in zip(tiles, inside, strict=True):
        if tile[1] not in shape.lattice.neighbours(tile[0]):
            raise InputError(f"{noun} {spell(tile)}: the cells are not neighbours")
        if not all(fits):
            raise InputError(f"{noun} {spell(tile)} is outside the region")
    return frozenset(tile_of(*tile) for tile in tiles)
