"""A shape whose sizes are expressions. It serves for an outline, for a hole and for a tile."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from tilingviz.arithmetic.polynomial import Operand, Polynomial, Values
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.boundary import polygon_mask
from tilingviz.model.geometry.cells import STEPS, Tile, Vertex
from tilingviz.model.geometry.grid import Box, Grid, within_limit
from tilingviz.model.geometry.lattice import SQUARES, TRIANGLES, Lattice
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape

# A point in the basis of the lattice's vertices.
Place = tuple[Polynomial, Polynomial]
ZERO = Polynomial()
NOWHERE: Place = (ZERO, ZERO)


class NoMemberError(InputError):
    """A family has no region for these values of its parameters."""


@dataclass(frozen=True)
class Kind:
    """A special kind is its `general` one with the `pattern` of sizes: None stands for 0, and a
    number for that size of its own. A defect is held by the corner numbered `grip`.
    """

    title: str
    lattice: Lattice | None
    size_names: tuple[str, ...]
    general: str
    pattern: tuple[int | None, ...] = ()
    grip: int = 0


def _hexagonal(
    title: str, names: Iterable[str], pattern: tuple[int | None, ...], grip: int = 5
) -> Kind:
    return Kind(title, TRIANGLES, tuple(names), "hexagon6", pattern, grip)


# The simpler kinds come first.
KINDS = {
    "up-triangle": _hexagonal("Triangle △", ["side"], (0, None) * 3, grip=1),
    "down-triangle": _hexagonal("Triangle ▽", ["side"], (None, 0) * 3),
    "right-parallelogram": _hexagonal("Parallelogram, leaning right", "ab", (0, 1, None) * 2),
    "left-parallelogram": _hexagonal("Parallelogram, leaning left", "bc", (None, 0, 1) * 2),
    "upright-parallelogram": _hexagonal("Parallelogram, upright", "ac", (0, None, 1) * 2),
    "hexagon": _hexagonal("Hexagon, three sides", "abc", (0, 1, 2) * 2),
    "hexagon6": _hexagonal("Hexagon, six sides", "abcdef", tuple(range(6))),
    "rectangle": Kind("Rectangle", SQUARES, ("width", "height"), "rectangle", (0, 1)),
    "diamond": Kind("Aztec diamond", SQUARES, ("order",), "aztec", (0, 0), grip=3),
    "aztec": Kind("Aztec rectangle", SQUARES, ("a", "b"), "aztec", (0, 1), grip=3),
    "polygon": Kind("Polygon", None, (), "polygon"),
    "vertical": Kind("vertical", None, (), "vertical"),
    "horizontal": Kind("horizontal", SQUARES, (), "horizontal"),
    "left": Kind("leaning left", TRIANGLES, (), "left"),
    "right": Kind("leaning right", TRIANGLES, (), "right"),
}
OUTLINE_KINDS = ("hexagon", "hexagon6", "rectangle", "diamond", "aztec", "polygon")
TILE_KINDS = ("vertical", "horizontal", "left", "right")
HOLE_KINDS = tuple(kind for kind in KINDS if kind not in TILE_KINDS)
_CORNER_NAMES = {
    "hexagon6": ("left", "top left", "top right", "right", "bottom right", "bottom left"),
    "aztec": ("left", "top", "right", "bottom"),
    "rectangle": ("bottom left", "top left", "top right", "bottom right"),
}


@dataclass(frozen=True)
class Form:
    """A polygon's `sizes` are the coordinates of its corners, and `loops` has their number in each
    closed loop. On squares, a slanted side keeps the cells that it halves.
    """

    lattice: Lattice
    kind: str
    sizes: tuple[Polynomial, ...] = ()
    loops: tuple[int, ...] = ()

    @staticmethod
    def of(lattice: Lattice, kind: str, *sizes: Operand | str) -> "Form":
        return Form(lattice, kind, tuple(map(Polynomial.of, sizes)))

    @staticmethod
    def polygon(lattice: Lattice, loops: Sequence[Sequence[Sequence[Operand]]]) -> "Form":
        sizes = (Polynomial.of(x) for loop in loops for corner in loop for x in corner)
        return Form(lattice, "polygon", tuple(sizes), tuple(map(len, loops)))

    def general(self) -> "Form":
        kind = KINDS[self.kind]
        if not kind.pattern:
            return self
        return Form(
            self.lattice,
            kind.general,
            tuple(ZERO if i is None else self.sizes[i] for i in kind.pattern),
        )

    def as_kind(self, name: str) -> "Form | None":
        """The same form as another kind, if it is one."""
        general, kind = self.general(), KINDS[name]
        if kind.general != general.kind or not kind.pattern:
            return self if name == self.kind else None
        sizes = (general.sizes[kind.pattern.index(i)] for i in range(len(kind.size_names)))
        form = Form(self.lattice, name, tuple(sizes))
        return form if form.general() == general else None

    def simplest(self, kinds: Iterable[str] = KINDS) -> "Form":
        return next(filter(None, map(self.as_kind, kinds)))

    def corners(self) -> list[Place]:
        """In its standard position. A tile has only the two ends of the side across it."""
        form = self.general()
        if form.kind == "hexagon6":
            a, b, _, d, e, f = form.sizes
            return [(-f, f), (-f, a + f), (b - f, a + f), (e, d), (e, ZERO), NOWHERE]
        if form.kind == "aztec":
            a, b = form.sizes
            return [(-a - 1, b - a), (ZERO, b + 1), (b + 1, ZERO), (b - a, -a - 1)]
        if form.kind == "rectangle":
            width, height = form.sizes
            return [NOWHERE, (ZERO, height), (width, height), (width, ZERO)]
        if form.kind == "polygon":
            return list(zip(form.sizes[::2], form.sizes[1::2], strict=True))
        return [place_of(end) for end in self.lattice.shared_sides([self.tile()])[0].tolist()]

    def corner_loops(self) -> list[list[Place]]:
        corners = iter(self.corners())
        return [list(islice(corners, length)) for length in self.loops] or [list(corners)]

    def corner_names(self) -> tuple[str, ...]:
        numbered = tuple(f"corner {number + 1}" for number in range(len(self.sizes) // 2))
        return _CORNER_NAMES.get(self.general().kind, numbered)

    def centre(self) -> Place:
        return self._centre

    @cached_property
    def _centre(self) -> Place:
        corners = self.corners()
        x, y = (
            Polynomial.sum_of(t for c in corners for t in c[i].terms) / max(len(corners), 1)
            for i in (0, 1)
        )
        return x, y

    def tile(self) -> Tile:
        x, y = STEPS[self.lattice.orientations[self.kind][0]].tolist()
        return (0, 0), (x, y)

    def at(self, values: Values) -> "Form":
        """With numbers for its sizes."""
        return replace(self, sizes=tuple(Polynomial.of(size(values)) for size in self.sizes))

    def shape(self, values: Values) -> Shape:
        for size in self.sizes:
            value = size(values)
            if value.denominator != 1 or (value < 0 and self.kind != "polygon"):
                fault = "negative" if value < 0 and self.kind != "polygon" else "not a whole number"
                raise NoMemberError(
                    f"the size {size} is {value}, which is {fault}"
                    if size.degree
                    else f"the size {size} is {fault}"
                )
        form = self.general()
        sizes = [int(size(values)) for size in form.sizes]
        if form.kind == "hexagon6":
            return Hexagon(tuple(sizes))
        if form.kind == "aztec":
            return Aztec(*sizes)
        if form.kind == "rectangle":
            return Rectangle(Box(0, 0, *sizes))
        return self._polygon(within_limit(np.array(sizes, np.int64).reshape(-1, 2)))

    def _polygon(self, corners: Array) -> Shape:
        if not len(corners):
            return shape_of(self.lattice, Grid.zeros(Box(0, 0, 0, 0)))
        loops = np.split(self.lattice.points(corners), np.cumsum(self.loops)[:-1])
        mask, other = (polygon_mask(self.lattice, loops, (nudge, 0)) for nudge in (1e-6, -1e-6))
        return shape_of(self.lattice, mask.with_values(mask.values | other.values))


def place_of(point: Sequence[Operand | str]) -> Place:
    x, y = map(Polynomial.of, point)
    return x, y


def plus(first: Place, second: Place, times: Operand = 1) -> Place:
    if times == 1:
        return first[0] + second[0], first[1] + second[1]
    if times == -1:
        return first[0] - second[0], first[1] - second[1]
    return first[0] + second[0] * times, first[1] + second[1] * times


def vertex_at(place: Place, values: Values) -> Vertex | None:
    """None if the place is not a vertex of the lattice."""
    x, y = (coordinate(values) for coordinate in place)
    return (x.numerator, y.numerator) if x.denominator == y.denominator == 1 else None
