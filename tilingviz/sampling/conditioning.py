"""How many matchings use each of some edges, given the edges chosen so far. It is all exact.

Of Z matchings, Z K(b, w) K⁻¹(w, b) use the edge (b, w). Choosing it leaves the graph without its
ends, whose K⁻¹ is one step of Gaussian elimination on that entry away (Wilson, 1997). Without two
colours the mirrored entry takes a second step. The entries are kept modulo primes whose product is
over Z, so each count is recovered exactly.

The entries come from the sweep. K gets a column for each row that is asked about, and a row for
each column. These add unknowns and constraints. Eliminating the first ones leaves that part of K⁻¹.
"""

import copy
import math
import operator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
from gmpy2 import gcd, mpz

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.cores import Checkpoint, at_once, on_every_core, shares
from tilingviz.arithmetic.determinant import prime_bits
from tilingviz.arithmetic.doubles import (
    LANES,
    inverse,
    load,
    multiply_add,
    padded_length,
    reduced,
    residue,
    store,
)
from tilingviz.arithmetic.residues import idempotents, primes_with_product_over, residues_of
from tilingviz.counting.sweep.compiled_sweep import Program, Terms, run_in_residues
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Floats, Indices
from tilingviz.model.progress import Report

# Less work than this takes a few milliseconds, which is too little to start threads for.
_BRIEF_WORK, _ENTRIES_A_THREAD = 3e7, 2_000_000
_MOST_BYTES_KEPT = 10**6


