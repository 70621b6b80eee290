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


@contextmanager
def trying_precision(bits: int) -> Iterator[None]:
    """The block is left early if it inverts a matrix that these balls cannot tell from a singular
    one. Its caller then goes on to more bits.
    """
    with precision(bits), suppress(ZeroDivisionError):
        yield
