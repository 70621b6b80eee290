"""The order in which a sweep takes the rows: the one that leaves the fewest unknowns."""

from collections import deque
from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

import numpy as np

from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.model.arrays import Floats, Mask, Point

# With fewer rows than this, comparing orders takes longer than any of them would.
_WORTH_PLANNING = 64
# To start from a row with more would make unknowns of them all, as at the hub of a wheel.
_MOST_USUAL_ENTRIES = 8


class Order(NamedTuple):
    """Rows go by their `times`. Of a row's new columns, the deepest is its pivot."""

    times: Floats
    depths: Floats


def introduces(matrix: SparseMatrix, times: Floats) -> Mask:
    """Which entries are the first in their column, when the rows go by these times."""
    own, first = times[matrix.rows], np.full(matrix.shape[1], np.inf)
    np.minimum.at(first, matrix.columns, own)
    return np.asarray(first[matrix.columns] == own)


def constraint_count(matrix: SparseMatrix, order: Order) -> int:
    """The rows that bring no new column. In a square matrix there are as many unknowns."""
    has_pivot = np.zeros(len(order.times), bool)
    has_pivot[matrix.rows[np.flatnonzero(introduces(matrix, order.times))]] = True
    return int(np.count_nonzero(~has_pivot))


def toward(matrix: SparseMatrix, direction: Point) -> Order:
    # The slight tilt walks each line from one end to the other.
    x, y = direction + 1e-7 * np.array([direction[1], -direction[0]])
    rows, columns = (p[:, 0] * x + p[:, 1] * y for p in (matrix.row_points, matrix.column_points))
    return Order(rows, columns)


def straight_orders(matrix: SparseMatrix) -> Iterator[Order]:
    for angle in np.linspace(0, 2 * np.pi, matrix.sweep_directions, endpoint=False):
        yield toward(matrix, np.array([-np.sin(angle), np.cos(angle)]))


def _winding_order(matrix: SparseMatrix) -> Order:
    """Always the row with the fewest new columns, which follows a corridor round bends."""
    columns_of: list[list[int]] = [[] for _ in matrix.row_points]
    rows_of: list[list[int]] = [[] for _ in matrix.column_points]
    for row, column in zip(matrix.rows.tolist(), matrix.columns.tolist(), strict=True):
        columns_of[row].append(column)
        rows_of[column].append(row)
    new = [len(columns) for columns in columns_of]
    # Queue k has the rows with k new columns. The last has every row, to start each component.
    starts = sorted(range(len(new)), key=lambda row: max(new[row], _MOST_USUAL_ENTRIES))
    waiting = [*(deque[int]() for _ in range(max(new) + 1)), deque(starts)]
    order: dict[int, None] = {}
    while len(order) < len(new):
        row = next(queue for queue in waiting if queue).popleft()
        order[row] = None
        for column in columns_of[row]:
            for other in rows_of[column]:
                new[other] -= 1
                waiting[new[other]].append(other)
            rows_of[column] = []
    return Order(np.argsort(list(order)).astype(float), np.zeros(len(rows_of)))


def cheapest_order(matrix: SparseMatrix) -> Order:
    orders, size = straight_orders(matrix), matrix.shape[0]
    if size < _WORTH_PLANNING:
        return next(orders)
    counted = [(constraint_count(matrix, order), order) for order in orders]
    # A square of n black cells has √(2n) to a side. More unknowns than that suggest a corridor.
    if min(count for count, _ in counted) > isqrt(2 * size):
        winding = _winding_order(matrix)
        counted.append((constraint_count(matrix, winding), winding))
    return min(counted, key=lambda pair: pair[0])[1]
