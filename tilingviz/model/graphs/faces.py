"""The faces of a graph's components: the cycles that can be twisted."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from tilingviz.model.arrays import Indices, Integers, Mask
from tilingviz.model.digraph import digraph, following_arcs
from tilingviz.model.graphs.graph import Graph


@dataclass(frozen=True, eq=False)
class Faces:
    """`left[e]` and `right[e]` are the faces beside edge e, going from black to white.

    Each component has its own faces, so an island does not touch the hole it lies in.
    """

    left: Indices
    right: Indices
    perimeter: Integers
    bounded: Mask

    @staticmethod
    def of(graph: Graph) -> "Faces":
        count = len(graph.tails)
        if not count:
            none = np.zeros(0, np.int64)
            return Faces(none, none, none, none.astype(bool))
        tails, heads, directions = graph.arcs()
        # The faces are numbered in order of their first arcs.
        walks = digraph(np.arange(2 * count), following_arcs(tails, directions), 2 * count)
        face = connected_components(walks)[1]
        x, y = (graph.cells - graph.black_cells[0]).T
        # Only the outer face of a component is walked round clockwise.
        area = np.bincount(face, x[tails] * (y[heads] - y[tails]))
        return Faces(face[:count], face[count:], np.bincount(face), bounded=area > 0)

    def longer_than(self, perimeter: int) -> Mask:
        return np.asarray(self.bounded & (self.perimeter > perimeter))

    def an_edge_of(self, chosen: Mask) -> Indices:
        """For each chosen face, the last edge that has it on its left."""
        edges = np.zeros(len(self.perimeter), np.int64)
        edges[self.left] = np.arange(len(self.left))
        return np.asarray(edges[chosen])

    def edges_round(self, chosen: Mask) -> Indices:
        """For each chosen face in turn, the edges that have it on their left, then the others."""
        beside = np.concatenate([self.left, self.right])
        arcs = np.flatnonzero(chosen[beside])
        return arcs[np.argsort(beside[arcs], kind="stable")] % max(len(self.left), 1)

    def cut_to_outside(self, chosen: Mask) -> Indices:
        """Edges whose removal opens each chosen face to its component's outside, by a short way."""
        root = len(self.perimeter)  # a face more, next to every outer one
        outer = np.flatnonzero(~self.bounded)
        tails = np.concatenate([self.left, np.full(len(outer), root)])
        dual = digraph(tails, np.concatenate([self.right, outer]), root + 1)
        _, parent = breadth_first_order(dual, root, directed=False)
        is_on_path = np.zeros(root + 1, bool)
        for start in np.flatnonzero(chosen):
            face = start
            while face != root and not is_on_path[face]:
                is_on_path[face], face = True, parent[face]
        edge_to_parent = np.full(root, -1)
        for near, far in ((self.left, self.right), (self.right, self.left)):
            edges = np.flatnonzero(is_on_path[near] & (parent[near] == far))
            np.maximum.at(edge_to_parent, near[edges], edges)
        return np.sort(edge_to_parent[edge_to_parent >= 0])
