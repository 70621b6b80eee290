"""Checks that polygons fit together as the cells of a region.

The insides of two simple polygons overlap in one of three ways: two sides cross, their angles
overlap at a point where they touch, or one lies within the other without touching it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Indices, Points
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.segments import (
    Contacts,
    boxes_round,
    contacts,
    cross,
    lengths,
    meeting_boxes,
)

_NEAR_MISS = 0.02  # of the length of a side

_ITSELF = "{0} crosses or touches itself"
_OVERLAP = "{0} and {1} overlap"
_PART = "{0} and {1} meet along only part of a side: add a corner there to make them neighbours"
_NEARLY = "{0} and {1} nearly share a side: they need more exact corners"


@dataclass(frozen=True, eq=False)
class _Sides:
    """The sides of all the polygons in turn, each with its polygon on its left."""

    points: Points  # the distinct corners, in order of x and then y
    tail: Indices
    head: Indices
    before: Indices  # the previous side of the same polygon
    owner: Indices
    firsts: Indices  # the first side of each polygon
    name: Callable[[int], str]

    def refuse(self, message: str, one: Indices, other: Indices) -> None:
        """Raise the message for the earliest polygons of these pairs of sides, if there are any."""
        if len(one):
            low, high = np.sort([self.owner[one], self.owner[other]], axis=0)
            k = np.lexsort((high, low))[0]
            raise InputError(message.format(self.name(int(low[k])), self.name(int(high[k]))))

    def vectors(self, sides: Indices) -> Points:
        return np.asarray(self.points[self.head[sides]] - self.points[self.tail[sides]])


def check_polygons(
    polygons: Sequence[Points],
    tolerance: float,
    name: Callable[[int], str] = lambda k: f"polygon {k}",
) -> Indices:
    """Raise `InputError` unless the polygons are simple, and meet only in whole sides and points.

    Each is an (n, 2) array of corners, counterclockwise. Corners within the tolerance, which is
    positive and far less than any side, are the same point. The result has the number of that
    point for each corner in turn.
    """
    if not len(polygons):
        return np.zeros(0, np.int64)
    sides = _sides_of(polygons, tolerance, name)
    count = len(sides.points)
    sides.refuse(_ITSELF, *_repeats(sides.owner * count + sides.tail))
    sides.refuse(_OVERLAP, *_repeats(sides.tail * count + sides.head))
    ends = np.minimum(sides.tail, sides.head) * count + np.maximum(sides.tail, sides.head)
    one, other = _repeats(ends)
    twin = np.arange(len(ends))  # the same side in the neighbour, or itself if there is none
    twin[one], twin[other] = other, one
    # A near miss comes first, as it is the likely cause of any slight overlap.
    _check_near_misses(sides, np.flatnonzero(twin == np.arange(len(twin))))
    corners, touched = _check_contacts(sides, _contacts_of(sides, twin, tolerance))
    _check_angles(sides, corners, touched)
    _check_nesting(sides, corners, touched)
    return sides.tail


def _sides_of(polygons: Sequence[Points], tolerance: float, name: Callable[[int], str]) -> _Sides:
    sizes = np.array([len(polygon) for polygon in polygons])
    firsts = np.cumsum(sizes) - sizes
    points, tail = _merged(np.concatenate(polygons), tolerance)
    before = np.arange(len(tail)) - 1
    before[firsts] += sizes
    head = np.empty_like(tail)
    head[before] = tail
    return _Sides(points, tail, head, before, np.repeat(np.arange(len(sizes)), sizes), firsts, name)


def _merged(corners: Points, tolerance: float) -> tuple[Points, Indices]:
    """The distinct points in order of x and then y, and the one that stands for each corner."""
    distinct, which = np.unique(corners[:, 0] + 1j * corners[:, 1], return_inverse=True)
    points = np.column_stack([distinct.real, distinct.imag])
    pairs = meeting_boxes(boxes_round(points, points, tolerance / 2))
    pairs = pairs[:, lengths(points[pairs[0]] - points[pairs[1]]) <= tolerance]
    least = np.arange(len(points))
    while (least[pairs[0]] != least[pairs[1]]).any():
        np.minimum.at(least, pairs.ravel(), least[pairs[::-1].ravel()])
    kept, number = np.unique(least, return_inverse=True)
    return points[kept], number[which]


def _repeats(keys: Indices) -> tuple[Indices, Indices]:
    """Pairs of places that have equal keys."""
    order = np.argsort(keys, kind="stable")
    same = np.diff(keys[order]) == 0
    return order[:-1][same], order[1:][same]


def _check_near_misses(sides: _Sides, unshared: Indices) -> None:
    starts, stops = sides.points[sides.tail], sides.points[sides.head]
    length = lengths(stops - starts)
    # Between long thin polygons, a gap that is about as wide as they are is meant.
    shortest = np.minimum.reduceat(length, sides.firsts)[sides.owner]
    reach = np.minimum(_NEAR_MISS * length, shortest / 2)
    middles = (starts[unshared] + stops[unshared]) / 2
    one, other = unshared[meeting_boxes(boxes_round(middles, middles, reach[unshared]))]
    miss = np.maximum(lengths(starts[one] - stops[other]), lengths(stops[one] - starts[other]))
    near = (miss < np.minimum(reach[one], reach[other])) & (sides.owner[one] != sides.owner[other])
    sides.refuse(_NEARLY, one[near], other[near])


def _contacts_of(sides: _Sides, twin: Indices, tolerance: float) -> Contacts:
    """The contacts of sides. The search takes a shared side once, which quarters the pairs."""
    single = np.flatnonzero(twin >= np.arange(len(twin)))
    edges = np.column_stack([sides.tail[single], sides.head[single]])
    pairs, touching = [np.zeros((2, 0), np.int64)], [np.zeros((2, 2, 0), bool)]
    for batch in contacts(sides.points, edges, tolerance):
        pairs.append(single[batch.pairs])
        touching.append(batch.touching)
        if not batch.touching.any(axis=(0, 1)).all():
            break  # one crossing is enough, and a heap of polygons has very many
    found, touches = np.hstack(pairs), np.dstack(touching)
    for k in range(2):
        shared = twin[found[k]] != found[k]
        twins, reversed_touches = found[:, shared], touches[..., shared]
        twins[k], reversed_touches[k] = twin[twins[k]], reversed_touches[k, ::-1].copy()
        found, touches = np.hstack([found, twins]), np.dstack([touches, reversed_touches])
    return Contacts(found, touches)


def _check_contacts(sides: _Sides, found: Contacts) -> tuple[Indices, Indices]:
    """Allow only corners on other polygons' sides, and return those corners and sides."""
    one, other = found.pairs
    same = sides.owner[one] == sides.owner[other]
    sides.refuse(_ITSELF, one[same], other[same])
    ends = np.stack([sides.tail[found.pairs], sides.head[found.pairs]], axis=1)
    touches = found.touching.sum(axis=(0, 1))
    along = touches + (ends[0][:, None] == ends[1]).sum(axis=(0, 1)) > 1
    facing = (sides.vectors(one) * sides.vectors(other)).sum(axis=1) < 0
    overlap = (touches == 0) | (along & ~facing)
    sides.refuse(_OVERLAP, one[overlap], other[overlap])
    sides.refuse(_PART, one[along], other[along])
    which, end, pair = np.nonzero(found.touching)
    corners, touched = ends[which, end, pair], found.pairs[1 - which, pair]
    _, once = np.unique(sides.owner[touched] * len(sides.points) + corners, return_index=True)
    return corners[once], touched[once]


