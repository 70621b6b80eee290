"""Decides the edges across a cut exactly, one at a time, from their conditional probabilities."""

import flint
import numpy as np

from tilingviz.arithmetic.balls import ball_inverse, precision
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.model.graph import Graph
from tilingviz.model.lattice import Array
from tilingviz.model.progress import Progress, Report
from tilingviz.sampling.routes import random_bytes


class Cut:
    """The edges form a determinantal process with kernel K(b_i, w_i) K⁻¹(w_i, b_j)."""

    def __init__(self, graph: Graph, edges: Array, report: Report) -> None:
        sweep = Elimination.of(SparseMatrix.of(graph))
        blacks, order = graph.black_end[edges], sweep.order
        sources, column = np.unique(sweep.slot[blacks], return_inverse=True)
        inputs = [*sweep.unknowns.tolist(), *sources.tolist()]
        outputs = [*sweep.constraints, *graph.white_end[edges].tolist()]
        table = np.array(sweep.expand(inputs, outputs, report), object)
        table[order:] *= sweep.source.signs[edges, None].astype(object)
        response = table[:, order + column] * sweep.source_sign[blacks].astype(object)
        blocks = (table[:order, :order], response[:order], table[order:, :order], response[order:])
        self._blocks = [flint.fmpz_mat(block.tolist()) for block in blocks]
        # Only a first try: cancellation costs about three times the entries' length.
        self._bits = 128 + 3 * max(abs(entry) for entry in table.flat).bit_length()
        self._kernel: flint.arb_mat | None = None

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
            report(Progress("Exact cut"))
            inverse = ball_inverse(self._blocks[0])
            if inverse is None:
                return None
            effect, reach, direct = map(flint.arb_mat, self._blocks[1:])
            self._kernel = direct - reach * inverse * effect
        kernel, size, outcome = self._kernel, len(draws), []
        length = self._bits // 16  # bytes of each variate: half as many bits as the balls have
        for index, draw in enumerate(draws):
            report(Progress("Exact cut", index / size))
            probability = kernel[index, index]
            digits = int.from_bytes(random_bytes(seed, f"cut {draw}", length))
            scaled = probability * (1 << 8 * length)
            used = bool(scaled > digits + 1)
            if not used and not scaled < digits:
                return None
            outcome.append(used)
            pivot, rest = probability if used else probability - 1, range(index + 1, size)
            done = [flint.arb(0)] * (index + 1)
            column = flint.arb_mat(size, 1, done + [kernel[i, index] / pivot for i in rest])
            kernel = kernel - column * flint.arb_mat(
                1, size, done + [kernel[index, j] for j in rest]
            )
        return outcome
