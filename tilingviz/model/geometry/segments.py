"""Which of many straight segments cross or touch, without trying every pair."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Floats, Indices, Mask, Points

_BATCH = 1 << 14  # pairs that are handled at once: this bounds the memory
_DOUBT = 1e-9  # of a drawing's extent: anything nearer may be touching, but for rounding


def cross(first: Points, second: Points) -> Floats:
    """Positive where the second vector points to the left of the first."""
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def lengths(vectors: Points) -> Floats:
    return np.asarray(np.sqrt(vectors[..., 0] ** 2 + vectors[..., 1] ** 2))


def distances_to(segments: Points, points: Points) -> Floats:
    """From each segment, given as [..., end], to the point that is broadcast with it."""
    starts, spans = segments[..., 0, :], segments[..., 1, :] - segments[..., 0, :]
    shares = ((points - starts) * spans).sum(-1) / np.maximum((spans * spans).sum(-1), 1e-300)
    return lengths(starts + shares.clip(0, 1)[..., None] * spans - points)


def boxes_round(starts: Points, stops: Points, margin: float | Floats = 0.0) -> Floats:
    """(4, n): the left, bottom, right and top of a box round each segment."""
    return np.vstack([np.minimum(starts, stops).T - margin, np.maximum(starts, stops).T + margin])


def _box_tree(boxes: Floats) -> tuple[Indices, list[Floats]]:
    """A binary tree of boxes: which box is at each leaf, and the (4, 2^d) boxes at each depth d.

    Node k has the children 2k and 2k + 1, which halve its boxes across their wider spread. Spare
    leaves are NaN, which meets nothing.
    """
    count = boxes.shape[1]
    depth = (count - 1).bit_length()
    padded = np.hstack([boxes, np.full((4, 2**depth - count), np.nan)])
    centres = padded[:2] + padded[2:]
    order = np.arange(2**depth)
    for level in range(depth - 1):
        rows = order.reshape(2**level, -1)
        x, y = centres[0][rows], centres[1][rows]
        wide, tall = (np.fmax.reduce(z, axis=1) - np.fmin.reduce(z, axis=1) for z in (x, y))
        halves = np.argpartition(np.where((wide > tall)[:, None], x, y), rows.shape[1] // 2)
        order = np.take_along_axis(rows, halves, axis=1).ravel()
    levels = [padded[:, order]]
    for _ in range(depth):
        even, odd = levels[-1][:, ::2], levels[-1][:, 1::2]
        levels.append(np.vstack([np.fmin(even[:2], odd[:2]), np.fmax(even[2:], odd[2:])]))
    return order, levels[::-1]


def _batches_of_meeting_boxes(boxes: Floats) -> Iterator[Indices]:
    """Go down the tree with the pairs of nodes that meet, and give those of leaves as (2, k)."""
    if boxes.shape[1] < 2:
        return
    order, levels = _box_tree(boxes)
    # Two leaves first part ways as the two children of some node.
    waiting = [(d, np.arange(2**d).reshape(-1, 2).T) for d in range(1, len(levels))]
    while waiting:
        depth, pairs = waiting.pop()
        if pairs.shape[1] > _BATCH:
            waiting += [(depth, half) for half in np.array_split(pairs, 2, axis=1)]
            continue
        one, other = levels[depth].take(pairs[0], axis=1), levels[depth].take(pairs[1], axis=1)
        meet = ((one[:2] <= other[2:]) & (other[:2] <= one[2:])).all(axis=0)
        pairs = pairs.compress(meet, axis=1)
        if depth == len(levels) - 1:
            yield order[pairs]
        elif pairs.size:
            children = 2 * pairs[:, None] + np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[..., None]
            waiting.append((depth + 1, children.reshape(2, -1)))


def meeting_boxes(boxes: Floats) -> Indices:
    """(2, k): each pair of the (4, n) boxes that have a point in common, once, lower one first."""
    pairs = np.hstack([np.zeros((2, 0), np.int64), *_batches_of_meeting_boxes(boxes)])
    return np.array([pairs.min(axis=0), pairs.max(axis=0)])


@dataclass(frozen=True, eq=False)
class Contacts:
    """Pairs of edges that meet other than at a common vertex. With no touching end, they cross."""

    pairs: Indices  # (2, k)
    touching: Mask  # (2, 2, k): whether the start and stop of each edge lie on the other edge


def _ends_against(
    points: Points, ends: Indices, edges: Indices, margin: float
) -> tuple[Mask, Mask]:
    """Whether the (2, k) ends touch the (2, k) edges, and whether they are either side of them."""
    start = points.take(edges[0], axis=0)
    along, offsets = points.take(edges[1], axis=0) - start, points.take(ends, axis=0) - start
    length = lengths(along)
    along[length == 0, 0] = 1  # an edge that is only a dot may point any way
    along /= lengths(along)[:, None]
    ahead = offsets[..., 0] * along[:, 0] + offsets[..., 1] * along[:, 1]
    aside = cross(along, offsets)
    near = (ahead - np.clip(ahead, 0, length)) ** 2 + aside**2 <= margin**2
    # Rounding puts the ends of an edge in the same line on either side, so those do not count.
    astride = (aside.min(axis=0) < -margin / 2) & (aside.max(axis=0) > margin / 2)
    return near & (ends != edges[0]) & (ends != edges[1]), astride


def contacts(points: Points, edges: Indices, margin: float) -> Iterator[Contacts]:
    """The contacts among the (m, 2) edges, in batches that are not empty.

    An end touches an edge if it is within the margin, which must be positive.
    """
    points = np.asarray(points, float)
    boxes = boxes_round(points[edges[:, 0]], points[edges[:, 1]], margin / 2)
    ends = np.ascontiguousarray(edges.T)
    for pairs in _batches_of_meeting_boxes(boxes):
        one, other = ends.take(pairs[0], axis=1), ends.take(pairs[1], axis=1)
        one_touches, one_astride = _ends_against(points, one, other, margin)
        other_touches, other_astride = _ends_against(points, other, one, margin)
        touching = np.array([one_touches, other_touches])
        found = touching.any(axis=(0, 1)) | (one_astride & other_astride)
        if found.any():
            yield Contacts(pairs[:, found], touching[..., found])


def has_clearance(points: Points, edges: Indices, margin: float) -> bool:
    """Whether no edges cross, and each vertex is over `margin` from other vertices and edges."""
    if (lengths(points[edges[:, 0]] - points[edges[:, 1]]) <= margin).any():
        return False
    alone = np.flatnonzero(np.bincount(edges.ravel(), minlength=len(points)) == 0)
    with_dots = np.vstack([edges, np.column_stack([alone, alone])])
    return next(contacts(points, with_dots, margin), None) is None


def is_plane_drawing(points: Points, edges: Indices) -> bool:
    """Whether the (n, 2) points are distinct, and the straight (m, 2) edges meet only at ends.

    The answer is no if it could depend on rounding.
    """
    if not np.isfinite(points).all():
        return False
    if len(points) < 2:
        return not len(edges)
    edges = np.asarray(edges, np.int64).reshape(-1, 2)
    extent = np.ptp(points, axis=0).max()
    if extent == 0 or len(np.unique(np.sort(edges) @ [len(points), 1])) < len(edges):
        return False
    return has_clearance((points - points.min(axis=0)) / extent, edges, _DOUBT)
