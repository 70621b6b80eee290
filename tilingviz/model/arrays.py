"""Names for NumPy arrays, by what they hold.

`...` stands for any leading axes, and is nearly always one axis of length n.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Cells = NDArray[np.int64]  # (..., 2): the x and y of cells
Tiles = NDArray[np.int64]  # (..., 2, 2): the two cells of each tile
Vertices = NDArray[np.int64]  # (..., 2): corners of cells, in the lattice's basis
Directions = NDArray[np.int64]  # from a cell to a neighbour: RIGHT, UP, LEFT or DOWN
Indices = NDArray[np.signedinteger[Any]]  # places in another array, such as numbers of edges
Integers = NDArray[np.signedinteger[Any]]

Points = NDArray[np.float64]  # (..., 2): in the plane, with y upward; (..., 3) in space
Point = NDArray[np.float64]  # (2,): one point, or one vector
Matrix = NDArray[np.float64]  # a linear map, which multiplies rows of points from the right
Floats = NDArray[np.floating[Any]]

Mask = NDArray[np.bool_]  # one truth for each cell, edge or other item
Bytes = NDArray[np.uint8]  # letters, channels of colour or small codes
Words = NDArray[np.uint64]  # 64 bits each
LongNumbers = NDArray[np.object_]  # long integers, fractions or balls

# Only where the caller chooses the type, as for the values of a `Grid`.
AnyArray = NDArray[Any]
