"""How far the faces of a graph can be twisted from one matching, and what that does to a sum.

Twisting a face up unmatches the edges that have it on their left, and matches those that have it on
their right. After h[f] twists of each face f, an edge is used m + h[right] − h[left] times, and
that must not be negative. So the greatest and least h are lengths of shortest paths (Thurston).
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from tilingviz.model.arrays import Integers, Mask
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.matching import Structure

# SciPy takes a length of 0 for no arc at all.
_NEXT_TO_NOTHING = 1e-9


def gains(faces: Faces, numbers: Integers) -> Integers:
    """What a twist up of each face adds to the sum of the matched edges' numbers."""
    size = len(faces.perimeter)
    change = np.bincount(faces.right, numbers, size) - np.bincount(faces.left, numbers, size)
    return np.asarray(np.rint(change).astype(np.int64) * faces.bounded)


class Twists:
    """`highest` and `lowest` are each face's twists from the given matching to the extreme ones."""

    def __init__(self, faces: Faces, matched: Mask) -> None:
        self._faces, self._matched, size = faces, matched, len(faces.perimeter)
        # An edge is an arc of length m from its right face to its left. Of parallel arcs SciPy
        # would take the sum, so only the shortest is kept.
        by_length = np.argsort(matched, kind="stable")
        pairs = faces.right.astype(np.int64) * size + faces.left
        kept = by_length[np.unique(pairs[by_length], return_index=True)[1]]
        ends = faces.right[kept].astype(np.int32), faces.left[kept].astype(np.int32)
        self._arcs = csr_array((matched[kept] + _NEXT_TO_NOTHING, ends), shape=(size, size))
        outer = np.flatnonzero(~faces.bounded).tolist()
        self.highest = _distances(self._arcs, outer)
        self.lowest = -_distances(self._arcs.T, outer)

    def matching_with(self, held: Mapping[int, int]) -> Mask:
        """The highest matching in which these faces have been twisted so many times."""
        heights = self.highest
        for face, twists in held.items():
            heights = np.minimum(heights, twists + _distances(self._arcs, [face]))
        return np.asarray(
            self._matched + heights[self._faces.right] - heights[self._faces.left] > 0
        )


def _distances(arcs: "csr_array[np.float64]", sources: list[int]) -> Integers:
    """From the nearest source. A face of another component is merely very far."""
    found = dijkstra(arcs, indices=sources, min_only=True)
    return np.asarray(np.floor(np.minimum(found, 2**40)), np.int64)


class PossibleSums:
    """Of numbers on the edges of a graph in which every edge varies."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure

    @cached_property
    def _faces_and_extremes(self) -> tuple[Faces, Integers]:
        faces = Faces.of(self._structure.graph)
        twists = Twists(faces, self._structure.matched)
        return faces, np.stack([twists.lowest, twists.highest])

    def of(self, numbers: Integers) -> range:
        """A range that holds their sum over any matching.

        Its ends are reached if all faces gain with one sign, as for a volume or a height.
        """
        if not numbers.any():
            return range(1)
        faces, extremes = self._faces_and_extremes
        changes = gains(faces, numbers) * extremes
        present = int(numbers[self._structure.matched].sum())
        return range(present + changes.min(axis=0).sum(), present + changes.max(axis=0).sum() + 1)
