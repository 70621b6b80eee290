"""A lattice of any cells, given by tables: a periodic one, or the cells of one finite graph.

The cell (x, y) is the one numbered x mod k among the k of a fundamental domain, moved by ⌊x/k⌋
times the first period and y times the second. A mesh without periods has just the cells (x, 0).
"""

import hashlib
from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import product
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import (
    AnyArray,
    Cells,
    Directions,
    Indices,
    Integers,
    Mask,
    Matrix,
    Point,
    Points,
    Tiles,
)
from tilingviz.model.errors import InputError, TooLargeError, excerpt
from tilingviz.model.geometry.cells import Cell, Tile, Vertex, is_lesser, tile_list
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Appearance, Lattice
from tilingviz.model.geometry.runs import joined_runs
from tilingviz.model.geometry.segments import distances_to

MOST_MESH_CELLS = 100_000
# Added to a cell, it gives one that no region has.
NO_STEP = (0, 2**40)


def check_cell_count(number: int) -> None:
    if number > MOST_MESH_CELLS:
        raise TooLargeError(
            f"the region is too large: off triangles and squares the limit is "
            f"{MOST_MESH_CELLS:,} cells"
        )


class Sides(NamedTuple):
    """Those of the domain's cells, cell by cell and counterclockwise round each.

    Two cells may share several sides. Just one of those is the `link` that their tile crosses.
    """

    starts: Indices  # for each cell its first side, and at the end the number of sides
    steps: Cells  # to the cell across, or `NO_STEP`
    twins: Indices  # the same side, as the cell across has it
    is_link: Mask
    ends: Points  # [side, end], with the cell on the left

    @property
    def owners(self) -> Indices:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))


