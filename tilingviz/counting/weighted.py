"""The sum of the weights of a region's tilings, as an exact fraction."""

import math

import numpy as np
from gmpy2 import mpq

from tilingviz.arithmetic.formatting import latex_number
from tilingviz.counting.drawing import drawn, edge_weights
from tilingviz.counting.plain import NO_MATCHING
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.weighted_determinant import TotalWeight
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.errors import TooLargeError
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import Structure, analyse, settled_tiles
from tilingviz.model.graphs.twists import possible_sums
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.refinement import Weights
from tilingviz.model.regions.region import Region

MOST_DIGITS = 300_000
# About the bits that each tile adds to an unweighted count, for the estimate.
_BITS_A_TILE = 0.5


def count(region: Region, report: Report) -> Count:
    report(Progress("Finding forced tiles"))
    structure, given = analyse(Graph.of(region)), region.refinement.weights
    if structure is None:
        return Count(mpq(0), "weighted", lambda: [NO_MATCHING])
    weights = edge_weights(given, region.lattice, structure.graph.pairs())
    components = [
        _total_weight(structure.spanned_by(edges), weights.on(edges))
        for edges in structure.components()
    ]
    tiles = np.count_nonzero(structure.matched & ~structure.forced)
    bits = _BITS_A_TILE * tiles + sum(each.bits_of_a_matching() for each in components)
    if (digits := bits * math.log10(2)) > MOST_DIGITS:
        raise TooLargeError(
            f"the exact count would have about {round(digits, -4):,.0f} digits, over the limit of "
            f"{MOST_DIGITS:,}"
        )
    # The volume is measured from the lowest tiling, so the settled tiles add none.
    settled = edge_weights(given, region.lattice, settled_tiles(region, structure))
    value = settled.product_of_values()
    for component in components:
        total = component.totals(report)[0]
        value *= mpq(int(total.p), int(total.q))
    return Count(value, "weighted", lambda: _explain(given, value))


def _total_weight(component: Structure, weights: EdgeWeights) -> TotalWeight:
    powers = range(1) if weights.q == 1 else possible_sums(component, weights.exponents)
    return TotalWeight(drawn(component.graph, weights), powers)


def _explain(weights: Weights, value: mpq) -> list[Step]:
    meaning = "The count is the sum of the weights of the tilings T."
    formula = r"Z = \sum_{T} "
    method = "Kasteleyn's theorem holds with each tile's weight as its entry of K. "
    if weights.q != 1:
        meaning += " The volume v counts the flips from the lowest tiling."
        formula += r"q^{v(T)}"
        method += "A vertical tile carries a power of q that depends on how far right it lies. "
    if weights.tiles or weights.pattern:
        formula += r"\prod_{t \in T} w(t)"
    method += "Gaussian elimination sweeps across the region as usual, in exact arithmetic."
    result = f"Z = {latex_number(int(value.numerator), int(value.denominator))}"
    return [Step(meaning, (formula,)), Step(method, (result,))]
