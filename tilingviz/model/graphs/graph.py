"""The bipartite graph whose perfect matchings are a region's tilings."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import (
    STEPS,
    from_black,
    tile_array,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.regions.region import Region


@dataclass(frozen=True, eq=False)
class Graph:
    """Cells of each colour, row by row, and an edge for each possible tile.

    Edge e joins `black_cells[black_end[e]]` to `white_cells[white_end[e]]`, which lies in
    `direction[e]` from it. Edges are sorted by their black cell.
    """

    lattice: Lattice
    black_cells: Array
    white_cells: Array
    black_end: Array
    white_end: Array
    direction: Array

    @staticmethod
    def of(region: Region) -> "Graph":
        """The graph of the free cells: without holes, fixed tiles and barriers."""
        free = region.free()
        colour = free.box.black()
        blacks, whites = free.cells(free.values & colour), free.cells(free.values & ~colour)
        numbers = Grid.zeros(free.box.grown(1), np.int32)
        for cells in (blacks, whites):
            numbers.values[numbers.index(cells)] = np.arange(1, len(cells) + 1)
        adjacent = np.zeros((len(blacks), 4), np.int32)
        for direction in region.lattice.directions[0]:
            adjacent[:, direction] = numbers.values[numbers.index(blacks + STEPS[direction])]
        starts, directions = from_black(tile_array(region.barriers))
        owners = numbers.at(starts)
        adjacent[owners[owners > 0] - 1, directions[owners > 0]] = 0
        black, ways = np.nonzero(adjacent)
        white = adjacent[black, ways].astype(np.int64) - 1
        return Graph(region.lattice, blacks, whites, black, white, ways)

    def pairs(self, edges: Array | slice = slice(None)) -> Array:
        """The black and the white cell of each edge."""
        return np.stack(
            [self.black_cells[self.black_end[edges]], self.white_cells[self.white_end[edges]]],
            axis=1,
        )

    def spanned_by(self, edges: Array) -> "Graph":
        """The graph of these edges, given in increasing order, and of the cells they touch."""
        blacks, black = np.unique(self.black_end[edges], return_inverse=True)
        whites, white = np.unique(self.white_end[edges], return_inverse=True)
        cells = self.black_cells[blacks], self.white_cells[whites]
        return Graph(self.lattice, *cells, black, white, self.direction[edges])

    def with_edges(self, edges: Array) -> "Graph":
        """The same cells with only these edges."""
        ends = self.black_end[edges], self.white_end[edges]
        return Graph(self.lattice, self.black_cells, self.white_cells, *ends, self.direction[edges])
