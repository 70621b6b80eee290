"""The one description of a picture, which the screen and every export draw.

Coordinates have y upward and a cell's side as the unit. Colours are of the form #rrggbb.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Bytes, Matrix, Point, Points

# How far a line's baseline lies below its middle, in ems.
BASELINE_DROP = 0.35
# The lengths of a dash and of a gap, in widths of the line.
Dashes = tuple[float, float]
DASHED, DOTTED = (3, 3), (0.01, 2.6)


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: ArrayLike) -> "Bounds":
        flat = np.reshape(points, (-1, 2))
        if not len(flat):
            return Bounds(-8, -6, 8, 6)  # an empty canvas
        return Bounds(*flat.min(axis=0).tolist(), *flat.max(axis=0).tolist())

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def corners(self) -> Points:
        left, bottom, right, top = self
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])

    def centre(self) -> Point:
        return np.array([self.left + self.right, self.bottom + self.top]) / 2

    def grown(self, margin: float) -> "Bounds":
        return Bounds(
            self.left - margin, self.bottom - margin, self.right + margin, self.top + margin
        )


@dataclass(frozen=True, eq=False)
class Polygons:
    """n polygons of k corners in one colour. `abutting` ones have no outline over their seams.

    An `edge`, a colour and a width, is drawn with each polygon, so that later ones cover it.
    """

    name: str
    corners: Points
    fill: str
    abutting: bool = False
    edge: tuple[str, float] | None = None


@dataclass(frozen=True, eq=False)
class Lines:
    """n open lines of k points each."""

    name: str
    points: Points
    colour: str
    width: float
    dashes: Dashes | None = None


@dataclass(frozen=True, eq=False)
class Dots:
    """Discs, or rings if they have a `width`."""

    name: str
    centres: Points
    radius: float
    colour: str
    width: float = 0.0


@dataclass(frozen=True)
class Label:
    """One line of text, centred in height on y. Only with `math` is $…$ mathematics."""

    text: str
    x: float
    y: float
    size: float
    colour: str
    anchor: Literal["start", "middle"] = "middle"
    math: bool = False
    serif: bool = False

    @property
    def baseline(self) -> float:
        return self.y - BASELINE_DROP * self.size

    def left(self, ems: float) -> float:
        """Where the text starts, if it is so many ems wide."""
        return self.x - self.size * ems / 2 if self.anchor == "middle" else self.x


@dataclass(frozen=True, eq=False)
class Bitmap:
    """RGBA pixels for cells too small to draw one by one.

    The corner of the pixel in row r and column c is at `origin + (c, r) @ steps`.
    """

    pixels: Bytes
    origin: Point
    steps: Matrix


Layer = Polygons | Lines | Dots | Label | Bitmap


def rectangle(name: str, bounds: Bounds, fill: str) -> Polygons:
    return Polygons(name, bounds.corners()[None], fill)


def closed(corners: Points) -> Points:
    """[polygon, corner]: the first corner again at the end, so that a line goes all round."""
    return np.concatenate([corners, corners[:, :1]], axis=1)


def moved_layers(layers: Iterable[Layer], offset: Point, scale: float = 1) -> Iterator[Layer]:
    """The layers, scaled about the origin and then moved."""
    for layer in layers:
        if isinstance(layer, Polygons):
            edge = layer.edge and (layer.edge[0], scale * layer.edge[1])
            yield replace(layer, corners=scale * layer.corners + offset, edge=edge)
        elif isinstance(layer, Lines):
            yield replace(layer, points=scale * layer.points + offset, width=scale * layer.width)
        elif isinstance(layer, Dots):
            centres = scale * layer.centres + offset
            yield replace(
                layer, centres=centres, radius=scale * layer.radius, width=scale * layer.width
            )
        elif isinstance(layer, Label):
            x, y = (scale * np.array([layer.x, layer.y]) + offset).tolist()
            yield replace(layer, x=x, y=y, size=scale * layer.size)
        else:
            yield replace(layer, origin=scale * layer.origin + offset, steps=scale * layer.steps)


@dataclass(frozen=True)
class Drawing:
    bounds: Bounds
    layers: list[Layer]
    background: str | None = None
    metadata: dict[str, str] = field(default_factory=dict)
    is_draft: bool = False  # in motion, so that speed matters more than smooth edges

    @property
    def metadata_line(self) -> str:
        return "; ".join(f"{key}: {value}" for key, value in self.metadata.items())

    def edge_of(self, polygons: Polygons) -> tuple[str, float] | None:
        """Their own edge or, to close the seams of abutting ones, a stroke in their colour."""
        seam = polygons.fill, min(max(self.bounds.width, self.bounds.height) / 700, 0.15)
        return polygons.edge or (seam if polygons.abutting else None)
