"""The one place where a user's bytes become text."""

import codecs
import re
import sys
from pathlib import Path
from typing import BinaryIO

from tilingviz.files.strangers import refusal, refuse_known_binary
from tilingviz.model.errors import InputError

MAX_FILE_BYTES = 128 * 1024 * 1024
TOO_LARGE = "the file is too large: it is over the limit of 128 MB"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Editors and web pages put these for a space.
_BLANKS = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
# What is saved from a terminal has these.
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff\x1a]")


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(TOO_LARGE)
        with path.open("rb") as stream:
            return _read_within_limit(stream)  # a pipe has no size to ask for
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def read_standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return _read_within_limit(sys.stdin.buffer)


def _read_within_limit(stream: BinaryIO) -> bytes:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(TOO_LARGE)
    return data


def decode(data: bytes) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed, as Windows-1252."""
    refuse_known_binary(data)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and b"\0" in head:
        # UTF-16 with no mark has many zeros, nearly all at even places or all at odd ones.
        even, odd = head[::2].count(0), head[1::2].count(0)
        if min(even, odd) * 8 > max(even, odd) or max(even, odd) * 4 < len(head):
            raise refusal("binary data, as it is not a text file")
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return _COLOUR_CODE.sub("", data.decode(encoding or "utf-8")), False
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the {encoding} text is damaged at byte {error.start}") from None
    return _COLOUR_CODE.sub("", data.decode("cp1252", errors="replace")), True


def plain_blanks(text: str) -> str:
    if text.isascii():
        return text.replace("\x1a", "")
    return _BLANKS.sub(" ", _INVISIBLE.sub("", text))


def unix_lines(text: str) -> str:
    if "\r" in text and text.count("\n\r") == text.count("\n") == text.count("\r"):
        text = text.replace("\n\r", "\n")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    return text
