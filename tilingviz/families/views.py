"""The same cells, split in other ways into an outline and holes.

A dent is a hole on the rim in one drawing and a notch of the outline in another. Examples can be
compared only when they are all split in one way.
"""

from dataclasses import replace

import numpy as np

from tilingviz.model.geometry.cells import cell_array, cell_list
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.recognise import MOST_CELLS_MISSING, standard_forms
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.holes import holes_of


def with_dents_as_holes(region: Region) -> Region:
    """A hexagon or an Aztec rectangle with holes, unless too much of it would be missing."""
    for form, motion in standard_forms(region, min(region.cell_count(), MOST_CELLS_MISSING)):
        return replace(region.carried(motion, form.shape), hole_cells=form.hole_cells)
    return region


def with_dents_as_notches(region: Region) -> Region:
    """Its holes are just the missing cells that are enclosed."""
    covered = region.covered()
    padded = covered.on(covered.box.grown(region.lattice.cells_in_domain))
    if np.count_nonzero(~padded.values) > MOST_CELLS_MISSING:
        return region
    # They are listed from the bottom up, so the first is all that lies outside.
    _, *enclosed = holes_of(region.lattice, frozenset(cell_list(padded.cells(~padded.values))))
    holes = frozenset(cell for hole in enclosed for cell in cell_list(hole.cells))
    padded.values[padded.index(cell_array(holes))] = True
    shape = shape_of(region.lattice, padded)
    return replace(region.carried(Motion(region.lattice), shape), hole_cells=holes)
