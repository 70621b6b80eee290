"""A symmetry, weights or a height, carried from one member to another about their centres."""

import math
from dataclasses import replace

import numpy as np

from tilingviz.families.form import NoMemberError
from tilingviz.model.errors import SymmetryError
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.moved_refinement import moved_refinement
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.shape import Shape


def _from_centre(shape: Shape) -> Motion:
    middle = shape.lattice.coordinates(shape.centre()) if shape.cell_count() else np.zeros(2)
    return Motion(shape.lattice).then_shift(np.floor(middle + 1e-6).astype(int))


def centred_refinement(region: Region) -> Refinement:
    refinement = region.refinement.without_free()
    return refinement and moved_refinement(refinement, _from_centre(region.shape).inverse())


def refined_from_centre(region: Region, centred: Refinement) -> Region:
    """A height goes to the nearest hole or fixed tile, as its own may have moved."""
    if not centred:
        return region
    refinement = moved_refinement(centred, _from_centre(region.shape), region.shape)
    if len(refinement.weights.tiles) < len(centred.weights.tiles):
        raise NoMemberError("a weighted tile lies outside the outline")
    if (height := refinement.height) and (
        cells := sorted(region.hole_cells.union(*region.fixed_tiles))
    ):
        nearest = min(cells, key=lambda cell: math.dist(cell, height.at))
        refinement = replace(refinement, height=height._replace(at=nearest))
    try:
        return region.refined(replace(refinement, free=region.refinement.free)).validated()
    except SymmetryError:  # this reason is shown beside pictures, where the names mean nothing
        raise NoMemberError("the region lacks the symmetry that is chosen") from None
