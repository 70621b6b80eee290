"""The cells in view, and the ways to put them on the page. Shared by the modules that draw."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tilingviz.figure.bitmap import bitmap_of
from tilingviz.figure.drawing import Bitmap, Dashes, Dots, Label, Layer, Lines, Polygons
from tilingviz.figure.palette import Palette
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.model.arrays import AnyArray, Cells, Mask, Point, Points, Vertices
from tilingviz.model.geometry.cells import LEFT, RIGHT, STEPS, UP, colours_of
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import RowLattice, in_rows

_MOST_CELLS_AS_POLYGONS = 12_000
_SMALL_CELL_PIXELS = 14


@dataclass
class Sheet:
    """Takes geometry in the lattice's plane, moves it by `shift`, and adds it to the `layers`.

    Its `box` holds the cells in view. The grids that are passed with a sheet are on that box.
    This sheet joins triangles and squares along their rows; a `MeshSheet` takes any cells.
    """

    picture: Picture
    viewport: Viewport
    palette: Palette
    layers: list[Layer]
    shift: Point = field(default_factory=lambda: np.zeros(2))

    def __post_init__(self) -> None:
        self.lattice, self.point = self.picture.region.lattice, self.viewport.point
        corners = self.viewport.bounds.corners() @ self.picture.turn.T - self.shift
        in_view = self.lattice.box_around(corners)
        margin = 2 if self.picture.region.free else 1  # for the tiles that stick out
        self.box = in_view.meet(self.picture.region.shape.box.grown(margin))

    @property
    def is_dense(self) -> bool:
        """Whether the cells are so many and so small that they are drawn as pixels."""
        resolution = self.viewport.resolution
        many = self.box.width * self.box.height > _MOST_CELLS_AS_POLYGONS
        return resolution is not None and many and resolution < _SMALL_CELL_PIXELS

    def resolves(self, pixels: float) -> bool:
        """Whether a cell's side is at least this many pixels."""
        return self.viewport.resolution is None or self.viewport.resolution >= pixels

    def stroke(self, units: float, least: float, most: float) -> float:
        """A line width in proportion to a cell, held between two widths in points."""
        return min(max(units, least * self.point), most * self.point)

    def bold_stroke(self, units: float, most: float) -> float:
        """The width of a line that is the view's subject, which the style thins only a little."""
        return self.stroke(units, 0, most) * math.sqrt(max(self.picture.style.line_width, 0.3))

    def marked(self, cells: Cells) -> Grid:
        """The mask of those of the cells that are in view."""
        mask = Grid.zeros(self.box)
        mask.values[mask.index(cells[self.box.holds(cells)])] = True
        return mask

    def place(self, points: Points) -> Points:
        """From the lattice's plane to the page."""
        return (points + self.shift) @ self.picture.turn

    def polygons(self, name: str, corners: Points, fill: str, abutting: bool = False) -> None:
        if len(corners):
            self.layers.append(Polygons(name, self.place(corners), fill, abutting))

    def lines(
        self, name: str, points: Points, colour: str, width: float, dashes: Dashes | None = None
    ) -> None:
        if len(points) and width > 0:
            self.layers.append(Lines(name, self.place(points), colour, width, dashes))

    def cased_lines(
        self,
        name: str,
        points: Points,
        colour: str,
        width: float,
        casing: float,
        dashes: Dashes | None = None,
    ) -> None:
        """Lines on wider white ones, so that they show over any colour. Widths are in points."""
        self.lines(f"{name} casing", points, self.palette.white, casing * self.point)
        self.lines(name, points, colour, width * self.point, dashes)

    def dots(
        self, name: str, centres: Points, radius: float, colour: str, width: float = 0
    ) -> None:
        if len(centres):
            self.layers.append(Dots(name, self.place(centres), radius, colour, width))

    def label(self, text: str, at: Point, points: float, colour: str) -> None:
        x, y = self.place(at).tolist()
        size = points * self.point
        self.layers.append(Label(text, x, y, size, colour, serif=self.picture.is_paper))

    def badges(self, name: str, texts: list[str], centres: Points, radius: float) -> None:
        """Numbers on discs, legible over any colour. The radius is in points."""
        self.dots(name, centres, radius * self.point, self.palette.paper)
        for text, centre in zip(texts, centres, strict=True):
            self.label(text, centre, radius * min(1.35, 2.7 / len(text)), self.palette.ink)

    def fill(self, name: str, mask: Grid, colour: str) -> None:
        """One colour over any set of cells, as a trapezium for each stretch of a row."""
        first, last = mask.runs()
        lattice = in_rows(self.lattice)
        corners = np.hstack([lattice.sides(first, LEFT), lattice.sides(last, RIGHT)])
        self.polygons(name, self.lattice.points(corners), colour, abutting=True)

    def mosaic(self, name: str, numbers: Grid, colours: list[str]) -> None:
        """Each cell in the colour of its number, counted from 1; cells with 0 are left out."""
        if self.is_dense:
            flat = bitmap_of(in_rows(self.lattice), numbers, colours, self.viewport.resolution or 1)
            steps = flat.steps @ self.picture.turn
            self.layers.append(Bitmap(flat.pixels, self.place(flat.origin), steps))
            return
        for index in np.flatnonzero(np.bincount(numbers.values.ravel(), minlength=1)[1:]):
            mask = numbers.with_values(numbers.values == index + 1)
            self.fill(f"{name} {index + 1}", mask, colours[index])

    def walls(self, right: Mask, up: Mask) -> Points:
        """[segment, end]: the right and upper sides of the cells so marked, joined end to end."""
        lattice, segments = in_rows(self.lattice), [np.zeros((0, 2, 2), np.int64)]
        for direction, marked in ((RIGHT, right), (UP, up)):
            marks = Grid(self.box.x, self.box.y, marked)
            cells = marks.cells()
            # Cells that are translates of one another have parallel sides.
            kinds = colours_of(cells) % lattice.cells_in_domain
            for kind in range(lattice.cells_in_domain):
                alike = cells.compress(kinds == kind, axis=0)
                if len(alike) and lattice.has_side(alike[0], direction):
                    segments.append(_joined_sides(lattice, marks, alike, direction))
        return lattice.points(np.concatenate(segments))

    @cached_property
    def free_sides(self) -> tuple[Mask, Mask]:
        """The sides across which a tile may stick out, marked as for `walls`."""
        pairs = self.picture.ways_out
        lesser, is_upward = pairs.min(axis=1), pairs[:, 0, 0] == pairs[:, 1, 0]
        return self.marked(lesser[~is_upward]).values, self.marked(lesser[is_upward]).values

    def solid_walls(self, right: Mask, up: Mask) -> Points:
        """As `walls`, without the free sides, whose dashes must stand alone."""
        if len(self.picture.ways_out):
            right, up = right & ~self.free_sides[0], up & ~self.free_sides[1]
        return self.walls(right, up)

    def boundary(self, mask: Grid) -> Points:
        inside = mask.values
        return self.solid_walls(inside != beside(inside, RIGHT), inside != beside(inside, UP))

    def inner_sides(self, mask: Grid) -> Points:
        inside = mask.values
        return self.walls(inside & beside(inside, RIGHT), inside & beside(inside, UP))

    def tile_sides(self, partners: Grid) -> Points:
        """The sides that have a tile on either hand, and none across."""
        is_tiled = partners.values > 0
        right, up = (
            (is_tiled | beside(is_tiled, direction)) & (partners.values != direction + 1)
            for direction in (RIGHT, UP)
        )
        return self.solid_walls(right, up)


