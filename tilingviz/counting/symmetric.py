"""The number of tilings that have a symmetry."""

import math

from tilingviz.arithmetic.formatting import latex_number
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.determinant import absolute_determinant
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.counting.sweep.pfaffian import skew_matrix
from tilingviz.model.errors import NoTilingError
from tilingviz.model.graphs.quotient import Quotient
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region


def _pfaffian(matrix: SparseMatrix | None, report: Report) -> int:
    if matrix is None:
        return 0
    return (
        math.isqrt(absolute_determinant(Elimination.of(matrix), report)) if len(matrix.rows) else 1
    )


def tileable_quotient(region: Region, report: Report) -> tuple[Quotient, SparseMatrix]:
    quotient = Quotient.of(region)
    matrix = None if region.imbalance() else skew_matrix(quotient)
    if matrix is None or not _pfaffian(matrix, report):
        raise NoTilingError("the region has no tiling with that symmetry")
    return quotient, matrix


def count(region: Region, report: Report) -> Count:
    report(Progress("Folding the region"))
    quotient = Quotient.of(region)
    value, loose = _pfaffian(skew_matrix(quotient), report), int(quotient.loose.sum())
    free = (
        f" A tile that is its own image covers just one orbit. There are {loose:,} such edges, "
        "and they make a free boundary."
    )
    steps = [
        Step(
            f"Fold the region by its group of {len(region.motions())} symmetries. That leaves a "
            f"planar graph with a vertex for each of the {len(quotient.points):,} orbits of cells. "
            "Its perfect matchings are the symmetric tilings." + free * bool(loose)
        ),
        Step(
            "The graph need not be bipartite. Kasteleyn's theorem still counts its matchings, by "
            "the Pfaffian of a skew matrix A. The usual sweep gives the determinant.",
            (r"N = |\mathrm{Pf}\, A| = \sqrt{\det A}", f"N = {latex_number(value)}"),
        ),
    ]
    return Count(value, "pfaffian", lambda: steps)
