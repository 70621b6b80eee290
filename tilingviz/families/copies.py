"""A defect's images under the symmetries of the outline, and the links that keep them so."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tilingviz.families.anchoring import tidied
from tilingviz.families.defects import Defect
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.places import minus, numbers_at, plus, point_at, scaled, turned_place
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions import orbits


def motions_named(family: Family, name: str) -> list[Motion]:
    """The group of that name, or only the identity if the outline on show lacks it."""
    try:
        return orbits.group(family.outline_shape(family.values), name)
    except InputError:
        return [Motion(family.lattice)]


def unlinked_if_asymmetric(family: Family, name: str) -> Family:
    """After an edit of a linked defect: copies cannot follow where the symmetry is lacking."""
    if name == "none" or len(motions_named(family, name)) > 1:
        return family
    freed = (replace(d, copies="none") if d.copies == name else d for d in family.defects)
    return replace(family, defects=tuple(freed))


def image_of(defect: Defect, family: Family, motion: Motion) -> Defect:
    """A defect that is measured from a corner has an image that is measured from that corner's.

    So a dent's image stays on its own side, even in a member that lacks the symmetry.
    """
    outline = family.outline
    image = defect.turned(motion, outline)
    if defect.origin is None:
        return tidied(image, outline)
    arms = [minus(corner, outline.centre) for corner in outline.origins()]
    wanted = turned_place(motion, arms[defect.origin])

    def mismatch(number: int) -> tuple[float, bool]:
        """The distance on show. Of corners that coincide there, one that always does wins."""
        gap = point_at(family.lattice, minus(arms[number], wanted), family.values)
        return round(math.hypot(*gap), 6), arms[number] != wanted

    origin = min(range(len(arms)), key=mismatch)
    image = replace(image, at=minus(image.at, wanted), origin=origin)
    return image.measured(outline, origin, defect.by_corner, image.form.simplest().kind)


class _Footprint(NamedTuple):
    """What a defect covers, however it is described: `on_show`, and `always`.

    The latter is None if the defect has no letters of its own. Two such may be tied to different
    corners, and are still the same to a reader if they coincide on show.
    """

    on_show: object
    always: object

    def meets(self, other: "_Footprint") -> bool:
        return self.on_show == other.on_show and (
            None in (self.always, other.always) or self.always == other.always
        )


@lru_cache(maxsize=1024)
def _footprint(defect: Defect, outline: Form, items: tuple[tuple[str, int], ...]) -> _Footprint:
    first, step = defect.shift(outline), defect.row.step
    shifts = first, plus(first, defect.row.span)
    corners = frozenset(plus(corner, shift) for shift in shifts for corner in defect.form.corners())
    parts = corners, frozenset([step, scaled(step, -1)])
    on_show = (frozenset(numbers_at(place, dict(items)) for place in part) for part in parts)
    has_letters = any(x.degree for x in defect.expressions())
    return _Footprint((defect.sort, defect.form.listed, *on_show), parts if has_letters else None)


def index_among(defects: Iterable[Defect], wanted: Defect, family: Family) -> int | None:
    """The first of these defects that coincides with the wanted one."""
    context = family.outline, tuple(family.values.items())
    own = _footprint(wanted, *context)
    return next((k for k, d in enumerate(defects) if own.meets(_footprint(d, *context))), None)


def with_images(family: Family, parts: Sequence[Defect], motions: Sequence[Motion]) -> Family:
    """The family with the images that it lacks of a defect, or of the parts of a motif."""
    defects = list(family.defects)
    for image in (image_of(part, family, motion) for motion in motions for part in parts):
        if index_among(defects, image, family) is None:
            defects.append(image)
    return replace(family, defects=tuple(defects))


def with_all_copies(family: Family) -> Family:
    """A typed family, with any image that a linked defect lacks."""
    for motif in family.motifs():
        parts = [family.defects[index] for index in motif]
        if (name := parts[0].copies) != "none":
            family.outline_shape(family.values)  # which says why, if there is none
            if len(motions := motions_named(family, name)) < 2:
                raise InputError(f'the outline lacks the symmetry "{name}" that "copies" names')
            family = with_images(family, parts, motions)
    return family


def linked(family: Family, name: str, first: int = 0) -> Family:
    """Links each defect, from the `first` on, whose images under a symmetry are all there."""
    if name == "none":
        return family
    motions, defects = motions_named(family, name), list(family.defects)
    for index in range(first, len(defects)):
        if defects[index].copies != "none":
            continue
        images = (image_of(defects[index], family, motion) for motion in motions)
        found = {index_among(family.defects, image, family) for image in images}
        orbit = [other for other in found if other is not None]
        if len(orbit) == len(found) > 1:
            for other in orbit:
                defects[other] = replace(defects[other], copies=name)
    return replace(family, defects=tuple(defects))
