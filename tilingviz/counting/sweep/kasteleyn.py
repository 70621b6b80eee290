"""A graph's signed adjacency matrix, in the sparse form that the elimination takes."""

from dataclasses import dataclass

import numpy as np

from tilingviz.arithmetic.hadamard import BY_COLUMNS, NOTHING, hadamard_bits
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import DOWN, UP
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.graphs.graph import Graph


def kasteleyn_signs(graph: Graph) -> Array:
    """Signs under which every perfect matching adds to the determinant alike, holes or not.

    Horizontal edges have +1; a vertical one has −1 to the number of cells left of its lower cell.
    """
    cells = np.concatenate([graph.black_cells, graph.white_cells])
    order = np.argsort((cells[:, 1] << 32) + cells[:, 0], kind="stable")
    rows = cells[order, 1]
    to_the_left = np.empty(len(cells), np.int64)
    to_the_left[order] = np.arange(len(cells)) - np.searchsorted(rows, rows)
    lower = np.where(
        graph.direction == UP, graph.black_end, len(graph.black_cells) + graph.white_end
    )
    vertical = (graph.direction == UP) | (graph.direction == DOWN)
    return np.asarray(np.where(vertical, 1 - 2 * (to_the_left[lower] & 1), 1))


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """Entry e is `signs[e]`, in `rows[e]` and `columns[e]`. No two entries share their place.

    Each row and column lies at a point of the plane, which tells how to sweep across them.
    """

    lattice: Lattice
    row_points: Array
    column_points: Array
    rows: Array
    columns: Array
    signs: Array

    @staticmethod
    def of(graph: Graph) -> "SparseMatrix":
        """The Kasteleyn matrix, with a row for each black cell and an entry for each edge."""
        origin = graph.black_cells[:1].sum(axis=0) // 2 * 2  # far cells would round
        points = (graph.lattice.centres(c - origin) for c in (graph.black_cells, graph.white_cells))
        blacks, whites = points
        ends = graph.black_end, graph.white_end
        return SparseMatrix(graph.lattice, blacks, whites, *ends, kasteleyn_signs(graph))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.row_points), len(self.column_points)

    def transposed(self) -> "SparseMatrix":
        points = self.column_points, self.row_points
        return SparseMatrix(self.lattice, *points, self.columns, self.rows, self.signs)

    def hadamard_bits(self) -> int:
        """A bound on the determinant. It beats the reduced matrix's where holes are many."""
        entries = np.bincount(self.rows)
        # Each row's entries, pushed to one end, make a column here.
        is_entry = np.arange(entries.max(initial=1))[:, None] < entries
        return hadamard_bits(np.where(is_entry, 0.0, NOTHING), [BY_COLUMNS])
