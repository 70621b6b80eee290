"""The views of a tiling, and of a region without one.

A grid of `partners` has 1 + the direction from each cell to its partner, or 0 where no tile lies.
`on_colour` says whether the lines are drawn over a coloured view, or over bare cells.
"""

from string import ascii_lowercase

import numpy as np

from tilingviz.figure.drawing import closed
from tilingviz.figure.palette import kinds_of_tiles, mix, tile_colour_numbers, tile_colours
from tilingviz.figure.sheet import Sheet, within
from tilingviz.model.arrays import Cells, Directions, Points
from tilingviz.model.geometry.cells import DIRECTIONS, is_lesser, opposite, tiles_from
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.tilings.tiling import Tiling


def _from_black(sheet: Sheet, partners: Grid) -> tuple[Cells, Directions]:
    """The black cell of each tile, and the direction from it to the white one.

    Without two colours it is the lesser cell.
    """
    is_chosen = (partners.values > 0) & sheet.lattice.black(partners.box)
    cells, directions = partners.cells(is_chosen), partners.values[is_chosen].astype(np.int64) - 1
    if sheet.lattice.is_bipartite:
        return cells, directions
    is_first = is_lesser(cells, sheet.lattice.across(cells, directions))
    return cells[is_first], directions[is_first]


def laid(sheet: Sheet, mask: Grid, tiling: Tiling) -> Grid:
    """The tiling's partners in the mask, and those of any tiles that stick out of it."""
    return (
        tiling.with_overhangs.on(sheet.box) if tiling.region.free else within(mask, tiling.partners)
    )


def centre_lines(sheet: Sheet, partners: Grid) -> Points:
    """[tile, end]: from the centre of the black cell to that of the white one."""
    return sheet.lattice.centres(sheet.lattice.tiles_from(*_from_black(sheet, partners)))


def cell_colours(sheet: Sheet, partners: Grid) -> Grid:
    """The number of the colour of each cell's tile, counted from 1 as a mosaic takes it."""
    of_black = tile_colour_numbers(in_rows(sheet.lattice), sheet.picture.style) + 1
    of_white = of_black[opposite(np.array(DIRECTIONS))]
    # One look-up serves both colours: a white cell's five codes follow a black one's.
    table = np.array([0, *of_black, 0, *of_white], np.uint8)
    return partners.with_values(table[partners.values + np.uint8(5) * ~partners.box.black()])


def bare(sheet: Sheet, mask: Grid, chequered: bool) -> None:
    black, white = sheet.palette.bare
    if (
        chequered
        and sheet.lattice.is_bipartite
        and sheet.resolves(3)
        and not sheet.picture.is_paper
    ):
        numbers = np.where(sheet.lattice.black(mask.box), np.uint8(1), np.uint8(2))
        sheet.mosaic("cell", mask.with_values(mask.values * numbers), [black, white])
    else:
        sheet.fill("region", mask, white)


def coloured(sheet: Sheet, partners: Grid, outlined: bool) -> None:
    picture, palette = sheet.picture, sheet.palette
    colours = tile_colours(sheet.lattice, palette)
    if picture.shows("paths") or picture.shows("matching"):
        colours = [mix(colour, palette.white, 0.5) for colour in colours]
    if sheet.is_dense:
        sheet.mosaic("tile", cell_colours(sheet, partners), colours)
        return
    sheet.fill("underlay", partners, mix(colours[0], colours[1], 0.6))
    cells, directions = _from_black(sheet, partners)
    numbers = kinds_of_tiles(sheet.lattice, picture.style, cells, directions)
    for number, colour in enumerate(colours):
        picked = numbers == number
        corners = sheet.lattice.tile_polygons(cells[picked], directions[picked])
        sheet.polygons(f"tile {ascii_lowercase[number]}", corners, colour, abutting=not outlined)


