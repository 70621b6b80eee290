"""Repeating an edit by the symmetries of a region's outline."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from tilingviz.model.edits import Defects
from tilingviz.model.lattice import Cell, cell_list, tile_list
from tilingviz.model.motion import Motion, point_group
from tilingviz.model.shapes import Shape

SYMMETRIES = {
    "none": "No symmetry",
    "mirror": "Mirror",
    "other-mirror": "Second mirror",
    "half-turn": "Half turn",
    "rotations": "All rotations",
    "all": "All symmetries",
}


@lru_cache(maxsize=8)
def symmetries(shape: Shape) -> tuple[Motion, ...]:
    """Every motion that carries the outline onto itself, the identity first."""
    found, centre = [], shape.centre()
    for linear in point_group(shape.lattice):
        offset = shape.lattice.coordinates(centre - linear.points(centre))
        if np.allclose(offset, np.rint(offset), rtol=0, atol=1e-6):
            motion = linear.then_shift(np.rint(offset).astype(int))
            if shape.moved(motion) == (shape, motion):
                found.append(motion)
    return tuple(found)


def group(shape: Shape, kind: str) -> list[Motion]:
    """The motions of one of `SYMMETRIES`; only the identity if the outline lacks it."""
    if kind == "none":
        return [Motion(shape.lattice)]
    identity, *others = symmetries(shape)
    # Left to right first, then top to bottom, then the slanted ones.
    mirrors = sorted((m for m in others if m.mirrored), key=lambda m: (m.degrees % 180, m.degrees))
    chosen = {
        "mirror": mirrors[:1],
        "other-mirror": mirrors[1:2],
        "half-turn": [m for m in others if not m.mirrored and m.degrees == 180],
        "rotations": [m for m in others if not m.mirrored],
        "all": others,
    }
    return [identity, *chosen[kind]]


def cell_orbit(cells: Iterable[Cell], motions: list[Motion]) -> frozenset[Cell]:
    listed = list(cells)
    return frozenset(cell for motion in motions for cell in cell_list(motion.cells(listed)))


def orbit(defects: Defects, motions: list[Motion]) -> Defects:
    fixed, barriers = (
        frozenset(tile for motion in motions for tile in tile_list(motion.cells(tiles)))
        for tiles in (defects.fixed, defects.barriers)
    )
    return Defects(cell_orbit(defects.holes, motions), fixed, barriers)
