"""Results on standard output; messages and progress on standard error."""

import sys
import time
from collections.abc import Iterable

from tilingviz.model.errors import InputError
from tilingviz.model.progress import Progress


class Terminal:
    """Results on standard output; on a terminal, a line of progress once work takes a second."""

    def __init__(self) -> None:
        self._next_report = time.monotonic() + 1
        self._shown = 0

    def report(self, progress: Progress) -> None:
        if time.monotonic() >= self._next_report and sys.stderr and sys.stderr.isatty():
            share = (
                ""
                if progress.fraction is None or "%" in progress.stage
                else f" {progress.fraction:.0%}"
            )
            self._show(f"{progress.stage}{share} (Ctrl-C stops)")
            self._next_report = time.monotonic() + 0.1

    def _show(self, line: str) -> None:
        if line or self._shown:
            print(f"\r{line:{self._shown}}\r", end="", file=sys.stderr, flush=True)
            self._shown = len(line)

    def write(self, pieces: Iterable[str]) -> None:
        if sys.stdout is None:
            raise InputError("cannot write the output: standard output is closed")
        for piece in pieces:
            self._show("")
            sys.stdout.write(piece)
            sys.stdout.flush()

    def tell(self, message: str) -> None:
        self._show("")
        if sys.stderr is not None:  # print would fall back on standard output
            print(f"tilingviz: {message}", file=sys.stderr)

    def finish(self) -> None:
        self._show("")
