"""What all code may ask of a lattice, whether it is triangles, squares or a mesh of any cells.

A point is a position in the plane, with y upward and cells about 1 across. A vertex is (i, j) in
the basis of the lattice's periods, and stands for a translation. A direction is the number of one
of a cell's sides, counterclockwise.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import (
    Cells,
    Directions,
    Floats,
    Integers,
    Mask,
    Matrix,
    Point,
    Points,
    Tiles,
    Vertices,
)
from tilingviz.model.geometry.cells import Cell, Tile, Vertex, cell_array, cell_list, checked_cell
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.words import plural


@dataclass(frozen=True)
class Appearance:
    """The choices that make pictures of a lattice look right."""

    turned_degrees: float  # of the turned view
    oval_length: float  # of half a weight's oval, in distances between its two cells


class Lattice(ABC):
    """The two rows of `basis` are the periods, as points. The cells of a fundamental domain follow
    one another in x, and each row of domains is numbered `row_shift` further than the one below.
    """

    name: str
    tile_name: str
    colour_names: tuple[str, str]
    colour_rule: str  # a further sentence, if the names do not explain themselves
    basis: Matrix
    row_shift: int
    orientations: Mapping[str, tuple[int, ...]]  # of tiles, as directions from the black cell
    compass: tuple[str, ...]  # the kinds of tile that freeze at a diamond's corners
    stacks_cubes: bool  # whether tilings are piles of cubes, and so plane partitions
    appearance: Appearance

    side_steps: tuple[Vertex, ...] = ()  # along each family of the lattice's lines
    diagonals: tuple[Vertex, ...] = ()  # along which an outline runs as a staircase

    cell_noun = "cell"
    has_rows = False  # true of triangles and squares alone
    is_periodic = True  # otherwise it has just one domain
    is_bipartite = True  # otherwise all cells count as black
    is_graph = False  # whether it is shown as vertices and edges

    @property
    @abstractmethod
    def cells_in_domain(self) -> int: ...

    @property
    @abstractmethod
    def most_sides(self) -> int:
        """Of any one cell."""

    @abstractmethod
    def colours(self, cells: ArrayLike) -> Integers:
        """0 for each black cell, and 1 for each white one."""

    @abstractmethod
    def black(self, box: Box) -> Mask: ...

    @abstractmethod
    def all_sides(self, cells: Cells) -> tuple[Cells, Directions]:
        """Each of the cells once for each of its sides, and the directions of those."""

    @abstractmethod
    def across(self, cells: Cells, directions: Directions | int) -> Cells:
        """The cell on the other side. Where there is none, it is one that no region has."""

    @abstractmethod
    def opposite(self, cells: Cells, directions: Directions) -> Directions:
        """The direction that leads back from each of the cells `across`."""

    @abstractmethod
    def are_neighbours(self, pairs: Tiles) -> Mask: ...

    @abstractmethod
    def directions_of(self, tiles: Tiles) -> Directions:
        """From each tile's first cell to its second."""

    @abstractmethod
    def possible_tiles(self, mask: Grid) -> Tiles:
        """Each pair of neighbours among the mask's cells, with the lesser first."""

    @abstractmethod
    def centres(self, cells: ArrayLike) -> Points: ...

    @abstractmethod
    def polygons(self, cells: ArrayLike) -> Points:
        """[cell, corner]: counterclockwise. One with fewer corners than others repeats its last."""

    @abstractmethod
    def side_points(self, cells: Cells, directions: Directions) -> Points:
        """[cell, end]: each cell's side in a direction, which has the cell on its left."""

    @abstractmethod
    def tile_polygons(self, cells: Cells, directions: Directions) -> Points:
        """[tile, corner]: the tile that goes from each cell in a direction, counterclockwise."""

    @abstractmethod
    def cells_at(self, points: ArrayLike) -> Cells:
        """The cell that holds each point."""

    @abstractmethod
    def box_around(self, points: Points) -> Box:
        """It holds each cell that meets the convex hull of the points, and its neighbours."""

    @abstractmethod
    def extreme_cells(self, mask: Grid) -> Cells:
        """Enough of the mask's cells to have the same convex hull."""

    @abstractmethod
    def nearest_tile(self, point: ArrayLike) -> Tile:
        """The pair of cells whose shared side is nearest to the point."""

    @abstractmethod
    def nearest_vertex(self, point: ArrayLike) -> Vertex: ...

    def nearest_snap(self, point: Point) -> Point:
        """Where an arrow that is aimed at the point ends: a corner of the cells."""
        return self.points(self.nearest_vertex(point))

    def cell_at(self, point: ArrayLike) -> Cell:
        x, y = self.cells_at(point).tolist()
        return x, y

    def neighbours(self, cell: Cell) -> list[Cell]:
        tiles = self.tiles_from(*self.all_sides(cell_array([cell])))
        return list(dict.fromkeys(cell_list(tiles[self.are_neighbours(tiles), 1])))

    def tiles_from(self, cells: Cells, directions: Directions | int) -> Tiles:
        """The tile that joins each cell to its neighbour in a direction."""
        return np.stack([cells, self.across(cells, directions)], axis=-2)

    def shapes_of(self, tiles: Tiles) -> Points:
        """[tile, corner]: the polygon of each tile."""
        return self.tile_polygons(tiles[:, 0], self.directions_of(tiles))

    def sides_between(self, tiles: Tiles) -> Points:
        """[tile, end]: the side between the two cells of each tile."""
        return self.side_points(tiles[:, 0], self.directions_of(tiles))

    def domain_origins(self, cells: Cells) -> Vertices:
        """The translation from the first fundamental domain to the one that holds each cell."""
        origins = cells.copy()
        origins[..., 0] = (cells[..., 0] - self.row_shift * cells[..., 1]) // self.cells_in_domain
        return origins

    def cell_shift(self, vertices: ArrayLike) -> Cells:
        """What a translation by each vertex adds to a cell."""
        shifts = np.array(vertices)
        shifts[..., 0] = self.cells_in_domain * shifts[..., 0] + self.row_shift * shifts[..., 1]
        return shifts

    def points(self, vertices: ArrayLike) -> Points:
        array = np.asarray(vertices, float)
        return (array.reshape(-1, 2) @ self.basis).reshape(array.shape)

    def coordinates(self, points: ArrayLike) -> Floats:
        """Points in the basis of the vertices, not rounded."""
        return np.asarray(np.asarray(points, float) @ np.linalg.inv(self.basis))

    def cell_named(self, name: Any) -> Cell:
        """The cell that a user means. Unless the lattice has names, that is a pair (x, y)."""
        return checked_cell(name)

    def name_of(self, cell: Cell) -> Hashable:
        """What users call the cell."""
        return cell

    def spell(self, *cells: Cell) -> str:
        """A cell or a tile, as a document writes it."""
        names = [list(n) if isinstance(n := self.name_of(cell), tuple) else n for cell in cells]
        return repr(names[0] if len(names) == 1 else names)

    def describe_cells(self, number: int) -> str:
        return f"region of {number:,} {self.name}"

    def name_cells(self, colour: int, number: int = 1) -> str:
        """What to call so many cells of a colour. A symbol has no plural."""
        name = self.colour_names[colour]
        return name if len(name) == 1 else plural(name, number)

    def name_excess(self, imbalance: int) -> str:
        """What to call the cells of which there are too many, given black less white."""
        return self.name_cells(1 if imbalance < 0 else 0, abs(imbalance))
