"""What goes into a figure, and where it lies on the page."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.counting.result import Obstruction
from tilingviz.document.labels import Annotation
from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.families.family import Family
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.label_layout import LayoutInput, PlacedLabel, half_signs, place_labels
from tilingviz.figure.tilted import MOST_TILTED_CELLS, projected
from tilingviz.model.arrays import Matrix, Point, Points, Tiles
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.regions.rim import ways_out
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.tilings.hole_map import HoleMap
from tilingviz.model.tilings.probabilities import Probabilities
from tilingviz.model.tilings.tiling import Tiling

# Marks and lettering are measured in points, of which a whole figure is about this many across.
POINTS_ACROSS = {"screen": 700, "paper": 700, "slide": 520}
_LETTERING = {"screen": 22, "paper": 25, "slide": 22}
CM_IN_TEN_POINTS = 0.3515
_MARGIN = 8  # in points


@dataclass(frozen=True, eq=False)
class Picture:
    """While CFTP is watched, `tiling` is the top chain beside a `bottom_chain`. A `skeleton` is
    only the outline and the defects, to lay over an older picture while the next is computed.

    The page is the lattice's plane, perhaps turned, and has the same unit: the side of a cell.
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
        """The scene's picture, with nothing computed yet."""
        return Picture(
            scene.region, scene.style, dark=dark, family=scene.family, labels=scene.labels
        )

    @property
    def is_paper(self) -> bool:
        return self.style.look == "paper"

    @property
    def point(self) -> float:
        """The size of a point, in the page's units."""
        return self.extent / POINTS_ACROSS[self.style.look]

    @property
    def _has_one_tiling(self) -> bool:
        return self.tiling is not None and self.bottom_chain is None

    @property
    def is_tilted(self) -> bool:
        is_wanted = self.style.is_tilted and self._has_one_tiling
        return is_wanted and self.region.cell_count() <= MOST_TILTED_CELLS

    @property
    def is_split(self) -> bool:
        return self.shows("split") and self._has_one_tiling and not self.is_tilted

    @property
    def is_side_by_side(self) -> bool:
        return self.bottom_chain is not None and self.style.side_by_side

    @property
    def is_in_two_parts(self) -> bool:
        return self.is_split or self.is_side_by_side

    @property
    def chain_shift(self) -> Point:
        """How far each chain moves on the page, when they are side by side."""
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
    def axis_ends(self) -> Points | None:
        """The ends of the axis as it is drawn, a little beyond the region, in its plane."""
        positions = self.axis.positions(self.region.shape)
        if not len(positions):
            return None
        first, last = self.region.lattice.centres(positions[[0, -1]]).mean(axis=1)
        x, y = self.axis.normal()
        reach = (self.axis.position_spacing / 2 + 30 * self.point) * np.array([y, -x])
        return np.array([first - reach, last + reach])

    @cached_property
    def axis_outside(self) -> Point | None:
        """If the axis is a side of the region, the unit vector that leads out across it."""
        ends = np.concatenate(self.region.shape.mask().runs())
        heights = self.axis.heights(ends)
        if self.shows("split") or not len(ends) or heights.min() < 0 < heights.max():
            return None
        return -self.axis.normal() if heights.max() > 0 else self.axis.normal()

    @cached_property
    def placed_labels(self) -> tuple[PlacedLabel, ...]:
        has_labels = self.labels or self.shows("lengths")
        if not has_labels or self.style.is_tilted or self.is_side_by_side:
            return ()
        return place_labels(
            LayoutInput(
                self.region,
                self.family,
                self.labels,
                shows_lengths=self.shows("lengths"),
                is_serif=self.is_paper,
                degrees=self.style.turned_degrees(self.region.lattice),
                point=self.point,
                lettering=self.lettering,
                lines=tuple(tuple((line @ self.turn).flat) for line in self._axis_lines()),
                split=(self.axis, math.hypot(*self.split_shift)) if self.shows("split") else None,
            )
        )

    @property
    def shown_labels(self) -> list[PlacedLabel]:
        return [label for label in self.placed_labels if not label.annotation.hidden]

    def _axis_lines(self) -> list[Points]:
        """The segments that labels must avoid: the axis, and the numbers if they are beside it."""
        if not (self.shows("axis") or self.shows("split")) or self.axis_ends is None:
            return []
        if self.axis_outside is None or not self.style.axis_numbers:
            return [self.axis_ends]
        em = self.axis_outside * self.lettering * self.point
        return [self.axis_ends + ems * em for ems in (0, 0.55, 1.2)]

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
    def turn(self) -> Matrix:
        """The rotation from the lattice's plane to the page."""
        return turn_of(self.region.lattice, self.style)

    @cached_property
    def ways_out(self) -> Tiles:
        return ways_out(self.region.shape, self.region.hole_cells, self.region.free)

    @cached_property
    def outline(self) -> Points:
        """Points of the page that have the same convex hull as the region and any tiles that may
        stick out of it.
        """
        beyond = self.region.lattice.polygons(self.ways_out[:, 1]).reshape(-1, 2)
        return np.concatenate([_extreme_points(self.region.shape), beyond]) @ self.turn

    @cached_property
    def extent(self) -> float:
        bounds = Bounds.around(self.outline)
        return max(bounds.width, bounds.height, 1)

    @cached_property
    def split_shift(self) -> Point:
        """How far the split view moves the upper half, in the lattice's plane."""
        return self.axis.normal() * (0.04 * self.extent + self.axis.overhang)

    @cached_property
    def bounds(self) -> Bounds:
        """Unless the picture is tilted, these do not depend on the tiling, so a new sample moves
        nothing.
        """
        if self.is_tilted and self.tiling is not None:
            return self._around(projected(self.tiling, self.style).faces[..., :2], _MARGIN)
        if self.is_side_by_side:
            both = self._around_two_copies(self.chain_shift, _MARGIN)
            return both._replace(top=both.top + 70 * self.point)
        bounds = Bounds.around([part.corners() for part in self._bounds_of_parts()])
        if self.bottom_chain is not None:  # for the legend
            return bounds._replace(top=bounds.top + 40 * self.point)
        if self.has_colour_bar and not self.is_mapped_unasked:
            bar = 102 if self.hole_map is None else 135
            return bounds._replace(right=bounds.right + bar * self.point)
        return bounds

    def _bounds_of_parts(self) -> Iterator[Bounds]:
        """Those of the cells, of the axis with its numbers, and of each label."""
        if self.shows("split"):  # the margin holds the counts of the halves
            margin = 100 if self.shows("lengths") else 66
            yield self._around_two_copies(self.split_shift @ self.turn, margin)
        else:
            yield self._around(self.outline, _MARGIN)
        if self.shows("axis") and (ends := self.axis_ends) is not None:
            if self.axis_outside is not None:
                to_numbers = 1.4 * self.lettering * self.point + round(self.axis.overhang, 2)
                ends = ends + to_numbers * self.axis_outside
            yield self._around(ends @ self.turn, 4)
        for label in self.shown_labels:
            yield self._around(label.corners(), 5)
            if label.ends is not None:
                yield self._around(label.ends, 5)

    def _around(self, points: ArrayLike, margin_in_points: float) -> Bounds:
        return Bounds.around(points).grown(margin_in_points * self.point)

    def _around_two_copies(self, shift: Point, margin_in_points: float) -> Bounds:
        return self._around([self.outline + shift, self.outline - shift], margin_in_points)

    def to_page(self, points: Points) -> Points:
        """[shape, corner]: where shapes of the lattice's plane are shown."""
        if self.is_split and len(points):
            signs = half_signs(self.axis, points.mean(axis=1))
            points = points + signs[:, None, None] * self.split_shift
        return points @ self.turn

    def from_page(self, point: Point) -> Point:
        in_plane = point @ self.turn.T
        if self.is_split:
            in_plane -= half_signs(self.axis, in_plane) * self.split_shift
        return in_plane

    def metadata(self) -> dict[str, str]:
        title = self.region.describe(self.style.turned_degrees(self.region.lattice))
        found = {"Title": title, "Software": "tilingviz"}
        if self.tiling is not None:
            if self.tiling.seed is not None:
                found["Seed"] = str(self.tiling.seed)
            found["Method"] = self.tiling.method
        return found


def turn_of(lattice: Lattice, style: Style) -> Matrix:
    return rotation(style.turned_degrees(lattice))


@lru_cache(maxsize=4)
def _extreme_points(shape: Shape) -> Points:
    return shape.lattice.polygons(shape.lattice.extreme_cells(shape.mask())).reshape(-1, 2)


@dataclass(frozen=True)
class Viewport:
    """The part of the page that is wanted, at `resolution` pixels a unit; None for vectors.

    `point` is the size of a point in the page's units.
    """

    bounds: Bounds
    point: float
    resolution: float | None = None
