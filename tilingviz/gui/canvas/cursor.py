"""The arrow keys move a cursor from cell to cell, in place of the mouse."""

import numpy as np
from PySide6.QtCore import Qt

from tilingviz.model.arrays import Matrix, Point
from tilingviz.model.geometry.cells import DOWN, LEFT, RIGHT, STEPS, UP
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import rotation

ARROW_KEYS = {
    Qt.Key.Key_Right: RIGHT,
    Qt.Key.Key_Up: UP,
    Qt.Key.Key_Left: LEFT,
    Qt.Key.Key_Down: DOWN,
}


def point_in_next_cell(lattice: Lattice, turn: Matrix, point: Point, direction: int) -> Point:
    """`direction` is as seen on the page, to which `turn` leads from the lattice's plane.

    The new point lies toward the side that the cursor came in by, so that it picks a tile.
    """
    # The slight rotation settles which way an arrow goes when squares stand on a corner.
    wanted = STEPS[direction] @ rotation(-5) @ turn.T
    if lattice.has_rows:
        cell = np.array(lattice.cell_at(point))
        old, new = lattice.centres(np.stack([cell, cell + STEPS[(STEPS @ wanted).argmax()]]))
        return np.asarray(new + 0.15 * (old - new))
    centres = lattice.centres(Grid.filled(lattice.box_around(point + 2.0 * STEPS)).cells())
    old = centres[np.linalg.norm(centres - point, axis=1).argmin()]
    # The nearest cell ahead, where straying to the side counts double.
    ahead, aside = (centres - old) @ wanted, abs((centres - old) @ (-wanted[1], wanted[0]))
    costs = np.where(ahead > aside / 2, ahead + 2 * aside, np.inf)
    new = centres[costs.argmin()] if np.isfinite(costs.min()) else old
    return np.asarray(new + 0.15 * (old - new))
