"""A family from examples.

The examples are read alike, which gives each of them the same list of numbers: the sizes, places
and counts of its sides and its rows. Each number is then interpolated by a linear function of the
parameters, and the family that results is checked against every example.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.anchoring import tidied_family
from tilingviz.families.centring import centred_refinement
from tilingviz.families.expressions import check_names
from tilingviz.families.family import Family, changed_values, spell_values
from tilingviz.families.form import Form
from tilingviz.families.free_boundary import FreeBoundary
from tilingviz.families.interpolation import Interpolation
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.matching import (
    TwoReadingsError,
    form_through,
    readings_alike,
)
from tilingviz.families.places import NOWHERE, Place, is_whole
from tilingviz.families.reading import Drawn, Reading, drawn_defects, drawn_hole, drawn_outline
from tilingviz.families.rows import defects_through
from tilingviz.families.views import with_dents_as_holes, with_dents_as_notches
from tilingviz.families.walking import without_needless_motifs
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Cell, Tile, cell_array, cell_list
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.refinement import ONE
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import Hole, holes_of
from tilingviz.model.shapes.shape import Shape, SidedShape

# For each example, the weight of each of some tiles.
_Weights = list[dict[Tile, Fraction]]
_MOST_CELLS_SPLIT = 30


class _Attempt(NamedTuple):
    """Some of the examples, all split in one way into outline and holes."""

    points: list[Values]
    regions: list[Region]
    splits_holes: bool = False  # into cells, as neighbours in a row may have merged


def from_examples(examples: Sequence[tuple[Values, Region]]) -> Family:
    """If no attempt succeeds, the refusal is that of the examples as they were given."""
    if not examples or not examples[0][0]:
        raise InputError("a family needs examples, each with a value for at least one parameter")
    blank = dict.fromkeys(check_names(examples[0][0]), 0)
    if any(set(values) != set(blank) for values, _ in examples):
        raise InputError("every example must give values for the same parameters")
    points: list[Values] = [changed_values(blank, values) for values, _ in examples]
    regions = [region for _, region in examples]
    if len({region.lattice for region in regions}) > 1:
        raise InputError("the drawings are on different lattices")
    in_rows(regions[0].lattice, "a family by example")
    refusals = []
    for attempt in _attempts(points, regions):
        try:
            family = replace(_inferred(attempt), values=points[0], examples=tuple(points))
            for values, region in zip(points, regions, strict=True):
                check_example(family, values, region)
        except InputError as refusal:
            if isinstance(refusal, TwoReadingsError) and attempt.points == points:
                raise  # another attempt would pick one of the two by chance
            refusals.append(refusal)
        else:
            return family
    raise refusals[0]


def _attempts(points: list[Values], regions: list[Region]) -> Iterator[_Attempt]:
    """Those that take the examples most nearly as they are come first."""
    views = [regions]
    yield _Attempt(points, regions)
    for split in (with_dents_as_notches, with_dents_as_holes):
        if (view := list(map(split, regions))) not in views:
            views.append(view)
            yield _Attempt(points, view)
    if not Interpolation(points).spare:
        return
    for view in views:
        if any(len(holes_of(r.lattice, r.hole_cells)) < len(r.hole_cells) for r in view):
            yield _Attempt(points, view, splits_holes=True)
    # In the smallest example, sides and rows may have vanished or merged. It is then only checked.
    smallest = min(range(len(regions)), key=lambda index: regions[index].cell_count())
    rest = [index for index in range(len(regions)) if index != smallest]
    with suppress(InputError):  # `Interpolation` refuses if the others are too few
        Interpolation([points[i] for i in rest])
        yield from _attempts([points[i] for i in rest], [regions[i] for i in rest])


def _inferred(attempt: _Attempt) -> Family:
    points, regions, splits_holes = attempt
    fit = Interpolation(points)
    outlines = readings_alike([drawn_outline(region.shape) for region in regions], fit)
    weights = _moving_weights(regions)
    outline = _with_side_weights(form_through(outlines, fit), outlines, weights)
    drawn = [
        drawn_defects(region, tuple(own.items()))
        for region, own in zip(regions, weights, strict=True)
    ]
    if splits_holes:
        drawn = [[cell for each in own for cell in _split(each)] for own in drawn]
    outline = without_needless_motifs(outline).simplest(OUTLINE_KINDS)
    defects = tuple(defects_through(drawn, outlines, outline, fit))
    origin = _origin_through([reading.origin for reading in outlines], fit)
    if outline.is_polygon:
        outline, origin = outline.shifted(origin), NOWHERE
    family = tidied_family(Family(outline, defects, points[0], origin))
    return replace(family.refined_like(regions[0]), free=_free_boundary(family, points, regions))


def _free_boundary(family: Family, points: list[Values], regions: list[Region]) -> FreeBoundary:
    """That of the largest example, in which a single cell is least likely to be a whole side."""
    values, region = max(zip(points, regions, strict=True), key=lambda each: each[1].cell_count())
    if not region.refinement.free:
        return FreeBoundary()
    outline = family.outline_at(values)
    shift = _onto(region, Region(outline.shape), lambda each: each.shape.mask())
    return FreeBoundary.of(frozenset(cell_list(shift.cells(region.refinement.free))), outline)


def _onto(region: Region, other: Region, cells_of: Callable[[Region], Grid]) -> Motion:
    """The shift that takes the box of one's cells to that of the other's."""
    ours, theirs = (
        region.row_lattice.corners(cells_of(r).trimmed().box[:2]) for r in (region, other)
    )
    return Motion(region.lattice).then_shift(theirs[0] - ours[0])


def _origin_through(origins: Sequence[Place], fit: Interpolation) -> Place:
    """Examples may lie anywhere. Unless they move by whole steps, all lie where the first does."""
    origin = fit.place_through(origins)
    is_linear = all(fit.is_linear([int(each[k].constant) for each in origins]) for k in (0, 1))
    return origin if is_whole(origin) and is_linear else origins[0]


def _moving_weights(regions: Sequence[Region]) -> _Weights:
    """Weighted tiles that keep their offset from a standard shape's centre need no rule.

    That offset is rounded, so it tells only if the centres all lie alike in the lattice.
    """
    alike = {
        (centred_refinement(region).weights.tiles, _centre_in_its_domain(region.shape))
        for region in regions
    }
    if len(alike) == 1 and all(isinstance(region.shape, SidedShape) for region in regions):
        return [{} for _ in regions]
    return [dict(region.refinement.weights.tiles) for region in regions]


def _centre_in_its_domain(shape: Shape) -> tuple[float, ...]:
    return tuple(((shape.lattice.coordinates(shape.centre()) + 1e-6) % 1).round(4))


def _with_side_weights(outline: Form, readings: Sequence[Reading], weights: _Weights) -> Form:
    """A side takes a weight that all the tiles along it have. Those tiles leave the `weights`."""
    if not (outline.motifs and any(weights)):
        return outline
    examples = [Family(form.shifted(origin)) for form, origin in readings]
    for side, motif in enumerate(outline.motifs):
        along = [
            (own, tile)
            for own, example in zip(weights, examples, strict=True)
            for tile in example.tiles_along(side, {})
        ]
        found = {own.get(tile, ONE) for own, tile in along}
        if len(found) == 1 and found != {ONE}:
            outline = outline.with_motif(side, replace(motif, weight=found.pop()))
            for own, tile in along:
                del own[tile]
    return outline


def _split(drawn: Drawn) -> list[Drawn]:
    if drawn.role != "hole" or (drawn.standard and len(drawn.spots) > _MOST_CELLS_SPLIT):
        return [drawn]
    return [drawn_hole(Hole(drawn.lattice, cell_array([cell]))) for cell in sorted(drawn.spots)]


def check_example(family: Family, values: Values, region: Region) -> None:
    """Refuses a family whose member with these values is not this region, weights and all."""
    example = f"the example with {spell_values(values)}"
    try:
        member = family.member(values)
    except InputError as error:
        raise InputError(f"{example} does not follow the rule of the others: {error}") from None
    # A free-form region may lie anywhere, so the member is moved onto the example.
    shift = _onto(member, region, Region.covered)
    moved = member.carried(shift, region.shape)
    same_cells = np.array_equal(shift.cells(member.covered().cells()), region.covered().cells())
    if not same_cells or (moved.fixed_tiles, moved.barrier_tiles) != (
        region.fixed_tiles,
        region.barrier_tiles,
    ):
        raise InputError(f"{example} does not follow the linear rule of the others")
    if moved.refinement.weights != region.refinement.weights:
        raise InputError(f"{example} has other weights than the family would")
    if moved.free != region.free:
        raise InputError(f"{example} has other free cells than the family would")
    if moved.refinement.symmetry != region.refinement.symmetry:
        raise InputError("the examples must have the same symmetry")
    if moved.refinement.up_to != region.refinement.up_to:
        raise InputError("the examples must all be counted up to symmetry, or none of them")
    if _held(moved) != _held(region):
        raise InputError(f"{example} does not hold the same defect at the same level as the others")


def _held(region: Region) -> tuple[set[Cell], int] | None:
    """The cells of the hole or the fixed tile whose height is held, and its level."""
    height = region.refinement.height
    if height is None:
        return None
    holes = (cell_list(hole.cells) for hole in holes_of(region.lattice, region.hole_cells))
    defects = map(set, itertools.chain(holes, region.fixed_tiles))
    return next((cells for cells in defects if height.at in cells), {height.at}), height.level
