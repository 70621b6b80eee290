"""Ball arithmetic at a chosen precision."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

import flint

_precision_lock = RLock()  # FLINT's precision is one setting for all threads


@contextmanager
def precision(bits: int) -> Iterator[None]:
    with _precision_lock, flint.ctx.workprec(bits):
        yield


def ball_inverse(matrix: flint.fmpz_mat | flint.arb_mat) -> flint.arb_mat | None:
    """Balls that hold the inverse, or None if the present precision cannot tell."""
    try:
        return flint.arb_mat(matrix).inv()
    except ZeroDivisionError:
        return None
