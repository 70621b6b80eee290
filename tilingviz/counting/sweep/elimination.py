"""Reduces a Kasteleyn matrix to one about as large as a side, without forming it.

Think of each row as an equation in its columns, and take the rows in some order. An equation gives
one new column as a ±1 combination of earlier ones; its other new columns become unknowns; an
equation with no new column is a constraint. The pivots are ±1, so the constraints on the unknowns
have the same determinant as the whole matrix, up to sign.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, repeat
from typing import Any

import flint
import numpy as np
from gmpy2 import mpz, pack, unpack

from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.counting.sweep.orders import Order, cheapest_order, introduces
from tilingviz.counting.sweep.weights import EdgeWeights, Numbers, exactly
from tilingviz.model.arrays import Array
from tilingviz.model.progress import Progress, Report

# Additions between two reports of progress: a few milliseconds, even for long numbers.
_BATCH = 2000
EVERY_SLOT = slice(None)


@dataclass(frozen=True, eq=False)
class Elimination:
    """A program of additions on slots: one for each column, then one for each constraint.

    Row r fills `slot[r]`; a unit on the right of its equation adds `source_sign[r]` there. Its
    pivot is the entry `pivots[r]`, or −1 for a constraint. Addition i comes from entry `terms[i]`.
    """

    source: SparseMatrix
    unknowns: Array
    slot: Array
    source_sign: Array
    pivots: Array
    terms: Array
    targets: Array
    operands: Array
    adds: Array

    @staticmethod
    def of(matrix: SparseMatrix, order: Order | None = None, ahead: bool = False) -> "Elimination":
        """With `ahead`, no pivot lies behind its row, so values cross a line only one way."""
        times, depths = order or cheapest_order(matrix)
        rows, columns, (height, width) = matrix.rows, matrix.columns, matrix.shape
        ranks = np.empty(height)
        ranks[np.argsort(times, kind="stable")] = np.arange(height)
        new = np.flatnonzero(introduces(matrix, ranks))
        new = new[depths[columns[new]] > times[rows[new]]] if ahead else new
        deepest, pivots = np.full(height, -np.inf), np.full(height, -1)
        np.maximum.at(deepest, rows[new], depths[columns[new]])
        new = new[depths[columns[new]] == deepest[rows[new]]]
        pivots[rows[new]] = new
        solved = np.flatnonzero(pivots >= 0)
        slot, source_sign = np.full(height, -1), np.full(height, -1)
        slot[solved], source_sign[solved] = columns[pivots[solved]], matrix.signs[pivots[solved]]
        is_unknown = np.ones(width, bool)
        is_unknown[slot[solved]] = False
        slot[slot < 0] = width + np.arange(height - len(solved))
        terms = np.flatnonzero(slot[rows] != columns)
        terms = terms[np.argsort(ranks[rows[terms]], kind="stable")]
        owners = rows[terms]
        program = slot[owners], columns[terms], matrix.signs[terms] != source_sign[owners]
        unknowns = np.flatnonzero(is_unknown)
        return Elimination(matrix, unknowns, slot, source_sign, pivots, terms, *program)

    @property
    def order(self) -> int:
        """The size of the reduced matrix."""
        return len(self.unknowns)

    @property
    def constraints(self) -> range:
        height, width = self.source.shape
        return range(width, height + self.order)

    def run(
        self,
        start: dict[int, Any],
        report: Report,
        *,
        backward: bool = False,
        absolute: bool = False,
        keep: Array | slice | None = None,
        factors: Sequence[Any] = (),
        zero: Any = 0,
    ) -> list[Any]:
        """The slots after the sweep, or after its transpose, from values of any additive type.

        `absolute` ignores signs, which bounds the true values. Slots that are read are cleared
        after their last use, except those in `keep`. With weights, each addition has its factor,
        which is None for 1.
        """
        targets, operands, adds = self.targets, self.operands, self.adds | absolute
        if backward:
            targets, operands, adds = operands[::-1], targets[::-1], adds[::-1]
            factors = factors[::-1]
        values: list[Any] = [zero] * self.constraints.stop
        for index, value in start.items():
            values[index] = value
        last_use = np.full(len(values), -1)
        np.maximum.at(last_use, operands, np.arange(len(operands)))
        if keep is not None:
            last_use[keep] = -1
        spent = last_use[operands] == np.arange(len(operands))
        parts = (part.tolist() for part in (targets, operands, adds, spent))
        program = zip(*parts, factors or repeat(None), strict=False)
        for done in range(0, len(targets), _BATCH):
            report(Progress("Sweeping", done / len(targets)))
            for target, operand, add, clear, factor in islice(program, _BATCH):
                term = values[operand] if factor is None else values[operand] * factor
                values[target] = values[target] + term if add else values[target] - term
                if clear:
                    values[operand] = zero
        return values

    def packed(
        self,
        inputs: Sequence[int],
        report: Report,
        keep: Array | slice = EVERY_SLOT,
        backward: bool = False,
    ) -> "PackedSlots":
        """The coefficient of each input slot in the slots that are kept."""
        ones = dict.fromkeys(inputs, 1)
        bounds = self.run(ones, report, backward=backward, absolute=True, keep=keep)
        kept = np.array(bounds, object)[keep]
        width = max(map(int.bit_length, kept), default=0) + 2
        start = {slot: mpz(1) << (width * place) for place, slot in enumerate(inputs)}
        return PackedSlots(self.run(start, report, backward=backward, keep=keep), width, len(start))

    def expand(self, inputs: list[int], outputs: list[int], report: Report) -> list[list[int]]:
        """The coefficient of each input slot in each output slot, a row for each output."""
        slots = self.packed(inputs, report, np.array(outputs, np.int64))
        return [slots.unpacked(slots.values[slot]) for slot in outputs]

    def matrix(self, report: Report) -> list[list[int]]:
        """The constraints as combinations of the unknowns."""
        return self.expand(self.unknowns.tolist(), list(self.constraints), report)


@dataclass(frozen=True, eq=False)
class PackedSlots:
    """One GMP integer holds a whole vector, so that a step of the sweep is a single addition:

    | input 2 | input 1 | input 0 |      each field is `width` bits
    """

    values: list[Any]
    width: int
    length: int

    def unpacked(self, value: Any) -> list[int]:
        if not self.length:  # which some versions of gmpy2 crash on
            return []
        # A negative field borrows from the next. Adding half the range to each undoes that.
        half = 1 << (self.width - 1)
        fields = unpack(value + pack([half] * self.length, self.width), self.width)
        return [int(field) - half for field in fields[: self.length]]


class WeightedSweep:
    """Each equation is divided by its pivot's weight, so that the pivots are ±1 again.

    Entry e is then `ratios[r]` times q to the `powers[r]`, where r is `ratio_of[e]`.
    """

    def __init__(self, sweep: Elimination, weights: EdgeWeights) -> None:
        self.sweep, self.weights = sweep, weights
        pivots, size = sweep.pivots[sweep.source.rows], len(weights.values)
        below = np.where(pivots >= 0, weights.kinds[pivots], 0)
        powers = weights.exponents - np.where(pivots >= 0, weights.exponents[pivots], 0)
        codes, self.ratio_of = np.unique(
            (powers * size + weights.kinds) * size + below, return_inverse=True
        )
        self.powers = codes // size**2
        self.ratios = [weights.values[c // size % size] / weights.values[c % size] for c in codes]
        self.pivot_weights = weights.on(sweep.pivots[sweep.pivots >= 0])

    def entries(self, number: Numbers) -> list[Any]:
        """By the numbers in `ratio_of`."""
        q = number(self.weights.q)
        return [number(r) * q**e for r, e in zip(self.ratios, self.powers.tolist(), strict=True)]

    def factors(self, number: Numbers) -> list[Any]:
        """For `Elimination.run`."""
        entries = [None if entry == 1 else entry for entry in self.entries(number)]
        return [entries[index] for index in self.ratio_of[self.sweep.terms].tolist()]

    def expand(
        self, inputs: list[int], outputs: list[int], number: Numbers, report: Report
    ) -> list[list[Any]]:
        """As `Elimination.expand`."""
        matrix = flint.fmpq_mat if number is exactly else flint.arb_mat
        start = {slot: matrix(1, len(inputs)) for slot in inputs}
        for place, slot in enumerate(inputs):
            start[slot][0, place] = 1
        kept, zero = np.array(outputs, np.int64), matrix(1, len(inputs))
        values = self.sweep.run(start, report, keep=kept, factors=self.factors(number), zero=zero)
        return [values[slot].entries() for slot in outputs]
