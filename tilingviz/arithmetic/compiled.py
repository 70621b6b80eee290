"""Numba, set up so that kernels release the GIL and are compiled only once."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic as numba_intrinsic
from numba.extending import models, register_jitable, register_model

Function = TypeVar("Function", bound=Callable[..., Any])
intrinsic: Callable[[Any], Any] = numba_intrinsic


def kernel(function: Function) -> Function:
    """Kernels allocate nothing, so they run without reference counts, which are atomic and slow."""
    compiled = numba.njit(nogil=True, error_model="numpy", _nrt=False)(function)
    # Raised when neither the installation nor the user's cache folder is writable.
    with suppress(RuntimeError):
        compiled.enable_caching()
    return cast("Function", compiled)


def has_512_bit_registers() -> bool:
    """On the processor that Numba compiles for, by which its cache is keyed too."""
    return "+avx512dq" in cpu_target.target_context.codegen().magic_tuple()[-1]


def inlined(function: Function) -> Function:
    return cast("Function", register_jitable(inline="always")(function))


def helper(function: Function) -> Function:
    """As `inlined`, but left to LLVM, which compiles sooner where it is called from many places."""
    return cast(
        "Function", register_jitable(forceinline=True, error_model="numpy", _nrt=False)(function)
    )


class VectorType(types.Type):  # type: ignore[misc]
    """A vector register. LLVM lowers it to whatever the processor has."""

    def __init__(self, element: Any, lanes: int) -> None:
        self.machine_type = ir.VectorType(element, lanes)
        super().__init__(name=str(self.machine_type))

    def _address(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        index = arguments[1]
        if context.enable_boundscheck:
            for end in (index, builder.add(index, index.type(self.machine_type.count - 1))):
                cgutils.do_boundscheck(context, builder, end, array.nitems, 0)
        return builder.bitcast(builder.gep(array.data, [index]), self.machine_type.as_pointer())

    def load(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        """The code of an intrinsic that takes an array and an index."""
        address = self._address(context, builder, signature, arguments)
        return builder.load(address, align=4, typ=self.machine_type)

    def store(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        """The code of an intrinsic that takes an array, an index and a vector."""
        builder.store(arguments[2], self._address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    def spread(self, builder: Any, value: Any) -> Any:
        """A vector as it is, or one number in every lane."""
        if value.type == self.machine_type:
            return value
        vector = ir.Constant(self.machine_type, ir.Undefined)
        for lane in range(self.machine_type.count):
            vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
        return vector


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: VectorType) -> None:
        super().__init__(manager, numba_type, numba_type.machine_type)
