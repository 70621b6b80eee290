"""Reduces a graph's Kasteleyn matrix to one about as large as a side, without forming it.

Black cells are taken in some order. The equation of each gives one new white neighbour as a ±1
combination of earlier ones; its other new neighbours become unknowns; an equation with no new
neighbour is a constraint. The pivots are ±1, so the constraints on the unknowns have the same
determinant as the whole matrix, up to sign.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from math import isqrt
from typing import Any

import numpy as np
from gmpy2 import mpz, pack, unpack

from tilingviz.model.graph import Graph
from tilingviz.model.lattice import DOWN, UP, Array
from tilingviz.model.motion import rotation
from tilingviz.model.progress import Progress, Report

# Additions between two reports of progress: a few milliseconds, even for long numbers.
_BATCH = 4000
# With fewer black cells than this, comparing orders takes longer than any of them would.
_WORTH_PLANNING = 64


def kasteleyn_signs(graph: Graph) -> Array:
    """Signs under which every perfect matching adds to the determinant alike, holes or not.

    Horizontal edges have +1; a vertical one has −1 to the number of cells left of its lower cell.
    """
    cells = np.concatenate([graph.black_cells, graph.white_cells])
    order = np.lexsort((cells[:, 0], cells[:, 1]))
    rows = cells[order, 1]
    to_the_left = np.empty(len(cells), np.int64)
    to_the_left[order] = np.arange(len(cells)) - np.searchsorted(rows, rows)
    lower = np.where(
        graph.direction == UP, graph.black_end, len(graph.black_cells) + graph.white_end
    )
    vertical = (graph.direction == UP) | (graph.direction == DOWN)
    return np.asarray(np.where(vertical, 1 - 2 * (to_the_left[lower] & 1), 1))


def _ranks(order: Array) -> Array:
    ranks = np.empty(len(order), np.int64)
    ranks[order] = np.arange(len(order))
    return ranks


def _introduces(graph: Graph, ranks: Array) -> Array:
    """Which edges are the first to reach their white cell."""
    first = np.full(len(graph.white_cells), len(ranks))
    np.minimum.at(first, graph.white_end, ranks[graph.black_end])
    return np.asarray(first[graph.white_end] == ranks[graph.black_end])


def _unknowns(graph: Graph, ranks: Array) -> int:
    solved = np.bincount(graph.black_end[_introduces(graph, ranks)], minlength=len(ranks))
    return int((solved == 0).sum())


def _straight_orders(graph: Graph) -> Iterator[tuple[Array, Array]]:
    """Ranks of the black cells along each direction worth trying, and the white cells' depths."""
    blacks, whites = (
        graph.lattice.centres(graph.black_cells),
        graph.lattice.centres(graph.white_cells),
    )
    for degrees in range(0, 360, 60 if graph.lattice.cells_at_vertex == 6 else 45):
        # The slight tilt walks each row from one end to the other.
        ahead = np.array([1e-7, 1.0]) @ rotation(degrees)
        yield _ranks(np.argsort(blacks @ ahead, kind="stable")), whites @ ahead


def _winding_order(graph: Graph) -> tuple[Array, Array]:
    """Always the equation with the fewest new neighbours, which follows a corridor round bends."""
    whites_of: list[list[int]] = [[] for _ in graph.black_cells]
    blacks_of: list[list[int]] = [[] for _ in graph.white_cells]
    for black, white in zip(graph.black_end.tolist(), graph.white_end.tolist(), strict=True):
        whites_of[black].append(white)
        blacks_of[white].append(black)
    new = [len(whites) for whites in whites_of]
    waiting: list[deque[int]] = [deque() for _ in range(5)]
    waiting[new[0]].append(0)
    order: dict[int, None] = {}
    while len(order) < len(new):
        black = next(queue for queue in waiting if queue).popleft()
        order[black] = None
        for white in whites_of[black]:
            for other in blacks_of[white]:
                new[other] -= 1
                waiting[new[other]].append(other)
            blacks_of[white] = []
    return _ranks(np.array(list(order))), np.zeros(len(graph.white_cells))


def _cheapest_order(graph: Graph) -> tuple[Array, Array]:
    orders = _straight_orders(graph)
    if len(graph.black_cells) < _WORTH_PLANNING:
        return next(orders)
    best = min(orders, key=lambda order: _unknowns(graph, order[0]))
    # A square of n black cells has √(2n) to a side. More unknowns than that suggest a corridor.
    if _unknowns(graph, best[0]) > isqrt(2 * len(graph.black_cells)):
        return min(best, _winding_order(graph), key=lambda order: _unknowns(graph, order[0]))
    return best


