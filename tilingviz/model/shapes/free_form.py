"""An outline that is any set of cells."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import SQUARES, Lattice
from tilingviz.model.geometry.motion import Motion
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
