"""Arrays of values on a box of cells."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tilingviz.model.arrays import AnyArray, Cells, Indices, Integers, Mask
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import LEFT, MAX_COORDINATE, STEPS

MAX_BOX_CELLS = 16_000_000


def within_limit(cells: Cells) -> Cells:
    """The cells, unless a document could not hold their coordinates."""
    if abs(cells).max(initial=0) > MAX_COORDINATE:
        raise InputError(f"a cell is beyond the limit on coordinates, {MAX_COORDINATE:,}")
    return cells


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @staticmethod
    def around(cells: Cells) -> "Box":
        if not len(cells):
            return Box(0, 0, 0, 0)
        x, y = int(cells[:, 0].min()), int(cells[:, 1].min())
        return Box(x, y, int(cells[:, 0].max()) - x + 1, int(cells[:, 1].max()) - y + 1)

    def checked(self) -> "Box":
        """This box, unless it is over the size limit."""
        if max(self.width, 1) * max(self.height, 1) > MAX_BOX_CELLS:
            raise InputError(
                "the region is too large: its bounding box is over the limit of 16 million cells"
            )
        return self

    def grown(self, margin: int) -> "Box":
        return Box(
            self.x - margin, self.y - margin, self.width + 2 * margin, self.height + 2 * margin
        )

    def meet(self, other: "Box") -> "Box":
        x, y = max(self.x, other.x), max(self.y, other.y)
        right = min(self.x + self.width, other.x + other.width)
        top = min(self.y + self.height, other.y + other.height)
        return Box(x, y, max(right - x, 0), max(top - y, 0))

    def holds(self, cells: Cells) -> Mask:
        x, y = cells[..., 0] - self.x, cells[..., 1] - self.y
        return np.asarray((x >= 0) & (x < self.width) & (y >= 0) & (y < self.height))

    def axes(self) -> tuple[Integers, Integers]:
        """A row of x and a column of y that broadcast to the box."""
        x = np.arange(self.x, self.x + self.width, dtype=np.int64)
        y = np.arange(self.y, self.y + self.height, dtype=np.int64)
        return x[None, :], y[:, None]

    def black(self) -> Mask:
        x, y = self.axes()
        return np.asarray((x & 1 == 0) == (y & 1 == 0))

    def coloured(self, colour: int) -> Mask:
        return ~self.black() if colour else self.black()

    def slices(self, inner: "Box") -> tuple[slice, slice]:
        x, y = inner.x - self.x, inner.y - self.y
        return slice(y, y + inner.height), slice(x, x + inner.width)


@dataclass(frozen=True, eq=False)
class Grid:
    """`values[row, column]` belongs to the cell (x + column, y + row); cells beyond hold zero."""

    x: int
    y: int
    values: AnyArray

    @staticmethod
    def zeros(box: Box, dtype: Any = bool) -> "Grid":
        return Grid(box.x, box.y, np.zeros((box.height, box.width), dtype))

    @staticmethod
    def filled(box: Box) -> "Grid":
        return Grid(box.x, box.y, np.ones((box.height, box.width), bool))

    @staticmethod
    def of_cells(cells: Cells) -> "Grid":
        grid = Grid.zeros(Box.around(cells).checked())
        grid.values[grid.index(cells)] = True
        return grid

    @property
    def box(self) -> Box:
        return Box(self.x, self.y, self.values.shape[1], self.values.shape[0])

    def with_values(self, values: AnyArray) -> "Grid":
        return Grid(self.x, self.y, values)

    def shifted(self, dx: int, dy: int) -> "Grid":
        return Grid(self.x + dx, self.y + dy, self.values)

    def index(self, cells: Cells) -> tuple[Indices, Indices]:
        return cells[..., 1] - self.y, cells[..., 0] - self.x

    def at(self, cells: Cells) -> AnyArray:
        inside = self.box.holds(cells)
        found = np.zeros(inside.shape + self.values.shape[2:], self.values.dtype)
        found[inside] = self.values[self.index(cells[inside])]
        return found

    def on(self, box: Box) -> "Grid":
        """A copy, cropped and padded to another box."""
        values = np.zeros((box.height, box.width, *self.values.shape[2:]), self.values.dtype)
        shared = self.box.meet(box)
        if shared.width and shared.height:
            values[box.slices(shared)] = self.values[self.box.slices(shared)]
        return Grid(box.x, box.y, values)

    def cells(self, where: Mask | None = None) -> Cells:
        """The cells that hold a value, or that `where` picks, row by row."""
        picked = self.values if where is None else where
        rows, columns = np.divmod(np.flatnonzero(picked), max(picked.shape[1], 1))
        return np.stack([columns + self.x, rows + self.y], axis=1)

    def beside(self, direction: int) -> AnyArray:
        """Each cell's neighbour's value. It wraps round, so the grid needs an empty margin."""
        dx, dy = STEPS[direction]
        return np.roll(self.values, (-dy, -dx), axis=(0, 1))

    def trimmed(self) -> "Grid":
        rows = np.flatnonzero(self.values.any(axis=1))
        columns = np.flatnonzero(self.values.any(axis=0))
        if not len(rows):
            return self.on(Box(0, 0, 0, 0))
        corners = np.array([(columns[0], rows[0]), (columns[-1], rows[-1])])
        return self.on(Box.around(corners + np.array([self.x, self.y])))

    def runs(self) -> tuple[Cells, Cells]:
        """The first and the last cell of each stretch of true cells along a row."""
        padded = np.pad(self.values.astype(bool, copy=False), ((0, 0), (1, 1)))
        changes = np.flatnonzero(padded[:, 1:] != padded[:, :-1])
        rows, columns = np.divmod(changes, padded.shape[1] - 1)
        cells = np.stack([columns + self.x, rows + self.y], axis=1)
        return cells[::2], cells[1::2] + STEPS[LEFT]
