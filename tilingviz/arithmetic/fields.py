"""The two kinds of number in which weights are worked with: exact fractions, and balls."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import flint


class Field(NamedTuple):
    """FLINT's way to make a number from a fraction, and its type of matrix for such numbers."""

    number: Callable[[Fraction], Any]
    matrix: Callable[..., Any]


FRACTIONS = Field(lambda value: flint.fmpq(value.numerator, value.denominator), flint.fmpq_mat)
BALLS = Field(lambda value: flint.arb(FRACTIONS.number(value)), flint.arb_mat)