def blank(sheet: Sheet, partners: Grid) -> None:
    corners = sheet.lattice.tile_polygons(*_from_black(sheet, partners))
    sheet.polygons("blank tile", corners, sheet.palette.paper)


def outlines(sheet: Sheet, partners: Grid, on_colour: bool) -> None:
    if not sheet.resolves(3.5 if on_colour else 1.5):
        return
    if sheet.lattice.is_graph:
        bands = closed(sheet.lattice.tile_polygons(*_from_black(sheet, partners)))
        width = sheet.stroke(0.02, 0.3, 1.2) * sheet.picture.style.line_width
        sheet.lines("outline", bands, sheet.palette.seam if on_colour else sheet.palette.ink, width)
        return
    width = sheet.stroke(0.04, 0 if on_colour else 0.3, 1.6) * sheet.picture.style.line_width
    colour = sheet.palette.seam if on_colour else sheet.palette.ink
    sheet.lines("outline", sheet.tile_sides(partners), colour, width)


def grid(sheet: Sheet, mask: Grid) -> None:
    if not sheet.resolves(4):
        return
    palette = sheet.palette
    if sheet.picture.is_paper:
        colour = mix(palette.ink, palette.paper, 0.45)
    else:
        colour = mix(palette.ink, palette.bare[0], 0.62)
    width = sheet.stroke(0.022, 0, 0.8) * max(sheet.picture.style.line_width, 0.3)
    sheet.lines("grid", sheet.inner_sides(mask), colour, width)


def matching(sheet: Sheet, mask: Grid, partners: Grid, on_colour: bool) -> None:
    """The matched edges. Where the cells are large, all of the dual graph is drawn too."""
    if not sheet.resolves(1.5):
        return
    lattice, palette = sheet.lattice, sheet.palette
    shows_graph = sheet.point < 0.09 and not sheet.is_dense
    if shows_graph:
        edges = lattice.possible_tiles(mask)
        faint = mix(palette.ink, palette.paper, 0.55)
        sheet.lines("edge", lattice.centres(edges), faint, sheet.stroke(0.025, 0, 1))
    ink = palette.seam if on_colour else palette.ink
    sheet.lines("matched", centre_lines(sheet, partners), ink, sheet.bold_stroke(0.15, 9))
    if shows_graph:
        radius = sheet.stroke(0.13, 0, 8)
        sheet.dots("vertex", lattice.centres(mask.cells()), radius, palette.seam)
        whites = mask.cells(mask.values & ~lattice.black(mask.box))
        sheet.dots("white vertex", lattice.centres(whites), 0.72 * radius, palette.white)


def paths(sheet: Sheet, partners: Grid, on_colour: bool) -> None:
    """A path enters a tile by one fixed side of its black cell and leaves by the opposite side
    of its white cell. The tile that lies across that side carries no path.
    """
    if not sheet.resolves(1):
        return
    lattice, colour = in_rows(sheet.lattice), sheet.palette.path
    entry = lattice.paths_enter
    cells, directions = _from_black(sheet, partners)
    blacks, whites = tiles_from(cells, directions)[directions != entry].swapaxes(0, 1)
    sides = np.stack([lattice.sides(blacks, entry), lattice.sides(whites, opposite(entry))], axis=1)
    if sheet.picture.dark and not on_colour:
        colour = mix(colour, sheet.palette.white, 0.55)
    sheet.lines("path", lattice.points(sides.mean(axis=2)), colour, sheet.bold_stroke(0.16, 7))


def forced(sheet: Sheet, partners: Grid) -> None:
    """Shades these tiles, and gives each its own outline."""
    colour = sheet.palette.forced
    if sheet.is_dense:
        sheet.mosaic("forced", partners.with_values(np.sign(partners.values)), [colour])
    else:
        sheet.polygons("forced", sheet.lattice.tile_polygons(*_from_black(sheet, partners)), colour)
    outlines(sheet, partners, on_colour=True)
