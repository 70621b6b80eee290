"""Lines of text under a drawing."""

import textwrap
import unicodedata
from dataclasses import replace

from tilingviz.figure.drawing import Drawing, Label

# No font is at hand to measure with, so these allow for DejaVu Sans, which is a wide one.
_NARROW, _ORDINARY, _CAPITAL, _WIDE = 0.42, 0.64, 0.79, 1.05
_NARROW_LETTERS = frozenset(" ijlftrIJ.,:;!'()[]/|-")
_WIDE_LETTERS = frozenset("MWmw%@ÆŒæœ—…‰ЖШЩЮФЫМжшщюфымω")


def printable(text: str) -> str:
    """Without the control characters that no format can carry."""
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


def breadth(line: str) -> float:
    """At most how wide a line is, in units of its type's size."""
    return sum(map(_letter_width, line))


def _wrapped(paragraph: str, room: float) -> list[str]:
    letters = int(room * len(paragraph) / breadth(paragraph))
    while True:
        lines = textwrap.wrap(paragraph, letters, break_on_hyphens=False)
        if max(map(breadth, lines)) <= room:
            return lines
        letters -= max(letters // 30, 1)  # wide letters crowd into one line


def captioned(drawing: Drawing, texts: list[str], colour: str) -> Drawing:
    bounds = drawing.bounds
    size = max(bounds.width / 32, bounds.height / 48)
    width = max(bounds.width, 24 * size)
    lines: list[str] = []
    for paragraph in printable("\n".join(text for text in texts if text)).splitlines():
        lines += _wrapped(paragraph, 0.97 * width / size) if paragraph.strip() else [""]
    if not lines:
        return drawing
    middle = (bounds.left + bounds.right) / 2
    labels = [
        Label(line, middle, bounds.bottom - size * (1.1 + 1.4 * row), size, colour)
        for row, line in enumerate(lines)
        if line
    ]
    bottom = bounds.bottom - size * (0.7 + 1.4 * len(lines))
    grown = bounds._replace(left=middle - width / 2, right=middle + width / 2, bottom=bottom)
    return replace(drawing, bounds=grown, layers=[*drawing.layers, *labels])
