"""A tiling as a surface in space: a pile of cubes, or the graph of a domino tiling's heights."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import STEPS, UP, from_black
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True, eq=False)
class Surface:
    """A face for each tile, with its black cell and the direction to the white one.

    Round an unbalanced hole the surface climbs like a spiral stair. `steps` are the upright walls
    that close it, and `rim` are the segments of its boundary.
    """

    faces: Array
    cells: Array
    directions: Array
    steps: Array
    rim: Array


def surface_of(tiling: Tiling) -> Surface:
    lattice, found = tiling.region.lattice, tiling.height_function()
    blacks, directions = from_black(tiling.pairs())
    whites = blacks + STEPS[directions]
    lifted = Grid(
        tiling.partners.x,
        tiling.partners.y,
        np.zeros((*tiling.partners.values.shape, len(lattice.directions[0]))),
    )
    for cells in (blacks, whites):
        lifted.values[lifted.index(cells)] = found.at_corners(cells)

    def corners_from(cells: Array, ways: Array | int) -> Array:
        """Each cell's corners in space, counterclockwise from its side in a direction."""
        corners = lattice.corners(cells)
        first = (corners == lattice.sides(cells, ways)[:, :1]).all(axis=2).argmax(axis=1)
        order = (first[:, None] + np.arange(corners.shape[1])) % corners.shape[1]
        points = np.dstack([lattice.points(corners), lifted.at(cells)])
        return np.take_along_axis(points, order[:, :, None], axis=1)

    # A tile that lies across the cut goes with its black cell.
    jump = corners_from(blacks, directions)[:, 0, 2] - corners_from(whites, directions ^ 2)[:, 1, 2]
    lifted.values[lifted.index(whites)] += jump[:, None]
    lifted.values[...] *= lattice.appearance.height_unit
    faces = np.hstack(
        [corners_from(blacks, directions)[:, 1:], corners_from(whites, directions ^ 2)[:, 1:]]
    )
    steps, rim = [], []
    for colour, cells in enumerate((blacks, whites)):
        for way in lattice.directions[colour]:
            own, is_inner = (
                corners_from(cells, way)[:, :2],
                tiling.partners.at(cells + STEPS[way]) > 0,
            )
            rim.append(own[~is_inner])
            if not colour:
                other = corners_from(cells[is_inner] + STEPS[way], way ^ 2)[:, :2]
                # A wall runs along each face's side against that face, and so winds as they do.
                walls = np.hstack([own[is_inner], other])[:, ::-1]
                steps.append(walls[abs(walls[:, 0, 2] - walls[:, 3, 2]) > 1e-6])
    return Surface(faces, blacks, directions, np.concatenate(steps), np.concatenate(rim))


def height_gaps(first: Tiling, second: Tiling) -> Grid:
    """For each cell, how many loops of the two tilings it lies in or on, net of direction."""
    ours, theirs = first.partners.values, second.partners.values
    crossings = (ours == UP + 1).astype(np.int16) - (theirs == UP + 1)
    above = np.abs(np.cumsum(np.where(first.partners.box.black(), crossings, -crossings), axis=1))
    lines = np.maximum(above, np.pad(above, ((1, 0), (0, 0)))[:-1])
    gaps = np.maximum(lines, np.pad(lines, ((0, 0), (1, 0)))[:, :-1])
    return first.partners.with_values(np.maximum(gaps, ours != theirs) * (ours > 0))