@dataclass(frozen=True, eq=False)
class Elimination:
    """A program of additions on slots: one for each white cell, then one for each constraint.

    Black cell b fills `slot[b]`; a unit on the right of its equation adds `source_sign[b]` there.
    """

    graph: Graph
    signs: Array
    unknowns: Array
    slot: Array
    source_sign: Array
    targets: Array
    operands: Array
    adds: Array

    @staticmethod
    def of(graph: Graph) -> "Elimination":
        """Plan the sweep of a connected graph with a perfect matching, the cheap way round."""
        size, signs = len(graph.black_cells), kasteleyn_signs(graph)
        ranks, depths = _cheapest_order(graph)
        new = np.flatnonzero(_introduces(graph, ranks))
        new = new[np.lexsort((depths[graph.white_end[new]], graph.black_end[new]))]
        pivots = new[np.append(np.diff(graph.black_end[new]) != 0, True)]
        slot, source_sign = np.full(size, -1), np.full(size, -1)
        slot[graph.black_end[pivots]] = graph.white_end[pivots]
        source_sign[graph.black_end[pivots]] = signs[pivots]
        unknowns = np.setdiff1d(graph.white_end[new], graph.white_end[pivots], assume_unique=True)
        slot[slot < 0] = size + np.arange(len(unknowns))
        terms = np.flatnonzero(slot[graph.black_end] != graph.white_end)
        terms = terms[np.argsort(ranks[graph.black_end[terms]], kind="stable")]
        owners = graph.black_end[terms]
        adds = signs[terms] != source_sign[owners]
        return Elimination(
            graph, signs, unknowns, slot, source_sign, slot[owners], graph.white_end[terms], adds
        )

    @property
    def order(self) -> int:
        """The size of the reduced matrix."""
        return len(self.unknowns)

    @property
    def constraints(self) -> range:
        return range(len(self.slot), len(self.slot) + self.order)

    def run(
        self,
        start: dict[int, Any],
        report: Report,
        *,
        backward: bool = False,
        absolute: bool = False,
        keep: Array | slice | None = None,
    ) -> list[Any]:
        """The slots after the sweep, or after its transpose, from values of any additive type.

        `absolute` ignores signs, which bounds the true values. Slots that are read are cleared
        after their last use, except those in `keep`.
        """
        targets, operands, adds = self.targets, self.operands, self.adds | absolute
        if backward:
            targets, operands, adds = operands[::-1], targets[::-1], adds[::-1]
        values: list[Any] = [0] * self.constraints.stop
        for index, value in start.items():
            values[index] = value
        last_use = np.full(len(values), -1)
        np.maximum.at(last_use, operands, np.arange(len(operands)))
        if keep is not None:
            last_use[keep] = -1
        spent = last_use[operands] == np.arange(len(operands))
        program = zip(*(part.tolist() for part in (targets, operands, adds, spent)), strict=True)
        for done in range(0, len(targets), _BATCH):
            report(Progress("Sweeping", done / len(targets)))
            for target, operand, add, clear in islice(program, _BATCH):
                if add:
                    values[target] = values[target] + values[operand]
                else:
                    values[target] = values[target] - values[operand]
                if clear:
                    values[operand] = 0
        return values

    def expand(self, inputs: list[int], outputs: list[int], report: Report) -> list[list[int]]:
        """The coefficient of each input slot in each output slot, a row for each output."""
        keep = np.array(outputs, np.int64)
        bounds = self.run(dict.fromkeys(inputs, 1), report, absolute=True, keep=keep)
        # One GMP integer holds a whole vector, so that a step is a single addition:
        #
        #     | input 2 | input 1 | input 0 |      each field is `width` bits
        #
        # A negative field borrows from the next. Adding half the range to each undoes that.
        width = max(int(bounds[slot]).bit_length() for slot in outputs) + 2
        start = {slot: mpz(1) << (width * place) for place, slot in enumerate(inputs)}
        values = self.run(start, report, keep=keep)
        half = 1 << (width - 1)
        bias = pack([half] * len(inputs), width)
        return [[int(x) - half for x in unpack(values[slot] + bias, width)] for slot in outputs]

    def matrix(self, report: Report) -> list[list[int]]:
        """The constraints as combinations of the unknowns."""
        return self.expand(self.unknowns.tolist(), list(self.constraints), report)
