"""A drawing as SVG."""

import base64
import io
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.figure.drawing import Bitmap, Bounds, Drawing, Label, Layer, Lines, Polygons
from tilingviz.figure.typesetting import placed_runs
from tilingviz.model.arrays import Integers
from tilingviz.model.progress import Progress, Report, silent

# Coordinates are whole numbers of this part of a cell's side.
_UNITS = 1000
_BATCH = 20_000
_ITALIC = ' font-style="italic"'
_FACES = {"emph": _ITALIC, "textit": _ITALIC, "textbf": ' font-weight="bold"'}
_SERIF = "STIX Two Text, Times New Roman, Times, serif"


def svg_text(drawing: Drawing, width_cm: float, report: Report = silent) -> str:
    bounds = drawing.bounds
    width, height = _length(bounds.width), _length(bounds.height)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width_cm:g}cm"'
        f' height="{width_cm * height / width:.4f}cm" viewBox="0 0 {width} {height}"'
        ' stroke-linecap="round" stroke-linejoin="round"'
        ' font-family="DejaVu Sans, Helvetica, Arial, sans-serif">',
        f"<title>{escape(drawing.metadata.get('Title', ''))}</title>",
        f"<metadata>{escape(drawing.metadata_line)}</metadata>",
    ]
    if drawing.background:
        lines.append(f'<rect width="{width}" height="{height}" fill="{drawing.background}"/>')
    for done, layer in enumerate(drawing.layers):
        report(Progress("Writing SVG", done / len(drawing.layers)))
        lines += _elements(layer, drawing)
    return "\n".join([*lines, "</svg>", ""])


def _elements(layer: Layer, drawing: Drawing) -> list[str]:
    bounds = drawing.bounds
    if isinstance(layer, Polygons):
        edge = drawing.edge_of(layer)
        paint = f'fill="{layer.fill}" {_stroke(*edge)}' if edge else f'fill="{layer.fill}"'
        return _paths(layer.name, _units(layer.corners, bounds), "z", paint)
    if isinstance(layer, Label):
        return _label(layer, bounds)
    if isinstance(layer, Bitmap):
        return [_image(layer, bounds)]
    paint = f'fill="none" {_stroke(layer.colour, layer.width)}'
    if isinstance(layer, Lines):
        if layer.dashes:
            dash, gap = (_length(part * layer.width) for part in layer.dashes)
            paint += f' stroke-dasharray="{dash} {gap}"'
        return _paths(layer.name, _units(layer.points, bounds), "", paint)
    paint = paint if layer.width else f'fill="{layer.colour}"'
    radius, centres = _length(layer.radius), _units(layer.centres, bounds)
    circles = (f'<circle cx="{x}" cy="{y}" r="{radius}"/>' for x, y in centres)
    return [f'<g class="{_class(layer.name)}" {paint}>', *circles, "</g>"]


def _label(label: Label, bounds: Bounds) -> list[str]:
    family = f' font-family="{_SERIF}"' if label.serif else ""

    def text(words: str, at: ArrayLike, more: str) -> str:
        # Scaled up from an ordinary size: some renderers cap or hint very large fonts.
        x, y = _units(at, bounds)
        return (
            f'<text transform="translate({x} {y}) scale({label.size * _UNITS / 100:.4g})"'
            f' font-size="100" fill="{label.colour}"{family} {more}'
            f' xml:space="preserve">{escape(words, quote=False)}</text>'
        )

    runs = placed_runs(label) if label.math else []
    if not any(run.glyphs or run.face for run, _ in runs):
        words = "".join(run.text for run, _ in runs) if label.math else label.text
        return [text(words, (label.x, label.baseline), f'text-anchor="{label.anchor}"')]
    elements = []
    for run, at in runs:
        if run.glyphs is None:  # the reader's font may differ, and must still meet the formula
            face = _FACES.get(run.face, "")
            elements.append(text(run.text, at, f'textLength="{100 * run.width:.0f}"{face}'))
            continue
        x, y = _units(at, bounds)
        # The contours are in thousandths of an em.
        scale = label.size * run.scale * _UNITS / 1000
        contours = (np.rint(contour * (1000, -1000)).astype(int) for contour in run.glyphs.contours)
        data = "".join(f"M{' '.join(map(str, contour.ravel().tolist()))}z" for contour in contours)
        elements.append(
            f'<path class="formula" aria-label="{escape(run.text)}" fill="{label.colour}"'
            f' transform="translate({x} {y}) scale({scale:.4g})" d="{data}"/>'
        )
    return elements


def _units(points: ArrayLike, bounds: Bounds) -> Integers:
    """From the top left, with y downward. The first rounding keeps noise from deciding a half."""
    moved = np.subtract(points, (bounds.left, bounds.top)) * (_UNITS, -_UNITS)
    return np.asarray(np.rint(np.round(moved, 4)), np.int64)


def _stroke(colour: str, width: float) -> str:
    return f'stroke="{colour}" stroke-width="{_length(width)}"'


def _length(value: float) -> int:
    return max(round(value * _UNITS), 1)


def _class(name: str) -> str:
    return name.replace(" ", "-")


def _paths(name: str, points: Integers, ending: str, paint: str) -> list[str]:
    """One path a colour, split only where XML parsers would balk at the attribute's length."""
    # Each shape is its first point, and then the step to each next one.
    steps = np.diff(points, axis=1, prepend=0).reshape(len(points), -1)
    form = "M%d %dl" + " ".join(["%d"] * (steps.shape[1] - 2)) + ending
    paths = []
    for first in range(0, len(steps), _BATCH):
        part = steps[first : first + _BATCH]
        data = (form * len(part) % tuple(part.ravel().tolist())).replace(" -", "-")
        paths.append(f'<path class="{_class(name)}" {paint} d="{data}"/>')
    return paths


def _image(bitmap: Bitmap, bounds: Bounds) -> str:
    from PIL import Image

    encoded = io.BytesIO()
    Image.fromarray(bitmap.pixels).save(encoded, "PNG")
    rows = np.vstack([bitmap.steps * (_UNITS, -_UNITS), _units(bitmap.origin, bounds)])
    matrix = " ".join(f"{entry:.6g}" for entry in rows.flat)
    height, width, _ = bitmap.pixels.shape
    data = base64.b64encode(encoded.getvalue()).decode()
    return (
        f'<image width="{width}" height="{height}" transform="matrix({matrix})"'
        f' href="data:image/png;base64,{data}"/>'
    )
