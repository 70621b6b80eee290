"""The compiled twin of `plain_sweep.run`, for integers in limbs and for residues.

A variable is a run of vectors of eight doubles, and lives in a register only while it is needed.
The same loop serves both kinds of number. It divides each sum by a modulus and keeps the remainder:
a long integer carries the quotient to its next digit, and a residue drops it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.doubles import (
    LANES,
    filled,
    load,
    multiply_add,
    padded_length,
    rounded,
    store,
)
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.model.arrays import Floats, Indices, Integers

# Targets and operands are registers, and their lengths count vectors. `factor` is a place in a
# table, and `is_last` marks the end of an equation.
_TERM = np.dtype(
    [
        (name, np.int32)
        for name in ("target", "target_length", "operand", "operand_length", "factor", "is_last")
    ]
)
Terms = NDArray[np.void]


@dataclass(frozen=True, eq=False)
class Program:
    """The unknowns start in registers 1, 2, and so on, and the constraints end in `outputs`.

    Register 0 stays 0, for the variables that nothing is added to.
    """

    terms: Terms
    outputs: Indices
    registers: int

    @staticmethod
    def of(sweep: Elimination, lengths: Integers, weights: Indices | int = 0) -> "Program":
        """`lengths` are those of the variables. A term whose weight has the number k finds its
        factor at place 2k of the table if it subtracts, and at 2k + 1 if it adds.
        """
        targets, operands = sweep.targets, sweep.operands
        registers = np.zeros(sweep.constraints.stop, np.int64)
        registers[targets] = -1
        registers[sweep.unknowns] = 1 + np.arange(sweep.order)
        reads = np.bincount(operands, minlength=len(registers))
        used = _allocate(targets, operands, reads, registers, sweep.order + 1, np.empty_like(reads))
        terms = np.empty(len(targets), _TERM)
        terms["target"], terms["target_length"] = registers[targets], lengths[targets]
        terms["operand"], terms["operand_length"] = registers[operands], lengths[operands]
        terms["factor"] = 2 * weights + sweep.adds
        terms["is_last"] = np.diff(targets, append=-1) != 0
        return Program(terms, registers[sweep.constraints.start :], used)


@kernel
def _allocate(
    targets: Indices,
    operands: Indices,
    reads: Integers,
    registers: Indices,
    used: int,
    free: Indices,
) -> int:
    """Gives a register to each variable that has −1, and returns how many are used in all.

    A register is free again once its variable has had all its `reads`.
    """
    vacant = 0
    for term in range(len(targets)):
        target, operand = targets[term], operands[term]
        if registers[target] < 0 and vacant:
            vacant -= 1
            registers[target] = free[vacant]
        elif registers[target] < 0:
            registers[target] = used
            used += 1
        reads[operand] -= 1
        if not reads[operand] and registers[operand]:
            free[vacant] = registers[operand]
            vacant += 1
    return int(used)


@helper  # so that each caller gets a loop of its own, without the other's branches
def run(
    terms: Terms, factors: Floats, modulus: float, carries: bool, length: int, values: Floats
) -> None:
    """`values` is [register, vector, lane] but flat, with `length` vectors in each register.

    Residues fill their registers. A long integer has only as many digits as it needs.
    """
    reciprocal, is_first = 1 / modulus, True
    for index in range(len(terms)):
        term = terms[np.uint64(index)]  # unsigned, which spares the test for a negative index
        target, operand = term.target * length * LANES, term.operand * length * LANES
        operand_stop, is_last = term.operand_length * LANES, term.is_last
        factor, carry = factors[np.uint64(term.factor)], filled(0.0)
        for at in range(0, (term.target_length if carries else length) * LANES, LANES):
            total = filled(0.0) if is_first else load(values, target + at)
            if at < operand_stop or not carries:
                total = multiply_add(load(values, operand + at), factor, total)
            if is_last:
                quotient = rounded(total, reciprocal)
                total = multiply_add(quotient, -modulus, total)
                if carries:  # by one digit only, so the digits do not wait for each other
                    total, carry = multiply_add(carry, 1.0, total), quotient
            store(values, target + at, total)
        is_first = is_last != 0


@helper
def run_in_residues(
    terms: Terms,
    outputs: Indices,
    order: int,
    factors: Floats,
    scale: float,
    prime: float,
    registers: Floats,
    matrix: Floats,
) -> None:
    """Fills in the reduced matrix times the scale, for so many unknowns as the `order`."""
    width = padded_length(order)
    for at in range(0, (order + 1) * width, LANES):
        store(registers, at, filled(0.0))
    for unknown in range(order):
        registers[(1 + unknown) * width + unknown] = scale
    run(terms, factors, prime, False, width // LANES, registers)
    for row in range(len(outputs)):
        for at in range(0, width, LANES):
            store(matrix, row * width + at, load(registers, outputs[row] * width + at))
