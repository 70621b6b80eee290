"""Ball arithmetic at a chosen precision."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import RLock

import flint

_precision_lock = RLock()  # FLINT's precision is one setting for all threads


@contextmanager
def precision(bits: int) -> Iterator[None]:
    with _precision_lock, flint.ctx.workprec(bits):
        yield


class TooFewBitsError(ArithmeticError):
    """The balls are too wide to decide something, such as whether a matrix is singular."""


@contextmanager
def trying_precision(bits: int) -> Iterator[None]:
    """The block is left early by a `TooFewBitsError`. Its caller then goes on to more bits."""
    with precision(bits), suppress(TooFewBitsError):
        yield


def solve(matrix: flint.arb_mat, right: flint.arb_mat) -> flint.arb_mat:
    try:
        # Left to itself, FLINT turns to plain elimination at high precision, which loses more.
        return matrix.solve(right, algorithm="precond")
    except ZeroDivisionError:
        raise TooFewBitsError from None
