"""The views of a tiling, and of a region without one.

A grid of `partners` has 1 + the direction from each cell to its partner, or 0 where no tile lies.
`on_colour` says whether the lines are drawn over a coloured view, or over bare cells.
"""

import numpy as np

from tilingviz.figure.palette import mix, tile_colour_numbers
from tilingviz.figure.sheet import Sheet, beside, pairs_around, within
from tilingviz.model.arrays import Cells, Directions, Points
from tilingviz.model.geometry.cells import DIRECTIONS, RIGHT, UP, opposite, tiles_from
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.tilings.tiling import Tiling


def _from_black(partners: Grid) -> tuple[Cells, Directions]:
    """The black cell of each tile, and the direction from it to the white one."""
    is_chosen = (partners.values > 0) & partners.box.black()
    return partners.cells(is_chosen), partners.values[is_chosen].astype(np.int64) - 1


def laid(sheet: Sheet, mask: Grid, tiling: Tiling) -> Grid:
    """The tiling's partners in the mask, and those of any tiles that stick out of it."""
    return (
        tiling.with_overhangs.on(sheet.box) if tiling.region.free else within(mask, tiling.partners)
    )


def centre_lines(sheet: Sheet, partners: Grid) -> Points:
    """[tile, end]: from the centre of the black cell to that of the white one."""
    return sheet.lattice.centres(tiles_from(*_from_black(partners)))


def cell_colours(sheet: Sheet, partners: Grid) -> Grid:
    """The number of the colour of each cell's tile, counted from 1 as a mosaic takes it."""
    of_black = tile_colour_numbers(sheet.lattice, sheet.picture.style) + 1
    of_white = of_black[opposite(np.array(DIRECTIONS))]
    # One look-up serves both colours: a white cell's five codes follow a black one's.
    table = np.array([0, *of_black, 0, *of_white], np.uint8)
    return partners.with_values(table[partners.values + np.uint8(5) * ~partners.box.black()])


def bare(sheet: Sheet, mask: Grid, chequered: bool) -> None:
    black, white = sheet.palette.bare
    if chequered and sheet.resolves(3) and not sheet.picture.is_paper:
        numbers = np.where(mask.box.black(), np.uint8(1), np.uint8(2))
        sheet.mosaic("cell", mask.with_values(mask.values * numbers), [black, white])
    else:
        sheet.fill("region", mask, white)


def coloured(sheet: Sheet, partners: Grid, outlined: bool) -> None:
    picture, palette = sheet.picture, sheet.palette
    colours = list(palette.tiles)
    if picture.shows("paths") or picture.shows("matching"):
        colours = [mix(colour, palette.white, 0.5) for colour in colours]
    if sheet.is_dense:
        sheet.mosaic("tile", cell_colours(sheet, partners), colours)
        return
    sheet.fill("underlay", partners, mix(colours[0], colours[1], 0.6))
    cells, directions = _from_black(partners)
    numbers = tile_colour_numbers(sheet.lattice, picture.style)[directions]
    for number, colour in enumerate(colours):
        picked = numbers == number
        corners = sheet.lattice.tile_polygons(cells[picked], directions[picked])
        sheet.polygons(f"tile {'abcd'[number]}", corners, colour, abutting=not outlined)


def outlines(sheet: Sheet, partners: Grid, on_colour: bool) -> None:
    if not sheet.resolves(3.5 if on_colour else 1.5):
        return
    # A side is drawn if a tile lies on either hand of it, and none lies across it.
    is_tiled = partners.values > 0
    right, up = (
        (is_tiled | beside(is_tiled, direction)) & (partners.values != direction + 1)
        for direction in (RIGHT, UP)
    )
    width = sheet.stroke(0.04, 0 if on_colour else 0.3, 1.6) * sheet.picture.style.line_width
    colour = sheet.palette.seam if on_colour else sheet.palette.ink
    sheet.lines("outline", sheet.solid_walls(right, up), colour, width)


def grid(sheet: Sheet, mask: Grid) -> None:
    if not sheet.resolves(4):
        return
    palette, inside = sheet.palette, mask.values
    if sheet.picture.is_paper:
        colour = mix(palette.ink, palette.paper, 0.45)
    else:
        colour = mix(palette.ink, palette.bare[0], 0.62)
    width = sheet.stroke(0.022, 0, 0.8) * max(sheet.picture.style.line_width, 0.3)
    walls = sheet.walls(inside & beside(inside, RIGHT), inside & beside(inside, UP))
    sheet.lines("grid", walls, colour, width)


def matching(sheet: Sheet, mask: Grid, partners: Grid, on_colour: bool) -> None:
    """The matched edges. Where the cells are large, all of the dual graph is drawn too."""
    if not sheet.resolves(1.5):
        return
    lattice, palette = sheet.lattice, sheet.palette
    shows_graph = sheet.point < 0.09 and not sheet.is_dense
    if shows_graph:
        edges, _ = pairs_around(lattice, mask, 0)
        faint = mix(palette.ink, palette.paper, 0.55)
        sheet.lines("edge", lattice.centres(edges), faint, sheet.stroke(0.025, 0, 1))
    ink = palette.seam if on_colour else palette.ink
    sheet.lines("matched", centre_lines(sheet, partners), ink, sheet.bold_stroke(0.15, 9))
    if shows_graph:
        radius = sheet.stroke(0.13, 0, 8)
        sheet.dots("vertex", lattice.centres(mask.cells()), radius, palette.seam)
        whites = mask.cells(mask.values & ~mask.box.black())
        sheet.dots("white vertex", lattice.centres(whites), 0.72 * radius, palette.white)


def paths(sheet: Sheet, partners: Grid, on_colour: bool) -> None:
    """A path enters a tile by one fixed side of its black cell and leaves by the opposite side
    of its white cell. The tile that lies across that side carries no path.
    """
    if not sheet.resolves(1):
        return
    lattice, colour = sheet.lattice, sheet.palette.path
    entry = lattice.appearance.paths_enter
    cells, directions = _from_black(partners)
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
        sheet.polygons("forced", sheet.lattice.tile_polygons(*_from_black(partners)), colour)
    outlines(sheet, partners, on_colour=True)
