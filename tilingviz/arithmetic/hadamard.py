"""Hadamard's bound: a determinant is at most the product of the lengths of its rows."""

import math
from collections.abc import Sequence

import numpy as np

from tilingviz.model.arrays import Floats

# The size of an entry that is 0. Any size that is too large keeps the bound true.
NOTHING = -1e4
BY_COLUMNS, BY_ROWS = 0, 1


def hadamard_bits(sizes: Floats, lines: Sequence[int] = (BY_COLUMNS, BY_ROWS) * 3) -> int:
    """A bound on log₂ of the determinant, from bounds on log₂ of the entries.

    The bound holds after any scaling of the rows and columns, and is best when they all have one
    length. So the `lines` are scaled to length 1 in turn, which leaves a determinant of at most 1.
    """
    total = 0.0
    for axis in lines:
        largest = sizes.max(axis, keepdims=True, initial=NOTHING)
        squares = np.exp2(2 * np.maximum(sizes - largest, -60)).sum(axis, keepdims=True)
        lengths = largest + np.log2(squares) / 2
        sizes, total = sizes - lengths, total + lengths.sum()
    return max(math.ceil(total) + 1, 1)  # the 1 is for rounding
