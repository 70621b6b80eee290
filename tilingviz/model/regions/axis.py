"""The line along which the paper cuts a region in two."""

import math
from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import AnyArray, Cells, Integers, Point, Tiles
from tilingviz.model.geometry.cells import DOWN, STEPS, tile_array
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import RowLattice, in_rows
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.shape import Shape


@dataclass(frozen=True)
class Axis:
    """Once moved by `frame`, the axis runs through the vertex (0, `level`), along the lattice's
    `axis_step`. On triangles that is the line below row `level`. On squares it is the diagonal of
    the cells with y − x = `level`.
    """

    frame: Motion
    level: int

    @staticmethod
    def central(shape: Shape) -> "Axis":
        frame = Motion(shape.lattice)
        if isinstance(shape, Aztec):
            return Axis(frame, 1 - shape.b % 2)
        if isinstance(shape, Hexagon) and 0 < shape.sides[5] == shape.sides[3] < shape.box.height:
            return Axis(frame, shape.sides[5])
        centre = shape.lattice.coordinates(shape.centre())
        return Axis(frame, round(float(_levels(in_rows(shape.lattice, "an axis"), centre))))

    @property
    def lattice(self) -> RowLattice:
        return in_rows(self.frame.lattice, "an axis")

    @property
    def halves_cells(self) -> bool:
        """Whether it runs through cells, and not along their sides."""
        return self.lattice.axis_step not in self.lattice.side_steps

    @property
    def position_spacing(self) -> float:
        return math.hypot(*self.lattice.points(self.lattice.axis_step))

    @property
    def level_spacing(self) -> float:
        """The distance to the next parallel axis."""
        return self.lattice.cell_area * self.lattice.cells_in_domain / self.position_spacing

    @property
    def overhang(self) -> float:
        """How far the cells on the axis reach to either side of it."""
        return self.level_spacing if self.halves_cells else 0.0

    def normal(self) -> Point:
        """The unit vector that points to the upper half."""
        x, y = self.lattice.points(self.lattice.axis_step) / self.position_spacing
        return np.asarray((-y, x) @ self.frame.matrix.T)

    def shifted(self, lines: int, shape: Shape) -> "Axis":
        """A parallel axis, as far that way as the shape reaches."""
        if not lines or not shape.cell_count():
            return self
        heights = self.heights(np.concatenate(shape.mask().runs()))
        low, high = int(heights.min()), int(heights.max())
        if not self.halves_cells:
            low, high = low // 2 + 1, high // 2
        return Axis(self.frame, self.level + min(max(lines, min(low, 0)), max(high, 0)))

    def heights(self, cells: Cells | Tiles) -> Integers:
        """Positive above the axis, negative below it, and zero for a cell that it halves."""
        above = _levels(self.lattice, self.frame.cells(cells)) - self.level
        return above if self.halves_cells else 2 * above + 1

    def cells_beside(self, steps: Integers) -> Tiles:
        """The cell above the axis and the cell below it, at so many steps along it. They are the
        same cell where the axis halves it.
        """
        upper = self.lattice.cell_shift(
            np.add(steps[:, None] * self.lattice.axis_step, (0, self.level))
        )
        lower = upper if self.halves_cells else upper + STEPS[DOWN]
        return tile_array(self.frame.inverse().cells(np.stack([upper, lower], axis=1)))

    def positions(self, shape: Shape) -> Tiles:
        """`cells_beside` the axis, from where it enters the shape to where it last leaves."""
        along = self.lattice.coordinates(self.frame.points(shape.corners()))[:, 0]
        if not len(along):
            return tile_array([])
        pairs = self.cells_beside(np.arange(int(along.min()) - 2, int(along.max()) + 2))
        inside = np.flatnonzero(shape.contains(pairs).any(axis=1))
        return pairs[inside[0] : inside[-1] + 1] if len(inside) else pairs[:0]

    def tile_sides(self, tiles: Tiles) -> Integers:
        """+1 for a tile of the upper half, −1 for the lower, 0 for a lozenge across the axis."""
        return np.asarray(np.sign(self.heights(tiles).reshape(-1, 2).sum(axis=1)))


def _levels(lattice: RowLattice, places: AnyArray) -> AnyArray:
    """The level of the axis through each cell or vertex."""
    i, j = lattice.axis_step
    return np.asarray(i * places[..., 1] - j * places[..., 0])
