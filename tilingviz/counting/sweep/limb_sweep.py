"""An elimination's reduced matrix by a kernel: exact, for eight unknowns at a time."""

import math

import numpy as np

from tilingviz.arithmetic.compiled import kernel
from tilingviz.arithmetic.cores import on_every_core
from tilingviz.arithmetic.determinant import LIMB_BITS, LimbMatrix
from tilingviz.arithmetic.doubles import LANES, filled, load, multiply_add, rounded, store
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.model.arrays import Array
from tilingviz.model.progress import Report

# The sweep's own digits are two limbs long. A sum of 32 of them is still exact in a double.
_DIGIT_BITS = 2 * LIMB_BITS
_BASE, _HALF_BASE = 2.0**_DIGIT_BITS, 2.0**LIMB_BITS


@kernel
def _allot(
    targets: Array, operands: Array, reads: Array, rooms: Array, used: int, free: Array
) -> int:
    """Gives each slot a room, which another may have once it has been read for the last time.

    `rooms` is −1 for those that have none yet. The result is the number of rooms.
    """
    vacant = 0
    for term in range(len(targets)):
        if rooms[targets[term]] < 0:
            if vacant:
                vacant -= 1
                rooms[targets[term]] = free[vacant]
            else:
                rooms[targets[term]] = used
                used += 1
        reads[operands[term]] -= 1
        if not reads[operands[term]] and rooms[operands[term]]:
            free[vacant] = rooms[operands[term]]
            vacant += 1
    return int(used)


def rooms_of(sweep: Elimination) -> tuple[Array, int]:
    """Where a kernel keeps each slot, and how many such rooms it needs. The unknowns start in rooms
    1, 2, and so on. Room 0 stays empty, for the slots that nothing is added to.
    """
    rooms = np.zeros(sweep.constraints.stop, np.int64)
    rooms[sweep.targets], rooms[sweep.unknowns] = -1, 1 + np.arange(sweep.order)
    reads, free = np.bincount(sweep.operands, minlength=len(rooms)), np.empty_like(rooms)
    return rooms, _allot(sweep.targets, sweep.operands, reads, rooms, sweep.order + 1, free)


@kernel
def _bound(targets: Array, operands: Array, bits: Array) -> None:
    """The sweep without its signs, in logarithms."""
    for term in range(len(targets)):
        a, b = bits[targets[term]], bits[operands[term]]
        bits[targets[term]] = max(a, b) + math.log2(1 + 2.0 ** -abs(a - b))


@kernel
def _sweep(program: Array, depth: int, values: Array) -> None:
    """A line of the program is a target's room and length, and then an operand's, and a sign. The
    lines of one equation come together; its last has a positive sixth number.
    """
    first = 0
    for last in range(len(program)):
        if program[last, 5]:
            target, carry = program[last, 0] * depth, filled(0.0)
            for digit in range(program[last, 1]):
                total = filled(0.0)
                for term in range(first, last + 1):
                    if digit < program[term, 3]:
                        operand = load(values, (program[term, 2] * depth + digit) * LANES)
                        total = multiply_add(operand, float(program[term, 4]), total)
                # A carry moves on by one digit only, so the digits do not wait for each other.
                high = rounded(total, 1 / _BASE)
                low = multiply_add(high, -_BASE, total)
                store(values, (target + digit) * LANES, multiply_add(carry, 1.0, low))
                carry = high
            first = last + 1


def reduced_matrix(sweep: Elimination, report: Report) -> LimbMatrix:
    slots, order, (targets, operands) = (
        sweep.constraints.stop,
        sweep.order,
        (sweep.targets, sweep.operands),
    )
    bits = np.full(slots, -1000.0)
    bits[sweep.unknowns] = 0
    _bound(targets, operands, bits)
    # Three spare bits keep the top digit of a sum below half the base, so that it has no carry.
    lengths = np.maximum((bits + 3) // _DIGIT_BITS + 1, 1).astype(np.int32)
    (rooms, used), depth = rooms_of(sweep), int(lengths.max())
    program = np.empty((len(targets), 6), np.int32)
    ends = np.append(targets[1:] != targets[:-1], True)[: len(targets)]
    parts = (
        rooms[targets],
        lengths[targets],
        rooms[operands],
        lengths[operands],
        2 * sweep.adds - 1,
        ends,
    )
    for index, part in enumerate(parts):
        program[:, index] = part
    blocks, outputs = -(-order // LANES), np.array(sweep.constraints)
    limbs = np.zeros((depth, 2, order, blocks, LANES), np.float32)
    is_set = (np.arange(depth) < lengths[outputs, None])[..., None]

    def work(block: int, scratch: Array) -> None:
        values = scratch.reshape(used, depth, LANES)
        values[: order + 1] = 0
        own = np.arange(block * LANES, min(block * LANES + LANES, order))
        values[1 + own, 0, own % LANES] = 1
        _sweep(program, depth, scratch)
        digits = np.where(is_set, values[rooms[outputs]], 0).transpose(1, 0, 2)
        high = np.rint(digits / _HALF_BASE)
        limbs[:, 0, :, block], limbs[:, 1, :, block] = digits - high * _HALF_BASE, high

    on_every_core(work, blocks, used * depth * LANES, "Sweeping", report)
    flat = limbs.reshape(2 * depth, order, blocks * LANES)[..., :order]
    return LimbMatrix(flat[: np.flatnonzero(flat.any(axis=(1, 2))).max(initial=0) + 1])
