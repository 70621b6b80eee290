"""Finds each label a place where it is clear of the lines and of the other labels."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tilingviz.arithmetic.notation import Latex
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.document.distances import distance_between
from tilingviz.document.labels import Annotation
from tilingviz.document.landmarks import landmarks_of
from tilingviz.document.sides import Side, sides_of
from tilingviz.families.family import Family
from tilingviz.families.places import place_of
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.mathematics import pieces, problems
from tilingviz.model.arrays import Integers, Point, Points
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.regions.rim import ways_out

# In points.
_GAP, _ARROW_OFFSET, _BRACE_GAP, _BRACE_DEPTH = 7, 48, 4, 12
# Letters fill about this much of their box, and leave its corners empty.
_INK_SHARE = 0.8
_FRACTION = re.compile(r"\\[A-Za-z]*frac\{((?:[^{}]|\{[^{}]*\})*)\}\{[^{}]*\}")
_COMMAND = re.compile(r"\\[A-Za-z]+")
_INVISIBLE = re.compile(r"[{}^_ ]|\\[,;!]")
_LETTER_WIDTHS = dict.fromkeys("+-=<>", 1.2) | dict.fromkeys("mwMW", 0.85)


@dataclass(frozen=True, eq=False)
class PlacedLabel:
    """A label on the page. `annotation` is the one that it comes from, or one that would change it.

    `home` is the point from which a shift is measured. Arrows and lines have `ends`. Where one
    has slid past the end of its side, an `extension` continues the side up to it. The count of a
    row has the curve of its `brace`.
    """

    annotation: Annotation
    text: str
    centre: Point
    half_size: Point
    home: Point
    ends: Points | None = None
    in_hole: bool = False
    on_region: bool = False
    extension: Points | None = None
    brace: Points | None = None

    def corners(self) -> Points:
        return self.centre + self.half_size * [(-1, -1), (1, -1), (1, 1), (-1, 1)]


def estimated_half_size(text: str) -> Point:
    """Half the width and height in ems, a little generously. It needs no font, so the window can
    ask at any time.
    """
    width, height = 0.0, 1.0
    for piece in pieces(text):
        if piece.kind == "text":
            width += estimated_width(piece.text)
            continue
        formula = _FRACTION.sub(r"\1", piece.text)  # as wide as its numerator
        if "frac" in text:
            height = 1.35
        elif "^" in formula or "_" in formula:
            height = 1.15
        letters = _INVISIBLE.sub("", _COMMAND.sub("x", formula))
        width += sum(_LETTER_WIDTHS.get(letter, 0.56) for letter in letters)
    return np.array([width / 2 + 0.08, height / 2])


def ink_radius(half_size: Point) -> float:
    """The radius of a circle round the letters of a label."""
    return float(np.linalg.norm(_INK_SHARE * half_size))


def half_signs(axis: Axis, points: Points) -> Integers:
    """+1 for each point that moves with the upper half in the split view, and −1 for the others."""
    return np.where(axis.heights(axis.lattice.cells_at(points)) >= 0, 1, -1)


def length_text(length: Polynomial | str, given: "LayoutInput") -> str:
    if isinstance(length, str):
        return f"${length}$"
    if not length.degree and length.constant.denominator == 1 and not given.is_serif:
        return str(length)
    formula = f"${length.written(Latex(given.family.values if given.family else ()))}$"
    return str(length) if problems(formula) else formula  # TeX lacks the letters of some names


@dataclass(frozen=True)
class LayoutInput:
    """All that the layout depends on, so that it can be kept from one sample to the next."""

    region: Region
    family: Family | None
    annotations: tuple[Annotation, ...]
    shows_lengths: bool
    is_serif: bool
    degrees: float  # by which the page is turned
    point: float
    lettering: float
    lines: tuple[tuple[float, ...], ...]  # further segments to keep clear of, on the page
    split: tuple[Axis, float] | None  # with the distance that each half moves


class _Layout:
    """Places labels one by one, each at the first of its candidate places with fewest clashes."""

    def __init__(self, given: LayoutInput) -> None:
        self.given, self.region = given, given.region
        self.turn = rotation(given.degrees)
        self.size, self.gap = given.lettering * given.point, _GAP * given.point
        self.landmarks = landmarks_of(given.region, given.family)
        self.sides = sides_of(given.region, given.family)
        if given.family is None and any(each.kind == "side" for each in given.annotations):
            self.sides += tuple(filter(self.is_labelled_tooth, sides_of(given.region, None, False)))
        self.segments = np.vstack(
            [np.reshape(given.lines, (-1, 2, 2)), *([self.on_page(_ends(s))] for s in self.sides)]
        )
        self.placed: list[PlacedLabel] = []

    def on_page(self, points: Points) -> Points:
        """In the split view, the points move together, with the half that has their middle."""
        if self.given.split is not None:
            axis, distance = self.given.split
            points = points + half_signs(axis, points.mean(axis=0)) * distance * axis.normal()
        return points @ self.turn

    def anchored(self, annotation: Annotation) -> Points:
        return self.landmarks.points(annotation.anchors)

    def shift(self, annotation: Annotation) -> Point:
        return np.array(annotation.shift or (0, 0), float) * self.given.point @ self.turn

    def half_size(self, text: str) -> Point:
        return self.size * estimated_half_size(text)

    def clearance(self, text: str, normal: Point) -> float:
        """How far a text's centre must be from a line with this normal."""
        return float(np.abs(normal) @ self.half_size(text) + self.gap)

    def clashes(self, centre: Point, half_size: Point, segments: Points) -> int:
        """How many segments cross a box, and three for each label that overlaps it."""
        half = half_size + 0.3 * self.gap
        middles = segments.mean(axis=1) - centre
        halves = (segments[:, 1] - segments[:, 0]) / 2
        # A segment meets a box unless they are apart in x, in y, or along the segment's normal.
        normals = halves[:, ::-1] * (1, -1)
        meets_in_x_and_y = (np.abs(middles) <= half + np.abs(halves)).all(axis=1)
        meets_across = np.abs((middles * normals).sum(axis=1)) <= np.abs(normals) @ half
        labels = sum(
            (np.abs(other.centre - centre) < other.half_size + half).all()
            for other in self.placed
            if other.text and not other.annotation.hidden
        )
        return int((meets_in_x_and_y & meets_across).sum() + 3 * labels)

    def add(
        self,
        annotation: Annotation,
        text: str,
        home: Point,
        places: list[Point],
        ends: Points | None = None,
        extension: Points | None = None,
    ) -> None:
        half = self.half_size(text)
        centre = min(places, key=lambda place: self.clashes(place, half, self.segments))
        cell = self.region.lattice.cell_at(centre @ self.turn.T)
        inside = self.given.split is None and bool(self.region.shape.contains(np.array([cell]))[0])
        in_hole = inside and cell in self.region.hole_cells
        on_region = inside and not in_hole
        self.placed.append(
            PlacedLabel(annotation, text, centre, half, home, ends, in_hole, on_region, extension)
        )

    def add_side(self, side: Side, annotation: Annotation) -> None:
        text = annotation.text
        if text is None:
            text = f"{length_text(side.length, self.given)} {side.noun}".strip()
        start, end = self.on_page(_ends(side))
        middle, away = (start + end) / 2, side.away @ self.turn
        clear = self.clearance(text, away)
        if side.inradius:  # inside the hole if it fits there, and otherwise beside it
            fits = np.linalg.norm(self.half_size(text)) < side.inradius
            inside = [min(clear, side.inradius), side.inradius] if fits else []
            depths = [*(side.stairs + depth for depth in inside), -clear, -clear - self.size]
        else:
            beyond = (
                (_BRACE_GAP + _BRACE_DEPTH - 3) * self.given.point if side.brace else side.teeth
            )
            beyond = max(beyond, self.overhang(side))
            depths = [beyond + clear + ems * self.size for ems in (0, 0.6, 1.2, 2.4)]
        places = [
            middle + depth * away + slide * (end - start)
            for depth in depths
            for slide in (0, 0.12, -0.12, 0.25, -0.25, 0.4, -0.4)
        ]
        if annotation.shift is not None:
            places = [middle + self.shift(annotation)]
        elif side.centre is not None and self.fits_at_centre(side, text):
            places = [self.on_page(side.centre[None])[0]]
        self.add(annotation, text, middle, places)
        if side.brace:
            curve = _brace_curve(start, end, away, self.given.point)
            self.placed[-1] = replace(self.placed[-1], brace=curve)

    def overhang(self, side: Side) -> float:
        """How far beyond the middle of a side a tile may stick out."""
        region, middle = self.region, _ends(side).mean(axis=0)
        beyond = ways_out(region.shape, region.hole_cells, region.free)[:, 1]
        near = beyond[np.linalg.norm(region.lattice.centres(beyond) - middle, axis=1) < 2]
        return float(((region.lattice.polygons(near) - middle) @ side.away).max(initial=0))

    def fits_at_centre(self, side: Side, text: str) -> bool:
        """The axis is no obstacle, as a hole covers it; an arrow or another label is one."""
        assert side.centre is not None
        centre, half = self.on_page(side.centre[None])[0], self.half_size(text)
        if ink_radius(half) > side.inradius:
            return False
        drawn = [label.ends for label in self.placed if label.ends is not None]
        if self.given.split is not None:  # then the axis may cut the hole in two
            drawn += list(np.reshape(self.given.lines, (-1, 2, 2)))
        return not self.clashes(centre, half, np.reshape(drawn, (-1, 2, 2)))

    def add_text(self, annotation: Annotation) -> None:
        (home,) = self.on_page(self.anchored(annotation))
        self.add(annotation, annotation.text or "", home, [home + self.shift(annotation)])

    def add_line_or_arrow(self, annotation: Annotation) -> None:
        points = self.anchored(annotation)
        ends = self.on_page(points)
        home, span = ends.mean(axis=0), ends[1] - ends[0]
        outward = np.array([-span[1], span[0]]) / max(float(np.linalg.norm(span)), 1e-9)
        centre_of_outline = self.landmarks.parts[0][-1] @ self.turn
        if outward @ (home - centre_of_outline) < -1e-9:
            outward = -outward
        text, shift = annotation.text or "", self.shift(annotation)
        if annotation.kind == "arrow":
            if annotation.text is None:
                text = self.arrow_text(annotation)
            if annotation.shift is None and self.is_on_outline(points, outward @ self.turn.T):
                shift = outward * _ARROW_OFFSET * self.given.point
        self.segments = np.concatenate([self.segments, [ends + shift]])
        beside = self.clearance(text, outward) * outward
        places = [
            home + shift + sign * beside + slide * span
            for slide in (0, 0.2, -0.2, 0.5, -0.5)
            for sign in (1, -1)
        ]
        self.add(annotation, text, home, places, ends + shift, self.extension(annotation, points))

    def extension(self, annotation: Annotation, points: Points) -> Points | None:
        for anchor, point in zip(annotation.anchors, points, strict=True):
            if anchor.along and anchor.toward is not None:
                side = self.landmarks.side_of(anchor)
                if np.dot(*(side - point)) > 1e-6:  # both its ends lie the same way from here
                    nearer = side[np.linalg.norm(side - point, axis=1).argmin()]
                    return self.on_page(np.array([nearer, point]))
        return None

    def is_on_outline(self, ends: Points, outward: Point) -> bool:
        """Whether a segment runs along the outline, with the region just on its inner side."""
        on_it = np.linspace(ends[0], ends[1], 5)[1:-1] + 1e-3
        outer, inner = (
            self.region.shape.contains(self.region.lattice.cells_at(on_it + depth * outward))
            for depth in (0.2, -0.2)
        )
        return bool(inner[1] and not outer.any())

    def arrow_text(self, annotation: Annotation) -> str:
        if not self.region.lattice.has_rows:
            return ""  # with sides of several lengths there is no unit
        design, ends = self.landmarks.design, self.landmarks.places_of(annotation.anchors)
        text = length_text(distance_between(design, *ends), self.given)
        if problems(text):  # a name that TeX lacks, under a root
            numbers = (place_of(x(design.values) for x in end) for end in ends)
            return length_text(distance_between(design, *numbers), self.given)
        return text

    def own_annotation(self, side: Side) -> Annotation | None:
        sides = (each for each in self.given.annotations if each.kind == "side")
        return next((each for each in sides if _are_alike(self.anchored(each), _ends(side))), None)

    def is_labelled_tooth(self, edge: Side) -> bool:
        """A saved drawing may have a label of its own on one edge of a zigzag."""
        is_side = any(_are_alike(_ends(edge), _ends(side)) for side in self.sides)
        return not is_side and self.own_annotation(edge) is not None

    def annotation_of(self, side: Side) -> Annotation:
        """The user's own for this side, or else a new one that changes nothing."""
        anchors = tuple(map(self.landmarks.anchor_at, _ends(side)))
        return self.own_annotation(side) or Annotation("side", anchors, hidden=not side.is_usual)


