"""The line along which the paper cuts a region in two."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.lattice import TRIANGLES, Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.shapes.shape import Aztec, Hexagon, Shape


@dataclass(frozen=True)
class Axis:
    """After `frame`, the axis is the line below row `level` on triangles, and the diagonal of
    cells with y − x = `level` on squares.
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
        x, y = shape.lattice.coordinates(shape.centre())
        return Axis(frame, round(y if shape.lattice is TRIANGLES else y - x))

    @property
    def lattice(self) -> Lattice:
        return self.frame.lattice

    def shifted(self, lines: int, shape: Shape) -> "Axis":
        """A parallel axis, as far that way as the shape reaches."""
        if not lines or not sum(shape.colour_counts()):
            return self
        heights = self.heights(np.concatenate(shape.mask().runs()))
        low, high = int(heights.min()), int(heights.max())
        if self.lattice is TRIANGLES:
            low, high = low // 2 + 1, high // 2
        return Axis(self.frame, self.level + min(max(lines, min(low, 0)), max(high, 0)))

    def heights(self, cells: Array) -> Array:
        """Positive above the axis, negative below it, zero for a square on it."""
        x, y = self.frame.cells(cells).T
        return np.asarray(
            2 * (y - self.level) + 1 if self.lattice is TRIANGLES else y - x - self.level
        )

    def normal(self) -> Array:
        """The unit vector that points to the upper half."""
        upward = np.array([0.0, 1.0] if self.lattice is TRIANGLES else [-(0.5**0.5), 0.5**0.5])
        return np.asarray(upward @ self.frame.matrix.T)

    def positions(self, shape: Shape) -> Array:
        """For each position in order, the cell above the axis and the cell below it.

        On squares the two are the same cell.
        """
        corners = self.frame.points(shape.corners())
        if not len(corners):
            return np.zeros((0, 2, 2), np.int64)
        reach = 2 if self.lattice is TRIANGLES else 1
        x = np.arange(int(reach * corners[:, 0].min()) - 2, int(reach * corners[:, 0].max()) + 2)
        if self.lattice is TRIANGLES:
            x = x[(x + self.level) % 2 == 0]
            upper = np.stack([x, np.full_like(x, self.level)], axis=1)
            lower = upper - (0, 1)
        else:
            upper = lower = np.stack([x, x + self.level], axis=1)
        pairs = self.frame.inverse().cells(np.stack([upper, lower], axis=1)).reshape(-1, 2, 2)
        inside = np.flatnonzero(shape.contains(pairs).any(axis=1))
        return pairs[inside[0] : inside[-1] + 1] if len(inside) else pairs[:0]

    def tile_sides(self, pairs: Array) -> Array:
        """+1 for a tile of the upper half, −1 for the lower, 0 for a lozenge across the axis."""
        return np.asarray(np.sign(self.heights(pairs).reshape(-1, 2).sum(axis=1)))
