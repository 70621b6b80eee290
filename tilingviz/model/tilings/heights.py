"""The height function of a tiling (Thurston).

Going round a black cell counterclockwise the height rises by 1 along each side, except the side
that its tile covers, where it falls back; round a white cell it does the reverse.
"""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import RIGHT, STEPS, UP
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice


@dataclass(frozen=True, eq=False)
class Heights:
    """Round an unbalanced hole the height is many-valued, and jumps above the `cut` cells."""

    lattice: Lattice
    partners: Grid
    first_corner: Grid
    cut: Array

    def at_corners(self, cells: Array) -> Array:
        rises = _rises(self.lattice)
        own = rises[cells.sum(axis=-1) & 1, self.partners.at(cells)]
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


def _corner_of(lattice: Lattice, cell: Array, vertex: Array) -> int:
    return int((lattice.corners(cell) == vertex).all(axis=1).argmax())


def _rises(lattice: Lattice) -> Array:
    """[colour, 1 + direction of the partner, corner]: that corner's height above the first."""
    sides = len(lattice.directions[0])
    table = np.zeros((2, 5, sides), np.int32)
    for colour, directions in enumerate(lattice.directions):
        cell = np.array([colour, 0])
        for direction in directions:
            steps = np.ones(sides, np.int32)
            steps[_corner_of(lattice, cell, lattice.sides(cell, direction)[0])] = 1 - sides
            table[colour, direction + 1, 1:] = (1 - 2 * colour) * np.cumsum(steps)[:-1]
    return table


def _steps(lattice: Lattice, direction: int) -> Array:
    """[colour, own partner, neighbour's partner]: from first corner to first corner."""
    rises, table = _rises(lattice), np.zeros((2, 5, 5), np.int32)
    for colour in (0, 1):
        if direction in lattice.directions[colour]:
            cell = np.array([colour, 0])
            shared = lattice.sides(cell, direction)[0]
            own = rises[colour, :, _corner_of(lattice, cell, shared)]
            other = rises[1 - colour, :, _corner_of(lattice, cell + STEPS[direction], shared)]
            table[colour] = own[:, None] - other
    return table


def heights(lattice: Lattice, partners: Grid) -> Heights:
    code, colour = partners.values, (~partners.box.black()).view(np.uint8)
    present = code > 0
    along = np.zeros(code.shape, np.int32)
    along[:, 1:] = _steps(lattice, RIGHT)[colour[:, :-1], code[:, :-1], code[:, 1:]]
    along = np.cumsum(along, axis=1, dtype=np.int32)
    starts = present.copy()
    starts[:, 1:] &= ~present[:, :-1]
    run = np.cumsum(starts, dtype=np.int32).reshape(code.shape)

    linked = present[:-1] & present[1:]
    linked &= lattice.side_starts[colour[:-1], UP] >= 0
    below, above = run[:-1][linked], run[1:][linked]
    rise = _steps(lattice, UP)[colour[:-1][linked], code[:-1][linked], code[1:][linked]]
    wanted = along[:-1][linked] + rise - along[1:][linked]
    offsets = _join_runs(int(starts.sum()) + 1, below, above, wanted)
    cut = partners.cells(linked)[offsets[above] - offsets[below] != wanted]
    result = Heights(lattice, partners, partners.with_values(along + offsets[run]), cut)
    if present.any():
        lowest = _rises(lattice).min(axis=-1)[colour, code] + result.first_corner.values
        result.first_corner.values[:] -= lowest[present].min()
    return result


def _join_runs(count: int, below: Array, above: Array, wanted: Array) -> Array:
    """An offset for each run. Links are honoured in order, so a cut runs rightward from a hole."""
    offsets = np.zeros(count, np.int32)
    group = list(range(count))
    members = {run: [run] for run in group}
    firsts = np.flatnonzero(np.diff(below, prepend=-1) | np.diff(above, prepend=-1))
    for low, high, gap in zip(
        *(part[firsts].tolist() for part in (below, above, wanted)), strict=True
    ):
        stays, moves, change = group[low], group[high], offsets[low] + gap - offsets[high]
        if stays == moves:
            continue
        if len(members[stays]) < len(members[moves]):
            stays, moves, change = moves, stays, -change
        offsets[members[moves]] += change
        for run in members[moves]:
            group[run] = stays
        members[stays] += members.pop(moves)
    return offsets
