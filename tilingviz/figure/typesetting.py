"""Lines and paragraphs of text with mathematics in them, measured in ems."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tilingviz.figure.drawing import BASELINE_DROP, Bounds, Label
from tilingviz.figure.glyphs import Glyphs, glyphs_of, text_width
from tilingviz.figure.letters import printable
from tilingviz.figure.mathematics import pieces
from tilingviz.model.arrays import Point

# The mathematical font is smaller than the sans-serif one at the same nominal size.
_MATH_BESIDE_SANS = 1.14
_BOLD_WIDTH = 1.1
_ASCENT, _DEPTH, _LEADING, _DISPLAY_LEADING = 0.8, 0.25, 0.3, 0.65
_GAPS = (" ", "\n")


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


def sag(text: str, serif: bool) -> float:
    """How far, in ems, the middle of a lone formula's ink lies below that of its line."""
    runs = line_of(text, serif).runs
    if len(runs) != 1 or (glyphs := runs[0].glyphs) is None:
        return 0
    return BASELINE_DROP - runs[0].scale * (glyphs.ascent - glyphs.depth) / 2


def placed_runs(label: Label) -> list[tuple[Run, Point]]:
    """Each run of a label with mathematics, and the start of its baseline on the page."""
    line = line_of(label.text, label.serif)
    left = label.left(line.width)
    return [(run, np.array([left + label.size * run.x, label.baseline])) for run in line.runs]


def _fragments(text: str) -> Iterator[str]:
    """Blanks, line breaks and the marked-up parts between. A displayed formula stands apart."""
    for piece in pieces(text):
        if piece.kind == "text":
            for part in re.findall(r"[ \n]|[^ \n]+", piece.text):
                yield part if part in _GAPS else piece._replace(text=part).source()
        else:
            yield from [piece.source()] if piece.kind == "inline" else [" ", piece.source(), " "]


def _words(text: str) -> Iterator[str]:
    """The words and the line breaks. No formula is broken."""
    for is_gap, fragments in groupby(_fragments(text), key=lambda part: part in _GAPS):
        if is_gap:
            yield from (gap for gap in fragments if gap == "\n")
        else:
            yield "".join(fragments)


def wrapped(text: str, ems: float, serif: bool) -> list[str]:
    """Lines that are at most so wide, if they can be. A displayed formula has its own."""
    lines = [""]
    for word in _words(text):
        if word == "\n":
            just_after_display = len(lines) > 1 and lines[-2].startswith("$$") and not lines[-1]
            if not just_after_display:
                lines.append("")
        elif word.startswith("$$"):
            lines[-1:] = [lines[-1], word, ""] if lines[-1] else [word, ""]
        elif lines[-1] and line_of(f"{lines[-1]} {word}", serif).width > ems:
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
    lines = wrapped(printable(text), box.width / size, serif)
    for is_display, group in groupby(lines, lambda text_line: text_line.startswith("$$")):
        texts = list(group)
        # A formula that goes on in indented lines has one size and one left margin.
        is_broken = is_display and any(x.startswith(r"$$\qquad") for x in texts)
        widest = max(line_of(x, serif).width for x in texts)
        gap = size * (_DISPLAY_LEADING if is_display else _LEADING) / 2
        for text_line in texts:
            line = line_of(text_line, serif)
            fitted = min(size, box.width / max(widest if is_broken else line.width, 1e-9))
            if text_line:
                y -= gap + fitted * line.ascent
                middle = y + BASELINE_DROP * fitted
                label = Label(text_line, box.left, middle, fitted, colour, "start", True, serif)
                if (centred or is_display) and not is_broken:
                    label = replace(label, x=(box.left + box.right) / 2, anchor="middle")
                labels.append(label)
            y -= fitted * line.depth + gap
    return labels, box.top - y
