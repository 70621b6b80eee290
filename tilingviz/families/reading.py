"""A drawing read as shapes, which gives a family with no parameters."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

from tilingviz.families.anchoring import anchored
from tilingviz.families.defects import Defect, Spots
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.free_boundary import FreeBoundary, Outline
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.places import NOWHERE, Place, minus, numbers_at, place_of, plus, scaled
from tilingviz.families.walking import common_walks, without_needless_motifs
from tilingviz.model.arrays import Cells, Vertices
from tilingviz.model.geometry.boundary import boundary_loops
from tilingviz.model.geometry.cells import Tile, cell_array, cell_list
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import RowLattice, corners_of, in_rows
from tilingviz.model.regions.refinement import ONE, WeightedTiles
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import Hole, holes_of
from tilingviz.model.shapes.hulls import exact_hulls
from tilingviz.model.shapes.shape import Shape, SidedShape

# More weighted tiles than this are not listed as defects, and keep their offset from the centre.
MOST_WEIGHTS_LISTED = 60


class Reading(NamedTuple):
    """A form of a general kind with numbers for its sizes, and where its origin lies."""

    form: Form
    origin: Place = NOWHERE

    @staticmethod
    def from_first_corner(polygon: Form) -> "Reading":
        """So that equal holes have equal forms."""
        first = polygon.corners()[0]
        return Reading(polygon.shifted(scaled(first, -1)), first)

    @property
    def centre(self) -> Place:
        return plus(self.form.centre, self.origin)


@dataclass(frozen=True, eq=False)
class Drawn:
    """The outline or one defect of a drawing.

    The same cells can be seen in several ways: a 2 × 2 square is also an Aztec diamond, and a
    polygon. `standard` has the readings that are no polygon, the plainest first. A tile has no
    `mask`, and an outline no `spots`.
    """

    role: str
    lattice: Lattice
    standard: tuple[Reading, ...]
    mask: Callable[[], Grid] | None = None
    spots: Spots = frozenset()
    weight: Fraction = ONE

    @property
    def sort(self) -> tuple[str, Fraction]:
        return self.role, self.weight

    @cached_property
    def loops(self) -> list[Vertices]:
        return boundary_loops(in_rows(self.lattice), self.mask()) if self.mask else []

    def as_polygon(self, polygon: Form) -> Reading:
        return Reading(polygon) if self.role == "outline" else Reading.from_first_corner(polygon)

    @cached_property
    def plainest(self) -> Reading:
        """A polygon has a corner wherever its boundary turns."""
        if self.standard:
            return self.standard[0]
        corners = [corners_of(loop).tolist() for loop in self.loops]
        return self.as_polygon(Form.polygon(self.lattice, corners))

    def with_zigzags(self) -> Reading:
        """The plainest reading in which a zigzag is one side."""
        if not self.standard:
            parses = [common_walks(self.lattice, [loop]) for loop in self.loops]
            walks = [found[0] for found in parses if found]
            polygon = without_needless_motifs(Form.of_walks(self.lattice, walks))
            if polygon.motifs and len(walks) == len(parses):
                return self.as_polygon(polygon)
        return self.plainest

    def as_defect(self, family: Family) -> Defect:
        """The defect that lies here in a family's member on show."""
        centre = numbers_at(plus(family.outline.centre, family.shift), family.values)
        at = minus(self.plainest.centre, centre)
        return anchored(Defect(self.role, self.plainest.form, at, weight=self.weight), family)


def drawn_outline(shape: Shape) -> Drawn:
    standard = (
        [] if shape.lattice.has_rows else [Reading(Form(shape.lattice, "cells", listed=shape))]
    )
    if isinstance(shape, SidedShape):
        standard.append(Reading(Form.of_shape(shape), place_of(shape.origin)))
    return Drawn("outline", shape.lattice, tuple(standard), shape.mask)


def _cell_by_cell(lattice: Lattice, cells: Cells) -> Reading:
    """From the domain of the least cell, so that translates have equal forms."""
    origin = lattice.domain_origins(cell_array([min(cell_list(cells))]))[0]
    form = Form.of_cells(lattice, cells - lattice.cell_shift(origin))
    return Reading(form, place_of(origin.tolist()))


def drawn_hole(hole: Hole) -> Drawn:
    standard = tuple(
        Reading(Form.of_shape(shape), place_of(origin.tolist()))
        for shape, origin in exact_hulls(hole.lattice, hole.cells)
    )
    if not hole.lattice.has_rows:
        standard = (_cell_by_cell(hole.lattice, hole.cells),)
    mask, spots = partial(Grid.of_cells, hole.cells), frozenset(cell_list(hole.cells))
    return Drawn("hole", hole.lattice, standard, mask, spots)


def _drawn_tile(role: str, lattice: Lattice, tile: Tile, weight: Fraction = ONE) -> Drawn:
    if isinstance(lattice, RowLattice):
        form, (start, end) = Form.of_tile(lattice, tile), lattice.shared_sides([tile])[0]
        middle = place_of(Fraction(x, 2) for x in (start + end).tolist())
        reading = Reading(form, minus(middle, form.centre))
    else:
        reading = _cell_by_cell(lattice, cell_array(tile))
    return Drawn(role, lattice, (reading,), None, frozenset([tile]), weight)


def drawn_defects(region: Region, weighted: WeightedTiles = ()) -> list[Drawn]:
    """The region's holes, fixed tiles and barriers, and then these weighted tiles."""
    lattice = region.lattice
    drawn = list(map(drawn_hole, holes_of(lattice, region.hole_cells)))
    for role, tiles in (("fixed", region.fixed_tiles), ("barrier", region.barrier_tiles)):
        drawn += [_drawn_tile(role, lattice, tile) for tile in sorted(tiles)]
    return drawn + [_drawn_tile("weight", lattice, tile, weight) for tile, weight in weighted]


def read(region: Region, zigzags: bool = False) -> Family:
    """The drawing as a family that has no parameters yet."""
    drawn = drawn_outline(region.shape)
    form, origin = drawn.with_zigzags() if zigzags else drawn.plainest
    bare = Family(form.simplest(OUTLINE_KINDS), shift=origin)
    weighted = region.refinement.weights.tiles
    listed = drawn_defects(region, weighted if len(weighted) <= MOST_WEIGHTS_LISTED else ())
    return replace(bare, defects=tuple(each.as_defect(bare) for each in listed)).refined_like(
        region
    )


def with_free_sides_of(before: Region, after: Region) -> Region:
    """A drawing whose outline has been resized, with the free cells gone with their sides."""
    if not before.refinement.free:
        return after
    old, new = (
        Outline(*drawn_outline(each.shape).with_zigzags(), {}, each.shape)
        for each in (before, after)
    )
    if old.form.corner_names() != new.form.corner_names():
        return after
    return after.with_just_free(FreeBoundary.of(before.refinement.free, old).on(new))
