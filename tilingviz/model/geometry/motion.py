"""Rigid motions that carry a lattice onto itself."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Cells, Matrix, Points, Tiles, Vertices
from tilingviz.model.geometry.cells import cell_array, tile_array
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import RowLattice, in_rows


def rotation(degrees: float) -> Matrix:
    """The matrix that turns row vectors counterclockwise."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([(cos, sin), (-sin, cos)])


@dataclass(frozen=True)
class Motion:
    """Mirror left to right if `mirrored`, turn by `turns` steps, then translate by a vertex.

    A step is 60° on triangles and 90° on squares. Other lattices are only translated.
    """

    lattice: Lattice
    turns: int = 0
    mirrored: bool = False
    shift: tuple[int, int] = (0, 0)

    @property
    def degrees(self) -> float:
        return self.turns and 360 * self.turns / in_rows(self.lattice).cells_at_vertex

    @property
    def matrix(self) -> Matrix:
        return _matrix(self.degrees, self.mirrored)

    def points(self, points: ArrayLike) -> Points:
        return np.asarray(np.asarray(points) @ self.matrix + self.lattice.points(self.shift))

    def vertices(self, vertices: ArrayLike) -> Vertices:
        moved = self.lattice.coordinates(self.points(self.lattice.points(vertices)))
        return np.asarray(np.rint(moved), np.int64)

    def cells(self, cells: Any) -> Cells:
        array = cell_array(cells)
        if not len(array):  # as most of a region's sets of defects are
            return array
        if not (self.turns or self.mirrored):
            return np.asarray(array + self.lattice.cell_shift(self.shift))
        return self.lattice.cells_at(self.points(self.lattice.centres(array)))

    def tiles(self, tiles: Any) -> Tiles:
        return tile_array(self.cells(tiles))

    def then_shift(self, vertex: ArrayLike) -> "Motion":
        i, j = np.add(self.shift, vertex).tolist()
        return Motion(self.lattice, self.turns, self.mirrored, (i, j))

    def inverse(self) -> "Motion":
        turns = self.turns
        if turns and not self.mirrored:
            turns = -turns % in_rows(self.lattice).cells_at_vertex
        linear = Motion(self.lattice, turns, self.mirrored)
        return linear.then_shift(-linear.vertices(self.shift))


@cache
def _matrix(degrees: float, mirrored: bool) -> Matrix:
    return np.asarray(np.diag([-1 if mirrored else 1, 1]) @ rotation(degrees))


def point_group(lattice: Lattice) -> list[Motion]:
    """The motions that fix the origin, the identity first."""
    if not isinstance(lattice, RowLattice):
        return [Motion(lattice)]
    return [
        Motion(lattice, turns, mirrored)
        for mirrored in (False, True)
        for turns in range(lattice.cells_at_vertex)
    ]
