"""Two tilings of one region at once: as loops, and as the two chains of CFTP."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.figure import tiles
from tilingviz.figure.drawing import Bounds, Label, Polygons
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.palette import RAMP_STEPS, mix
from tilingviz.figure.sheet import Sheet
from tilingviz.figure.tiles import centre_lines
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.tilings.surface import height_gaps
from tilingviz.model.tilings.tiling import Tiling

# From one loop deep to the deepest. Dark enough to stand out from the pale agreed tiles.
_APART = ("#f59a3c", "#d6204f", "#5a1246")
_APART_IN_GREY = ("#8a8a8a", "#505050", "#101010")
_SHADES = 12
_gaps = lru_cache(maxsize=1)(height_gaps)


def _differing(sheet: Sheet, mask: Grid, first: Tiling, second: Tiling) -> tuple[Grid, Grid, Grid]:
    """The tiles that they share, and those that each has alone."""
    ours, theirs = (
        tiling.partners.on(sheet.box).values * mask.values for tiling in (first, second)
    )
    same = ours == theirs
    return (
        mask.with_values(ours * same),
        mask.with_values(ours * ~same),
        mask.with_values(theirs * ~same),
    )


def double_dimers(sheet: Sheet, mask: Grid, first: Tiling, second: Tiling) -> None:
    """Laid over each other, two tilings give doubled edges and closed loops."""
    palette, width = sheet.palette, sheet.picture.style.line_width
    shared, *own = _differing(sheet, mask, first, second)
    depth = _gaps(first, second).on(sheet.box).values * mask.values
    shades = [mix(palette.bare[1], palette.tiles[1], share) for share in np.linspace(0, 0.9, 5)]
    sheet.mosaic(
        "depth",
        mask.with_values((mask.values * (1 + np.minimum(depth, 4))).astype(np.uint8)),
        shades,
    )
    if sheet.resolves(5):
        faint = mix(palette.ink, palette.bare[1], 0.7)
        sheet.lines(
            "doubled edge", centre_lines(sheet, shared), faint, sheet.stroke(0.07, 0, 3) * width
        )
    if sheet.resolves(1.5):
        lines = np.concatenate([centre_lines(sheet, partners) for partners in own])
        sheet.lines("loop", lines, palette.ink, sheet.stroke(0.17, 0, 6) * max(width, 0.3) ** 0.5)


def _apart_shades(sheet: Sheet) -> list[str]:
    stops = _APART_IN_GREY if sheet.picture.style.palette == "greyscale" else _APART
    return replace(sheet.palette, stops=stops).ramp()[:: RAMP_STEPS // _SHADES][:_SHADES]


def chains(sheet: Sheet, mask: Grid, top: Tiling, bottom: Tiling) -> None:
    """Tiles where the two surfaces have met, and solid colour by their distance where not."""
    gaps = _gaps(top, bottom)
    apart = gaps.on(sheet.box).values * mask.values
    shared = _differing(sheet, mask, top, bottom)[0]
    sheet.fill("region", mask, sheet.palette.bare[1])
    tiles.coloured(sheet, shared, outlined=True)
    tiles.outlines(sheet, shared, on_colour=True)
    # On a fixed scale, so that the colour drains away as the chains approach.
    deepest = max(min(gaps.box.width, gaps.box.height) / 2, 2)
    levels = np.minimum(np.sqrt((apart - 1).clip(0) / deepest) * _SHADES, _SHADES - 1).astype(
        np.uint8
    )
    sheet.mosaic("apart", mask.with_values((apart > 0) * (levels + 1)), _apart_shades(sheet))


def legend(sheet: Sheet) -> None:
    picture, palette, point = sheet.picture, sheet.palette, sheet.picture.point
    page, size = picture.bounds, 21 * picture.point
    y = page.top - 20 * point
    if picture.is_side_by_side:
        for text, side in (("top chain", -1), ("bottom chain", 1)):
            x = float(page.centre()[0] + side * picture.chain_shift[0])
            sheet.layers.append(Label(text, x, page.top - 34 * point, 2 * size, palette.ink))
        return
    entries = (
        ("chains agree", list(palette.tiles[:3])),
        ("still apart", _apart_shades(sheet)[::5]),
    )
    size = min(size, page.width / 24)
    x = float(page.centre()[0]) - size * sum(estimated_width(text) + 4.4 for text, _ in entries) / 2
    for text, colours in entries:
        for colour in colours:
            swatch = Bounds(x, y - size / 2, x + size, y + size / 2)
            sheet.layers.append(Polygons("legend", swatch.corners()[None], colour))
            x += size
        sheet.layers.append(Label(text, x + 0.4 * size, y, size, palette.ink, "start"))
        x += size * (estimated_width(text) + 1.4)
