"""The ways to read a drawing as one of the paper's regions: any outline, turned or mirrored."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.geometry.motion import Motion, point_group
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
    hexagon, so those dents are at −1, −2, ... and from `length` on.
    """

    shape: Hexagon
    axis: Axis
    upper_holes: frozenset[int]
    lower_holes: frozenset[int]
    fixed: frozenset[int]
    barriers: frozenset[int]

    @property
    def heights(self) -> tuple[int, int]:
        """Of the upper and the lower semi-hexagon: also the number of dents that each needs."""
        return self.shape.box.height - self.axis.level, self.axis.level

    @property
    def overhangs(self) -> tuple[int, int]:
        """Forced dents on the left and on the right: positive in the upper half."""
        return self.shape.sides[5] - self.axis.level, self.shape.sides[3] - self.axis.level

    @property
    def length(self) -> int:
        _, _, _, d, e, f = self.shape.sides
        level = self.axis.level
        return e + min(level, f) + min(level, d) - level

    def forced_dents(self, side: int) -> list[int]:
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
    """Found only as they are asked for, so that a plain shape never builds its cells."""

    def __init__(self, region: Region) -> None:
        self.region = region

    @cached_property
    def _hull_forms(self) -> list[Reading]:
        box = self.region.shape.box
        # Defects on one line are no more than a few times its length.
        forms = standard_forms(self.region, 4 * (box.width + box.height))
        return [Reading(*form) for form in forms if form[0] != self.region]

    def outlines(self) -> Iterator[Reading]:
        standard = isinstance(self.region.shape, Hexagon | Aztec)
        if standard:
            yield Reading(self.region, Motion(self.region.lattice))
        if self.region.holes or not standard:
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
            defects = map(cell_array, (region.holes, region.fixed, region.barriers))
            centres = lattice.centres(np.concatenate([*defects]))
            for turn in point_group(lattice)[: lattice.cells_at_vertex]:
                if region.is_plain or np.ptp(centres @ Axis(turn, 0).normal()) < _AXIS_WIDTH:
                    image, motion = region.moved(turn)
                    yield Reading(image, motion.then_shift(turn.vertices(outline.frame.shift)))

    def hexagon_cuts(self) -> Iterator[HexagonCut]:
        for reading in self.turned(Hexagon):
            cut = _cut(reading)
            if cut is not None:
                yield cut


def _cut(reading: Reading) -> HexagonCut | None:
    region, shape = reading.region, reading.region.shape
    assert isinstance(shape, Hexagon)
    holes, fixed, barriers = map(cell_array, (region.holes, region.fixed, region.barriers))
    cells = np.concatenate([holes, fixed, barriers])
    # The line that a triangle touches with a whole side: below an up cell, above a down cell.
    lines = cells[:, 1] + (cells.sum(axis=1) & 1)
    level = int(lines[0]) if len(lines) else shape.sides[5]
    if (lines != level).any():
        return None
    first = -level if level <= shape.sides[5] else level - 2 * shape.sides[5]

    def positions(picked: Array) -> frozenset[int]:
        return frozenset(((picked[:, 0] - first) // 2).tolist())

    above = holes[:, 1] == level
    sets = map(positions, (holes[above], holes[~above], fixed, barriers))
    return HexagonCut(shape, Axis(reading.frame, level), *sets)
