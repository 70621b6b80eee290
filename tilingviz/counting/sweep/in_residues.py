"""A weighted determinant or Pfaffian by the compiled sweep, modulo many primes.

An edge weighs its value times powers of three numbers: the weight q, a variable t that counts by a
statistic, and a variable z of which one coefficient is wanted. That coefficient is a combination of
the results for z = 1, 2, 3, … They need only a few sweeps, because the entries of the reduced
matrix have a low degree in z, so the later matrices are combinations of the first few.
Mostly the degree is 1, and then one reduction of that pencil serves all the values.
"""

import numpy as np

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.cores import on_every_core
from tilingviz.arithmetic.determinant import prime_bits
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    load,
    multiply_add,
    padded_length,
    pivoted_determinant,
    power,
    product,
    reduced,
    residue,
    store,
)
from tilingviz.arithmetic.interpolation import extrapolation
from tilingviz.arithmetic.pencil import pencil_determinants, reduce_pencil, room_for_a_pencil
from tilingviz.arithmetic.residues import primes_with_product_over, residues_of
from tilingviz.arithmetic.side_by_side import determinants, pfaffians
from tilingviz.counting.sweep.compiled_sweep import Program, Terms, run_in_residues
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Floats, Indices, Integers
from tilingviz.model.progress import Report

# Vectors that one call of the kernel works on: a few milliseconds.
_VECTORS_A_CALL = 2_000_000
_Q, _T, _Z = range(3)
# [variable, ratio]: each ratio's exponents, and the ratios in the order of those exponents.
_Exponents = tuple[Integers, Indices]


def suitable_primes(sweep: Elimination, bits: int, coprime_to: int, levels: int) -> list[int]:
    """Primes with a product over 2**bits, and small enough for all sums to be exact."""
    # An equation adds up a product for each entry, the determinant one for each row, and a
    # combination of matrices at most one for each value of z.
    products = max(sweep.order, levels, int(np.bincount(sweep.source.rows).max()))
    return primes_with_product_over(bits, prime_bits(products), coprime_to)


