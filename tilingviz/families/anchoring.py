"""Which point of the outline a defect keeps its distance from, as the family grows."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.families.defects import Defect
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.places import is_whole, minus, numbers_at, plus, point_at
from tilingviz.model.arrays import Point, Points
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import cell_array

_MOST_CORNERS_TRIED = 16


@lru_cache(maxsize=256)  # an edit leaves most defects as they were
def tidied(defect: Defect, outline: Form, corners: tuple[int, ...] = ()) -> Defect:
    """The defect as its simplest kind, measured between the points that give the simplest place.

    If some of the outline's `corners` are given, it is measured from one of those.
    """
    kind = defect.form.simplest().kind
    origins: list[int | None] = [*corners] or [None]
    if not corners and any(x.degree for x in defect.measured(outline).at):
        origins += range(min(len(outline.corners()), _MOST_CORNERS_TRIED))
    options = (
        defect.measured(outline, origin, by_corner, kind)
        for origin in origins
        for by_corner in (False, True)
    )
    return min(options, key=awkwardness)


def awkwardness(defect: Defect) -> tuple[int, bool, bool, float]:
    terms = [term for coordinate in defect.at for term in coordinate.terms]
    varying = sum(1 for monomial, _ in terms if monomial)
    has_fractions = any(c.denominator > 1 for _, c in terms)
    return varying, defect.origin is not None, has_fractions, float(sum(abs(c) for _, c in terms))


def tidied_family(family: Family) -> Family:
    """The same family, with its outline and its defects described as simply as they can be."""
    outline = family.outline.simplest(OUTLINE_KINDS)
    defects = tuple(tidied(d, outline, side_touched(d, family)) for d in family.defects)
    return replace(family, outline=outline, defects=defects)


def tied_to(defect: Defect, family: Family, origin: int | None, by_corner: bool) -> Defect:
    """The defect stays where it is on show, but from now on keeps its distance from that point.

    Its place changes by a constant, so any letters in it stay.
    """
    change = minus(defect.measured(family.outline, origin, by_corner).at, defect.at)
    return replace(defect, origin=origin, by_corner=by_corner).moved(
        numbers_at(change, family.values)
    )


def anchored(defect: Defect, family: Family) -> Defect:
    """A new defect, tied where a reader expects it. It comes measured from the outline's centre.

    A dent, or any defect that touches a side, goes with the nearer corner of that side. Others go
    with the centre, unless that is a polygon's, which is seldom a vertex in more than one member.
    On other lattices it goes with the nearest corner that moves by whole periods.
    """
    outline, defect = family.outline, tidied(defect, family.outline)
    choices = side_touched(defect, family) if family.lattice.has_rows else _steady_corners(outline)
    if not choices and outline.is_polygon and any(defect.at):
        choices = tuple(range(sum(outline.loops)))
    if not choices:
        return defect
    middle, corners = _middle_and_corners(defect, family)
    origin = min(choices, key=lambda corner: round(math.dist(middle, corners[corner]), 6))
    return tied_to(defect, family, origin, by_corner=True)


def _steady_corners(outline: Form) -> tuple[int, ...]:
    return tuple(
        number
        for number, (i, j) in enumerate(outline.corners())
        if is_whole((i - i.constant, j - j.constant))
    )


def side_touched(defect: Defect, family: Family) -> tuple[int, ...]:
    """The two corners of the side on which a cell of the defect has an edge, or else nothing."""
    try:
        cells = cell_array(family.cells_of(defect, family.values).cells())
        shape = family.outline_shape(family.values)
    except InputError:
        return ()
    if shape.contains(family.lattice.across(*family.lattice.all_sides(cells))).all():
        return ()
    middle, corners = _middle_and_corners(defect, family)

    def remoteness(ends: tuple[int, int]) -> tuple[float, float]:
        """A dent in a corner belongs to the longer side."""
        segment = corners[list(ends)]
        return _distance(middle, segment), -math.dist(*segment)

    return min(family.outline.side_ends(), key=remoteness, default=())


def _middle_and_corners(defect: Defect, family: Family) -> tuple[Point, Points]:
    """The centre of the defect, or of the first in its row, and the outline's corners."""
    places = [plus(defect.shift(family.outline), defect.form.centre), *family.outline.corners()]
    points = np.array([point_at(family.lattice, place, family.values) for place in places])
    return points[0], points[1:]


def _distance(point: Point, ends: Points) -> float:
    """From a point to a segment. One of no length counts as far away, as it is no side."""
    start, span = ends[0], ends[1] - ends[0]
    if not span.any():
        return math.inf
    share = np.clip((point - start) @ span / (span @ span), 0, 1)
    return round(math.dist(point, start + share * span), 6)
