"""Regions drawn in characters, a character a cell, top row first."""

from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Box

_MAX_LINES = 2_000_000
VAX_LETTERS = "XAV<>"
# A reader tells the kind of a picture from so many of its first lines.
LINES_SAMPLED = 2000


class NotABoardError(Exception):
    """The text is not even close to being a board."""


def lines_of(text: str) -> list[str]:
    if text.count("\n") > _MAX_LINES:
        raise InputError(f"the picture is too large: it is over the limit of {_MAX_LINES:,} lines")
    return [line.rstrip() for line in text.split("\n")]


def drawn_lines(lines: list[str]) -> list[int]:
    """The indices of those that are not empty."""
    return [number for number, line in enumerate(lines) if line]


def left_margin(rows: list[str]) -> int:
    return min(len(row) - len(row.lstrip(" ")) for row in rows if row)


def packed(rows: list[str]) -> tuple[str, int]:
    """The rows as one string, without their left margin and padded to one width; and that width."""
    margin = left_margin(rows)
    width = max(map(len, rows)) - margin
    Box(0, 0, width, len(rows)).checked()
    return "".join(row[margin:].ljust(width) for row in rows), width


def tab_refusal(line_number: int) -> InputError:
    return InputError(
        f"line {line_number} has a tab, whose width is ambiguous in a picture; use spaces"
    )
