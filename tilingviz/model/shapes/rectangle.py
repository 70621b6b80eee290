"""Rectangles of squares."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.lattice import SQUARES, Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.shapes.shape import Shape, SidedShape


@dataclass(frozen=True)
class Rectangle(SidedShape):
    """A full box of squares. Files list its cells, so it may lie anywhere."""

    cells: Box

    @property
    def lattice(self) -> Lattice:
        return SQUARES

    @property
    def lengths(self) -> tuple[int, ...]:
        return (self.cells.height, self.cells.width) * 2

    @property
    def box(self) -> Box:
        return self.cells

    def describe(self) -> str:
        return f"{self.cells.width} × {self.cells.height} rectangle"

    def corners(self) -> Array:
        x, y, width, height = self.cells
        return np.array([(x, y), (x, y + height), (x + width, y + height), (x + width, y)], float)

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        x, y, width, height = Box.around(motion.vertices(self.corners()))
        return Rectangle(Box(x, y, width - 1, height - 1)), motion

    def _row_ends(self, y: Array) -> tuple[Array, Array]:
        return np.full_like(y, self.cells.x), np.full_like(y, self.cells.x + self.cells.width - 1)
