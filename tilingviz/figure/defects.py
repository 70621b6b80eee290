"""Holes, fixed tiles and barriers. Each has a mark of its own, so colour alone never tells them."""

import numpy as np

from tilingviz.counting.result import Obstruction
from tilingviz.figure.palette import Palette, mix
from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import cell_array, cell_list, directions_between, tile_array
from tilingviz.model.geometry.grid import Grid

# Cells with a shorter side than this are too small for a defect to catch the eye.
_VISIBLE_POINTS = 16


def _marked(sheet: Sheet, cells: Array) -> Grid:
    mask = Grid.zeros(sheet.box)
    mask.values[mask.index(cells[sheet.box.holds(cells)])] = True
    return mask


def draw(sheet: Sheet, outline: Grid) -> None:
    """The defects that lie in `outline`, which is given on the window."""
    region, palette, lattice = sheet.picture.region, sheet.palette, sheet.lattice
    holes = _marked(sheet, cell_array(region.holes))
    holes.values[...] &= outline.values
    if holes.values.any():
        sheet.fill("hole", holes, palette.hole)

    fixed, barriers = (tile_array(sorted(t)) for t in (region.fixed, region.barriers))
    fixed, barriers = (
        fixed[outline.at(fixed).all(axis=1)],
        barriers[outline.at(barriers).any(axis=1)],
    )
    corners = lattice.tile_polygons(fixed[:, 0], directions_between(fixed[:, 0], fixed[:, 1]))
    sheet.polygons("fixed", corners, palette.fixed)
    sheet.lines("fixed edge", corners[:, [0, 1, 2, 3, 0]], palette.seam, sheet.stroke(0.04, 0, 1.6))
    if not sheet.picture.is_paper:
        sheet.dots("pin", corners.mean(axis=1), sheet.stroke(0.12, 0, 9), palette.white)

    sides = lattice.points(lattice.shared_sides(barriers))
    thickness = sheet.stroke(0.15, 2.8, 10)
    sheet.lines("barrier", sides, palette.barrier, thickness)

    if sheet.point * _VISIBLE_POINTS > 1 and not sheet.picture.is_paper:
        _ring(sheet, "hole", lattice.centres(holes.cells()), Palette.hole, solid=True)
        _ring(sheet, "fixed", corners.mean(axis=1), palette.fixed, solid=True)
        _ring(sheet, "barrier", sides.mean(axis=1), palette.barrier, solid=False)


def _ring(sheet: Sheet, name: str, centres: Array, colour: str, solid: bool) -> None:
    """Rings round the defects that are too small to see, one for each clump."""
    size = _VISIBLE_POINTS * sheet.point
    bins, first = np.unique((centres // size).astype(np.int64), axis=0, return_index=True)
    taken = cell_list(bins)
    occupied = set(taken)

    def is_wide(x: int, y: int) -> bool:
        """Whether the clump runs on for three bins, and so can be seen as it is."""
        lines = ((1, 0), (0, 1), (1, 1), (1, -1))
        return any({(x + i, y + j), (x - i, y - j)} <= occupied for i, j in lines)

    wide = {place for place in taken if is_wide(*place)}
    around = [(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1)]
    chosen = []
    for (x, y), index in zip(taken, first, strict=True):
        if wide.isdisjoint((x + i, y + j) for i, j in around):
            chosen.append(index)
            wide.add((x, y))
    lonely = centres[chosen]
    if len(lonely) > 400:  # then they are a texture, and rings would hide the picture
        return
    radius = max(0.6 * size, 1.3)
    sheet.dots("ring rim", lonely, radius, sheet.palette.white, 4.2 * sheet.point)
    sheet.dots(f"{name} ring", lonely, radius, colour, (2.2 if solid else 1.2) * sheet.point)


def obstruction(sheet: Sheet, found: Obstruction) -> None:
    palette = sheet.palette
    for name, cells, colour in (
        ("helpful", found.helpful, mix(palette.help, palette.bare[1], 0.3)),
        ("neighbour", found.neighbours, mix(palette.warning, palette.paper, 0.62)),
        ("crowded", found.crowded, palette.warning),
    ):
        if len(cells):
            marked = _marked(sheet, cells)
            if sheet.is_dense:
                sheet.mosaic(name, marked.with_values(marked.values.view(np.uint8)), [colour])
            else:
                sheet.polygons(name, sheet.lattice.polygons(marked.cells()), colour)
    if 0 < len(found.crowded) < 100 and sheet.point * _VISIBLE_POINTS > 1:
        _ring(sheet, "crowded", sheet.lattice.centres(found.crowded), palette.warning, solid=True)
