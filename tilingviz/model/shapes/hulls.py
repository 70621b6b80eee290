"""The least standard shapes round a set of cells, each with the vertex at its origin."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from tilingviz.model.arrays import Cells, Vertices
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import SidedShape

Hull = tuple[SidedShape, Vertices]


def _hulls(classes: Iterable[type[SidedShape]], lattice: Lattice, mask: Grid) -> Iterator[Hull]:
    ends = np.concatenate(mask.runs())
    for shape_class in classes:
        if shape_class.lattice is lattice and len(ends):
            with suppress(InputError):  # a hull over the size limit is of no use
                yield from shape_class.hulls(ends)


def hulls_of(lattice: Lattice, mask: Grid) -> list[Hull]:
    """The hexagon or the Aztec rectangles round the cells, the smallest first."""
    return sorted(_hulls((Hexagon, Aztec), lattice, mask), key=lambda hull: hull[0].cell_count())


def exact_hulls(lattice: Lattice, cells: Cells) -> Iterator[Hull]:
    """The standard shapes with just these cells. A 2 × 2 square is also an Aztec diamond."""
    for shape, origin in _hulls((Hexagon, Rectangle, Aztec), lattice, Grid.of_cells(cells)):
        if shape.cell_count() == len(cells):
            yield shape, origin
