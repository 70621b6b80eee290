"""Determinants modulo small primes, by Crout's elimination in doubles.

The factors U and −Lᵀ are both upper triangles, and are stored alike, one after the other. Each is
cut into strips of eight columns, and a strip is its rows one after the other:

        strip 0     strip 1     strip 2
      | rows 0–7  | rows 0–15 | rows 0–23 | ...        strip s starts at 32 s (s + 1)

The matrix starts in the same places, so nearly all the work is `_add_products` on adjacent memory.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    inverse,
    load,
    multiply_add,
    pivoted_determinant,
    reduced,
    residue,
    store,
)
from tilingviz.model.arrays import Floats, Indices

# Rows, or primes, whose sums are kept in registers together.
TOGETHER = 4


@lru_cache(maxsize=1)  # an edit seldom changes the size
def layout(size: int) -> Indices:
    """For each stored place, the flat index of the entry that starts there."""
    strips = [
        np.broadcast_arrays(np.arange(first + LANES)[:, None], np.arange(first, first + LANES))
        for first in range(0, size, LANES)
    ]
    rows, columns = np.concatenate(strips, axis=1).reshape(2, -1)
    return np.concatenate([rows * size + columns, columns * size + rows])


@helper
def _start(strip: int) -> int:
    return LANES * LANES * strip * (strip + 1) // 2


@helper
def _add_products(
    sums: Any, left: Floats, at: int, stride: int, right: Floats, place: int, depth: int
) -> Any:
    """Adds a matrix of 4 by `depth`, stored column by column, times one of `depth` by 8."""
    a, b, c, d = sums
    for k in range(depth):
        vector, factors = load(right, place + LANES * k), at + stride * k
        a = multiply_add(vector, left[np.uint64(factors)], a)
        b = multiply_add(vector, left[np.uint64(factors + 1)], b)
        c = multiply_add(vector, left[np.uint64(factors + 2)], c)
        d = multiply_add(vector, left[np.uint64(factors + 3)], d)
    return a, b, c, d


@helper
def _take_residues(limbs: Floats, powers: Floats, primes: Floats, matrices: Floats) -> None:
    """`powers` has, for each limb, its place value modulo each prime."""
    number, zero = len(primes), filled(0.0)
    depth, length = len(powers) // number, len(matrices) // number
    for at in range(0, length, LANES):
        for first in range(0, number, TOGETHER):
            zeros = zero, zero, zero, zero
            sums = _add_products(zeros, powers, first, number, limbs, at * depth, depth)
            for index in range(TOGETHER):
                store(matrices, (first + index) * length + at, sums[index])


@helper
def _eliminate(matrix: Floats, strips: int, prime: float, minors: Floats) -> None:
    """Writes the leading minors. It stops at one that vanishes, and leaves the rest unwritten.

    Four rows of both factors at a time first get the products from all earlier rows, which is the
    bulk of the work. Then they are finished one by one. `own` is where one factor starts.
    """
    half, reciprocal, product = _start(strips), 1 / prime, 1.0
    for first in range(0, strips * LANES, TOGETHER):
        diagonal = first // LANES
        for own in (0, half):
            other = half - own + _start(diagonal) + first % LANES
            for strip in range(diagonal, strips):
                top = own + _start(strip)
                at = top + first * LANES
                sums = (
                    reduced(load(matrix, at), prime, reciprocal),
                    reduced(load(matrix, at + LANES), prime, reciprocal),
                    reduced(load(matrix, at + 2 * LANES), prime, reciprocal),
                    reduced(load(matrix, at + 3 * LANES), prime, reciprocal),
                )
                sums = _add_products(sums, matrix, other, LANES, matrix, top, first)
                for index in range(TOGETHER):
                    store(matrix, at + index * LANES, sums[index])
        for step in range(first, first + TOGETHER):
            column = _start(diagonal) + step % LANES
            _finish_row(matrix, 0, half + column, strips, step, 1.0, prime)
            pivot = matrix[column + step * LANES]
            if not pivot:
                return
            minors[step] = product = residue(product * pivot, prime, reciprocal)
            _finish_row(matrix, half, column, strips, step, -inverse(pivot, prime), prime)


@helper
def _finish_row(
    matrix: Floats, own: int, column: int, strips: int, step: int, scale: float, prime: float
) -> None:
    """Adds the products that come from its own group of rows, reduces it and scales it."""
    reciprocal = 1 / prime
    for strip in range(step // LANES, strips):
        top = own + _start(strip)
        row = load(matrix, top + step * LANES)
        for k in range(step - step % TOGETHER, step):
            factor = matrix[np.uint64(column + k * LANES)]
            row = multiply_add(load(matrix, top + k * LANES), factor, row)
        row = reduced(row, prime, reciprocal)
        if own:
            row = reduced(multiply_add(row, scale, 0.0), prime, reciprocal)
        store(matrix, top + step * LANES, row)


@kernel
def leading_minors(
    limbs: Floats, strips: int, powers: Floats, primes: Floats, matrices: Floats, found: Floats
) -> None:
    """Into `found[prime, order − 1]`. `limbs` is [vector of the layout, limb, lane], but flat."""
    _take_residues(limbs, powers, primes, matrices)
    length = len(matrices) // len(primes)
    for index in range(len(primes)):
        matrix = matrices[index * length : (index + 1) * length]
        _eliminate(matrix, strips, primes[index], found[index])


@kernel
def find_pivots(matrix: Floats, prime: float, rows: Indices) -> float:
    return pivoted_determinant(matrix, len(rows), prime, rows)
