"""A quotient graph's skew matrix, whose Pfaffian counts the symmetric tilings."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.model.arrays import Array
from tilingviz.model.graphs.faces import faces_to_the_left
from tilingviz.model.graphs.matching import digraph
from tilingviz.model.graphs.quotient import Quotient


@dataclass(frozen=True, eq=False)
class _Planar:
    """Edge e leaves the vertices `ends[e]` by their `ways[e]`, which go counterclockwise."""

    points: Array
    ends: Array
    ways: Array

    def plus(self, points: Array, ends: list[Array], ways: list[tuple[int, int]]) -> "_Planar":
        """With more vertices, and more edges in batches, each of which has one pair of ways."""
        more = [np.tile(pair, (len(batch), 1)) for pair, batch in zip(ways, ends, strict=True)]
        return _Planar(
            np.concatenate([self.points, points]),
            np.concatenate([self.ends, *ends]),
            np.concatenate([self.ways, *more]),
        )


def _with_free_boundary(quotient: Quotient) -> _Planar:
    """Each loose edge ends at the corner c of a triangle, in a chain outside the wedge:

    a ─ b ─── a ─ b ─── …      Any set of loose edges leaves exactly one way to match the chain,
     ╲ ╱       ╲ ╱             if its size has the right parity. One more vertex at the end
      c         c              makes that the parity which the rest of the graph needs.
    """
    loose, size = np.flatnonzero(quotient.loose), len(quotient.points)
    graph = _Planar(quotient.points, quotient.ends.copy(), quotient.ways.copy())
    if not len(loose):
        return graph
    a, b, c = (size + 3 * np.arange(len(loose)) + corner for corner in range(3))
    near = np.repeat(quotient.points[quotient.ends[loose, 0]], 3, axis=0)
    graph.ends[loose, 1], graph.ways[loose, 1] = c, 2
    links = [(c, b), (c, a), (a, b), (b[:-1], a[1:])]
    if (size + len(near)) % 2:
        links[-1], near = (b, b + 2), np.concatenate([near, near[-1:]])
    points = near + 1e-3 * np.arange(len(near))[:, None] / len(near)
    ways = [(0, 2), (1, 2), (0, 1), (0, 1)]
    return graph.plus(points, [np.stack(link, axis=1) for link in links], ways)


def _without_double_edges(graph: _Planar) -> _Planar:
    """A second edge between two vertices becomes a path of three, and keeps the first of them."""
    keys = np.sort(graph.ends, axis=1) @ (len(graph.points), 1)
    double = np.setdiff1d(np.arange(len(keys)), np.unique(keys, return_index=True)[1])
    near = np.repeat(graph.points[graph.ends[double, 0]], 2, axis=0) + 2e-3
    for offset, edge in enumerate(double.tolist()):
        middle, far, way = len(graph.points), int(graph.ends[edge, 1]), int(graph.ways[edge, 1])
        path = [np.array([(middle, middle + 1)]), np.array([(middle + 1, far)])]
        graph = graph.plus(near[2 * offset : 2 * offset + 2], path, [(1, 0), (1, way)])
        graph.ends[edge, 1], graph.ways[edge, 1] = middle, 0
    return graph


def _kasteleyn_orientation(graph: _Planar) -> Array:
    """Which edges point backward, so that an odd number go clockwise round each face.

    Reversing an edge mends one face and changes its neighbour, so the faces are mended from the
    leaves of a spanning tree to its root. The root comes out right by itself.
    """
    left, right = faces_to_the_left(graph.ends.T.ravel(), graph.ways.T.ravel()).reshape(2, -1)
    size = int(max(left.max(), right.max())) + 1
    roots = np.unique(connected_components(digraph(left, right, size))[1], return_index=True)[1]
    links = digraph(np.append(left, np.full(len(roots), size)), np.append(right, roots), size + 1)
    order, parents = breadth_first_order(links, size, directed=False)
    crossing = np.full(size + 1, -1)
    for near, far in ((left, right), (right, left)):
        edges = np.flatnonzero(parents[near] == far)
        crossing[near[edges]] = edges
    is_odd = (np.bincount(right, minlength=size) % 2 == 1).tolist()
    backward = np.zeros(len(left), bool)
    for face, parent, edge in zip(
        *(x[::-1].tolist() for x in (order, parents[order], crossing[order])), strict=True
    ):
        if edge >= 0 and not is_odd[face]:
            backward[edge], is_odd[parent] = True, not is_odd[parent]
    return backward


def skew_matrix(quotient: Quotient) -> SparseMatrix | None:
    """Entry e belongs to the quotient's edge e, and the entry half way round from it is its mirror
    image. None if a component has an odd number of vertices, and so no matching.
    """
    graph = _without_double_edges(_with_free_boundary(quotient))
    tails, heads = graph.ends.T
    labels = connected_components(digraph(tails, heads, len(graph.points)))[1]
    if (np.bincount(labels) % 2).any():
        return None
    signs = 1 - 2 * _kasteleyn_orientation(graph) if len(tails) else tails
    rows, columns = np.append(tails, heads), np.append(heads, tails)
    lattice = quotient.graph.lattice
    return SparseMatrix(
        lattice, graph.points, graph.points, rows, columns, np.append(signs, -signs)
    )
