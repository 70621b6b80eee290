"""Tiles laid on a grid. Each cell holds 1 + the direction to its partner, or 0 if it has none."""

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Tiles
from tilingviz.model.geometry.cells import (
    RIGHT,
    STEPS,
    UP,
    directions_between,
    is_lesser,
    opposite,
    tiles_from,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.regions.region import Region
from tilingviz.model.regions.rim import ways_out


def lay(partners: Grid, cells: Cells, directions: Directions | int) -> None:
    """On triangles or squares, write the tiles that go from these cells in these directions."""
    partners.values[partners.index(cells)] = directions + 1
    partners.values[partners.index(cells + STEPS[directions])] = opposite(directions) + 1


def partners_of(region: Region, tiles: Tiles) -> Grid:
    """The region's grid with just these tiles laid."""
    lattice, firsts = region.lattice, tiles[:, 0]
    partners = Grid.zeros(region.shape.box, np.min_scalar_type(lattice.most_sides))
    directions = lattice.directions_of(tiles)
    partners.values[partners.index(firsts)] = directions + 1
    partners.values[partners.index(tiles[:, 1])] = lattice.opposite(firsts, directions) + 1
    return partners


def tiles_of(lattice: Lattice, partners: Grid) -> Tiles:
    """The tiles that are laid, row by row, each with its lesser cell first."""
    if lattice.has_rows:  # where the direction alone tells, which halves the work
        is_first = (partners.values == RIGHT + 1) | (partners.values == UP + 1)
        return tiles_from(partners.cells(is_first), partners.values[is_first] - 1)
    tiles = tiles_at(lattice, partners, partners.cells())
    return tiles[is_lesser(tiles[:, 0], tiles[:, 1])]


def tiles_at(lattice: Lattice, partners: Grid, cells: Cells) -> Tiles:
    """Each of these cells, which must be covered, and its partner."""
    return lattice.tiles_from(cells, partners.at(cells).astype(np.int64) - 1)


def overhanging(region: Region, partners: Grid) -> Grid:
    """On a larger box, with a tile that sticks out from each uncovered free cell.

    Which way it points is a matter of drawing. In a dent or a narrow notch there may be no room.
    """
    ways = ways_out(region.shape, region.hole_cells, region.free)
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
