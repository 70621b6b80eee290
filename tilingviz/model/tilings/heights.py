"""The height function of a tiling (Thurston).

Going round a black cell counterclockwise the height rises by 1 along each side, except the side
that its tile covers, where it falls back; round a white cell it does the reverse.
"""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Cells, Integers
from tilingviz.model.geometry.cells import DIRECTIONS, RIGHT, UP, colours_of, opposite
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.geometry.runs import joined_runs


@dataclass(frozen=True, eq=False)
class Heights:
    """`first_corner` has the height of each cell's first corner, from which the others follow.

    Round an unbalanced hole the height is many-valued, and jumps above the `cut` cells.
    """

    lattice: RowLattice
    partners: Grid
    first_corner: Grid
    cut: Cells

    def at_corners(self, cells: Cells) -> Integers:
        rises = _rises(self.lattice)
        own = rises[colours_of(cells), self.partners.at(cells)]
        return np.asarray(self.first_corner.at(cells)[..., None] + own)

    def at_vertices(self) -> Grid:
        """By the vertices' coordinates, and NaN outside. One on the cut has either value."""
        lattice, cells = self.lattice, self.partners.cells()
        vertices = lattice.corners(cells).reshape(-1, 2)
        grid = Grid.zeros(Box.around(vertices), float)
        grid.values[:] = np.nan
        grid.values[grid.index(vertices)] = self.at_corners(cells).ravel()
        return grid

    def at_centres(self) -> Grid:
        partners = self.partners
        means = _rises(self.lattice).mean(axis=-1, dtype=np.float32)
        own = means[(~partners.box.black()).view(np.uint8), partners.values]
        return partners.with_values(self.first_corner.values + own)


def _rises(lattice: RowLattice) -> Integers:
    """[colour, 1 + direction of the partner, corner]: that corner's height above the first."""
    sides = lattice.sides_of_cell
    table = np.zeros((2, 1 + len(DIRECTIONS), sides), np.int32)
    for colour, sign in enumerate((1, -1)):
        for direction in lattice.directions[colour]:
            steps = np.ones(sides, np.int32)
            steps[lattice.side_starts[colour, direction]] = 1 - sides
            table[colour, direction + 1, 1:] = sign * np.cumsum(steps)[:-1]
    return table


def _steps(lattice: RowLattice, direction: int) -> Integers:
    """[colour, own partner, neighbour's partner]: the rise from a cell's first corner to that of
    its neighbour in a direction. It goes by way of the start of their shared side.
    """
    rises = _rises(lattice)
    table = np.zeros((2, rises.shape[1], rises.shape[1]), np.int32)
    for colour in (0, 1):
        own_corner = lattice.side_starts[colour, direction]
        if own_corner >= 0:
            their_side = lattice.side_starts[1 - colour, opposite(direction)]
            their_corner = (their_side + 1) % lattice.sides_of_cell
            table[colour] = rises[colour, :, own_corner, None] - rises[1 - colour, :, their_corner]
    return table


def heights(lattice: RowLattice, partners: Grid) -> Heights:
    """Heights are summed along each run of cells in a row, and then the runs are fitted together.

    The lowest is 0.
    """
    code, colour = partners.values, (~partners.box.black()).view(np.uint8)
    present = code > 0
    steps_right = np.zeros(code.shape, np.int32)
    steps_right[:, 1:] = _steps(lattice, RIGHT)[colour[:, :-1], code[:, :-1], code[:, 1:]]
    in_run = np.cumsum(steps_right, axis=1, dtype=np.int32)  # up to a constant for each run
    starts_run = present.copy()
    starts_run[:, 1:] &= ~present[:, :-1]
    run = np.cumsum(starts_run, dtype=np.int32).reshape(code.shape)

    # A cell that shares its upper side links two runs, and says how their constants must differ.
    is_link = present[:-1] & present[1:] & (lattice.side_starts[:, UP] >= 0)[colour[:-1]]
    below, above = run[:-1][is_link], run[1:][is_link]
    steps_up = _steps(lattice, UP)[colour[:-1][is_link], code[:-1][is_link], code[1:][is_link]]
    wanted = in_run[:-1][is_link] + steps_up - in_run[1:][is_link]
    # A link that is left unmet is on the cut, which so runs rightward from a hole.
    _, offsets = joined_runs(int(starts_run.sum()) + 1, below, above, wanted)
    cut = partners.cells(is_link)[offsets[above] - offsets[below] != wanted]

    first_corner = in_run + offsets[run]
    if present.any():
        lowest_corner = first_corner + _rises(lattice).min(axis=-1)[colour, code]
        first_corner -= lowest_corner[present].min()
    return Heights(lattice, partners, partners.with_values(first_corner), cut)
