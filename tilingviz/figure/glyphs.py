"""Formulas as outlines, and the fonts that text is measured and drawn in."""

import importlib.util
import re
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from tilingviz.figure.formulas.mathml import mathml_of
from tilingviz.figure.formulas.parser import parse
from tilingviz.model.arrays import Points

_SIZE = 100
_CURVE_STEPS = np.linspace(0, 1, 7)[1:, None]
_lock = threading.Lock()  # ziamath keeps its settings and its font in globals


@dataclass(frozen=True, eq=False)
class Glyphs:
    """Closed contours, to be filled by the non-zero rule, in ems from the start of the baseline."""

    contours: tuple[Points, ...]
    width: float
    ascent: float
    depth: float


def font_file(serif: bool) -> Path:
    """Both come with the typesetter, so text has the same widths on every system."""
    package, name = (
        ("ziamath", "STIXTwoMath-Regular.ttf") if serif else ("ziafont", "DejaVuSans.ttf")
    )
    spec = importlib.util.find_spec(package)
    if spec is None or not spec.submodule_search_locations:
        raise ImportError(f"No module named {package!r}")
    return Path(spec.submodule_search_locations[0], "fonts", name)


@cache
def _font(serif: bool) -> Any:
    from PIL import ImageFont

    return ImageFont.truetype(font_file(serif), 10 * _SIZE)


def text_width(text: str, serif: bool) -> float:
    """The width in ems. A letter that the font lacks comes from another, and may be an em wide."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    with _lock:
        return float(_font(serif).getlength(text)) / (10 * _SIZE) + 0.4 * wide


def _typeset(formula: str, display: bool, size: float) -> Any:
    import ziamath

    ziamath.config.svg2 = False  # plain paths, which Qt reads too
    return ziamath.Math(mathml_of(parse(formula), display), size=size)


@lru_cache(maxsize=200)
def formula_svg(formula: str) -> str:
    with _lock:
        return str(_typeset(formula, True, 17).svg())


@lru_cache(maxsize=500)
def glyphs_of(formula: str, display: bool) -> Glyphs:
    with _lock:
        typeset = _typeset(formula, display, _SIZE)
        svg, box = typeset.svg(), typeset.node.bbox
    contours = [
        contour for element in ElementTree.fromstring(svg).iter() for contour in _contours(element)
    ]
    flipped = tuple(contour * (1 / _SIZE, -1 / _SIZE) for contour in contours)
    return Glyphs(flipped, box.xmax / _SIZE, box.ymax / _SIZE, -box.ymin / _SIZE)


def _contours(element: ElementTree.Element) -> list[Points]:
    if element.tag.endswith("rect"):
        x, y, width, height = (
            float(element.get(name, 0)) for name in ("x", "y", "width", "height")
        )
        # A binomial's bar has no height, and a PDF viewer would show it as a hairline.
        corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
        return [np.array(corners)] if width > 0 and height > 0 else []
    contours: list[list[Points]] = []
    for command, numbers in re.findall(r"([MLQC])([^A-DF-Z]*)", element.get("d", "")):
        points = np.array(numbers.split(), float).reshape(-1, 2)
        if command == "M":
            contours.append([points])
        elif command == "L":
            contours[-1].append(points)
        else:  # de Casteljau
            level = [contours[-1][-1][-1], *points]
            while len(level) > 1:
                level = [a + _CURVE_STEPS * (b - a) for a, b in pairwise(level)]
            contours[-1].append(level[0])
    return [np.concatenate(parts) for parts in contours]
