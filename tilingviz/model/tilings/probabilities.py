"""The probability of each possible tile of a region."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import (
    STEPS,
    Cell,
    Tile,
    directions_between,
    from_black,
    is_black,
    tile_array,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region


def directions_of(kind: str, region: Region) -> tuple[int, ...]:
    """Of a kind of tile, from its black cell. A north domino is one like the first in the top row,
    so each kind fills its own corner of an Aztec diamond.
    """
    if kind not in region.lattice.compass:
        return region.lattice.orientations[kind]
    firsts = region.shape.mask().runs()[0]
    top_left = firsts[firsts[:, 1].argmax()] if len(firsts) else (0, 0)
    return ((region.lattice.compass.index(kind) + 2 * (not is_black(top_left))) % 4,)


def _spelt(value: float, is_exact: bool) -> str:
    return f"{value:.0f}" if is_exact else "< 10⁻¹²" if value < 1e-12 else f"≈ {value:.6g}"


@dataclass(frozen=True, eq=False)
class Probabilities:
    """Each pair of neighbouring cells that no hole removes, in order, and its probability.

    A value is exact, 0 or 1, where `certain`; elsewhere it is within 1e-15.
    """

    region: Region
    pairs: Array
    values: Array
    certain: Array

    @staticmethod
    def of(region: Region, graph: Graph, values: Array, certain: Array) -> "Probabilities":
        """From the values on the graph's edges, adding what fixed tiles and barriers settle."""
        every = Graph.of(Region(region.shape, region.holes))
        table = Grid(*region.shape.box[:2], np.zeros((*region.covered().values.shape, 4, 2)))
        known = (*table.index(graph.black_cells[graph.black_end]), graph.direction)
        table.values[known] = np.stack([values, ~certain], axis=1)
        cells, directions = from_black(tile_array(region.fixed))
        table.values[(*table.index(cells), directions, 0)] = 1
        found = table.values[(*table.index(every.black_cells[every.black_end]), every.direction)]
        pairs = np.sort(every.pairs(), axis=1)
        order = np.lexsort(pairs.reshape(-1, 4).T[::-1])
        return Probabilities(region, pairs[order], found[order, 0], found[order, 1] == 0)

    def by_cell(self) -> Grid:
        """For each cell, the probability of the tile in each of the four directions."""
        box = self.region.shape.box
        grid = Grid(box.x, box.y, np.zeros((box.height, box.width, 4), np.float32))
        for first, second in (self.pairs.transpose(1, 0, 2), self.pairs.transpose(1, 0, 2)[::-1]):
            grid.values[(*grid.index(first), directions_between(first, second))] = self.values
        return grid

    def describe(self, tile: Tile) -> str | None:
        """The tile's probability as text, marked unless it is exact; None if it is no tile."""
        start, stop = np.searchsorted(self.pairs[:, 0, 0], [tile[0][0], tile[0][0] + 1])
        for index in start + np.flatnonzero((self.pairs[start:stop] == tile).all(axis=(1, 2))):
            return _spelt(float(self.values[index]), bool(self.certain[index]))
        return None

    def describe_cell(self, cell: Cell, kind: str) -> str | None:
        """The probability that a tile of this kind covers the cell; None if it is no cell."""
        near = slice(*np.searchsorted(self.pairs[:, 0, 0], [cell[0] - 1, cell[0] + 1]))
        own = np.flatnonzero((self.pairs[near] == cell).all(axis=2).any(axis=1)) + near.start
        if not len(own):
            return None
        if kind == "likeliest":
            picked = own[[self.values[own].argmax()]]
        else:
            picked = own[np.isin(from_black(self.pairs[own])[1], directions_of(kind, self.region))]
        return _spelt(float(self.values[picked].sum()), bool(self.certain[picked].all()))

    def along(self, axis: Axis) -> Array:
        """For each position, the probability that a tile dents the upper half there."""
        upper = axis.positions(self.region.shape)[:, 0]
        tiles = np.stack(np.broadcast_arrays(upper[:, None], upper[:, None] + STEPS), axis=2)
        leaves = axis.tile_sides(tiles.reshape(-1, 2, 2)).reshape(-1, 4) <= 0
        return np.asarray((self.by_cell().at(upper) * leaves).sum(axis=1))
