"""What goes into a figure, and where it lies on the page."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from tilingviz.counting.result import Obstruction
from tilingviz.document.labels import Annotation
from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.families.family import Family
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.label_layout import LayoutInput, PlacedLabel, place_labels
from tilingviz.figure.tilted import MOST_TILTED_CELLS, projected
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.tilings.hole_map import HoleMap
from tilingviz.model.tilings.probabilities import Probabilities
from tilingviz.model.tilings.tiling import Tiling

# Marks and lettering are measured in points, of which a whole figure is about this many across.
POINTS_ACROSS = {"screen": 700, "paper": 700, "slide": 520}
_LETTERING = {"screen": 22, "paper": 25, "slide": 22}
CM_IN_TEN_POINTS = 0.3515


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
    family: Family | None = None
    labels: tuple[Annotation, ...] = ()
    forced: Grid | None = None
    second_sample: Tiling | None = None
    hole_map: HoleMap | None = None
    is_draft: bool = False
    printed_cm: float | None = None  # the figure's width, if its labels are to be of 10 points

    @staticmethod
    def of(scene: Scene, dark: bool = False) -> "Picture":
        """With nothing computed yet."""
        return Picture(
            scene.region, scene.style, dark=dark, family=scene.family, labels=scene.labels
        )

    @property
    def is_paper(self) -> bool:
        return self.style.look == "paper"

    @property
    def point(self) -> float:
        return self.extent / POINTS_ACROSS[self.style.look]

    @property
    def is_tilted(self) -> bool:
        is_small = self.region.cell_count() <= MOST_TILTED_CELLS
        return (
            self.style.is_tilted
            and self.tiling is not None
            and self.bottom_chain is None
            and is_small
        )

    @property
    def is_side_by_side(self) -> bool:
        return self.bottom_chain is not None and self.style.side_by_side

    @property
    def chain_shift(self) -> Array:
        return np.array([Bounds.around(self.outline).width / 2 + 20 * self.point, 0])

    @cached_property
    def lettering(self) -> float:
        """The size of labels, in points of the figure."""
        if self.printed_cm is None:
            return _LETTERING[self.style.look]
        # The labels' own margins are about a sixth of the width.
        across = 1.17 * Bounds.around(self.outline).width / self.point
        return min(across * CM_IN_TEN_POINTS / self.printed_cm, 80)

    @cached_property
    def axis_ends(self) -> Array | None:
        positions = self.axis.positions(self.region.shape)
        if not len(positions):
            return None
        first, last = self.region.lattice.centres(positions[[0, -1]]).mean(axis=1)
        x, y = self.axis.normal()
        reach = (self.axis.position_spacing / 2 + 30 * self.point) * np.array([y, -x])
        return np.array([first - reach, last + reach])

    @cached_property
    def axis_outside(self) -> Array | None:
        """If the axis is a side of the region, the unit vector that leads out across it."""
        ends = np.concatenate(self.region.shape.mask().runs())
        heights = self.axis.heights(ends)
        if self.shows("split") or not len(ends) or heights.min() < 0 < heights.max():
            return None
        return np.asarray(self.axis.normal() * (-1 if heights.max() > 0 else 1))

    @cached_property
    def placed_labels(self) -> tuple[PlacedLabel, ...]:
        if (
            not (self.labels or self.shows("lengths"))
            or self.style.is_tilted
            or self.is_side_by_side
        ):
            return ()
        lines, is_split = [], self.shows("split")
        if (self.shows("axis") or is_split) and self.axis_ends is not None:
            lines = [self.axis_ends]
            if self.axis_outside is not None and self.style.axis_numbers:
                lines += [
                    self.axis_ends + self.axis_outside * share * self.lettering * self.point
                    for share in (0.55, 1.2)
                ]
        return place_labels(
            LayoutInput(
                self.region,
                self.family,
                self.labels,
                self.shows("lengths"),
                self.is_paper,
                self.region.lattice.appearance.turned_degrees * self.style.turned,
                self.point,
                self.lettering,
                tuple(tuple((line @ self.turn).ravel().tolist()) for line in lines),
                (self.axis, float(np.linalg.norm(self.split_shift))) if is_split else None,
            )
        )

    def shows(self, view: str) -> bool:
        return view in self.style.views

    @cached_property
    def axis(self) -> Axis:
        usual = self.counted_axis or Axis.central(self.region.shape)
        return usual.shifted(self.style.axis_shift, self.region.shape)

    @property
    def is_mapped_unasked(self) -> bool:
        """Such a map comes and goes with a click, so it must not move the figure."""
        return self.hole_map is not None and not self.shows("hole-map")

    @property
    def has_colour_bar(self) -> bool:
        return self.shows("probabilities") or self.shows("heights") or self.hole_map is not None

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
        is_one_flat = self.tiling is not None and self.bottom_chain is None and not self.is_tilted
        return self.shows("split") and is_one_flat

    @cached_property
    def split_shift(self) -> Array:
        """How far the split view moves the upper half, in the lattice's plane."""
        return self.axis.normal() * (0.04 * self.extent + self.axis.overhang)

    @cached_property
    def bounds(self) -> Bounds:
        """Unless the picture is tilted, these do not depend on the tiling, so a new sample moves
        nothing.
        """
        points, point, margin = self.outline, self.point, 8
        if self.is_tilted and self.tiling is not None:
            return Bounds.around(projected(self.tiling, self.style).faces[..., :2]).grown(
                margin * point
            )
        if self.is_side_by_side:
            both = Bounds.around(
                np.concatenate([points + self.chain_shift, points - self.chain_shift])
            ).grown(margin * point)
            return both._replace(top=both.top + 70 * point)
        if self.shows("split"):
            shift = self.split_shift @ self.turn
            points, margin = (
                np.concatenate([points + shift, points - shift]),
                66 + 34 * self.shows("lengths"),
            )
        corners = [Bounds.around(points).grown(margin * point).corners()]
        if self.shows("axis") and self.axis_ends is not None:
            numbers = (
                0
                if self.axis_outside is None
                else self.axis_outside
                * (1.4 * self.lettering * point + round(self.axis.overhang, 2))
            )
            corners.append(
                Bounds.around((self.axis_ends + numbers) @ self.turn).grown(4 * point).corners()
            )
        for label in (label for label in self.placed_labels if not label.annotation.hidden):
            parts = [label.corners(), *([] if label.ends is None else [label.ends])]
            corners.append(Bounds.around(np.concatenate(parts)).grown(5 * point).corners())
        bounds = Bounds.around(np.concatenate(corners))
        if self.bottom_chain is not None:
            return bounds._replace(top=bounds.top + 40 * point)
        if self.has_colour_bar and not self.is_mapped_unasked:
            room = 102 if self.hole_map is None else 135
            return bounds._replace(right=bounds.right + room * point)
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
    return rotation(lattice.appearance.turned_degrees if style.turned else 0)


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
