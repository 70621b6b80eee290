"""What the two ends of a new arrow or line are tied to, and the points that they snap to."""

import math
from dataclasses import replace
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tilingviz.document.labels import Anchor
from tilingviz.document.landmarks import Landmarks, offset_of
from tilingviz.families.places import cross
from tilingviz.model.arrays import Floats, Point, Points
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.geometry.row_lattice import RowLattice

_TOUCHING = 1e-6
# A staircase's side runs through its outer corners, and its inner ones are this far from that.
STAIR_DEPTH = math.sqrt(0.5)


class _Hold(IntEnum):
    FREE = 0
    ON_A_SIDE = 1
    FIRM = 2  # a corner, a centre or the middle of a side


class _Tie(NamedTuple):
    hold: _Hold
    anchor: Anchor
    side: Vertex | None = None  # its direction


def _straight(lattice: Lattice, span: Point) -> Vertex | None:
    """The least step in this direction, if it is along a line of the lattice or bisects two."""
    if not isinstance(lattice, RowLattice):
        return None
    turns = math.atan2(span[1], span[0]) / (2 * math.pi) * 2 * lattice.cells_at_vertex
    if np.linalg.norm(span) < _TOUCHING or abs(turns - round(turns)) > _TOUCHING:
        return None
    coordinates = lattice.coordinates(span)
    least = min(abs(x) for x in coordinates if abs(x) > _TOUCHING)
    return round(coordinates[0] / least), round(coordinates[1] / least)


def _is_along(lattice: Lattice, span: Point, step: Vertex) -> bool:
    return bool(abs(cross(lattice.coordinates(span).tolist(), step)) < _TOUCHING)


def is_staircase(lattice: Lattice, span: Point) -> bool:
    """Whether a side with this direction is made of steps."""
    return any(_is_along(lattice, span, step) for step in lattice.diagonals)


def _sides(landmarks: Landmarks) -> tuple[list[tuple[int, int, int]], Points, Points]:
    """The sides that have a length, with their starts and the steps to their ends."""
    parts = landmarks.parts
    sides = [(p, a, b) for p, a, b in landmarks.sides if math.dist(*parts[p][[a, b]]) > _TOUCHING]
    ends = np.array([parts[part][[a, b]] for part, a, b in sides]).reshape(-1, 2, 2)
    return sides, ends[:, 0], ends[:, 1] - ends[:, 0]


def _feet(point: Point, starts: Points, spans: Points) -> tuple[Floats, Points]:
    """The foot of the perpendicular on each line, as a share of its span and as a point."""
    shares = ((point - starts) * spans).sum(axis=1) / (spans**2).sum(axis=1)
    return shares, starts + shares[:, None] * spans


def snap_points(landmarks: Landmarks, start: Point | None) -> Points:
    """The middles of the sides, and the feet of the perpendiculars from the `start` of an arrow on
    the sides and on the axes through the outline's centre.
    """
    _, starts, spans = _sides(landmarks)
    found = [starts + spans / 2]
    if start is not None and isinstance(lattice := landmarks.lattice, RowLattice):
        shares, on_sides = _feet(start, starts, spans)
        steps = lattice.points(lattice.side_steps)
        axes = np.concatenate([steps, steps @ rotation(180 / lattice.cells_at_vertex)])
        _, on_axes = _feet(start, landmarks.parts[0][-1:], axes)
        found += [on_sides[(shares > 0) & (shares < 1)], on_axes]
    return np.concatenate(found)


def _tie(landmarks: Landmarks, point: Point) -> _Tie:
    lattice, nearest = landmarks.lattice, landmarks.anchor_at(point)
    if not any(nearest.offset):
        return _Tie(_Hold.FIRM, nearest)
    sides, starts, spans = _sides(landmarks)
    shares, feet = _feet(point, starts, spans)
    gaps = np.linalg.norm(feet - point, axis=1)
    for index in np.argsort(gaps.round(6), kind="stable"):
        depth = STAIR_DEPTH if is_staircase(lattice, spans[index]) else 0
        if gaps[index] > depth + _TOUCHING or not 0 <= shares[index] <= 1:
            continue
        part, corner, toward = sides[index]
        share = Fraction(shares[index]).limit_denominator(10**5)
        is_middle = share == Fraction(1, 2)
        for end in (corner, toward):
            # Staircases stop a step short of the point where their lines meet.
            if not is_middle and math.dist(point, landmarks.parts[part][end]) < 2.01 * depth:
                return _Tie(_Hold.FIRM, landmarks.anchor_on(part, end, point))
        anchor = Anchor(part, corner, offset_of(lattice, point - feet[index]), toward, share)
        hold = _Hold.FIRM if is_middle else _Hold.ON_A_SIDE
        return _Tie(hold, anchor, _straight(lattice, spans[index]))
    return _Tie(_Hold.FREE, nearest)


def _level_with(landmarks: Landmarks, point: Point, heading: Vertex) -> Anchor:
    """For a point in the open, a line across the arrow on which it lies: an axis of the outline,
    or else the level of the nearest corner or centre that is level with it.
    """
    lattice, direction = landmarks.lattice, landmarks.lattice.points(heading)
    across = _straight(lattice, direction @ rotation(90))
    to_centre = landmarks.parts[0][-1] - point
    for along in (across, *lattice.side_steps):
        if along and cross(along, heading) and _is_along(lattice, to_centre, along):
            return Anchor(along=along, heading=heading)
    level = [
        landmark
        for landmark in np.concatenate(landmarks.parts)
        if abs((landmark - point) @ direction) < _TOUCHING
    ]
    through = min(level, key=lambda landmark: math.dist(landmark, point), default=point)
    return replace(landmarks.anchor_at(through), along=across, heading=heading)


def tied_ends(landmarks: Landmarks, start: Point, end: Point) -> tuple[Anchor, ...]:
    """Each end keeps to what it is on. The looser one slides, if that keeps the direction."""
    ties = [_tie(landmarks, start), _tie(landmarks, end)]
    anchors = [tie.anchor for tie in ties]
    looser = 0 if ties[0].hold < ties[1].hold else 1
    hold, anchor, side = ties[looser]
    if heading := _straight(landmarks.lattice, end - start):
        if hold == _Hold.FREE:
            anchors[looser] = _level_with(landmarks, (start, end)[looser], heading)
        elif hold == _Hold.ON_A_SIDE and side and cross(side, heading):
            anchors[looser] = replace(anchor, along=side, heading=heading)
    return tuple(anchors)
