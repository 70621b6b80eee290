"""The faces of a graph's components: the cycles that can be twisted."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from tilingviz.model.arrays import Array
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import digraph


def faces_to_the_left(tails: Array, ways: Array) -> Array:
    """Of each half-edge of a planar graph. The second half of them are the first in reverse.

    `ways` numbers those that leave one vertex counterclockwise, from 0 to at most 3.
    """
    number = len(tails)
    leaving = np.full((tails.max() + 1, 4), -1)
    leaving[tails, ways] = np.arange(number)
    heads, back = np.roll(tails, number // 2), np.roll(ways, number // 2)
    following = np.full(number, -1)
    for turn in range(4):  # the last that exists is the sharpest left turn
        option = leaving[heads, (back + turn) & 3]
        following = np.where(option >= 0, option, following)
    return np.asarray(connected_components(digraph(np.arange(number), following, number))[1])


@dataclass(frozen=True, eq=False)
class Faces:
    """`left[e]` and `right[e]` are the faces beside edge e, going from black to white.

    Each component has its own faces, so an island does not touch the hole it lies in.
    """

    left: Array
    right: Array
    perimeter: Array
    bounded: Array

    @staticmethod
    def of(graph: Graph) -> "Faces":
        count = len(graph.black_end)
        if not count:
            none = np.zeros(0, np.int64)
            return Faces(none, none, none, none.astype(bool))
        # Half-edges: e from black to white, count + e back. Whites are numbered after blacks.
        white = len(graph.black_cells) + graph.white_end
        tails, heads = (
            np.concatenate([graph.black_end, white]),
            np.concatenate([white, graph.black_end]),
        )
        ways = np.concatenate([graph.direction, graph.direction ^ 2])
        face = faces_to_the_left(tails, ways)
        cells = np.concatenate([graph.black_cells, graph.white_cells])
        x, y = cells[:, 0] - cells[0, 0], cells[:, 1]
        area = np.bincount(face, x[tails] * (y[heads] - y[tails]))
        return Faces(face[:count], face[count:], np.bincount(face), area > 0)

    def longer_than(self, perimeter: int) -> Array:
        return np.asarray(self.bounded & (self.perimeter > perimeter))

    def cut_to_outside(self, chosen: Array) -> Array:
        """Edges whose removal opens each chosen face to its component's outside, by a short way."""
        root = len(self.perimeter)
        outer = np.flatnonzero(~self.bounded)
        tails = np.concatenate([self.left, np.full(len(outer), root)])
        links = digraph(tails, np.concatenate([self.right, outer]), root + 1)
        _, parent = breadth_first_order(links, root, directed=False)
        on_way = np.zeros(root + 1, bool)
        for start in np.flatnonzero(chosen):
            face = start
            while face != root and not on_way[face]:
                on_way[face], face = True, parent[face]
        crossing = np.full(root, -1)
        for near, far in ((self.left, self.right), (self.right, self.left)):
            edges = np.flatnonzero(on_way[near] & (parent[near] == far))
            np.maximum.at(crossing, near[edges], edges)
        return np.sort(crossing[crossing >= 0])
