"""An outline that is any set of cells."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from tilingviz.model.arrays import Cells, Mask, Point, Points
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.mesh import check_cell_count
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape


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
        return self.on.describe_cells(self.cell_count())

    def contains(self, cells: Cells) -> Mask:
        return self.mask().at(cells)

    def corners(self) -> Points:
        return self.on.polygons(self.on.extreme_cells(self.mask())).reshape(-1, 2)

    def centre(self) -> Point:
        return self._centre.copy()

    @cached_property
    def _centre(self) -> Point:
        cells = self.mask().cells()
        return np.asarray(self.on.centres(cells).mean(axis=0)) if len(cells) else np.zeros(2)

    def moved(self, motion: Motion) -> tuple[Shape, Motion]:
        return shape_of(self.on, Grid.of_cells(motion.cells(self.mask().cells()))), motion

    def with_rings(self, rings: int) -> tuple[Shape, Vertex]:
        """Each ring is the cells that share a vertex with the shape, or off rows a side."""
        if not isinstance(self.on, RowLattice):
            return shape_of(self.on, _with_neighbours(self.on, self.mask(), rings)), (0, 0)
        x, y, width, height = self.bounds
        across = self.on.cells_in_domain * rings
        box = Box(x - across, y - rings, width + 2 * across, height + 2 * rings).checked()
        mask = self.mask().on(box)
        for _ in range(rings):
            before = mask.values.copy()
            for colour in (0, 1):
                own = before & box.coloured(colour)
                for dx, dy in _steps_to_touching(self.on, colour):
                    mask.values[...] |= np.roll(own, (dy, dx), axis=(0, 1))
        return shape_of(self.on, mask), (0, 0)

    def colour_counts(self) -> tuple[int, int]:
        return self._colour_counts

    @cached_property
    def _colour_counts(self) -> tuple[int, int]:
        mask = self.mask()
        black = int(np.count_nonzero(mask.values & self.on.black(mask.box)))
        return black, int(np.count_nonzero(mask.values)) - black

    def _draw_mask(self) -> Grid:
        x, y, width, height = self.bounds
        bits = np.unpackbits(np.frombuffer(self.bits, np.uint8), count=width * height)
        return Grid(x, y, bits.view(bool).reshape(height, width))


def _with_neighbours(lattice: Lattice, mask: Grid, rings: int) -> Grid:
    if rings and not lattice.is_periodic:
        raise InputError("a graph or a list of polygons cannot grow, so it has no family")
    for _ in range(rings):
        tiles = lattice.tiles_from(*lattice.all_sides(cells := mask.cells()))
        mask = Grid.of_cells(np.concatenate([cells, tiles[lattice.are_neighbours(tiles), 1]]))
    return mask


def _steps_to_touching(lattice: RowLattice, colour: int) -> Iterator[tuple[int, int]]:
    """The steps from a cell of this colour to each cell that shares a vertex with it."""
    reach, own = lattice.cells_in_domain, lattice.corners((colour, 0))
    for dx, dy in product(range(-reach, reach + 1), (-1, 0, 1)):
        if (lattice.corners((colour + dx, dy))[:, None] == own).all(axis=-1).any():
            yield dx, dy


def shape_of(lattice: Lattice, mask: Grid) -> Shape:
    """The shape with exactly these cells, in these coordinates."""
    tight = mask.trimmed()
    if not lattice.has_rows:
        check_cell_count(int(np.count_nonzero(tight.values)))
    if lattice is Rectangle.lattice and tight.values.size and tight.values.all():
        return Rectangle(tight.box.checked())
    return FreeForm(lattice, tight.box.checked(), np.packbits(tight.values).tobytes())
