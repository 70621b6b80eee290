"""Two tilings of one region at once: as loops, and as the two chains of CFTP."""

from functools import lru_cache

import numpy as np

from tilingviz.figure import tiles
from tilingviz.figure.drawing import Bounds, Label, rectangle
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.palette import RAMP_STEPS, mix, ramp, tile_colour_numbers
from tilingviz.figure.sheet import Sheet, within
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.tilings.surface import height_gaps
from tilingviz.model.tilings.tiling import Tiling

_SHADES = 12
_gaps = lru_cache(maxsize=1)(height_gaps)


def _differing(sheet: Sheet, mask: Grid, first: Tiling, second: Tiling) -> list[Grid]:
    """As partners, the tiles that they share, those of the first alone and those of the second."""
    ours, theirs = (tiles.laid(sheet, mask, each).values for each in (first, second))
    same = ours == theirs
    return [mask.with_values(values) for values in (ours * same, ours * ~same, theirs * ~same)]


def double_dimers(sheet: Sheet, mask: Grid, first: Tiling, second: Tiling) -> None:
    """Laid over each other, two tilings give doubled edges and closed loops."""
    palette = sheet.palette
    shared, *own = _differing(sheet, mask, first, second)
    shades = [mix(palette.bare[1], palette.tiles[1], share) for share in np.linspace(0, 0.9, 5)]
    if sheet.lattice.has_rows:
        depths = within(mask, _gaps(first, second)).values
    else:  # without heights, a cell is only on a loop or not
        depths = (own[0].values > 0).astype(np.uint8)
    numbers = np.minimum(depths + 1, len(shades)).astype(np.uint8)
    sheet.mosaic("depth", mask.with_values(mask.values * numbers), shades)
    if sheet.resolves(5):
        faint = mix(palette.ink, palette.bare[1], 0.7)
        width = sheet.stroke(0.07, 0, 3) * sheet.picture.style.line_width
        sheet.lines("doubled edge", tiles.centre_lines(sheet, shared), faint, width)
    if sheet.resolves(1.5):
        lines = np.concatenate([tiles.centre_lines(sheet, partners) for partners in own])
        sheet.lines("loop", lines, palette.ink, sheet.bold_stroke(0.17, 6))


def _apart_shades(sheet: Sheet) -> list[str]:
    return ramp(sheet.palette.apart)[:: RAMP_STEPS // _SHADES][:_SHADES]


def chains(sheet: Sheet, mask: Grid, top: Tiling, bottom: Tiling) -> None:
    """Tiles where the two surfaces have met, and solid colour by their distance where not."""
    shared = _differing(sheet, mask, top, bottom)[0]
    sheet.fill("region", mask, sheet.palette.bare[1])
    tiles.coloured(sheet, shared, outlined=True)
    tiles.outlines(sheet, shared, on_colour=True)
    gaps = _gaps(top, bottom)
    apart = within(mask, gaps).values
    # On a fixed scale, so that the colour drains away as the chains approach.
    deepest = max(min(gaps.values.shape) / 2, 2)
    shares = np.sqrt((apart - 1).clip(0) / deepest)
    numbers = np.minimum(shares * _SHADES, _SHADES - 1).astype(np.uint8) + 1
    sheet.mosaic("apart", mask.with_values((apart > 0) * numbers), _apart_shades(sheet))


def legend(sheet: Sheet) -> None:
    picture, palette, point = sheet.picture, sheet.palette, sheet.picture.point
    page, size = picture.bounds, 21 * point
    if picture.is_side_by_side:
        for text, side in (("top chain", -1), ("bottom chain", 1)):
            x = float(page.centre()[0] + side * picture.chain_shift[0])
            sheet.layers.append(Label(text, x, page.top - 34 * point, 2 * size, palette.ink))
        return
    in_use = np.unique(tile_colour_numbers(in_rows(sheet.lattice), picture.style))
    entries = (
        ("chains agree", [palette.tiles[number] for number in in_use]),
        ("still apart", _apart_shades(sheet)[::5]),
    )
    size = min(size, page.width / 24)
    ems = sum(len(colours) + estimated_width(text) + 1.4 for text, colours in entries)
    x = float(page.centre()[0]) - size * ems / 2
    y = page.top - 20 * point
    for text, colours in entries:
        for colour in colours:
            swatch = Bounds(x, y - size / 2, x + size, y + size / 2)
            sheet.layers.append(rectangle("legend", swatch, colour))
            x += size
        sheet.layers.append(Label(text, x + 0.4 * size, y, size, palette.ink, "start"))
        x += size * (estimated_width(text) + 1.4)
