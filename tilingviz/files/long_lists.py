"""Lists of millions of cells, kept from the JSON parser, which would need seconds and gigabytes."""

import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tilingviz.model.errors import InputError
from tilingviz.model.grid import MAX_COORDINATE
from tilingviz.model.lattice import Array

LONG = 1_000_000  # characters
_START = re.compile(r'"cells"\s*:\s*(?=\[\s*\[)')
_BLANKS = b" \t\r\n"
_ENTRY = re.compile(rb"\s*\[\s*-?\d+\s*,\s*-?\d+\s*\]\s*,")
_PUNCTUATION_TO_BLANKS = bytes.maketrans(b"[],", b"   ")


@dataclass(frozen=True)
class LongList:
    """The entries of a list, which lie between `start` and `stop` in the text."""

    text: str
    start: int
    stop: int

    def _pieces(self) -> Iterator[bytes]:
        """Whole entries, each with a comma after it."""
        start = self.start
        while start < self.stop:
            stop = self.text.find("],", start + LONG, self.stop) + 1 or self.stop
            yield self.text[start:stop].encode("ascii", "replace") + b","
            start = stop + 1

    def cells(self) -> Array:
        # Punctuation first, which finds most damage in a fraction of the time that numbers take.
        sizes: list[int] = []
        for piece in self._pieces():
            punctuation = piece.translate(None, _BLANKS + b"-0123456789")
            if punctuation != b"[,]," * (len(punctuation) // 4):
                raise _fault(piece, sum(sizes))
            sizes.append(len(punctuation) // 4)
        cells, done = np.empty((sum(sizes), 2), np.int64), 0
        for piece, size in zip(self._pieces(), sizes, strict=True):
            numbers = _numbers(piece)
            if numbers is None or len(numbers) != 2 * size:
                raise _fault(piece, done)
            if not -MAX_COORDINATE <= numbers.min() <= numbers.max() <= MAX_COORDINATE:
                raise InputError(
                    f'"cells" is too large: the limit on a number is {MAX_COORDINATE:,}'
                )
            cells[done : done + size] = numbers.reshape(-1, 2)
            done += size
        return cells


def _numbers(piece: bytes) -> Array | None:
    codes = np.frombuffer(piece.translate(None, _BLANKS), np.uint8)
    digit = codes - np.uint8(ord("0")) < 10
    # A number ends before each "]" and before each comma that does not follow one.
    closes = (codes[1:] == ord("]")) | ((codes[1:] == ord(",")) & (codes[:-1] != ord("]")))
    if (closes & ~digit[:-1]).any() or ((codes[:-1] == ord("-")) & ~digit[1:]).any():
        return None
    try:
        return np.fromstring(piece.translate(_PUNCTUATION_TO_BLANKS), np.int64, sep=" ")
    except ValueError:
        return None


def _fault(piece: bytes, before: int) -> InputError:
    at = 0
    while found := _ENTRY.match(piece, at):
        at, before = found.end(), before + 1
    shown = " ".join(piece[at : at + 24].decode().split())
    return InputError(f'entry {before + 1} of "cells", at {shown!r}, is not a cell [x, y]')


def set_aside(text: str) -> tuple[str, dict[str, LongList]]:
    """The text with a string in place of each long list of cells, and the list of each string."""
    parts, lists, done = [], {}, 0
    while len(text) - done > LONG and (found := _START.search(text, done)):
        closing = text.find("}", found.end())
        next_key = text.find('"', found.end(), closing)
        end = text.rfind("]", found.end(), closing if next_key < 0 else next_key)
        if (
            closing < 0
            or end - found.end() < LONG
            or text.count("[", found.end(), end) != text.count("]", found.end(), end) + 1
        ):
            parts.append(text[done : found.end()])
            done = found.end()
            continue
        name = secrets.token_hex(16)
        lists[name] = LongList(text, found.end() + 1, end)
        # The line breaks stay, so that a later fault is reported at its own line.
        parts += [text[done : found.end()], f'"{name}"', "\n" * text.count("\n", found.end(), end)]
        done = end + 1
    return ("".join([*parts, text[done:]]) if lists else text), lists
