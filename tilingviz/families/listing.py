"""A plain drawing read as shapes, as long as that is quick and of any use."""

from functools import lru_cache

from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import OUTLINE_KINDS
from tilingviz.families.reading import drawn_outline, read
from tilingviz.model.geometry.boundary import MOST_CELLS_TRACED, boundary_loops
from tilingviz.model.geometry.row_lattice import RowLattice, corners_of
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import FreeForm
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.shapes.shape import Shape

# Reading a drawing beyond these would hold up the window, and nobody could use the result.
MOST_CORNERS, MOST_DEFECTS_LISTED = 400, 60


# `zigzags` has no default, since a cache takes two spellings of one call for two calls.
@lru_cache(maxsize=4)
def listed_outline(shape: Shape, *, zigzags: bool) -> Form | None:
    if isinstance(shape, FreeForm) and isinstance(shape.lattice, RowLattice):
        if shape.box.width * shape.box.height > MOST_CELLS_TRACED:
            return None
        loops = boundary_loops(shape.lattice, shape.mask())
        if sum(len(corners_of(loop)) for loop in loops) > MOST_CORNERS:
            return None
    drawn = drawn_outline(shape)
    return (drawn.with_zigzags() if zigzags else drawn.plainest).form.simplest(OUTLINE_KINDS)


@lru_cache(maxsize=4)
def listed_family(region: Region, *, zigzags: bool) -> Family | None:
    number = (
        len(holes_of(region.lattice, region.hole_cells))
        + len(region.fixed_tiles)
        + len(region.barrier_tiles)
    )
    is_readable = number <= MOST_DEFECTS_LISTED and len(region.hole_cells) <= MOST_CELLS_TRACED
    if is_readable and listed_outline(region.shape, zigzags=zigzags):
        return read(region, zigzags)
    return None
