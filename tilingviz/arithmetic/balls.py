"""Ball arithmetic at a chosen precision."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import RLock

import flint
import numpy as np

from tilingviz.model.arrays import LongNumbers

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


def as_matrix(array: LongNumbers) -> flint.arb_mat:
    return flint.arb_mat(*array.shape, array.ravel().tolist())


def as_array(matrix: flint.arb_mat) -> LongNumbers:
    """NumPy can take its rows and columns apart, which FLINT's matrices cannot."""
    return np.fromiter(matrix.entries(), object).reshape(matrix.nrows(), matrix.ncols())
