"""Decides the edges across a cut exactly, one at a time, from their conditional probabilities."""

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision
from tilingviz.counting.sweep.elimination import Elimination, WeightedSweep
from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.counting.sweep.weights import EdgeWeights, as_ball
from tilingviz.model.arrays import Array
from tilingviz.model.progress import Progress, Report
from tilingviz.sampling.routes import random_bytes


class Cut:
    """The edges form a determinantal process with kernel K(b_i, w_i) K⁻¹(w_i, b_j).

    `edges` has a row of the matrix's entries for each edge: one, or two in a skew matrix.
    """

    def __init__(
        self, matrix: SparseMatrix, edges: Array, weights: EdgeWeights | None = None
    ) -> None:
        self._sweep, self._edges, self._each = Elimination.of(matrix), edges.ravel(), edges.shape[1]
        self._weighted = None if weights is None else WeightedSweep(self._sweep, weights)
        self._exact: list[list[int]] | None = None
        self._bits = 128 + 8 * self._sweep.order  # only a first try
        self._kernel: flint.arb_mat | None = None

    def _find_kernel(self, report: Report) -> flint.arb_mat | None:
        sweep, edges, order = self._sweep, self._edges, self._sweep.order
        rows = sweep.source.rows[edges]
        sources, column = np.unique(sweep.slot[rows], return_inverse=True)
        inputs = [*sweep.unknowns.tolist(), *sources.tolist()]
        outputs = [*sweep.constraints, *sweep.source.columns[edges].tolist()]
        scales = (sweep.source.signs[edges] * sweep.source_sign[rows]).astype(object)
        if self._weighted is None:
            self._exact = self._exact or sweep.expand(inputs, outputs, report)
            table = np.array(self._exact, object)
        else:
            table = np.array(self._weighted.expand(inputs, outputs, as_ball, report), object)
            scales *= np.array(self._weighted.entries(as_ball), object)[
                self._weighted.ratio_of[edges]
            ]
        table[order:] *= scales[:, None]
        response = table[:, order + column]
        direct = flint.arb_mat(response[order:].tolist())
        if not order:
            return direct
        report(Progress("Exact cut"))
        blocks = table[:order, :order], response[:order], table[order:, :order]
        reduced, effect, reach = (flint.arb_mat(block.tolist()) for block in blocks)
        try:
            return direct - reach * reduced.solve(effect)
        except ZeroDivisionError:
            return None

    def decide(self, seed: int, draws: list[int], report: Report) -> list[bool]:
        """Whether each edge is used. `draws` number the uniform variates, one for each edge.

        When a ball and its variate overlap, both are refined, so no answer rests on precision.
        """
        while True:
            with precision(self._bits):
                outcome = self._attempt(seed, draws, report)
            if outcome is not None:
                return outcome
            self._bits, self._kernel = 2 * self._bits, None

    def _attempt(self, seed: int, draws: list[int], report: Report) -> list[bool] | None:
        if self._kernel is None:
            self._kernel = self._find_kernel(report)
        if self._kernel is None:
            return None
        kernel, size, outcome = self._kernel, len(self._edges), list[bool]()
        length = self._bits // 16  # bytes of each variate: half as many bits as the balls have
        for index in range(size):
            report(Progress("Exact cut", index / size))
            probability = kernel[index, index]
            if not index % self._each:
                digits = int.from_bytes(random_bytes(seed, f"cut {draws[len(outcome)]}", length))
                scaled = probability * (1 << 8 * length)
                outcome.append(bool(scaled > digits + 1))
                if not outcome[-1] and not scaled < digits:
                    return None
            pivot, rest = probability if outcome[-1] else probability - 1, range(index + 1, size)
            done = [flint.arb(0)] * (index + 1)
            column = flint.arb_mat(size, 1, done + [kernel[i, index] / pivot for i in rest])
            row = flint.arb_mat(1, size, done + [kernel[index, j] for j in rest])
            kernel = kernel - column * row
        return outcome
