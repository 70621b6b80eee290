"""A Numba type of four 64-bit words that is one vector register.

The flip kernel reads and writes twelve overlapping stretches of one array. A compiler cannot
prove such a loop safe to vectorise, so the kernel says it outright. LLVM lowers the type to
whatever the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from tilingviz.sampling.planes import VECTOR_WORDS

_VECTOR = ir.VectorType(ir.IntType(64), VECTOR_WORDS)
_intrinsic: Callable[[Any], Any] = intrinsic


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="WordVector")


_word_vector = _VectorType()


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = arguments[1]
    if context.enable_boundscheck:
        for end in (index, builder.add(index, index.type(VECTOR_WORDS - 1))):
            cgutils.do_boundscheck(context, builder, end, array.nitems, 0)
    return builder.bitcast(builder.gep(array.data, [index]), _VECTOR.as_pointer())


@_intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8, typ=_VECTOR)

    return _word_vector(array, types.intp), generate


@_intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(array, types.intp, value), generate


def _spread(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for lane in range(VECTOR_WORDS):
        vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
    return vector


def _define(python_operator: Callable[..., Any], instruction: str) -> None:
    """Lane by lane; a single word on the right acts on every lane."""

    @_intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(arguments[0], _spread(builder, arguments[1]))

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
