"""The two lattices, as objects that answer geometric questions.

A cell is (x, y), black when x + y is even. A vertex is (i, j) in the lattice's own basis, which is
skew on triangles. A point is a position in the plane, with y upward and sides of length 1.
"""

import math
from abc import ABC, abstractmethod
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Array

Cell = tuple[int, int]
Vertex = tuple[int, int]
Tile = tuple[Cell, Cell]

# Counterclockwise about a cell, on both lattices.
RIGHT, UP, LEFT, DOWN = DIRECTIONS = (0, 1, 2, 3)
STEPS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
COMPASS = ("north", "east", "south", "west")
ROW_HEIGHT = math.sqrt(3) / 2


_Direction = TypeVar("_Direction", bound=int | Array)


def opposite(direction: _Direction) -> _Direction:
    return cast("_Direction", direction ^ 2)


def is_black(cells: ArrayLike) -> Array:
    array = np.asarray(cells)
    return np.asarray((array[..., 0] + array[..., 1]) & 1 == 0)


def tile_of(first: Cell, second: Cell) -> Tile:
    """The one spelling of a tile: its cells in order."""
    return (first, second) if first <= second else (second, first)


def cell_array(cells: Any) -> Array:
    """Any collection of cells, or of tiles, as an n by 2 array."""
    return np.array(cells if isinstance(cells, np.ndarray) else list(cells), np.int64).reshape(
        -1, 2
    )


def tile_array(tiles: Any) -> Array:
    """Any collection of tiles, or of cells two by two, as an n by 2 by 2 array."""
    return cell_array(tiles).reshape(-1, 2, 2)


def cell_list(cells: Array) -> list[Cell]:
    return list(zip(cells[:, 0].tolist(), cells[:, 1].tolist(), strict=True))


def tile_list(cells: Array) -> list[Tile]:
    """Tiles from an array in which each pair of cells is one tile."""
    flat = cell_list(cells.reshape(-1, 2))
    return list(map(tile_of, flat[::2], flat[1::2]))


