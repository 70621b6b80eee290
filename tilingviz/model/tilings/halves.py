"""A tiling cut in two along an axis."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Cells
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True, eq=False)
class Half:
    """One side of the axis, with the dents that a tiling leaves in it."""

    region: Region
    dents: tuple[int, ...]  # positions
    dent_cells: Cells


def halves(tiling: Tiling, axis: Axis) -> tuple[Half, Half]:
    """The upper and the lower half. Their counts multiply to the tilings with these dents."""
    region, pairs = tiling.region, tiling.pairs()
    sides, positions = axis.tile_sides(pairs), axis.positions(region.shape)

    def half(side: int, touching: Cells) -> Half:
        cells = Grid.of_cells(pairs[sides == side].reshape(-1, 2))
        shape = shape_of(region.lattice, cells)
        defects = Region(
            region.shape, fixed_tiles=region.fixed_tiles, barrier_tiles=region.barrier_tiles
        )
        dents = np.flatnonzero(region.shape.contains(touching) & ~cells.at(touching))
        dented = defects.carried(Motion(region.lattice), shape)
        return Half(dented, tuple(dents.tolist()), touching[dents])

    return half(1, positions[:, 0]), half(-1, positions[:, 1])
