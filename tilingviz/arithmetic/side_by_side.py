"""Determinants and Pfaffians of eight matrices at once, modulo one prime.

An entry is a vector, with a lane for each matrix: the array is [row, column, lane], but flat. The
lanes cannot swap different rows, so one whose pivot is 0 adds a later row to it instead.
"""

from typing import Any

from tilingviz.arithmetic.compiled import helper
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    load,
    multiply_add,
    product,
    reduced,
    residue,
    store,
)
from tilingviz.model.arrays import Floats


@helper
def _inverses(values: Any, prime: float) -> Any:
    """By Fermat's little theorem, which takes the same steps in each lane. It leaves 0 as 0."""
    found, exponent = filled(1.0), int(prime) - 2
    while exponent:
        if exponent & 1:
            found = product(found, values, prime)
        values, exponent = product(values, values, prime), exponent >> 1
    return found


@helper
def _reduce(matrices: Floats, start: int, stop: int, prime: float) -> None:
    for at in range(start, stop, LANES):
        store(matrices, at, reduced(load(matrices, at), prime, 1 / prime))


@helper
def determinants(matrices: Floats, size: int, prime: float) -> Any:
    """The matrices are used up."""
    width, found = size * LANES, filled(1.0)
    for step in range(size):
        top, first = step * width, step * LANES
        _reduce(matrices, top + first, top + width, prime)
        for lane in range(LANES):
            for other in range(top + width, size * width, width):
                if matrices[top + first + lane]:
                    break
                for at in range(first + lane, width, LANES):
                    total = matrices[top + at] + residue(matrices[other + at], prime, 1 / prime)
                    matrices[top + at] = residue(total, prime, 1 / prime)
        pivot = load(matrices, top + first)
        found, scale = product(found, pivot, prime), _inverses(pivot, prime)
        scale = multiply_add(scale, -1.0, 0.0)
        for own in range(top + width, size * width, width):
            factor = product(reduced(load(matrices, own + first), prime, 1 / prime), scale, prime)
            for at in range(first + LANES, width, LANES):
                sums = multiply_add(load(matrices, top + at), factor, load(matrices, own + at))
                store(matrices, own + at, sums)
    return found


@helper
def pfaffians(matrices: Floats, size: int, prime: float) -> Any:
    """Of skew matrices, from the entries above their diagonals, which are used up.

    Each step takes two indices away, and leaves the Schur complement of their block.
    """
    width, found = size * LANES, filled(1.0)
    for step in range(0, size, 2):
        upper, lower, second = step * width, (step + 1) * width, (step + 1) * LANES
        _reduce(matrices, upper + second, upper + width, prime)
        _reduce(matrices, lower + second, lower + width, prime)
        for lane in range(LANES):
            for other in range(step + 2, size):
                if matrices[upper + second + lane]:
                    break
                if matrices[upper + other * LANES + lane]:
                    _add_index(matrices, size, lane, step + 1, other, prime)
        pivot = load(matrices, upper + second)
        found, scale = product(found, pivot, prime), _inverses(pivot, prime)
        for row in range(step + 2, size):
            own, diagonal = row * width, row * LANES
            of_upper = product(load(matrices, lower + diagonal), scale, prime)
            of_lower = multiply_add(
                product(load(matrices, upper + diagonal), scale, prime), -1.0, 0.0
            )
            for at in range(diagonal + LANES, width, LANES):
                sums = multiply_add(load(matrices, upper + at), of_upper, load(matrices, own + at))
                store(matrices, own + at, multiply_add(load(matrices, lower + at), of_lower, sums))
    return found


@helper
def _add_index(matrices: Floats, size: int, lane: int, own: int, other: int, prime: float) -> None:
    """Adds a later row and column to these in one lane, from the index before `own` on."""
    for index in range(own - 1, size):
        if index not in (own, other):
            sign = 1 if (index < own) == (index < other) else -1
            source = matrices[(min(index, other) * size + max(index, other)) * LANES + lane]
            at = (min(index, own) * size + max(index, own)) * LANES + lane
            total = matrices[at] + sign * residue(source, prime, 1 / prime)
            matrices[at] = residue(total, prime, 1 / prime)
