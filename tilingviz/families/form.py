"""A shape whose sizes are expressions. It serves for an outline, for a hole and for a tile."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import cycle, islice, pairwise

import numpy as np

from tilingviz.arithmetic.polynomial import Operand, Polynomial, Values
from tilingviz.families.kinds import GENERAL_KINDS, KINDS
from tilingviz.families.motifs import Motif, Side, Walk, eighth, loop_of, twice_the_area
from tilingviz.families.places import (
    NOWHERE,
    ZERO,
    Place,
    minus,
    place_of,
    plus,
    scaled,
    turned_place,
)
from tilingviz.model.arrays import Cells, Vertices
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.boundary import polygon_mask
from tilingviz.model.geometry.cells import STEPS, Tile, from_black, tile_array, tile_list
from tilingviz.model.geometry.grid import Box, Grid, within_limit
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.mesh import Mesh
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.rim import PLACES
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.patches import patch
from tilingviz.model.shapes.shape import Shape, SidedShape

_MOST_STEPS = 200_000


class NoMemberError(InputError):
    """A family has no region for these values of its parameters."""


@dataclass(frozen=True)
class Form:
    """A standard shape, a polygon or a tile, as its `kind` in `KINDS` says.

    A standard shape leaves its geometry to its `shape_class`. A polygon's `sizes` are the
    coordinates of its corners, and `loops` has their number in each closed loop. It has one of
    the `motifs` for the side that starts at each corner. If it has none, its sides are straight
    lines, and a slanted one keeps the cells that it halves. A tile has no sizes.

    Off triangles and squares, a polygon takes in cells as `patch` says, and has `trims` for its
    sides. Any other form there is `listed`, cell by cell, and has its one corner at the origin.
    """

    lattice: Lattice
    kind: str
    sizes: tuple[Polynomial, ...] = ()
    loops: tuple[int, ...] = ()
    motifs: tuple[Motif, ...] = ()
    trims: tuple[tuple[int, ...], ...] = ()
    listed: Shape | None = None

    @staticmethod
    def of(lattice: Lattice, kind: str, *sizes: Operand | str) -> "Form":
        return Form(lattice, kind, tuple(map(Polynomial.of, sizes)))

    @staticmethod
    def filled(lattice: Lattice, kind: str, sizes: Iterable[Operand]) -> "Form":
        """The form with as many of these sizes as its kind takes, repeated if need be."""
        return Form.of(lattice, kind, *islice(cycle(sizes), len(KINDS[kind].size_names)))

    @staticmethod
    def polygon(lattice: Lattice, loops: Sequence[Sequence[Sequence[Operand]]]) -> "Form":
        sizes = (Polynomial.of(x) for loop in loops for corner in loop for x in corner)
        return Form(lattice, "polygon", tuple(sizes), tuple(map(len, loops)))

    @staticmethod
    def of_walks(lattice: Lattice, walks: Sequence[Walk]) -> "Form":
        loops = [walk.corners() for walk in walks]
        for first, *_, last in loops:
            if last != first:
                raise InputError(
                    "the sides end at ({}, {}) from their start, and do not close".format(
                        *minus(last, first)
                    )
                )
        polygon = Form.polygon(lattice, [loop[:-1] for loop in loops])
        return replace(polygon, motifs=tuple(side.motif for walk in walks for side in walk.sides))

    @staticmethod
    def of_shape(shape: SidedShape) -> "Form":
        return Form.of(shape.lattice, GENERAL_KINDS[type(shape)], *shape.sizes)

    @staticmethod
    def of_cells(lattice: Lattice, cells: Cells) -> "Form":
        return Form(lattice, "cells", listed=shape_of(lattice, Grid.of_cells(cells)))

    @staticmethod
    def of_tile(lattice: Lattice, tile: Tile | Cells) -> "Form":
        _, (direction,) = from_black(tile_array([tile]))
        kinds = (kind for kind, its in lattice.orientations.items() if direction in its)
        return Form(lattice, next(kinds))

    @property
    def shape_class(self) -> type[SidedShape] | None:
        return KINDS[self.kind].shape_class

    @property
    def is_polygon(self) -> bool:
        return self.kind == "polygon"

    @property
    def short_title(self) -> str:
        return KINDS[self.kind].title.partition(",")[0]

    def general(self) -> "Form":
        """The same form with all the sizes of its shape's class, as a triangle is a hexagon."""
        if self.shape_class is None:
            return self
        sizes = (ZERO if i is None else self.sizes[i] for i in KINDS[self.kind].pattern)
        return Form(self.lattice, GENERAL_KINDS[self.shape_class], tuple(sizes))

    def as_kind(self, name: str) -> "Form | None":
        """The same form as another kind, if it is one."""
        kind = KINDS[name]
        if self.shape_class is None or self.shape_class is not kind.shape_class:
            return self if name == self.kind else None
        general = self.general()
        sizes = (general.sizes[kind.pattern.index(i)] for i in range(len(kind.size_names)))
        form = Form(self.lattice, name, tuple(sizes))
        return form if form.general() == general else None

    def simplest(self, kinds: Iterable[str] = KINDS) -> "Form":
        return next(filter(None, map(self.as_kind, kinds)), self)

    def corners(self) -> list[Place]:
        """The corners in the standard position. A tile has the two ends of the side across it."""
        if self.shape_class:
            return list(map(place_of, self.shape_class.corners_for(self.general().sizes)))
        if self.is_polygon:
            return list(zip(self.sizes[::2], self.sizes[1::2], strict=True))
        if self.listed:
            return [NOWHERE]
        return list(map(place_of, in_rows(self.lattice).shared_sides([self.tile()])[0].tolist()))

    def corner_loops(self) -> list[list[Place]]:
        corners = iter(self.corners())
        return [list(islice(corners, length)) for length in self.loops] or [list(corners)]

    def side_ends(self) -> list[tuple[int, int]]:
        """The numbers of the corners at which each side starts and ends."""
        ends: list[tuple[int, int]] = []
        for loop in self.corner_loops():
            ends += pairwise([*range(len(ends), len(ends) + len(loop)), len(ends)])
        return ends

    def walks(self) -> list[Walk]:
        """The loops of a polygon that has motifs."""
        motifs = iter(self.motifs)
        return [
            Walk(
                loop[0],
                tuple(Side.between(*ends, next(motifs)) for ends in pairwise([*loop, loop[0]])),
            )
            for loop in (self.corner_loops() if self.motifs else [])
        ]

    def side_paths(self, values: Values) -> list[Vertices]:
        """The vertices of each side of a polygon that has motifs."""
        return [path for walk in self.walks() for path in walk.paths(values)]

    def with_motif(self, side: int, motif: Motif) -> "Form":
        return replace(self, motifs=(*self.motifs[:side], motif, *self.motifs[side + 1 :]))

    def corner_names(self) -> tuple[str, ...]:
        if self.shape_class:
            return self.shape_class.corner_names
        if self.listed:
            return ("the origin",)
        return tuple(f"corner {number + 1}" for number in range(sum(self.loops)))

    def origins(self) -> list[Place]:
        """The points that a defect can be measured from: the corners, then the sides' middles."""
        corners = self.corners()
        sums = (plus(corners[start], corners[end]) for start, end in self.side_ends())
        return [*corners, *(scaled(total, Fraction(1, 2)) for total in sums)]

    def origin(self, number: int | None) -> Place:
        """One of the `origins`, or with None the centre."""
        if number is None:
            return self.centre
        corners = self.corners()
        return corners[number] if number < len(corners) else self.origins()[number]

    def origin_names(self) -> tuple[str, ...]:
        sides = [f"side {number + 1}" for number in range(sum(self.loops))]
        if self.shape_class:
            sides = [f"{name} side" for name in self.side_names(0)]
        return (*self.corner_names(), *sides)

    def side_names(self, degrees: float) -> list[str]:
        """Such as "top left", for each side of a standard shape that is turned so far."""
        assert self.shape_class is not None
        first, sides = self.shape_class.first_normal_degrees + degrees, len(self.corner_names())
        return [PLACES[eighth(first - side * 360 / sides)] for side in range(sides)]

    @cached_property
    def centre(self) -> Place:
        """The mean of the corners."""
        corners = self.corners()
        sums = (Polynomial.sum_of(term for c in corners for term in c[i].terms) for i in (0, 1))
        return place_of(total / max(len(corners), 1) for total in sums)

    def tile(self) -> Tile:
        if self.listed:
            return tile_list(self.listed.mask().cells())[0]
        x, y = STEPS[self.lattice.orientations[self.kind][0]].tolist()
        return (0, 0), (x, y)

    def turned(self, motion: Motion) -> "Form":
        """The image under a motion's mirror and turn, as a form of a general kind."""
        if not self.lattice.has_rows:  # where a motion has neither
            return self
        if self.shape_class:
            general = self.general()
            return replace(general, sizes=self.shape_class.sizes_after(motion, general.sizes))
        if self.is_polygon:
            loops = [[turned_place(motion, c) for c in loop] for loop in self.corner_loops()]
            motifs = tuple(motif.turned(motion) for motif in self.motifs)
            image = replace(Form.polygon(self.lattice, loops), motifs=motifs)
            # Each loop should still run the same way round.
            return image.backwards() if motion.mirrored else image
        return Form.of_tile(self.lattice, motion.cells(self.tile()))

    def shifted(self, step: Place) -> "Form":
        """A polygon, translated."""
        return replace(self, sizes=tuple(x for c in self.corners() for x in plus(c, step)))

    def backwards(self) -> "Form":
        """The same polygon, with the corners of each loop in the opposite order."""
        if self.motifs:
            return Form.of_walks(self.lattice, [walk.backwards() for walk in self.walks()])
        return Form.polygon(self.lattice, [loop[::-1] for loop in self.corner_loops()])

    def at(self, values: Values) -> "Form":
        """The form with numbers for its sizes."""
        return replace(self, sizes=tuple(Polynomial.of(size(values)) for size in self.sizes))

    def shape(self, values: Values) -> Shape:
        if self.listed:
            return self.listed
        if isinstance(self.lattice, Mesh):
            corners = np.array([float(size(values)) for size in self.sizes]).reshape(-1, 2)
            loops = np.split(self.lattice.points(corners), np.cumsum(self.loops)[:-1])
            return shape_of(self.lattice, patch(self.lattice, loops, self.trims))
        if self.motifs:
            return self._walked(values)
        sizes = [self._whole_size(size, values) for size in self.general().sizes]
        if self.shape_class:
            return self.shape_class.of_sizes(sizes)
        return self._polygon(within_limit(np.array(sizes, np.int64).reshape(-1, 2)))

    def _whole_size(self, size: Polynomial, values: Values) -> int:
        """A polygon's sizes are coordinates, which may be negative."""
        return whole_value(size, values, f"the size {size}", may_be_negative=self.is_polygon)

    def _polygon(self, corners: Vertices) -> Shape:
        if not len(corners):
            return shape_of(self.lattice, Grid.zeros(Box(0, 0, 0, 0)))
        loops = np.split(self.lattice.points(corners), np.cumsum(self.loops)[:-1])
        # A cell that a side halves has its centre on that side, so one of the two nudges keeps it.
        mask, other = (
            polygon_mask(in_rows(self.lattice), loops, (nudge, 0)) for nudge in (1e-6, -1e-6)
        )
        return shape_of(self.lattice, mask.with_values(mask.values | other.values))

    def _check_sides(self, sides: Sequence[Side], values: Values) -> None:
        """Refuses a walk that cannot be taken, or is too long, before any step is listed."""
        steps = sum(
            len(motif.steps) * whole_value(times, values, f"the length {times} of side {number}")
            for number, (motif, times) in enumerate(sides, 1)
        )
        corners = np.array([self._whole_size(size, values) for size in self.sizes], float)
        Box.around(self.lattice.cell_shift(within_limit(corners).reshape(-1, 2))).checked()
        if steps > _MOST_STEPS:
            raise NoMemberError(f"the sides are too long: the limit is {_MOST_STEPS:,} steps")

    def _walked(self, values: Values) -> Shape:
        walks = self.walks()
        self._check_sides([side for walk in walks for side in walk.sides], values)
        loops = [loop_of(walk.paths(values)) for walk in walks]
        if not any(map(len, loops)):
            return self._polygon(loops[0])
        mask = polygon_mask(in_rows(self.lattice), [self.lattice.points(loop) for loop in loops])
        area = abs(twice_the_area(loops[0])) * self.lattice.cells_in_domain / 2
        if len(loops) == 1 and area != np.count_nonzero(mask.values):
            raise NoMemberError("the sides cross each other")
        return shape_of(self.lattice, mask)


def whole_value(
    number: Polynomial, values: Values, name: str, may_be_negative: bool = False
) -> int:
    """The value of a size or a count, which `name` stands for in a refusal."""
    value = number(values)
    is_negative = value < 0 and not may_be_negative
    if value.denominator == 1 and not is_negative:
        return int(value)
    fault = "negative" if is_negative else "not a whole number"
    if number.degree:
        raise NoMemberError(f"{name} is {value}, which is {fault}")
    raise NoMemberError(f"{name} is {fault}")
