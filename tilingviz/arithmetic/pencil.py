"""det(A + w (B − A)) modulo a prime for many w, in about the time of ten determinants.

It is det A × det(1 + w H), where H is a Hessenberg matrix that is similar to A⁻¹ (B − A): one with
only zeros below its first subdiagonal. Each w then takes n² steps. Matrices are flat, and their
rows are padded to whole vectors.
"""

from typing import Any

from tilingviz.arithmetic.compiled import helper
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    inverse,
    load,
    multiply_add,
    padded_length,
    product,
    reduced,
    residue,
    store,
)
from tilingviz.model.arrays import Floats


def room_for_a_pencil(size: int) -> int:
    """Doubles of scratch: H, another matrix, and a vector for each row and one more."""
    return 2 * size * padded_length(size) + LANES * (size + 1)


@helper
def reduce_pencil(pair: Floats, size: int, prime: float, scratch: Floats) -> float:
    """det A, for A and B one after the other. Unless it is 0, the scratch then starts with H."""
    length = size * padded_length(size)
    for at in range(0, length, LANES):
        store(scratch, at, multiply_add(load(pair, at), -1.0, load(pair, length + at)))
        store(scratch, length + at, load(pair, at))
    determinant = _solve(scratch[length:], scratch, size, prime)
    if determinant:
        _make_hessenberg(scratch, size, prime, scratch[length:])
    return determinant


@helper
def pencil_determinants(scratch: Floats, size: int, w: Any, prime: float) -> Any:
    """det(1 + w H) for a vector of w, from each leading minor to the next.

    The next is expanded along its last column. There, row i's cofactor is the leading minor of
    order i, times the later entries of the subdiagonal with their signs changed.
    """
    width, minor = padded_length(size), filled(1.0)
    cofactors = scratch[size * width :]
    for column in range(size):
        store(cofactors, column * LANES, minor)
        total = filled(0.0)
        for row in range(column + 1):
            total = multiply_add(load(cofactors, row * LANES), scratch[row * width + column], total)
        total = reduced(total, prime, 1 / prime)
        minor = reduced(multiply_add(total, w, minor), prime, 1 / prime)
        if column + 1 < size:
            factor = product(w, -scratch[(column + 1) * width + column], prime)
            for at in range(0, (column + 1) * LANES, LANES):
                store(cofactors, at, product(load(cofactors, at), factor, prime))
    return minor


@helper
def _pivot_row(matrix: Floats, size: int, first: int, column: int, prime: float) -> int:
    """The first from this one on with an entry in the column, or else `size`."""
    row = first
    while row < size and not residue(matrix[row * padded_length(size) + column], prime, 1 / prime):
        row += 1
    return row


@helper
def _swap(matrix: Floats, first: int, second: int, step: int, number: int) -> None:
    """Two rows or two columns, by where they start and the `step` between their entries."""
    for at in range(0, number * step, step):
        matrix[first + at], matrix[second + at] = matrix[second + at], matrix[first + at]


@helper
def _solve(left: Floats, right: Floats, size: int, prime: float) -> float:
    """Gauss and Jordan's elimination, which turns `right` into left⁻¹ × right; and det left."""
    width, determinant = padded_length(size), 1.0
    for step in range(size):
        found, top = _pivot_row(left, size, step, step, prime), step * width
        if found == size:
            return 0.0
        if found != step:
            _swap(left, top, found * width, 1, width)
            _swap(right, top, found * width, 1, width)
            determinant = -determinant
        pivot = residue(left[top + step], prime, 1 / prime)
        determinant, scale = residue(determinant * pivot, prime, 1 / prime), inverse(pivot, prime)
        for matrix in (left, right):
            for at in range(top, top + width, LANES):
                store(
                    matrix, at, product(reduced(load(matrix, at), prime, 1 / prime), scale, prime)
                )
        for own in range(0, size * width, width):
            if own != top:
                factor = -residue(left[own + step], prime, 1 / prime)
                for matrix, first in ((left, step - step % LANES), (right, 0)):
                    for at in range(first, width, LANES):
                        sums = multiply_add(load(matrix, top + at), factor, load(matrix, own + at))
                        store(matrix, own + at, sums)
    for at in range(0, size * width, LANES):
        store(right, at, reduced(load(right, at), prime, 1 / prime))
    return determinant


@helper
def _make_hessenberg(matrix: Floats, size: int, prime: float, scratch: Floats) -> None:
    """Each step clears a column by taking multiples of one row from the later ones. To keep the
    matrix similar, it adds the same multiples of the later columns to that one column.
    """
    width, reciprocal = padded_length(size), 1 / prime
    factors, lanes = scratch[:width], scratch[width:]
    for step in range(1, size - 1):
        found, top = _pivot_row(matrix, size, step, step - 1, prime), step * width
        if found == size:
            continue
        _swap(matrix, top, found * width, 1, width)
        _swap(matrix, step, found, width, size)
        scale, first = inverse(matrix[top + step - 1], prime), (step - 1) // LANES * LANES
        for row in range(width):
            factors[row] = 0
        for row in range(step + 1, size):
            own = row * width
            factors[row] = factor = residue(matrix[own + step - 1] * scale, prime, reciprocal)
            for at in range(first, width, LANES):
                sums = multiply_add(load(matrix, top + at), -factor, load(matrix, own + at))
                store(matrix, own + at, reduced(sums, prime, reciprocal))
        for own in range(0, size * width, width):
            sums = filled(0.0)
            for at in range(first, width, LANES):
                sums = multiply_add(load(matrix, own + at), load(factors, at), sums)
            store(lanes, 0, sums)
            total = matrix[own + step]
            for lane in range(LANES):
                total += lanes[lane]
            matrix[own + step] = residue(total, prime, reciprocal)