def _check_angles(sides: _Sides, corners: Indices, touched: Indices) -> None:
    """Round each point, one polygon's angle must close before the next one's opens."""
    # A side that a corner touches has a straight angle there.
    side = np.concatenate([np.arange(len(sides.tail)), touched])
    apex = np.concatenate([sides.tail, corners])
    behind = sides.tail[np.concatenate([sides.before, touched])]
    x, y = sides.points.T
    opens, closes = (np.arctan2(y[v] - y[apex], x[v] - x[apex]) for v in (sides.head[side], behind))
    order = np.lexsort((opens, apex))
    degrees = np.bincount(apex)
    stops = np.cumsum(degrees)
    following = np.roll(order, -1)
    following[stops - 1] = order[stops - degrees]
    # At a shared side these two are the same sum of the same numbers, so rounding does no harm.
    angle = (closes[order] - opens[order]) % (2 * np.pi)
    room = (opens[following] - opens[order]) % (2 * np.pi)
    overlap = (angle > room) & (following != order)
    sides.refuse(_OVERLAP, side[order[overlap]], side[following[overlap]])


def _check_nesting(sides: _Sides, corners: Indices, touched: Indices) -> None:
    """Look for a cluster of polygons within another polygon. Its leftmost corner will tell."""
    points, count = sides.points, len(sides.firsts)
    is_leftmost = np.ones(len(points), bool)
    is_leftmost[np.maximum(sides.tail, sides.head)] = False
    probes = np.flatnonzero(is_leftmost[sides.tail])  # sides that start at such a corner
    if len(probes) < 2:
        return
    starts = points[sides.tail]
    low, high = (bound.reduceat(starts, sides.firsts) for bound in (np.minimum, np.maximum))
    boxes = np.hstack([boxes_round(low, high), boxes_round(starts[probes], starts[probes])])
    pairs = meeting_boxes(boxes)
    polygon, place = pairs[:, (pairs[0] < count) & (pairs[1] >= count)]
    probe = probes[place - count]
    on_outline = np.concatenate(
        [sides.tail * count + sides.owner, corners * count + sides.owner[touched]]
    )
    apart = ~np.isin(sides.tail[probe] * count + polygon, on_outline)
    polygon, probe = polygon[apart], probe[apart]
    sizes = np.bincount(sides.owner)
    batches = 1 + sizes[polygon].sum() // 100_000
    for some in np.array_split(np.arange(len(probe)), batches):
        first = sides.firsts[polygon[some]]
        inside = _windings(sides, starts[probe[some]], first, sizes[polygon[some]]) != 0
        sides.refuse(_OVERLAP, probe[some][inside], first[inside])


def _windings(sides: _Sides, points: Points, firsts: Indices, sizes: Indices) -> Indices:
    """How often each polygon, given by its first side and its size, winds round its own point."""
    which = np.repeat(np.arange(len(points)), sizes)
    side = np.arange(len(which)) + (firsts - np.cumsum(sizes) + sizes)[which]
    start, stop = (sides.points[end[side]] - points[which] for end in (sides.tail, sides.head))
    turns = np.arctan2(cross(start, stop), (start * stop).sum(axis=1)) / (2 * np.pi)
    return np.rint(np.bincount(which, turns, len(points))).astype(np.int64)
