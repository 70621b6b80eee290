"""A weighted determinant or Pfaffian by the compiled sweep, modulo many primes.

An edge weighs its value times powers of three numbers: the weight q, a variable t that counts by a
statistic, and a variable z of which one coefficient is wanted. That coefficient is a combination of
the results for z = 1, 2, 3, … They need only a few sweeps, because the entries of the reduced
matrix have a low degree in z: from then on, their differences give the next matrix.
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
    pivoted_determinant,
    pivoted_pfaffian,
    power,
    reduced,
    residue,
    store,
)
from tilingviz.arithmetic.residues import primes_with_product_over, residues_of
from tilingviz.counting.sweep.compiled_sweep import Program, Terms, run
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Floats, Indices, Integers
from tilingviz.model.progress import Report

# Vectors that one call of the kernel works on: a few milliseconds.
_VECTORS_A_CALL = 2_000_000
_Q, _T, _Z = range(3)
# [variable, ratio]: each ratio's exponents, and the ratios in the order of those exponents.
_Exponents = tuple[Integers, Indices]


def suitable_primes(sweep: Elimination, bits: int, coprime_to: int = 1) -> list[int]:
    """Primes with a product over 2**bits, and small enough for all sums to be exact."""
    # An equation adds up a product for each entry, and the determinant one for each row.
    products = max(sweep.order, int(np.bincount(sweep.source.rows).max()))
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
    rules = np.array([[factor % prime for factor in rule] for prime in primes], float)
    tables = of_terms.exponents, np.argsort(of_terms.exponents, axis=1)
    found, size = np.zeros(len(primes) * points), sweep.order * length * LANES
    # 100 is for setting up.
    vectors = sweeps * len(program.terms) * length + len(rule) * (sweep.order**2 * length + 100)
    batch = max(_VECTORS_A_CALL // vectors, 1)

    def evaluate(number: int, scratch: Floats) -> None:
        ratios, rows = coefficients.shape[1], np.empty(sweep.order, np.int64)
        matrix, differences, registers = np.split(scratch, [size, (1 + sweeps) * size])
        _evaluate(
            (program.terms, program.outputs, is_skew),
            (coefficients, tables, shifts),
            (moduli, points, rules, sweeps, lowest),
            (np.empty((2, ratios)), np.empty(2 * ratios), registers, differences, matrix, rows),
            number * batch,
            found[number * batch : (number + 1) * batch],
        )

    doubles = (1 + sweeps) * size + program.registers * length * LANES
    on_every_core(evaluate, -(-len(found) // batch), doubles, "Weighted determinants", report)
    of_pivots = residues_of(weights.on(pivots).product_of_values(), primes)
    return np.asarray((found.astype(np.int64).reshape(-1, points).T * of_pivots % primes).T)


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
        return np.array([residues_of(value, primes) for value in self._values], float)[
            self._kinds
        ].T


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
    cases: tuple[Floats, int, Floats, int, int],
    scratch: tuple[Floats, Floats, Floats, Floats, Floats, Indices],
    first_case: int,
    found: Floats,
) -> None:
    """For each case, the reduced matrix's determinant or Pfaffian times the variables to their
    shifts, added up over z. The cases go through the points t for one prime after another.
    """
    terms, outputs, is_skew = program
    coefficients, exponents, shifts = weights
    moduli, points, rules, sweeps, lowest = cases
    (without_z, with_z), factors, registers, differences, matrix, rows = scratch
    order = len(outputs)
    for case in range(len(found)):
        number, point = divmod(first_case + case, points)
        prime, q, t = moduli[number, 0], moduli[number, 1], point + 1.0
        reciprocal, total = 1 / prime, 0.0
        q, t = residue(q, prime, reciprocal), residue(t, prime, reciprocal)
        _times_powers(coefficients[number], exponents, _Q, q, prime, with_z)
        _times_powers(with_z, exponents, _T, t, prime, without_z)
        for step in range(rules.shape[1]):
            z = step + 1.0
            if step < sweeps:
                _times_powers(without_z, exponents, _Z, z, prime, with_z)
                for ratio, factor in enumerate(with_z):
                    factors[2 * ratio], factors[2 * ratio + 1] = -factor, factor
                _sweep(terms, outputs, factors, power(z, -lowest, prime), prime, registers, matrix)
            if sweeps < rules.shape[1]:
                _by_differences(differences, step, sweeps, prime, matrix)
            if is_skew:
                value = pivoted_pfaffian(matrix, order, prime, rows)
            else:
                value = pivoted_determinant(matrix, order, prime, rows)
            value = residue(value * power(z, shifts[_Z], prime), prime, reciprocal)
            total = residue(total + value * rules[number, step], prime, reciprocal)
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
def _sweep(
    terms: Terms,
    outputs: Indices,
    factors: Floats,
    scale: float,
    prime: float,
    registers: Floats,
    matrix: Floats,
) -> None:
    """Fills in the reduced matrix times the scale."""
    order = len(outputs)
    width = -(-order // LANES) * LANES
    for at in range(0, (order + 1) * width, LANES):
        store(registers, at, filled(0.0))
    for unknown in range(order):
        registers[(1 + unknown) * width + unknown] = scale
    run(terms, factors, prime, False, width // LANES, registers)
    for row in range(order):
        for at in range(0, width, LANES):
            store(matrix, row * width + at, load(registers, outputs[row] * width + at))


@helper
def _by_differences(table: Floats, step: int, known: int, prime: float, matrix: Floats) -> None:
    """The table has the latest matrix and its backward differences, one after another. In each of
    the first steps it takes in a `known` matrix, and from then on it gives the next.
    """
    size, reciprocal = len(matrix), 1 / prime
    for at in range(0, size, LANES):
        if step < known:
            entry = load(matrix, at)
            for place in range(at, step * size, size):
                before = load(table, place)
                store(table, place, entry)
                entry = reduced(multiply_add(before, -1.0, entry), prime, reciprocal)
            store(table, step * size + at, entry)
        else:
            entry = load(table, (known - 1) * size + at)
            for place in range((known - 2) * size + at, -1, -size):
                entry = reduced(multiply_add(load(table, place), 1.0, entry), prime, reciprocal)
                store(table, place, entry)
            store(matrix, at, entry)
