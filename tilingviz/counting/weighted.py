"""The sum of the weights of a region's tilings, as an exact fraction."""

import math
from dataclasses import dataclass

import flint
import numpy as np
from gmpy2 import mpq, mpz

from tilingviz.arithmetic.formatting import latex_number
from tilingviz.arithmetic.residues import chinese_remainder, primes_with_product_over
from tilingviz.counting.drawing import drawn, edge_weights
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.count import NO_MATCHING
from tilingviz.counting.sweep.determinant import absolute_determinant
from tilingviz.counting.sweep.elimination import Elimination, WeightedSweep
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.weights import EdgeWeights, exactly
from tilingviz.model.arrays import Array
from tilingviz.model.errors import TooLargeError
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse
from tilingviz.model.graphs.twists import Twists
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region

MOST_DIGITS = 300_000
# A component with no more edges than this is done in fractions before Numba could load.
_MOST_EDGES_IN_FRACTIONS = 600
# About the bits that each tile adds to an unweighted count, for the estimate.
_BITS_A_TILE = 0.5


@dataclass(frozen=True, eq=False)
class _Component:
    """Its count is a whole number once multiplied by `common` to the `rows`, and by q's denominator
    to the `degree`. Only the `rows` that have a weight on a tile are counted.
    """

    graph: Graph
    weights: EdgeWeights
    least: int
    degree: int
    rows: int
    common: int

    @staticmethod
    def of(graph: Graph, matched: Array, weights: EdgeWeights) -> "_Component":
        least = most = 0
        if weights.q != 1:
            least, most = Twists(Faces.of(graph), matched).span(weights.exponents)
        rows = len(np.unique(graph.black_end[weights.kinds > 0]))
        common = math.lcm(*(weights.values[kind].denominator for kind in np.unique(weights.kinds)))
        return _Component(graph, weights, least, most - least, rows, common)

    def bits_of_a_tiling(self) -> float:
        """A bound on what one tiling adds to that whole number."""
        q, heaviest = (
            self.weights.q,
            max(self.weights.values[k] for k in [0, *np.unique(self.weights.kinds)]),
        )
        of_q = self.degree * math.log2(max(q.numerator, q.denominator))
        return of_q + self.rows * math.log2(math.ceil(heaviest * self.common))

    def count(self, report: Report) -> mpq:
        weighted = WeightedSweep(Elimination.of(kasteleyn_matrix(drawn(self.graph))), self.weights)
        pivots = product_of(weighted.pivot_weights)
        if len(self.graph.black_end) > _MOST_EDGES_IN_FRACTIONS:
            return self._by_primes(weighted, pivots, report)
        sweep = weighted.sweep
        rows = weighted.expand(sweep.unknowns.tolist(), list(sweep.constraints), exactly, report)
        value = abs(flint.fmpq_mat(rows).det())
        power = int(weighted.pivot_weights.exponents.sum()) - self.least
        return mpq(int(value.p), int(value.q)) * pivots * mpq(self.weights.q) ** power

    def _by_primes(self, weighted: WeightedSweep, pivots: mpq, report: Report) -> mpq:
        from tilingviz.counting.sweep.modular_sweep import determinants, modular_prime_bits

        q, plain = self.weights.q, absolute_determinant(weighted.sweep, report)
        bits = plain.bit_length() + math.ceil(self.bits_of_a_tiling()) + 2
        parts = math.prod(w.numerator * w.denominator for w in (q, *self.weights.values))
        primes = primes_with_product_over(bits, modular_prime_bits(weighted), parts)
        points = np.array([[q.numerator * pow(q.denominator, -1, p) % p] for p in primes])
        found = determinants(weighted, primes, points, self.least, report)[:, 0].tolist()
        whole = (pivots * mpz(self.common) ** self.rows).numerator
        residues = [
            value * pow(q.denominator, self.degree, p) * int(whole % p)
            for value, p in zip(found, primes, strict=True)
        ]
        report(Progress("Putting the residues together"))
        denominator = mpz(q.denominator) ** self.degree * mpz(self.common) ** self.rows
        return mpq(abs(chinese_remainder(residues, primes)), denominator)


def product_of(weights: EdgeWeights) -> mpq:
    """Without the powers of q."""
    uses = np.bincount(weights.kinds, minlength=len(weights.values)).tolist()
    powers = (mpq(value) ** number for value, number in zip(weights.values, uses, strict=True))
    return math.prod(powers, start=mpq(1))


def count(region: Region, report: Report) -> Count:
    report(Progress("Finding forced tiles"))
    structure, given = analyse(Graph.of(region)), region.refinement.weights
    if structure is None:
        return Count(mpq(0), "weighted", lambda: [NO_MATCHING])
    graph, weights = structure.graph, edge_weights(given, region.lattice, structure.graph.pairs())
    components = [
        _Component.of(graph.spanned_by(edges), structure.matched[edges], weights.on(edges))
        for edges in structure.components()
    ]
    bits = sum(c.bits_of_a_tiling() + _BITS_A_TILE * len(c.graph.black_cells) for c in components)
    if (digits := bits * math.log10(2)) > MOST_DIGITS:
        raise TooLargeError(
            f"the exact count would have about {round(digits, -4):,.0f} digits, over the limit of "
            f"{MOST_DIGITS:,}"
        )
    settled = np.concatenate([graph.pairs(structure.forced), tile_array(region.fixed)])
    values, kinds = given.of_tiles(settled)
    value = product_of(EdgeWeights(values, kinds, given.q, kinds))
    for component in components:
        value *= component.count(report)
    return Count(value, "weighted", lambda: _explain(region, value))


def _explain(region: Region, value: mpq) -> list[Step]:
    weights = region.refinement.weights
    of_q, of_tiles = r"q^{v(T)}" * (weights.q != 1), r"\prod_{t \in T} w(t)"
    meaning = " The volume v counts the flips from the lowest tiling." * bool(of_q)
    return [
        Step(
            f"The count is the sum of the weights of the tilings T.{meaning}",
            (r"Z = \sum_{T} " + of_q + of_tiles * bool(weights.tiles or weights.pattern),),
        ),
        Step(
            "Kasteleyn's theorem holds with each tile's weight as its entry of K. "
            + "A vertical tile carries a power of q that depends on how far right it lies. "
            * bool(of_q)
            + "Gaussian elimination sweeps across the region as usual, in exact arithmetic.",
            (rf"Z = {latex_number(int(value.numerator), int(value.denominator))}",),
        ),
    ]
