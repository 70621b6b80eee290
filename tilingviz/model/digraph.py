"""Directed graphs: in the form that SciPy takes, and round the faces of a plane one."""

import numpy as np
from scipy.sparse import csr_array

from tilingviz.model.arrays import Directions, Floats, Indices


def digraph(tails: Indices, heads: Indices, size: int) -> "csr_array[np.int32]":
    ends = tails.astype(np.int32), heads.astype(np.int32)
    return csr_array((np.ones(len(tails), np.int32), ends), shape=(size, size))


def following_arcs(tails: Indices, angles: Floats | Directions) -> Indices:
    """For each arc of a plane graph, the next one round the face on its left.

    The second half of the arcs are the first in reverse. Each leaves its tail at an angle, in any
    counterclockwise measure. A walk round a face takes the arc just clockwise from the way back.
    """
    arcs = np.arange(len(tails))
    around = np.lexsort((angles, tails))
    degrees = np.bincount(tails)
    stops = np.cumsum(degrees)[degrees > 0]
    before = arcs - 1  # places in `around`; a vertex's first arc follows its last
    before[stops - degrees[degrees > 0]] = stops - 1
    clockwise = np.empty_like(arcs)
    clockwise[around] = around[before]
    return np.roll(clockwise, len(arcs) // 2)
