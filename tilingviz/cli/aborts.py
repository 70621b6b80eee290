"""GMP and FLINT abort the process when memory runs out. This turns that into an exit status."""

import ctypes
import os
import signal
import sys
from contextlib import suppress

_MESSAGE = b"tilingviz: a library had to stop, most likely as there is not enough memory\n"


def _on_abort(number: int) -> None:
    with suppress(OSError):
        os.write(2, _MESSAGE)
    os._exit(2)


_HANDLER = ctypes.CFUNCTYPE(None, ctypes.c_int)(_on_abort)


def exit_on_abort() -> None:
    """Python's own handlers run only after the C one has returned, which is too late here."""
    with suppress(OSError, AttributeError):
        library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
        library.signal(int(signal.SIGABRT), _HANDLER)
