"""A quotient graph drawn in the plane, so that a Pfaffian counts the symmetric tilings.

The vertices stay where they are in the wedge. An edge that leaves by one side and comes in by the
other goes round the back of the centre, where there are no vertices. Such edges are nested like the
rings of an onion, so they can all be drawn through one point `behind`, and only touch there.
"""

from dataclasses import replace

import numpy as np

from tilingviz.counting.sweep.free_boundary import with_free_boundary
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.arrays import Indices, Mask
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.graphs.quotient import Quotient

# In sides. Vertices that are added stay this close to their place, and so out of the others' way.
_TINY = 1e-3


def drawn_quotient(quotient: Quotient) -> list[PlaneGraph]:
    """Graphs whose perfect matchings together are the quotient's. Edge e of each stands for the
    quotient's edge e, and further edges follow.

    A tile at the centre of a half-turn is the one half-edge that is not on the outer face. So there
    is a graph with it and one without, and parity usually rules out one of them.
    """
    graph, halves = _drawn(quotient), np.flatnonzero(quotient.is_half_edge)
    graph = _with_stubs(graph, halves)
    pairs = np.sort(graph.ends, axis=1) @ (len(graph.points), 1)
    doubles = np.setdiff1d(np.arange(len(pairs)), np.unique(pairs, return_index=True)[1])
    graph = _subdivided(graph, doubles)
    if not len(halves):
        is_black = quotient.is_black[graph.ends[doubles, 0]]
        cases = [_two_coloured(graph, np.concatenate([quotient.is_black, ~is_black, is_black]))]
    else:
        on_outer_face = halves[halves != quotient.central_edge]
        cases = [graph]
        if quotient.central_edge >= 0:
            cases.append(_forbidding(graph, quotient.central_edge))
        cases = [with_free_boundary(case, on_outer_face) for case in cases]
    return [case for case in cases if not case.is_plainly_unmatchable()]


def _drawn(quotient: Quotient) -> PlaneGraph:
    reach = 2 * np.abs(quotient.points).max(initial=0) + 2
    outward, inward = quotient.beyond[:, 0], quotient.beyond[:, 1]
    behind = np.broadcast_to(-reach * quotient.wedge.bisector(), outward.shape)
    straight, around = np.stack([outward] * 3, axis=1), np.stack([outward, behind, inward], axis=1)
    return PlaneGraph(
        quotient.points,
        quotient.ends,
        bends=np.where(quotient.leaves_wedge[:, None, None], around, straight),
        sweep_directions=in_rows(quotient.graph.lattice).straight_directions,
    )


def _with_stubs(graph: PlaneGraph, edges: Indices) -> PlaneGraph:
    """Each of these edges stops at a new vertex, just after it starts."""
    starts = graph.points[graph.ends[edges, 0]]
    stops = starts + _TINY * (graph.bends[edges, 0] - starts)
    ends, bends = graph.ends.copy(), graph.bends.copy()
    ends[edges, 1], bends[edges] = len(graph.points) + np.arange(len(edges)), stops[:, None]
    return replace(graph, points=np.concatenate([graph.points, stops]), ends=ends, bends=bends)


def _prolonged(graph: PlaneGraph, edges: Indices) -> PlaneGraph:
    """Each of these stubs is followed by a new edge like it, to a new vertex."""
    starts, stops = graph.points[graph.ends[edges].T]
    points = np.concatenate([graph.points, 2 * stops - starts])
    new = np.arange(len(graph.points), len(points))
    return replace(graph, points=points).with_edges(graph.ends[edges, 1], new)


def _forbidding(graph: PlaneGraph, stub: int) -> PlaneGraph:
    """The stub's end gets a leaf, with which it must be matched."""
    return _prolonged(graph, np.array([stub]))


def _subdivided(graph: PlaneGraph, edges: Indices) -> PlaneGraph:
    """Each of these becomes a path of three edges, and is itself the first."""
    longer = _prolonged(_with_stubs(graph, edges), edges)
    seconds = np.arange(len(graph.points) + len(edges), len(longer.points))
    return longer.with_edges(seconds, graph.ends[edges, 1], graph.bends[edges])


def _two_coloured(graph: PlaneGraph, is_black: Mask) -> PlaneGraph:
    """With its black vertices first, if each edge joins two colours. That halves the matrix."""
    of_tails, of_heads = is_black[graph.ends.T]
    if (of_tails == of_heads).any():
        return graph
    order = np.argsort(~is_black, kind="stable")
    return replace(
        graph,
        points=graph.points[order],
        ends=np.sort(np.argsort(order)[graph.ends], axis=1),
        blacks=int(is_black.sum()),
        bends=np.where(of_tails[:, None, None], graph.bends, graph.bends[:, ::-1]),
    )
