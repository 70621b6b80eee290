"""The graph whose perfect matchings are a region's tilings."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Indices, Mask, Tiles
from tilingviz.model.geometry.cells import (
    DIRECTIONS,
    STEPS,
    directions_between,
    from_black,
    in_order,
    tile_array,
)
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.regions.region import Region


@dataclass(frozen=True, eq=False)
class Graph:
    """The cells, row by row, and an edge for each possible tile.

    Edge e goes from `cells[tails[e]]` to `cells[heads[e]]`, which lies in `direction[e]` from it.
    Edges are sorted by their tails, and then by direction. With two colours, the first `blacks`
    cells are black and each edge starts at one. Otherwise it starts at its lesser cell.
    """

    lattice: Lattice
    cells: Cells
    blacks: int | None
    tails: Indices
    heads: Indices
    direction: Directions

    @staticmethod
    def of(region: Region) -> "Graph":
        """The graph of the cells that are left to tile: without holes, fixed tiles and barriers."""
        lattice, left = region.lattice, region.left_to_tile()
        barriers = tile_array(region.barrier_tiles)
        is_black = lattice.black(left.box)
        blacks, whites = left.cells(left.values & is_black), left.cells(left.values & ~is_black)
        cells = np.concatenate([blacks, whites])
        numbers = Grid.zeros(left.box.grown(1), np.int32)  # from 1, and 0 for none
        numbers.values[numbers.index(cells)] = np.arange(1, len(cells) + 1)
        if isinstance(lattice, RowLattice):
            edges = _edges_in_rows(lattice, blacks, numbers, barriers)
            return Graph(lattice, cells, len(blacks), *edges)
        tiles = _oriented(lattice, lattice.possible_tiles(left))
        ends, directions = numbers.at(tiles).astype(np.int64) - 1, lattice.directions_of(tiles)
        barred = numbers.at(_oriented(lattice, barriers[left.at(barriers).all(axis=1)])) - 1
        order = np.lexsort((directions, ends[:, 0]))
        kept = order[~np.isin(ends[order] @ (len(cells), 1), barred @ np.array([len(cells), 1]))]
        number = len(blacks) if lattice.is_bipartite else None
        return Graph(lattice, cells, number, ends[kept, 0], ends[kept, 1], directions[kept])

    @property
    def black_cells(self) -> Cells:
        return self.cells[: self.blacks]

    @property
    def white_cells(self) -> Cells:
        return self.cells[len(self.black_cells) :]

    @cached_property
    def white_end(self) -> Indices:
        """For each edge, a place in `white_cells`."""
        return self.heads - len(self.black_cells)

    def arcs(self) -> tuple[Indices, Indices, Directions]:
        """The tails, heads and directions of the edges, and then of the same edges backward."""
        backward = self.lattice.opposite(self.cells.take(self.tails, axis=0), self.direction)
        directions = np.append(self.direction, backward)
        return np.append(self.tails, self.heads), np.append(self.heads, self.tails), directions

    def numbers_of(self, cells: Cells) -> Indices:
        """The place in `cells` of each of these, which must be the graph's."""
        numbers = Grid.zeros(Box.around(self.cells), np.int64)
        numbers.values[numbers.index(self.cells)] = np.arange(len(self.cells))
        return np.asarray(numbers.values[numbers.index(cells)])

    def edges_of(self, tiles: Tiles) -> Indices:
        """The edge of each of these tiles, which must be the graph's."""
        tiles, sides = _oriented(self.lattice, tiles), self.lattice.most_sides
        wanted = self.numbers_of(tiles[:, 0]) * sides + self.lattice.directions_of(tiles)
        return np.searchsorted(self.tails * sides + self.direction, wanted)

    def edges_between(self, first: Indices, second: Indices) -> Indices:
        """As `edges_of`, by places in `cells`. It is quicker, and needs triangles or squares."""
        cells, (tails, _, directions) = self.cells, self.arcs()
        edge_at = np.full((len(cells), len(DIRECTIONS)), -1)
        edge_at[tails, directions] = np.tile(np.arange(len(self.direction)), 2)
        return np.asarray(edge_at[first, directions_between(cells[first], cells[second])])

    def pairs(self, edges: Indices | Mask | slice = slice(None)) -> Tiles:
        """The tail and the head of each edge."""
        # `take` is quicker than indexing.
        ends = [self.cells.take(each[edges], axis=0) for each in (self.tails, self.heads)]
        return np.stack(ends, axis=1)

    def spanned_by(self, edges: Indices) -> "Graph":
        """The graph of these edges, given in increasing order, and of the cells they touch."""
        kept, ends = np.unique([self.tails[edges], self.heads[edges]], return_inverse=True)
        blacks = None if self.blacks is None else int(np.searchsorted(kept, self.blacks))
        tails, heads = ends.reshape(2, -1)
        return Graph(self.lattice, self.cells[kept], blacks, tails, heads, self.direction[edges])

    def with_edges(self, edges: Indices) -> "Graph":
        """The same cells with only these edges."""
        return replace(
            self, tails=self.tails[edges], heads=self.heads[edges], direction=self.direction[edges]
        )


def _oriented(lattice: Lattice, tiles: Tiles) -> Tiles:
    """Each with the tail of its edge first."""
    if not lattice.is_bipartite:
        return in_order(tiles)
    return np.where(lattice.colours(tiles[:, 0])[:, None, None], tiles[:, ::-1], tiles)


def _edges_in_rows(
    lattice: RowLattice, blacks: Cells, numbers: Grid, barriers: Tiles
) -> tuple[Indices, Indices, Directions]:
    """Their tails, heads and directions, without sorting: there may be millions."""
    neighbours = np.zeros((len(blacks), len(DIRECTIONS)), np.int32)
    for direction in lattice.directions[0]:
        neighbours[:, direction] = numbers.values[numbers.index(blacks + STEPS[direction])]
    barred_cells, barred_directions = from_black(barriers)
    barred = numbers.at(barred_cells)
    neighbours[barred[barred > 0] - 1, barred_directions[barred > 0]] = 0
    tails, directions = np.nonzero(neighbours)
    return tails, neighbours[tails, directions].astype(np.int64) - 1, directions
