"""Carrying an edit of the member on show over to its whole family."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.anchoring import anchored, side_touched, tidied_family, tied_to
from tilingviz.families.copies import linked, unlinked_if_asymmetric
from tilingviz.families.defects import Defect, Spots
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.motifs import Motif
from tilingviz.families.places import place_of
from tilingviz.families.reading import (
    MOST_WEIGHTS_LISTED,
    Drawn,
    Reading,
    drawn_defects,
    drawn_outline,
    with_free_sides_of,
)
from tilingviz.families.walking import polygon_like
from tilingviz.model.arrays import Cells
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Vertex, cell_array, cell_list, tile_list
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import Edit, place, remove, reshape
from tilingviz.model.regions.moved_refinement import moved_name
from tilingviz.model.regions.refinement import ONE
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.shapes.shape import Shape


def redrawn(family: Family, region: Region, copies: str = "none") -> Family:
    """The family whose member on show is this region, and which is otherwise as it was.

    A defect that was added is `anchored`, and linked to its images under the symmetry `copies`.
    One that the region lacks is dropped, even if it only did not fit.
    """
    shown, _ = family.as_far_as_possible(family.values)
    if shown is None or shown.shape != region.shape:
        family = _with_drawn_outline(family, region.shape)
    unclaimed = _Unclaimed(region)
    family = _with_side_weights_kept(family, unclaimed)
    spots = [_spots_on_show(family, defect) for defect in family.defects]
    # Those that have stayed go first, so that one that has moved cannot take their place.
    stays = [
        own is not None and unclaimed.take(defect.sort, own)
        for defect, own in zip(family.defects, spots, strict=True)
    ]
    followed = (
        defect if has_stayed else _retied(unclaimed.follow(defect, own), family)
        for defect, own, has_stayed in zip(family.defects, spots, stays, strict=True)
    )
    kept = list(filter(None, followed))
    lists_weights = not family.refinement.weights.tiles
    added = [each.as_defect(family) for each in unclaimed.drawn(lists_weights)]
    links = {
        d.copies for d, has_stayed in zip(family.defects, stays, strict=True) if not has_stayed
    }
    family = family.with_parts(defects=[*kept, *added]).refined_like(region)
    for name in links:
        family = unlinked_if_asymmetric(family, name)
    return linked(family, copies, first=len(kept))


def moved(family: Family, motion: Motion, image: Region) -> Family:
    """The family turned or mirrored, so that its member on show is the `image`."""
    defects = (
        replace(d.turned(motion, family.outline), copies=moved_name(d.copies, motion))
        for d in family.defects
    )
    turned = Family(family.outline.turned(motion), tuple(defects), family.values)
    return redrawn(tidied_family(turned), image)


def resized(design: Family | None, region: Region, shape: Shape, shift: Vertex) -> Edit:
    """The region with another outline, whose dents and free cells have gone with their sides if
    they can. `design` is the region as shapes.
    """
    edit = _with_dents_carried(design, region, shape, shift)
    return edit if design is None else replace(edit, region=with_free_sides_of(region, edit.region))


def _with_dents_carried(design: Family | None, region: Region, shape: Shape, shift: Vertex) -> Edit:
    plainly = reshape(region, shape, shift)
    if design is None or region.refinement.height or type(shape) is not type(region.shape):
        return plainly
    after = _with_drawn_outline(design, shape)
    dents = [
        defect
        for defect, kept in zip(design.defects, after.defects, strict=False)
        if defect.role != "weight" and kept.origin is not None and side_touched(defect, design)
    ]
    if not dents:
        return plainly
    old, new = Defects(), Defects()
    try:
        for dent in dents:
            old |= design.cells_of(dent, design.values)
            new |= after.cells_of(dent, design.values)
        edit = reshape(remove(region, old), shape, shift)
        placed = place(edit.region, new)
    except InputError:
        return plainly
    are_all_kept = len(new.cells()) == len(old.cells()) and not new & edit.region.defects
    return replace(edit, region=placed.region) if are_all_kept and not placed.note else plainly


def _with_drawn_outline(family: Family, shape: Shape) -> Family:
    """A dragged side gains a constant. An outline of another kind loses its parameters."""
    values, general, drawn = family.values, family.outline.general(), drawn_outline(shape)
    same_lattice = shape.lattice == family.lattice
    reading = (
        _reading_like(general.at(values), drawn)
        if same_lattice and shape.lattice.has_rows
        else None
    )
    if reading is None:
        form, origin = drawn.with_zigzags()
        defects = family.defects if same_lattice else ()
        kept = tuple(d.measured(family.outline, None, d.by_corner) for d in defects)
        return Family(form.simplest(OUTLINE_KINDS), kept, values, origin)
    outline = replace(general, sizes=_adjusted(general.sizes, reading.form.sizes, values))
    return replace(
        family,
        outline=outline.as_kind(family.outline.kind) or outline.simplest(OUTLINE_KINDS),
        shift=place_of(_adjusted(family.shift, reading.origin, values)),
    )


def _reading_like(form: Form, drawn: Drawn) -> Reading | None:
    """The reading of an outline that matches a form of numbers, corner by corner."""
    if form.is_polygon:
        polygon = polygon_like(form, drawn.loops)
        return Reading(polygon) if polygon else None
    return next((reading for reading in drawn.standard if reading.form.kind == form.kind), None)


def _adjusted(
    expressions: Iterable[Polynomial], numbers: Iterable[Polynomial], values: Values
) -> tuple[Polynomial, ...]:
    """Each expression, plus the constant that makes it equal its number at these values."""
    return tuple(old + new - old(values) for old, new in zip(expressions, numbers, strict=True))


def _retied(defect: Defect | None, family: Family) -> Defect | None:
    """A defect that has been dragged onto a side belongs to it, unless its place has letters."""
    if defect is None or any(x.degree for x in defect.at) or not family.lattice.has_rows:
        return defect
    corners = side_touched(defect, family)
    # In the list of origins, the middles of the sides follow the corners.
    if corners and defect.origin not in (*corners, len(family.outline.corners()) + corners[0]):
        return anchored(tied_to(defect, family, None, by_corner=False), family)
    return defect


def _spots_on_show(family: Family, defect: Defect) -> Spots | None:
    try:
        return family.spots_of(defect, family.values)
    except InputError:
        return None


def _with_side_weights_kept(family: Family, unclaimed: "_Unclaimed") -> Family:
    """A side loses its weight unless all the tiles along it still have that."""
    outline = family.outline
    for side, motif in enumerate(outline.motifs):
        if motif.weight != 1:
            tiles = family.tiles_along(side, family.values)
            if not unclaimed.take(("weight", motif.weight), tiles):
                outline = outline.with_motif(side, Motif(motif.steps))
    return replace(family, outline=outline)


class _Unclaimed:
    """The cells and tiles of a region's defects and weights that no part of the family has yet."""

    def __init__(self, region: Region) -> None:
        self._region = region
        self._left: dict[tuple[str, Fraction], Spots] = defaultdict(frozenset)
        for role, spots in zip(("hole", "fixed", "barrier"), region.defects, strict=True):
            self._left[role, ONE] = spots
        weighted = sorted(region.refinement.weights.tiles, key=lambda pair: pair[1])
        for weight, pairs in groupby(weighted, lambda pair: pair[1]):
            self._left["weight", weight] = frozenset(tile for tile, _ in pairs)

    def take(self, sort: tuple[str, Fraction], spots: Spots) -> bool:
        """Claims these, if all of them are there."""
        are_there = spots <= self._left[sort]
        if are_there:
            self._left[sort] -= spots
        return are_there

    def follow(self, defect: Defect, spots: Spots | None) -> Defect | None:
        """The defect, moved to the nearest place where it is whole. It claims that place."""
        if not spots:
            return None
        lattice, left = self._region.lattice, self._left[defect.sort]
        is_hole = defect.role == "hole"
        pieces = [frozenset([tile]) for tile in left]
        if is_hole:
            pieces = [frozenset(cell_list(hole.cells)) for hole in holes_of(lattice, left)]
        cells, first = cell_array(spots), cell_array([min(spots)])[0]
        steps = (_step(lattice, first, cell_array([min(piece)])[0]) for piece in pieces)
        for step in sorted(steps, key=lambda step: (abs(step[0]) + abs(step[1]), step)):
            shifted = cells + lattice.cell_shift(step)
            image = frozenset(cell_list(shifted) if is_hole else tile_list(shifted))
            is_whole = all(piece <= image or piece.isdisjoint(image) for piece in pieces)
            if is_whole and self.take(defect.sort, image):
                return defect.moved(place_of(step))
        return None

    def drawn(self, with_weights: bool) -> list[Drawn]:
        defects = Defects(*(self._left[role, ONE] for role in ("hole", "fixed", "barrier")))
        tiles = self._region.refinement.weights.tiles
        weighted = tuple((tile, w) for tile, w in tiles if tile in self._left["weight", w])
        is_listed = with_weights and len(weighted) <= MOST_WEIGHTS_LISTED
        return drawn_defects(self._region.with_just(defects), weighted if is_listed else ())


def _step(lattice: Lattice, cell: Cells, other: Cells) -> Vertex:
    """The translation from one cell's fundamental domain to another's."""
    i, j = (lattice.domain_origins(other) - lattice.domain_origins(cell)).tolist()
    return i, j
