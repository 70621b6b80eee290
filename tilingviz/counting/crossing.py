"""A sweep straight across a region, stopped at any line of cells that cuts it in two.

The line's cells are columns of the Kasteleyn matrix. The sweep from below gives each as a vector a
in the unknowns. Its transpose from above gives the effect b of each on the later constraints. All
that passes from the lower half to the upper one is the sum of the products b aᵀ.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from tilingviz.arithmetic.limbs import LimbMatrix
from tilingviz.counting.drawing import shown_matrix
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.orders import toward
from tilingviz.counting.sweep.plain_sweep import PackedVectors, packed_run
from tilingviz.model.arrays import Floats, Indices
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Report
from tilingviz.model.regions.axis import Axis

Rows = list[list[int]]


class Crossing:
    """The lines are parallel to an axis. Their `cells` are the black ones, or the white ones."""

    def __init__(self, graph: Graph, axis: Axis, of_black: bool, report: Report) -> None:
        matrix = shown_matrix(graph)
        row_cells, self.cells = graph.black_cells, graph.white_cells
        if of_black:
            matrix, row_cells, self.cells = matrix.transposed(), self.cells, row_cells
        self.heights, self.row_heights = axis.heights(self.cells), axis.heights(row_cells)
        # Unlike the places in a brick wall, the true centres lie on lines parallel to any axis.
        origin = row_cells[:1].sum(axis=0) // 2 * 2  # far cells would round
        row_points, points = (graph.lattice.centres(c - origin) for c in (row_cells, self.cells))
        matrix = replace(matrix, row_points=row_points, column_points=points)
        x, y = axis.normal()
        self._order = toward(matrix, axis.normal())
        self.sweep = Elimination.of(matrix, self._order, ahead=True)
        self._along, self._report = points @ (y, -x), report

    def line(self, height: int) -> Indices:
        """The columns at a height, from left to right."""
        columns = np.flatnonzero(self.heights == height)
        return np.asarray(columns[np.argsort(self._along[columns])])

    @cached_property
    def _from_below(self) -> PackedVectors:
        return packed_run(self.sweep, self.sweep.unknowns.tolist(), self._report)

    @cached_property
    def _from_above(self) -> PackedVectors:
        """The effect of each column on the constraints, by way of the rows above it alone."""
        sweep = self.sweep
        behind = packed_run(sweep, sweep.constraints, self._report, backward=True)
        times, depths = self._order
        is_upward = times[sweep.source.rows[sweep.terms]] > depths[sweep.operands]
        effects = [0] * len(self.cells)
        upward = (part[is_upward].tolist() for part in (sweep.targets, sweep.operands, sweep.adds))
        for target, operand, add in zip(*upward, strict=True):
            effects[operand] += behind.values[target] if add else -behind.values[target]
        return replace(behind, values=effects)

    def reduced_matrix(self) -> Rows:
        return self._from_below.rows(self.sweep.constraints)

    def lower(self, columns: Indices) -> Rows:
        """The vector a of each column."""
        return self._from_below.rows(columns)

    def upper(self, columns: Indices) -> Rows:
        """The vector b of each column."""
        return self._from_above.rows(columns)

    @cached_property
    def _reduced_limbs(self) -> Floats:
        return self._from_below.limbs(self.sweep.constraints)

    def bordered(self, columns: Indices) -> LimbMatrix:
        """The reduced matrix M, which must lack one row, with the rows a and the columns 2 b of
        these columns of a line. The last b is left out, so that it is square.

            | M   2 Bᵀ |
            | A    1   |      1 is the identity matrix
        """
        order, size = self.sweep.order, self.sweep.order + len(columns) - 1
        left = np.concatenate([self._reduced_limbs, self._from_below.limbs(columns)], axis=1)
        right = self._from_above.limbs(columns[:-1], 2).transpose(0, 2, 1)
        limbs = np.zeros((max(len(left), len(right)), size, size), np.float32)
        limbs[: len(left), :, :order], limbs[: len(right), : order - 1, order:] = left, right
        np.fill_diagonal(limbs[0, order - 1 :, order:], 1)
        return LimbMatrix(limbs)
