"""Outlines as walks along the lattice. Each side of a walk repeats a short word of unit steps."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.places import Place, cross, minus, plus, scaled
from tilingviz.model.arrays import Cells, Point, Vertices
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import Tile, Vertex, cell_list, tile_of
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.refinement import ONE

LONGEST_MOTIF = 60  # in steps
_COMPASS = ("E", "NE", "N", "NW", "W", "SW", "S", "SE")


@cache
def unit_steps(lattice: Lattice) -> tuple[Vertex, ...]:
    """The steps from a vertex to its neighbours, counterclockwise from the right."""
    return (*lattice.side_steps, *((-i, -j) for i, j in lattice.side_steps))


def eighth(degrees: float) -> int:
    """The nearest of the eight points of the compass, counterclockwise from the right."""
    return round(degrees / 45) % 8


def eighth_of(lattice: Lattice, step: Vertex, degrees: float = 0) -> int:
    """The direction of a step in eighths of a turn, in a picture that is turned so far."""
    x, y = lattice.points(step)
    return eighth(math.degrees(math.atan2(y, x)) + degrees)


@dataclass(frozen=True)
class Motif:
    """One step for a straight side, and two or more for a zigzag.

    The `weight` goes to each tile both of whose cells have an edge on the side.
    """

    steps: tuple[Vertex, ...]
    weight: Fraction = ONE

    @staticmethod
    def parse(lattice: Lattice, text: str) -> "Motif":
        """From points of the compass, such as "SW SE"."""
        steps = {_COMPASS[eighth_of(lattice, step)]: step for step in unit_steps(lattice)}
        names = text.upper().replace(",", " ").split()
        if not 0 < len(names) <= LONGEST_MOTIF or not steps.keys() >= set(names):
            raise InputError(
                f"{excerpt(text)} is no motif: on {lattice.name}, it is 1 to {LONGEST_MOTIF} of "
                f"the steps {', '.join(steps)}, with blanks between them"
            )
        motif = Motif(tuple(steps[name] for name in names))
        if not any(motif.span):
            raise InputError(f"the motif {excerpt(text)} ends where it starts")
        return motif

    def spelt(self, lattice: Lattice) -> str:
        return " ".join(_COMPASS[eighth_of(lattice, step)] for step in self.steps)

    def arrows(self, lattice: Lattice, degrees: float) -> str:
        """The steps as they are seen in a picture that is turned so far."""
        return "".join("→↗↑↖←↙↓↘"[eighth_of(lattice, step, degrees)] for step in self.steps)

    @property
    def span(self) -> Vertex:
        """From its start to its end."""
        return sum(i for i, _ in self.steps), sum(j for _, j in self.steps)

    @property
    def is_zigzag(self) -> bool:
        return len(self.steps) > 1

    def backwards(self) -> "Motif":
        return replace(self, steps=tuple((-i, -j) for i, j in reversed(self.steps)))

    def turned(self, motion: Motion) -> "Motif":
        steps = replace(motion, shift=(0, 0)).vertices(self.steps)
        return replace(self, steps=tuple(cell_list(steps)))


def zigzag(lattice: Lattice, direction: Vertex, teeth_left: bool = False) -> Motif:
    """The motif that keeps closest to a line without crossing it, which is a Christoffel word.

    Its teeth are on the right of the line, which is outside a counterclockwise outline.

    >>> from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES
    >>> zigzag(TRIANGLES, (1, -2)).spelt(TRIANGLES), zigzag(SQUARES, (3, 1)).spelt(SQUARES)
    ('SW SE', 'E E E N')
    """
    units = unit_steps(lattice)
    right, left = next(
        (first, second)
        for first, second in zip(units, (*units[1:], units[0]), strict=True)
        if cross(first, direction) >= 0 > cross(second, direction)
    )
    rights, lefts = cross(direction, left), cross(right, direction)
    length, lefts = (number // math.gcd(rights, lefts) for number in (rights + lefts, lefts))
    steps = [
        left if (k + 1) * lefts // length > k * lefts // length else right for k in range(length)
    ]
    return Motif(tuple(steps[::-1] if teeth_left else steps))


def nearest_direction(lattice: Lattice, drag: Point, most_steps: int = 2) -> Vertex:
    """The least step along the drag, of at most so many unit steps. Short ones are preferred."""

    def misfit(step: Vertex) -> float:
        angle = abs(cmath.phase(complex(*lattice.points(step)) * complex(*drag).conjugate()))
        return angle * max(len(zigzag(lattice, step).steps), 2)

    reach = range(-most_steps, most_steps + 1)
    steps = ((i, j) for i, j in product(reach, reach) if math.gcd(i, j) == 1)
    return min((s for s in steps if len(zigzag(lattice, s).steps) <= most_steps), key=misfit)


class Side(NamedTuple):
    """A motif, and how many times it is repeated."""

    motif: Motif
    times: Polynomial

    @staticmethod
    def between(start: Place, end: Place, motif: Motif) -> "Side":
        axis = 0 if motif.span[0] else 1
        return Side(motif, minus(end, start)[axis] / motif.span[axis])

    @property
    def span(self) -> Place:
        return scaled(self.motif.span, self.times)


class Walk(NamedTuple):
    """One closed loop of an outline. Side k starts at corner k."""

    start: Place
    sides: tuple[Side, ...]

    def corners(self) -> list[Place]:
        """The first corner comes again at the end, if the walk is closed."""
        return list(accumulate((side.span for side in self.sides), plus, initial=self.start))

    def backwards(self) -> "Walk":
        """It starts at the last corner, so that the corners come in just the opposite order."""
        *others, last = (Side(side.motif.backwards(), side.times) for side in self.sides)
        return Walk(self.corners()[-2], (*reversed(others), last))

    def paths(self, values: Values) -> list[Vertices]:
        """The vertices of each side, with both its ends. The numbers must all be whole."""
        paths = []
        for corner, (motif, times) in zip(self.corners(), self.sides, strict=False):
            steps = np.tile(motif.steps, (int(times(values)), 1))
            first = [int(x(values)) for x in corner]
            paths.append(np.cumsum(np.vstack([first, steps]), axis=0))
        return paths


def loop_of(paths: Iterable[Vertices]) -> Vertices:
    """The vertices of a closed walk, each once, from those of its sides."""
    return np.concatenate([path[:-1] for path in paths])


def twice_the_area(loop: Sequence[Sequence[float]] | Vertices) -> float:
    """In fundamental domains, by the shoelace formula. It is negative for a clockwise loop."""
    x, y = (np.subtract(loop, loop[0]) if len(loop) else np.zeros((0, 2))).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1))


def cells_beside(lattice: Lattice, path: Vertices) -> Cells:
    """[hand, step]: the cell on the right of each step, and the one on its left."""
    points = lattice.points(path)
    middles, normals = (points[1:] + points[:-1]) / 2, np.diff(points, axis=0)[:, ::-1] * (1, -1)
    return lattice.cells_at([middles + 0.1 * normals, middles - 0.1 * normals])


def tiles_along(lattice: Lattice, path: Vertices) -> set[Tile]:
    """The tiles both of whose cells have an edge on the path, on its left or on its right."""
    hands = (set(cell_list(cells)) for cells in cells_beside(lattice, path))
    return {
        tile_of(cell, other)
        for cells in hands
        for cell in cells
        for other in cells.intersection(lattice.neighbours(cell))
    }
