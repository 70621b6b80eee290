"""A quotient graph drawn in the plane, so that a Pfaffian counts the symmetric tilings.

The vertices stay where they are in the wedge. An edge that leaves by one side and comes in by the
other goes round the back of the centre, where there are no vertices. Such edges are nested like the
rings of an onion, so they can all be drawn through one point `behind`, and only touch there.
"""

from dataclasses import replace

import numpy as np

from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.arrays import Indices, Point, Points
from tilingviz.model.graphs.quotient import Quotient

# In sides. Vertices that are added stay this close to their place, and so out of the others' way.
_TINY = 1e-3


def drawn_quotient(quotient: Quotient) -> PlaneGraph:
    """Edge e stands for the quotient's edge e. Further edges follow, which add no matchings."""
    reach = 2 * np.abs(quotient.points).max(initial=0) + 2
    behind = -reach * quotient.wedge.bisector()
    outward, inward = quotient.beyond[:, 0], quotient.beyond[:, 1]
    straight = np.stack([outward] * 3, axis=1)
    around = _round_the_back(outward, behind, inward)
    bends = np.where(quotient.leaves_wedge[:, None, None], around, straight)
    graph = PlaneGraph(
        quotient.points,
        quotient.ends,
        bends=bends,
        sweep_directions=quotient.graph.lattice.straight_directions,
    )
    half_edges = np.flatnonzero(quotient.is_half_edge)
    if len(half_edges):
        graph = _with_free_boundary(graph, half_edges, behind)
    return _without_double_edges(graph)


def _round_the_back(starts: Points, behind: Point, ends: Points) -> Points:
    """The bends of edges that go round the back of the centre."""
    return np.stack([starts, np.broadcast_to(behind, starts.shape), ends], axis=1)


def _with_free_boundary(graph: PlaneGraph, half_edges: Indices, behind: Point) -> PlaneGraph:
    """Each half-edge ends at the corner c of a triangle, in a chain outside the wedge:

    a ─ b ─── a ─ b ─── …      Any set of half-edges leaves exactly one way to match the chain,
     ╲ ╱       ╲ ╱             if its size has the right parity. One more vertex at the end
      c         c              makes that the parity which the rest of the graph needs.
    """
    back = _TINY * behind / np.linalg.norm(behind)
    onward = np.array([back[1], -back[0]]) / 10  # so little, as a wedge can be narrow
    middles = (graph.points[graph.ends[half_edges, 0]] + graph.bends[half_edges, 0]) / 2
    corners = middles[:, None] + np.array([back - onward, back + onward, (0, 0)])
    points = np.concatenate([graph.points, corners.reshape(-1, 2)])
    a, b, c = np.arange(len(graph.points), len(points)).reshape(-1, 3).T
    graph = _redirected(replace(graph, points=points), half_edges, c)
    for tails, heads in ((c, a), (c, b), (a, b)):
        graph = _with_edges(graph, tails, heads)
    links = _round_the_back(points[b[:-1]], behind, points[a[1:]])
    graph = _with_edges(graph, b[:-1], a[1:], links)
    if len(points) % 2:
        graph = replace(graph, points=np.vstack([points, points[b[-1]] + onward]))
        graph = _with_edges(graph, b[-1:], np.array([len(points)]))
    return graph


def _without_double_edges(graph: PlaneGraph) -> PlaneGraph:
    """A second edge between two vertices becomes a path of three, and is itself the first."""
    pairs = np.sort(graph.ends, axis=1) @ (len(graph.points), 1)
    doubles = np.setdiff1d(np.arange(len(pairs)), np.unique(pairs, return_index=True)[1])
    (near_ends, far_ends), bends = graph.ends[doubles].T, graph.bends[doubles]
    start = graph.points[near_ends]
    step = _TINY * (bends[:, 0] - start)
    points = np.concatenate([graph.points, start + step, start + 2 * step])
    first, second = np.arange(len(graph.points), len(points)).reshape(2, -1)
    graph = _redirected(replace(graph, points=points), doubles, first)
    return _with_edges(_with_edges(graph, first, second), second, far_ends, bends)


def _redirected(graph: PlaneGraph, edges: Indices, heads: Indices) -> PlaneGraph:
    """These edges go straight to other heads."""
    ends, bends = graph.ends.copy(), graph.bends.copy()
    ends[edges, 1], bends[edges] = heads, graph.points[heads, None]
    return replace(graph, ends=ends, bends=bends)


def _with_edges(
    graph: PlaneGraph, tails: Indices, heads: Indices, bends: Points | None = None
) -> PlaneGraph:
    """More edges, which are straight unless they have bends."""
    if bends is None:
        bends = np.stack([graph.points[heads]] * 3, axis=1)
    ends = np.concatenate([graph.ends, np.stack([tails, heads], axis=1)])
    return replace(graph, ends=ends, bends=np.concatenate([graph.bends, bends]))
