"""A drawing read as shapes: a family with no parameters, and its match with another drawing."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tilingviz.families.family import Defect, Family
from tilingviz.families.form import NOWHERE, OUTLINE_KINDS, Form, Place, place_of, plus
from tilingviz.model.geometry.boundary import boundary_loops, with_diagonals
from tilingviz.model.geometry.cells import Tile, from_black
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import SQUARES, TRIANGLES, Lattice, corners_of
from tilingviz.model.regions.edits import Defects
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.holes import Hole, holes_of
from tilingviz.model.shapes.hulls import hulls_of
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape


class Figure(NamedTuple):
    """A form of a general kind with numbers for its sizes, and where its origin lies."""

    form: Form
    origin: Place = NOWHERE

    def centre(self) -> Place:
        return plus(self.form.centre(), self.origin)


def _standard(shape: Shape) -> Figure | None:
    if isinstance(shape, Hexagon):
        return Figure(Form.of(TRIANGLES, "hexagon6", *shape.sides))
    if isinstance(shape, Aztec):
        return Figure(Form.of(SQUARES, "aztec", shape.a, shape.b))
    if isinstance(shape, Rectangle):
        return Figure(Form.of(SQUARES, "rectangle", *shape.box[2:]), place_of(shape.box[:2]))
    return None


def _polygons(lattice: Lattice, mask: Grid) -> Iterator[Figure]:
    loops = boundary_loops(lattice, mask)
    yield Figure(Form.polygon(lattice, [corners_of(loop).tolist() for loop in loops]))
    if lattice is SQUARES:
        slanted = Form.polygon(
            lattice, [corners_of(with_diagonals(loop)).tolist() for loop in loops]
        )
        if slanted.shape({}) == shape_of(lattice, mask):
            yield Figure(slanted)


def outline_readings(shape: Shape) -> Iterator[Figure]:
    """The ways to see an outline, the plainest first."""
    if standard := _standard(shape):
        yield standard
    yield from _polygons(shape.lattice, shape.mask())


def _hole_readings(hole: Hole) -> Iterator[Figure]:
    mask = Grid.of_cells(hole.cells)
    if box := _standard(shape_of(hole.lattice, mask)):
        yield box
    for hull, origin in hulls_of(hole.lattice, mask):
        if sum(hull.colour_counts()) == len(hole.cells) and (standard := _standard(hull)):
            yield Figure(standard.form, place_of(origin.tolist()))
    for polygon in _polygons(hole.lattice, mask):
        first = polygon.form.corners()[0]
        loops = [
            [plus(corner, first, -1) for corner in loop] for loop in polygon.form.corner_loops()
        ]
        yield Figure(Form.polygon(hole.lattice, loops), first)


def _tile_readings(lattice: Lattice, tile: Tile) -> Iterator[Figure]:
    (direction,) = from_black(np.array([tile]))[1].tolist()
    form = Form(
        lattice, next(kind for kind, ways in lattice.orientations.items() if direction in ways)
    )
    middle = place_of(
        [Fraction(x, 2) for x in lattice.shared_sides([tile])[0].sum(axis=0).tolist()]
    )
    yield Figure(form, plus(middle, form.centre(), -1))


@dataclass(frozen=True)
class Drawn:
    """One defect of a drawing."""

    role: str
    readings: Callable[[], Iterator[Figure]]

    def as_defect(self, figure: Figure, centre: Place) -> Defect:
        return Defect(self.role, figure.form, plus(figure.centre(), centre, -1))


def drawn_defects(lattice: Lattice, defects: Defects) -> list[Drawn]:
    return [
        *(
            Drawn("hole", partial(_hole_readings, hole))
            for hole in holes_of(lattice, defects.holes)
        ),
        *(Drawn("fixed", partial(_tile_readings, lattice, tile)) for tile in sorted(defects.fixed)),
        *(
            Drawn("barrier", partial(_tile_readings, lattice, tile))
            for tile in sorted(defects.barriers)
        ),
    ]


def defects_of(region: Region) -> Defects:
    return Defects(region.holes, region.fixed, region.barriers)


def like(form: Form, readings: Iterable[Figure]) -> Figure | None:
    """The reading that matches a form of numbers corner by corner."""
    form = form.general()
    for figure in readings:
        if figure.form.kind == form.kind:
            if form.kind != "polygon":
                return figure
            if aligned := _aligned(form, figure.form):
                return Figure(aligned, figure.origin)
    return None


def _headings(loop: list[Place]) -> list[tuple[int, int] | None]:
    """The direction of each side, or None for a side of no length."""
    steps = [plus(end, start, -1) for start, end in pairwise([*loop, loop[0]])]
    whole = [(int(x.constant), int(y.constant)) for x, y in steps]
    return [(x // math.gcd(x, y), y // math.gcd(x, y)) if x or y else None for x, y in whole]


def _aligned(form: Form, other: Form) -> Form | None:
    """The other polygon with its loops and corners in the order of this one's."""
    left, loops = other.corner_loops() if other.loops else [], []
    for loop in form.corner_loops() if form.loops else []:
        wanted = _headings(loop)
        options = ((each, _headings(each)) for each in left if len(each) == len(loop))
        turns = (
            (each, i)
            for each, has in options
            for i in range(len(has))
            if has[i:] + has[:i] == wanted
        )
        found, first = next(turns, (None, 0))
        if found is None:
            return None
        left.remove(found)
        loops.append(found[first:] + found[:first])
    return None if left else Form.polygon(form.lattice, loops)


@lru_cache(maxsize=256)  # an edit leaves most defects as they were
def tidied(defect: Defect, outline: Form) -> Defect:
    """Of the simplest kind, and measured between the points that make its place the simplest."""
    kind = defect.form.simplest().kind
    origins = [None, *range(min(len(outline.corners()), 8))]

    def awkwardness(option: Defect) -> tuple[int, bool, bool]:
        terms = [term for coordinate in option.at for term in coordinate.terms]
        varying = sum(bool(monomial) for monomial, _ in terms)
        return varying, option.origin is not None, any(c.denominator > 1 for _, c in terms)

    if not any(x.degree for x in defect.measured(outline).at):
        origins = [None]
    return min(
        (defect.measured(outline, o, by, kind) for o in origins for by in (False, True)),
        key=awkwardness,
    )


def read(region: Region) -> Family:
    """The drawing as a family that has no parameters yet."""
    outline = next(outline_readings(region.shape))
    drawn = drawn_defects(region.lattice, defects_of(region))
    defects = (each.as_defect(next(each.readings()), outline.centre()) for each in drawn)
    form = outline.form.simplest(OUTLINE_KINDS)
    return Family(form, tuple(tidied(defect, form) for defect in defects), shift=outline.origin)
