"""The tilings that count, as the perfect matchings of plane graphs.

This is where the refinements meet the sweep. A symmetry and free cells choose the graph. Weights
and a held height go on its edges: an edge weighs the product over the tiles that it stands for.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import flint
import numpy as np

from tilingviz.counting.bounds import bounds_of, common
from tilingviz.counting.drawing import drawn, edge_weights
from tilingviz.counting.folding import drawn_quotient
from tilingviz.counting.sweep.gradings import Grading, Held
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weighted_determinant import TotalWeight
from tilingviz.model.arrays import Indices, Mask, Tiles
from tilingviz.model.errors import TooLargeError
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import Structure, independent_parts, settled_tiles
from tilingviz.model.graphs.quotient import Quotient
from tilingviz.model.graphs.twists import PossibleSums
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import VOLUME, TileNumbers

# Of a count; and of a polynomial's coefficients together, which is the hexagon of side 33.
MOST_DIGITS, MOST_DIGITS_IN_A_POLYNOMIAL = 300_000, 20_000_000
# About what each tile adds to an unweighted count, for the estimates.
_DIGITS_A_TILE = 1 / 7


class HeldSum(NamedTuple):
    """Only the tilings count whose tiles' numbers add up to `wanted`."""

    numbers: TileNumbers
    wanted: int


class Series(NamedTuple):
    """The polynomial times its variable to the `lowest` power, which may be negative."""

    lowest: int
    polynomial: flint.fmpq_poly


def added(terms: list[Series]) -> Series:
    lowest = min((term.lowest for term in terms), default=0)
    shifted = (term.polynomial.left_shift(term.lowest - lowest) for term in terms)
    return Series(lowest, sum(shifted, flint.fmpq_poly()))


@dataclass(frozen=True, eq=False)
class Part:
    """A graph that is matched independently of the others.

    Its edge `edges[k]` stands for `tiles[k]`, which is edge `places[k]` of the region's graph.
    `bound` gives a range that holds the sum of any numbers over those tiles, if one is known.
    """

    graph: PlaneGraph
    tiles: Tiles
    places: Indices
    edges: Indices
    bound: Callable[[TileNumbers], range] | None
    held: Held | None = None

    def grading(self, of_tiles: TileNumbers) -> Grading:
        size, tails = len(self.graph.ends), self.graph.ends[:, 0]
        numbers = np.bincount(self.edges, of_tiles(self.tiles), size).astype(np.int64)
        # A matching has at most one of the edges that start at a vertex.
        least, most = np.zeros((2, len(self.graph.points)), np.int64)
        np.minimum.at(least, tails, numbers)
        np.maximum.at(most, tails, numbers)
        sums = range(least.sum(), most.sum() + 1)
        return Grading(numbers, common(sums, self.bound(of_tiles)) if self.bound else sums)


@dataclass(frozen=True, eq=False)
class Dimers:
    """A tiling is the `settled` tiles and a matching of each part. The `forced` edges of the
    region's `graph` are among those tiles.
    """

    region: Region
    graph: Graph
    settled: Tiles
    forced: Mask
    parts: list[Part]

    def unweighted(self) -> "Dimers":
        parts = [replace(part, graph=replace(part.graph, weights=None)) for part in self.parts]
        return replace(self, region=self.region.unweighted(), parts=parts)

    def series(self, by: TileNumbers | None, least_volume: int, report: Report) -> Series:
        """The total weight of the tilings that have each sum of some numbers; or with none, of all.

        A tiling weighs q to its volume above the least.
        """
        q, volume = self.region.refinement.weights.q, VOLUME.on(self.region.shape)
        totals = [
            TotalWeight(
                part.graph,
                range(1) if q == 1 else part.grading(volume).sums,
                by and part.grading(by),
                part.held,
            )
            for part in self.parts
        ]
        if not all(each.powers and each.length for each in totals):
            return Series(0, flint.fmpq_poly())
        check_size(
            1 + sum(each.length - 1 for each in totals),
            sum(len(each.graph.points) for each in totals) // 2,
            sum(each.bits_of_a_matching() for each in totals),
        )
        scale = flint.fmpq(1)
        if weights := edge_weights(self.region, self.settled):
            power = weights.exponents.sum() + sum(each.powers.start for each in totals)
            value = weights.product_of_values() * q ** int(power - least_volume)
            scale = flint.fmpq(int(value.numerator), int(value.denominator))
        lowest = int(by(self.settled).sum()) if by else 0
        lowest += sum(each.by.sums.start for each in totals if each.by)
        polynomials = (each.totals(report) for each in totals)
        return Series(lowest, math.prod(polynomials, start=flint.fmpq_poly([scale])))