class Mesh(Lattice):
    """`definition` is all that it was made from. Meshes with the same definition are equal."""

    tile_name, colour_rule, row_shift = "tile", "", 0
    compass, stacks_cubes = (), False
    appearance = Appearance(turned_degrees=45.0, oval_length=0.36)

    def __init__(
        self,
        name: str,
        periods: Matrix | None,
        centres: Points,
        sides: Sides,
        labels: Sequence[Hashable],
        definition: Sequence[AnyArray],
    ) -> None:
        self.name, self.labels, self.orientations = name, tuple(labels), {}
        self.is_periodic = periods is not None
        self.basis = np.eye(2) if periods is None else periods
        self._centres, self._sides = centres, sides
        self._colouring = _two_colouring(sides, self.is_periodic)
        self.is_bipartite = self._colouring is not None
        noun = self.cell_noun
        self.colour_names = (f"black {noun}", f"white {noun}") if self._colouring else (noun, noun)
        names = repr((type(self).__name__, name, self.labels)).encode()
        # Adding 0 turns −0.0 into 0.0, as a document does.
        numbers = b"".join((array + 0).tobytes() for array in definition)
        self._digest = hashlib.sha256(names + numbers).digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mesh) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    @property
    def cells_in_domain(self) -> int:
        return len(self._centres)

    @cached_property
    def most_sides(self) -> int:
        return int(np.diff(self._sides.starts).max(initial=1))

    def domain(self) -> Grid:
        """The mask of the cells of the first domain."""
        return Grid.filled(Box(0, 0, self.cells_in_domain, 1))

    def kinds(self, cells: ArrayLike) -> Indices:
        """The number of each cell within its domain."""
        return np.asarray(np.asarray(cells, np.int64)[..., 0] % self.cells_in_domain)

    def shifts(self, cells: ArrayLike) -> Points:
        """The translation from the first domain to each cell's."""
        return self.points(self.domain_origins(np.asarray(cells, np.int64)))

    def colours(self, cells: ArrayLike) -> Integers:
        array = np.asarray(cells, np.int64)
        if self._colouring is None:
            return np.zeros(array.shape[:-1], np.int64)
        colours, swaps = self._colouring
        return np.asarray((colours[self.kinds(array)] + self.domain_origins(array) @ swaps) % 2)

    def black(self, box: Box) -> Mask:
        return np.asarray(self.colours(np.stack(np.broadcast_arrays(*box.axes()), axis=-1)) == 0)

    def centres(self, cells: ArrayLike) -> Points:
        return np.asarray(self._centres[self.kinds(cells)] + self.shifts(cells))

    def all_sides(self, cells: Cells) -> tuple[Cells, Directions]:
        numbers = np.diff(self._sides.starts)[self.kinds(cells)]
        firsts = np.cumsum(numbers) - numbers
        return cells.repeat(numbers, axis=0), np.arange(numbers.sum()) - firsts.repeat(numbers)

    def _side_numbers(self, cells: Cells, directions: Directions | int) -> Indices:
        return np.asarray(self._sides.starts[self.kinds(cells)] + directions)

    def across(self, cells: Cells, directions: Directions | int) -> Cells:
        return np.asarray(cells + self._sides.steps[self._side_numbers(cells, directions)])

    def opposite(self, cells: Cells, directions: Directions) -> Directions:
        twins = self._sides.twins[self._side_numbers(cells, directions)]
        return np.asarray(twins - self._side_numbers(self.across(cells, directions), 0), np.int64)

    def side_points(self, cells: Cells, directions: Directions) -> Points:
        ends = self._sides.ends[self._side_numbers(cells, directions)]
        return np.asarray(ends + self.shifts(cells)[:, None])

    @cached_property
    def _links(self) -> tuple[Box, Integers, Directions]:
        """The box of all steps to a neighbour, and the links' keys and directions in order."""
        sides, links = self._sides, np.flatnonzero(self._sides.is_link)
        box, owners = Box.around(sides.steps[links]), sides.owners[links]
        keys = _link_keys(box, owners, sides.steps[links])
        order = np.argsort(keys)
        # The last entry stands for every pair that is no link.
        directions = np.append((links - sides.starts[owners])[order], -1)
        return box, np.append(keys[order], np.iinfo(np.int64).max), directions

    def directions_of(self, tiles: Tiles) -> Directions:
        """It is −1 where the cells are not neighbours."""
        (box, keys, directions), steps = self._links, tiles[:, 1] - tiles[:, 0]
        wanted = np.where(box.holds(steps), _link_keys(box, self.kinds(tiles[:, 0]), steps), -1)
        places = np.searchsorted(keys, wanted)
        return np.where(keys[places] == wanted, directions[places], -1)

    def are_neighbours(self, pairs: Tiles) -> Mask:
        return self.directions_of(pairs) >= 0

    def possible_tiles(self, mask: Grid) -> Tiles:
        cells, directions = self.all_sides(mask.cells())
        pairs = self.tiles_from(cells, directions)
        is_link = self._sides.is_link[self._side_numbers(cells, directions)]
        return pairs[is_link & mask.at(pairs[:, 1]) & is_lesser(cells, pairs[:, 1])]

    def extreme_cells(self, mask: Grid) -> Cells:
        return mask.cells()

    @cached_property
    def _reach(self) -> tuple[Points, Points]:
        """The least and the greatest coordinates of the first domain's corners."""
        corners = self.coordinates(self.polygons(self.domain().cells()).reshape(-1, 2))
        return corners.min(axis=0), corners.max(axis=0)

    def box_around(self, points: Points) -> Box:
        if not self.is_periodic:
            return self.domain().box
        (low, high), coordinates = self._reach, self.coordinates(points).reshape(-1, 2)
        i, j = np.floor(coordinates.min(axis=0) - high).astype(int).tolist()
        width, height = (np.ceil(coordinates.max(axis=0) - low).astype(int) + 1 - (i, j)).tolist()
        return Box(self.cells_in_domain * i, j, self.cells_in_domain * width, height)

    def cells_near(self, vertices: ArrayLike) -> Grid:
        """A mask that has the cells between these vertices, and their neighbours."""
        return Grid.filled(self.box_around(self.points(vertices)))

    def _pointed_at(self, tiles: Tiles) -> Points:
        """[tile, end]: the segment on which one clicks to choose each tile."""
        return self.sides_between(tiles)

    @cached_property
    def _tiles_near_origin(self) -> tuple[Tiles, Points]:
        tiles = self.possible_tiles(self.cells_near([(-1, -1), (2, 2)]))
        return tiles, self._pointed_at(tiles)

    def nearest_tile(self, point: ArrayLike) -> Tile:
        tiles, segments = self._tiles_near_origin
        if not len(tiles):
            return NO_STEP, NO_STEP
        origin = np.floor(self.coordinates(point)).astype(np.int64) * self.is_periodic
        nearest = distances_to(segments, np.asarray(point) - self.points(origin)).argmin()
        return tile_list(tiles[nearest] + self.cell_shift(origin))[0]

    def nearest_vertex(self, point: ArrayLike) -> Vertex:
        i, j = (np.rint(self.coordinates(point)).astype(int) * self.is_periodic).tolist()
        return i, j

    def nearest_snap(self, point: Point) -> Point:
        """A corner or a centre of a cell; in a graph, a vertex."""
        cells = self.cells_near([self.nearest_vertex(point)]).cells()
        options = self.centres(cells)
        if not self.is_graph:
            options = np.concatenate([options, self.polygons(cells).reshape(-1, 2)])
        return np.asarray(options[np.linalg.norm(options - point, axis=1).argmin()])

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def cell_named(self, name: Any) -> Cell:
        if self.is_periodic:
            return super().cell_named(name)
        number = self._numbers.get(as_label(name))
        if number is None:
            raise InputError(f"there is no {self.cell_noun} {excerpt(name)}")
        return number, 0

    def name_of(self, cell: Cell) -> Hashable:
        is_named = 0 <= cell[0] < len(self.labels) and not cell[1]
        return self.labels[cell[0]] if is_named else cell


def as_label(name: Any) -> Hashable:
    """A list, as JSON and NumPy give it, stands for the tuple."""
    if isinstance(name, list | tuple | np.ndarray):
        return tuple(map(as_label, name))
    if isinstance(name, Integral) and not isinstance(name, bool):
        return int(name)
    if not isinstance(name, Hashable):
        raise InputError(f"{excerpt(name)} cannot be a label, as it cannot be hashed")
    return str(name) if isinstance(name, str) else name


def _link_keys(box: Box, kinds: Indices, steps: Cells) -> Integers:
    return np.asarray((kinds * box.width + steps[:, 0] - box.x) * box.height + steps[:, 1] - box.y)


def _two_colouring(sides: Sides, is_periodic: bool) -> tuple[Integers, Integers] | None:
    """The colours in the first domain, and whether each period swaps them, if two will do."""
    size, links = len(sides.starts) - 1, np.flatnonzero(sides.is_link)
    owners = sides.owners[links]
    i, others = np.divmod(owners + sides.steps[links, 0], max(size, 1))
    for swaps in product((0, 1), repeat=2) if is_periodic else [(0, 0)]:
        changes = (1 + swaps[0] * i + swaps[1] * sides.steps[links, 1]) % 2
        # Sums of the changes along a spanning forest, which all other links must then agree with.
        firsts, sums = joined_runs(size, owners, others, changes)
        if not ((sums[owners] + sums[others] + changes) % 2).any():
            return (sums - sums[firsts]) % 2, np.array(swaps)
    return None
