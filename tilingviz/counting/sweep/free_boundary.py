"""Vertices on the outer face that may stay unmatched, and still one Pfaffian.

Each has a stub, which is an edge to a leaf c. The leaves become corners of a chain of triangles:

    a ─ b ─── a ─ b ─── …      Any set of stubs leaves exactly one way to match the chain, if its
     ╲ ╱       ╲ ╱             size has the right parity. One more vertex at the end makes that
      c         c              the parity which the rest of the component needs.

The chain runs along the face, which may wind in any way, so it is not drawn. Its signs follow
from the drawn ones instead, as Kasteleyn's entries multiply to −1 counterclockwise round each face.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tilingviz.counting.sweep.kasteleyn import kasteleyn_signs
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.arrays import Indices, Integers
from tilingviz.model.digraph import following_arcs


def with_free_boundary(graph: PlaneGraph, stubs: Indices) -> PlaneGraph:
    """The graph in which the heads of these edges need not be matched."""
    if not len(stubs):
        return graph
    signs, component = kasteleyn_signs(graph), graph.components()
    sizes, graph = np.bincount(component), replace(graph, signs=signs)
    for in_order, links in _chains(graph, stubs, signs):
        is_odd = bool(sizes[component[graph.ends[in_order[0], 0]]] % 2)
        graph = _with_chain(graph, in_order, links, is_odd)
    return graph


def _chains(
    graph: PlaneGraph, stubs: Indices, signs: Integers
) -> Iterator[tuple[Indices, Integers]]:
    """For each component, its stubs in their order along the face, and the product of the entries
    on the way from each leaf to the next.
    """
    following = following_arcs(*graph.arcs()).tolist()
    entries, unmet = np.append(signs, -signs).tolist(), dict.fromkeys(stubs.tolist())
    while unmet:
        first, _ = unmet.popitem()
        in_order, links, product, arc = [first], [], 1, following[first]
        while arc != first:
            product *= entries[arc]
            if arc in unmet:
                del unmet[arc]
                in_order.append(arc)
                links.append(product)
                product = 1
            arc = following[arc]
        yield np.array(in_order), np.array(links, np.int64)


def _with_chain(graph: PlaneGraph, stubs: Indices, links: Integers, is_odd: bool) -> PlaneGraph:
    """The new points lie beside their leaves, which tells a sweep when to take them."""
    c = graph.ends[stubs, 1]
    outward = graph.points[c] - graph.points[graph.ends[stubs, 0]]
    onward = outward[:, ::-1] * (1, -1) / 10
    beside = [graph.points[c] + outward + side * onward for side in (-1, 1)]
    last = beside[1][-1:] + onward[-1] if is_odd else np.zeros((0, 2))
    points = np.concatenate([graph.points, *beside, last])
    a, b, end = np.split(np.arange(len(graph.points), len(points)), [len(c), 2 * len(c)])
    tails = np.concatenate([c, c, b, a[1:], b[len(b) - len(end) :]])
    heads = np.concatenate([a, b, a, b[:-1], end])
    assert graph.signs is not None
    signs = np.concatenate([graph.signs, np.ones(3 * len(c), np.int64), links, np.ones_like(end)])
    return replace(graph, points=points, signs=signs).with_edges(tails, heads)
