"""Cells, tiles and weights as a user gives them, checked."""

import inspect
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from fractions import Fraction
from numbers import Number
from typing import Any, cast

import numpy as np

from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import (
    Cell,
    Tile,
    checked_cell,
    tile_array,
    tile_list,
    tile_of,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.refinement import LONGEST_PERIOD, checked_weight
from tilingviz.model.shapes.shape import Shape

# Each tile is a pair of cells, as users call them.
WeightList = Iterable[tuple[Any, object]] | Mapping[Any, object]


def named_tiles(lattice: Lattice, tiles: Iterable[Tile]) -> list[Any]:
    """With their cells as users call them."""
    if lattice.is_periodic:  # where a cell is its own name
        return list(tiles)
    return [(lattice.name_of(first), lattice.name_of(second)) for first, second in tiles]


def _is_matrix(given: object) -> bool:
    """Whether it is rows of plain numbers, as an array or as lists. Tuples are taken for cells."""
    if isinstance(given, np.ndarray):
        return given.ndim == 2 and given.size > 0 and given.dtype != object
    return (
        isinstance(given, list)
        and bool(given)
        and all(isinstance(row, list | np.ndarray) for row in given)
        and all(isinstance(entry, Number | np.bool_) for row in given for entry in row)
    )


def checked_cells(cells: Iterable[Cell]) -> list[Cell]:
    """A matrix of 0 and 1 with two columns would pass for cells, but for its repeated rows."""
    if _is_matrix(cells):
        rows = [tuple(row) for row in cells]
        is_bits = all(entry in (0, 1) for row in rows for entry in row)
        are_pairs = all(len(row) == 2 and not isinstance(row[0], np.bool_) for row in rows)
        if is_bits and not (are_pairs and len(set(rows)) == len(rows)):
            raise InputError(
                "this is a matrix of 0 and 1, and cells are pairs (x, y); "
                "numpy.argwhere(matrix) lists the places of its ones"
            )
    return list(map(checked_cell, cells))


def _checked_pair(lattice: Lattice, tile: Any) -> Tile:
    try:
        first, second = tile
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(tile)} is not a tile: a tile is a pair of cells") from None
    if isinstance(first, Number) and lattice.is_periodic:
        raise InputError(
            f"{excerpt(tile)} is not a tile: a tile is a pair of cells, and not one cell"
        )
    return lattice.cell_named(first), lattice.cell_named(second)


def _refuse_a_matrix(given: object) -> None:
    is_nested = isinstance(given, list | tuple) and all(isinstance(row, Sized) for row in given)
    rows = [list(row) for row in cast("Any", given)] if is_nested else given
    if _is_matrix(rows) or (isinstance(given, np.ndarray) and given.dtype != object and given.size):
        raise InputError(
            "weights are no matrix, but pairs of a tile and its weight, a dict such as "
            "tiles={((0, 0), (1, 0)): 2}, or a function. To read them from a matrix m, use "
            "tiles=lambda tile: m[tile[0][1]][tile[0][0]], in which a tile is ((x, y), (u, v))"
        )


def refuse_weights_as_q(given: object) -> None:
    """`with_weights` takes q first, which is easily forgotten."""
    _refuse_a_matrix(given)
    if callable(given) or isinstance(given, Mapping | list):
        raise InputError("q is one number; the weights of tiles are given as tiles=…")


def weights_from(function: Callable[[Tile], object], lattice: Lattice, cells: Grid) -> WeightList:
    """What the function gives for each pair of neighbours among the cells."""
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        raise InputError(
            "a function for weights takes one argument: a tile ((x, y), (u, v))"
        ) from None
    except ValueError:
        pass  # a built-in one may not tell
    tiles = named_tiles(lattice, sorted(tile_list(lattice.possible_tiles(cells))))
    return [(tile, function(tile)) for tile in tiles]


def weighted_tiles(lattice: Lattice, given: WeightList, noun: str) -> list[tuple[Tile, Fraction]]:
    _refuse_a_matrix(given)
    if callable(given):
        raise InputError("a pattern is a dict or a list; only tiles= takes a function")
    if not isinstance(given, Iterable):
        raise InputError(
            f"weights are not {excerpt(given)}, but a dict or pairs of a tile and its weight, "
            "as in [(((0, 0), (1, 0)), 2)]"
        )
    found = []
    for entry in given.items() if isinstance(given, Mapping) else given:
        try:
            pair, weight = entry
        except (TypeError, ValueError):
            raise InputError(f"{excerpt(entry)} is not a pair of a tile and its weight") from None
        tile = _checked_pair(lattice, pair)
        found.append((tile, checked_weight(weight, f"the weight of {lattice.spell(*tile)}")))
    _check_neighbours(lattice, [tile for tile, _ in found], noun)
    return [(tile_of(*tile), weight) for tile, weight in found]


def _check_neighbours(lattice: Lattice, tiles: list[Tile], noun: str) -> None:
    for place in np.flatnonzero(~lattice.are_neighbours(tile_array(tiles))):
        raise InputError(f"{noun} {lattice.spell(*tiles[place])}: the cells are not neighbours")


def checked_period(lattice: Lattice, given: Sequence[int]) -> tuple[int, int]:
    in_rows(lattice, "a pattern of weights")
    try:
        x, y = map(operator.index, given)
    except (TypeError, ValueError):
        x = y = 0
    if not 0 < min(x, y) <= max(x, y) <= LONGEST_PERIOD:
        raise InputError(
            f"a period is two whole numbers from 1 to {LONGEST_PERIOD}, not {excerpt(given)}"
        )
    if x % lattice.cells_in_domain or y % lattice.cells_in_domain:
        raise InputError(f"on {lattice.name}, both numbers of a period must be even")
    return x, y


def check_inside(shape: Shape, tiles: list[Tile], noun: str) -> None:
    for place in np.flatnonzero(~shape.contains(tile_array(tiles)).all(axis=1)):
        raise InputError(f"{noun} {shape.lattice.spell(*tiles[place])} is outside the region")


def checked_tiles(shape: Shape, entries: Iterable[Any], noun: str) -> frozenset[Tile]:
    tiles = [_checked_pair(shape.lattice, entry) for entry in entries]
    _check_neighbours(shape.lattice, tiles, noun)
    check_inside(shape, tiles, noun)
    return frozenset(tile_of(*tile) for tile in tiles)
