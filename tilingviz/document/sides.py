"""The straight stretches of an outline and of its holes, with their lengths as expressions."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.document.landmarks import design_of, point_of
from tilingviz.document.ties import STAIR_DEPTH, is_staircase
from tilingviz.families import motifs
from tilingviz.families.defects import Defect
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.motifs import Motif
from tilingviz.families.places import NOWHERE, Place, minus, plus, point_at
from tilingviz.families.walking import is_clockwise, with_motifs
from tilingviz.model.arrays import Point, Points
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.shape import Shape

# An outline or a hole with more corners than this has no labels until they are asked for.
_MOST_CORNERS_LABELLED = 24
_STUBS = Polynomial.of(1), Polynomial.of(2)


@dataclass(frozen=True, eq=False)
class Side:
    """`away` is the unit vector that leads off the tiled cells. A staircase has its inner corners
    `stairs` further that way. `inradius` is that of a circle that fits in the hole, or 0 on the
    outline. An unusual side has no label by default. One whose label stands for all the sides of
    its hole has the hole's `centre`. A zigzag's `teeth` reach so far `away`.

    A `brace` spans a row of defects, and its `length` is their count, which a `noun` may follow.
    """

    start: Point
    end: Point
    away: Point
    length: Polynomial
    inradius: float = 0
    is_usual: bool = True
    stairs: float = 0
    centre: Point | None = None
    teeth: float = 0
    brace: bool = False
    noun: str = ""


def _steps_between(design: Family, start: Place, end: Place) -> Polynomial | None:
    """The number of steps along a line or a diagonal of the lattice, or None off those."""
    x, y = minus(end, start)
    across, up = x(design.values), y(design.values)
    steps = (*design.lattice.side_steps, *design.lattice.diagonals)
    if not any(across * j == up * i for i, j in steps):
        return None
    length = x if across else y
    return length if length(design.values) > 0 else -length


class _Edge(NamedTuple):
    start: Place
    end: Place
    length: Polynomial | None = None  # where it is not the distance, as on a staircase
    motif: Motif | None = None  # of a zigzag


def _edges(design: Family, form: Form, shift: Place) -> list[_Edge]:
    """The edges that have a length, each directed so that the inside is on its right."""
    if form.is_polygon:  # a slanted side has teeth too
        form = with_motifs(form, design.values) or form
    corners = [plus(corner, shift) for corner in form.corners()]
    edges = [_Edge(corners[start], corners[end]) for start, end in form.side_ends()]
    for index, motif in enumerate(form.motifs):
        if motif.is_zigzag:
            start, end, *_ = edges[index]
            edges[index] = _Edge(start, end, motifs.Side.between(start, end, motif).times, motif)
    if form.shape_class and form.shape_class.has_staircases:
        lengths = form.shape_class.lengths_for(form.general().sizes)
        edges = [edge._replace(length=length) for edge, length in zip(edges, lengths, strict=True)]
    points = [(point_of(design, edge.start), point_of(design, edge.end)) for edge in edges]
    kept = [edge for edge, (a, b) in zip(edges, points, strict=True) if not np.allclose(a, b)]
    if is_clockwise(form, design.values):
        return kept
    return [_Edge(e.end, e.start, e.length, e.motif and e.motif.backwards()) for e in kept]


def _along(design: Family, edge: _Edge, place: Place) -> float | None:
    """How far along the edge a place is, from 0 to 1; None if it is not on it."""
    start, end, point = (point_of(design, each) for each in (edge.start, edge.end, place))
    share = float((point - start) @ (end - start) / ((end - start) @ (end - start)))
    is_on = -1e-9 <= share <= 1 + 1e-9 and np.allclose(
        start + share * (end - start), point, rtol=0, atol=1e-6
    )
    return share if is_on else None


def _sides(design: Family, edges: Iterable[_Edge], of_hole: bool) -> Iterator[Side]:
    """The edges whose lengths can be told."""
    for edge in edges:
        start, end = point_of(design, edge.start), point_of(design, edge.end)
        length = edge.length or _steps_between(design, edge.start, edge.end)
        if length is not None and not np.allclose(start, end):
            dx, dy = (end - start) / np.linalg.norm(end - start)
            leftward = np.array([-dy, dx])
            away = -leftward if of_hole else leftward
            path = design.lattice.points(
                np.cumsum(edge.motif.steps if edge.motif else [(0, 0)], axis=0)
            )
            yield Side(start, end, away, length, teeth=max(float((path @ away).max()), 0))


class _Stop(NamedTuple):
    """A place on an edge, and the share of the edge that lies before it."""

    share: float
    place: Place


def _between_dents(
    design: Family, edge: _Edge, holes: list[tuple[Defect, list[_Edge]]]
) -> list[_Edge]:
    """An edge of the outline in pieces. The mouth of a dent, which is an edge of a hole that lies
    along it, is no side of either, and is taken out of its hole. A row along it is one gap.
    """
    if edge.motif is not None:
        return [edge]
    gaps = []
    for defect, hole in holes:
        for mouth in list(hole):
            ends = [mouth.start, mouth.end]
            ends += [plus(end, defect.row.span) for end in ends]
            stops = [
                _Stop(share, end)
                for end in ends
                if (share := _along(design, edge, end)) is not None
            ]
            if len(stops) == len(ends):
                hole.remove(mouth)
                stops.sort(key=lambda stop: stop.share)
                gaps.append((stops[0], stops[-1]))
    if not gaps:
        return [edge]
    pieces, reached = [], _Stop(0, edge.start)
    for first, last in sorted(gaps, key=lambda gap: gap[0].share):
        if first.share >= reached.share:  # rows may interleave
            pieces.append(_Edge(reached.place, first.place))
        if last.share >= reached.share:
            reached = last
    return [*pieces, _Edge(reached.place, edge.end)]


def _brace(design: Family, shape: Shape, parts: Sequence[Defect]) -> Iterator[Side]:
    """It runs beside a row, on the side that is further from the outline's centre, or below."""
    row, lattice = parts[0].row, design.lattice
    along = point_at(lattice, row.step, design.values)
    if not along.any() or row.count(design.values) < (1 if row.count.degree else 2):
        return
    along /= np.linalg.norm(along)
    firsts = np.concatenate([_corner_points(design, part) for part in parts])
    points = np.concatenate([firsts, firsts + point_at(lattice, row.span, design.values)])
    away = along[::-1] * (1, -1)
    offset = points.mean(axis=0) - point_of(design, design.outline.centre)
    if (round(offset @ away, 6) or away @ (0.1, -1)) < 0:
        away = -away
    level = (points @ away).max() * away
    start, end = (level + extreme(points @ along) * along for extreme in (np.min, np.max))
    # Beside a side, a bare count would be read as a length.
    is_outside = not shape.contains(lattice.cells_at([(start + end) / 2 + away / 10]))[0]
    are_dents = is_outside and len(parts) == 1 and parts[0].role == "hole"
    yield Side(start, end, away, row.count, brace=True, noun="dents" if are_dents else "")


