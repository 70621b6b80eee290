"""Volume, vertical tiles and a hole's height. Each is a sum of a number for each tile."""

import re
from typing import NamedTuple

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.lattice import TRIANGLES, Cell, Lattice, is_black
from tilingviz.model.tilings.tiling import Tiling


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

    def of_tiles(self, lattice: Lattice, pairs: Array) -> Array:
        x, upper = pairs[:, 0, 0], pairs[..., 1].max(axis=1, initial=-(2**40))
        is_vertical = (x == pairs[:, 1, 0]).astype(np.int64)
        signs = is_vertical * (1 - 2 * ((x + upper) & 1))
        if self.kind == "volume":
            # Each row has as many signs in one tiling as in another, so x may start anywhere.
            steps = x - x.min(initial=2**40)
            return np.asarray(signs * (steps // 2 if lattice is TRIANGLES else steps))
        if self.kind == "height":
            line = self.cell[1] + (lattice is TRIANGLES and not is_black(self.cell))
            return np.asarray(signs * ((x > self.cell[0]) & (upper == line)))
        return np.asarray(is_vertical)


class Levels(NamedTuple):
    """A hole's levels go from 0, where the sum over the tiles is `least`, up to `top`."""

    by: Statistic
    least: int
    top: int

    def level_of(self, tiling: Tiling) -> int:
        return int(self.by.of_tiles(tiling.region.lattice, tiling.pairs()).sum()) - self.least


VOLUME = Statistic("volume")
