"""A polynomial from its values at 1, 2, 3, …"""

import math
from itertools import accumulate
from typing import Any

import flint
import numpy as np

from tilingviz.arithmetic.pairwise import folded_in_pairs
from tilingviz.arithmetic.residues import chinese_remainder
from tilingviz.model.arrays import Integers
from tilingviz.model.progress import Progress, Report

# Coefficients that are put together between two reports, which also bounds the memory.
_BATCH = 500


def interpolate(values: Integers, primes: list[int], report: Report) -> list[int]:
    """The coefficients of least absolute value. `values` has a row for each prime."""
    residues = np.zeros_like(values)
    for done, prime in enumerate(primes):
        report(Progress("Interpolating", done / len(primes)))
        modulo_prime = _lagrange(values[done], prime).coeffs()
        residues[done, : len(modulo_prime)] = list(map(int, modulo_prime))
    coefficients: list[int] = []
    for first in range(0, values.shape[1], _BATCH):
        report(Progress("Putting the residues together", first / values.shape[1]))
        coefficients += chinese_remainder(residues[:, first : first + _BATCH], primes)
    return coefficients


def coefficient_rule(power: int, size: int) -> tuple[list[int], int]:
    """Whole factors for the values at 1, 2, … `size`, and a divisor, which together give one
    coefficient of any polynomial whose degree is below `size`.

    >>> coefficient_rule(1, 3)
    ([-5, 8, -3], 2)
    """
    x = flint.fmpz_poly([0, 1])
    vanishing = math.prod((x - point for point in range(1, size + 1)), start=flint.fmpz_poly([1]))
    factors = [
        (-1) ** (size - point) * math.comb(size - 1, point - 1) * (vanishing // (x - point))[power]
        for point in range(1, size + 1)
    ]
    return list(map(int, factors)), math.factorial(size - 1)


def extrapolation(known: int, size: int) -> list[list[int]]:
    """[i − 1][j − 1]: the factor of the value at i in the value at j, for i up to `known` and j up
    to `size`, of any polynomial whose degree is below `known`.

    >>> extrapolation(2, 4)
    [[1, 0, -1, -2], [0, 1, 2, 3]]
    """

    def factor(i: int, j: int) -> int:
        if j <= known:
            return int(i == j)
        ways = math.comb(j - 1, i - 1) * math.comb(j - i - 1, known - i)
        return -ways if (known - i) % 2 else ways

    return [[factor(i, j) for j in range(1, size + 1)] for i in range(1, known + 1)]


def _lagrange(values: Integers, prime: int) -> flint.nmod_poly:
    """Lagrange's formula is the numerator of the sum of cᵢ / (x − i), where cᵢ is the value at i
    over ±(i − 1)! (n − i)!.
    """
    size = len(values)
    factorials = accumulate(range(1, size), lambda a, b: a * b % prime, initial=1)
    inverses = np.array([pow(factorial, -1, prime) for factorial in factorials])
    signs = (-1) ** np.arange(size)[::-1]
    weights = values * signs * inverses % prime * inverses[::-1] % prime
    fractions = [
        (flint.nmod_poly([weight], prime), flint.nmod_poly([prime - point, 1], prime))
        for point, weight in enumerate(weights.tolist(), 1)
    ]
    numerator, _ = folded_in_pairs(_sum_of_fractions, fractions)
    return numerator


def _sum_of_fractions(first: tuple[Any, Any], second: tuple[Any, Any]) -> tuple[Any, Any]:
    (a, b), (c, d) = first, second
    return a * d + c * b, b * d
