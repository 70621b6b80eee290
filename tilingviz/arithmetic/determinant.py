"""Exact minors of large integer matrices, modulo thousands of primes on every core."""

import math
from collections.abc import Callable

import flint
import numpy as np

from tilingviz.arithmetic import determinant_kernel
from tilingviz.arithmetic.cores import on_every_core
from tilingviz.arithmetic.doubles import LANES, padded_length
from tilingviz.arithmetic.hadamard import hadamard_bits
from tilingviz.arithmetic.limbs import LIMB_BITS, LimbMatrix
from tilingviz.arithmetic.residues import chinese_remainder, determinant, primes_with_product_over
from tilingviz.model.arrays import Floats, Integers
from tilingviz.model.progress import Report

# A limb is at most half the base, and a little more where a carry was not passed on.
_LARGEST_LIMB = 2 ** (LIMB_BITS - 1) + 8
_PRIMES_A_CALL = 16
# Primes times the cube of the order. In a map of side 40, threads begin to pay about here.
_BRIEF_WORK = 1e8


def prime_bits(terms: int, limbs: int = 1) -> float:
    """Primes below 2 to this power keep every sum exact.

    A residue is at most r = p/2 + 2. An elimination of order n adds up to n products of two, and
    a residue; reducing that subtracts a multiple of p that is at most r larger. So (n + 1) r² ≤ 2⁵³
    suffices. An entry's residue is a sum over its limbs, each times a place value of size r.
    """
    largest = min(math.isqrt(2**53 // (terms + 1)), 2**53 // ((limbs + 1) * _LARGEST_LIMB))
    return math.floor(8 * math.log2(2 * (largest - 2))) / 8  # few values, as primes are remembered


def has_enough_primes(bits: int, each: float) -> bool:
    """The primes below x have about 1.44 x bits together, and the least are left unused."""
    return bool(bits + 1000 < 2**each)


def large_determinant(
    matrix: LimbMatrix, bits: int, report: Report, is_zero: Callable[[], bool] = lambda: False
) -> int:
    """The determinant up to its sign, given that it has at most `bits` bits.

    `is_zero` is asked only if it seems to be 0, in case the caller has a quicker proof of that.
    """
    bits = min(bits, hadamard_bits(matrix.sizes()))
    if found := leading_minors(matrix, [len(matrix)], bits, report):
        return found[0]
    return 0 if is_zero() else determinant(matrix.rows(), bits, report)


def leading_minors(
    matrix: LimbMatrix, orders: list[int], bits: int, report: Report
) -> list[int] | None:
    """The determinants of its first so many rows and columns, each up to its sign.

    One elimination gives them all. Each has at most `bits` bits, and the last is of the whole
    matrix. The result is None if one seems to be 0, or is too long for these primes.
    """
    size, last = padded_length(len(matrix)), np.array(orders) - 1
    each = prime_bits(size, len(matrix.limbs))
    if not has_enough_primes(bits + 1, each):
        return None
    padded, primes = matrix.padded(size), primes_with_product_over(bits + 1, each)
    # The kernel never swaps rows, so they are put in an order that suits the first prime. A row
    # comes up into a minor from below only if that minor vanishes.
    first, rows = padded.residues(primes[0]).ravel().astype(float), np.zeros(size, np.int64)
    is_regular = determinant_kernel.find_pivots(first, float(primes[0]), rows)
    if not is_regular or (np.maximum.accumulate(rows)[last] != last).any():
        return None
    ordered = LimbMatrix(padded.limbs[:, rows])
    residues = _residues(ordered, primes, f"Determinant of order {len(matrix)}", report)[:, last]
    for index in np.flatnonzero(residues[:, -1] == 0):  # a pivot vanished, by a chance of n in p
        entries, prime = ordered.residues(primes[index]), primes[index]
        blocks = (entries[:order, :order].tolist() for order in orders)
        residues[index] = [int(flint.nmod_mat(block, prime).det()) for block in blocks]
    return chinese_remainder(residues, primes)


def _residues(matrix: LimbMatrix, primes: list[int], stage: str, report: Report) -> Integers:
    """[prime, order − 1]: the leading minors, or 0 from where a pivot vanishes."""
    depth, places = len(matrix.limbs), determinant_kernel.layout(len(matrix))
    in_layout = matrix.limbs.reshape(depth, -1)[:, places]
    vectors = in_layout.reshape(depth, -1, LANES).transpose(1, 0, 2).ravel()
    batches = np.resize(primes, (-(-len(primes) // _PRIMES_A_CALL), _PRIMES_A_CALL))
    moduli, place_values = batches.astype(float), _place_values(batches, depth)
    strips, found = len(matrix) // LANES, np.zeros((*batches.shape, len(matrix)))

    def work(batch: int, matrices: Floats) -> None:
        determinant_kernel.leading_minors(
            vectors, strips, place_values[batch].ravel(), moduli[batch], matrices, found[batch]
        )

    is_brief = len(primes) * len(matrix) ** 3 < _BRIEF_WORK
    on_every_core(work, len(batches), _PRIMES_A_CALL * len(places), stage, report, is_brief)
    return found.reshape(-1, len(matrix))[: len(primes)].astype(np.int64)


def _place_values(primes: Integers, limbs: int) -> Floats:
    """[batch, limb, prime]: that limb's power of the base, as the residue nearest to 0."""
    values, half = [np.ones_like(primes)], primes // 2
    while len(values) < limbs:
        values.append(((values[-1] << LIMB_BITS) + half) % primes - half)
    return np.stack(values, axis=1).astype(float)
