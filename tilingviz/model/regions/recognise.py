"""Seeing a hexagon or an Aztec rectangle in a set of cells."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.model.arrays import Mask, Vertices
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import FreeForm
from tilingviz.model.shapes.hulls import hulls_of
from tilingviz.model.shapes.shape import SidedShape

MOST_CELLS_MISSING = 200_000  # from a standard shape, to be listed as its holes


def standard_forms(region: Region, most_holes: int) -> Iterator[tuple[Region, Motion]]:
    """The same cells as a hexagon or Aztec rectangle with holes, and the shift that goes there."""
    return (_as_form(region, *hull) for hull in _hulls(region, most_holes))


@lru_cache(maxsize=4)  # the window asks several times for each edit
def recognised(region: Region) -> tuple[Region, Motion]:
    """A free-form region as the standard shape that a person would see in it, if there is one.

    That is so when the missing cells are enclosed, or are single dents in the boundary.
    """
    if isinstance(region.shape, FreeForm):
        for shape, origin, missing in _hulls(region, min(region.cell_count(), MOST_CELLS_MISSING)):
            if _has_only_dents(shape, missing):
                return _as_form(region, shape, origin, missing)
    return region, Motion(region.lattice)


def _hulls(region: Region, most_holes: int) -> Iterator[tuple[SidedShape, Vertices, Grid]]:
    """Each with where its origin lies, and with which of its cells are missing."""
    covered = region.covered()
    for shape, origin in hulls_of(region.lattice, covered):
        if shape.cell_count() - region.cell_count() <= most_holes:
            dx, dy = region.lattice.cell_shift(-origin).tolist()
            present = covered.shifted(dx, dy).on(shape.box)
            yield shape, origin, present.with_values(shape.mask().values & ~present.values)


def _as_form(
    region: Region, shape: SidedShape, origin: Vertices, missing: Grid
) -> tuple[Region, Motion]:
    motion = Motion(region.lattice).then_shift(-origin)
    moved = Region(
        shape, fixed_tiles=region.fixed_tiles, barrier_tiles=region.barrier_tiles
    ).carried(motion, shape)
    return replace(moved, hole_cells=frozenset(cell_list(missing.cells()))), motion


def _has_only_dents(shape: SidedShape, missing: Grid) -> bool:
    """A dent is a missing cell with a neighbour outside. It must touch no other missing cell."""
    box = shape.box.grown(1)
    outside, missing = shape.mask().on(box), missing.on(box)
    outside = outside.with_values(~outside.values)

    def has_neighbour(among: Grid) -> Mask:
        of_black, of_white = (
            np.any([among.beside(direction) for direction in own], axis=0)
            for own in shape.lattice.directions
        )
        return np.asarray(np.where(box.black(), of_black, of_white))

    is_dent = missing.values & has_neighbour(outside)
    are_single = not (is_dent & has_neighbour(missing)).any()
    return are_single and bool(4 * is_dent.sum() <= shape.cell_count() - missing.values.sum())
