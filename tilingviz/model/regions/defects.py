"""Holes, fixed tiles and barriers together, as one set."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from tilingviz.model.geometry.cells import Cell, Tile
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.shapes.holes import describe_holes
from tilingviz.model.words import counted


@dataclass(frozen=True)
class Defects:
    holes: frozenset[Cell] = frozenset()
    fixed: frozenset[Tile] = frozenset()
    barriers: frozenset[Tile] = frozenset()

    def __iter__(self) -> Iterator[frozenset[Any]]:
        return iter((self.holes, self.fixed, self.barriers))

    def __bool__(self) -> bool:
        return any(self)

    def __or__(self, other: "Defects") -> "Defects":
        return Defects(*map(operator.or_, self, other))

    def __and__(self, other: "Defects") -> "Defects":
        return Defects(*map(operator.and_, self, other))

    def __sub__(self, other: "Defects") -> "Defects":
        return Defects(*map(operator.sub, self, other))

    def cells(self) -> list[Cell]:
        return [*self.holes, *(cell for tile in self.fixed | self.barriers for cell in tile)]

    def describe(self, lattice: Lattice) -> str:
        return describe_defects(lattice, self.holes, len(self.fixed), len(self.barriers))


@lru_cache(maxsize=32)
def describe_defects(lattice: Lattice, holes: frozenset[Cell], fixed: int, barriers: int) -> str:
    tiles = ((fixed, "fixed tile"), (barriers, "barrier"))
    parts = describe_holes(lattice, holes) + [counted(n, noun) for n, noun in tiles if n]
    return " and ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 1 else parts)
