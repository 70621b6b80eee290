"""Integers recovered from their residues. Bounds on size are proved, so results are exact."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint
import numpy as np
from gmpy2 import invert, mpq, mpz, prev_prime
from numpy.typing import ArrayLike

from tilingviz.arithmetic.hadamard import NOTHING, hadamard_bits
from tilingviz.arithmetic.pairwise import folded_in_pairs
from tilingviz.model.arrays import LongNumbers
from tilingviz.model.progress import Progress, Report

# FLINT's matrices of residues are quickest for primes a few bits short of a machine word.
_PRIME_BITS = 59
# A determinant of this length takes FLINT some milliseconds, and needs no reports.
_MOST_BITS_AT_ONCE = 1500
_PRIMES_A_GROUP = 128
_known_primes: dict[float, list[int]] = {}


def primes_below(bits: float) -> Iterator[int]:
    """Primes downward from 2**bits."""
    known = _known_primes.setdefault(bits, [int(prev_prime(int(2**bits)))])
    index = 0
    while True:
        if index == len(known):
            known[index : index + 1] = [int(prev_prime(known[index - 1]))]  # safe among threads
        yield known[index]
        index += 1


def primes_with_product_over(bits: int, prime_bits: float, coprime_to: int = 1) -> list[int]:
    """The largest primes below 2**prime_bits, just enough for their product to exceed 2**bits."""
    primes, total = [], 0.0
    for prime in primes_below(prime_bits):
        if total > bits + 1:  # the 1 is for rounding
            break
        if coprime_to % prime:
            primes.append(prime)
            total += math.log2(prime)
    return primes


def residues_of(fraction: Fraction | mpq, primes: Sequence[int]) -> list[int]:
    """The fraction modulo each prime, none of which may divide its denominator."""
    top, bottom = int(fraction.numerator), int(fraction.denominator)
    if bottom == 1:
        return [top % p for p in primes]
    return [top % p * pow(bottom, -1, p) % p for p in primes]


def chinese_remainder(residues: ArrayLike, primes: Sequence[int]) -> list[int]:
    """The integers of least absolute value with these residues, given as [prime, integer].

    A group of primes takes one product of matrices. The groups are then joined in pairs, so that
    the long multiplications are few.
    """
    table = np.reshape(residues, (len(primes), -1))

    def in_group(first: int) -> tuple[LongNumbers, mpz]:
        own = slice(first, first + _PRIMES_A_GROUP)
        column, modulus = _column_of_idempotents(tuple(primes[own]))
        sums = flint.fmpz_mat(table[own].T.tolist()) * column
        return np.array([mpz(int(total)) for total in sums.entries()], object), modulus

    def joined(first: tuple[Any, mpz], second: tuple[Any, mpz]) -> tuple[Any, mpz]:
        (r, m), (s, n) = first, second
        return r + (s - r) * invert(m, n) % n * m, m * n

    groups = list(map(in_group, range(0, len(primes), _PRIMES_A_GROUP)))
    values, modulus = folded_in_pairs(joined, groups)
    return list(map(int, (values + modulus // 2) % modulus - modulus // 2))


def idempotents(primes: Sequence[int]) -> list[mpz]:
    """For each prime, a number that is 1 modulo it and 0 modulo the others."""
    product = math.prod(map(mpz, primes))
    cofactors = ((product // prime, prime) for prime in primes)
    return [cofactor * invert(cofactor, prime) for cofactor, prime in cofactors]


@lru_cache(maxsize=256)
def _column_of_idempotents(primes: tuple[int, ...]) -> tuple[flint.fmpz_mat, mpz]:
    """With the product of the primes."""
    column = flint.fmpz_mat([[int(each)] for each in idempotents(primes)])
    return column, math.prod(map(mpz, primes))


def determinant(rows: Sequence[Sequence[int]], bits: int, report: Report) -> int:
    """The determinant of a matrix, given that it has at most `bits` bits.

    FLINT's own routine for large integer matrices is no quicker on these, and cannot report.
    """
    matrix = flint.fmpz_mat([list(row) for row in rows])
    if len(rows) <= 4 or bits <= _MOST_BITS_AT_ONCE:
        return int(matrix.det())
    sizes = [[math.log2(abs(entry)) if entry else NOTHING for entry in row] for row in rows]
    # The product of the primes must exceed twice the determinant, as its sign is unknown.
    primes = primes_with_product_over(min(bits, hadamard_bits(np.array(sizes))) + 1, _PRIME_BITS)
    residues = []
    for done, prime in enumerate(primes):
        report(Progress(f"Determinant of order {len(rows)}", done / len(primes)))
        residues.append(int(flint.nmod_mat(matrix, prime).det()))
    return chinese_remainder(residues, primes)[0]
