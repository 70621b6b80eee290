"""How far the faces of a graph can be twisted from one matching, and what that does to a sum.

Twisting a face up unmatches the edges that have it on their left, and matches those that have it on
their right. After h[f] twists of each face f, an edge is used m + h[right] − h[left] times, and
that must not be negative. So the greatest and least h are lengths of shortest paths (Thurston).
"""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from tilingviz.model.arrays import Array, Integers
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.matching import Structure

# SciPy takes a length of 0 for no arc at all.
_NEXT_TO_NOTHING = 1e-9


def gains(faces: Faces, numbers: Array) -> Array:
    """What a twist up of each face adds to the sum of the matched edges' numbers."""
    size = len(faces.perimeter)
    change = np.bincount(faces.right, numbers, size) - np.bincount(faces.left, numbers, size)
    return np.asarray(np.rint(change).astype(np.int64) * faces.bounded)


class Twists:
    def __init__(self, faces: Faces, matched: Array) -> None:
        self._faces, self._matched, size = faces, matched, len(faces.perimeter)
        order = np.argsort(matched, kind="stable")
        keys = faces.right.astype(np.int64) * size + faces.left
        arcs = order[np.unique(keys[order], return_index=True)[1]]
        ends = faces.right[arcs].astype(np.int32), faces.left[arcs].astype(np.int32)
        self._arcs = csr_array((matched[arcs] + _NEXT_TO_NOTHING, ends), shape=(size, size))
        outer = np.flatnonzero(~faces.bounded)
        self.highest = np.floor(dijkstra(self._arcs, indices=outer, min_only=True)).astype(np.int64)
        self.lowest = -np.floor(dijkstra(self._arcs.T, indices=outer, min_only=True)).astype(
            np.int64
        )

    def matching_with(self, held: Mapping[int, int]) -> Array:
        """The highest matching in which these faces have been twisted so many times."""
        heights = self.highest
        for face, twists in held.items():
            reach = twists + np.floor(dijkstra(self._arcs, indices=face))
            heights = np.minimum(heights, reach).astype(np.int64)
        return np.asarray(
            self._matched + heights[self._faces.right] - heights[self._faces.left] > 0
        )


def possible_sums(structure: Structure, numbers: Integers) -> range:
    """A range that holds the sum of the edges' numbers over any matching. Every edge must vary.

    Its ends are reached if all faces gain with one sign, as for a volume or a height.
    """
    if not len(numbers):
        return range(1)
    faces = Faces.of(structure.graph)
    twists = Twists(faces, structure.matched)
    changes = gains(faces, numbers) * np.stack([twists.lowest, twists.highest])
    present = int(numbers[structure.matched].sum())
    return range(present + changes.min(axis=0).sum(), present + changes.max(axis=0).sum() + 1)
