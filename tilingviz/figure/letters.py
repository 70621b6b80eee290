"""Plain text: what can be printed of it, and about how wide it is."""

import unicodedata

# No font is at hand to measure with, so these allow for DejaVu Sans, which is a wide one.
_NARROW, _ORDINARY, _CAPITAL, _WIDE = 0.42, 0.64, 0.79, 1.05
_NARROW_LETTERS = frozenset(" ijlftrIJ.,:;!'()[]/|-")
_WIDE_LETTERS = frozenset("MWmw%@ÆŒæœ—…‰ЖШЩЮФЫМжшщюфымω")


def printable(text: str) -> str:
    """The text without the control characters that no format can carry."""
    text = unicodedata.normalize("NFC", text.replace("\t", " ").replace("\r\n", "\n"))
    unfit = ("Cc", "Cs", "Cn")
    return "".join(c for c in text if c == "\n" or unicodedata.category(c) not in unfit)


def _letter_width(letter: str) -> float:
    if letter in _NARROW_LETTERS:
        return _NARROW
    if (
        letter.isalnum()
        and letter not in _WIDE_LETTERS
        and unicodedata.east_asian_width(letter) not in "WF"
    ):
        return _CAPITAL if letter.isupper() else _ORDINARY
    return _WIDE


def estimated_width(line: str) -> float:
    """At most how wide a line is, in units of its type's size."""
    return sum(map(_letter_width, line))
