"""Lists of millions of entries, which would cost the JSON parser seconds and gigabytes."""

import math
import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tilingviz.model.errors import InputError
from tilingviz.model.grid import MAX_COORDINATE
from tilingviz.model.lattice import Array

LONG = 1_000_000  # characters
_FEWEST_ENTRIES = 1000
# Its last quote can only close a string, so what follows is not part of a caption.
_KEY = re.compile(r'"[\w-]+"\s*:\s*\Z')
_BLANKS = b" \t\r\n"
_PUNCTUATION_TO_BLANKS = bytes.maketrans(b"[],", b"   ")


@dataclass(frozen=True)
class LongList:
    """The entries of a list, which lie between `start` and `stop` in the text."""

    text: str
    start: int
    stop: int

    def _pieces(self, depth: int) -> Iterator[bytes]:
        """Whole entries, each with a comma after it."""
        start, entry_end = self.start, re.compile(r"\]\s*" * depth + "(?=,)")
        while start < self.stop:
            found = entry_end.search(self.text, start + LONG, min(start + 2 * LONG, self.stop))
            stop = found.end() if found else min(start + 2 * LONG, self.stop)
            yield self.text[start:stop].encode("ascii", "replace") + b","
            start = stop + 1

    def integers(self, shape: tuple[int, ...], name: str, form: str) -> Array:
        """The entries as an array, if each is nested lists of whole numbers with this shape."""
        template = _template(shape) + b","
        skeleton = template.replace(b"0", b"")

        def fault(piece: bytes, before: int) -> InputError:
            tokens = (re.escape(bytes([code])).replace(b"0", rb"-?\d+") for code in template)
            entry, at = re.compile(rb"\s*" + rb"\s*".join(tokens)), 0
            while found := entry.match(piece, at):
                at, before = found.end(), before + 1
            shown = " ".join(piece[at : at + 24].decode().split())
            return InputError(f"entry {before + 1} of {name}, at {shown!r}, is not {form}")

        # Punctuation first, which finds most damage in a fraction of the time that numbers take.
        sizes: list[int] = []
        for piece in self._pieces(len(shape)):
            punctuation = piece.translate(None, _BLANKS + b"-0123456789")
            if punctuation != skeleton * (len(punctuation) // len(skeleton)):
                raise fault(piece, sum(sizes))
            sizes.append(len(punctuation) // len(skeleton))
        array, done = np.empty((sum(sizes), *shape), np.int64), 0
        for piece, size in zip(self._pieces(len(shape)), sizes, strict=True):
            numbers = _numbers(piece)
            if numbers is None or len(numbers) != size * math.prod(shape):
                raise fault(piece, done)
            if not -MAX_COORDINATE <= numbers.min() <= numbers.max() <= MAX_COORDINATE:
                raise too_large(name)
            array[done : done + size] = numbers.reshape(-1, *shape)
            done += size
        return array


def too_large(name: str) -> InputError:
    return InputError(f"{name} is too large: the limit on a number is {MAX_COORDINATE:,}")


def _template(shape: tuple[int, ...]) -> bytes:
    return b"[" + b",".join([_template(shape[1:])] * shape[0]) + b"]" if shape else b"0"


def _is_digit(codes: Array) -> Array:
    return codes - np.uint8(ord("0")) < 10


def _numbers(piece: bytes) -> Array | None:
    codes = np.frombuffer(piece.translate(None, _BLANKS), np.uint8)
    # A number ends before each "]" and each comma, unless a "]" does.
    closes = ((codes[1:] == ord("]")) | (codes[1:] == ord(","))) & (codes[:-1] != ord("]"))
    if (closes & ~_is_digit(codes[:-1])).any():
        return None
    spaced = np.frombuffer(piece, np.uint8)
    if ((spaced[:-1] == ord("-")) & ~_is_digit(spaced[1:])).any():
        return None
    try:
        return np.fromstring(piece.translate(_PUNCTUATION_TO_BLANKS), np.int64, sep=" ")
    except ValueError:
        return None


def _stretch_without(marks: str, text: str, at: int) -> tuple[int, int]:
    after = (text.find(mark, at) for mark in marks)
    return (
        max(text.rfind(mark, 0, at) for mark in marks) + 1,
        min((found for found in after if found >= 0), default=len(text)),
    )


def _list_around(text: str, at: int) -> tuple[LongList | None, int]:
    """A key's long list of numbers or of flat objects, and how far there is no other."""
    left, right = _stretch_without('"{}', text, at)
    if of_numbers := right - left > LONG:
        start, stop = text.find("[", left, right) + 1, text.rfind("]", left, right)
    else:
        start, stop = left, right = _stretch_without("[]", text, at)
    if (
        stop - start < LONG
        or (text[start - 1], text[stop : stop + 1]) != ("[", "]")
        or not _KEY.search(text[max(start - 200, 0) : start - 1])
        or text.count(",", start, start + LONG) < _FEWEST_ENTRIES
        or not (text.isascii() or text[start:stop].isascii())
    ):
        whole = False
    elif of_numbers:
        whole = text.count("[", start, stop) == text.count("]", start, stop)
    else:
        whole = (
            text[start : start + 200].lstrip().startswith("{")
            and text.find("\\", start, stop) < 0
            and text.count('"', start, stop) % 2 == 0
        )
    return LongList(text, start, stop) if whole else None, right


def set_aside(text: str) -> tuple[str, dict[str, LongList]]:
    """The text with a string in place of each long list, and the list of each string."""
    parts, lists, done, at = [], {}, 0, LONG
    while at < len(text):
        found, at = _list_around(text, at)
        at += LONG
        if found and found.start > done:
            name = secrets.token_hex(16)
            lists[name] = found
            # The line breaks stay, so that a later fault is reported at its own line.
            breaks = "\n" * text.count("\n", found.start, found.stop)
            parts += [text[done : found.start - 1], f'"{name}"', breaks]
            done = found.stop + 1
    return ("".join([*parts, text[done:]]) if lists else text), lists
