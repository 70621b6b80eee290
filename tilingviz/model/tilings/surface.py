"""A tiling as a surface in space: a pile of cubes, or the graph of a domino tiling's heights."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Points
from tilingviz.model.geometry.cells import STEPS, UP, from_black, opposite
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.tilings.heights import heights as heights_of
from tilingviz.model.tilings.partners import tiles_of
from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True, eq=False)
class Surface:
    """A face for each tile, with its black cell and the direction to the white one.

    Round an unbalanced hole the surface climbs like a spiral stair. `steps` are the upright walls
    that close it, and `rim` are the segments of its boundary.
    """

    faces: Points  # [tile, corner]
    cells: Cells
    directions: Directions
    steps: Points  # [wall, corner]
    rim: Points  # [segment, end]


def surface_of(tiling: Tiling) -> Surface:
    lattice, partners = in_rows(tiling.region.lattice, "a surface"), tiling.with_overhangs
    heights = heights_of(lattice, partners)
    blacks, directions = from_black(tiles_of(lattice, partners))
    whites, backward = blacks + STEPS[directions], opposite(directions)
    lifted = partners.with_values(np.zeros((*partners.values.shape, lattice.sides_of_cell)))
    for cells in (blacks, whites):
        lifted.values[lifted.index(cells)] = heights.at_corners(cells)

    def corners_from(cells: Cells, side: Directions | int) -> Points:
        """Each cell's corners in space, counterclockwise from its side in a direction."""
        points = np.dstack([lattice.polygons(cells), lifted.at(cells)])
        return np.take_along_axis(points, lattice.corner_order(cells, side)[..., None], axis=1)

    # A tile that lies across the cut goes with its black cell.
    jump = corners_from(blacks, directions)[:, 0, 2] - corners_from(whites, backward)[:, 1, 2]
    lifted.values[lifted.index(whites)] += jump[:, None]
    lifted.values[...] *= lattice.height_unit
    faces = np.hstack(
        [corners_from(blacks, directions)[:, 1:], corners_from(whites, backward)[:, 1:]]
    )
    steps, rim = [], []
    for colour, cells in enumerate((blacks, whites)):
        for direction in lattice.directions[colour]:
            sides, neighbours = corners_from(cells, direction)[:, :2], cells + STEPS[direction]
            is_inner = partners.at(neighbours) > 0
            rim.append(sides[~is_inner])
            if cells is blacks:  # which has each inner side once
                facing = corners_from(neighbours[is_inner], opposite(direction))[:, :2]
                # A wall runs along each face's side against that face, and so winds as they do.
                walls = np.hstack([sides[is_inner], facing])[:, ::-1]
                steps.append(walls[abs(walls[:, 0, 2] - walls[:, 3, 2]) > 1e-6])
    return Surface(faces, blacks, directions, np.concatenate(steps), np.concatenate(rim))


def height_gaps(first: Tiling, second: Tiling) -> Grid:
    """For each cell, how many loops of the two tilings it lies in or on, net of direction."""
    ours, theirs = first.partners.values, second.partners.values
    # Along the line above a row, the gap changes where just one tiling has a tile across it.
    crossings = (ours == UP + 1).astype(np.int16) - (theirs == UP + 1)
    signed = np.where(first.partners.box.black(), crossings, -crossings)
    top_right = np.abs(np.cumsum(signed, axis=1))
    right_side = np.maximum(top_right, np.pad(top_right, ((1, 0), (0, 0)))[:-1])
    any_corner = np.maximum(right_side, np.pad(right_side, ((0, 0), (1, 0)))[:, :-1])
    gaps = np.maximum(any_corner, ours != theirs)
    return first.partners.with_values(np.where(ours > 0, gaps, 0))
