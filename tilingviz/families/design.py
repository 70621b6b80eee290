"""Changes to a family's design, as they are typed or chosen in the window."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from tilingviz.arithmetic.polynomial import Operand, Polynomial, Values
from tilingviz.families.anchoring import anchored
from tilingviz.families.balancing import excess_of, steady_defects
from tilingviz.families.copies import (
    image_of,
    index_among,
    motions_named,
    unlinked_if_asymmetric,
    with_images,
)
from tilingviz.families.defects import ROLES, Defect
from tilingviz.families.family import Family
from tilingviz.families.filling import with_row
from tilingviz.families.form import Form
from tilingviz.families.places import NOWHERE, Place, place_of
from tilingviz.families.side_edits import with_side_length
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.motion import Motion


def values_for(known: Values, typed: Polynomial, before: Polynomial) -> dict[str, int]:
    """Values for the new letters in a typed size, which leave the drawing as it was if any do."""
    new = [name for name in typed.names if name not in known]
    values = dict.fromkeys(new, 0)
    if new:
        wanted = (before(known) - typed({**known, **values})) / typed.coefficient(new[0])
        values[new[0]] = math.ceil(wanted)
    return values


def _closed(
    sides: Sequence[Polynomial], changed: int, excess: Polynomial
) -> tuple[Polynomial, ...]:
    """The sides of a hexagon, of which one has been typed over. It had this `excess`.

    The sides a, b and c stay as typed and the others follow, so any hexagon can be typed in order.
    """
    a, b, c, d, e, f = sides
    if changed >= 3:
        excess = (a - d, e - b, c - f)[changed - 3]
    if not any(side.degree for side in (a, b, c, excess)):
        least, most = -b.constant, min(a.constant, c.constant)
        if changed < 3:
            excess = Polynomial.of(min(max(excess.constant, least), most))
        if not least <= excess.constant <= most:
            raise InputError(
                "the hexagon would not close with that side; start with the first three sides"
            )
    return a, b, c, a - excess, b + excess, c - excess


def lengths_of(form: Form) -> tuple[Polynomial, ...]:
    """What is typed of a form: a standard shape's sizes, or the length of each side of a walk."""
    if form.is_polygon:
        return tuple(side.times for walk in form.walks() for side in walk.sides)
    return form.sizes


def with_length(form: Form, index: int, size: Polynomial, values: Values) -> Form:
    if form.is_polygon:
        return with_side_length(form, index, size, values)
    sizes = (*form.sizes[:index], size, *form.sizes[index + 1 :])
    if form.kind == "hexagon6":
        sizes = _closed(sizes, index, excess_of(form))
    return replace(form, sizes=sizes)


def with_outline(family: Family, outline: Form, new_values: Values) -> Family:
    """If the corners change, a defect that was measured from one is measured from the centre."""
    if outline.lattice != family.lattice:
        return Family(outline, (), family.values).with_parts(new_values=new_values)
    same = outline.corner_names() == family.outline.corner_names()
    defects = [d if same else d.measured(family.outline, None, d.by_corner) for d in family.defects]
    if same and (excess_of(outline) - excess_of(family.outline)).degree:
        defects = steady_defects(family, outline, (d for d in family.defects if d.is_row))
    shift = family.shift if outline.kind == family.outline.kind else NOWHERE
    return replace(family, shift=shift).with_parts(outline, defects, new_values)


