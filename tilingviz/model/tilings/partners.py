"""Tiles laid on a grid. Each cell holds 1 + the direction to its partner, or 0 if it has none."""

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Tiles
from tilingviz.model.geometry.cells import (
    RIGHT,
    STEPS,
    UP,
    directions_between,
    opposite,
    tiles_from,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.regions.region import Region


def lay(partners: Grid, cells: Cells, directions: Directions | int) -> None:
    """Write the tiles that go from these cells in these directions."""
    partners.values[partners.index(cells)] = directions + 1
    partners.values[partners.index(cells + STEPS[directions])] = opposite(directions) + 1


def partners_of(region: Region, tiles: Tiles) -> Grid:
    """The region's grid with just these tiles laid."""
    partners = Grid.zeros(region.shape.box, np.uint8)
    lay(partners, tiles[:, 0], directions_between(tiles[:, 0], tiles[:, 1]))
    return partners


def tiles_of(partners: Grid) -> Tiles:
    """The tiles that are laid, row by row, each with its lesser cell first."""
    is_lesser = (partners.values == RIGHT + 1) | (partners.values == UP + 1)
    lesser = partners.cells(is_lesser)
    return tiles_from(lesser, partners.values[is_lesser] - 1)
