"""Draws the labels, the dimension arrows and the dotted lines."""

import numpy as np

from tilingviz.figure.drawing import DOTTED, Label, Layer, Lines, Polygons
from tilingviz.figure.letters import printable
from tilingviz.figure.mathematics import has_markup
from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Array

_HEAD_LENGTH, _HEAD_WIDTH = 12, 4  # in points


def draw_labels(sheet: Sheet) -> None:
    picture, palette, layers = sheet.picture, sheet.palette, sheet.layers
    point, shown = (
        picture.point,
        [label for label in picture.placed_labels if not label.annotation.hidden],
    )
    for label in shown:
        if label.ends is not None and label.annotation.kind == "line":
            layers.append(Lines("dotted line", label.ends[None], palette.ink, 2.2 * point, DOTTED))
        elif label.ends is not None:
            _arrow(layers, label.ends, palette.ink, point)
    for label in (label for label in shown if label.text):
        if label.on_region:  # so that no line of the lattice runs through it
            layers.append(Polygons("label ground", label.corners()[None], palette.paper))
        on_black = label.in_hole and picture.style.holes == "black"
        colour = (
            palette.white
            if on_black
            else palette.seam
            if label.in_hole and picture.style.holes == "grey"
            else palette.ink
        )
        text, size = printable(label.text).replace("\n", " "), picture.lettering * point
        x, y = label.centre.tolist()
        layers.append(Label(text, x, y, size, colour, "middle", has_markup(text), picture.is_paper))


def _arrow(layers: list[Layer], ends: Array, colour: str, point: float) -> None:
    span = max(float(np.linalg.norm(ends[1] - ends[0])), 1e-9)
    along, head = (ends[1] - ends[0]) / span, min(_HEAD_LENGTH * point, span / 3)
    across = _HEAD_WIDTH * point * np.array([-along[1], along[0]])
    bases = ends + np.outer([head, -head], along)
    layers.append(Lines("arrow", bases[None], colour, 1.3 * point))
    layers.append(
        Polygons("arrow head", np.stack([ends, bases + across, bases - across], axis=1), colour)
    )