def check_size(length: int, tiles: int, bits_of_weights: float) -> None:
    """Refuses so many coefficients, or for the length 1 a count, if they would be too long."""
    digits = length * (math.log10(2) * bits_of_weights + _DIGITS_A_TILE * tiles)
    if length > 1 and digits > MOST_DIGITS_IN_A_POLYNOMIAL:
        raise TooLargeError(
            f"the polynomial would have about {digits / 1e6:,.0f} million digits, over the limit "
            f"of {MOST_DIGITS_IN_A_POLYNOMIAL // 10**6} million"
        )
    if bits_of_weights and digits / length > MOST_DIGITS:
        raise TooLargeError(
            f"the exact count would have about {round(digits / length, -4):,.0f} digits, over the "
            f"limit of {MOST_DIGITS:,}"
        )


def dimers_of(region: Region, held: HeldSum | None = None) -> list[Dimers]:
    """The tilings, in cases that exclude each other. There is none if it is plain that no tiling
    counts, and nearly always one.
    """
    if region.refinement.needs_quotient:
        return folded_dimers(region, Quotient.of(region), held)
    if not region.lattice.is_bipartite:
        return _without_colours(region)
    structure = bounds_of(region).structure
    if structure is None:
        return []
    graph, settled = structure.graph, settled_tiles(region, structure)
    groups = list(structure.components())
    if held is None:
        parts = [component_part(region, structure, edges) for edges in groups]
    else:
        # The held sum ties together all the components that add to it.
        adds = held.numbers(graph.pairs()) != 0
        parts = [
            component_part(region, structure, edges) for edges in groups if not adds[edges].any()
        ]
        wanted = held.wanted - int(held.numbers(settled).sum())
        if tied := [edges for edges in groups if adds[edges].any()]:
            whole = component_part(region, structure, np.sort(np.concatenate(tied)))
            if (part := _holding(whole, HeldSum(held.numbers, wanted))) is None:
                return []
            parts.append(part)
        elif wanted:
            return []
    return [Dimers(region, graph, settled, structure.forced, parts)]


def _without_colours(region: Region) -> list[Dimers]:
    graph = Graph.of(region)
    if (found := independent_parts(graph)) is None:
        return []
    (forced, edges_of_parts), parts = found, []
    for edges in edges_of_parts:
        tiles = graph.pairs(edges)
        plane = drawn(graph.spanned_by(edges), edge_weights(region, tiles))
        parts.append(Part(plane, tiles, edges, np.arange(len(edges)), None))
    return [Dimers(region, graph, tile_array(region.fixed_tiles), forced, parts)]


def _holding(part: Part, held: HeldSum | None) -> Part | None:
    """None if the sum is out of its reach."""
    if held is None:
        return part
    grading = part.grading(held.numbers)
    return replace(part, held=Held(grading, held.wanted)) if held.wanted in grading.sums else None


def component_part(region: Region, structure: Structure, edges: Indices) -> Part:
    own = structure.spanned_by(edges)
    tiles, possible = own.graph.pairs(), PossibleSums(own)

    def bound(of_tiles: TileNumbers) -> range:
        return possible.of(of_tiles(tiles))

    graph = drawn(own.graph, edge_weights(region, tiles))
    return Part(graph, tiles, edges, np.arange(len(edges)), bound)


def folded_dimers(region: Region, quotient: Quotient, held: HeldSum | None) -> list[Dimers]:
    """As `dimers_of`, with just one part, whose first edges are the quotient's."""
    places = np.flatnonzero(quotient.orbit >= 0)
    tiles, edges = quotient.graph.pairs(places), quotient.orbit[places]
    weights = edge_weights(region, tiles)

    def within_the_region(of_tiles: TileNumbers) -> range:
        return bounds_of(region).over_symmetric(region.motions(), of_tiles)

    bound = None if region.free else within_the_region
    nothing, cases = np.zeros(len(quotient.orbit), bool), []
    for graph in drawn_quotient(quotient):
        weighted = replace(graph, weights=weights and weights.gathered(edges, len(graph.ends)))
        if part := _holding(Part(weighted, tiles, places, edges, bound), held):
            cases.append(Dimers(region, quotient.graph, tile_array([]), nothing, [part]))
    return cases
