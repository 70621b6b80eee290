"""Finds each label a place where it is clear of the lines and of the other labels."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from tilingviz.arithmetic.notation import Latex
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.document.labels import Annotation
from tilingviz.document.landmarks import design_of, landmarks_of, place_of_anchor
from tilingviz.document.sides import Side, length_between, sides_of
from tilingviz.families.family import Family
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.mathematics import pieces, problems
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region

# In points.
_GAP, _ARROW_OFFSET = 7, 48


@dataclass(frozen=True, eq=False)
class PlacedLabel:
    """On the page. `annotation` is the one that it comes from, or one that would change it.

    `home` is the point from which a shift is measured. Arrows and lines have `ends`.
    """

    annotation: Annotation
    text: str
    centre: Array
    half_size: Array
    home: Array
    ends: Array | None = None
    in_hole: bool = False
    on_region: bool = False

    def corners(self) -> Array:
        return np.asarray(
            self.centre + self.half_size * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        )


def estimated_half_size(text: str) -> Array:
    """In ems, and a little generous. It needs no font, so the window can ask at any time."""
    width, height = 0.0, 1.0
    for part, kind, *_ in pieces(text):
        if kind != "text":
            part = re.sub(r"\\[A-Za-z]*frac\{([^{}]*)\}\{[^{}]*\}", r"\1", part)
            height = max(height, 1.35 * ("frac" in text), 1.15 * ("^" in part or "_" in part))
            part = re.sub(r"[{}^_ ]|\\[,;!]", "", re.sub(r"\\[A-Za-z]+", "x", part))
            width += sum(1.2 if c in "+-=<>" else 0.85 if c in "mwMW" else 0.56 for c in part)
        else:
            width += estimated_width(part)
    return np.array([width / 2 + 0.08, height / 2])


def length_text(length: Polynomial, given: "LayoutInput") -> str:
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
    degrees: float
    point: float
    lettering: float
    lines: tuple[tuple[float, ...], ...]  # further segments to keep clear of, on the page
    split: tuple[Axis, float] | None


class _Layout:
    def __init__(self, given: LayoutInput) -> None:
        self.given, self.turn, self.size = (
            given,
            rotation(given.degrees),
            given.lettering * given.point,
        )
        self.landmarks = landmarks_of(given.region, given.family)
        self.sides = sides_of(given.region, given.family)
        segments = [self.on_page(np.array([side.start, side.end])) for side in self.sides]
        self.segments = np.array([*segments, *np.reshape(given.lines, (-1, 2, 2))]).reshape(
            -1, 2, 2
        )
        self.placed: list[PlacedLabel] = []

    def on_page(self, points: Array) -> Array:
        if self.given.split is not None:
            axis, distance = self.given.split
            is_upper = axis.heights(self.given.region.lattice.cells_at(points.mean(axis=0)))[0] >= 0
            points = points + axis.normal() * distance * (1 if is_upper else -1)
        return np.asarray(points @ self.turn)

    def shift(self, annotation: Annotation) -> Array:
        return np.asarray(np.array(annotation.shift or (0, 0)) * self.given.point @ self.turn)

    def clashes(self, centre: Array, half: Array) -> int:
        """How many segments cross a box, and how many labels overlap it."""
        half = half + 0.3 * _GAP * self.given.point
        middle, reach = (
            self.segments.mean(axis=1) - centre,
            np.diff(self.segments, axis=1)[:, 0] / 2,
        )
        overlaps = (np.abs(middle) <= half + np.abs(reach)).all(axis=1)
        across = np.abs(middle[:, 0] * reach[:, 1] - middle[:, 1] * reach[:, 0])
        shown = (other for other in self.placed if other.text and not other.annotation.hidden)
        labels = sum(
            (np.abs(other.centre - centre) < other.half_size + half).all() for other in shown
        )
        return int((overlaps & (across <= np.abs(reach[:, ::-1]) @ half)).sum() + 3 * labels)

    def add(
        self, annotation: Annotation, text: str, home: Array, places: list[Array], **more: Any
    ) -> None:
        half = self.size * estimated_half_size(text)
        centre = min(places, key=lambda place: self.clashes(place, half))
        cell = self.given.region.lattice.cell_at(centre @ self.turn.T)
        inside = (
            bool(self.given.region.shape.contains(np.array([cell]))[0]) and self.given.split is None
        )
        in_hole = inside and cell in self.given.region.holes
        self.placed.append(
            PlacedLabel(
                annotation,
                text,
                centre,
                half,
                home,
                in_hole=in_hole,
                on_region=inside and not in_hole,
                **more,
            )
        )

    def add_side(self, side: Side, annotation: Annotation) -> None:
        text = length_text(side.length, self.given) if annotation.text is None else annotation.text
        start, end = self.on_page(np.array([side.start, side.end]))
        middle, away, half = (
            (start + end) / 2,
            side.away @ self.turn,
            self.size * estimated_half_size(text),
        )
        reach = np.abs(away) @ half + _GAP * self.given.point
        if side.room:  # inside the hole if it fits there, and otherwise beside it
            inside = [min(reach, side.room), side.room] if np.linalg.norm(half) < side.room else []
            depths = [*inside, -reach, -reach - self.size]
        else:
            depths = [reach + step * self.size for step in (0, 0.6, 1.2, 2.4)]
        slides = [0, *(sign * share for share in (0.12, 0.25, 0.4) for sign in (1, -1))]
        places = [
            middle + depth * away + slide * (end - start) for depth in depths for slide in slides
        ]
        self.add(
            annotation,
            text,
            middle,
            places if annotation.shift is None else [middle + self.shift(annotation)],
        )

    def add_drawn(self, annotation: Annotation) -> None:
        points = np.array([self.landmarks.point(anchor) for anchor in annotation.anchors])
        ends, text = self.on_page(points), annotation.text
        home, shift = ends.mean(axis=0), self.shift(annotation)
        if annotation.kind == "text":
            self.add(annotation, text or "", home, [home + shift])
            return
        dx, dy = (ends[1] - ends[0]) / max(float(np.linalg.norm(ends[1] - ends[0])), 1e-9)
        normal = np.array([-dy, dx])
        normal *= 1 if normal @ (home - self.landmarks.parts[0][-1] @ self.turn) >= -1e-9 else -1
        if annotation.kind == "arrow":
            text = self.arrow_text(annotation, points) if text is None else text
            if annotation.shift is None and self.is_along_the_outline(
                points.mean(axis=0), normal @ self.turn.T
            ):
                shift = normal * _ARROW_OFFSET * self.given.point
        self.segments = np.concatenate([self.segments, [ends + shift]])
        reach = (
            np.abs(normal) @ (self.size * estimated_half_size(text or "")) + _GAP * self.given.point
        )
        places = [
            home + shift + side * reach * normal + slide * (ends[1] - ends[0])
            for slide in (0, 0.2, -0.2)
            for side in (1, -1)
        ]
        self.add(annotation, text or "", home, places, ends=ends + shift)

    def is_along_the_outline(self, point: Array, normal: Array) -> bool:
        cells = self.given.region.lattice.cells_at(point + np.outer([0.2, -0.2], normal) + 1e-3)
        return bool(self.given.region.shape.contains(cells).tolist() == [False, True])

    def arrow_text(self, annotation: Annotation, points: Array) -> str:
        design = design_of(self.given.region, self.given.family)
        length = length_between(
            design, *(place_of_anchor(design, anchor) for anchor in annotation.anchors)
        )
        if length is None or length(design.values).denominator > 1:
            return rf"$\approx {np.linalg.norm(points[1] - points[0]):.2f}$"
        return length_text(length, self.given)

    def annotation_of(self, side: Side) -> Annotation:
        ends = np.array([side.start, side.end])
        for annotation in self.given.annotations:
            if annotation.kind == "side":
                own = np.array([self.landmarks.point(anchor) for anchor in annotation.anchors])
                if np.allclose(own, ends, atol=1e-3) or np.allclose(own[::-1], ends, atol=1e-3):
                    return annotation
        return Annotation(
            "side", tuple(map(self.landmarks.anchor_at, ends)), hidden=not side.is_usual
        )


@lru_cache(maxsize=4)
def place_labels(given: LayoutInput) -> tuple[PlacedLabel, ...]:
    """Hidden ones too, so that they can be brought back. What was placed by hand goes first."""
    layout = _Layout(given)
    for annotation in given.annotations:
        if annotation.kind != "side":
            layout.add_drawn(annotation)
    sides = (
        [(side, layout.annotation_of(side)) for side in layout.sides] if given.shows_lengths else []
    )
    for side, annotation in sorted(sides, key=lambda pair: (pair[1].hidden, pair[1].shift is None)):
        layout.add_side(side, annotation)
    return tuple(layout.placed)
