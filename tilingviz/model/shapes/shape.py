"""The outline of a region: a hexagon, an Aztec rectangle, a rectangle, or any set of cells."""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.boundary import MOST_CELLS_TRACED, boundary_loops
from tilingviz.model.geometry.cells import is_black
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice, corners_of
from tilingviz.model.geometry.motion import Motion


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
    def contains(self, cells: Array) -> Array: ...

    @abstractmethod
    def corners(self) -> Array:
        """Points whose convex hull holds the shape; clockwise, for a shape with sides."""

    @abstractmethod
    def moved(self, motion: Motion) -> tuple["Shape", Motion]:
        """The image in its standard position, and the motion that really takes it there."""

    @abstractmethod
    def colour_counts(self) -> tuple[int, int]:
        """The numbers of black and of white cells."""

    @abstractmethod
    def _draw_mask(self) -> Grid: ...

    def mask(self) -> Grid:
        return _shared_mask(self)

    def centre(self) -> Array:
        return np.asarray(self.corners().mean(axis=0))


@lru_cache(maxsize=4)
def _shared_mask(shape: Shape) -> Grid:
    # Not kept on the shape, which may live long in the undo history.
    mask = shape._draw_mask()
    mask.values.flags.writeable = False
    return mask


class SidedShape(Shape):
    """A shape given by side lengths. Each of its rows is one stretch of cells."""

    @property
    @abstractmethod
    def lengths(self) -> tuple[int, ...]:
        """The length of the side that starts at each corner."""

    @abstractmethod
    def _row_ends(self, y: Array) -> tuple[Array, Array]: ...

    def __post_init__(self) -> None:
        if min(self.lengths) < 0:
            raise InputError("side lengths cannot be negative")
        self.box.checked()

    def contains(self, cells: Array) -> Array:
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
        black = int(((length + ((first + y) & 1 == 0)) // 2).sum())
        return black, int(length.sum()) - black

    def _draw_mask(self) -> Grid:
        box = self.box
        x, y = box.axes()
        first, last = self._row_ends(y)
        return Grid(box.x, box.y, (first <= x) & (x <= last))


def black_excess(cells: Array) -> int:
    """How many more of the cells are black than white."""
    return 2 * int(is_black(cells).sum()) - len(cells)


@lru_cache(maxsize=4)
def corner_centre(shape: Shape) -> Array:
    """The mean of an outline's corners. Unlike the mean of its cells, it is linear in the sides."""
    if (
        isinstance(shape, SidedShape)
        or not 0 < shape.box.width * shape.box.height <= MOST_CELLS_TRACED
    ):
        return shape.centre()
    corners = np.concatenate(
        [corners_of(loop) for loop in boundary_loops(shape.lattice, shape.mask())]
    )
    return shape.lattice.points(corners.mean(axis=0))
