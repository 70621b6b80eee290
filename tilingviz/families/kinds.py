"""The kinds of outline, hole and tile that documents and the window name."""

from collections.abc import Iterable
from dataclasses import dataclass

from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import SidedShape


@dataclass(frozen=True)
class Kind:
    """A standard kind is a `shape_class` whose sizes follow a `pattern`: for each size of the
    class, the index of one of the kind's own sizes, or None for 0.

    A kind with no `lattice` is on triangles and on squares, or if it is a polygon or a list of
    cells on any. A defect may be placed by its `held_corner`.
    """

    title: str
    lattice: Lattice | None = None
    shape_class: type[SidedShape] | None = None
    size_names: tuple[str, ...] = ()
    pattern: tuple[int | None, ...] = ()
    held_corner: int = 0


def _hexagonal(
    title: str, names: Iterable[str], pattern: tuple[int | None, ...], held_corner: int = 5
) -> Kind:
    return Kind(title, TRIANGLES, Hexagon, tuple(names), pattern, held_corner)


# The simpler kinds come first, so the last of each class is its general kind.
KINDS = {
    "up-triangle": _hexagonal("Triangle △", ["side"], (0, None) * 3, held_corner=1),
    "down-triangle": _hexagonal("Triangle ▽", ["side"], (None, 0) * 3),
    "right-parallelogram": _hexagonal("Parallelogram, leaning right", "ab", (0, 1, None) * 2),
    "left-parallelogram": _hexagonal("Parallelogram, leaning left", "bc", (None, 0, 1) * 2),
    "upright-parallelogram": _hexagonal("Parallelogram, upright", "ac", (0, None, 1) * 2),
    "hexagon": _hexagonal("Hexagon, three sides", "abc", (0, 1, 2) * 2),
    "hexagon6": _hexagonal("Hexagon, six sides", "abcdef", tuple(range(6))),
    "rectangle": Kind("Rectangle", SQUARES, Rectangle, ("width", "height"), (0, 1)),
    "diamond": Kind("Aztec diamond", SQUARES, Aztec, ("order",), (0, 0), held_corner=3),
    "aztec": Kind("Aztec rectangle", SQUARES, Aztec, ("a", "b"), (0, 1), held_corner=3),
    "polygon": Kind("Polygon"),
    "cells": Kind("Cells"),
    "vertical": Kind("vertical"),
    "horizontal": Kind("horizontal", SQUARES),
    "left": Kind("leaning left", TRIANGLES),
    "right": Kind("leaning right", TRIANGLES),
}
GENERAL_KINDS = {kind.shape_class: name for name, kind in KINDS.items() if kind.shape_class}
STANDARD_KINDS = tuple(name for name, kind in KINDS.items() if kind.shape_class)
HOLE_KINDS = (*STANDARD_KINDS, "polygon")
OUTLINE_KINDS = ("hexagon", "hexagon6", "rectangle", "diamond", "aztec", "polygon")
TILE_KINDS = ("vertical", "horizontal", "left", "right")


def kinds_on(lattice: Lattice, names: Iterable[str]) -> list[str]:
    if not lattice.has_rows:
        return [name for name in names if name == "polygon"]
    return [name for name in names if KINDS[name].lattice in (None, lattice)]
