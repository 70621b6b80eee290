"""Segments and polygons that meet, against slow methods in exact arithmetic."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest

from tilingviz.model.errors import InputError
from tilingviz.model.geometry.overlaps import check_polygons
from tilingviz.model.geometry.segments import boxes_round, is_plane_drawing, meeting_boxes

TURN = np.array([[np.cos(0.7), np.sin(0.7)], [-np.sin(0.7), np.cos(0.7)]])


def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def lies_on(point, a, b):
    return turn(a, b, point) == 0 and min(a, b) <= point <= max(a, b)


def crosses(a, b, c, d):
    return turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0


def is_plane(points, edges):
    return (
        len(set(points)) == len(points)
        and not any(crosses(*(points[v] for v in (*e, *f))) for e, f in combinations(edges, 2))
        and not any(
            lies_on(point, points[a], points[b])
            for v, point in enumerate(points)
            for a, b in edges
            if v not in (a, b)
        )
    )


def sides(polygon):
    return list(pairwise([*polygon, polygon[0]]))


def is_simple(polygon):
    return is_plane(polygon, sides(range(len(polygon))))


def spans(polygon, x):
    """The intervals in which a vertical line through no corner meets the polygon."""
    cut = [(a, b) for a, b in sides(polygon) if (a[0] < x) != (b[0] < x)]
    heights = sorted(a[1] + (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0]) for a, b in cut)
    return list(zip(heights[::2], heights[1::2], strict=True))


def overlap(p, q):
    if any(crosses(*s, *t) for s in sides(p) for t in sides(q)):
        return True
    middles = [Fraction(a + b, 2) for a, b in pairwise(sorted({x for x, _ in p + q}))]
    return any(
        max(a, c) < min(b, d) for x in middles for a, b in spans(p, x) for c, d in spans(q, x)
    )


def share_part_of_a_side(p, q):
    return any(
        {*s} != {*t} and sum(lies_on(v, *s) and lies_on(v, *t) for v in {*s, *t}) > 1
        for s in sides(p)
        for t in sides(q)
    )


def faults(polygons):
    """Every true complaint."""
    found = {
        f"polygon {k} crosses or touches itself" for k, p in enumerate(polygons) if not is_simple(p)
    }
    for (j, p), (k, q) in combinations(enumerate(polygons), 2):
        if overlap(p, q):
            found.add(f"polygon {j} and polygon {k} overlap")
        if share_part_of_a_side(p, q):
            found.add(f"polygon {j} and polygon {k} meet along only part of a side")
    return found


def complaint(polygons):
    try:
        check_polygons([np.array(polygon, float) for polygon in polygons], 2e-3)
    except InputError as error:
        return str(error).split(":")[0]
    return ""


def random_polygon(random, simple):
    while True:
        corners = random.integers(0, 3, (random.integers(3, 6), 2)) * random.choice([1, 1, 2])
        polygon = [tuple(corner) for corner in (corners + random.integers(0, 3, 2)).tolist()]
        area = sum(turn((0, 0), a, b) for a, b in sides(polygon))
        if area and all(a != b for a, b in sides(polygon)) and (not simple or is_simple(polygon)):
            return polygon if area > 0 else polygon[::-1]


def box(x, y, width=1, height=1):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def test_meeting_boxes_are_those_found_by_trying_every_pair():
    random = np.random.default_rng(1)
    for count, size in [(0, 1), (1, 1), (2, 30), (3, 30), (64, 9), (65, 9), (300, 3), (400, 60)]:
        low = random.integers(0, 20, (count, 2)).astype(float)
        high = low + random.integers(0, size, (count, 2))
        meet = ((low[:, None] <= high) & (low <= high[:, None])).all(axis=2)
        found = meeting_boxes(boxes_round(low, high))
        assert sorted(found.T.tolist()) == np.argwhere(np.triu(meet, 1)).tolist()


def test_plane_drawings_are_told_in_spite_of_rounding():
    random = np.random.default_rng(2)
    answers = Counter()
    for _ in range(300):
        points = random.integers(0, 4, (random.integers(2, 7), 2))
        edges = [pair for pair in combinations(range(len(points)), 2) if random.random() < 0.35]
        expected = is_plane([tuple(point) for point in points.tolist()], edges)
        moved = (points @ TURN + 5) * 10.0 ** random.integers(-12, 12)
        assert is_plane_drawing(moved, np.array(edges, int).reshape(-1, 2)) == expected
        answers[expected] += 1
    assert min(answers[True], answers[False]) > 80


def test_doubtful_drawings_are_not_plane():
    edge = np.array([[0, 1]])
    assert is_plane_drawing(np.array([[0, 0], [1, 0], [0.5, 1e-8]]), edge)
    assert not is_plane_drawing(np.array([[0, 0], [1, 0], [0.5, 1e-10]]), edge)
    assert not is_plane_drawing(np.array([[0, 0], [1, np.nan]]), edge)
    assert not is_plane_drawing(np.eye(2), np.array([[0, 1], [1, 0]]))


def test_random_polygons_get_a_true_complaint_or_none():
    random = np.random.default_rng(3)
    seen = Counter()
    for trial in range(400):
        count = 1 if trial % 8 == 0 else 3 if trial % 4 == 0 else 2
        polygons = [random_polygon(random, simple=count > 1) for _ in range(count)]
        blurred = [p @ TURN + random.uniform(-2e-4, 2e-4, (len(p), 2)) for p in polygons]
        said = complaint(blurred if trial % 3 else polygons)
        assert said in (faults(polygons) or {""}), polygons
        seen[said.split(" ")[-1]] += 1
    assert min(seen[word] for word in ("", "itself", "overlap", "side")) >= 5


NOTCHED = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]


@pytest.mark.parametrize(
    ("polygons", "expected"),
    [
        ([], ""),
        ([NOTCHED, box(1, 1, 1, 2)], ""),
        ([NOTCHED, box(1.25, 2, 0.5, 0.5)], ""),
        ([box(0, 0, 2, 2), [(1, 2), (2, 3), (0, 3)]], ""),
        ([box(0, 0), box(1.001, 0)], ""),
        ([box(0, 0), box(1.03, 0)], ""),
        ([box(0, 0, 100), box(0, 1, 100), box(0, 3, 100)], ""),
        ([box(0, 0), box(1.01, 0)], "nearly share a side"),
        ([box(0, 0), box(0.99, 0)], "nearly share a side"),
        ([box(0, 0), box(1, 0.01)], "nearly share a side"),
        ([box(0, 0), box(1, 0.5)], "meet along only part of a side"),
        ([box(0, 0), box(0, 0)], "overlap"),
        ([box(0, 0), box(0, 0)[:3]], "overlap"),
        ([box(0, 0, 4, 4), box(1, 1), box(2, 1)], "overlap"),
        ([box(0, 0, 2, 2), [(1, 0), (2, 1), (1, 2), (0, 1)]], "overlap"),
        ([[(0, 0), (2, 0), (3, 1), (2, 2), (0, 2), (-1, 1)], [(0, 0), (3, 1), (0, 2)]], "overlap"),
    ],
)
def test_ways_of_meeting(polygons, expected):
    assert complaint(polygons) == (expected and f"polygon 0 and polygon 1 {expected}")


def test_a_polygon_that_touches_its_own_shared_side_is_named():
    pinched = [(0, 0), (4, 0), (4, 2), (2, 0), (0, 2)]
    assert complaint([box(0, -1, 4), pinched]) == "polygon 1 crosses or touches itself"


def test_one_stray_polygon_among_many_is_found_and_named():
    board = [np.array(box(x, y)) @ TURN for x in range(30) for y in range(30)]
    check_polygons(board, 2e-3)
    stray = np.array(box(17.3, 4.3, 0.4, 0.4)) @ TURN
    with pytest.raises(InputError, match=r"^line 515 and line 901 overlap$"):
        check_polygons([*board, stray], 2e-3, lambda k: f"line {k + 1}")
