"""Hexagons of triangles. With sides of length 0 they include triangles and parallelograms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tilingviz.model.arrays import Cells, Integers, Point, Vertices
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import ROW_HEIGHT, TRIANGLES
from tilingviz.model.shapes.shape import Placed, SidedShape, Size, Sizes, two_sides_text


@dataclass(frozen=True)
class Hexagon(SidedShape):
    """Sides a to f, clockwise, with b on top; the side e starts at the origin."""

    sides: tuple[int, ...]

    lattice = TRIANGLES
    corner_names = ("left", "top left", "top right", "right", "bottom right", "bottom left")
    first_normal_degrees = 150
    ring_thickness = ROW_HEIGHT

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

    @classmethod
    def of_sizes(cls, sizes: Sequence[int]) -> Self:
        return cls(tuple(sizes))

    @classmethod
    def hulls(cls, cells: Cells) -> Iterator[tuple[Self, Vertices]]:
        # The sides a and d lie on lines of constant i, b and e of j, and c and f of k = i + j.
        i, j = cls.lattice.corners(cells).reshape(-1, 2).T
        k = i + j
        bottom, top = int(j.min()), int(j.max())
        left = int(k.min()) - bottom
        f = left - int(i.min())
        e = int(i.max()) - left
        d = int(k.max() - i.max()) - bottom
        a, c = top - bottom - f, top - bottom - d
        yield cls((a, e - (a - d), c, d, e, f)), np.array([left, bottom])

    @classmethod
    def dragged_out(cls, start: Point, end: Point, regular: bool) -> Placed:
        """The (k, q, k) hexagon that fills the dragged box."""
        width, height = np.abs(end - start)
        k = max(round(height / 3**0.5), 1)
        q = max(round(width) - k, 1)
        if regular:
            k = q = max(round(width / 2), k)
        return cls((k, q, k)).centred_on((start + end) / 2)

    @staticmethod
    def corners_for(sizes: Sizes) -> list[tuple[Size, Size]]:
        a, b, _, d, e, f = sizes
        return [(-f, f), (-f, a + f), (b - f, a + f), (e, d), (e, 0), (0, 0)]

    @staticmethod
    def sizes_after(motion: Motion, sizes: Sizes) -> Sizes:
        a, b, c, d, e, f = sizes
        sides = (c, b, a, f, e, d) if motion.mirrored else sizes
        turns = motion.turns % 6
        return sides[turns:] + sides[:turns]

    @property
    def sizes(self) -> tuple[int, ...]:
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

    def describe_as_hole(self) -> tuple[str, str]:
        sides = [side for side in self.sides if side]
        if len(set(sides)) == 1:
            name = {3: "triangular", 4: "rhombic", 6: "hexagonal"}[len(sides)]
            return name, f"of side {sides[0]}"
        if len(sides) == 4 and len(self.short_sides) == 3:
            return "parallelogram", two_sides_text(sides[0], sides[1])
        name = {4: "trapezoidal", 5: "pentagonal", 6: "hexagonal"}[len(sides)]
        return name, f"with sides {', '.join(map(str, sides))}"

    def with_side_dragged(self, side: int, drag: Point) -> Placed:
        """The side slides along its two neighbours. Their opposites grow alike, which keeps the
        balance of colours.
        """
        clockwise = self.side_normals()[:, ::-1] * (1, -1)
        before, after = (side - 1) % 6, (side + 1) % 6
        growths = np.linalg.solve(np.array([clockwise[before], -clockwise[after]]).T, drag)
        sides = list(self.sides)
        for neighbour, growth in zip((before, after), growths, strict=True):
            opposite = (neighbour + 3) % 6
            change = max(round(growth), -min(sides[neighbour], sides[opposite]))
            sides[neighbour] += change
            sides[opposite] += change
        resized = self.of_sizes(sides)
        return (
            self._holding_opposite(side, resized) if resized.colour_counts()[0] else (self, (0, 0))
        )

    def _row_ends(self, y: Integers) -> tuple[Integers, Integers]:
        _, _, _, d, e, f = self.sides
        first = np.where(y < f, -y - 1, y - 2 * f)
        return first, np.where(y < d, 2 * e - 1 + y, 2 * e - 2 + 2 * d - y)
