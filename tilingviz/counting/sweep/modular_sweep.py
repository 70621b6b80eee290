"""A weighted sweep and its determinant by a kernel, modulo many primes or at many values of q."""

import numpy as np

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.cores import on_every_core
from tilingviz.arithmetic.determinant import prime_bits
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    inverse,
    load,
    multiply_add,
    pivoted_determinant,
    reduced,
    residue,
    store,
)
from tilingviz.counting.sweep.elimination import WeightedSweep
from tilingviz.counting.sweep.limb_sweep import rooms_of
from tilingviz.model.arrays import Array
from tilingviz.model.progress import Report

# Vectors that one call of the kernel works on: a few milliseconds.
_VECTORS_A_CALL = 2_000_000


def modular_prime_bits(weighted: WeightedSweep) -> float:
    """An equation adds up at most four products, and the determinant one for each row."""
    return prime_bits(max(weighted.sweep.order, 4))


@helper
def _power(base: float, exponent: int, prime: float) -> float:
    reciprocal, product = 1 / prime, 1.0
    if exponent < 0:
        base, exponent = inverse(base, prime), -exponent
    while exponent:
        if exponent & 1:
            product = residue(product * base, prime, reciprocal)
        base, exponent = residue(base * base, prime, reciprocal), exponent >> 1
    return product


@helper
def _sweep(program: Array, entries: Array, width: int, prime: float, values: Array) -> None:
    """A line of the program is a target's room, an operand's, an entry's number, a sign, and
    whether it is its equation's first line, and its last.
    """
    reciprocal = 1 / prime
    for line in range(len(program)):
        target, operand = program[line, 0] * width, program[line, 1] * width
        factor = entries[program[line, 2]] * program[line, 3]
        is_first, is_last = program[line, 4], program[line, 5]
        for at in range(0, width, LANES):
            total = filled(0.0) if is_first else load(values, target + at)
            total = multiply_add(load(values, operand + at), factor, total)
            store(values, target + at, reduced(total, prime, reciprocal) if is_last else total)


@kernel
def _evaluate(
    program: Array,
    outputs: Array,
    powers: Array,
    ratios: Array,
    cases: Array,
    shift: int,
    scratch: Array,
    rows: Array,
    found: Array,
) -> None:
    """A case is a prime, a value of q, and the row of `ratios` for that prime."""
    order = len(outputs)
    width = -(-order // LANES) * LANES
    matrix, values = scratch[: order * width], scratch[order * width : -len(powers)]
    entries = scratch[-len(powers) :]
    for case in range(len(cases)):
        prime, own = float(cases[case, 0]), cases[case, 2]
        q, power = residue(float(cases[case, 1]), prime, 1 / prime), 1.0
        for index in range(len(powers)):  # they increase, mostly by 1
            step = _power(q, powers[index] - (powers[index - 1] if index else 0), prime)
            power = residue(power * step, prime, 1 / prime)
            entries[index] = residue(power * ratios[own, index], prime, 1 / prime)
        for at in range(0, (order + 1) * width, LANES):
            store(values, at, filled(0.0))
        for unknown in range(order):
            values[(unknown + 1) * width + unknown] = 1
        _sweep(program, entries, width, prime, values)
        for row in range(order):
            for at in range(0, width, LANES):
                store(matrix, row * width + at, load(values, outputs[row] * width + at))
        determinant = pivoted_determinant(matrix, order, prime, rows)
        found[case] = residue(determinant * _power(q, shift, prime), prime, 1 / prime)


def determinants(
    weighted: WeightedSweep, primes: list[int], points: Array, least: int, report: Report
) -> Array:
    """The reduced matrix's determinant, for each prime at each value of q in its row of `points`.

    It is multiplied by the pivots' powers of q, and divided by q to the `least`.
    """
    sweep, (rooms, used) = weighted.sweep, rooms_of(weighted.sweep)
    changes = sweep.targets[1:] != sweep.targets[:-1]
    lines = (
        rooms[sweep.targets],
        rooms[sweep.operands],
        weighted.ratio_of[sweep.terms],
        2 * sweep.adds - 1,
        np.append(True, changes),
        np.append(changes, True),
    )
    program, outputs = np.stack(lines, axis=1).astype(np.int32), rooms[np.array(sweep.constraints)]
    numbers = {ratio: number for number, ratio in enumerate(dict.fromkeys(weighted.ratios))}
    residues = [
        [(r.numerator * pow(r.denominator, -1, p) + p // 2) % p - p // 2 for r in numbers]
        for p in primes
    ]
    ratios = np.ascontiguousarray(
        np.array(residues, float)[:, [numbers[r] for r in weighted.ratios]]
    )
    own = np.repeat(np.arange(len(primes)), points.shape[1])
    cases, found = np.stack([np.array(primes)[own], points.ravel(), own], 1), np.zeros(points.size)
    shift = int(weighted.pivot_weights.exponents.sum()) - least
    vectors = -(-sweep.order // LANES)
    batch = max(_VECTORS_A_CALL // ((len(program) + sweep.order**2) * vectors + 100), 1)

    def work(index: int, scratch: Array) -> None:
        part, rows = slice(index * batch, (index + 1) * batch), np.zeros(sweep.order, np.int64)
        _evaluate(
            program,
            outputs,
            weighted.powers,
            ratios,
            cases[part],
            shift,
            scratch,
            rows,
            found[part],
        )

    room = (used + sweep.order) * vectors * LANES + len(weighted.powers)
    on_every_core(work, -(-len(cases) // batch), room, "Weighted determinants", report)
    return found.astype(np.int64).reshape(points.shape)
