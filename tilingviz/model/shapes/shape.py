"""The outline of a region: a hexagon, an Aztec rectangle, a rectangle, or any set of cells."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.boundary import MOST_CELLS_TRACED, boundary_loops
from tilingviz.model.geometry.cells import is_black
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import SQUARES, TRIANGLES, Lattice, corners_of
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


@dataclass(frozen=True)
class FreeForm(Shape):
    """Any set of cells, packed to a bit each. Make one with `shape_of`."""

    on: Lattice
    bounds: Box
    bits: bytes

    @property
    def lattice(self) -> Lattice:
        return self.on

    @property
    def box(self) -> Box:
        return self.bounds

    def describe(self) -> str:
        return f"region of {sum(self.colour_counts()):,} {self.on.name}"

    def contains(self, cells: Array) -> Array:
        return self.mask().at(cells)

    def corners(self) -> Array:
        return self.on.polygons(np.concatenate(self.mask().runs())).reshape(-1, 2)

    def centre(self) -> Array:
        cells = self.mask().cells()
        return np.asarray(self.on.centres(cells).mean(axis=0)) if len(cells) else np.zeros(2)

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        return shape_of(self.on, Grid.of_cells(motion.cells(self.mask().cells()))), motion

    def colour_counts(self) -> tuple[int, int]:
        mask = self.mask()
        black = int(np.count_nonzero(mask.values & mask.box.black()))
        return black, int(np.count_nonzero(mask.values)) - black

    def _draw_mask(self) -> Grid:
        x, y, width, height = self.bounds
        bits = np.unpackbits(np.frombuffer(self.bits, np.uint8), count=width * height)
        return Grid(x, y, bits.view(bool).reshape(height, width))


def shape_of(lattice: Lattice, mask: Grid) -> Shape:
    """The shape with exactly these cells, in these coordinates."""
    tight = mask.trimmed()
    if lattice is SQUARES and tight.values.size and tight.values.all():
        return Rectangle(tight.box.checked())
    return FreeForm(lattice, tight.box.checked(), np.packbits(tight.values).tobytes())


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
