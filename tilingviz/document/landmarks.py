"""Where anchors lie, and how they stay with their shapes when a drawing changes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from tilingviz.document.labels import Anchor, Annotation
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.holes import exact_place
from tilingviz.families.listing import listed_family, listed_outline
from tilingviz.families.places import NOWHERE, Place, plus, point_at
from tilingviz.families.reading import read
from tilingviz.model.arrays import Point, Points
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.region import Region


def _origin_of(anchor: Anchor, parts: Sequence[Any]) -> Any:
    """The corner or centre that it hangs on, among the parts' points or their places.

    If its corner has gone, that is its shape's centre; if its shape has, the outline's.
    """
    if anchor.part >= len(parts):
        return parts[0][-1]
    part = parts[anchor.part]
    return part[-1 if anchor.corner is None else min(anchor.corner, len(part) - 1)]


@dataclass(frozen=True, eq=False)
class Landmarks:
    """The `parts` are the outline and then each defect. Each has its corners, then its centre."""

    lattice: Lattice
    parts: tuple[Points, ...]

    def point(self, anchor: Anchor) -> Point:
        return np.asarray(_origin_of(anchor, self.parts) + self.lattice.points(anchor.offset))

    def anchor_at(self, point: Point) -> Anchor:
        """An anchor for the point, which hangs on the nearest corner or centre."""
        gaps = [np.linalg.norm(part - point, axis=1).round(6) for part in self.parts]
        part = min(range(len(gaps)), key=lambda index: gaps[index].min())
        corner = int(gaps[part].argmin())
        offset = self.lattice.coordinates(point - self.parts[part][corner])
        x, y = (offset.round(4) + 0.0).tolist()  # adding 0.0 turns −0.0 into 0.0
        return Anchor(part, corner if corner < len(gaps[part]) - 1 else None, (x, y))


def design_of(region: Region, family: Family | None) -> Family:
    """The region as shapes; of a very intricate drawing, as much as is quickly read."""
    if design := family or listed_family(region):
        return design
    if listed_outline(region.shape) is not None:
        return read(region.without_defects())
    return Family(Form(region.lattice, "polygon"))


def point_of(design: Family, place: Place) -> Point:
    return point_at(design.lattice, plus(place, design.shift), design.values)


def _places(design: Family) -> list[list[Place]]:
    forms = [
        (design.outline, NOWHERE),
        *((d.form, d.shift(design.outline)) for d in design.defects),
    ]
    return [
        [plus(place, shift) for place in (*form.corners(), form.centre)] for form, shift in forms
    ]


def place_of_anchor(design: Family, anchor: Anchor) -> Place:
    """Where an anchor lies, as expressions in the parameters."""
    return plus(_origin_of(anchor, _places(design)), exact_place(anchor.offset))


@lru_cache(maxsize=4)
def landmarks_of(region: Region, family: Family | None) -> Landmarks:
    design = design_of(region, family)
    parts = (np.array([point_of(design, place) for place in part]) for part in _places(design))
    return Landmarks(region.lattice, tuple(parts))


def _rehung(
    labels: Iterable[Annotation], anchor_for: Callable[[Anchor], Anchor]
) -> tuple[Annotation, ...]:
    return tuple(replace(label, anchors=tuple(map(anchor_for, label.anchors))) for label in labels)


def after_edit(
    labels: Iterable[Annotation], old: Landmarks, new: Landmarks
) -> tuple[Annotation, ...]:
    """A new hole renumbers the others, so each anchor looks for its own shape again."""
    drift = new.parts[0][-1] - old.parts[0][-1]
    same_number = len(old.parts) == len(new.parts)

    def new_number(part: int) -> int | None:
        own = old.parts[part]
        alike = [number for number, other in enumerate(new.parts) if len(other) == len(own)]
        if part == 0:
            return 0 if 0 in alike else None
        for number in alike:
            if number > 0 and np.allclose(new.parts[number], own + drift):
                return number
        return part if same_number and part in alike else None

    def anchor_for(anchor: Anchor) -> Anchor:
        part = new_number(anchor.part) if anchor.part < len(old.parts) else None
        if part is None:
            return new.anchor_at(old.point(anchor) + drift)
        return replace(anchor, part=part)

    return _rehung(labels, anchor_for)


def after_motion(
    labels: Iterable[Annotation], old: Landmarks, new: Landmarks, motion: Motion
) -> tuple[Annotation, ...]:
    def turned(label: Annotation) -> Annotation:
        x, y = (np.array(label.shift or (0, 0)) @ motion.matrix).round(4).tolist()
        return replace(label, shift=label.shift and (x, y))

    return _rehung(
        map(turned, labels), lambda anchor: new.anchor_at(motion.points(old.point(anchor)))
    )
