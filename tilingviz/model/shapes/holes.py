"""Holes as shapes. Removed cells are one hole if they share a side, not if only a corner."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tilingviz.model.arrays import Cells, Indices
from tilingviz.model.geometry.cells import UP, Cell, cell_array
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.geometry.runs import joined_runs
from tilingviz.model.shapes.hulls import exact_hulls
from tilingviz.model.words import counted

# With more kinds or more holes than these, a description gives only their number.
_MOST_KINDS_NAMED, _MOST_HOLES_NAMED = 3, 100


@dataclass(frozen=True, eq=False)
class Hole:
    lattice: Lattice
    cells: Cells

    @cached_property
    def words(self) -> tuple[str, str]:
        """The words before and after "hole", such as "triangular" and "of side 2"."""
        if len(self.cells) == 1:
            return "unit", ""
        for shape, _ in exact_hulls(self.lattice, self.cells):
            return shape.describe_as_hole()
        return "", f"of {counted(len(self.cells), self.lattice.cell_noun)}"


@lru_cache(maxsize=8)
def holes_of(lattice: Lattice, removed: frozenset[Cell]) -> tuple[Hole, ...]:
    """The holes that these cells form, from the bottom up."""
    cells = cell_array(removed)
    if not len(cells):
        return ()
    cells = cells[np.lexsort(cells.T)]
    labels = piece_labels(lattice, cells)
    order = np.argsort(labels, kind="stable")
    parts = np.split(cells[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return tuple(Hole(lattice, part) for part in parts)


def piece_labels(lattice: Lattice, cells: Cells) -> Indices:
    """For cells in the order of their rows, a number that is the same just within each piece.

    A run is a stretch of cells along a row. Runs are linked where a cell of one has a cell of the
    other across its upper side. On other lattices each cell is a run.
    """
    if not isinstance(lattice, RowLattice):
        mask = Grid.of_cells(cells)
        places = mask.with_values(np.cumsum(mask.values).reshape(mask.values.shape) - 1)
        return joined_runs(len(cells), *places.at(lattice.possible_tiles(mask)).T)[0]
    box = Box.around(cells)
    row_length = box.width + 1  # with a gap, so that no run goes on into the next row
    numbers = (cells[:, 1] - box.y) * row_length + cells[:, 0] - box.x
    run_of = np.cumsum(np.diff(numbers, prepend=numbers[0]) > 1)
    above = np.minimum(np.searchsorted(numbers, numbers + row_length), len(numbers) - 1)
    linked = (numbers[above] == numbers + row_length) & lattice.has_side(cells, UP)
    holes, _ = joined_runs(int(run_of[-1]) + 1, run_of[linked], run_of[above[linked]])
    return holes[run_of]


def describe_holes(lattice: Lattice, removed: frozenset[Cell]) -> list[str]:
    """A phrase for each kind of hole, the largest first: "2 triangular holes of side 2"."""
    holes = holes_of(lattice, removed)
    if 0 < len(holes) <= _MOST_HOLES_NAMED and len(removed) > len(holes):
        kinds = Counter(hole.words for hole in sorted(holes, key=lambda hole: -len(hole.cells)))
        if len(kinds) <= _MOST_KINDS_NAMED:
            return [
                f"{counted(number, f'{before} hole'.strip())} {after}".strip()
                for (before, after), number in kinds.items()
            ]
    return [counted(len(holes), "hole")] if holes else []