def _first_form(family: Family, kind: str) -> Form:
    """A triangle takes the side that balances a hexagon's colours, if it is the only hole."""
    if kind == "polygon":
        return Form.polygon(family.lattice, [[(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]])
    excess = excess_of(family.outline)
    if excess and kind == balancing_triangle(family) and not family.defects:
        return Form.of(family.lattice, kind, excess.leading_sign * excess)
    return Form.filled(family.lattice, kind, [1])


def balancing_triangle(family: Family) -> str:
    """The kind of triangular hole that helps to balance the outline's colours."""
    excess = excess_of(family.outline)
    return "down-triangle" if excess and excess.leading_sign < 0 else "up-triangle"


def with_new_defect(family: Family, role: str, kind: str, motions: Sequence[Motion] = ()) -> Family:
    """The family with a defect at the centre, or as near to it as one fits, and then its images
    under these motions.
    """
    defect, values = Defect(role, _first_form(family, kind)), family.values
    x, y = (coordinate(values) for coordinate in defect.shift(family.outline))
    _, reason = family.as_far_as_possible(values)
    # These offsets put the defect's corners on vertices.
    offsets = [(i - x % 1, j - y % 1) for i, j in itertools.product(range(-6, 8), repeat=2)]
    offsets.sort(key=lambda offset: math.hypot(*family.lattice.points(np.array(offset, float))))
    for offset in offsets:
        placed = anchored(replace(defect, at=place_of(offset)), family)
        orbit = with_images(replace(family, defects=(placed,)), [placed], motions).defects
        added = family.with_parts(defects=[*family.defects, *orbit])
        if reason or not added.as_far_as_possible(values)[1]:
            return added
    raise InputError(f"there is no room for another {ROLES[role]} near the centre")


def with_defect(
    family: Family,
    index: int,
    defect: Defect | None,
    new_values: Values | None = None,
    motions: Sequence[Motion] = (),
) -> Family:
    """The family with one defect replaced, or removed if the new one is None.

    The other parts of its motif take its count and its step. Its linked copies follow, each in its
    own place in the list. If it has none, so do its images under these motions.
    """
    family = replace(family, values={**family.values, **(new_values or {})})
    old = family.defects[index]
    if defect and defect.copies not in ("none", old.copies) and old.copies != "none":
        # The old copies are set free before there are new ones.
        old = replace(old, copies="none")
        family = with_defect(family, index, old)
    changes = {index: defect}
    if defect is not None:
        for other in family.motif_of(index):
            part = family.defects[other]
            row = replace(defect.row, joined=part.row.joined)
            changes.setdefault(other, replace(with_row(part, family, row), copies=defect.copies))
    if (name := old.copies if old.copies != "none" else (defect or old).copies) != "none":
        motions = motions_named(family, name)
    changed = _with_changes(family, dict(sorted(changes.items())), motions)
    return unlinked_if_asymmetric(changed, name)


def _with_changes(
    family: Family, changes: Mapping[int, Defect | None], motions: Sequence[Motion]
) -> Family:
    """`changes` has what becomes of the defects at some indices. Their images follow."""
    images: dict[int, Defect | None] = {}
    for motion, (index, new) in itertools.product(motions, changes.items()):
        found = index_among(family.defects, image_of(family.defects[index], family, motion), family)
        if found is not None and found not in changes:
            images.setdefault(found, new and image_of(new, family, motion))
    changed, kept = list(filter(None, changes.values())), list[Defect]()
    for index, old in enumerate(family.defects):
        defect = {**images, **changes}.get(index, old)
        # An image that has come to lie on the defect, or on another image, is dropped.
        if defect and (index not in images or index_among(changed + kept, defect, family) is None):
            kept.append(defect)
    return with_images(replace(family, defects=tuple(kept)), changed, motions).with_parts()


def substituted(family: Family, name: str, replacement: Operand) -> Family:
    """The family with something else in the place of a parameter, and the same `values`."""

    def size(old: Polynomial) -> Polynomial:
        return old.substituted({name: replacement})

    def form(old: Form) -> Form:
        return replace(old, sizes=tuple(map(size, old.sizes)))

    def place(old: Place) -> Place:
        return place_of(map(size, old))

    def defect(old: Defect) -> Defect:
        row = replace(old.row, count=size(old.row.count), step=place(old.row.step))
        return replace(old, form=form(old.form), at=place(old.at), row=row)

    defects = tuple(map(defect, family.defects))
    return replace(family, outline=form(family.outline), defects=defects, shift=place(family.shift))


def without_parameter(family: Family, name: str) -> Family:
    """The family in which a parameter's present value stands in its place."""
    return substituted(family, name, family.values[name]).with_parts()


def on_the_lattice(family: Family, defect: Defect) -> Defect:
    """A hole whose size has just changed, moved as little as puts its corners on vertices."""
    shift = [coordinate(family.values) for coordinate in defect.shift(family.outline)]
    return defect.moved(place_of(round(x) - x for x in shift))
