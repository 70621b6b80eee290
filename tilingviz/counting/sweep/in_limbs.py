"""The exact reduced matrix by the compiled sweep, for eight unknowns at a time."""

import math

import numpy as np

from tilingviz.arithmetic.compiled import kernel
from tilingviz.arithmetic.cores import on_every_core
from tilingviz.arithmetic.doubles import LANES
from tilingviz.arithmetic.limbs import LIMB_BITS, LimbMatrix
from tilingviz.counting.sweep.compiled_sweep import Program, Terms, run
from tilingviz.counting.sweep.elimination import MOST_TERMS, Elimination
from tilingviz.model.arrays import Floats, Indices, Integers
from tilingviz.model.progress import Report

# The sweep's own digits are two limbs long.
_DIGIT_BITS = 2 * LIMB_BITS
_SIGNS = np.array([-1.0, 1.0])


def reduced_limbs(sweep: Elimination, report: Report) -> LimbMatrix:
    """The same numbers as `plain_sweep.reduced_matrix` gives, without weights."""
    assert sweep.most_terms < MOST_TERMS, "a vertex has too many edges"
    lengths, order = _digits_needed(sweep), sweep.order
    program, longest, blocks = Program.of(sweep, lengths), int(lengths.max()), -(-order // LANES)
    # Beyond its own length, a register holds what an earlier variable left there.
    is_written = np.arange(longest)[:, None, None] < lengths[sweep.constraints.start :, None]
    limbs = np.zeros((longest, 2, order, blocks, LANES), np.float32)

    def sweep_block(block: int, scratch: Floats) -> None:
        values = scratch.reshape(program.registers, longest, LANES)
        values[: order + 1] = 0
        unknowns = np.arange(block * LANES, min((block + 1) * LANES, order))
        values[1 + unknowns, 0, unknowns % LANES] = 1
        _run_with_carries(program.terms, longest, scratch)
        digits = np.where(is_written, values[program.outputs].transpose(1, 0, 2), 0)
        high = np.rint(digits / 2**LIMB_BITS)
        limbs[:, 0, :, block], limbs[:, 1, :, block] = digits - high * 2**LIMB_BITS, high

    on_every_core(sweep_block, blocks, program.registers * longest * LANES, "Sweeping", report)
    matrix = limbs.reshape(2 * longest, order, blocks * LANES)[..., :order]
    top_limb = np.flatnonzero(matrix.any(axis=(1, 2))).max(initial=0)
    return LimbMatrix(matrix[: top_limb + 1])


@kernel
def _run_with_carries(terms: Terms, length: int, values: Floats) -> None:
    run(terms, _SIGNS, 2.0**_DIGIT_BITS, True, length, values)


def _digits_needed(sweep: Elimination) -> Integers:
    """For each variable, enough for any of its coefficients."""
    bits = np.full(sweep.constraints.stop, -1000.0)
    bits[sweep.unknowns] = 0
    _add_logarithms(sweep.targets, sweep.operands, bits)
    # Three spare bits keep the top digit of a sum below half the base, so that it has no carry.
    return np.asarray(np.maximum((bits + 3) // _DIGIT_BITS + 1, 1), np.int64)


@kernel
def _add_logarithms(targets: Indices, operands: Indices, bits: Floats) -> None:
    """Bounds the variables by the sweep without its signs, in logarithms to base 2."""
    for term in range(len(targets)):
        a, b = bits[targets[term]], bits[operands[term]]
        bits[targets[term]] = max(a, b) + math.log2(1 + 2.0 ** -abs(a - b))
