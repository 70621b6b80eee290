"""Hexagons of triangles."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.lattice import TRIANGLES, Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.shapes.shape import Shape, SidedShape


@dataclass(frozen=True)
class Hexagon(SidedShape):
    """Sides a to f, clockwise, with b on top; the side e starts at the origin."""

    sides: tuple[int, ...]

    def __post_init__(self) -> None:
        if len(self.sides) in (1, 3):
            object.__setattr__(self, "sides", self.sides * (6 // len(self.sides)))
        if len(self.sides) != 6:
            raise InputError(f"a hexagon has three or six sides, not {len(self.sides)}")
        super().__post_init__()
        a, b, c, d, e, f = self.sides
        if not a - d == c - f == e - b:
            raise InputError(
                f"the sides {list(self.sides)} do not close into a hexagon: "
                f"a−d, c−f and e−b must be equal, but are {a - d}, {c - f} and {e - b}"
            )

    @staticmethod
    def around(vertices: Array) -> tuple["Hexagon", Array]:
        """The least hexagon that holds the vertices, and where its origin lies among them."""
        i, j, k = vertices[:, 0], vertices[:, 1], vertices.sum(axis=1)
        bottom, height = int(j.min()), int(j.max() - j.min())
        left = int(k.min()) - bottom
        f, e, d = left - int(i.min()), int(i.max()) - left, int(k.max() - i.max()) - bottom
        a, c = height - f, height - d
        return Hexagon((a, e - (a - d), c, d, e, f)), np.array([left, bottom])

    @property
    def lattice(self) -> Lattice:
        return TRIANGLES

    @property
    def lengths(self) -> tuple[int, ...]:
        return self.sides

    @property
    def short_sides(self) -> tuple[int, ...]:
        """Three sides if opposite ones are equal, else all six."""
        return self.sides[:3] if self.sides[:3] == self.sides[3:] else self.sides

    @property
    def box(self) -> Box:
        a, _, _, d, e, f = self.sides
        return Box(-f, 0, max(2 * e + d + f - 1, 0), a + f)

    def describe(self) -> str:
        return f"({', '.join(map(str, self.short_sides))}) hexagon"

    def _vertices(self) -> Array:
        a, b, _, d, e, f = self.sides
        return np.array([(-f, f), (-f, a + f), (b - f, a + f), (e, d), (e, 0), (0, 0)])

    def corners(self) -> Array:
        return TRIANGLES.points(self._vertices())

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        image, origin = Hexagon.around(motion.vertices(self._vertices()))
        return image, motion.then_shift(-origin)

    def _row_ends(self, y: Array) -> tuple[Array, Array]:
        _, _, _, d, e, f = self.sides
        first = np.where(y < f, -y - 1, y - 2 * f)
        return first, np.where(y < d, 2 * e - 1 + y, 2 * e - 2 + 2 * d - y)
