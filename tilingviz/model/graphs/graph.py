"""The bipartite graph whose perfect matchings are a region's tilings."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Indices, Mask, Tiles
from tilingviz.model.geometry.cells import (
    DIRECTIONS,
    STEPS,
    directions_between,
    from_black,
    opposite,
    tile_array,
)
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.regions.region import Region


@dataclass(frozen=True, eq=False)
class Graph:
    """Cells of each colour, row by row, and an edge for each possible tile.

    Edge e joins `black_cells[black_end[e]]` to `white_cells[white_end[e]]`, which lies in
    `direction[e]` from it. Edges are sorted by their black cell.
    """

    lattice: Lattice
    black_cells: Cells
    white_cells: Cells
    black_end: Indices
    white_end: Indices
    direction: Directions

    @staticmethod
    def of(region: Region) -> "Graph":
        """The graph of the cells that are left to tile: without holes, fixed tiles and barriers."""
        left = region.left_to_tile()
        is_black = left.box.black()
        blacks, whites = left.cells(left.values & is_black), left.cells(left.values & ~is_black)
        numbers = Grid.zeros(left.box.grown(1), np.int32)  # from 1 in each colour, and 0 for none
        for cells in (blacks, whites):
            numbers.values[numbers.index(cells)] = np.arange(1, len(cells) + 1)
        neighbours = np.zeros((len(blacks), len(DIRECTIONS)), np.int32)
        for direction in region.lattice.directions[0]:
            neighbours[:, direction] = numbers.values[numbers.index(blacks + STEPS[direction])]
        barred_cells, barred_directions = from_black(tile_array(region.barriers))
        barred = numbers.at(barred_cells)
        neighbours[barred[barred > 0] - 1, barred_directions[barred > 0]] = 0
        black_end, directions = np.nonzero(neighbours)
        white_end = neighbours[black_end, directions].astype(np.int64) - 1
        return Graph(region.lattice, blacks, whites, black_end, white_end, directions)

    def cells(self) -> Cells:
        """The black cells, and then the white ones."""
        return np.concatenate([self.black_cells, self.white_cells])

    def arcs(self) -> tuple[Indices, Indices, Directions]:
        """The tails, heads and directions of the edges from black to white, and then of the same
        edges backward. Tails and heads are places in `cells`.
        """
        black, white = self.black_end, len(self.black_cells) + self.white_end
        directions = np.append(self.direction, opposite(self.direction))
        return np.append(black, white), np.append(white, black), directions

    def numbers_of(self, cells: Cells) -> Indices:
        """The place in `cells()` of each of these, which must be the graph's."""
        own = self.cells()
        numbers = Grid.zeros(Box.around(own), np.int64)
        numbers.values[numbers.index(own)] = np.arange(len(own))
        return np.asarray(numbers.values[numbers.index(cells)])

    def edges_between(self, first: Indices, second: Indices) -> Indices:
        """The edge that joins each pair of neighbours, given by their places in `cells()`."""
        cells, (tails, _, directions) = self.cells(), self.arcs()
        edge_at = np.full((len(cells), len(DIRECTIONS)), -1)
        edge_at[tails, directions] = np.tile(np.arange(len(self.direction)), 2)
        return np.asarray(edge_at[first, directions_between(cells[first], cells[second])])

    def pairs(self, edges: Indices | Mask | slice = slice(None)) -> Tiles:
        """The black and the white cell of each edge."""
        blacks = self.black_cells.take(self.black_end[edges], axis=0)  # quicker than indexing
        return np.stack([blacks, self.white_cells.take(self.white_end[edges], axis=0)], axis=1)

    def spanned_by(self, edges: Indices) -> "Graph":
        """The graph of these edges, given in increasing order, and of the cells they touch."""
        blacks, black = np.unique(self.black_end[edges], return_inverse=True)
        whites, white = np.unique(self.white_end[edges], return_inverse=True)
        cells = self.black_cells[blacks], self.white_cells[whites]
        return Graph(self.lattice, *cells, black, white, self.direction[edges])

    def with_edges(self, edges: Indices) -> "Graph":
        """The same cells with only these edges."""
        ends = self.black_end[edges], self.white_end[edges]
        return Graph(self.lattice, self.black_cells, self.white_cells, *ends, self.direction[edges])
