"""A drawing read as shapes: a family with no parameters, and its match with another drawing."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from tilingviz.families.family import Defect, Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.places import NOWHERE, Place, minus, place_of, plus
from tilingviz.model.geometry.boundary import boundary_loops, with_diagonals
from tilingviz.model.geometry.cells import Tile
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice, corners_of
from tilingviz.model.regions.edits import Defects
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.holes import Hole, holes_of
from tilingviz.model.shapes.hulls import exact_hulls
from tilingviz.model.shapes.shape import Shape, SidedShape


class Figure(NamedTuple):
    """A form of a general kind with numbers for its sizes, and where its origin lies."""

    form: Form
    origin: Place = NOWHERE

    @property
    def centre(self) -> Place:
        return plus(self.form.centre, self.origin)


def _polygons(lattice: Lattice, mask: Grid) -> Iterator[Figure]:
    loops = boundary_loops(lattice, mask)
    yield Figure(Form.polygon(lattice, [corners_of(loop).tolist() for loop in loops]))
    if lattice.diagonals:
        slanted = Form.polygon(
            lattice, [corners_of(with_diagonals(loop)).tolist() for loop in loops]
        )
        if slanted.shape({}) == shape_of(lattice, mask):
            yield Figure(slanted)


def outline_readings(shape: Shape) -> Iterator[Figure]:
    """The ways to see an outline, the plainest first."""
    if isinstance(shape, SidedShape):
        yield Figure(Form.of_shape(shape), place_of(shape.origin))
    yield from _polygons(shape.lattice, shape.mask())


def _hole_readings(hole: Hole) -> Iterator[Figure]:
    for shape, origin in exact_hulls(hole.lattice, hole.cells):
        yield Figure(Form.of_shape(shape), place_of(origin.tolist()))
    for polygon in _polygons(hole.lattice, Grid.of_cells(hole.cells)):
        first = polygon.form.corners()[0]
        loops = [[minus(corner, first) for corner in loop] for loop in polygon.form.corner_loops()]
        yield Figure(Form.polygon(hole.lattice, loops), first)


def _tile_readings(lattice: Lattice, tile: Tile) -> Iterator[Figure]:
    form = Form.of_tile(lattice, tile)
    middle = place_of(
        [Fraction(x, 2) for x in lattice.shared_sides([tile])[0].sum(axis=0).tolist()]
    )
    yield Figure(form, minus(middle, form.centre))


@dataclass(frozen=True)
class Drawn:
    """One defect of a drawing."""

    role: str
    readings: Callable[[], Iterator[Figure]]

    def as_defect(self, figure: Figure, centre: Place) -> Defect:
        return Defect(self.role, figure.form, minus(figure.centre, centre))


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
    steps = [minus(end, start) for start, end in pairwise([*loop, loop[0]])]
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
    defects = (each.as_defect(next(each.readings()), outline.centre) for each in drawn)
    form = outline.form.simplest(OUTLINE_KINDS)
    return Family(form, tuple(tidied(defect, form) for defect in defects), shift=outline.origin)
