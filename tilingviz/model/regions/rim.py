"""The outer rim of a region, where cells may be free."""

from functools import lru_cache

import numpy as np

from tilingviz.model.arrays import Cells, Indices, Mask, Tiles
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.boundary import boundary_sides
from tilingviz.model.geometry.cells import (
    DIRECTIONS,
    STEPS,
    Cell,
    cell_array,
    cell_list,
    tile_array,
    tiles_from,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.shapes.holes import piece_labels
from tilingviz.model.shapes.shape import Shape

# Counterclockwise from the right, at every eighth of a turn.
PLACES = ("right", "top right", "top", "top left", "left", "bottom left", "bottom", "bottom right")


@lru_cache(maxsize=4)
def _outside(shape: Shape, holes: frozenset[Cell]) -> Grid:
    """The missing cells that can be reached from far away, across sides. Dents are among them."""
    covered = shape.mask().on(shape.box.grown(shape.lattice.cells_in_domain))
    covered.values[covered.index(cell_array(holes))] = False
    missing = covered.cells(~covered.values)
    labels, outside = piece_labels(shape.lattice, missing), Grid.zeros(covered.box)
    outside.values[outside.index(missing[labels == labels[0]])] = True
    return outside


def open_sides(shape: Shape, holes: frozenset[Cell], cells: Cells) -> Mask:
    """[cell, direction]: whether the cell has a side on the outer rim there."""
    directions = np.array(DIRECTIONS)
    has_side = in_rows(shape.lattice).has_side(cells[:, None], directions)
    is_open = _outside(shape, holes).at(cells[:, None] + STEPS[directions])
    return np.asarray(has_side & is_open & shape.contains(cells)[:, None])


def off_the_rim(shape: Shape, holes: frozenset[Cell], free: frozenset[Cell]) -> frozenset[Cell]:
    """Those that cannot be free. A dent may lie over a free cell, which is then simply missing."""
    if not free:
        return free
    cells = cell_array(free)
    is_hole = np.array([cell in holes for cell in cell_list(cells)])
    on_outline, on_rim = (
        open_sides(shape, each, cells).any(axis=1) for each in (frozenset(), holes)
    )
    return frozenset(cell_list(cells[~np.where(is_hole, on_outline, on_rim)]))


@lru_cache(maxsize=4)
def ways_out(shape: Shape, holes: frozenset[Cell], free: frozenset[Cell]) -> Tiles:
    """Each free cell with the neighbours that it is drawn to stick out to.

    At the corner between a free side and a closed one, the closed side stays whole.
    """
    if not free:
        return tile_array([])
    lattice, cells = in_rows(shape.lattice), cell_array(sorted(free))
    places, directions = np.nonzero(open_sides(shape, holes, cells))
    along = lattice.cell_shift(np.diff(lattice.sides(cells[places], directions), axis=1)[:, 0])
    goes_on_free, goes_on_closed = np.zeros((2, len(places)), bool)
    for beside in (cells[places] + along, cells[places] - along):
        is_on_the_rim = open_sides(shape, holes, beside)[np.arange(len(places)), directions]
        is_free = np.array([cell in free for cell in cell_list(beside)], bool)
        goes_on_free |= is_on_the_rim & is_free
        goes_on_closed |= is_on_the_rim & ~is_free
    is_kept = goes_on_free | ~goes_on_closed
    is_kept |= ~np.isin(places, places[is_kept])
    return tiles_from(cells[places[is_kept]], directions[is_kept])


def cells_facing(shape: Shape, side: object) -> frozenset[Cell]:
    """The cells on the outline's side that faces one of the `PLACES`, or on "all" its sides.

    A staircase faces between two directions, and has the cells that are open to both.
    """
    name = " ".join(side.lower().replace("-", " ").split()) if isinstance(side, str) else ""
    lattice = in_rows(shape.lattice)
    cells = boundary_sides(lattice, shape.mask())[0]
    is_open = open_sides(shape, frozenset(), cells)
    facing = np.zeros((len(cells), len(PLACES)), bool)
    for direction in DIRECTIONS:
        own = np.flatnonzero(is_open[:, direction])
        facing[own, _eighths(lattice, cells[own], direction)] = True
    if lattice.diagonals:
        facing[:, 1::2] = facing[:, ::2] & np.roll(facing[:, ::2], -1, axis=1)
    sides = {place: own for place, own in zip(PLACES, facing.T, strict=True) if own.any()}
    sides["all"] = np.asarray(facing.any(axis=1))
    if name not in sides:
        raise InputError(f"the outline has no side {excerpt(side)}; use {', '.join(sides)}")
    return frozenset(cell_list(cells[sides[name]]))


def _eighths(lattice: Lattice, cells: Cells, direction: int) -> Indices:
    normals = (lattice.centres(cells + STEPS[direction]) - lattice.centres(cells)) @ (1, 1j)
    return np.asarray(np.rint(np.angle(normals) * 4 / np.pi).astype(int) % len(PLACES))
