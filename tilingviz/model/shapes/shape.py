"""What every outline can do, and what the standard shapes, which are given by sizes, share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Self

import numpy as np

from tilingviz.model.arrays import Cells, Integers, Mask, Point, Points, Vertices
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.boundary import MOST_CELLS_TRACED, boundary_loops
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.grid import MAX_BOX_CELLS, Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import RowLattice, corners_of

# An int, or a polynomial in a family's parameters. Sizes are only added, negated and reordered.
Size = Any
Sizes = tuple[Size, ...]
# A shape, and the shift from the coordinates in which it was asked for to its own.
Placed = tuple["SidedShape", Vertex]


class Shape(ABC):
    @property
    @abstractmethod
    def lattice(self) -> Lattice: ...

    @property
    @abstractmethod
    def box(self) -> Box: ...

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def contains(self, cells: Cells) -> Mask: ...

    @abstractmethod
    def corners(self) -> Points:
        """Points whose convex hull holds the shape; clockwise, for a shape with sides."""

    @abstractmethod
    def moved(self, motion: Motion) -> tuple["Shape", Motion]:
        """The image in its standard position, and the motion that really takes it there."""

    @abstractmethod
    def with_rings(self, rings: int) -> tuple["Shape", Vertex]:
        """The shape with rings of cells added all round, and the shift to its coordinates."""

    @abstractmethod
    def colour_counts(self) -> tuple[int, int]:
        """The numbers of black and of white cells."""

    @abstractmethod
    def _draw_mask(self) -> Grid: ...

    def cell_count(self) -> int:
        return sum(self.colour_counts())

    def mask(self) -> Grid:
        return _shared_mask(self)

    def centre(self) -> Point:
        return np.asarray(self.corners().mean(axis=0))

    def fits_when_moved(self, motion: Motion) -> bool:
        """A long thin shape, once turned aslant, can have a bounding box over the limit."""
        longest = self.box.width + 2 * self.box.height  # that either side of that box can be
        if longest**2 <= MAX_BOX_CELLS:
            return True
        try:
            self.moved(motion)
        except InputError:
            return False
        return True

    def shift_to_centre(self, point: Point) -> Vertex:
        """The translation of the lattice that best takes a point to the shape's centre."""
        return _rounded_shift(self.lattice, self.centre() - point)


@lru_cache(maxsize=4)
def _shared_mask(shape: Shape) -> Grid:
    # Not kept on the shape, which may live long in the undo history.
    mask = shape._draw_mask()
    mask.values.flags.writeable = False
    return mask


def _rounded_shift(lattice: Lattice, offset: Point) -> Vertex:
    # Rounding halves to even is symmetric, so that growing and shrinking again is no move.
    i, j = np.rint(np.round(lattice.coordinates(offset), 6)).astype(int).tolist()
    return i, j


