"""Triangles and squares: the lattices whose cells lie in rows, and have quick arrays of their own.

Their vertices are the corners of their cells, and their sides have the length 1. The directions are
RIGHT, UP, LEFT and DOWN. Heights, symmetries, flips and the paper's formulas are theirs alone.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import (
    Cells,
    Directions,
    Floats,
    Indices,
    Integers,
    Mask,
    Matrix,
    Point,
    Points,
    Tiles,
    Vertices,
)
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import (
    DIRECTIONS,
    DOWN,
    LEFT,
    RIGHT,
    STEPS,
    UP,
    Cell,
    Tile,
    Vertex,
    colours_of,
    directions_of,
    opposite,
    tile_array,
    tile_of,
    tiles_from,
)
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Appearance, Lattice


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RowLattice(Lattice):
    """The first period is (1, 0). The periods span the fundamental domain, which `cuts` divide into
    cells that follow one another along a row: the cut (a, b) is the line a i + b j = 1.
    """

    name: str
    tile_name: str
    colour_names: tuple[str, str]
    colour_rule: str
    basis: Matrix
    cuts: tuple[Vertex, ...]
    row_shift: int
    cell_corners: Vertices  # [colour, corner]: counterclockwise, from the domain's origin
    side_steps: tuple[Vertex, ...]
    diagonals: tuple[Vertex, ...]
    axis_step: Vertex  # from one position on the paper's axis to the next
    orientations: dict[str, tuple[int, ...]]
    compass: tuple[str, ...]
    stacks_cubes: bool
    appearance: Appearance
    height_unit: float  # in sides, where a tiling is shown as a surface
    tile_colours: tuple[int, ...]  # the palette's colour for each direction from a black cell
    paths_enter: int  # the side of a black cell by which non-intersecting paths come in
    most_cells_mapped: int  # beyond this, the map of the next hole is made only on request

    has_rows = True

    def __repr__(self) -> str:
        return self.name.upper()

    def __reduce__(self) -> str:
        # Pickled by name, so that each process has one copy.
        return self.name.upper()

    @property
    def cells_in_domain(self) -> int:
        return len(self.cuts) + 1

    @property
    def sides_of_cell(self) -> int:
        return int(self.cell_corners.shape[1])

    @property
    def most_sides(self) -> int:
        return len(DIRECTIONS)

    @property
    def cells_at_vertex(self) -> int:
        return 2 * len(self.side_steps)

    @property
    def straight_directions(self) -> int:
        """The number of directions, evenly spaced, in which a straight side of a region can run."""
        return 2 * len(self.side_steps + self.diagonals)

    @cached_property
    def cell_spacing(self) -> Point:
        """The mean distance between the cells of a row, and the distance between rows."""
        return np.array([1 / self.cells_in_domain, self.basis[1, 1]])

    @property
    def cell_area(self) -> float:
        return float(self.cell_spacing.prod())

    @cached_property
    def directions(self) -> tuple[tuple[int, ...], ...]:
        """Those in which a black cell has a neighbour, and those in which a white one has."""
        return tuple(tuple(np.flatnonzero(row >= 0).tolist()) for row in self.side_starts)

    @cached_property
    def side_starts(self) -> Indices:
        """[colour, direction]: the corner at which that side starts, or −1 if there is no side."""
        starts = np.full((2, len(DIRECTIONS)), -1)
        for colour, direction in product((0, 1), DIRECTIONS):
            own, other = self.corners([(colour, 0), (colour, 0) + STEPS[direction]])
            is_shared = (own[:, None] == other).all(axis=2).any(axis=1)
            starts[colour, direction] = np.flatnonzero(is_shared & np.roll(is_shared, -1)).max(
                initial=-1
            )
        return starts

    def has_side(self, cells: ArrayLike, directions: ArrayLike) -> Mask:
        return np.asarray(self.side_starts[colours_of(cells), np.asarray(directions)] >= 0)

    def colours(self, cells: ArrayLike) -> Integers:
        return colours_of(cells)

    def black(self, box: Box) -> Mask:
        return box.black()

    def all_sides(self, cells: Cells) -> tuple[Cells, Directions]:
        places, directions = np.nonzero(self.has_side(cells[:, None], DIRECTIONS))
        return cells[places], directions

    def across(self, cells: Cells, directions: Directions | int) -> Cells:
        return np.asarray(cells + STEPS[directions])

    def opposite(self, cells: Cells, directions: Directions) -> Directions:
        return opposite(directions)

    def are_neighbours(self, pairs: Tiles) -> Mask:
        is_one_step = np.abs(pairs[:, 0] - pairs[:, 1]).sum(axis=1) == 1
        return np.asarray(is_one_step & self.has_side(pairs[:, 0], directions_of(pairs)))

    def directions_of(self, tiles: Tiles) -> Directions:
        return directions_of(tiles)

    def possible_tiles(self, mask: Grid) -> Tiles:
        cells = mask.cells()
        pairs = np.concatenate(
            [tiles_from(cells[self.has_side(cells, way)], way) for way in (RIGHT, UP)]
        )
        return pairs[mask.at(pairs[:, 1])]

    def box_around(self, points: Points) -> Box:
        return Box.around(self.cells_at(points)).grown(4)

    def extreme_cells(self, mask: Grid) -> Cells:
        return np.concatenate(mask.runs())

    def cells_at(self, points: ArrayLike) -> Cells:
        exact = self.coordinates(points)
        origins = np.floor(exact).astype(np.int64)
        cells, within = self.cell_shift(origins), exact - origins
        for a, b in self.cuts:
            cells[..., 0] += a * within[..., 0] + b * within[..., 1] >= 1
        return cells

    def coordinates(self, points: ArrayLike) -> Floats:
        found = np.array(points, float)
        found[..., 1] /= self.basis[1, 1]
        found[..., 0] -= found[..., 1] * self.basis[1, 0]
        return found

    def nearest_vertex(self, point: ArrayLike) -> Vertex:
        corners = self.corners(self.cells_at(point))
        distances = np.linalg.norm(self.points(corners) - np.asarray(point), axis=-1)
        i, j = corners[distances.argmin()].tolist()
        return i, j

    def corners(self, cells: ArrayLike) -> Vertices:
        """[cell, corner]: counterclockwise."""
        origins = self.domain_origins(np.asarray(cells))
        return np.asarray(origins[..., None, :] + self.cell_corners[colours_of(cells)])

    def polygons(self, cells: ArrayLike) -> Points:
        return self.points(self.corners(cells))

    def centres(self, cells: ArrayLike) -> Points:
        offsets = self._cell_centres.take(colours_of(cells), axis=0)
        return self.points(self.domain_origins(np.asarray(cells)) + offsets)

    @cached_property
    def _cell_centres(self) -> Floats:
        return np.asarray(self.cell_corners.mean(axis=1))

    def sides(self, cells: ArrayLike, directions: ArrayLike) -> Vertices:
        """[cell, end]: each cell's side in a direction, which has the cell on its left."""
        kinds = colours_of(cells) * len(DIRECTIONS) + np.asarray(directions)
        offsets = self._side_ends.take(kinds, axis=0)
        return np.asarray(self.domain_origins(np.asarray(cells))[..., None, :] + offsets)

    def side_points(self, cells: Cells, directions: Directions) -> Points:
        return self.points(self.sides(cells, directions))

    @cached_property
    def _side_ends(self) -> Vertices:
        """[4 × colour + direction, end], from the domain's origin."""
        ends = (self.side_starts[..., None] + (0, 1)) % self.sides_of_cell
        return np.concatenate([self.cell_corners[colour][ends[colour]] for colour in (0, 1)])

    def neighbours(self, cell: Cell) -> list[Cell]:
        x, y = cell
        around = ((x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1))
        return [around[direction] for direction in self.directions[(x + y) & 1]]

    def shared_sides(self, tiles: Any) -> Vertices:
        """[tile, end]: the side between the two cells of each tile."""
        pairs = tile_array(tiles)
        return self.sides(pairs[:, 0], directions_of(pairs))

    def tile_polygons(self, cells: Cells, directions: ArrayLike) -> Points:
        offsets = self._tile_corners[colours_of(cells), np.asarray(directions)]
        return self.points(self.domain_origins(cells)[:, None] + offsets)

    @cached_property
    def _tile_corners(self) -> Vertices:
        """[colour, direction, corner], from the origin of the first cell's domain.

        The walk goes round the second cell and then the first, without the side that they share.
        It is rolled back by one, to start at a corner of the first cell.
        """
        table = np.zeros((2, len(DIRECTIONS), 4, 2), np.int64)
        for colour, directions in enumerate(self.directions):
            for direction in directions:
                cell, other = tiles_from(np.array([colour, 0]), direction)
                _, *own = self.corners(cell)[self.corner_order(cell, direction)]
                _, start, *theirs = self.corners(other)[
                    self.corner_order(other, opposite(direction))
                ]
                corners = np.roll(corners_of(np.array([*theirs, *own, start])), 1, axis=0)
                table[colour, direction] = corners - self.domain_origins(cell)
        return table

    def corner_order(self, cells: ArrayLike, directions: ArrayLike) -> Indices:
        """[cell, place]: the numbers of its corners, starting with the side in a direction."""
        start = self.side_starts[colours_of(cells), np.asarray(directions)]
        return np.asarray((start[..., None] + np.arange(self.sides_of_cell)) % self.sides_of_cell)

    def nearest_tile(self, point: ArrayLike) -> Tile:
        cell = self.cell_at(point)
        return tile_of(cell, self.neighbour_nearest(cell, point))

    def neighbour_nearest(self, cell: Cell, point: ArrayLike) -> Cell:
        around = self.neighbours(cell)
        distances = np.linalg.norm(self.centres(around) - np.asarray(point), axis=-1)
        return around[int(distances.argmin())]