def _joined_sides(lattice: RowLattice, marks: Grid, cells: Cells, direction: int) -> Vertices:
    """[segment, end]: the longest segments that the parallel sides of these marked cells form."""
    start, end = lattice.sides(cells[0], direction)
    along = lattice.cell_shift(end - start)
    across = along[1], -along[0]

    def sides_in_order(chosen: Cells) -> Vertices:
        """Line by line, and along each line, so that the k-th first and last sides match."""
        return lattice.sides(chosen[np.lexsort((chosen @ along, chosen @ across))], direction)

    firsts = sides_in_order(cells[~marks.at(cells - along)])
    lasts = sides_in_order(cells[~marks.at(cells + along)])
    return np.stack([firsts[:, 0], lasts[:, 1]], axis=1)


def beside(values: AnyArray, direction: int) -> AnyArray:
    """The value of each cell's neighbour, RIGHT or UP. The last cells repeat their own."""
    dx, dy = STEPS[direction]
    moved = values.copy()
    moved[: len(values) - dy, : values.shape[1] - dx] = values[dy:, dx:]
    return moved


def within(mask: Grid, grid: Grid) -> Grid:
    """The grid's values on the mask's box, with 0 outside the mask."""
    return mask.with_values(grid.on(mask.box).values * mask.values)
