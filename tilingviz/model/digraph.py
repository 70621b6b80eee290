"""A directed graph in the form that SciPy takes."""

import numpy as np
from scipy.sparse import csr_array

from tilingviz.model.arrays import Indices


def digraph(tails: Indices, heads: Indices, size: int) -> "csr_array[np.int32]":
    ends = tails.astype(np.int32), heads.astype(np.int32)
    return csr_array((np.ones(len(tails), np.int32), ends), shape=(size, size))
