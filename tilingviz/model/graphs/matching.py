"""One matching of a graph, and what it tells about all of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components, maximum_flow

from tilingviz.model.arrays import Indices, Mask, Tiles
from tilingviz.model.digraph import digraph
from tilingviz.model.errors import NoTilingError
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.region import Region


def maximum_matching(graph: Graph) -> Mask:
    """Which edges a largest matching uses."""
    if not len(graph.tails):
        return np.zeros(0, bool)
    # Dinic's flow: SciPy's own bipartite matching takes minutes on hexagons with holes.
    blacks, whites = len(graph.black_cells), len(graph.white_cells)
    source, sink = blacks + whites, blacks + whites + 1
    tails = np.concatenate([graph.tails, blacks + np.arange(whites), np.full(blacks, source)])
    heads = np.concatenate([graph.heads, np.full(whites, sink), np.arange(blacks)])
    flow = maximum_flow(digraph(tails, heads, sink + 1), source, sink, method="dinic").flow.tocoo()
    used = (flow.data > 0) & (flow.row < blacks)
    mate = np.full(blacks, -1)
    mate[flow.row[used]] = flow.col[used] - blacks
    return np.asarray(mate[graph.tails] == graph.white_end)


@dataclass(frozen=True, eq=False)
class Structure:
    """A perfect matching, and each edge's component: −1 if it is in every matching or in none.

    Components are tiled independently of each other.
    """

    graph: Graph
    matched: Mask
    component: Indices

    @property
    def forced(self) -> Mask:
        return np.asarray(self.matched & (self.component < 0))

    @property
    def varying(self) -> Indices:
        """The edges that are in some matchings, and not in all."""
        return np.flatnonzero(self.component >= 0)

    def spanned_by(self, edges: Indices) -> "Structure":
        """The part that these edges make. They must be whole components, in increasing order."""
        return Structure(self.graph.spanned_by(edges), self.matched[edges], self.component[edges])

    def components(self) -> Iterator[Indices]:
        """The edges of each component, in increasing order."""
        return iter(_grouped(self.varying, self.component))


def _grouped(edges: Indices, component: Indices) -> list[Indices]:
    edges = edges[np.argsort(component[edges], kind="stable")]
    return np.split(edges, np.flatnonzero(np.diff(component[edges])) + 1) if len(edges) else []


def component_numbers(graph: Graph) -> Indices:
    """For each cell, the number of its connected component."""
    links = digraph(graph.tails, graph.heads, len(graph.cells))
    return np.asarray(connected_components(links, directed=False)[1])


def independent_parts(graph: Graph) -> tuple[Mask, list[Indices]] | None:
    """The edges known to be in every matching, and the edges of each part that is matched on its
    own; None if it is plain that there is no matching. Without two colours, little is plain.
    """
    if graph.blacks is not None:
        structure = analyse(graph)
        return (structure.forced, list(structure.components())) if structure else None
    component, edges = component_numbers(graph), np.arange(len(graph.tails))
    if (np.bincount(component) % 2).any():
        return None
    return np.zeros(len(edges), bool), _grouped(edges, component[graph.tails])


def analyse(graph: Graph) -> Structure | None:
    """The structure of a graph with two colours, or None if it has no perfect matching."""
    size = len(graph.black_cells)
    if size != len(graph.white_cells):
        return None
    matched = maximum_matching(graph)
    if matched.sum() != size:
        return None
    if not size:
        return Structure(graph, matched, np.zeros(0, np.int64))
    # An edge varies exactly when it lies on an alternating cycle. Those are the directed cycles,
    # once each edge leads from its black cell to the one that its white cell is matched to.
    mate_of_white = np.empty(size, np.int64)
    mate_of_white[graph.white_end[matched]] = graph.tails[matched]
    heads = mate_of_white[graph.white_end]
    _, labels = connected_components(digraph(graph.tails, heads, size), connection="strong")
    own = labels[graph.tails]
    varies = (own == labels[heads]) & (np.bincount(labels)[own] > 1)
    return Structure(graph, matched, np.where(varies, own, -1))


def settled_tiles(region: Region, structure: Structure) -> Tiles:
    """The tiles that are in every tiling: those that are fixed, and those that are forced."""
    return np.concatenate([tile_array(region.fixed_tiles), structure.graph.pairs(structure.forced)])


def tileable_structure(region: Region) -> Structure:
    """The structure of a region's graph, or a `NoTilingError`."""
    excess = region.imbalance()
    if excess:
        more = region.lattice.name_excess(excess)
        raise NoTilingError(f"the region has no tiling: it has {abs(excess)} {more} too many")
    structure = analyse(Graph.of(region))
    if structure is None:
        raise NoTilingError("the region has no tiling: some cells have too few neighbours")
    return structure
