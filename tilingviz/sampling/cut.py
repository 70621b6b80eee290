"""Decides the edges across a cut exactly, one at a time, from their conditional probabilities."""

import flint
import numpy as np

from tilingviz.arithmetic.balls import trying_precision
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.inverse import correlation_kernel
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.arrays import Indices
from tilingviz.model.progress import Progress, Report
from tilingviz.sampling.routes import random_bytes


class Cut:
    """Some of a graph's edges. Which of them a random matching uses is a determinantal process.

    Without two colours, an edge has two entries in the matrix, and both follow its one decision.
    """

    def __init__(self, graph: PlaneGraph, edges: Indices) -> None:
        self._sweep = Elimination.of(kasteleyn_matrix(graph))
        mirrors = [edges + len(graph.ends)] if graph.blacks is None else []
        self._entries = np.stack([edges, *mirrors], axis=1)
        self._bits = 128 + 8 * self._sweep.order  # only a first try
        self._kernel: flint.arb_mat | None = None

    def decide(self, seed: int, draws: list[int], report: Report) -> list[bool]:
        """Whether each edge is used. `draws` number the uniform variates, one for each edge.

        When a ball and its variate overlap, both are refined, so no answer rests on precision.
        """
        while True:
            with trying_precision(self._bits):
                if (outcome := self._attempt(seed, draws, report)) is not None:
                    return outcome
            self._bits, self._kernel = 2 * self._bits, None

    def _attempt(self, seed: int, draws: list[int], report: Report) -> list[bool] | None:
        """None if the present precision leaves a decision open."""
        if self._kernel is None:
            self._kernel = correlation_kernel(self._sweep, self._entries.ravel(), report)
        kernel, outcome, each = self._kernel, [], self._entries.shape[1]
        length = self._bits // 16  # bytes of each variate: half as many bits as the balls have
        for edge, draw in enumerate(draws):
            variate = int.from_bytes(random_bytes(seed, f"cut {draw}", length))
            probability = kernel[each * edge, each * edge] * (1 << 8 * length)
            is_used = bool(probability > variate + 1)
            if not is_used and not probability < variate:
                return None
            outcome.append(is_used)
            for index in range(each * edge, each * (edge + 1)):
                report(Progress("Exact cut", index / self._entries.size))
                kernel = _conditioned(kernel, index, is_used)
        return outcome


def _conditioned(kernel: flint.arb_mat, index: int, is_used: bool) -> flint.arb_mat:
    """The kernel of the later entries, given this one's outcome. It is a Schur complement."""
    size = kernel.nrows()
    pivot = kernel[index, index] if is_used else kernel[index, index] - 1
    done, later = [flint.arb(0)] * (index + 1), range(index + 1, size)
    column = flint.arb_mat(size, 1, done + [kernel[i, index] / pivot for i in later])
    row = flint.arb_mat(1, size, done + [kernel[index, j] for j in later])
    return kernel - column * row
