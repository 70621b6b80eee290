"""The number of tilings that have a symmetry."""

from tilingviz.arithmetic.formatting import latex_number
from tilingviz.counting.folding import drawn_quotient
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.determinant import count_matchings
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.errors import NoTilingError
from tilingviz.model.graphs.quotient import Quotient
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region


def tileable_quotient(region: Region, report: Report) -> tuple[Quotient, PlaneGraph]:
    """The quotient and its drawing, or a `NoTilingError`."""
    quotient = Quotient.of(region)
    graph = drawn_quotient(quotient)
    if region.imbalance() or not count_matchings(graph, report):
        raise NoTilingError("the region has no tiling with that symmetry")
    return quotient, graph


def count(region: Region, report: Report) -> Count:
    report(Progress("Folding the region"))
    quotient = Quotient.of(region)
    value = count_matchings(drawn_quotient(quotient), report)
    folding = (
        f"Fold the region by its group of {len(region.motions())} symmetries. That leaves a "
        f"planar graph with a vertex for each of the {len(quotient.points):,} orbits of cells. "
        "Its perfect matchings are the symmetric tilings."
    )
    if half_edges := int(quotient.is_half_edge.sum()):
        folding += (
            f" A tile that is its own image covers just one orbit. There are {half_edges:,} such "
            "edges, and they make a free boundary."
        )
    pfaffian = Step(
        "The graph need not be bipartite. Kasteleyn's theorem still counts its matchings, by "
        "the Pfaffian of a skew matrix A. The usual sweep gives the determinant.",
        (r"N = |\mathrm{Pf}\, A| = \sqrt{\det A}", f"N = {latex_number(value)}"),
    )
    return Count(value, "pfaffian", lambda: [Step(folding), pfaffian])
