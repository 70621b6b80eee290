"""The one description of a picture, which the screen and every export draw.

Coordinates have y upward and a cell's side as the unit. Colours are of the form #rrggbb.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from tilingviz.model.lattice import Array


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: Array) -> "Bounds":
        flat = points.reshape(-1, 2)
        if not len(flat):
            return Bounds(-8, -6, 8, 6)  # room to draw in
        return Bounds(*flat.min(axis=0).tolist(), *flat.max(axis=0).tolist())

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def corners(self) -> Array:
        left, bottom, right, top = self
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])

    def grown(self, margin: float) -> "Bounds":
        return Bounds(
            self.left - margin, self.bottom - margin, self.right + margin, self.top + margin
        )


@dataclass(frozen=True, eq=False)
class Polygons:
    """n polygons of k corners in one colour. `abutting` ones have no outline over their seams."""

    name: str
    corners: Array
    fill: str
    abutting: bool = False


@dataclass(frozen=True, eq=False)
class Lines:
    """n open lines of k points each."""

    name: str
    points: Array
    colour: str
    width: float
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Dots:
    """Discs, or rings if they have a `width`."""

    name: str
    centres: Array
    radius: float
    colour: str
    width: float = 0.0


@dataclass(frozen=True)
class Label:
    """One line of plain text, centred in height on y."""

    text: str
    x: float
    y: float
    size: float
    colour: str
    anchor: Literal["start", "middle"] = "middle"


@dataclass(frozen=True, eq=False)
class Bitmap:
    """RGBA pixels for cells too small to draw one by one.

    The corner of the pixel in row r and column c is at `origin + (c, r) @ steps`.
    """

    pixels: Array
    origin: Array
    steps: Array


Layer = Polygons | Lines | Dots | Label | Bitmap


@dataclass(frozen=True)
class Drawing:
    bounds: Bounds
    layers: list[Layer]
    background: str | None = None
    metadata: dict[str, str] = field(default_factory=dict)

    @property
    def metadata_line(self) -> str:
        return "; ".join(f"{key}: {value}" for key, value in self.metadata.items())

    @property
    def seam_width(self) -> float:
        """A stroke in their own colour that closes the seams of abutting polygons."""
        return min(max(self.bounds.width, self.bounds.height) / 700, 0.15)
