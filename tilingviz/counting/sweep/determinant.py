"""An elimination's determinant: by GMP and FLINT, or by the kernels once they are worth loading."""

import math
import threading
from collections.abc import Callable

import numpy as np

from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.sweep.elimination import MOST_TERMS, Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import reduced_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.progress import LOADING, Report, silent

# Loading Numba takes about this long. It is loaded once doing without has cost as much.
_LOADING_SECONDS = 0.5
_LEAST_ORDER, _MOST_UNKNOWNS = 16, 1500


def _seconds_without_kernels(sweep: Elimination) -> float:
    """Fitted to hexagons of sides 30 to 200."""
    return 1e-6 * len(sweep.terms) + 3e-9 * sweep.order**4


def _by_kernels(sweep: Elimination, report: Report, is_zero: Callable[[], bool]) -> int:
    from tilingviz.arithmetic.determinant import large_determinant
    from tilingviz.counting.sweep.in_limbs import reduced_limbs

    matrix = reduced_limbs(sweep, report)
    return large_determinant(matrix, sweep.source.hadamard_bits(), report, is_zero)


class _Kernels:
    """They load on a thread of their own, so that a cancel need not wait for the compiler."""

    def __init__(self) -> None:
        self.are_loaded, self._spent = False, 0.0
        self._loader: threading.Thread | None = None

    def load(self) -> None:
        corners = np.array([(0.0, 0.0), (1, 1), (1, 0), (0, 1)])
        square = PlaneGraph(corners, np.array([(0, 2), (0, 3), (1, 2), (1, 3)]), blacks=2)
        _by_kernels(Elimination.of(kasteleyn_matrix(square)), silent, lambda: False)
        self.are_loaded = True

    def are_worth_using(self, seconds: float, report: Report) -> bool:
        """For work that would take this long without them. It may wait for them to load."""
        self._spent += seconds
        if self._spent > _LOADING_SECONDS and not self.are_loaded:
            report(LOADING)
            if self._loader is None:
                self._loader = threading.Thread(target=self.load, name="loading kernels")
                self._loader.start()
            while self._loader.is_alive():
                report(LOADING)
                self._loader.join(0.01)
        return self.are_loaded


KERNELS = _Kernels()


def absolute_determinant(
    sweep: Elimination, report: Report, is_zero: Callable[[], bool] = lambda: False
) -> int:
    """Weights are ignored. If it seems to be 0, `is_zero` is asked for a quicker proof."""
    is_suited = sweep.order >= _LEAST_ORDER and sweep.most_terms < MOST_TERMS
    if is_suited and KERNELS.are_worth_using(_seconds_without_kernels(sweep), report):
        return abs(_by_kernels(sweep, report, is_zero))
    return abs(determinant(reduced_matrix(sweep, report), sweep.source.hadamard_bits(), report))


def count_matchings(graph: PlaneGraph, report: Report, sweep: Elimination | None = None) -> int:
    """The number of perfect matchings. The `sweep` saves planning it again."""
    if graph.is_plainly_unmatchable():
        return 0
    sweep = sweep or Elimination.of(kasteleyn_matrix(graph))
    graph.check_unknowns(sweep.order, _MOST_UNKNOWNS, "a count")
    found = absolute_determinant(sweep, report)
    return math.isqrt(found) if graph.blacks is None else found
