"""The family that grows from a user's own drawing."""

import numpy as np

from tilingviz.families.catalogue import Family
from tilingviz.model.edits import reshape
from tilingviz.model.grid import Box
from tilingviz.model.lattice import TRIANGLES
from tilingviz.model.region import Region
from tilingviz.model.shapes import Shape, SidedShape, shape_of
from tilingviz.model.sizing import ringed


def grown(region: Region, rings: int) -> Region:
    """The region with rings of cells added all round; defects keep their offset from the centre."""
    shape = region.shape
    placed = (
        ringed(shape, rings) if isinstance(shape, SidedShape) else (_dilated(shape, rings), (0, 0))
    )
    return reshape(region, *placed).region


def _dilated(shape: Shape, rings: int) -> Shape:
    """Each ring is the cells that share a vertex with the region."""
    lattice = shape.lattice
    reach = 2 if lattice is TRIANGLES else 1
    x, y, width, height = shape.box
    across = reach * rings
    mask = shape.mask().on(
        Box(x - across, y - rings, width + 2 * across, height + 2 * rings).checked()
    )
    nearby = [(dx, dy) for dx in range(-reach, reach + 1) for dy in (-1, 0, 1)]
    for _ in range(rings):
        before = mask.values.copy()
        for colour, picked in enumerate((mask.box.black(), ~mask.box.black())):
            own = lattice.corners((colour, 0))
            for dx, dy in nearby:
                if (lattice.corners((colour + dx, dy))[:, None] == own).all(axis=-1).any():
                    mask.values[...] |= np.roll(before & picked, (dy, dx), axis=(0, 1))
    return shape_of(lattice, mask)


def family_of(region: Region) -> Family:
    """Member 1 is the region itself."""
    statement = "Member 1 is the drawing, and each later one has another ring of cells."
    return Family("drawing", "Your drawing", statement, "", lambda n: grown(region, n - 1), 1)
