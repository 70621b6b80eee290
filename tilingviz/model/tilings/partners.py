"""Tiles laid on a grid. Each cell holds 1 + the direction to its partner, or 0 if it has none."""

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Tiles
from tilingviz.model.geometry.cells import (
    RIGHT,
    STEPS,
    UP,
    directions_between,
    directions_of,
    opposite,
    tiles_from,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.regions.region import Region
from tilingviz.model.regions.rim import ways_out


def lay(partners: Grid, cells: Cells, directions: Directions | int) -> None:
    """Write the tiles that go from these cells in these directions."""
    partners.values[partners.index(cells)] = directions + 1
    partners.values[partners.index(cells + STEPS[directions])] = opposite(directions) + 1


def partners_of(region: Region, tiles: Tiles) -> Grid:
    """The region's grid with just these tiles laid."""
    partners = Grid.zeros(region.shape.box, np.uint8)
    lay(partners, tiles[:, 0], directions_of(tiles))
    return partners


def tiles_of(partners: Grid) -> Tiles:
    """The tiles that are laid, row by row, each with its lesser cell first."""
    is_lesser = (partners.values == RIGHT + 1) | (partners.values == UP + 1)
    lesser = partners.cells(is_lesser)
    return tiles_from(lesser, partners.values[is_lesser] - 1)


def overhanging(region: Region, partners: Grid) -> Grid:
    """On a larger box, with a tile that sticks out from each uncovered free cell.

    Which way it points is a matter of drawing. In a dent or a narrow notch there may be no room.
    """
    ways = ways_out(region.shape, region.holes, region.free)
    ways = ways[(partners.at(ways[:, 0]) == 0) & ~region.shape.contains(ways[:, 1])]
    _, cell_of_way, choices = np.unique(ways[:, 0], axis=0, return_inverse=True, return_counts=True)
    inner, outer = (region.lattice.centres(ways) - region.shape.centre()).swapaxes(0, 1)
    outwardness = ((outer - inner) * inner).sum(axis=1).round(6)
    laid = partners.on(partners.box.grown(1))
    # A cell with only one way goes first. Pointing away from the centre keeps a symmetry.
    for way in ways[np.lexsort((-outwardness, choices[cell_of_way]))]:
        if not laid.at(way).any():
            lay(laid, way[:1], directions_between(way[:1], way[1:]))
    return laid
