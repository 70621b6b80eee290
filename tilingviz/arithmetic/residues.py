"""Integers recovered from their residues. Bounds on size are proved, so results are exact."""

import math
from collections.abc import Iterator, Sequence

import flint
from gmpy2 import invert, mpz, prev_prime

from tilingviz.model.progress import Progress, Report

# FLINT's matrices of residues are quickest for primes a few bits short of a machine word.
_PRIME_BITS = 59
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


def chinese_remainder(residues: Sequence[int], primes: Sequence[int]) -> int:
    """The integer of least absolute value with these residues."""
    level = [(mpz(r % p), mpz(p)) for r, p in zip(residues, primes, strict=True)]
    while len(level) > 1:
        merged = [
            (r + m * ((s - r) * invert(m, n) % n), m * n)
            for (r, m), (s, n) in zip(level[::2], level[1::2], strict=False)
        ]
        level = merged + level[2 * len(merged) :]
    value, modulus = level[0]
    return int(value - modulus if 2 * value > modulus else value)


def _hadamard_bits(rows: Sequence[Sequence[int]]) -> int:
    """A determinant is at most the product of the lengths of its rows, and of its columns."""
    squares = [[mpz(entry) ** 2 for entry in row] for row in rows]
    by_rows = sum(sum(row, mpz(0)).bit_length() for row in squares)
    by_columns = sum(sum(column, mpz(0)).bit_length() for column in zip(*squares, strict=True))
    return int(min(by_rows, by_columns)) // 2 + 1


def determinant(rows: Sequence[Sequence[int]], bits: int, report: Report) -> int:
    """The determinant of a matrix, given that it has at most `bits` bits.

    FLINT's own routine for large integer matrices is no quicker on these, and cannot report.
    """
    matrix = flint.fmpz_mat([list(row) for row in rows])
    if len(rows) <= 4:
        return int(matrix.det())
    # The product of the primes must exceed twice the determinant, as its sign is unknown.
    primes = primes_with_product_over(min(bits, _hadamard_bits(rows)) + 1, _PRIME_BITS)
    residues = []
    for done, prime in enumerate(primes):
        report(Progress(f"Determinant of order {len(rows)}", done / len(primes)))
        residues.append(int(flint.nmod_mat(matrix, prime).det()))
    return chinese_remainder(residues, primes)
