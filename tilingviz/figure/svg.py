"""A drawing as SVG."""

import base64
import io
from collections.abc import Callable
from html import escape

import numpy as np

from tilingviz.figure.drawing import Bitmap, Dots, Drawing, Label, Lines, Polygons
from tilingviz.figure.typesetting import placed_runs
from tilingviz.model.arrays import Array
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

    def units(points: Array) -> Array:
        moved = (points - (bounds.left, bounds.top)) * (_UNITS, -_UNITS)
        return np.asarray(np.rint(np.round(moved, 4)), np.int64)

    for done, layer in enumerate(drawing.layers):
        report(Progress("Writing SVG", done / len(drawing.layers)))
        if isinstance(layer, Polygons):
            paint = f'fill="{layer.fill}"'
            if layer.edge:
                paint += f' stroke="{layer.edge[0]}" stroke-width="{_length(layer.edge[1])}"'
            elif layer.abutting:
                paint += f' stroke="{layer.fill}" stroke-width="{_length(drawing.seam_width)}"'
            lines += _paths(layer.name, units(layer.corners), "z", paint)
        elif isinstance(layer, Lines):
            paint = f'fill="none" stroke="{layer.colour}" stroke-width="{_length(layer.width)}"'
            if layer.dashes:
                dash, gap = (_length(part * layer.width) for part in layer.dashes)
                paint += f' stroke-dasharray="{dash} {gap}"'
            lines += _paths(layer.name, units(layer.points), "", paint)
        elif isinstance(layer, Dots):
            ring = f'fill="none" stroke="{layer.colour}" stroke-width="{_length(layer.width)}"'
            paint = ring if layer.width else f'fill="{layer.colour}"'
            lines.append(f'<g class="{_class(layer.name)}" {paint}>')
            radius = _length(layer.radius)
            lines += [f'<circle cx="{x}" cy="{y}" r="{radius}"/>' for x, y in units(layer.centres)]
            lines.append("</g>")
        elif isinstance(layer, Label):
            lines += _label(layer, units)
        else:
            lines.append(_image(layer, units(layer.origin)))
    return "\n".join([*lines, "</svg>", ""])


def _label(label: Label, units: Callable[[Array], Array]) -> list[str]:
    family = f' font-family="{_SERIF}"' * label.serif

    def text(words: str, at: Array, more: str) -> str:
        # Scaled up from an ordinary size: some renderers cap or hint very large fonts.
        x, y = units(at)
        return (
            f'<text transform="translate({x} {y}) scale({label.size * _UNITS / 100:.4g})"'
            f' font-size="100" fill="{label.colour}"{family} {more}'
            f' xml:space="preserve">{escape(words, quote=False)}</text>'
        )

    runs = list(placed_runs(label)) if label.math else []
    if not any(run.glyphs or run.face for run, _ in runs):
        words = "".join(run.text for run, _ in runs) if label.math else label.text
        return [text(words, np.array([label.x, label.baseline]), f'text-anchor="{label.anchor}"')]
    elements = []
    for run, at in runs:
        if run.glyphs is None:  # the reader's font may differ, and must still meet the formula
            face = _FACES.get(run.face, "")
            elements.append(text(run.text, at, f'textLength="{100 * run.width:.0f}"{face}'))
            continue
        (x, y), scale = units(at), label.size * run.scale * _UNITS / 1000
        contours = (np.rint(contour * (1000, -1000)).astype(int) for contour in run.glyphs.contours)
        data = "".join(f"M{' '.join(map(str, contour.ravel().tolist()))}z" for contour in contours)
        elements.append(
            f'<path class="formula" aria-label="{escape(run.text)}" fill="{label.colour}"'
            f' transform="translate({x} {y}) scale({scale:.4g})" d="{data}"/>'
        )
    return elements


def _length(value: float) -> int:
    return max(round(value * _UNITS), 1)


def _class(name: str) -> str:
    return name.replace(" ", "-")


def _paths(name: str, points: Array, ending: str, paint: str) -> list[str]:
    """One path a colour, split only where XML parsers would balk at the attribute's length."""
    steps = np.concatenate([points[:, :1], np.diff(points, axis=1)], axis=1).reshape(
        len(points), -1
    )
    form = "M%d %dl" + " ".join(["%d"] * (steps.shape[1] - 2)) + ending
    paths = []
    for first in range(0, len(steps), _BATCH):
        part = steps[first : first + _BATCH]
        data = (form * len(part) % tuple(part.ravel().tolist())).replace(" -", "-")
        paths.append(f'<path class="{_class(name)}" {paint} d="{data}"/>')
    return paths


def _image(bitmap: Bitmap, origin: Array) -> str:
    from PIL import Image

    encoded = io.BytesIO()
    Image.fromarray(bitmap.pixels).save(encoded, "PNG")
    matrix = " ".join(f"{v:.6g}" for v in [*(bitmap.steps * (_UNITS, -_UNITS)).ravel(), *origin])
    height, width, _ = bitmap.pixels.shape
    data = base64.b64encode(encoded.getvalue()).decode()
    return (
        f'<image width="{width}" height="{height}" transform="matrix({matrix})"'
        f' href="data:image/png;base64,{data}"/>'
    )
