"""An elimination's determinant: by GMP and FLINT, or by the kernels once they are worth loading."""

import threading
from collections.abc import Callable

from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.drawing import drawn
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import LOADING, Report, silent
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.hexagon import Hexagon

# Loading Numba takes about this long. It is loaded once doing without has cost as much.
_LOADING_SECONDS = 0.5
_LEAST_ORDER = 16


def _seconds_without_kernels(sweep: Elimination) -> float:
    """Fitted to hexagons of sides 30 to 200."""
    return 1e-6 * len(sweep.terms) + 3e-9 * sweep.order**4


def _by_kernels(sweep: Elimination, report: Report, is_zero: Callable[[], bool]) -> int:
    from tilingviz.arithmetic.determinant import large_determinant
    from tilingviz.counting.sweep.limb_sweep import reduced_matrix

    matrix = reduced_matrix(sweep, report)
    return large_determinant(matrix, sweep.source.hadamard_bits(), report, is_zero)


class _Kernels:
    """They load on a thread of their own, so that a cancel need not wait for the compiler."""

    def __init__(self) -> None:
        self.are_loaded, self._spent = False, 0.0
        self._loader: threading.Thread | None = None

    def load(self) -> None:
        graph = Graph.of(Region(Hexagon((2, 2, 2))))
        _by_kernels(Elimination.of(kasteleyn_matrix(drawn(graph))), silent, lambda: False)
        self.are_loaded = True

    def should_do(self, seconds: float, report: Report) -> bool:
        """Whether they are ready for work that would take this long without them."""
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
    """`is_zero` may have a quicker proof that it is 0, and is asked if it seems to be."""
    if sweep.order >= _LEAST_ORDER and KERNELS.should_do(_seconds_without_kernels(sweep), report):
        return abs(_by_kernels(sweep, report, is_zero))
    return abs(determinant(sweep.matrix(report), sweep.source.hadamard_bits(), report))
