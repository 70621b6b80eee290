"""Random bits from a counter, for the kernels."""

from typing import Any

import numpy as np

from tilingviz.arithmetic.compiled import inlined

# SplitMix64's step: the odd number nearest to 2⁶⁴ over the golden ratio.
GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@inlined
def scramble(word: Any) -> Any:
    """SplitMix64's output function (Steele, Lea and Flood), for a counter that steps by GOLDEN.

    A counter gives the randomness of any past time again, with nothing stored.
    """
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))
