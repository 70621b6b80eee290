"""Regions drawn in characters, a character a cell, top row first."""

import re

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.grid import MAX_BOX_CELLS, Box

_MAX_LINES = 2_000_000
VAX_LETTERS = "XAV<>"
# A reader tells the kind of a picture from so many of its first lines.
LINES_SAMPLED = 2000


def lines_of(text: str) -> list[str]:
    if text.count("\n") > _MAX_LINES:
        raise InputError(f"the picture is too large: it is over the limit of {_MAX_LINES:,} lines")
    return [line.rstrip() for line in text.split("\n")]


def letter_grid(lines: list[str], letters: str, hint: str) -> Array:
    """The picture's characters in upper case, bottom row first, without its blank margins."""
    drawn = [number for number, line in enumerate(lines) if line]
    if not drawn:
        raise InputError("there is no picture in it")
    rows = lines[drawn[0] : drawn[-1] + 1]
    stranger = re.compile(f"[^ {re.escape(letters + letters.lower())}]")
    for number in drawn:
        # A line this long is refused for its size in any case.
        found = stranger.search(lines[number], 0, MAX_BOX_CELLS)
        if found and found[0] == "\t":
            raise InputError(
                f"line {number + 1} has a tab, whose width is ambiguous in a picture; use spaces"
            )
        if found:
            raise InputError(
                f"line {number + 1}, column {found.start() + 1}: {excerpt(found[0])} is {hint}"
            )
        Box(0, 0, len(lines[number].lstrip()), len(rows)).checked()
    margin = min(len(row) - len(row.lstrip()) for row in rows if row)
    box = Box(0, 0, max(map(len, rows)) - margin, len(rows)).checked()
    packed = "".join(row[margin:].ljust(box.width) for row in reversed(rows))
    return np.frombuffer(packed.upper().encode(), np.uint8).reshape(box.height, box.width)
