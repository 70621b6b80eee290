"""The count of any region, by a sweep of the whole or of each component."""

from math import isqrt

from tilingviz.arithmetic.formatting import latex_number
from tilingviz.arithmetic.products import multiply
from tilingviz.counting.drawing import drawn
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.determinant import KERNELS, absolute_determinant, count_matchings
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse, independent_parts
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region

# Between these numbers of black cells, the kernels sweep a plump region in less time than it takes
# to find its forced tiles.
_SWEPT_WHOLE = range(1000, 130_000)
NO_MATCHING = Step("A largest matching of the cells leaves some uncovered, so there is no tiling.")
KASTELEYN = Step(
    "A tiling is a perfect matching of the cells. By Kasteleyn's theorem, their number is the "
    "absolute determinant of the adjacency matrix K between the two colours, once its entries "
    "have suitable signs.",
    (r"N = |\det K|",),
)


PFAFFIAN = Step(
    "A tiling is a perfect matching of the cells, which cannot be given two colours. By "
    "Kasteleyn's theorem, their number is the absolute Pfaffian of the adjacency matrix K, once "
    "the edges have suitable directions.",
    (r"N = |\mathrm{Pf}\, K| = \sqrt{\det K}",),
)


def count(region: Region, report: Report) -> Count:
    value = count_tilings(Graph.of(region), report)
    # The paper's two halves explain the sweep, but only of triangles and squares.
    method = "sweep" if region.lattice.has_rows else "kasteleyn"
    if not value:
        return Count(0, method, lambda: [NO_MATCHING])
    result = Step(
        "Gaussian elimination sweeps across the region, with every pivot ±1. It leaves a matrix "
        "about as large as a side, with the same determinant.",
        (f"N = {latex_number(value)}",),
    )
    theorem = KASTELEYN if region.lattice.is_bipartite else PFAFFIAN
    return Count(value, method, lambda: [theorem, result])


def count_tilings(graph: Graph, report: Report) -> int:
    size = len(graph.black_cells)
    if KERNELS.are_loaded and size in _SWEPT_WHOLE and size == len(graph.white_cells):
        report(planning := Progress("Sweeping"))
        matrix = kasteleyn_matrix(drawn(graph))
        report(planning)
        sweep = Elimination.of(matrix)
        report(planning)
        if sweep.order <= isqrt(2 * size):
            return absolute_determinant(sweep, report, is_zero=lambda: analyse(graph) is None)
    report(Progress("Finding forced tiles"))
    found = independent_parts(graph)
    if found is None:
        return 0
    _, edges_of_parts = found
    parts = (drawn(graph.spanned_by(edges)) for edges in edges_of_parts)
    return multiply([count_matchings(part, report) for part in parts])
