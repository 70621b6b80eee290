"""Cells, tiles and the directions between neighbours, one at a time and in arrays.

A cell is (x, y): its place along a row, and its row. Where a colour is a number, black is 0 and
white is 1. The colours and directions here are those of triangles and squares, on which a cell is
black when x + y is even. Code for any lattice asks its `Lattice` for them.
"""

import operator
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Cells, Directions, Integers, Mask, Tiles
from tilingviz.model.errors import InputError, excerpt

Cell = tuple[int, int]
Vertex = tuple[int, int]
Tile = tuple[Cell, Cell]

# Counterclockwise about a cell. A triangle has three of them.
RIGHT, UP, LEFT, DOWN = DIRECTIONS = (0, 1, 2, 3)
STEPS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])

# Geometry goes through doubles, which tell cells apart far beyond this.
MAX_COORDINATE = 1_000_000_000

_Direction = TypeVar("_Direction", bound=int | Directions)


def checked_cell(cell: Sequence[int]) -> Cell:
    try:
        x, y = map(operator.index, cell)
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(cell)} is not a cell: a cell is a pair of integers") from None
    if max(abs(x), abs(y)) > 2 * MAX_COORDINATE:
        raise InputError(f"a cell is beyond the limit on coordinates, {MAX_COORDINATE:,}")
    return x, y


def opposite(direction: _Direction) -> _Direction:
    return cast("_Direction", direction ^ 2)


def directions_between(cells: Cells, neighbours: Cells) -> Directions:
    dx, dy = neighbours[..., 0] - cells[..., 0], neighbours[..., 1] - cells[..., 1]
    return np.where(dx != 0, np.where(dx > 0, RIGHT, LEFT), np.where(dy > 0, UP, DOWN))


def directions_of(tiles: Tiles) -> Directions:
    """From each tile's first cell to its second."""
    return directions_between(tiles[:, 0], tiles[:, 1])


def colours_of(cells: ArrayLike) -> Integers:
    array = np.asarray(cells)
    return np.asarray((array[..., 0] + array[..., 1]) & 1)


def is_black(cells: ArrayLike) -> Mask:
    return np.asarray(colours_of(cells) == 0)


def tile_of(first: Cell, second: Cell) -> Tile:
    """The one spelling of a tile: its cells in order."""
    return (first, second) if first <= second else (second, first)


def is_lesser(cells: Cells, others: Cells) -> Mask:
    """By x, and then by y."""
    dx, dy = others[..., 0] - cells[..., 0], others[..., 1] - cells[..., 1]
    return np.asarray((dx > 0) | ((dx == 0) & (dy > 0)))


def in_order(tiles: Tiles) -> Tiles:
    """As `tile_of`, for an array."""
    return np.where(is_lesser(tiles[:, 0], tiles[:, 1])[:, None, None], tiles, tiles[:, ::-1])


def tiles_from(cells: Cells, directions: Directions | int) -> Tiles:
    """The tile that joins each cell to its neighbour in a direction."""
    return np.stack([cells, cells + STEPS[directions]], axis=-2)


def from_black(tiles: Tiles) -> tuple[Cells, Directions]:
    """The black cell of each tile, and the direction from it to the white one."""
    black_first = is_black(tiles[:, 0])[:, None]
    black = np.where(black_first, tiles[:, 0], tiles[:, 1])
    return black, directions_between(black, np.where(black_first, tiles[:, 1], tiles[:, 0]))


def cell_array(cells: Any) -> Cells:
    """Any collection of cells, or of tiles, as an n by 2 array."""
    listed = cells if isinstance(cells, np.ndarray) else list(cells)
    return np.array(listed, np.int64).reshape(-1, 2)


def tile_array(tiles: Any) -> Tiles:
    """Any collection of tiles, or of cells two by two, as an n by 2 by 2 array."""
    return cell_array(tiles).reshape(-1, 2, 2)


def cell_list(cells: Cells) -> list[Cell]:
    return list(zip(cells[:, 0].tolist(), cells[:, 1].tolist(), strict=True))


def tile_list(cells: Cells | Tiles) -> list[Tile]:
    """Tiles from an array in which each pair of cells is one tile."""
    flat = cell_list(cells.reshape(-1, 2))
    return list(map(tile_of, flat[::2], flat[1::2]))