class Conditioning:
    """Of the `edges` of a graph with whole weights, whose matchings weigh `total` together."""

    def __init__(self, sweep: Elimination, edges: Indices, total: int, is_skew: bool) -> None:
        matrix = sweep.source
        entries = np.stack([edges, *([edges + len(matrix.rows) // 2] if is_skew else [])], axis=1)
        rows, row_of_entry = np.unique(matrix.rows[entries], return_inverse=True)
        columns, column_of_entry = np.unique(matrix.columns[entries], return_inverse=True)
        # [edge, entry]: a place in a table. The inverse has a row for each column of the matrix.
        self._places = np.stack([column_of_entry, row_of_entry], -1).reshape(*entries.shape, 2)
        self._order, self._sweep = sweep.order, _bordered(sweep, rows, columns)
        weights = (matrix.weights or EdgeWeights.all_one(len(matrix.rows))).on(edges)
        self._signs = matrix.signs[edges].tolist()
        self.weights = [int(weights.values[kind]) for kind in weights.kinds]
        self.total, self._shape = total, (len(columns), padded_length(len(rows)))
        self._primes = self._suitable_primes(matrix.weights.values if matrix.weights else ())
        self._moduli = np.array(self._primes, float)
        self._product = math.prod(map(mpz, self._primes))
        self._offsets = (self._places[:, 0] @ (self._shape[1], 1)).tolist()
        self._idempotents: list[mpz] = []
        self._tables = np.zeros(0)
        self.can_go_on = True  # until one of the primes divides the total, which is seldom

    def _suitable_primes(self, weights: tuple[Fraction, ...]) -> list[int]:
        """None divides a pivot of the sweep, or the determinant."""
        terms = max(len(self._sweep.constraints), int(np.bincount(self._sweep.source.rows).max()))
        avoided = self.total * math.prod(map(int, set(weights)))
        return primes_with_product_over(self.total.bit_length(), prime_bits(terms), avoided)

    def started(self, report: Report) -> "Conditioning":
        """A copy in which edges can be chosen. Small tables are kept for the next sample."""
        if self.bytes < _MOST_BYTES_KEPT and not self._tables.size:
            self._prepare(report)
        twin = copy.copy(self)
        twin._tables = self._tables.copy()
        if not twin._tables.size:
            twin._prepare(report)
        return twin

    def _prepare(self, report: Report) -> None:
        sweep, primes = self._sweep, self._primes
        ratios = (sweep.ratios or EdgeWeights.all_one(len(sweep.source.rows))).on(sweep.terms)
        values = np.array([residues_of(value, primes) for value in ratios.values], float).T
        values -= self._moduli[:, None] * (2 * values > self._moduli[:, None])
        factors = np.stack([-values, values], axis=-1).reshape(len(primes), -1)
        height, width = len(sweep.constraints), padded_length(sweep.order)
        program = Program.of(sweep, np.full(sweep.constraints.stop, width // LANES), ratios.kinds)
        # There is a decision for each tile, which is too often for `chinese_remainder`.
        self._idempotents = idempotents(primes)
        self._tables = np.zeros((len(primes), math.prod(self._shape)))

        def work(index: int, scratch: Floats) -> None:
            _part_of_inverse(
                (program.terms, program.outputs, factors[index]),
                (self._order, sweep.order),
                self._moduli[index],
                (scratch[height * width :], scratch[: height * width]),
                self._tables[index],
            )

        is_brief = len(primes) * width * (len(sweep.terms) + height * self._order) < _BRIEF_WORK
        doubles = (height + program.registers) * width
        on_every_core(work, len(primes), doubles, "Inverting", report, is_brief)

    @property
    def bytes(self) -> int:
        """That it takes once it is started."""
        return len(self._primes) * (8 * math.prod(self._shape) + self.total.bit_length() // 8)

    def total_with(self, place: int) -> int:
        """The weight of the matchings that use the edge at this place."""
        entries = self._tables[:, self._offsets[place]].astype(np.int64).tolist()
        entry = sum(map(operator.mul, entries, self._idempotents)) % self._product
        return int(entry * self._signs[place] * self.weights[place] * self.total % self._product)

    def choose(self, place: int, total_with_it: int, checkpoint: Checkpoint) -> None:
        """Takes the ends of this edge out of the graph."""
        self.total = total_with_it // self.weights[place]
        self.can_go_on = gcd(self.total, self._product) == 1
        if self.can_go_on:
            parts = shares(len(self._primes), _ENTRIES_A_THREAD // math.prod(self._shape))
            at_once([partial(self._eliminate, place, own) for own in parts], checkpoint)

    def _eliminate(self, place: int, primes: range, checkpoint: Checkpoint) -> None:
        checkpoint()
        own = slice(primes.start, primes.stop)
        _choose(self._tables[own], self._shape[1], self._moduli[own], self._places[place])


def _bordered(sweep: Elimination, rows: Indices, columns: Indices) -> Elimination:
    """With −1 in a new column for each of the rows, and 1 in a new row for each of the columns."""
    matrix, (height, width) = sweep.source, sweep.source.shape
    new_rows, new_columns = height + np.arange(len(columns)), width + np.arange(len(rows))
    old = np.append(np.arange(len(matrix.rows)), np.full(len(rows) + len(columns), -1))
    bordered = replace(
        matrix,
        row_points=np.concatenate([matrix.row_points, matrix.column_points[columns]]),
        column_points=np.concatenate([matrix.column_points, matrix.row_points[rows]]),
        rows=np.concatenate([matrix.rows, rows, new_rows]),
        columns=np.concatenate([matrix.columns, new_columns, columns]),
        signs=np.concatenate([matrix.signs, np.repeat([-1, 1], [len(rows), len(columns)])]),
        weights=matrix.weights and matrix.weights.on(old),
    )
    pivots = np.append(sweep.pivots, np.full(len(columns), -1))
    return Elimination.with_pivots(bordered, pivots, np.append(sweep.turns, new_rows))


@kernel
def _part_of_inverse(
    program: tuple[Terms, Indices, Floats],
    unknowns: tuple[int, int],
    prime: float,
    scratch: tuple[Floats, Floats],
    table: Floats,
) -> None:
    """The `unknowns` are the matrix's own, and those with the border's."""
    (terms, outputs, factors), (order, bordered), (registers, matrix) = program, unknowns, scratch
    run_in_residues(terms, outputs, bordered, factors, 1.0, prime, registers, matrix)
    width, reciprocal = padded_length(bordered), 1 / prime
    for column in range(order):
        row = 0  # one of the first `order`, as the prime does not divide the determinant
        while row < order - 1 and not residue(matrix[row * width + column], prime, reciprocal):
            row += 1
        _eliminate(matrix, width, prime, row, column, column - column % LANES)
    length = padded_length(bordered - order)
    for row in range(len(outputs) - order):
        for column in range(bordered - order):
            entry = matrix[(order + row) * width + order + column]
            table[row * length + column] = residue(entry, prime, reciprocal)


@kernel
def _choose(tables: Floats, width: int, primes: Floats, places: Indices) -> None:
    for index in range(len(primes)):
        for row, column in places:
            _eliminate(tables[index], width, primes[index], row, column, 0)


@helper
def _eliminate(matrix: Floats, width: int, prime: float, row: int, column: int, first: int) -> None:
    """Clears the pivot's column and row, from the column `first` on. Sums are left unreduced."""
    top, reciprocal = row * width, 1 / prime
    for at in range(top + first, top + width, LANES):
        store(matrix, at, reduced(load(matrix, at), prime, reciprocal))
    scale = -inverse(matrix[top + column], prime)
    for own in range(0, len(matrix), width):
        entry = residue(matrix[own + column], prime, reciprocal)
        if entry and own != top:
            factor = residue(entry * scale, prime, reciprocal)
            for at in range(first, width, LANES):
                sums = multiply_add(load(matrix, top + at), factor, load(matrix, own + at))
                store(matrix, own + at, sums)
    for at in range(top, top + width):
        matrix[at] = 0
