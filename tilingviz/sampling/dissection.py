"""Exact samples on any planar graph, by numbering its matchings and drawing one number.

The matchings in which a vertex takes its first edge come first, then those with its second, and so
on. The vertices of a separator are matched in that way, which splits the rest into pieces. What is
left of the number is shared out among those, as the digits of a mixed base (Wilson, 1997). No chain
runs, so nothing can jam, and every number is exact.

The order depends on the numbering of the cells alone, and not on where they are drawn.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial

import numpy as np
from scipy.sparse.csgraph import dijkstra

from tilingviz.counting.dimers import dimers_of
from tilingviz.counting.graded import why_none
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weighted_determinant import TotalWeight
from tilingviz.model.arrays import Indices, Mask, Tiles
from tilingviz.model.digraph import digraph
from tilingviz.model.errors import NoTilingError, TooLargeError
from tilingviz.model.progress import Progress, Report, renamed
from tilingviz.model.regions.region import Region
from tilingviz.sampling.conditioning import Conditioning

# A piece with no more vertices is matched whole. A seed's tiling depends on this.
_SMALL = 200
MOST_BYTES, MOST_CELLS_WITHOUT_COLOURS = 10**9, 20_000


class Dissection:
    """The tilings have the numbers below `total`. A tiling has as many as it weighs, once the
    weights have been scaled to whole numbers.
    """

    def __init__(self, region: Region, report: Report) -> None:
        if not region.lattice.is_bipartite and region.cell_count() > MOST_CELLS_WITHOUT_COLOURS:
            raise TooLargeError(
                f"without two colours, a sample is limited to {MOST_CELLS_WITHOUT_COLOURS:,} cells"
            )
        report(Progress("Finding forced tiles"))
        self._report, cases = report, dimers_of(region)
        parts = sorted((p for case in cases for p in case.parts), key=lambda part: part.places[0])
        counting = renamed(report, "Counting for the sample")
        self._pieces = [
            (part.tiles, _Piece(_with_whole_weights(part.graph), part.edges, None, counting))
            for part in parts
        ]
        self.total = math.prod(piece.total for _, piece in self._pieces)
        if not (cases and self.total):
            raise NoTilingError(why_none(region))
        # Only here. A refusal of some later piece would depend on the seed, and so would bias.
        if (size := max((piece.counts.bytes for _, piece in self._pieces), default=0)) > MOST_BYTES:
            raise TooLargeError(
                f"an exact sample would take {size / 1e9:,.1f} GB of memory, over the limit of "
                f"{MOST_BYTES // 10**9} GB"
            )
        self._settled = cases[0].settled

    def tiles(self, number: int) -> Tiles:
        """Those of the tiling that has this number."""
        found, done = [self._settled], 0
        size = sum(len(piece.graph.points) for _, piece in self._pieces) // 2
        for tiles, whole in self._pieces:
            number, own = divmod(number, whole.total)
            waiting = [(whole, own)]
            while waiting:
                piece, own = waiting.pop()
                report = renamed(self._report, "Choosing tiles", done / size)
                edges, rest = piece.matched(own, report)
                found.append(tiles[edges])
                waiting, done = waiting + rest, done + len(edges)
        return np.concatenate(found)


class _Piece:
    """A graph with whole weights, whose edges have these `names` in its part of the region."""

    def __init__(
        self, graph: PlaneGraph, names: Indices, total: int | None, report: Report
    ) -> None:
        if len(graph.points) < 4 * _SMALL:  # then a better plan would not pay for the search
            graph = replace(graph, sweep_directions=4)
        self.graph, self._names = graph, names
        self._sweep = Elimination.of(kasteleyn_matrix(graph))
        self.total = total or int(TotalWeight(graph).totals(report, self._sweep)[0])

    @cached_property
    def _choices(self) -> tuple[Indices, list[list[int]]]:
        """The edges of the vertices that are matched here, and each vertex's places among them."""
        graph, size = self.graph, len(self.graph.points)
        is_first = _separator(graph) if size > _SMALL else np.ones(size, bool)
        edges = np.flatnonzero(is_first[graph.ends].any(axis=1))
        edges = edges[np.lexsort(graph.ends[edges].T)]
        places: dict[int, list[int]] = {vertex: [] for vertex in np.flatnonzero(is_first).tolist()}
        for place, ends in enumerate(graph.ends[edges].tolist()):
            for vertex in places.keys() & ends:
                places[vertex].append(place)
        return edges, list(places.values())

    @cached_property
    def counts(self) -> Conditioning:
        return Conditioning(self._sweep, self._choices[0], self.total, self.graph.blacks is None)

    def matched(self, number: int, report: Report) -> tuple[Indices, list[tuple["_Piece", int]]]:
        """The names of the edges that are chosen here, and the pieces left with their numbers."""
        (edges, choices), counts = self._choices, self.counts.started(report)
        ends, covered, chosen = self.graph.ends[edges].tolist(), set[int](), []
        for places in choices:
            if not counts.can_go_on:  # then the rest starts afresh, with other primes
                break
            for place in (place for place in places if covered.isdisjoint(ends[place])):
                if number < (total := counts.total_with(place)):
                    counts.choose(place, total, partial(report, Progress("")))
                    number %= counts.total
                    covered.update(ends[place])
                    chosen.append(place)
                    break
                number -= total
        left = np.flatnonzero(~np.isin(self.graph.ends, list(covered)).any(axis=1))
        return self._names[edges[chosen]], list(self._rest(left, counts.total, number, report))

    def _rest(
        self, left: Indices, total: int, number: int, report: Report
    ) -> Iterator[tuple["_Piece", int]]:
        """The largest comes last, so that its total follows from the others'."""
        groups = _in_pieces(self.graph, left)
        for edges in groups:
            known = total if edges is groups[-1] else None
            graph = replace(self.graph.spanned_by(edges), is_limited=False)
            piece = _Piece(graph, self._names[edges], known, report)
            total, (number, own) = total // piece.total, divmod(number, piece.total)
            yield piece, own