class Lattice(ABC):
    name: str
    tile_name: str
    _colour_names: tuple[str, str]  # black, white
    directions: tuple[tuple[int, ...], tuple[int, ...]]  # of a black cell, of a white one
    orientations: dict[str, tuple[int, ...]]  # of tiles, as directions from the black cell
    cells_at_vertex: int
    cell_area: float
    turned_degrees: float
    basis: Array  # rows: the two unit vertices as points
    _corners: Array  # [colour][corner], counterclockwise, from the cell's base vertex
    _side_start: Array  # [colour][direction]: the corner at which that side starts

    def __repr__(self) -> str:
        return self.name.upper()

    def __reduce__(self) -> str:
        # Pickled by name, so that `is` holds in every process.
        return self.name.upper()

    @abstractmethod
    def base_vertices(self, cells: Array) -> Array:
        """The corner with the least i and j of the unit parallelogram that holds each cell."""

    @abstractmethod
    def cell_shift(self, vertices: ArrayLike) -> Array:
        """What a translation by each vertex adds to a cell."""

    @abstractmethod
    def cells_at(self, points: ArrayLike) -> Array:
        """The cell that holds each point."""

    def name_cells(self, colour: int, number: int = 1) -> str:
        """What to call so many cells of a colour: 0 for black, 1 for white."""
        name = self._colour_names[colour]
        return name + "s" * (number != 1 and len(name) > 1)

    def cell_at(self, point: ArrayLike) -> Cell:
        x, y = self.cells_at(point).tolist()
        return x, y

    def points(self, vertices: ArrayLike) -> Array:
        array = np.asarray(vertices)
        return np.asarray(array[..., :1] * self.basis[0] + array[..., 1:] * self.basis[1])

    def coordinates(self, points: ArrayLike) -> Array:
        """Points in the basis of the vertices, not rounded."""
        array = np.asarray(points, float)
        j = array[..., 1] / self.basis[1, 1]
        return np.stack([array[..., 0] - j * self.basis[1, 0], j], axis=-1)

    def nearest_vertex(self, point: ArrayLike) -> Vertex:
        corners = self.corners(self.cells_at(point))
        distances = np.linalg.norm(self.points(corners) - np.asarray(point), axis=-1)
        i, j = corners[distances.argmin()].tolist()
        return i, j

    def corners(self, cells: ArrayLike) -> Array:
        """The vertices of each cell, counterclockwise."""
        array = np.asarray(cells)
        colour = array.sum(axis=-1) & 1
        return np.asarray(self.base_vertices(array)[..., None, :] + self._corners[colour])

    def polygons(self, cells: ArrayLike) -> Array:
        return self.points(self.corners(cells))

    def centres(self, cells: ArrayLike) -> Array:
        array = np.asarray(cells)
        offsets = self._corners.mean(axis=1)[array.sum(axis=-1) & 1]
        return self.points(self.base_vertices(array) + offsets)

    def sides(self, cells: ArrayLike, directions: ArrayLike) -> Array:
        """The two vertices of each cell's side in a direction, with the cell on their left."""
        array = np.asarray(cells)
        colour = array.sum(axis=-1) & 1
        start = self._side_start[colour, np.asarray(directions)]
        ends = np.stack([start, (start + 1) % self._corners.shape[1]], axis=-1)
        offsets = self._corners[colour[..., None], ends]
        return np.asarray(self.base_vertices(array)[..., None, :] + offsets)

    def neighbours(self, cell: Cell) -> list[Cell]:
        x, y = cell
        around = ((x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1))
        return [around[direction] for direction in self.directions[(x + y) & 1]]

    def shared_sides(self, tiles: Any) -> Array:
        """The two vertices of the side between the cells of each tile."""
        pairs = cell_array(tiles).reshape(-1, 2, 2)
        return self.sides(pairs[:, 0], directions_between(pairs[:, 0], pairs[:, 1]))

    def tile_polygons(self, cells: Array, directions: ArrayLike) -> Array:
        """The four corners, as points, of the tile that goes from each cell in a direction."""
        side = self.points(self.sides(cells, directions))
        centre = self.centres(cells)
        start, end = side[:, 0], side[:, 1]
        outward = (start + end) / 2 - centre
        if self._corners.shape[1] == 3:
            return np.stack([start, centre + 4 * outward, end, centre - 2 * outward], axis=1)
        reach = 2 * outward
        return np.stack([start - reach, start + reach, end + reach, end - reach], axis=1)

    def nearest_tile(self, point: ArrayLike) -> Tile:
        """The pair of cells whose shared side is nearest to the point."""
        cell = self.cell_at(point)
        around = self.neighbours(cell)
        distances = np.linalg.norm(self.centres(around) - np.asarray(point), axis=-1)
        return tile_of(cell, around[int(distances.argmin())])

    def cells_along(self, start: ArrayLike, end: ArrayLike) -> list[Cell]:
        """A walk from cell to neighbouring cell that follows a segment, so it has no gaps."""
        origin, span = np.asarray(start, float), np.subtract(end, start)
        walk = [self.cell_at(origin)]
        steps = np.linspace(0, 1, int(np.linalg.norm(span) * 4) + 2)[:, None]
        for target in cell_list(self.cells_at(origin + steps * span)):
            while walk[-1] != target:
                around = self.neighbours(walk[-1])
                gaps = np.linalg.norm(self.centres(around) - self.centres(target), axis=-1)
                walk.append(around[int(gaps.argmin())])
        return walk

    def vertices_along(self, start: ArrayLike, end: ArrayLike) -> Array:
        """A walk along sides between the vertices nearest to two points, keeping to their line."""
        walk, goal = [np.array(self.nearest_vertex(start))], np.array(self.nearest_vertex(end))
        span = self.points(goal - walk[0])
        units = np.array([(1, 0), (0, 1), (-1, 1)][: self.cells_at_vertex // 2])
        while (walk[-1] != goal).any():
            around = walk[-1] + np.concatenate([units, -units])
            left = np.linalg.norm(self.points(goal - around), axis=1)
            off_line = np.abs(self.points(around - walk[0]) @ (span[1], -span[0]))
            closer = left < np.linalg.norm(self.points(goal - walk[-1])) - 0.2
            walk.append(around[np.where(closer, off_line + 1e-6 * left, np.inf).argmin()])
        return np.array(walk)


def directions_between(cells: Array, neighbours: Array) -> Array:
    step = neighbours - cells
    return np.asarray(np.where(step[..., 0] != 0, 1 - step[..., 0], 2 - step[..., 1]))


class _Triangles(Lattice):
    name = "triangles"
    tile_name = "lozenge"
    _colour_names = ("△", "▽")
    directions = ((RIGHT, LEFT, DOWN), (RIGHT, UP, LEFT))
    orientations = {"left": (LEFT,), "vertical": (DOWN,), "right": (RIGHT,)}  # noqa: RUF012
    cells_at_vertex = 6
    cell_area = ROW_HEIGHT / 2
    turned_degrees = 90.0
    basis = np.array([(1, 0), (0.5, ROW_HEIGHT)])
    _corners = np.array([[(0, 0), (1, 0), (0, 1)], [(1, 0), (1, 1), (0, 1)]])
    _side_start = np.array([(1, 0, 2, 0), (0, 1, 2, 0)])

    def base_vertices(self, cells: Array) -> Array:
        return np.stack([(cells[..., 0] - cells[..., 1]) >> 1, cells[..., 1]], axis=-1)

    def cell_shift(self, vertices: ArrayLike) -> Array:
        array = np.asarray(vertices)
        return np.stack([2 * array[..., 0] + array[..., 1], array[..., 1]], axis=-1)

    def cells_at(self, points: ArrayLike) -> Array:
        exact = self.coordinates(points)
        base = np.floor(exact).astype(np.int64)
        cells = self.cell_shift(base)
        cells[..., 0] += (exact - base).sum(axis=-1) >= 1
        return cells


class _Squares(Lattice):
    name = "squares"
    tile_name = "domino"
    # In words, as ■ and □ would trade places in a dark theme.
    _colour_names = ("dark square", "light square")
    directions = (DIRECTIONS, DIRECTIONS)
    orientations = {"horizontal": (RIGHT, LEFT), "vertical": (UP, DOWN)}  # noqa: RUF012
    cells_at_vertex = 4
    cell_area = 1.0
    turned_degrees = -45.0
    basis = np.eye(2)
    _corners = np.array([[(0, 0), (1, 0), (1, 1), (0, 1)]] * 2)
    _side_start = np.array([(1, 2, 3, 0)] * 2)

    def base_vertices(self, cells: Array) -> Array:
        return cells

    def cell_shift(self, vertices: ArrayLike) -> Array:
        return np.asarray(vertices)

    def cells_at(self, points: ArrayLike) -> Array:
        return np.asarray(np.floor(np.asarray(points)), np.int64)


TRIANGLES: Lattice = _Triangles()
SQUARES: Lattice = _Squares()
LATTICES = {lattice.name: lattice for lattice in (TRIANGLES, SQUARES)}
