"""The cells of a mesh that a polygon takes in."""

from collections.abc import Sequence

import numpy as np

from tilingviz.model.arrays import Points
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.mesh import Mesh, check_cell_count
from tilingviz.model.geometry.polygon_mesh import encloses
from tilingviz.model.geometry.segments import cross, distances_to

# Far more than rounding, and far less than a cell.
_TOUCHING = 5e-3


def patch(mesh: Mesh, loops: Sequence[Points], trims: Sequence[Sequence[int]] = ()) -> Grid:
    """The cells whose centres are inside the loops, by the even-odd rule, or on them.

    Side k then loses each cell of the kinds `trims[k]` that has its centre, or a whole side, on it.
    """
    area = max(abs(cross(loop, np.roll(loop, -1, axis=0)).sum()) for loop in loops) / 2
    check_cell_count(int(0.9 * area / abs(np.linalg.det(mesh.basis)) * mesh.cells_in_domain))
    box = mesh.box_around(np.concatenate(loops))
    check_cell_count(box.width * box.height // 10)  # a thin slanted one has a large box
    grid = Grid.filled(box)
    cells = grid.cells()
    centres = mesh.centres(cells)
    sides = np.concatenate([np.stack([loop, np.roll(loop, -1, axis=0)], axis=1) for loop in loops])
    is_kept = np.logical_xor.reduce([encloses(loop, centres) for loop in loops])
    for side in sides:
        is_kept |= distances_to(side, centres) < _TOUCHING
    for side, kinds in zip(sides, trims, strict=False):
        own = np.flatnonzero(is_kept & np.isin(mesh.kinds(cells), kinds))
        corners = mesh.polygons(cells[own])
        is_on = distances_to(side, corners) < _TOUCHING
        is_new = (corners != np.roll(corners, 1, axis=1)).any(axis=-1)  # and not a repeated corner
        is_halved = distances_to(side, centres[own]) < _TOUCHING
        is_kept[own[is_halved | ((is_on & is_new).sum(axis=1) > 1)]] = False
    return grid.with_values(is_kept.reshape(grid.values.shape))
