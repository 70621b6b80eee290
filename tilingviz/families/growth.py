"""The family that grows from a drawing by rings of cells. It needs no parameters to be typed."""

from dataclasses import dataclass

import numpy as np

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.form import NoMemberError
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.lattice import TRIANGLES
from tilingviz.model.regions.edits import reshape
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.shape import Shape, SidedShape
from tilingviz.model.shapes.sizing import Placed, ringed


@dataclass(frozen=True)
class Grown:
    """Member 1 is the region itself, and each later one has another ring."""

    region: Region

    @property
    def values(self) -> Values:
        return {"n": 1}

    def member(self, values: Values) -> Region:
        if values["n"] < 1:
            raise InputError("the family 'drawing' starts at 1")
        try:
            return grown(self.region, values["n"] - 1).validated()
        except InputError as error:
            raise (NoMemberError(str(error)) if self.region.refinement else error) from None


def grown(region: Region, rings: int) -> Region:
    """The region with rings of cells added all round; defects keep their offset from the centre."""
    return reshape(region, *with_rings(region.shape, rings)).region


def with_rings(shape: Shape, rings: int) -> Placed:
    return (
        ringed(shape, rings) if isinstance(shape, SidedShape) else (_dilated(shape, rings), (0, 0))
    )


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
