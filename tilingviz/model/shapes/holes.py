"""Holes as shapes. Removed cells are one hole if they share a side, not if only a corner."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import UP, Cell, cell_array
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.hulls import hulls_of
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.words import counted

# With more kinds or more holes than these, a description gives only their number.
_MOST_KINDS_NAMED, _MOST_HOLES_NAMED = 3, 100


@dataclass(frozen=True, eq=False)
class Hole:
    lattice: Lattice
    cells: Array

    @cached_property
    def placed(self) -> tuple[Shape, Array]:
        """The hole as a shape in its standard position, and the vertex at which its origin lies."""
        mask = Grid.of_cells(self.cells)
        shape = shape_of(self.lattice, mask)
        if not isinstance(shape, Rectangle):
            for hull, origin in hulls_of(self.lattice, mask):
                if sum(hull.colour_counts()) == len(self.cells):
                    return hull, origin
        return shape, np.zeros(2, np.int64)

    def kind(self) -> tuple[str, str]:
        """The words before and after "hole", such as "triangular" and "of side 2"."""
        if len(self.cells) == 1:
            return "unit", ""
        shape = self.placed[0]
        if isinstance(shape, Hexagon):
            return _convex_kind([side for side in shape.sides if side], shape)
        if isinstance(shape, Aztec) and shape.a == shape.b:
            return "Aztec diamond", f"of order {shape.a}"
        if isinstance(shape, Aztec):
            return "Aztec rectangle", _two_sides(shape.a, shape.b)
        if isinstance(shape, Rectangle):
            width, height = shape.box[2:]
            return (
                ("square", f"of side {width}")
                if width == height
                else ("rectangular", _two_sides(width, height))
            )
        return "", f"of {len(self.cells):,} cells"


def _two_sides(first: int, second: int) -> str:
    return f"with sides {min(first, second)} and {max(first, second)}"


def _convex_kind(sides: list[int], shape: Hexagon) -> tuple[str, str]:
    if len(set(sides)) == 1:
        return {3: "triangular", 4: "rhombic", 6: "hexagonal"}[len(sides)], f"of side {sides[0]}"
    if len(sides) == 4 and len(shape.short_sides) == 3:
        return "parallelogram", _two_sides(*sides[:2])
    name = {4: "trapezoidal", 5: "pentagonal", 6: "hexagonal"}[len(sides)]
    return name, f"with sides {', '.join(map(str, sides))}"


@lru_cache(maxsize=8)
def holes_of(lattice: Lattice, removed: frozenset[Cell]) -> tuple[Hole, ...]:
    """The holes that these cells form, from the bottom up."""
    cells = cell_array(removed)
    if not len(cells):
        return ()
    # Cells are numbered row by row, with a gap after each row so that no run wraps round.
    box = Box.around(cells)
    numbers = (cells[:, 1] - box.y) * (box.width + 1) + cells[:, 0] - box.x
    cells, numbers = cells[np.argsort(numbers)], np.sort(numbers)
    run = np.cumsum(np.diff(numbers, prepend=numbers[0]) > 1)
    above = np.minimum(np.searchsorted(numbers, numbers + box.width + 1), len(numbers) - 1)
    linked = numbers[above] == numbers + box.width + 1
    linked &= lattice.has_side(cells, UP)
    links = set(zip(run[linked].tolist(), run[above[linked]].tolist(), strict=True))
    hole = np.array(_least_linked(int(run[-1]) + 1, links))[run]
    order = np.argsort(hole, kind="stable")
    parts = np.split(cells[order], np.flatnonzero(np.diff(hole[order])) + 1)
    return tuple(Hole(lattice, part) for part in parts)


def _least_linked(count: int, links: set[tuple[int, int]]) -> list[int]:
    """For each number below `count`, the least one that a chain of links joins it to."""
    parent = list(range(count))

    def root(member: int) -> int:
        while parent[member] != member:
            parent[member] = parent[parent[member]]
            member = parent[member]
        return member

    for link in links:
        low, high = sorted(map(root, link))
        parent[high] = low
    return [root(member) for member in range(count)]


def describe_holes(lattice: Lattice, removed: frozenset[Cell]) -> list[str]:
    """A phrase for each kind of hole, the largest first: "2 triangular holes of side 2"."""
    holes = holes_of(lattice, removed)
    if 0 < len(holes) <= _MOST_HOLES_NAMED and len(removed) > len(holes):
        kinds = Counter(hole.kind() for hole in sorted(holes, key=lambda hole: -len(hole.cells)))
        if len(kinds) <= _MOST_KINDS_NAMED:
            return [
                f"{counted(number, f'{before} hole'.strip())} {after}".strip()
                for (before, after), number in kinds.items()
            ]
    return [counted(len(holes), "hole")] if holes else []
