"""The plan by which a sweep reduces a Kasteleyn matrix to one about as large as a side.

Think of each row as an equation in its columns, and take the rows in some order. An equation gives
one new column, its pivot, as a combination of earlier ones. Its other new columns become unknowns.
An equation with no new column is a constraint. The constraints, written in the unknowns, are the
reduced matrix. Up to sign, the whole determinant is its determinant times the pivots.

`plain_sweep` carries out the plan, and `compiled_sweep` does the same more quickly.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.counting.sweep.orders import Order, cheapest_order, introduces
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Floats, Indices, Integers, Mask

# A sum of fewer digits than this is still exact in a double, as the compiled sweep needs.
MOST_TERMS = 32


@dataclass(frozen=True, eq=False)
class Elimination:
    """There is a variable for each column, and after those one for each constraint.

    Row r defines `variables[r]`. Each of its entries but the pivot is a term, which takes a
    multiple of its own column's variable, the operand, away from that target:

        target −= (entry / pivot) × operand

    A constraint has no pivot, and divides by −1 in its place.
    """

    source: SparseMatrix
    unknowns: Indices  # the columns that no row defines
    pivots: Indices  # for each row, an entry, or −1 for a constraint
    variables: Indices
    terms: Indices  # entries, in the order of the sweep
    turns: Floats  # of the rows

    @staticmethod
    def of(matrix: SparseMatrix, order: Order | None = None, ahead: bool = False) -> "Elimination":
        """With `ahead`, no pivot lies behind its row, so values cross a line only one way."""
        order = order or cheapest_order(matrix)
        height = matrix.shape[0]
        turns = np.empty(height)  # the times, with ties broken
        turns[np.argsort(order.times, kind="stable")] = np.arange(height)
        pivots = _chosen_pivots(matrix, order, np.flatnonzero(introduces(matrix, turns)), ahead)
        return Elimination.with_pivots(matrix, pivots, turns)

    @staticmethod
    def with_pivots(matrix: SparseMatrix, pivots: Indices, turns: Floats) -> "Elimination":
        """The rows take their `turns`, which all differ. A row's other columns must be unknowns, or
        the pivots of earlier rows.
        """
        width, has_pivot = matrix.shape[1], pivots >= 0
        variables = width + np.cumsum(~has_pivot) - 1
        variables[has_pivot] = matrix.columns[pivots[has_pivot]]
        is_unknown = np.ones(width, bool)
        is_unknown[variables[has_pivot]] = False
        terms = np.flatnonzero(variables[matrix.rows] != matrix.columns)
        terms = terms[np.argsort(turns[matrix.rows[terms]], kind="stable")]
        return Elimination(matrix, np.flatnonzero(is_unknown), pivots, variables, terms, turns)

    def exposing(self, entries: Indices) -> "Elimination":
        """The plan in which the rows of these entries are constraints, and their columns unknowns.
        Each of the entries is then simply added to one place of the reduced matrix.
        """
        pivots = np.where(np.isin(self.variables, self.source.columns[entries]), -1, self.pivots)
        pivots[self.source.rows[entries]] = -1
        return Elimination.with_pivots(self.source, pivots, self.turns)

    @property
    def order(self) -> int:
        """The number of unknowns, which is the size of the reduced matrix."""
        return len(self.unknowns)

    @property
    def constraints(self) -> range:
        """Their variables, which are the last ones."""
        height, width = self.source.shape
        return range(width, height + self.order)

    @cached_property
    def targets(self) -> Indices:
        return self.variables[self.source.rows[self.terms]]

    @property
    def most_terms(self) -> int:
        """Of any one equation."""
        return int(np.bincount(self.targets).max(initial=0))

    @cached_property
    def operands(self) -> Indices:
        return self.source.columns[self.terms]

    @cached_property
    def signs(self) -> Integers:
        """For each entry, its sign over its pivot's."""
        signs = self.source.signs
        of_pivots = np.append(signs, -1)[self.pivots]  # a constraint's −1 finds the last
        return np.asarray(signs * of_pivots[self.source.rows])

    @cached_property
    def adds(self) -> Mask:
        """For each term, whether it comes to an addition and not a subtraction."""
        return self.signs[self.terms] < 0

    @cached_property
    def ratios(self) -> EdgeWeights | None:
        """For each entry, its weight over its pivot's."""
        weights = self.source.weights
        return weights and weights.over(weights.on(self.pivots[self.source.rows]))


def _chosen_pivots(matrix: SparseMatrix, order: Order, new: Indices, ahead: bool) -> Indices:
    """For each row, the deepest of the entries that are `new`, or −1 if it has none."""
    rows, depths = matrix.rows[new], order.depths[matrix.columns[new]]
    deepest = np.full(matrix.shape[0], -np.inf)
    np.maximum.at(deepest, rows, depths)
    is_chosen = depths == deepest[rows]
    if ahead:
        is_chosen &= depths > order.times[rows]
    pivots = np.full(matrix.shape[0], -1)
    pivots[rows[is_chosen]] = new[is_chosen]
    return pivots