def _corner_points(design: Family, defect: Defect) -> Points:
    """The corners of a hole or a tile, or the ends of a barrier. Of a row, those of its first."""
    shift = point_of(design, defect.shift(design.outline))
    if defect.role in ("fixed", "weight"):
        return design.lattice.polygons(defect.form.tile()).reshape(-1, 2) + shift
    return (
        np.array([point_at(design.lattice, c, design.values) for c in defect.form.corners()])
        + shift
    )


def _hole_sides(design: Family, edges: list[_Edge], centre: Point) -> Iterator[Side]:
    """Equal sides share a label, and a hole whose sides are all 1 has none."""
    sides = [
        replace(side, stairs=STAIR_DEPTH * is_staircase(design.lattice, side.end - side.start))
        for side in _sides(design, edges, of_hole=True)
    ]
    room = min(((centre - side.start) @ side.away - side.stairs for side in sides), default=0)
    lengths = [side.length for side in sides]
    is_labelled = len(sides) <= _MOST_CORNERS_LABELLED and set(lengths) != {Polynomial.of(1)}
    for number, side in enumerate(sides):
        yield replace(
            side,
            inradius=max(float(room), 1e-3),
            is_usual=is_labelled and side.length not in lengths[:number],
            centre=centre if number == 0 and len(set(lengths)) == 1 else None,
        )


@lru_cache(maxsize=4)
def sides_of(region: Region, family: Family | None, zigzags: bool = True) -> tuple[Side, ...]:
    """The sides of the outline, which its dents divide, then those of each hole, then the braces.

    Without `zigzags`, a plain drawing has a side for each edge of a tooth.
    """
    if not region.lattice.has_rows:
        return ()
    design = design_of(region, family, zigzags)
    shown = (d for d in design.defects if d.role == "hole" and d.row.count(design.values) > 0)
    holes = [
        (d, edges) for d in shown if (edges := _edges(design, d.form, d.shift(design.outline)))
    ]
    # These come first, as a dent then loses its mouth.
    centres = [np.mean([point_of(design, e.start) for e in edges], axis=0) for _, edges in holes]
    outline = _edges(design, design.outline, NOWHERE)
    is_plain = len(outline) <= _MOST_CORNERS_LABELLED
    # Where two zigzags meet, a step or two may be left over. Papers do not label those.
    has_stubs = sum(edge.motif is not None for edge in outline) > 1
    if is_plain:
        outline = [piece for edge in outline for piece in _between_dents(design, edge, holes)]
    sides = [
        replace(side, is_usual=is_plain and not (has_stubs and side.length in _STUBS))
        for side in _sides(design, outline, of_hole=False)
    ]
    for (_, edges), centre in zip(holes, centres, strict=True):
        sides += _hole_sides(design, edges, centre)
    for motif in design.motifs():
        sides += _brace(design, region.shape, [design.defects[index] for index in motif])
    return tuple(sides)
