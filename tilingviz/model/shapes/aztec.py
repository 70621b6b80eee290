"""Aztec rectangles and diamonds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tilingviz.model.arrays import Cells, Integers, Point, Vertices
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import SQUARES
from tilingviz.model.shapes.shape import Placed, SidedShape, Size, Sizes, two_sides_text


@dataclass(frozen=True)
class Aztec(SidedShape):
    """The undented a by b Aztec rectangle; a = b is the diamond of that order."""

    a: int
    b: int

    lattice = SQUARES
    corner_names = ("left", "top", "right", "bottom")
    first_normal_degrees = 135
    ring_thickness = 0.5**0.5
    has_staircases = True

    @classmethod
    def of_sizes(cls, sizes: Sequence[int]) -> Self:
        return cls(*sizes)

    @classmethod
    def hulls(cls, cells: Cells) -> Iterator[tuple[Self, Vertices]]:
        """An Aztec rectangle is the cells between two even values of x + y and two odd values of
        y − x, or the other way round. So there are two hulls.
        """
        x, y = cells.T
        for parity in (0, 1):
            least_sum, most_sum = _bounds_of_parity(x + y, parity)
            least_difference, most_difference = _bounds_of_parity(y - x, 1 - parity)
            a, b = (most_sum - least_sum) // 2, (most_difference - least_difference) // 2
            # In the standard position, x + y is at most b − 1 and y − x is at most b.
            along, across = most_sum - (b - 1), most_difference - b
            yield cls(a, b), np.array([(along - across) // 2, (along + across) // 2])

    @classmethod
    def dragged_out(cls, start: Point, end: Point, regular: bool) -> Placed:
        """The rectangle with opposite corners at the two points, or the diamond in their box."""
        dx, dy = end - start
        spans = [max(abs(dx), abs(dy))] * 2 if regular else [abs(dx + dy), abs(dy - dx)]
        a, b = (max(round(span / 2), 1) for span in spans)
        return cls(a, b).centred_on((start + end) / 2)

    @staticmethod
    def corners_for(sizes: Sizes) -> list[tuple[Size, Size]]:
        """Where the lines through the outer corners of the four staircases meet."""
        a, b = sizes
        return [(-a - 1, b - a), (0, b + 1), (b + 1, 0), (b - a, -a - 1)]

    @classmethod
    def vertices_for(cls, sizes: Sizes) -> list[tuple[Size, Size]]:
        a, b = sizes
        return [(-a, b - a), (0, b), (b, 0), (b - a, -a)]

    @staticmethod
    def sizes_after(motion: Motion, sizes: Sizes) -> Sizes:
        is_quarter_turned = motion.turns % 2 == 1
        return sizes if is_quarter_turned == motion.mirrored else sizes[::-1]

    @property
    def sizes(self) -> tuple[int, ...]:
        return self.a, self.b

    @property
    def box(self) -> Box:
        return Box(-self.a, -self.a, self.a + self.b, self.a + self.b)

    def describe(self) -> str:
        if self.a == self.b:
            return f"Aztec diamond of order {self.a}"
        return f"{self.a} by {self.b} Aztec rectangle"

    def describe_as_hole(self) -> tuple[str, str]:
        if self.a == self.b:
            return "Aztec diamond", f"of order {self.a}"
        return "Aztec rectangle", two_sides_text(self.a, self.b)

    def with_side_dragged(self, side: int, drag: Point) -> Placed:
        """A diamond stays a diamond, about its centre. Any other changes one size alone."""
        outward = self._outward(side, drag)
        if self.a == self.b:
            order = max(self.a + round(outward * 2**0.5), 1)
            return self.with_lengths([order] * 4)
        a, b = (max(size + round(outward / 2**0.5), 1) for size in self.sizes)
        return self._holding_opposite(side, Aztec(a, self.b) if side % 2 else Aztec(self.a, b))

    def with_two_sides_dragged(self, side: int, drag: Point) -> Placed:
        if self.a == self.b:
            return self.with_side_dragged(side, drag)
        return super().with_two_sides_dragged(side, drag)

    def _row_ends(self, y: Integers) -> tuple[Integers, Integers]:
        a, b = self.a, self.b
        return np.maximum(b - 2 * a - 1 - y, y - b), np.minimum(b - 1 - y, y + b)


def _bounds_of_parity(values: Integers, parity: int) -> tuple[int, int]:
    """The closest bounds below and above the values that have this parity."""
    low, high = int(values.min()), int(values.max())
    return low - (low - parity) % 2, high + (high - parity) % 2
