"""A weighted determinant by the compiled sweep, modulo many primes or at many values of q."""

import numpy as np

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.cores import on_every_core
from tilingviz.arithmetic.determinant import prime_bits
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    load,
    pivoted_determinant,
    power,
    residue,
    store,
)
from tilingviz.arithmetic.residues import primes_with_product_over, residues_of
from tilingviz.counting.sweep.compiled_sweep import Program, Terms, run
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.model.arrays import Floats, Indices, Integers
from tilingviz.model.progress import Report

# Vectors that one call of the kernel works on: a few milliseconds.
_VECTORS_A_CALL = 2_000_000


def suitable_primes(sweep: Elimination, bits: int, coprime_to: int = 1) -> list[int]:
    """Primes with a product over 2**bits, and small enough for all sums to be exact."""
    # An equation adds up a product for each entry, and the determinant one for each row.
    products = max(sweep.order, int(np.bincount(sweep.source.rows).max()))
    return primes_with_product_over(bits, prime_bits(products), coprime_to)


def determinants(
    sweep: Elimination, primes: list[int], points: Integers, least: int, report: Report
) -> Integers:
    """The whole matrix's determinant over q to the `least`, up to one sign for all.

    That is the reduced matrix's determinant times the pivots. The values of q are
    `points[prime, place]`, and the result has the same shape.
    """
    assert sweep.source.weights is not None
    assert sweep.ratios is not None
    pivots, (ratios, ratio_of_entry) = (
        sweep.source.weights.on(sweep.pivots),
        sweep.ratios.distinct(),
    )
    length = -(-sweep.order // LANES)
    program = Program.of(
        sweep, np.full(sweep.constraints.stop, length), ratio_of_entry[sweep.terms]
    )
    values = np.array([residues_of(value, primes) for value in ratios.values], float)
    coefficients = np.ascontiguousarray(values[ratios.kinds].T)  # [prime, ratio]
    shift = int(pivots.exponents.sum()) - least
    prime_of_case = np.repeat(np.arange(len(primes)), points.shape[1])
    cases = np.stack([prime_of_case, np.array(primes)[prime_of_case], points.ravel()], axis=1)
    found = np.zeros(len(cases))
    vectors_a_case = (len(program.terms) + sweep.order**2) * length + 100  # 100 for setting up
    batch = max(_VECTORS_A_CALL // vectors_a_case, 1)

    def evaluate(number: int, scratch: Floats) -> None:
        part = slice(number * batch, (number + 1) * batch)
        factors, rows = np.empty(2 * len(ratios.kinds)), np.empty(sweep.order, np.int64)
        matrix, registers = np.split(scratch, [sweep.order * length * LANES])
        _evaluate(
            (program.terms, program.outputs),
            (coefficients, ratios.exponents, shift),
            (factors, registers, matrix, rows),
            cases[part],
            found[part],
        )

    doubles = (sweep.order + program.registers) * length * LANES
    on_every_core(evaluate, -(-len(cases) // batch), doubles, "Weighted determinants", report)
    of_pivots = residues_of(pivots.product_of_values(), primes)
    return np.asarray((found.astype(np.int64).reshape(points.shape).T * of_pivots % primes).T)


@kernel
def _evaluate(
    program: tuple[Terms, Indices],
    weights: tuple[Floats, Integers, int],
    scratch: tuple[Floats, Floats, Floats, Indices],
    cases: Integers,
    found: Floats,
) -> None:
    """For each case, the reduced matrix's determinant times q to the shift.

    A case is the number of a prime, that prime, and a value of q.
    """
    terms, outputs = program
    coefficients, exponents, shift = weights
    factors, registers, matrix, rows = scratch
    order = len(outputs)
    width = len(matrix) // order
    for case in range(len(cases)):
        prime = float(cases[case, 1])
        q = residue(float(cases[case, 2]), prime, 1 / prime)
        _fill_factors(coefficients[cases[case, 0]], exponents, q, prime, factors)
        for at in range(0, (order + 1) * width, LANES):
            store(registers, at, filled(0.0))
        for unknown in range(order):
            registers[(1 + unknown) * width + unknown] = 1
        run(terms, factors, prime, False, width // LANES, registers)
        for row in range(order):
            for at in range(0, width, LANES):
                store(matrix, row * width + at, load(registers, outputs[row] * width + at))
        determinant = pivoted_determinant(matrix, order, prime, rows)
        found[case] = residue(determinant * power(q, shift, prime), prime, 1 / prime)


@helper
def _fill_factors(
    coefficients: Floats, exponents: Integers, q: float, prime: float, factors: Floats
) -> None:
    """Each ratio with both signs. The exponents increase, so a power comes from the one before."""
    reciprocal, q_power, exponent = 1 / prime, 1.0, 0
    for ratio in range(len(exponents)):
        step = power(q, exponents[ratio] - exponent, prime)
        q_power, exponent = residue(q_power * step, prime, reciprocal), exponents[ratio]
        factors[2 * ratio + 1] = residue(q_power * coefficients[ratio], prime, reciprocal)
        factors[2 * ratio] = -factors[2 * ratio + 1]
