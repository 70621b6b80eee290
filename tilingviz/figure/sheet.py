"""The cells in view, and the ways to put them on the page. Shared by the modules that draw."""

from dataclasses import dataclass, field

import numpy as np

from tilingviz.figure.drawing import Bitmap, Dots, Label, Layer, Lines, Polygons
from tilingviz.figure.palette import Palette, rgb
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import DOWN, RIGHT, STEPS, UP
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import TRIANGLES, Lattice

_MOST_CELLS_AS_POLYGONS = 12_000
_SMALL_CELL_PIXELS = 14


@dataclass
class Sheet:
    """Takes geometry in the lattice's plane, moved by `shift`, and adds layers."""

    picture: Picture
    viewport: Viewport
    palette: Palette
    layers: list[Layer]
    shift: Array = field(default_factory=lambda: np.zeros(2))

    def __post_init__(self) -> None:
        corners = self.viewport.bounds.corners() @ self.picture.turn.T - self.shift
        wanted = Box.around(self.lattice.cells_at(corners)).grown(4)
        self.window = wanted.meet(self.picture.region.shape.box.grown(1))

    @property
    def lattice(self) -> Lattice:
        return self.picture.region.lattice

    @property
    def point(self) -> float:
        return self.viewport.point

    @property
    def is_dense(self) -> bool:
        """Whether the cells are so many and so small that they are drawn as pixels."""
        resolution = self.viewport.resolution
        many = self.window.width * self.window.height > _MOST_CELLS_AS_POLYGONS
        return resolution is not None and many and resolution < _SMALL_CELL_PIXELS

    def resolves(self, pixels: float) -> bool:
        """Whether a cell's side is at least this many pixels."""
        return self.viewport.resolution is None or self.viewport.resolution >= pixels

    def stroke(self, units: float, least: float, most: float) -> float:
        """A line width in proportion to a cell, held between two widths in points."""
        return min(max(units, least * self.point), most * self.point)

    def place(self, points: Array) -> Array:
        return np.asarray((points + self.shift) @ self.picture.turn)

    def polygons(self, name: str, corners: Array, fill: str, abutting: bool = False) -> None:
        if len(corners):
            self.layers.append(Polygons(name, self.place(corners), fill, abutting))

    def lines(
        self,
        name: str,
        points: Array,
        colour: str,
        width: float,
        dashed: bool = False,
        dotted: bool = False,
    ) -> None:
        if len(points) and width > 0:
            self.layers.append(Lines(name, self.place(points), colour, width, dashed, dotted))

    def dots(self, name: str, centres: Array, radius: float, colour: str, width: float = 0) -> None:
        if len(centres):
            self.layers.append(Dots(name, self.place(centres), radius, colour, width))

    def label(self, text: str, at: Array, points: float, colour: str) -> None:
        x, y = self.place(at).tolist()
        self.layers.append(
            Label(text, x, y, points * self.point, colour, serif=self.picture.is_paper)
        )

    def badges(self, name: str, texts: list[str], centres: Array, radius: float) -> None:
        """Numbers on discs, legible over any colour. The radius is in points."""
        self.dots(name, centres, radius * self.point, self.palette.paper)
        for text, centre in zip(texts, centres, strict=True):
            self.label(text, centre, radius * min(1.35, 2.7 / len(text)), self.palette.ink)

    def fill(self, name: str, mask: Grid, colour: str) -> None:
        """One colour over any set of cells, as a trapezium for each stretch of a row."""
        first, last = mask.runs()
        left = self.lattice.sides(first, RIGHT ^ 2)
        corners = np.concatenate([left, self.lattice.sides(last, RIGHT)], axis=1)
        self.polygons(name, self.lattice.points(corners), colour, abutting=True)

    def mosaic(self, name: str, numbers: Grid, colours: list[str]) -> None:
        """Each cell in the colour of its number, counted from 1; cells with 0 are left out."""
        if self.is_dense:
            self.layers.append(self._bitmap(numbers, colours))
            return
        for number in np.flatnonzero(np.bincount(numbers.values.ravel(), minlength=1)[1:]):
            mask = numbers.with_values(numbers.values == number + 1)
            self.fill(f"{name} {number + 1}", mask, colours[number])

    def _bitmap(self, numbers: Grid, colours: list[str]) -> Bitmap:
        lattice, box, resolution = self.lattice, numbers.box, self.viewport.resolution or 1
        table = np.array([(0, 0, 0, 0), *((*rgb(colour), 255) for colour in colours)], np.uint8)
        words = table.view(np.uint32).ravel()
        fine, stride = int(np.ceil(resolution * 1.2)), max(int(0.7 / resolution), 1)
        if lattice is TRIANGLES:
            first = (box.x - box.y - box.height) // 2
            i = np.arange(first, (box.x + box.width - box.y) // 2 + 1, stride)
            rows = np.arange(0, box.height, stride)[:, None]
            padded = np.pad(numbers.values, ((0, 0), (1, 1)))
            columns = 2 * i + rows + (box.y - box.x + 1)
            up, down = (words[padded[rows, np.clip(columns + d, 0, box.width + 1)]] for d in (0, 1))
            fine = max(fine, 2) if resolution > 0.5 else 1
            # Pixels on the diagonal go to each triangle in turn.
            across = np.add.outer(np.arange(fine), np.arange(fine)) + np.arange(fine) % 2
            pixels = np.where(
                (across < fine)[:, None, :], up[:, None, :, None], down[:, None, :, None]
            )
            pixels = pixels.reshape(len(rows) * fine, len(i) * fine)
        else:
            first = box.x
            pixels = (
                words[numbers.values[::stride, ::stride]].repeat(fine, axis=1).repeat(fine, axis=0)
            )
        rgba = np.ascontiguousarray(pixels).view(np.uint8).reshape(*pixels.shape, 4)
        steps = lattice.basis @ self.picture.turn * stride / fine
        return Bitmap(rgba, self.place(lattice.points((first, box.y))), steps)

    def walls(self, right: Array, up: Array) -> Array:
        """Segments, joined where they run on, for the window's cells whose right or upper side is
        marked.
        """
        lattice, window = self.lattice, Grid.zeros(self.window)
        black = self.window.black()
        if lattice is TRIANGLES:
            families = [(right & black, RIGHT), (right & ~black, RIGHT), (up & ~black, UP)]
        else:
            families = [(right, RIGHT), (up, UP)]
        segments = [np.zeros((0, 2, 2), np.int64)]
        for marked, direction in families:
            cells = window.cells(marked)
            if not len(cells):
                continue
            side = lattice.sides(cells[0], direction)
            step = lattice.cell_shift(side[1] - side[0])
            marks = window.with_values(marked)
            starts, ends = cells[~marks.at(cells - step)], cells[~marks.at(cells + step)]
            ordered = [c[np.lexsort((c @ step, c @ (step[1], -step[0])))] for c in (starts, ends)]
            both = [lattice.sides(c, direction)[:, end] for end, c in enumerate(ordered)]
            segments.append(np.stack(both, axis=1))
        return lattice.points(np.concatenate(segments))

    def boundary(self, mask: Grid) -> Array:
        """The outline of a set of cells given on the window."""
        return self.walls(*(mask.values != beside(mask.values, way) for way in (RIGHT, UP)))


def beside(values: Array, direction: int) -> Array:
    """Each cell's neighbour's value, to the right or above; the last cells repeat their own."""
    assert direction not in (DOWN, RIGHT ^ 2)
    dx, dy = STEPS[direction]
    moved = values.copy()
    moved[: len(values) - dy, : values.shape[1] - dx] = values[dy:, dx:]
    return moved
