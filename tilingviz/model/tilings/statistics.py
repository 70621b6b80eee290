"""Volume, vertical tiles and a hole's height. Each is a sum of a number for each tile."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from tilingviz.model.arrays import Integers, Tiles
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import DOWN, Cell
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.tilings.tiling import Tiling

# What each tile adds to a statistic.
TileNumbers = Callable[[Tiles], Integers]


class Statistic(NamedTuple):
    """`cell` is for a height. All but "vertical" are measured from their least value."""

    kind: str
    cell: Cell = (0, 0)

    @staticmethod
    def named(name: object) -> "Statistic":
        text = "".join(name.lower().split()) if isinstance(name, str) else ""
        if found := re.fullmatch("height:(-?[0-9]{1,10}),(-?[0-9]{1,10})", text):
            return Statistic("height", (int(found[1]), int(found[2])))
        if text not in ("volume", "vertical"):
            raise InputError(
                f"unknown statistic {excerpt(name)}; use volume, vertical or height:X,Y"
            )
        return Statistic(text)

    def on(self, shape: Shape) -> TileNumbers:
        return partial(self._of_tiles, shape)

    def _of_tiles(self, shape: Shape, tiles: Tiles) -> Integers:
        """Only the vertical tiles add anything."""
        lattice = in_rows(shape.lattice, "a statistic")
        x, upper_row = tiles[:, 0, 0], np.maximum(tiles[:, 0, 1], tiles[:, 1, 1])
        is_vertical = (x == tiles[:, 1, 0]).astype(np.int64)
        signs = np.where((x + upper_row) & 1, -is_vertical, is_vertical)  # by the upper colour
        if self.kind == "volume":
            # Each row has as many signs in one tiling as in another, so x may start anywhere.
            return np.asarray(signs * ((x - shape.box.x) // lattice.cells_in_domain))
        if self.kind == "height":
            # A ray goes to the right along the cell's lower side, or if it has none its upper.
            cell_x, cell_y = self.cell
            row = cell_y if lattice.has_side(self.cell, DOWN) else cell_y + 1
            return np.where((x > cell_x) & (upper_row == row), signs, 0)
        return np.asarray(is_vertical)


class Levels(NamedTuple):
    """A hole's levels go from 0, where the sum over the tiles is `least`, up to `top`."""

    by: Statistic
    least: int
    top: int

    def level_of(self, tiling: Tiling) -> int:
        return int(self.by.on(tiling.region.shape)(tiling.pairs()).sum()) - self.least


VOLUME = Statistic("volume")
