"""Holes, fixed tiles and barriers. Each has a mark of its own, so colour alone never tells them."""

from itertools import product

import numpy as np

from tilingviz.counting.result import Obstruction
from tilingviz.figure.drawing import closed
from tilingviz.figure.palette import Palette, mix
from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Points
from tilingviz.model.geometry.cells import cell_array, cell_list, tile_array
from tilingviz.model.geometry.grid import Grid

# Cells with a shorter side than this are too small for a defect to catch the eye.
_VISIBLE_POINTS = 16
# More rings than this would be a texture, and would hide the picture.
_MOST_RINGS = 400


def draw(sheet: Sheet, outline: Grid) -> None:
    """Draws the defects that lie in `outline`, the mask of the cells with the holes."""
    region, palette, lattice = sheet.picture.region, sheet.palette, sheet.lattice
    holes = cell_array(region.hole_cells)
    holes = holes[outline.at(holes)]
    hole_mask = sheet.marked(holes)
    if len(holes):
        sheet.fill("hole", hole_mask, palette.hole)

    fixed = tile_array(sorted(region.fixed_tiles))
    fixed = fixed[outline.at(fixed).all(axis=1)]
    corners = lattice.shapes_of(fixed)
    sheet.polygons("fixed", corners, palette.fixed)
    sheet.lines("fixed edge", closed(corners), palette.seam, sheet.stroke(0.04, 0, 1.6))
    pins = lattice.sides_between(fixed).mean(axis=1)
    if not sheet.picture.is_paper:
        sheet.dots("pin", pins, sheet.stroke(0.12, 0, 9), palette.white)

    barriers = tile_array(sorted(region.barrier_tiles))
    sides = lattice.sides_between(barriers[outline.at(barriers).any(axis=1)])
    sheet.lines("barrier", sides, palette.barrier, sheet.stroke(0.15, 2.8, 10))

    if sheet.point * _VISIBLE_POINTS > 1 and not sheet.picture.is_paper:
        _rings(sheet, "hole", lattice.centres(hole_mask.cells()), Palette.hole)
        _rings(sheet, "fixed", pins, palette.fixed)
        _rings(sheet, "barrier", sides.mean(axis=1), palette.barrier, points=1.2)


def _rings(sheet: Sheet, name: str, centres: Points, colour: str, points: float = 2.2) -> None:
    """Rings, so many `points` thick, round the defects that are too small to see."""
    size = _VISIBLE_POINTS * sheet.point
    lonely = _small_clumps(centres, size)
    if len(lonely) <= _MOST_RINGS:
        radius = max(0.6 * size, 1.3)
        sheet.dots("ring rim", lonely, radius, sheet.palette.white, 4.2 * sheet.point)
        sheet.dots(f"{name} ring", lonely, radius, colour, points * sheet.point)


def _small_clumps(centres: Points, size: float) -> Points:
    """One point of each clump that is too small to see, found by square bins of this size."""
    bins, first = np.unique((centres // size).astype(np.int64), axis=0, return_index=True)
    first_in = dict(zip(cell_list(bins), first, strict=True))

    def is_wide(x: int, y: int) -> bool:
        """Whether the clump runs on for three bins, and so can be seen as it is."""
        lines = ((1, 0), (0, 1), (1, 1), (1, -1))
        return any((x + i, y + j) in first_in and (x - i, y - j) in first_in for i, j in lines)

    visible = {place for place in first_in if is_wide(*place)}
    chosen = []
    for (x, y), index in first_in.items():
        if visible.isdisjoint(product((x - 1, x, x + 1), (y - 1, y, y + 1))):
            chosen.append(index)
            visible.add((x, y))
    return centres[chosen]


def obstruction(sheet: Sheet, found: Obstruction) -> None:
    """Tints the cells that explain why there is no tiling."""
    palette = sheet.palette
    for name, cells, colour in (
        ("helpful", found.helpful, mix(palette.help, palette.bare[1], 0.3)),
        ("neighbour", found.neighbours, mix(palette.warning, palette.paper, 0.62)),
        ("crowded", found.crowded, palette.warning),
    ):
        if len(cells):
            marked = sheet.marked(cells)
            if sheet.is_dense:
                sheet.mosaic(name, marked.with_values(marked.values.view(np.uint8)), [colour])
            else:
                sheet.polygons(name, sheet.lattice.polygons(marked.cells()), colour)
    if 0 < len(found.crowded) < 100 and sheet.point * _VISIBLE_POINTS > 1:
        _rings(sheet, "crowded", sheet.lattice.centres(found.crowded), palette.warning)
