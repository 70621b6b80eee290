"""The straight stretches of an outline and of its holes, with their lengths as expressions."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.document.landmarks import design_of, point_of
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.places import NOWHERE, Place, minus, plus
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.lattice import SQUARES
from tilingviz.model.regions.region import Region

# An outline or a hole with more corners than this has no labels until they are asked for.
_MOST_CORNERS_LABELLED = 24


@dataclass(frozen=True, eq=False)
class Side:
    """`away` is the unit vector that leads off the tiled cells. `room` is the radius of a circle
    that fits in the hole, or 0 on the outline. An unusual side has no label by default.
    """

    start: Array
    end: Array
    away: Array
    length: Polynomial
    room: float = 0
    is_usual: bool = True


def length_between(design: Family, start: Place, end: Place) -> Polynomial | None:
    """In steps along a line of the lattice or a diagonal of squares; else None."""
    x, y = minus(end, start)
    across, up = x(design.values), y(design.values)
    if across and up and across != -up and not (across == up and design.lattice is SQUARES):
        return None
    return (x if across > 0 else -x) if across else (y if up > 0 else -y)


class _Edge(NamedTuple):
    start: Place
    end: Place
    length: Polynomial | None = None  # where it is not the distance, as on a staircase


def _edges(design: Family, form: Form, shift: Place) -> list[_Edge]:
    """Clockwise, so that the inside is on the right."""
    loops = [[plus(corner, shift) for corner in loop] for loop in form.corner_loops() if loop]
    edges = [_Edge(*ends) for loop in loops for ends in pairwise([*loop, loop[0]])]
    if form.shape_class and form.shape_class.has_staircases:
        lengths = form.shape_class.lengths_for(form.general().sizes)
        edges = [edge._replace(length=length) for edge, length in zip(edges, lengths, strict=True)]
    points = [(point_of(design, edge.start), point_of(design, edge.end)) for edge in edges]
    area = sum(a[0] * b[1] - a[1] * b[0] for a, b in points)
    kept = [edge for edge, (a, b) in zip(edges, points, strict=True) if not np.allclose(a, b)]
    return [_Edge(edge.end, edge.start, edge.length) for edge in kept] if area > 0 else kept


def _along(design: Family, edge: _Edge, place: Place) -> float | None:
    """How far along the edge a place is, from 0 to 1; None if it is not on it."""
    start, end, point = (point_of(design, each) for each in (edge.start, edge.end, place))
    share = float((point - start) @ (end - start) / ((end - start) @ (end - start)))
    is_on = -1e-9 <= share <= 1 + 1e-9 and np.allclose(
        start + share * (end - start), point, rtol=0, atol=1e-6
    )
    return share if is_on else None


def _side(design: Family, edge: _Edge, sign: int, room: float = 0) -> Side | None:
    start, end = point_of(design, edge.start), point_of(design, edge.end)
    length = edge.length or length_between(design, edge.start, edge.end)
    if length is None or np.allclose(start, end):
        return None
    dx, dy = (end - start) / np.linalg.norm(end - start)
    return Side(start, end, sign * np.array([-dy, dx]), length, room)


@lru_cache(maxsize=4)
def sides_of(region: Region, family: Family | None) -> tuple[Side, ...]:
    """A dent divides the side that it is in. Equal sides of one hole share a label."""
    design = design_of(region, family)
    holes = [
        _edges(design, d.form, d.shift(design.outline)) for d in design.defects if d.role == "hole"
    ]
    outline, sides = _edges(design, design.outline, NOWHERE), []
    is_plain = len(outline) <= _MOST_CORNERS_LABELLED
    for edge in outline:
        mouths = [
            (share, mouth, hole)
            for hole in (holes if is_plain else ())
            for mouth in hole
            if (share := _along(design, edge, mouth.start)) is not None
            and _along(design, edge, mouth.end) is not None
        ]
        ends = [edge.start]
        for _, mouth, hole in sorted(mouths, key=lambda found: found[0]):
            ends += mouth[:2]
            hole.remove(mouth)
        stretches = map(_Edge, ends[::2], [*ends[1::2], edge.end]) if mouths else [edge]
        sides += [
            replace(side, is_usual=is_plain)
            for each in stretches
            if (side := _side(design, each, 1))
        ]
    for hole in filter(None, holes):
        middle = np.mean([point_of(design, end) for edge in hole for end in edge[:2]], axis=0)
        found = [side for edge in hole if (side := _side(design, edge, -1))]
        room = max(min(((middle - side.start) @ side.away for side in found), default=0), 1e-3)
        seen = (
            {Polynomial.of(1)} if all(side.length == Polynomial.of(1) for side in found) else set()
        )
        for side in found:
            is_usual = side.length not in seen and len(found) <= _MOST_CORNERS_LABELLED
            sides.append(replace(side, room=room, is_usual=is_usual))
            seen.add(side.length)
    return tuple(sides)
