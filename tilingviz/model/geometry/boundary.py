"""The boundary of a set of cells, as closed walks along the lattice."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Indices, Points, Vertices
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.row_lattice import RowLattice

# Tracing a larger free-form outline would hold up the window.
MOST_CELLS_TRACED = 250_000


def boundary_sides(lattice: RowLattice, mask: Grid) -> tuple[Cells, Directions]:
    """The sides between a cell of the mask and one outside it, as that cell and a direction."""
    padded = mask.on(mask.box.grown(1))
    cells, directions = [], []
    for colour, own_directions in enumerate(lattice.directions):
        own = padded.values & padded.box.coloured(colour)
        for direction in own_directions:
            cells.append(padded.cells(own & ~padded.beside(direction)))
            directions.append(np.full(len(cells[-1]), direction))
    return np.concatenate(cells), np.concatenate(directions)


def boundary_loops(lattice: RowLattice, mask: Grid) -> list[Vertices]:
    """Each loop's vertices, a side apart, with the cells on the left. A loop starts at its lowest.

    Where cells touch only at a vertex, their loops stay apart.
    """
    onward = defaultdict(list)
    for start, end in lattice.sides(*boundary_sides(lattice, mask)).tolist():
        onward[tuple(start)].append(tuple(end))
    loops = []
    for first in sorted(onward, key=lambda vertex: vertex[::-1]):
        while onward[first]:
            walk = [first, onward[first].pop()]
            while walk[-1] != first:
                choices = onward[walk[-1]]
                if len(choices) > 1:
                    choices.sort(key=partial(_left_turn, lattice, walk[-2], walk[-1]))
                walk.append(choices.pop())
            loops.append(np.array(walk[:-1]))
    return loops


def _left_turn(lattice: RowLattice, before: Vertex, here: Vertex, after: Vertex) -> float:
    (x, y), (u, v) = lattice.points(np.diff([before, here, after], axis=0)).tolist()
    return math.atan2(x * v - y * u, x * u + y * v)


def polygon_mask(
    lattice: RowLattice, loops: Sequence[Points], nudge: tuple[float, float] = (1e-6, 3e-6)
) -> Grid:
    """The cells whose centres the loops of points enclose, by the even-odd rule.

    The centres are nudged, so that one on a slanted side falls on one side of it for sure.
    """
    around = Box.around(lattice.cells_at(np.concatenate(loops)))
    box = around.grown(lattice.cells_in_domain).checked()
    grid, spacing = Grid.zeros(box), lattice.cell_spacing[0]
    rows = np.arange(box.y, box.y + box.height)
    x0, y0 = np.concatenate(loops).T
    x1, y1 = np.concatenate([np.roll(loop, -1, axis=0) for loop in loops]).T
    for colour in (0, 1):
        # The centres of one colour lie on level lines, so a side crosses each line at one place.
        first_columns = (box.x + rows + colour) % 2
        firsts = lattice.centres(np.stack([box.x + first_columns, rows], axis=1)) + nudge
        left, levels = firsts[:, 0] - spacing * first_columns, firsts[:, 1]
        side, row = _ranges(*np.searchsorted(levels, np.sort([y0, y1], axis=0), "right"))
        x = x0[side] + (levels[row] - y0[side]) * (x1 - x0)[side] / (y1 - y0)[side]
        columns = np.ceil((x - left[row]) / spacing).astype(int)
        crossings = np.zeros((box.height, box.width + 1), bool)
        np.logical_xor.at(crossings, (row, np.clip(columns, 0, box.width)), True)
        is_inside = np.logical_xor.accumulate(crossings, axis=1)[:, :-1]
        grid.values[...] |= is_inside & box.coloured(colour)
    return grid


def _ranges(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Each k with each number from starts[k] up to stops[k], as two arrays."""
    lengths = stops - starts
    k = np.repeat(np.arange(len(starts)), lengths)
    return k, np.arange(len(k)) - (np.cumsum(lengths) - lengths - starts)[k]
