"""Results on standard output; messages and progress on standard error."""

import sys
import time
from collections.abc import Iterable

from tilingviz.model.errors import InputError
from tilingviz.model.progress import Progress


class NoFormula(Exception):
    """The guesser has said why it found none."""


class Terminal:
    """On a terminal, it shows a line of progress once work has taken a second."""

    def __init__(self) -> None:
        self._next_report = time.monotonic() + 1
        self._shown_width = 0

    def report(self, progress: Progress) -> None:
        if time.monotonic() >= self._next_report and sys.stderr and sys.stderr.isatty():
            line = progress.stage
            if progress.fraction is not None and "%" not in line:
                line += f" {progress.fraction:.0%}"
            self._show(f"{line} (Ctrl-C stops)")
            self._next_report = time.monotonic() + 0.1

    def _show(self, line: str) -> None:
        if line or self._shown_width:
            print(f"\r{line:{self._shown_width}}\r", end="", file=sys.stderr, flush=True)
            self._shown_width = len(line)

    def write(self, pieces: Iterable[str]) -> None:
        if sys.stdout is None:
            raise InputError("cannot write the output: standard output is closed")
        for piece in pieces:
            self.clear()
            sys.stdout.write(piece)
            sys.stdout.flush()

    def write_line(self, line: str) -> None:
        self.write([line + "\n"])

    def tell(self, message: str) -> None:
        self.clear()
        if sys.stderr is not None:  # print would fall back on standard output
            print(f"tilingviz: {message}", file=sys.stderr)

    def clear(self) -> None:
        """Wipes the line of progress."""
        self._show("")
