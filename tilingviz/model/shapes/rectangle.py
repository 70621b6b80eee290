"""Rectangles of squares."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tilingviz.model.arrays import Cells, Integers, Point, Vertices
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import SQUARES
from tilingviz.model.shapes.shape import Placed, Shape, SidedShape, Size, Sizes, two_sides_text


@dataclass(frozen=True)
class Rectangle(SidedShape):
    """A full box of squares. Files list its cells, so it may lie anywhere."""

    cells: Box

    lattice = SQUARES
    corner_names = ("bottom left", "top left", "top right", "bottom right")
    first_normal_degrees = 180
    ring_thickness = 1.0

    @classmethod
    def of_sizes(cls, sizes: Sequence[int]) -> Self:
        return cls(Box(0, 0, *sizes))

    @classmethod
    def hulls(cls, cells: Cells) -> Iterator[tuple[Self, Vertices]]:
        x, y, width, height = Box.around(cells)
        yield cls.of_sizes((width, height)), np.array([x, y])

    @classmethod
    def dragged_out(cls, start: Point, end: Point, regular: bool) -> Placed:
        corner = np.rint(start).astype(int)
        size = np.maximum(np.abs(np.rint(end).astype(int) - corner), 1)
        if regular:
            size[:] = size.max()
        low = np.where(end < start, corner - size, corner)
        return cls(Box(*low.tolist(), *size.tolist())), (0, 0)

    @staticmethod
    def corners_for(sizes: Sizes) -> list[tuple[Size, Size]]:
        width, height = sizes
        return [(0, 0), (0, height), (width, height), (width, 0)]

    @classmethod
    def lengths_for(cls, sizes: Sizes) -> Sizes:
        width, height = sizes
        return height, width, height, width

    @staticmethod
    def sizes_after(motion: Motion, sizes: Sizes) -> Sizes:
        return sizes[::-1] if motion.turns % 2 else sizes

    @property
    def sizes(self) -> tuple[int, ...]:
        return self.cells.width, self.cells.height

    @property
    def origin(self) -> Vertex:
        return self.cells.x, self.cells.y

    @property
    def box(self) -> Box:
        return self.cells

    def describe(self) -> str:
        return f"{self.cells.width} × {self.cells.height} rectangle"

    def describe_as_hole(self) -> tuple[str, str]:
        width, height = self.sizes
        if width == height:
            return "square", f"of side {width}"
        return "rectangular", two_sides_text(width, height)

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        x, y, width, height = Box.around(motion.vertices(self.corners()))
        return Rectangle(Box(x, y, width - 1, height - 1)), motion

    def with_lengths(self, lengths: Sequence[int]) -> Placed:
        height, width = lengths[:2]
        x = self.cells.x + (self.cells.width - width) // 2
        y = self.cells.y + (self.cells.height - height) // 2
        return Rectangle(Box(x, y, width, height)), (0, 0)

    def with_rings(self, rings: int) -> Placed:
        most_removed = (min(self.sizes) - 1) // 2
        return Rectangle(self.cells.grown(max(rings, -most_removed))), (0, 0)

    def with_side_dragged(self, side: int, drag: Point) -> Placed:
        x, y, width, height = self.cells
        wider, taller = (max(round(self._outward(side, drag)), 1 - size) for size in self.sizes)
        boxes = (
            Box(x - wider, y, width + wider, height),
            Box(x, y, width, height + taller),
            Box(x, y, width + wider, height),
            Box(x, y - taller, width, height + taller),
        )
        return Rectangle(boxes[side]), (0, 0)

    def _row_ends(self, y: Integers) -> tuple[Integers, Integers]:
        return np.full_like(y, self.cells.x), np.full_like(y, self.cells.x + self.cells.width - 1)
