"""The views of a tiling, and of a region without one."""

import numpy as np

from tilingviz.figure.palette import mix, tile_colour_numbers
from tilingviz.figure.sheet import Sheet, beside
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import RIGHT, STEPS, UP
from tilingviz.model.geometry.grid import Grid


def _from_black(partners: Grid) -> tuple[Array, Array]:
    leading = (partners.values > 0) & partners.box.black()
    return partners.cells(leading), partners.values[leading].astype(np.int64) - 1


def centre_lines(sheet: Sheet, partners: Grid) -> Array:
    cells, directions = _from_black(partners)
    return sheet.lattice.centres(np.stack([cells, cells + STEPS[directions]], axis=1))


def bare(sheet: Sheet, mask: Grid, chequered: bool) -> None:
    black, white = sheet.palette.bare
    if chequered and sheet.resolves(3) and not sheet.picture.is_paper:
        sheet.mosaic(
            "cell",
            mask.with_values(mask.values * (2 - mask.box.black()).astype(np.uint8)),
            [black, white],
        )
    else:
        sheet.fill("region", mask, white)


def coloured(sheet: Sheet, partners: Grid, outlined: bool) -> None:
    picture, palette = sheet.picture, sheet.palette
    numbers = tile_colour_numbers(sheet.lattice, picture.style)
    colours = list(palette.tiles)
    if picture.shows("paths") or picture.shows("matching"):
        colours = [mix(colour, palette.white, 0.5) for colour in colours]
    if sheet.is_dense:
        table = np.array([0, *(numbers + 1), 0, *(np.roll(numbers, 2) + 1)], np.uint8)
        index = partners.values + np.uint8(5) * ~partners.box.black()
        sheet.mosaic("tile", partners.with_values(table[index]), colours)
        return
    sheet.fill("underlay", partners, mix(colours[0], colours[1], 0.6))
    cells, directions = _from_black(partners)
    for number, colour in enumerate(colours):
        picked = numbers[directions] == number
        corners = sheet.lattice.tile_polygons(cells[picked], directions[picked])
        sheet.polygons(f"tile {'abcd'[number]}", corners, colour, abutting=not outlined)


def outlines(sheet: Sheet, partners: Grid, on_colour: bool) -> None:
    if not sheet.resolves(3.5 if on_colour else 1.5):
        return
    code = partners.values
    marked = [((code > 0) | (beside(code, way) > 0)) & (code != way + 1) for way in (RIGHT, UP)]
    width = sheet.stroke(0.04, 0 if on_colour else 0.3, 1.6) * sheet.picture.style.line_width
    colour = sheet.palette.seam if on_colour else sheet.palette.ink
    sheet.lines("outline", sheet.walls(*marked), colour, width)


def grid(sheet: Sheet, mask: Grid) -> None:
    if sheet.resolves(4):
        marked = [mask.values & beside(mask.values, way) for way in (RIGHT, UP)]
        colour = mix(sheet.palette.ink, sheet.palette.bare[0], 0.62)
        if sheet.picture.is_paper:
            colour = mix(sheet.palette.ink, sheet.palette.paper, 0.45)
        width = sheet.stroke(0.022, 0, 0.8) * max(sheet.picture.style.line_width, 0.3)
        sheet.lines("grid", sheet.walls(*marked), colour, width)


def matching(sheet: Sheet, mask: Grid, partners: Grid, on_colour: bool) -> None:
    if not sheet.resolves(1.5):
        return
    lattice, palette = sheet.lattice, sheet.palette
    ink = palette.seam if on_colour else palette.ink
    detailed = sheet.point < 0.09 and not sheet.is_dense
    if detailed:
        blacks = mask.cells(mask.values & mask.box.black())
        edges = np.concatenate(
            [np.stack([blacks, blacks + STEPS[d]], 1) for d in lattice.directions[0]]
        )
        faint = mix(palette.ink, palette.paper, 0.55)
        sheet.lines(
            "edge", lattice.centres(edges[mask.at(edges[:, 1])]), faint, sheet.stroke(0.025, 0, 1)
        )
    width = sheet.stroke(0.15, 0, 9) * max(sheet.picture.style.line_width, 0.3) ** 0.5
    sheet.lines("matched", centre_lines(sheet, partners), ink, width)
    if detailed:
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
    entry = sheet.lattice.appearance.paths_enter
    cells, directions = _from_black(partners)
    cells, directions = cells[directions != entry], directions[directions != entry]
    sides = [
        sheet.lattice.sides(cells, entry),
        sheet.lattice.sides(cells + STEPS[directions], entry ^ 2),
    ]
    ends = sheet.lattice.points(np.stack(sides, axis=1).mean(axis=2))
    on_dark = sheet.picture.dark and not on_colour
    colour = mix(sheet.palette.path, sheet.palette.white, 0.55 * on_dark)
    sheet.lines(
        "path",
        ends,
        colour,
        sheet.stroke(0.16, 0, 7) * max(sheet.picture.style.line_width, 0.3) ** 0.5,
    )


def forced(sheet: Sheet, partners: Grid) -> None:
    """Shaded, each with its own outline."""
    cells, directions = _from_black(partners)
    if sheet.is_dense:
        sheet.mosaic(
            "forced",
            partners.with_values((partners.values > 0).view(np.uint8)),
            [sheet.palette.forced],
        )
    else:
        sheet.polygons(
            "forced", sheet.lattice.tile_polygons(cells, directions), sheet.palette.forced
        )
    outlines(sheet, partners, on_colour=True)
