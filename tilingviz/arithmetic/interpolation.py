"""An integer polynomial from its values at 1, 2, 3, … modulo several primes."""

import math
from itertools import accumulate

import flint
import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.progress import Progress, Report


def interpolate(values: Array, primes: list[int], report: Report) -> list[int]:
    """`values` has a row for each prime. The coefficients are those of least absolute value."""
    modulus, total = math.prod(primes), np.zeros(values.shape[1], object)
    for done, (row, prime) in enumerate(zip(values, primes, strict=True)):
        report(Progress("Interpolating", done / len(primes)))
        others = modulus // prime
        coefficients = (_modulo(row, prime) * pow(others, -1, prime)).coeffs()
        total[: len(coefficients)] += np.array(list(map(int, coefficients)), object) * others
    return list(((total + modulus // 2) % modulus - modulus // 2).tolist())


def _modulo(values: Array, prime: int) -> flint.nmod_poly:
    """Lagrange's formula is the numerator of a sum of fractions c / (x − i), added in pairs."""
    size = len(values)
    factorials = accumulate(range(1, size), lambda a, b: a * b % prime, initial=1)
    inverses = np.array([pow(factorial, -1, prime) for factorial in factorials])
    signs = 1 - 2 * (np.arange(size)[::-1] & 1)
    weights = values * signs * inverses % prime * inverses[::-1] % prime
    level = [
        (flint.nmod_poly([weight], prime), flint.nmod_poly([prime - point, 1], prime))
        for point, weight in enumerate(weights.tolist(), 1)
    ]
    while len(level) > 1:
        pairs = zip(level[::2], level[1::2], strict=False)
        sums = [(a * d + c * b, b * d) for (a, b), (c, d) in pairs]
        level = sums + level[2 * len(sums) :]
    return level[0][0]