def values_in_residues(
    sweep: Elimination,
    weights: EdgeWeights,
    exponents: Integers,
    least: Integers,
    primes: list[int],
    points: int,
    rule: list[int],
    report: Report,
) -> Integers:
    """[prime, t − 1]: the matchings' total weight for t = 1 … `points`, up to one sign for all.

    Args:
        sweep: The plan. For a skew matrix it must be paired.
        weights: Those of the edges.
        exponents: [variable, edge], of q, t and z.
        least: The power of each variable that is divided out.
        rule: The factors by which the totals for z = 1, 2, 3, … are added up.
    """
    edges = len(weights.kinds)
    is_skew = len(sweep.source.rows) > edges
    of_terms = _Ratios(sweep, weights, exponents)
    coefficients = np.ascontiguousarray(of_terms.residues(primes))
    # Of two mirrored pivots, one has the number of their edge.
    pivots = sweep.pivots[(sweep.pivots >= 0) & (sweep.pivots < edges)]
    lowest, highest = _degrees(sweep, of_terms.exponents[_Z, of_terms.places])
    sweeps = min(highest - lowest + 1, len(rule))
    shifts = exponents[:, pivots].sum(axis=1) - least
    shifts[_Z] += lowest * (sweep.order // 2 if is_skew else sweep.order)

    length = -(-sweep.order // LANES)
    program = Program.of(sweep, np.full(sweep.constraints.stop, length), of_terms.places)
    moduli = np.array([primes, residues_of(weights.q, primes)], float).T.copy()
    rules = _rules_in_residues([rule, *extrapolation(sweeps, len(rule))], primes)
    tables = of_terms.exponents, np.argsort(of_terms.exponents, axis=1)
    found, size = np.zeros(len(primes) * points), sweep.order * length * LANES
    in_lanes = max(LANES * sweep.order**2, room_for_a_pencil(sweep.order)) + LANES
    in_lanes = in_lanes if is_skew or len(rule) > 1 else 0
    # 100 is for setting up.
    vectors = sweeps * len(program.terms) * length + len(rule) * (sweep.order**2 * length + 100)
    batch = max(_VECTORS_A_CALL // vectors, 1)

    def evaluate(number: int, scratch: Floats) -> None:
        ratios, rows = coefficients.shape[1], np.empty(sweep.order, np.int64)
        known, matrices, registers = np.split(scratch, np.cumsum([sweeps * size, in_lanes]))
        _evaluate(
            (program.terms, program.outputs, is_skew),
            (coefficients, tables, shifts),
            (moduli, points, rules, lowest),
            (np.empty((2, ratios)), np.empty(2 * ratios), registers, known, rows),
            matrices if in_lanes else None,
            number * batch,
            found[number * batch : (number + 1) * batch],
        )

    doubles = sweeps * size + in_lanes + program.registers * length * LANES
    on_every_core(evaluate, -(-len(found) // batch), doubles, "Weighted determinants", report)
    of_pivots = residues_of(weights.on(pivots).product_of_values(), primes)
    return np.asarray((found.astype(np.int64).reshape(-1, points).T * of_pivots % primes).T)


def _rules_in_residues(rows: list[list[int]], primes: list[int]) -> Floats:
    """[prime, row, z − 1], padded to whole vectors, and of the least size."""
    table = np.zeros((len(primes), len(rows), padded_length(len(rows[0]))))
    moduli = np.array(primes)[:, None]
    for index, row in enumerate(rows):
        numbers = np.array(row, np.int64 if max(map(abs, row)) < 2**63 else object)
        table[:, index, : len(row)] = numbers % moduli
    return np.where(2 * table > moduli[..., None], table - moduli[..., None], table)


class _Ratios:
    """The different ratios of a term's entry to its pivot. Term k has the one at `places[k]`."""

    def __init__(self, sweep: Elimination, weights: EdgeWeights, exponents: Integers) -> None:
        edges = len(weights.kinds)
        own, pivots = sweep.terms % edges, sweep.pivots[sweep.source.rows[sweep.terms]]
        pivots = np.where(pivots < 0, -1, pivots % edges)
        ratios = weights.on(own).over(weights.on(pivots))
        columns = np.vstack(
            [exponents[:, own] - exponents[:, pivots] * (pivots >= 0), ratios.kinds]
        )
        from_zero = columns - columns.min(axis=1, keepdims=True, initial=0)
        keys = np.ravel_multi_index(tuple(from_zero), from_zero.max(axis=1, initial=0) + 1)
        _, firsts, self.places = np.unique(keys, return_index=True, return_inverse=True)
        self.exponents: Integers = np.ascontiguousarray(columns[:-1, firsts])
        self._values, self._kinds = ratios.values, ratios.kinds[firsts]

    def residues(self, primes: list[int]) -> Floats:
        """[prime, ratio]: their values, without the variables."""
        of_values = np.array([residues_of(value, primes) for value in self._values], float)
        return of_values[self._kinds].T


def _degrees(sweep: Elimination, exponents: Integers) -> tuple[int, int]:
    """Bounds on the powers of z in the reduced matrix, given each term's."""

    def highest(of_terms: Integers) -> int:
        degrees = np.full(sweep.constraints.stop, -np.inf)
        degrees[sweep.unknowns] = 0
        _add_degrees(sweep.targets, sweep.operands, of_terms, degrees)
        return int(degrees[sweep.constraints.start :].max(initial=0))

    return -highest(-exponents), highest(exponents)


@kernel
def _add_degrees(targets: Indices, operands: Indices, exponents: Integers, degrees: Floats) -> None:
    for term, target in enumerate(targets):
        degrees[target] = max(degrees[target], degrees[operands[term]] + exponents[term])


@kernel
def _evaluate(
    program: tuple[Terms, Indices, bool],
    weights: tuple[Floats, _Exponents, Integers],
    cases: tuple[Floats, int, Floats, int],
    scratch: tuple[Floats, Floats, Floats, Floats, Indices],
    matrices: Floats | None,
    first_case: int,
    found: Floats,
) -> None:
    """For each case, the reduced matrix's determinant or Pfaffian times the variables to their
    shifts, added up over z. The cases go through the points t for one prime after another.

    A single determinant needs no room for `matrices`. Numba then leaves out the code for them.
    """
    terms, outputs, is_skew = program
    coefficients, exponents, shifts = weights
    moduli, points, rules, lowest = cases
    (without_z, with_z), factors, registers, known, rows = scratch
    order, sweeps = len(outputs), rules.shape[1] - 1
    size = len(known) // sweeps
    for case in range(len(found)):
        number, point = divmod(first_case + case, points)
        prime, reciprocal = moduli[number, 0], 1 / moduli[number, 0]
        q, t = (
            residue(moduli[number, 1], prime, reciprocal),
            residue(point + 1.0, prime, reciprocal),
        )
        _times_powers(coefficients[number], exponents, _Q, q, prime, with_z)
        _times_powers(with_z, exponents, _T, t, prime, without_z)
        for step in range(sweeps):
            _times_powers(without_z, exponents, _Z, step + 1.0, prime, with_z)
            for ratio, factor in enumerate(with_z):
                factors[2 * ratio], factors[2 * ratio + 1] = -factor, factor
            scale = power(step + 1.0, -lowest, prime)
            matrix = known[step * size :]
            run_in_residues(terms, outputs, order, factors, scale, prime, registers, matrix)
        if matrices is None:
            total = pivoted_determinant(known, order, prime, rows)
        else:
            total = _sum_over_z(known, order, is_skew, rules[number], shifts[_Z], prime, matrices)
        total = residue(total * power(q, shifts[_Q], prime), prime, reciprocal)
        found[case] = residue(total * power(t, shifts[_T], prime), prime, reciprocal)


@helper
def _times_powers(
    values: Floats, exponents: _Exponents, variable: int, x: float, prime: float, products: Floats
) -> None:
    """Each value times x to its exponent. In their order, a power comes from the one before."""
    own, order = exponents[0][variable], exponents[1][variable]
    reciprocal, x_power, exponent = 1 / prime, 1.0, 0
    for ratio in order:
        if own[ratio] != exponent:
            x_power = residue(x_power * power(x, own[ratio] - exponent, prime), prime, reciprocal)
            exponent = own[ratio]
        products[ratio] = residue(x_power * values[ratio], prime, reciprocal)


@helper
def _sum_over_z(
    known: Floats,
    order: int,
    is_skew: bool,
    rules: Floats,
    shift: int,
    prime: float,
    matrices: Floats,
) -> float:
    """Eight values of z at a time. The first row of `rules` adds up their results, and each other
    row says how much of one `known` matrix goes into theirs.
    """
    reciprocal, total, results = 1 / prime, 0.0, matrices[-LANES:]
    is_pencil = not is_skew and len(rules) == 3 and rules.shape[1] > LANES
    at_one = reduce_pencil(known, order, prime, matrices) if is_pencil else 0.0
    for first in range(0, rules.shape[1], LANES):
        if at_one:  # the last row of the rules is z − 1
            found = pencil_determinants(matrices, order, load(rules[2], first), prime)
            store(results, 0, product(found, at_one, prime))
        else:
            _combine(known, order, is_skew, rules[1:], first, prime, matrices)
            if is_skew:
                store(results, 0, pfaffians(matrices, order, prime))
            else:
                store(results, 0, determinants(matrices, order, prime))
        for lane in range(LANES):
            z_power = power(first + lane + 1.0, shift, prime)
            factor = residue(rules[0, first + lane] * z_power, prime, reciprocal)
            total = residue(total + factor * results[lane], prime, reciprocal)
    return total


@helper
def _combine(
    known: Floats,
    order: int,
    is_skew: bool,
    factors: Floats,
    first: int,
    prime: float,
    matrices: Floats,
) -> None:
    """The `matrices` of eight values of z from the `first` on, side by side."""
    width = padded_length(order)
    for row in range(order):
        for column in range(row if is_skew else 0, order):
            entry = filled(0.0)
            for step in range(len(factors)):
                value = known[(step * order + row) * width + column]
                entry = multiply_add(load(factors[step], first), value, entry)
            store(matrices, (row * order + column) * LANES, reduced(entry, prime, 1 / prime))
