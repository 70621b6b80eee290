"""Hexagons with any defects on one lattice line: the paper's Hankel determinant.

Section 4 has it for barriers on the symmetry axis (Proposition 4) and for a central hole
(Proposition 6). Their proof, by Lemma 2 and Binet–Cauchy, holds for any defects on any line:

    N = F · det [ Σ w(s) s^(i+j) ],

with the sum over the open positions s, and a row for each free lozenge that crosses the line.
"""

import math
from itertools import islice

import numpy as np
from gmpy2 import mpq, mpz

from tilingviz.arithmetic.formatting import latex_matrix, latex_number, latex_set
from tilingviz.arithmetic.products import Product, multiply
from tilingviz.arithmetic.residues import chinese_remainder, primes_below
from tilingviz.counting.formulas.hahn import Hahn
from tilingviz.counting.formulas.products import SUPERFACTORIAL
from tilingviz.counting.formulas.readings import HexagonCut, Readings
from tilingviz.counting.result import Count, Step
from tilingviz.model.arrays import Integers
from tilingviz.model.errors import MethodError
from tilingviz.model.progress import Progress, Report

# Three products of residues must fit in 63 bits.
PRIME_BITS = 30
_PRIMES_AT_ONCE = 128


def count(readings: Readings, report: Report) -> Count:
    if cut := next(readings.hexagon_cuts(), None):
        value = _count(cut, report)
        return Count(value, "hankel", lambda: explain(cut, value))
    raise MethodError(
        "it needs a hexagon whose holes all have a side on one lattice line, "
        "and whose fixed lozenges and barriers all cross that line"
    )


def plain_weight(cut: HexagonCut) -> Hahn:
    left, right = cut.overhangs
    return Hahn(cut.length, abs(left), abs(right))


def _weights(cut: HexagonCut) -> dict[int, int]:
    """w(s) at each open position: the product of its distances to the dents of both halves."""
    plain = plain_weight(cut)
    defects = [*cut.upper_holes, *cut.lower_holes, *cut.fixed, *cut.fixed]
    return {s: plain.weight(s) * math.prod(abs(s - d) for d in defects) for s in cut.open_positions}


def _normaliser(cut: HexagonCut) -> Product:
    """The factor F: Lemma 2 for each half, with only the dents that it always has."""
    product = Product()
    for dents, height in zip(cut.dents, cut.heights, strict=True):
        product.vandermonde(dents).superfactorial(height - 1, -1)
    return product


def _is_feasible(cut: HexagonCut) -> bool:
    balanced = cut.crossings == cut.heights[1] - len(cut.dents[1])
    return balanced and 0 <= cut.crossings <= len(cut.open_positions)


