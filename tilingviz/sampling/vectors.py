"""A Numba type of four or eight 64-bit words that is one vector register.

The flip kernel reads and writes twelve overlapping stretches of one array. A compiler cannot
prove such a loop safe to vectorise, so the kernel says it outright."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import overload

from tilingviz.arithmetic.compiled import VectorType, has_512_bit_registers, intrinsic

# Eight words in two registers would be slower than four in one. No sample depends on the choice.
VECTOR_WORDS = 8 if has_512_bit_registers() else 4
_word_vector = VectorType(ir.IntType(64), VECTOR_WORDS)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    return _word_vector(array, types.intp), _word_vector.load


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    return types.none(array, types.intp, value), _word_vector.store


@intrinsic
def has_a_bit(typing: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = builder.bitcast(arguments[0], ir.IntType(64 * VECTOR_WORDS))
        return builder.icmp_unsigned("!=", whole, whole.type(0))

    return types.boolean(value), generate


def _define(python_operator: Callable[..., Any], instruction: str) -> None:
    """Lane by lane; a single word on the right acts on every lane."""

    @intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(
                arguments[0], _word_vector.spread(builder, arguments[1])
            )

        return _word_vector(left, right if right == _word_vector else types.uint64), generate

    def choose(left: Any, right: Any) -> Any:
        def implementation(left: Any, right: Any) -> Any:
            return apply(left, right)

        return implementation if left == _word_vector else None

    overload(python_operator)(choose)


for _operator, _instruction in (
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.add, "add"),
    (operator.mul, "mul"),
    (operator.lshift, "shl"),
    (operator.rshift, "lshr"),
):
    _define(_operator, _instruction)
