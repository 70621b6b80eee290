"""From a picture to its drawing."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.figure import defects, fields, overlays, tiles
from tilingviz.figure.caption import breadth, captioned
from tilingviz.figure.drawing import Bounds, Drawing, Label, Layer
from tilingviz.figure.palette import mix, palette_of
from tilingviz.figure.picture import POINTS_ACROSS, Picture, Viewport
from tilingviz.figure.sheet import Sheet
from tilingviz.model.axis import halves
from tilingviz.model.grid import Grid
from tilingviz.model.lattice import cell_array

_halves = lru_cache(maxsize=1)(halves)


def whole_view(picture: Picture, width_pixels: int | None = None) -> Viewport:
    bounds = picture.bounds
    resolution = width_pixels / bounds.width if width_pixels else None
    return Viewport(bounds, picture.extent / POINTS_ACROSS, resolution)


def draw(picture: Picture, viewport: Viewport | None = None) -> Drawing:
    """The drawing of what is in the viewport; with none, of everything, as vectors."""
    viewport = viewport or whole_view(picture)
    palette = palette_of(picture.style, picture.dark)
    layers: list[Layer] = []
    sheet = Sheet(picture, viewport, palette, layers)
    if picture.is_split:
        for side in (1, -1):
            _half(Sheet(picture, viewport, palette, layers, side * picture.split_shift), side)
    else:
        outline = picture.region.shape.mask().on(sheet.window)
        _body(sheet, outline, _without_holes(sheet, outline))
        if picture.shows("arctic"):
            overlays.arctic(sheet)
    if picture.skeleton:
        return Drawing(viewport.bounds, layers)
    if picture.is_split:
        overlays.axis_line(sheet)
    if picture.shows("axis") or picture.is_split:
        overlays.axis_numbers(sheet)
    if picture.shows("lengths"):
        overlays.side_lengths(sheet)
    if picture.shows("probabilities") or picture.shows("heights"):
        fields.colour_bar(sheet)
    return Drawing(viewport.bounds, layers, palette.paper, picture.metadata())


def figure(picture: Picture, texts: list[str], pixels: int | None, transparent: bool) -> Drawing:
    """The whole picture with text under it, for an image this wide or, with None, as vectors."""
    ink = palette_of(picture.style, picture.dark).ink
    drawing = captioned(draw(picture, whole_view(picture, pixels)), texts, ink)
    return replace(drawing, background=None) if transparent else drawing


def _without_holes(sheet: Sheet, outline: Grid) -> Grid:
    holes, mask = cell_array(sheet.picture.region.holes), outline.on(sheet.window)
    mask.values[mask.index(holes[sheet.window.holds(holes)])] = False
    return mask


def _body(sheet: Sheet, outline: Grid, mask: Grid) -> None:
    """The cells of `mask` in every view that is on, with the defects within `outline`."""
    picture, tiling = sheet.picture, sheet.picture.tiling
    if not outline.values.any():
        return
    partners = (
        mask.with_values(tiling.partners.on(sheet.window).values * mask.values) if tiling else None
    )
    if partners is not None and picture.bottom_chain is not None:
        bottom_chain = picture.bottom_chain.partners.on(sheet.window).values
        agreed = partners.with_values(partners.values * (partners.values == bottom_chain))
        tiles.bare(sheet, mask, chequered=False)
        tiles.coloured(sheet, agreed, outlined=True)
        tiles.outlines(sheet, agreed, on_colour=True)
        tiles.loops(
            sheet, *(mask.with_values(v - agreed.values) for v in (partners.values, bottom_chain))
        )
    elif not picture.skeleton:
        _views(sheet, mask, partners)
    width = sheet.stroke(0.07, 1.0, 2.4) * max(picture.style.line_width, 0.4)
    sheet.lines("boundary", sheet.boundary(outline), sheet.palette.ink, width)
    if picture.shows("axis") and not (picture.is_split or picture.skeleton):
        overlays.axis_line(sheet)
    defects.draw(sheet, outline)
    if tiling is not None and picture.shows("heights") and not picture.shows("probabilities"):
        fields.height_marks(sheet, mask, tiling)


def _views(sheet: Sheet, mask: Grid, partners: Grid | None) -> None:
    picture = sheet.picture
    shows, probabilities = picture.shows, picture.shows("probabilities")
    coloured = True
    if probabilities and picture.probabilities is not None:
        fields.probability_map(sheet, mask, picture.probabilities)
    elif picture.tiling is not None and shows("heights") and not probabilities:
        fields.height_map(sheet, mask, picture.tiling)
    elif partners is not None and shows("tiles") and not probabilities:
        tiles.coloured(sheet, partners, shows("outlines") and picture.style.line_width > 0.3)
    else:
        coloured = False
        tiles.bare(sheet, mask, chequered=partners is None or not picture.style.needs_tiling)
        if picture.obstruction is not None:
            defects.obstruction(sheet, picture.obstruction)
    if shows("grid") or (partners is None and not coloured):
        tiles.grid(sheet, mask)
    if partners is not None:
        if shows("outlines") and not probabilities:
            tiles.outlines(sheet, partners, coloured)
        if shows("paths"):
            tiles.paths(sheet, partners, coloured)
        if shows("matching"):
            tiles.matching(sheet, mask, partners, coloured)


def _half(sheet: Sheet, side: int) -> None:
    picture, palette, lattice = sheet.picture, sheet.palette, sheet.lattice
    assert picture.tiling is not None
    half = _halves(picture.tiling, picture.axis)[side < 0]
    mask = half.region.shape.mask().on(sheet.window)
    outline = mask.on(sheet.window)
    holes = cell_array(picture.region.holes)
    holes = holes[(picture.axis.heights(holes) * side >= 0) & sheet.window.holds(holes)]
    outline.values[outline.index(holes)] = True

    fixed = {cell for tile in picture.region.fixed for cell in tile}
    standing = np.array([tuple(cell) in fixed for cell in half.dent_cells.tolist()], bool)
    corners = lattice.polygons(half.dent_cells)
    sheet.polygons("dent", corners[~standing], mix(palette.fixed, palette.rim, 0.75))
    sheet.polygons("fixed dent", corners[standing], palette.fixed)
    ring = [*range(corners.shape[1]), 0]
    sheet.lines("dent rim", corners[:, ring], palette.fixed, sheet.stroke(0.04, 0.5, 1.6))
    _body(sheet, outline, mask)

    if picture.half_counts is not None:
        _half_count(sheet, side, picture.half_counts[side < 0])


def _half_count(sheet: Sheet, side: int, count: str) -> None:
    """Above or below its half; with an upright axis, under it."""
    picture, page = sheet.picture, sheet.picture.bounds
    point = picture.extent / POINTS_ACROSS
    dx, dy = side * picture.axis.normal() @ picture.turn
    x = float(Bounds.around(picture.outline).corners()[:, 0].mean())
    y, room = page.bottom + 13 * point, 2 * (x - page.left)
    if abs(dy) < 0.1:
        name, room = "Left" if dx < 0 else "Right", room / 2
        x += math.copysign(room / 2, dx)
    elif dy > 0:
        name, y = "Upper", page.top - 13 * point
    else:
        name = "Lower"
    text = f"{name} half: {count}"
    size = min(20 * point, room / breadth(text))
    sheet.layers.append(Label(text, x, y, size, sheet.palette.ink))
