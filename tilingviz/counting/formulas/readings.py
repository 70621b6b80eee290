"""The ways to read a drawing as one of the paper's regions: any outline, turned or mirrored."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from tilingviz.model.arrays import Cells, Point
from tilingviz.model.geometry.cells import cell_array, colours_of
from tilingviz.model.geometry.motion import Motion, point_group
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.recognise import standard_forms
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon

# Just over the distance between two neighbouring diagonals of squares.
_AXIS_WIDTH = 0.75


@dataclass(frozen=True)
class HexagonCut:
    """A hexagon whose defects all lie on one lattice line.

    Each half is completed to a semi-hexagon by forced dents. Position 0 is the leftmost in the
    hexagon, so those dents are at −1, −2, ... and from `length` on. The sets hold positions.
    """

    shape: Hexagon
    axis: Axis
    upper_holes: frozenset[int]
    lower_holes: frozenset[int]
    fixed: frozenset[int]
    barriers: frozenset[int]

    @property
    def heights(self) -> tuple[int, int]:
        """The rows of the upper and the lower semi-hexagon. Each needs that many dents."""
        return self.shape.box.height - self.axis.level, self.axis.level

    @property
    def overhangs(self) -> tuple[int, int]:
        """Forced dents on the left and on the right: positive in the upper half."""
        return self.shape.sides[5] - self.axis.level, self.shape.sides[3] - self.axis.level

    @property
    def length(self) -> int:
        """The number of positions on the axis."""
        _, _, _, lower_right, bottom, lower_left = self.shape.sides
        level = self.axis.level
        return bottom + min(level, lower_left) + min(level, lower_right) - level

    def forced_dents(self, side: int) -> list[int]:
        """`side` is 1 for the upper half, and −1 for the lower."""
        left, right = (max(side * overhang, 0) for overhang in self.overhangs)
        return [*range(-left, 0), *range(self.length, self.length + right)]

    @cached_property
    def dents(self) -> tuple[list[int], list[int]]:
        """The dents that the upper and the lower half have in every tiling."""
        upper = sorted({*self.forced_dents(1), *self.upper_holes, *self.fixed})
        return upper, sorted({*self.forced_dents(-1), *self.lower_holes, *self.fixed})

    @cached_property
    def open_positions(self) -> list[int]:
        """The paper's L: where a lozenge may cross the axis."""
        closed = self.upper_holes | self.lower_holes | self.fixed | self.barriers
        return [s for s in range(self.length) if s not in closed]

    @property
    def crossings(self) -> int:
        """How many free lozenges cross the axis, if the colours balance."""
        return self.heights[0] - len(self.dents[0])


@dataclass(frozen=True)
class Reading:
    """A region moved by `frame` so that its outline is in standard position."""

    region: Region
    frame: Motion


class Readings:
    """They are found only as they are asked for, so that a plain shape never builds its cells."""

    def __init__(self, region: Region) -> None:
        self.region = region

    @cached_property
    def _hull_forms(self) -> list[Reading]:
        box = self.region.shape.box
        # Defects on one line are no more than a few times its length.
        forms = standard_forms(self.region, 4 * (box.width + box.height))
        return [Reading(*form) for form in forms if form[0] != self.region]

    def outlines(self) -> Iterator[Reading]:
        """The region in its own outline, and then in each standard one that its cells suggest."""
        standard = isinstance(self.region.shape, Hexagon | Aztec)
        if standard:
            yield Reading(self.region, Motion(self.region.lattice))
        if self.region.hole_cells or not standard:
            yield from self._hull_forms

    def turned(self, kind: type[Hexagon] | type[Aztec]) -> Iterator[Reading]:
        """The turns that bring all the defects close to one horizontal line, or one diagonal.

        Mirror images need no trying: each family here is closed under a mirror.
        """
        lattice = self.region.lattice
        for outline in self.outlines():
            region = outline.region
            if not isinstance(region.shape, kind):
                continue
            centres = lattice.centres(np.concatenate(_defect_cells(region)))
            for turn, normal in _turns_with_normals(region.shape.lattice):
                is_on_an_axis = region.is_plain or np.ptp(centres @ normal) < _AXIS_WIDTH
                if is_on_an_axis and region.shape.fits_when_moved(turn):
                    image, motion = region.moved(turn)
                    yield Reading(image, motion.then_shift(turn.vertices(outline.frame.shift)))

    def hexagon_cuts(self) -> Iterator[HexagonCut]:
        return filter(None, map(_cut, self.turned(Hexagon)))

    def holed_rectangles(self) -> Iterator[tuple[Aztec, Cells, Motion]]:
        """The readings as an Aztec rectangle whose only defects are holes, and those holes."""
        for reading in self.turned(Aztec):
            region = reading.region
            if isinstance(region.shape, Aztec) and not (region.fixed_tiles or region.barrier_tiles):
                yield region.shape, cell_array(region.hole_cells), reading.frame


@cache
def _turns_with_normals(lattice: RowLattice) -> list[tuple[Motion, Point]]:
    turns = point_group(lattice)[: lattice.cells_at_vertex]
    return [(turn, Axis(turn, 0).normal()) for turn in turns]


def _defect_cells(region: Region) -> list[Cells]:
    return list(map(cell_array, region.defects))


def _cut(reading: Reading) -> HexagonCut | None:
    region, shape = reading.region, reading.region.shape
    assert isinstance(shape, Hexagon)
    holes, fixed, barriers = _defect_cells(region)
    cells = np.concatenate([holes, fixed, barriers])
    # The line that a triangle touches with a whole side: below an up cell, above a down cell.
    lines = cells[:, 1] + colours_of(cells)
    lower_left = shape.sides[5]
    level = int(lines[0]) if len(lines) else lower_left
    if (lines != level).any():
        return None
    # The x of position 0 falls as far as the left corner, and rises above it.
    first = abs(level - lower_left) - lower_left

    def positions(picked: Cells) -> frozenset[int]:
        return frozenset(((picked[:, 0] - first) // 2).tolist())

    above = holes[:, 1] == level
    return HexagonCut(
        shape,
        Axis(reading.frame, level),
        positions(holes[above]),
        positions(holes[~above]),
        positions(fixed),
        positions(barriers),
    )