def _count(cut: HexagonCut, report: Report) -> int:
    if not _is_feasible(cut):
        return 0
    order, factor = cut.crossings, _normaliser(cut)
    if not order:
        return factor.value()
    weights = _weights(cut)
    moments = _moments(weights, cut.length // 2, 2 * order, report)
    top, bottom = map(mpz, factor.fraction())
    # Spare bits cover the sign and the rounding of the two lengths. Each prime is over 2²⁹.
    bits = _determinant_bits(cut, weights) + top.bit_length() - bottom.bit_length() + 4
    needed = max(bits, 1) // (PRIME_BITS - 1) + 1
    residues: list[int] = []  # of the count, which is the determinant times top / bottom
    used: list[int] = []
    supply = primes_below(PRIME_BITS)
    while len(used) < needed:
        batch = list(islice(supply, min(_PRIMES_AT_ONCE, needed - len(used))))
        report(Progress(f"Hankel determinant of order {order}", len(used) / needed))
        tops, bottoms = _hankel_residues(moments, batch)
        modulus = multiply(batch)
        top_part, bottom_part = int(top % modulus), int(bottom % modulus)
        for prime, above, below in zip(batch, tops.tolist(), bottoms.tolist(), strict=True):
            divisor = below * bottom_part % prime
            if divisor:  # else the prime divides a leading minor, and another takes its place
                residues.append(above * top_part * pow(divisor, -1, prime) % prime)
                used.append(prime)
    return chinese_remainder(residues, used)[0]


def _moments(weights: dict[int, int], centre: int, number: int, report: Report) -> list[mpz]:
    """Any centre gives the same determinant (Lemma 5), and the middle keeps the moments short."""
    terms = [mpz(w) for w in weights.values()]
    centred = [s - centre for s in weights]
    moments = []
    for degree in range(number):
        report(Progress("Moments", degree / number))
        moments.append(sum(terms, mpz(0)))
        terms = [term * s for term, s in zip(terms, centred, strict=True)]
    return moments


def _determinant_bits(cut: HexagonCut, weights: dict[int, int]) -> int:
    """A bound: the determinant grows with the weight, and the plain weight's is known."""
    plain, order = plain_weight(cut), cut.crossings
    excess = max(math.log2(w // plain.weight(s)) for s, w in weights.items())

    def log2(value: mpq) -> float:
        return math.log2(int(value.numerator)) - math.log2(int(value.denominator))

    norms = sum((order - n) * log2(b) for n, (_, b) in enumerate(plain.recurrence(order)))
    return math.ceil(order * excess + norms) + 1


def _hankel_residues(moments: list[mpz], batch: list[int]) -> tuple[Integers, Integers]:
    """The Hankel determinant modulo each prime, as a numerator and a denominator.

    This is the three-term recurrence of the orthogonal polynomials (Chebyshev's algorithm), free
    of division: `row[l]` is `scale` times the sum of p_n(s) s^(n+l) w(s), with a column for each
    prime, and `before` is the row for n − 1. The determinant is the product of the squared norms
    of the p_n, which are the `row[0]` / `scale`.
    """
    primes, modulus = np.array(batch), multiply(batch)
    row = np.array([[int(part % p) for p in batch] for part in (m % modulus for m in moments)])
    before = np.zeros((len(row) + 2, len(batch)), np.int64)
    before[0] = 1
    scale, top, bottom = (np.ones_like(primes) for _ in range(3))
    while len(row):
        top, bottom = top * row[0] % primes, bottom * scale % primes
        lead, back = row[0] * before[0] % primes, row[0] * row[0] % primes
        middle = (row[1] * before[0] - before[1] * row[0]) % primes
        row, before = (lead * row[2:] - middle * row[1:-1] - back * before[2:-2]) % primes, row
        scale = scale * lead % primes
    return top, bottom


def explain(cut: HexagonCut, value: int) -> list[Step]:
    upper, lower = cut.dents
    text = (
        f"Cut the hexagon along its axis, whose positions are numbered 0 to {cut.length - 1}. Each "
        "half is a dented semi-hexagon. Some dents are there in every tiling: the set U in the "
        "upper half and the set D in the lower."
    )
    if any(cut.overhangs):
        text += " Dents beyond the ends complete a half that is no semi-hexagon."
    first = Step(text, (rf"U = {latex_set(upper)} \qquad D = {latex_set(lower)}",))
    if not _is_feasible(cut):
        return [first, Step("No choice of further dents suits both halves.", ("N = 0",))]
    order = cut.crossings
    weights = _weights(cut)

    def moment(i: int, j: int) -> int:
        return int(sum(w * mpz(s) ** (i + j) for s, w in weights.items()))

    top, bottom = _normaliser(cut).fraction()
    divisor = " ".join(f"V_{{{height - 1}}}" for height in cut.heights)
    return [
        first,
        Step(
            f"In each tiling, {order} more lozenges cross the axis, at a subset S of the "
            f"open positions L, and dent both halves. "
            "A semi-hexagon's count is proportional to the Vandermonde product Δ of its "
            "dents, so S contributes in proportion to its term here.",
            (
                f"L = {latex_set(weights)}",
                rf"\sum_{{|S| = {order}}} \Delta(S)^2 \prod_{{s \in S}} w(s)",
                r"w(s) = \prod_{u \in U} |s-u| \prod_{d \in D} |s-d|",
            ),
        ),
        Step(
            f"Each Δ(S) is a minor of one Vandermonde matrix. By the Binet–Cauchy formula "
            f"the sum is therefore one determinant, of the Hankel matrix of order {order} "
            f"of the weight's moments.",
            (
                r"H_{ij} = \sum_{s \in L} w(s) \, s^{i+j}",
                *latex_matrix("H", order, order, moment),
                rf"\det H = {latex_number(int(mpz(value) * bottom // top))}",
            ),
        ),
        Step(
            "What is left is the factor F that does not depend on S.",
            (
                rf"F = \frac{{\Delta(U) \, \Delta(D)}}{{{divisor}}} = {latex_number(top, bottom)}",
                SUPERFACTORIAL,
                rf"N = F \, \det H = {latex_number(value)}",
            ),
        ),
    ]
