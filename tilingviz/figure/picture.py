"""What goes into a figure, and where it lies on the page."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from tilingviz.counting.result import Obstruction
from tilingviz.figure.drawing import Bounds
from tilingviz.model.axis import Axis
from tilingviz.model.lattice import TRIANGLES, Array, Lattice
from tilingviz.model.motion import rotation
from tilingviz.model.probabilities import Probabilities
from tilingviz.model.region import Region
from tilingviz.model.shapes import Shape
from tilingviz.model.style import Style
from tilingviz.model.tiling import Tiling

# Marks and lettering are measured in points, of which a whole figure is about this many across.
POINTS_ACROSS = 700


@dataclass(frozen=True, eq=False)
class Picture:
    """While CFTP is watched, `tiling` is the top chain beside a `bottom_chain`. A `skeleton` is
    only the outline and the defects, to lay over an older picture while the next is computed.
    """

    region: Region
    style: Style = field(default_factory=Style)
    tiling: Tiling | None = None
    bottom_chain: Tiling | None = None
    probabilities: Probabilities | None = None
    obstruction: Obstruction | None = None
    counted_axis: Axis | None = None
    half_counts: tuple[str, str] | None = None
    dark: bool = False
    skeleton: bool = False

    def shows(self, view: str) -> bool:
        return view in self.style.views

    @cached_property
    def axis(self) -> Axis:
        return self.counted_axis or Axis.central(self.region.shape)

    @cached_property
    def turn(self) -> Array:
        """From the lattice's plane to the page."""
        return turn_of(self.region.lattice, self.style)

    @cached_property
    def outline(self) -> Array:
        return np.asarray(_extreme_points(self.region.shape) @ self.turn)

    @cached_property
    def extent(self) -> float:
        bounds = Bounds.around(self.outline)
        return max(bounds.width, bounds.height, 1)

    @property
    def is_split(self) -> bool:
        return self.shows("split") and self.tiling is not None and self.bottom_chain is None

    @cached_property
    def split_shift(self) -> Array:
        """How far the split view moves the upper half, in the lattice's plane."""
        clear_of_cells = 0 if self.region.lattice is TRIANGLES else 0.5**0.5
        return np.asarray(self.axis.normal() * (0.04 * self.extent + clear_of_cells))

    @cached_property
    def bounds(self) -> Bounds:
        """These depend on the outline and the style alone, so a new sample moves nothing."""
        points, point = self.outline, self.extent / POINTS_ACROSS
        margin = 8
        if self.shows("split"):
            shift = self.split_shift @ self.turn
            points, margin = np.concatenate([points + shift, points - shift]), 66
            margin += 34 * self.shows("lengths")
        if self.shows("lengths") or self.shows("axis"):
            margin = max(margin, 38 + 14 * len(str(max(self.region.shape.box[2:]) // 2)))
        bounds = Bounds.around(points).grown(margin * point)
        if self.shows("probabilities") or self.shows("heights"):
            return bounds._replace(right=bounds.right + 102 * point)
        return bounds

    def to_page(self, points: Array) -> Array:
        """Shapes of the lattice's plane, n by k by 2, where they are shown."""
        if self.is_split and len(points):
            points = points + self._halves(points.mean(axis=1))[:, None, None] * self.split_shift
        return np.asarray(points @ self.turn)

    def from_page(self, point: Array) -> Array:
        plane = point @ self.turn.T
        if self.is_split:
            plane = plane - self._halves(plane[None])[0] * self.split_shift
        return np.asarray(plane)

    def _halves(self, points: Array) -> Array:
        return np.asarray(
            np.where(self.axis.heights(self.region.lattice.cells_at(points)) >= 0, 1, -1)
        )

    def metadata(self) -> dict[str, str]:
        found = {"Title": self.region.describe(), "Software": "tilingviz"}
        if self.tiling is not None:
            if self.tiling.seed is not None:
                found["Seed"] = str(self.tiling.seed)
            found["Method"] = self.tiling.method
        return found


def turn_of(lattice: Lattice, style: Style) -> Array:
    return rotation(lattice.turned_degrees if style.turned else 0)


@lru_cache(maxsize=4)
def _extreme_points(shape: Shape) -> Array:
    """The corners of the cells at the ends of each row."""
    return np.asarray(shape.lattice.polygons(np.concatenate(shape.mask().runs())).reshape(-1, 2))


@dataclass(frozen=True)
class Viewport:
    """The part of the page that is wanted, at `resolution` pixels a unit; None for vectors.

    `point` is the size of a point in the page's units.
    """

    bounds: Bounds
    point: float
    resolution: float | None = None
