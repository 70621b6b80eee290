"""Carrying an edit of the member on show over to its whole family."""

from contextlib import suppress
from dataclasses import replace

from tilingviz.families.family import Defect, Family
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.places import Place, place_of, plus, turned_place
from tilingviz.families.reading import (
    Drawn,
    defects_of,
    drawn_defects,
    like,
    outline_readings,
    tidied,
)
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.edits import Defects
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.shape import Shape


def _moved_outline(family: Family, shape: Shape) -> Family:
    """A dragged side gains a constant. An outline of another build loses its parameters."""
    values, general = family.values, family.outline.general()
    figure = (
        like(general.at(values), outline_readings(shape))
        if shape.lattice is family.lattice
        else None
    )
    if figure is None:
        figure = next(outline_readings(shape))
        kept = (
            d.measured(family.outline, None, d.by_corner)
            for d in family.defects
            if shape.lattice is family.lattice
        )
        return Family(figure.form.simplest(OUTLINE_KINDS), tuple(kept), values, figure.origin)
    sizes = tuple(
        old + new - old(values) for old, new in zip(general.sizes, figure.form.sizes, strict=True)
    )
    outline = replace(general, sizes=sizes)
    shift = place_of(
        [old + new - old(values) for old, new in zip(family.shift, figure.origin, strict=True)]
    )
    return replace(
        family,
        outline=outline.as_kind(family.outline.kind) or outline.simplest(OUTLINE_KINDS),
        shift=shift,
    )


def _without(defects: Defects, gone: Defects) -> Defects | None:
    """None unless all of them are there to take."""
    if (
        gone.holes <= defects.holes
        and gone.fixed <= defects.fixed
        and gone.barriers <= defects.barriers
    ):
        return Defects(
            defects.holes - gone.holes, defects.fixed - gone.fixed, defects.barriers - gone.barriers
        )
    return None


def _followed(family: Family, defect: Defect, drawn: list[Drawn], centre: Place) -> Defect | None:
    """The defect where it has been moved to. The drawn one that it became leaves the list."""
    values, wanted = family.values, defect.form.at(family.values).general()
    offset = defect.measured(family.outline).at
    moves = []
    for each in drawn:
        figure = like(wanted, each.readings()) if each.role == defect.role else None
        if figure is not None and figure.form == wanted:
            at = each.as_defect(figure, centre).at
            moves.append(
                ([new.constant - old(values) for new, old in zip(at, offset, strict=True)], each)
            )
    if not moves:
        return None
    step, nearest = min(moves, key=lambda move: sum(map(abs, move[0])))
    drawn.remove(nearest)
    return replace(defect, at=plus(defect.at, place_of(step)))


def redrawn(family: Family, region: Region) -> Family:
    """The family whose member on show is this region, and which is otherwise as it was.

    A defect that was added keeps its offset from the centre.
    """
    values, (shown, _) = family.values, family.as_far_as_possible(family.values)
    if shown is None or shown.shape != region.shape:
        family = _moved_outline(family, region.shape)
    left, defects = defects_of(region), list[Defect | None]()
    for defect in family.defects:
        rest = None
        with suppress(InputError):
            rest = _without(left, family.cells_of(defect, values))
        left = left if rest is None else rest
        defects.append(None if rest is None else defect)
    drawn = drawn_defects(region.lattice, left)
    centre = place_of([x(values) for x in plus(family.outline.centre, family.shift)])
    kept = [
        found or _followed(family, old, drawn, centre)
        for found, old in zip(defects, family.defects, strict=True)
    ]
    added = [
        tidied(each.as_defect(next(each.readings()), centre), family.outline) for each in drawn
    ]
    return family.with_parts(defects=[*filter(None, kept), *added]).refined_like(region)


def moved(family: Family, motion: Motion, image: Region) -> Family:
    """The family turned or mirrored, so that its member on show is the `image`."""
    outline = family.outline.turned(motion).simplest(OUTLINE_KINDS)
    defects = (
        tidied(
            Defect(
                d.role,
                d.form.turned(motion),
                turned_place(motion, d.measured(family.outline).at),
            ),
            outline,
        )
        for d in family.defects
    )
    return redrawn(Family(outline, tuple(defects), family.values), image)
