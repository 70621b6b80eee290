"""A region as part of an Aztec diamond, so that domino shuffling can tile it.

A lozenge is a domino of the brick wall that its cells make. If the rest of the diamond can be
tiled too, and no domino may leave the region, then the diamond's tilings hold the region's (Propp).
"""

from typing import NamedTuple

import numpy as np

from tilingviz.model.geometry.cells import Cell, cell_array, is_black
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.holes import holes_of

# That of the hexagon of side 500, which takes about a gigabyte.
HIGHEST_ORDER = 1500


class Embedding(NamedTuple):
    """The diamond of this order round the point `centre`, and the `holes` in its outline."""

    order: int
    centre: Cell
    holes: Region

    def can_fill_the_holes(self) -> bool:
        """Every cell of the diamond must be covered, so a hole has to be made of whole tiles."""
        if not self.holes.cell_count():
            return True
        from tilingviz.model.graphs.matching import analyse  # SciPy loads slowly

        return analyse(Graph.of(self.holes)) is not None


def embedding_of(region: Region) -> Embedding | None:
    """For a diamond or an (a, b, c) hexagon, unless a glance shows that it cannot be shuffled."""
    if region.refinement.is_beyond_one_matching or region.imbalance():
        return None
    form, motion = recognised(region.unrefined())
    shape = form.shape
    if isinstance(shape, Aztec) and shape.a == shape.b:
        order, centre = max(shape.a, 1), (0, 0)
    elif isinstance(shape, Hexagon) and len(shape.short_sides) == 3:
        # Its two left sides lie on the diamond's. The least diamond has just one way to go on.
        a, b, c = shape.short_sides
        order = max(a + b + c - 1, 1)
        centre = order - c, c
    else:
        return None
    colours = (is_black(hole.cells) for hole in holes_of(shape.lattice, form.hole_cells))
    if order > HIGHEST_ORDER or any(2 * own.sum() != len(own) for own in colours):
        return None
    holes = Grid.of_cells(cell_array(form.hole_cells))
    x, y = np.subtract(centre, shape.lattice.cell_shift(motion.shift)).tolist()
    return Embedding(order, (x, y), Region(shape_of(shape.lattice, holes)))
