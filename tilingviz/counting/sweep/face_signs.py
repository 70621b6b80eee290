"""Kasteleyn's signs from the faces alone, where straight edges between the vertices might cross.

Direct the edges so that an odd number go clockwise round each face but one in each component. A
face with an even number is mended by reversing the edge that leads to its parent in a spanning tree
of the faces, from the leaves up (Kasteleyn, 1967). `kasteleyn_signs` is quicker on a sound drawing.
"""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from tilingviz.model.arrays import Directions, Indices, Integers
from tilingviz.model.digraph import digraph, following_arcs
from tilingviz.model.errors import InputError


def signs_by_faces(tails: Indices, directions: Directions) -> Integers:
    """For each edge, −1 if it must be reversed. The arcs are given as for `following_arcs`."""
    arcs, edges = len(tails), len(tails) // 2
    if not arcs:
        return np.zeros(0, np.int64)
    walks = digraph(np.arange(arcs), following_arcs(tails, directions), arcs)
    faces, face = connected_components(walks)
    left, right = face[:edges], face[edges:]
    components, component = connected_components(digraph(left, right, faces), directed=False)
    if len(np.unique(tails)) - edges + faces != 2 * components:  # Euler's formula
        raise InputError("the cells do not lie side by side in the plane")
    outer = np.unique(component, return_index=True)[1]
    # One face more is the root, next to a face of each component.
    dual = digraph(np.append(left, outer), np.append(right, np.full(components, faces)), faces + 1)
    order, parents = breadth_first_order(dual, faces, directed=False)
    to_parent = np.full(faces, edges)  # the outer faces reverse no edge
    for near, far in ((left, right), (right, left)):
        leading = np.flatnonzero(parents[near] == far)
        to_parent[near[leading]] = leading
    # A walk has its face on the left, so an edge goes clockwise round the face on its right.
    is_even, parent = (np.bincount(right, minlength=faces + 1) % 2 == 0).tolist(), parents.tolist()
    for each in order[:0:-1].tolist():
        is_even[parent[each]] ^= is_even[each]
    signs = np.ones(edges + 1, np.int64)
    signs[to_parent[np.array(is_even[:faces])]] = -1
    return signs[:edges]
