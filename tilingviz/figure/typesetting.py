"""Lines and paragraphs of text with mathematics in them, measured in ems."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from tilingviz.figure.drawing import BASELINE_DROP, Bounds, Label
from tilingviz.figure.glyphs import Glyphs, glyphs_of, text_width
from tilingviz.figure.letters import printable
from tilingviz.figure.mathematics import pieces
from tilingviz.model.arrays import Array

# The mathematical font is smaller than the sans-serif one at the same nominal size.
_MATH_BESIDE_SANS = 1.14
_BOLD_WIDTH = 1.1
_ASCENT, _DEPTH, _LEADING = 0.8, 0.25, 0.3


class Run(NamedTuple):
    """Text in a `face`, or a formula with its `glyphs` at `scale` times the size, from `x` on."""

    x: float
    width: float
    text: str
    glyphs: Glyphs | None = None
    scale: float = 1
    face: str = ""


class Line(NamedTuple):
    runs: tuple[Run, ...]
    width: float
    ascent: float
    depth: float


@lru_cache(maxsize=2000)
def line_of(text: str, serif: bool) -> Line:
    runs, x, ascent, depth = [], 0.0, _ASCENT, _DEPTH
    for piece in pieces(text):
        if piece.kind == "text":
            width = text_width(piece.text, serif) * (_BOLD_WIDTH if piece.face == "textbf" else 1)
            runs.append(Run(x, width, piece.text, face=piece.face))
        else:
            glyphs = glyphs_of(piece.text, piece.kind == "display")
            scale = 1 if serif else _MATH_BESIDE_SANS
            runs.append(Run(x, scale * glyphs.width, piece.text, glyphs, scale))
            ascent, depth = max(ascent, scale * glyphs.ascent), max(depth, scale * glyphs.depth)
        x += runs[-1].width
    return Line(tuple(runs), x, ascent, depth)


def placed_runs(label: Label) -> Iterator[tuple[Run, Array]]:
    """Each run of a label with mathematics, and the start of its baseline on the page."""
    line = line_of(label.text, label.serif)
    left = label.x - label.size * line.width / 2 * (label.anchor == "middle")
    for run in line.runs:
        yield run, np.array([left + label.size * run.x, label.baseline])


def _words(text: str) -> Iterator[str]:
    """And the line breaks. A formula is not broken, and a displayed one has its own line."""
    word = ""
    for piece in pieces(text):
        if piece.kind == "text":
            parts = re.split(r"([ \n])", piece.text)
            parts[::2] = (part and piece._replace(text=part).source() for part in parts[::2])
        else:
            parts = [piece.source()] if piece.kind == "inline" else [" ", piece.source(), " "]
        for part in parts:
            if part in (" ", "\n"):
                yield from filter(None, (word, part.strip(" ")))
                word = ""
            else:
                word += part
    yield from filter(None, [word])


def wrapped(text: str, room: float, serif: bool) -> list[str]:
    lines = [""]
    for word in _words(text):
        if word == "\n":
            lines += [""] * (not (len(lines) > 1 and lines[-2].startswith("$$") and not lines[-1]))
        elif word.startswith("$$"):
            lines[-1:] = [*filter(None, lines[-1:]), word, ""]
        elif lines[-1] and line_of(f"{lines[-1]} {word}", serif).width > room:
            lines.append(word)
        else:
            lines[-1] = f"{lines[-1]} {word}".lstrip(" ")
    return lines if lines[-1] else lines[:-1]


def paragraph(
    text: str, box: Bounds, size: float, colour: str, serif: bool = False, centred: bool = False
) -> tuple[list[Label], float]:
    """Labels from the top of a box downward, and the height that they take.

    A line that cannot be broken to fit is set smaller.
    """
    labels, y = [], box.top
    for text_line in wrapped(printable(text), box.width / size, serif):
        line, is_display = line_of(text_line, serif), text_line.startswith("$$")
        own = min(size, box.width / max(line.width, 1e-9))
        gap = size * (_LEADING + 0.35 * is_display) / 2
        y -= gap + own * line.ascent if text_line else 0
        x = (box.left + box.right) / 2 if centred or is_display else box.left
        anchor: Literal["start", "middle"] = "middle" if centred or is_display else "start"
        if text_line:
            labels.append(
                Label(text_line, x, y + BASELINE_DROP * own, own, colour, anchor, True, serif)
            )
        y -= own * line.depth + gap
    return labels, box.top - y
