"""Eight doubles at a time, as exact whole numbers and residues, for kernels.

A double holds every whole number up to 2⁵³. While all products and sums stay below that, no step
rounds, and so it does not matter whether the processor fuses a multiplication with an addition.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from tilingviz.arithmetic.compiled import VectorType, helper, intrinsic
from tilingviz.model.arrays import Floats, Indices

LANES = 8
_doubles = VectorType(ir.DoubleType(), LANES)
_floats = VectorType(ir.FloatType(), LANES)
# Doubles of this size have no fraction, so adding it and taking it away rounds to a whole number.
_ROUNDER = 1.5 * 2.0**52


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """From an array of doubles or of floats."""
    stored = _floats if array.dtype == types.float32 else _doubles

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = stored.load(context, builder, signature, arguments)
        return vector if stored is _doubles else builder.fpext(vector, _doubles.machine_type)

    return _doubles(array, types.intp), generate


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    return types.none(array, types.intp, value), _doubles.store


@intrinsic
def filled(typing: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _doubles.spread(builder, arguments[0])

    return _doubles(types.float64), generate


@intrinsic
def multiply_add(typing: Any, vector: Any, factor: Any, addend: Any) -> Any:
    """`vector` × `factor` + `addend`, where the last two may be single numbers."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(_doubles.machine_type, [_doubles.machine_type] * 3)
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f64")
        return builder.call(function, [_doubles.spread(builder, each) for each in arguments])

    kinds = (each if each == _doubles else types.float64 for each in (factor, addend))
    return _doubles(vector, *kinds), generate


@helper
def rounded(vector: Any, factor: float) -> Any:
    """The whole numbers nearest to `vector` × `factor`, which must be below 2⁵¹."""
    return multiply_add(multiply_add(vector, factor, _ROUNDER), 1.0, -_ROUNDER)


@helper
def reduced(vector: Any, prime: float, reciprocal: float) -> Any:
    """Residues of size at most p/2 + 2: the quotient is off by at most 2⁻⁵² of itself before it
    is rounded, and that is 2 once multiplied by p.
    """
    return multiply_add(rounded(vector, reciprocal), -prime, vector)


@helper
def padded_length(size: int) -> int:
    """Of a row of so many doubles, in whole vectors."""
    return -(-size // LANES) * LANES


@helper
def product(vector: Any, factor: Any, prime: float) -> Any:
    """Of residues, as residues. The factor may be a single one."""
    return reduced(multiply_add(vector, factor, 0.0), prime, 1 / prime)


@helper
def residue(value: float, prime: float, reciprocal: float) -> float:
    """As `reduced`, for one number."""
    return value - ((value * reciprocal + _ROUNDER) - _ROUNDER) * prime


@helper
def inverse(value: float, prime: float) -> float:
    """Of a residue other than 0, by Euclid's algorithm with nearest quotients."""
    before, factor_before, factor = prime, 0.0, 1.0
    while abs(value) > 1:
        quotient = (before / value + _ROUNDER) - _ROUNDER
        before, value = value, before - quotient * value
        factor_before, factor = factor, factor_before - quotient * factor
    return factor * value


@helper
def power(base: float, exponent: int, prime: float) -> float:
    """A residue to any whole power, by repeated squaring."""
    reciprocal, total = 1 / prime, 1.0
    if exponent < 0:
        base, exponent = inverse(base, prime), -exponent
    while exponent:
        if exponent & 1:
            total = residue(total * base, prime, reciprocal)
        base, exponent = residue(base * base, prime, reciprocal), exponent >> 1
    return total


@helper
def pivoted_determinant(matrix: Floats, size: int, prime: float, rows: Indices) -> float:
    """Modulo the prime, of residues in rows padded to whole vectors. The matrix is used up, and
    `rows` is left with an order of the rows in which no leading minor vanishes.
    """
    width, reciprocal, total = padded_length(size), 1 / prime, 1.0
    for row in range(size):
        rows[row] = row
    for step in range(size):
        found = step
        while found < size and not residue(matrix[rows[found] * width + step], prime, reciprocal):
            found += 1
        if found == size:
            return 0.0
        rows[step], rows[found] = rows[found], rows[step]
        top, first = rows[step] * width, step - step % LANES
        for at in range(top + first, top + width, LANES):
            store(matrix, at, reduced(load(matrix, at), prime, reciprocal))
        pivot = matrix[top + step]
        total = residue(total * (pivot if found == step else -pivot), prime, reciprocal)
        scale = -inverse(pivot, prime)
        for row in range(step + 1, size):
            own = rows[row] * width
            entry = residue(matrix[own + step], prime, reciprocal)
            factor = residue(entry * scale, prime, reciprocal)
            for at in range(first, width, LANES):
                sums = multiply_add(load(matrix, top + at), factor, load(matrix, own + at))
                store(matrix, own + at, sums)
    return total
