"""Walks on a lattice that follow a straight segment, as a drag of the mouse does."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Vertices
from tilingviz.model.geometry.cells import Cell, Tile, cell_list, tile_list
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.geometry.segments import distances_to


def cells_along(lattice: Lattice, start: ArrayLike, end: ArrayLike) -> list[Cell]:
    """A walk from cell to neighbouring cell between two points, so it has no gaps."""
    origin, span = np.asarray(start, float), np.subtract(end, start)
    walk = [lattice.cell_at(origin)]
    # Gaps are filled in on triangles and squares. Elsewhere the stops must be too close for any.
    stops_a_unit = 4 if lattice.has_rows else 24
    shares = np.linspace(0, 1, int(np.linalg.norm(span) * stops_a_unit) + 2)
    passed = cell_list(lattice.cells_at(origin + shares[:, None] * span))
    if not isinstance(lattice, RowLattice):
        return list(dict.fromkeys(walk + passed))
    for target in passed:
        while walk[-1] != target:
            walk.append(lattice.neighbour_nearest(walk[-1], lattice.centres(target)))
    return walk


def sides_along(lattice: Lattice, start: ArrayLike, end: ArrayLike) -> set[Tile]:
    """The tiles across a wall that follows a segment. Off rows it must pass close to each side."""
    if isinstance(lattice, RowLattice):
        path = lattice.points(vertices_along(lattice, start, end))
        return {lattice.nearest_tile((first + second) / 2) for first, second in pairwise(path)}
    ends = np.array([start, end], float)
    tiles = lattice.possible_tiles(Grid.filled(lattice.box_around(ends)))
    sides = lattice.sides_between(tiles)
    reach = np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1) * (0.8 if lattice.is_graph else 0.2)
    return set(tile_list(tiles[distances_to(ends, sides.mean(axis=1)) < reach]))


def vertices_along(lattice: RowLattice, start: ArrayLike, end: ArrayLike) -> Vertices:
    """A walk along sides between the vertices nearest to two points, keeping to their line."""
    walk, goal = [np.array(lattice.nearest_vertex(start))], np.array(lattice.nearest_vertex(end))
    dx, dy = lattice.points(goal - walk[0])
    steps = np.array(lattice.side_steps)
    while (walk[-1] != goal).any():
        around = walk[-1] + np.concatenate([steps, -steps])
        remaining = np.linalg.norm(lattice.points(goal - around), axis=1)
        is_closer = remaining < np.linalg.norm(lattice.points(goal - walk[-1])) - 0.2
        off_line = np.abs(lattice.points(around - walk[0]) @ (dy, -dx))
        walk.append(around[np.where(is_closer, off_line + 1e-6 * remaining, np.inf).argmin()])
    return np.array(walk)