def _are_alike(ends: Points, others: Points) -> bool:
    return any(np.allclose(each, others, atol=1e-3) for each in (ends, ends[::-1]))


def _brace_curve(start: Point, end: Point, away: Point, point: float) -> Points:
    """Each half is two quarter ellipses with a straight stretch between them."""
    length = float(np.linalg.norm(end - start))
    rise = _BRACE_DEPTH * point / 2
    run = min(1.5 * rise, length / 4)
    angles = np.linspace(0, np.pi / 2, 7)
    x = np.concatenate([run * (1 - np.cos(angles)), length / 2 - run * (1 - np.sin(angles))])
    y = np.concatenate([rise * np.sin(angles), rise * (2 - np.cos(angles))]) + _BRACE_GAP * point
    x, y = np.concatenate([x, length - x[-2::-1]]), np.concatenate([y, y[-2::-1]])
    return np.asarray(start + np.outer(x / length, end - start) + np.outer(y, away))


def _ends(side: Side) -> Points:
    return np.array([side.start, side.end])


@lru_cache(maxsize=4)
def place_labels(given: LayoutInput) -> tuple[PlacedLabel, ...]:
    """Places hidden ones too, so that they can be brought back. What the user placed goes first."""
    layout = _Layout(given)
    for annotation in given.annotations:
        if annotation.kind == "text":
            layout.add_text(annotation)
        elif annotation.kind != "side":
            layout.add_line_or_arrow(annotation)
    if given.shows_lengths:
        sides = [(layout.annotation_of(side), side) for side in layout.sides]
        for annotation, side in sorted(sides, key=lambda s: (s[0].hidden, s[0].shift is None)):
            layout.add_side(side, annotation)
    return tuple(layout.placed)
