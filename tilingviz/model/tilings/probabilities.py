"""The probability of each possible tile of a region."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Floats, Indices, Mask, Tiles
from tilingviz.model.geometry.cells import (
    DIRECTIONS,
    Cell,
    Tile,
    directions_between,
    from_black,
    in_order,
    is_black,
    opposite,
    tile_array,
    tiles_from,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region


def directions_of(kind: str, region: Region) -> tuple[int, ...]:
    """The directions that a kind of tile takes from its black cell.

    A north domino is one like the first in the top row, so each kind of the compass fills its own
    corner of an Aztec diamond.
    """
    compass = region.lattice.compass
    if kind not in compass:
        return region.lattice.orientations[kind]
    firsts, _ = region.shape.mask().runs()
    top_left = firsts[firsts[:, 1].argmax()] if len(firsts) else (0, 0)
    direction = compass.index(kind)
    return (direction if is_black(top_left) else opposite(direction),)


def _spelt(value: float, is_exact: bool) -> str:
    if is_exact:
        return f"{value:.0f}"
    return "< 10⁻¹²" if value < 1e-12 else f"≈ {value:.6g}"


@dataclass(frozen=True, eq=False)
class Probabilities:
    """Each pair of neighbouring cells that no hole removes, in order, and its probability.

    A value is exact, 0 or 1, where `certain`; elsewhere it is within 1e-15.
    """

    region: Region
    pairs: Tiles
    values: Floats
    certain: Mask

    @staticmethod
    def of(region: Region, graph: Graph, values: Floats, certain: Mask) -> "Probabilities":
        """From the values on the graph's edges, adding what fixed tiles and barriers settle."""
        every = Graph.of(Region(region.shape, hole_cells=region.hole_cells))
        found, is_exact = np.zeros(len(every.tails)), np.ones(len(every.tails), bool)
        edges = every.edges_of(graph.pairs())
        found[edges], is_exact[edges] = values, certain
        found[every.edges_of(tile_array(region.fixed_tiles))] = 1
        pairs = in_order(every.pairs())
        order = np.lexsort(pairs.reshape(-1, 4).T[::-1])
        return Probabilities(region, pairs[order], found[order], is_exact[order])

    def likeliest(self) -> Grid:
        """For each cell, the greatest probability of a tile that covers it."""
        grid = Grid.zeros(self.region.shape.box, np.float32)
        np.maximum.at(grid.values, grid.index(self.pairs), self.values[:, None].astype(np.float32))
        return grid

    def by_cell(self) -> Grid:
        """For each triangle or square, the probability of the tile in each direction."""
        box = self.region.shape.box
        grid = Grid(box.x, box.y, np.zeros((box.height, box.width, len(DIRECTIONS)), np.float32))
        lesser, greater = self.pairs[:, 0], self.pairs[:, 1]
        for cells, partners in ((lesser, greater), (greater, lesser)):
            grid.values[(*grid.index(cells), directions_between(cells, partners))] = self.values
        return grid

    def _starting_in(self, first_column: int, stop_column: int) -> Indices:
        """The pairs whose lesser cells are in these columns."""
        return np.arange(*np.searchsorted(self.pairs[:, 0, 0], [first_column, stop_column]))

    def describe(self, tile: Tile) -> str | None:
        """The tile's probability as text, marked unless it is exact; None if it is no tile."""
        (x, _), _ = tile
        near = self._starting_in(x, x + 1)
        for index in near[(self.pairs[near] == tile).all(axis=(1, 2))]:
            return _spelt(float(self.values[index]), bool(self.certain[index]))
        return None

    def describe_cell(self, cell: Cell, kind: str) -> str | None:
        """The probability that a tile of this kind covers the cell; None if it is no cell."""
        least = min([cell, *self.region.lattice.neighbours(cell)])
        near = self._starting_in(least[0], cell[0] + 1)
        own = near[(self.pairs[near] == cell).all(axis=2).any(axis=1)]
        if not len(own):
            return None
        if kind == "likeliest":
            picked = own[[self.values[own].argmax()]]
        else:
            picked = own[np.isin(from_black(self.pairs[own])[1], directions_of(kind, self.region))]
        return _spelt(float(self.values[picked].sum()), bool(self.certain[picked].all()))

    def along(self, axis: Axis) -> Floats:
        """For each position, the probability that a tile dents the upper half there."""
        upper = axis.positions(self.region.shape)[:, 0]
        sides = [axis.tile_sides(tiles_from(upper, direction)) for direction in DIRECTIONS]
        leaves_upper_half = np.stack(sides, axis=1) <= 0
        return np.asarray((self.by_cell().at(upper) * leaves_upper_half).sum(axis=1))