class SidedShape(Shape):
    """A standard shape: a convex one that a few sizes give. Each row is one stretch of cells.

    A subclass is the one place that knows its geometry. The methods that take `Sizes` serve
    for a family's expressions too. Corners are numbered clockwise, and side k starts at corner k.
    """

    lattice: ClassVar[RowLattice]
    corner_names: ClassVar[tuple[str, ...]]
    first_normal_degrees: ClassVar[float]  # the direction in which side 0 faces
    ring_thickness: ClassVar[float]  # how far one more ring of cells moves a side
    # The length of a staircase is its number of steps, and not the distance between its corners.
    has_staircases: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def of_sizes(cls, sizes: Sequence[int]) -> Self:
        """The shape in its standard position."""

    @classmethod
    @abstractmethod
    def hulls(cls, cells: Cells) -> Iterator[tuple[Self, Vertices]]:
        """The least shapes of this class round the cells, each with the vertex at its origin."""

    @classmethod
    @abstractmethod
    def dragged_out(cls, start: Point, end: Point, regular: bool) -> Placed:
        """The shape that a drag of the pointer draws. A regular one has equal sides."""

    @staticmethod
    @abstractmethod
    def corners_for(sizes: Sizes) -> list[tuple[Size, Size]]:
        """The corners in the standard position, as vertices."""

    @classmethod
    def vertices_for(cls, sizes: Sizes) -> list[tuple[Size, Size]]:
        """The vertices of the boundary at which the sides meet. As a rule these are the corners."""
        return cls.corners_for(sizes)

    @classmethod
    def lengths_for(cls, sizes: Sizes) -> Sizes:
        """The length of each side. As a rule these are the sizes, repeated round the shape."""
        return sizes * (len(cls.corner_names) // len(sizes))

    @staticmethod
    @abstractmethod
    def sizes_after(motion: Motion, sizes: Sizes) -> Sizes:
        """The sizes of the image under a motion."""

    @property
    @abstractmethod
    def sizes(self) -> tuple[int, ...]: ...

    @abstractmethod
    def describe_as_hole(self) -> tuple[str, str]:
        """The words before and after "hole", such as "triangular" and "of side 2"."""

    @abstractmethod
    def with_side_dragged(self, side: int, drag: Point) -> Placed:
        """The shape once a side has followed the pointer."""

    @abstractmethod
    def _row_ends(self, y: Integers) -> tuple[Integers, Integers]:
        """The x of the first and of the last cell in each of these rows."""

    def __post_init__(self) -> None:
        if min(self.sizes) < 0:
            raise InputError("side lengths cannot be negative")
        self.box.checked()

    @property
    def origin(self) -> Vertex:
        """The shift from the standard position to where the shape lies."""
        return 0, 0

    @property
    def lengths(self) -> tuple[int, ...]:
        return self.lengths_for(self.sizes)

    def corners(self) -> Points:
        return np.asarray(np.add(self.corners_for(self.sizes), self.origin) @ self.lattice.basis)

    def side_middles(self) -> Points:
        corners = self.corners()
        return np.asarray((corners + np.roll(corners, -1, axis=0)) / 2)

    def side_normals(self) -> Points:
        """The outward unit vector of each side, even of one with no length."""
        sides = len(self.lengths)
        angles = np.radians(self.first_normal_degrees - np.arange(sides) * 360 / sides)
        return np.stack([np.cos(angles), np.sin(angles)], axis=1)

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        image = self.of_sizes(self.sizes_after(motion, self.sizes))
        return image, motion.then_shift(image.shift_to_centre(motion.points(self.centre())))

    def centred_on(self, point: Point) -> Placed:
        return self, self.shift_to_centre(point)

    def with_lengths(self, lengths: Sequence[int]) -> Placed:
        """The shape with other lengths of its sides, about the same centre."""
        return self.of_sizes(lengths[: len(self.sizes)]).centred_on(self.centre())

    def with_rings(self, rings: int) -> Placed:
        """Rings are taken away only as far as leaves each side a length of 1."""
        rings = max(rings, min(1 - min(self.lengths), 0))
        return self.with_lengths([length + rings for length in self.lengths])

    def with_all_sides_dragged(self, side: int, drag: Point) -> Placed:
        """The shape once a side has followed the pointer, and every other side has moved alike."""
        return self.with_rings(round(self._outward(side, drag) / self.ring_thickness))

    def with_two_sides_dragged(self, side: int, drag: Point) -> Placed:
        """The shape once a side has followed the pointer, and the opposite side has moved as far
        the other way, so that the centre stays.
        """
        once, _ = self.with_side_dragged(side, drag)
        old = np.array(self.lengths)
        opposite = np.roll(old, len(old) // 2)
        spare = np.maximum(np.minimum(old, opposite) - 1, 0)
        change = np.maximum(np.array(once.lengths) - old, -(spare // 2))
        return self.with_lengths((old + 2 * change).tolist())

    def _outward(self, side: int, drag: Point) -> float:
        """How far a drag leads outward across a side."""
        return float(np.dot(drag, self.side_normals()[side]))

    def _holding_opposite(self, side: int, resized: "SidedShape") -> Placed:
        """The resized shape, placed so that the side opposite to the given one has not moved."""
        held = side - len(self.lengths) // 2
        return resized, _rounded_shift(self.lattice, resized.corners()[held] - self.corners()[held])

    def contains(self, cells: Cells) -> Mask:
        first, last = self._row_ends(cells[..., 1])
        return np.asarray(
            self.box.holds(cells) & (first <= cells[..., 0]) & (cells[..., 0] <= last)
        )

    def colour_counts(self) -> tuple[int, int]:
        return self._colour_counts

    @cached_property
    def _colour_counts(self) -> tuple[int, int]:
        y = self.box.axes()[1]
        first, last = self._row_ends(y)
        length = np.maximum(last - first + 1, 0)
        starts_black = (first + y) % 2 == 0
        black = int(((length + starts_black) // 2).sum())
        return black, int(length.sum()) - black

    def _draw_mask(self) -> Grid:
        box = self.box
        x, y = box.axes()
        first, last = self._row_ends(y)
        return Grid(box.x, box.y, (first <= x) & (x <= last))


def two_sides_text(first: int, second: int) -> str:
    return f"with sides {min(first, second)} and {max(first, second)}"


@lru_cache(maxsize=4)
def corner_centre(shape: Shape) -> Point:
    """The mean of an outline's corners. Unlike the mean of its cells, it is linear in the sides."""
    is_traceable = 0 < shape.box.width * shape.box.height <= MOST_CELLS_TRACED
    lattice = shape.lattice
    if isinstance(shape, SidedShape) or not is_traceable or not isinstance(lattice, RowLattice):
        return shape.centre()
    corners = np.concatenate([corners_of(loop) for loop in boundary_loops(lattice, shape.mask())])
    return shape.lattice.points(corners.mean(axis=0))
