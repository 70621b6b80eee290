"""An elimination carried out in Python, on numbers or vectors of any kind."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, repeat
from typing import Any

import numpy as np
from gmpy2 import mpz, pack, unpack

from tilingviz.arithmetic.fields import Field
from tilingviz.arithmetic.limbs import LIMB_BITS, limbs_of
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.model.arrays import Floats, Indices
from tilingviz.model.progress import Progress, Report

# Terms between two reports of progress: a few milliseconds, even for long numbers.
_BATCH = 2000
EVERY_VARIABLE = slice(None)


def run(
    sweep: Elimination,
    start: dict[int, Any],
    report: Report,
    *,
    keep: Indices | slice = EVERY_VARIABLE,
    backward: bool = False,
    absolute: bool = False,
    field: Field | None = None,
    zero: Any = 0,
) -> list[Any]:
    """The variables after the sweep, if they `start` with these values and the rest with `zero`.

    Args:
        keep: The variables that are wanted. Others are cleared after their last use.
        backward: Run the transpose, which gives the effect of each variable on those that start.
        absolute: Ignore the signs, which bounds the true values.
        field: The numbers in which to apply the weights. Without it they are ignored.
    """
    step = -1 if backward else 1
    targets, operands = sweep.targets[::step], sweep.operands[::step]
    if backward:
        targets, operands = operands, targets
    adds = sweep.adds[::step] | absolute
    factors: Iterable[Any] = repeat(None)
    if field and sweep.ratios:
        factors = sweep.ratios.on(sweep.terms[::step]).numbers(field)
    values = [zero] * sweep.constraints.stop
    for variable, value in start.items():
        values[variable] = value
    last_use = np.full(len(values), -1)
    np.maximum.at(last_use, operands, np.arange(len(operands)))
    last_use[keep] = -1
    clears = last_use[operands] == np.arange(len(operands))
    terms = zip(
        targets.tolist(), operands.tolist(), adds.tolist(), clears.tolist(), factors, strict=False
    )
    for done in range(0, len(targets), _BATCH):
        report(Progress("Sweeping", done / len(targets)))
        for target, operand, add, clear, factor in islice(terms, _BATCH):
            term = values[operand] if factor is None else values[operand] * factor
            values[target] = values[target] + term if add else values[target] - term
            if clear:
                values[operand] = zero
    return values


def expand(
    sweep: Elimination,
    inputs: Sequence[int],
    outputs: Sequence[int],
    report: Report,
    field: Field | None = None,
) -> list[list[Any]]:
    """[output][input]: the coefficient of each input variable in each output variable.

    They are integers, unless there are weights and a `field` for them.
    """
    keep = np.array(outputs, np.int64)
    if not (field and sweep.ratios):
        return packed_run(sweep, inputs, report, keep).rows(outputs)
    zero, units = field.matrix(1, len(inputs)), unit_vectors(inputs, field)
    values = run(sweep, units, report, keep=keep, field=field, zero=zero)
    return [values[output].entries() for output in outputs]


def reduced_matrix(
    sweep: Elimination, report: Report, field: Field | None = None
) -> list[list[Any]]:
    return expand(sweep, sweep.unknowns.tolist(), sweep.constraints, report, field)


def unit_vectors(variables: Sequence[int], field: Field) -> dict[int, Any]:
    """For the k-th variable, a matrix of one row that has a 1 in place k."""
    units = {variable: field.matrix(1, len(variables)) for variable in variables}
    for place, variable in enumerate(variables):
        units[variable][0, place] = 1
    return units


@dataclass(frozen=True, eq=False)
class PackedVectors:
    """One GMP integer holds a whole vector, so that a term of the sweep is a single addition:

    | input 2 | input 1 | input 0 |      each entry has `width` bits
    """

    values: list[Any]
    width: int
    length: int

    def rows(self, variables: Iterable[int]) -> list[list[int]]:
        if not self.length:  # which some versions of gmpy2 crash on
            return [[] for _ in variables]
        # A negative entry borrows from the next. Adding half the range to each undoes that.
        half = 1 << (self.width - 1)
        halves = pack([half] * self.length, self.width)
        vectors = (unpack(self.values[variable] + halves, self.width) for variable in variables)
        return [[int(entry) - half for entry in vector[: self.length]] for vector in vectors]

    def limbs(self, variables: Iterable[int], factor: int = 1) -> Floats:
        """[limb, variable, input]: the same numbers, times 1 or 2, as a `LimbMatrix` holds them."""
        vectors, depth = [factor * self.values[each] for each in variables], self.width // LIMB_BITS
        limbs = limbs_of(vectors, self.length * depth).reshape(len(vectors), self.length, depth)
        return limbs.transpose(2, 0, 1)


def packed_run(
    sweep: Elimination,
    inputs: Sequence[int],
    report: Report,
    keep: Indices | slice = EVERY_VARIABLE,
    backward: bool = False,
) -> PackedVectors:
    """`run` without weights, from a unit vector for each input. A first run finds the width."""
    ones = dict.fromkeys(inputs, 1)
    bounds = run(sweep, ones, report, keep=keep, backward=backward, absolute=True)
    longest = max(map(int.bit_length, np.array(bounds, object)[keep]), default=0)
    width = ((longest + 2) // LIMB_BITS + 1) * LIMB_BITS  # whole limbs, with three bits to spare
    units = {variable: mpz(1) << (width * place) for place, variable in enumerate(inputs)}
    values = run(sweep, units, report, keep=keep, backward=backward)
    return PackedVectors(values, width, len(inputs))
