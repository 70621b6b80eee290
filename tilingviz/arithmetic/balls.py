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


class _TooFewBitsError(ArithmeticError):
    """The balls cannot tell a matrix from a singular one."""


@contextmanager
def trying_precision(bits: int) -> Iterator[None]:
    """The block is left early if `solve` fails in it. Its caller then goes on to more bits."""
    with precision(bits), suppress(_TooFewBitsError):
        yield


def solve(matrix: flint.arb_mat, right: flint.arb_mat) -> flint.arb_mat:
    try:
        # Left to itself, FLINT turns to plain elimination at high precision, which loses more.
        return matrix.solve(right, algorithm="precond")
    except ZeroDivisionError:
        raise _TooFewBitsError from None
