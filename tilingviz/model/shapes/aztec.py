"""Aztec rectangles and diamonds."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.lattice import SQUARES, Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.shapes.shape import Shape, SidedShape


@dataclass(frozen=True)
class Aztec(SidedShape):
    """The undented a by b Aztec rectangle; a = b is the diamond of that order."""

    a: int
    b: int

    @staticmethod
    def between(sums: tuple[int, int], differences: tuple[int, int]) -> tuple["Aztec", Array]:
        """The rectangle with these bounds on x + y and y − x, and where its origin lies."""
        shape = Aztec((sums[1] - sums[0]) // 2, (differences[1] - differences[0]) // 2)
        along, across = sums[1] - (shape.b - 1), differences[1] - shape.b
        return shape, np.array([(along - across) // 2, (along + across) // 2])

    @property
    def lattice(self) -> Lattice:
        return SQUARES

    @property
    def lengths(self) -> tuple[int, ...]:
        return (self.a, self.b) * 2

    @property
    def box(self) -> Box:
        return Box(-self.a, -self.a, self.a + self.b, self.a + self.b)

    def describe(self) -> str:
        if self.a == self.b:
            return f"Aztec diamond of order {self.a}"
        return f"{self.a} by {self.b} Aztec rectangle"

    def corners(self) -> Array:
        a, b = self.a, self.b
        return np.array([(-a - 1, b - a), (0, b + 1), (b + 1, 0), (b - a, -a - 1)], float)

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        image = Aztec(self.b, self.a) if (motion.turns + motion.mirrored) % 2 else self
        offset = image.centre() - motion.points(self.centre())
        return image, motion.then_shift(np.rint(offset).astype(int))

    def _row_ends(self, y: Array) -> tuple[Array, Array]:
        a, b = self.a, self.b
        return np.maximum(b - 2 * a - 1 - y, y - b), np.minimum(b - 1 - y, y + b)
