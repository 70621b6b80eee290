"""Why a region has no tiling, and where one more hole would help."""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from tilingviz.counting.odd_groups import odd_groups
from tilingviz.counting.result import Obstruction
from tilingviz.model.arrays import Cells, Indices, Mask
from tilingviz.model.digraph import digraph
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import maximum_matching
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.region import Region

_STARTS_TRIED = 8
_NOTHING = np.zeros((0, 2), np.int64)


def imbalance(region: Region) -> Obstruction:
    """The excess of one colour alone, with no cell singled out."""
    return Obstruction(region.lattice, region.imbalance(), _NOTHING, _NOTHING, _NOTHING)


def obstruction(region: Region, report: Report = silent) -> Obstruction | None:
    """None if the region has a tiling, or free cells, for which no reason is sought."""
    if region.free:
        return None
    if not region.lattice.is_bipartite:
        return odd_groups(Graph.of(region), report)
    excess = region.imbalance()
    if abs(excess) > 1:
        return imbalance(region)
    graph = Graph.of(region)
    matched = maximum_matching(graph)
    witnesses = [
        *_witnesses(graph.black_cells, graph.white_cells, graph.tails, graph.white_end, matched),
        *_witnesses(graph.white_cells, graph.black_cells, graph.white_end, graph.tails, matched),
    ]
    if not witnesses:
        return None
    crowded, neighbours = min(witnesses, key=lambda witness: len(witness[0]))
    if excess:
        # With one cell uncovered, alternating paths reach just those that could be it instead.
        helpful = crowded if len(witnesses) == 1 else _NOTHING
        return Obstruction(region.lattice, excess, _NOTHING, _NOTHING, helpful)
    return Obstruction(region.lattice, 0, crowded, neighbours, _NOTHING)


def _witnesses(
    cells: Cells, others: Cells, tails: Indices, heads: Indices, matched: Mask
) -> list[tuple[Cells, Cells]]:
    """Hall's sets: what alternating paths reach from an uncovered cell, and its neighbours."""
    owner = np.full(len(others), -1)
    owner[heads[matched]] = tails[matched]
    onward = owner[heads] >= 0
    links = digraph(tails[onward], owner[heads[onward]], len(cells))
    found = []
    for start in np.setdiff1d(np.arange(len(cells)), tails[matched])[:_STARTS_TRIED]:
        reached = breadth_first_order(links, start, return_predecessors=False)
        found.append((cells[reached], others[np.unique(heads[np.isin(tails, reached)])]))
    return found
