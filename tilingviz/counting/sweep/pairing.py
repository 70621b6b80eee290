"""An elimination that keeps a skew matrix skew, so that it gives the Pfaffian and not its square.

Its pivots come in mirrored pairs, which are edges of the graph. Take a leaf away with its one
neighbour, as long as there is a leaf. When there is none, take away the first vertex that is left,
which becomes both an unknown and a constraint. The rows of the leaves then define their neighbours
one after another, and the rows of those define the leaves, in the opposite order.

The reduced matrix is the Schur complement of the pairs. Up to sign, the whole Pfaffian is its
Pfaffian times one pivot of each pair. For a free boundary this is Stembridge's Pfaffian.
"""

import numpy as np

from tilingviz.arithmetic.compiled import kernel
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.counting.sweep.orders import straight_orders
from tilingviz.model.arrays import Floats, Indices, Integers


def paired_elimination(matrix: SparseMatrix) -> Elimination:
    """The second half of the entries must mirror the first."""
    size, edges = matrix.shape[0], len(matrix.rows) // 2
    by_row, degrees = np.argsort(matrix.rows), np.bincount(matrix.rows, minlength=size)
    starts, neighbours = np.append(0, np.cumsum(degrees)), matrix.columns[by_row]

    def entries_of_leaves(times: Floats) -> Indices:
        places, waiting = np.empty((2, size), np.int64)
        number = _take_leaves(
            starts, neighbours, np.argsort(times), degrees.copy(), waiting, places
        )
        return np.asarray(by_row[places[:number]])

    forward = max((entries_of_leaves(order.times) for order in straight_orders(matrix)), key=len)
    entries = np.append(forward, (forward[::-1] + edges) % (2 * edges))
    pivots, turns = np.full(size, -1), size + np.arange(size, dtype=float)
    pivots[matrix.rows[entries]], turns[matrix.rows[entries]] = entries, np.arange(len(entries))
    return Elimination.with_pivots(matrix, pivots, turns)


@kernel
def _take_leaves(
    starts: Indices,
    neighbours: Indices,
    order: Indices,
    degrees: Integers,
    waiting: Indices,
    places: Indices,
) -> int:
    """Fills in the place of each leaf's neighbour among `neighbours`, and returns their number.

    The neighbours of vertex v begin at `starts[v]`. A vertex that is gone has a negative degree.
    """
    pairs, leaves = 0, 0
    for first in order:
        while degrees[first] >= 0:
            leaf = partner = first
            if leaves:
                leaves -= 1
                leaf = waiting[leaves]
                if degrees[leaf] != 1:
                    continue
            if degrees[leaf] == 1:
                place = starts[leaf]
                while degrees[neighbours[place]] < 0:
                    place += 1
                places[pairs], partner = place, neighbours[place]
                pairs += 1
            degrees[leaf] = degrees[partner] = -1
            for other in neighbours[starts[partner] : starts[partner + 1]]:
                degrees[other] -= 1
                if degrees[other] == 1:
                    waiting[leaves] = other
                    leaves += 1
    return pairs