def corners_of(loop: Vertices) -> Vertices:
    """Of a closed walk in unit steps, only the vertices at which it turns."""
    steps = np.roll(loop, -1, axis=0) - loop
    return np.asarray(loop[(steps != np.roll(steps, 1, axis=0)).any(axis=1)])


ROW_HEIGHT = math.sqrt(3) / 2
TRIANGLES = RowLattice(
    name="triangles",
    tile_name="lozenge",
    colour_names=("△", "▽"),
    colour_rule="",
    basis=np.array([(1, 0), (0.5, ROW_HEIGHT)]),
    cuts=((1, 1),),
    row_shift=1,
    cell_corners=np.array([[(0, 0), (1, 0), (0, 1)], [(1, 0), (1, 1), (0, 1)]]),
    side_steps=((1, 0), (0, 1), (-1, 1)),
    diagonals=(),
    axis_step=(1, 0),
    orientations={"left": (LEFT,), "vertical": (DOWN,), "right": (RIGHT,)},
    compass=(),
    stacks_cubes=True,
    appearance=Appearance(turned_degrees=90.0, oval_length=0.72),
    height_unit=0.5**0.5,  # which makes the faces true squares, seen along a diagonal
    tile_colours=(1, 0, 2, 0),
    paths_enter=DOWN,
    most_cells_mapped=10_000,  # a little over the hexagon of side 40
)
SQUARES = RowLattice(
    name="squares",
    tile_name="domino",
    # Not "dark" and "light": a tiling, a map or a journal's figure shows no chessboard.
    colour_names=("even square", "odd square"),
    colour_rule=" A square (x, y) is even or odd as x + y is.",
    basis=np.eye(2),
    cuts=(),
    row_shift=0,
    cell_corners=np.array([[(0, 0), (1, 0), (1, 1), (0, 1)]] * 2),
    side_steps=((1, 0), (0, 1)),
    diagonals=((1, 1), (-1, 1)),
    axis_step=(1, 1),
    orientations={"horizontal": (RIGHT, LEFT), "vertical": (UP, DOWN)},
    compass=("north", "east", "south", "west"),
    stacks_cubes=False,
    appearance=Appearance(turned_degrees=-45.0, oval_length=0.36),
    height_unit=0.25,
    tile_colours=(1, 0, 2, 3),
    paths_enter=LEFT,
    most_cells_mapped=4000,  # a little over the diamond of order 40
)
ROW_LATTICES = {lattice.name: lattice for lattice in (TRIANGLES, SQUARES)}


def why_not_rows(lattice: Lattice, what: str = "it") -> str:
    """The reason for which something is greyed on other lattices, or else nothing."""
    return "" if lattice.has_rows else f"{what} needs triangles or squares"


def in_rows(lattice: Lattice, what: str = "that") -> RowLattice:
    """The lattice, for what belongs to triangles and squares alone; or else an `InputError`."""
    if not isinstance(lattice, RowLattice):
        raise InputError(why_not_rows(lattice, what))
    return lattice
