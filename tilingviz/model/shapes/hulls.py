"""The least hexagon or Aztec rectangle round a set of cells."""

from contextlib import suppress

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import TRIANGLES, Lattice
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.shape import Shape


def hulls_of(lattice: Lattice, cells: Grid) -> list[tuple[Shape, Array]]:
    """The least standard shapes that hold the cells, each with the place of its origin."""
    ends = np.concatenate(cells.runs())
    hulls: list[tuple[Shape, Array]] = []
    if not len(ends):
        return hulls
    with suppress(InputError):  # a hull over the size limit is of no use
        if lattice is TRIANGLES:
            return [Hexagon.around(lattice.corners(ends).reshape(-1, 2))]
        for parity in (0, 1):
            sums = _widened(ends.sum(axis=1), parity)
            hulls.append(Aztec.between(sums, _widened(ends[:, 1] - ends[:, 0], 1 - parity)))
    return sorted(hulls, key=lambda hull: sum(hull[0].colour_counts()))


def _widened(values: Array, parity: int) -> tuple[int, int]:
    low, high = int(values.min()), int(values.max())
    return low - (low - parity) % 2, high + (high - parity) % 2