def _in_pieces(graph: PlaneGraph, edges: Indices) -> list[Indices]:
    """The edges of each component, the smallest first. Small ones go together, to save time."""
    if not len(edges):
        return []
    rest = graph.spanned_by(edges)
    _, firsts, component = np.unique(rest.components(), return_index=True, return_inverse=True)
    sizes = np.bincount(component)
    order = np.lexsort((firsts, sizes))
    group = np.empty_like(order)
    group[order] = np.cumsum(sizes[order]) // _SMALL
    of_edges = group[component[rest.ends[:, 0]]]
    return [edges[of_edges == each] for each in np.unique(group)]


def _separator(graph: PlaneGraph) -> Mask:
    """The vertices at one distance from a vertex far out, which part the nearer from the rest.

    Of the distances near the median, it is the one with the fewest.
    """
    links = digraph(graph.ends[:, 0], graph.ends[:, 1], len(graph.points))
    far = 0
    for _ in range(2):
        distances = dijkstra(links, directed=False, indices=far, unweighted=True)
        reached = np.flatnonzero(np.isfinite(distances))
        far = int(reached[distances[reached].argmax()])
    levels = np.sort(distances[reached]).astype(np.int64)
    low, high = levels[len(levels) * 3 // 10], levels[len(levels) * 7 // 10]
    return np.asarray(distances == low + np.bincount(levels)[low : high + 1].argmin())


def _with_whole_weights(graph: PlaneGraph) -> PlaneGraph:
    """Multiplying all the edges at a vertex by one number changes no probability."""
    if graph.weights is None:
        return graph
    weights = np.array(graph.weights.values, object)[graph.weights.kinds]
    scales = np.ones(len(graph.points), object)
    for edge in np.flatnonzero(graph.weights.kinds):
        tail, head = graph.ends[edge]
        scales[tail] *= (weights[edge] * scales[tail] * scales[head]).denominator
    places = {Fraction(1): 0}
    kinds = [places.setdefault(w, len(places)) for w in weights * scales[graph.ends].prod(axis=1)]
    return replace(
        graph, weights=replace(graph.weights, values=tuple(places), kinds=np.array(kinds))
    )
