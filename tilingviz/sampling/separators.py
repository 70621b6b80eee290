"""The edges to decide exactly, so that no weight on a tile is left for the chains to jam on."""

import numpy as np

from tilingviz.model.arrays import Indices, Mask
from tilingviz.model.graphs.matching import Structure


def edges_to_unweight(structure: Structure, is_weighted: Mask) -> Indices:
    """In each component, its weighted edges or a straight line through its middle, whichever has
    fewer. Lines halve the components again and again, until few weights are left in any.
    """
    chosen = []
    for edges in structure.components():
        options, pairs = [edges[is_weighted[edges]]], structure.graph.pairs(edges)
        for ends in (pairs[..., 0], pairs[..., 1]):
            lower, is_across = ends.min(axis=1), ends[:, 0] != ends[:, 1]
            middle = np.sort(lower[is_across])[is_across.sum() // 2]
            options.append(edges[is_across & (lower == middle)])
        chosen.append(min(options, key=len))
    return np.sort(np.concatenate(chosen))
