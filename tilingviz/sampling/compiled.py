"""Numba, set up so that kernels release the GIL and are compiled only once."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# SplitMix64's step: the odd number nearest to 2⁶⁴ over the golden ratio.
GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def kernel(function: Function) -> Function:
    """Kernels allocate nothing, so they run without reference counts, which are atomic and slow."""
    compiled = numba.njit(nogil=True, error_model="numpy", _nrt=False)(function)
    # Raised when neither the installation nor the user's cache folder is writable.
    with suppress(RuntimeError):
        compiled.enable_caching()
    return cast("Function", compiled)


def inlined(function: Function) -> Function:
    return cast("Function", register_jitable(inline="always")(function))


@inlined
def scramble(word: Any) -> Any:
    """SplitMix64's output function (Steele, Lea and Flood), for a counter that steps by GOLDEN.

    A counter gives the randomness of any past time again, with nothing stored.
    """
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))
