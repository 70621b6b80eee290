"""From a picture to its drawing."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.document.style import Style
from tilingviz.figure import defects, fields, overlays, refinements, tiles, two_tilings
from tilingviz.figure.captions import captioned
from tilingviz.figure.colour_bar import colour_bar
from tilingviz.figure.drawing import Bounds, Drawing, Label, Layer
from tilingviz.figure.labels import draw_labels
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.palette import mix, palette_of
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.figure.sheet import Sheet
from tilingviz.figure.tilted import tilted_layers
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.tilings.halves import halves

_halves = lru_cache(maxsize=1)(halves)


def whole_view(picture: Picture, width_pixels: int | None = None) -> Viewport:
    bounds = picture.bounds
    resolution = width_pixels / bounds.width if width_pixels else None
    return Viewport(bounds, picture.point, resolution)


def draw(picture: Picture, viewport: Viewport | None = None) -> Drawing:
    """The drawing of what is in the viewport; with none, of everything, as vectors."""
    viewport = viewport or whole_view(picture)
    palette = palette_of(picture.style, picture.dark)
    layers: list[Layer] = []
    sheet = Sheet(picture, viewport, palette, layers)
    if picture.is_tilted and picture.tiling is not None:
        layers = tilted_layers(
            picture.tiling, picture.style, palette, viewport.point, picture.is_draft
        )
        return Drawing(viewport.bounds, layers, palette.paper, picture.metadata(), picture.is_draft)
    if picture.is_side_by_side:
        for side, tiling in ((-1, picture.tiling), (1, picture.bottom_chain)):
            alone = Picture(
                picture.region,
                Style().changed(
                    palette=picture.style.palette,
                    colours=picture.style.colours,
                    turned=picture.style.turned,
                ),
                tiling,
                dark=picture.dark,
            )
            _whole(
                Sheet(alone, viewport, palette, layers, side * picture.chain_shift @ picture.turn.T)
            )
        two_tilings.legend(sheet)
        return Drawing(viewport.bounds, layers, palette.paper, picture.metadata())
    if picture.is_split:
        for side in (1, -1):
            _half(Sheet(picture, viewport, palette, layers, side * picture.split_shift), side)
    else:
        _whole(sheet)
    if picture.skeleton:
        return Drawing(viewport.bounds, layers)
    if picture.is_split:
        overlays.axis_line(sheet)
    if (picture.shows("axis") or picture.is_split) and picture.style.axis_numbers:
        overlays.axis_numbers(sheet)
    draw_labels(sheet)
    if picture.bottom_chain is not None:
        two_tilings.legend(sheet)
    elif picture.has_colour_bar:
        colour_bar(sheet)
    return Drawing(viewport.bounds, layers, palette.paper, picture.metadata())


def figure(picture: Picture, texts: list[str], pixels: int | None, transparent: bool) -> Drawing:
    """The whole picture with text under it, for an image this wide or, with None, as vectors.

    In the texts $…$ is mathematics; `escaped` makes any text fit for that.
    """
    return finished(draw(picture, whole_view(picture, pixels)), picture, texts, transparent)


def finished(drawing: Drawing, picture: Picture, texts: list[str], transparent: bool) -> Drawing:
    ink = palette_of(picture.style, picture.dark).ink
    drawing = captioned(drawing, texts, ink, picture.is_paper, picture.printed_cm)
    return replace(drawing, background=None) if transparent else drawing


def _whole(sheet: Sheet) -> None:
    outline = sheet.picture.region.shape.mask().on(sheet.box)
    _body(sheet, outline, _without_holes(sheet, outline))
    if sheet.picture.region.refinement.symmetry:
        refinements.symmetry_marks(sheet)
    refinements.held_mark(sheet)
    if sheet.picture.shows("arctic"):
        overlays.arctic(sheet)


def _without_holes(sheet: Sheet, outline: Grid) -> Grid:
    holes, mask = cell_array(sheet.picture.region.holes), outline.on(sheet.box)
    mask.values[mask.index(holes[sheet.box.holds(holes)])] = False
    return mask


def _body(sheet: Sheet, outline: Grid, mask: Grid) -> None:
    """The cells of `mask` in every view that is on, with the defects within `outline`."""
    picture, tiling = sheet.picture, sheet.picture.tiling
    if not outline.values.any():
        return
    partners = (
        mask.with_values(tiling.partners.on(sheet.box).values * mask.values) if tiling else None
    )
    if tiling is not None and picture.bottom_chain is not None:
        two_tilings.chains(sheet, mask, tiling, picture.bottom_chain)
    elif tiling is not None and picture.second_sample is not None:
        two_tilings.double_dimers(sheet, mask, tiling, picture.second_sample)
    elif not picture.skeleton:
        _views(sheet, mask, partners)
    if picture.shows("axis") and not (picture.is_split or picture.skeleton):
        overlays.axis_line(sheet)
    defects.draw(sheet, outline)
    if picture.region.refinement.weights:
        refinements.weight_ovals(sheet, mask)
    heavy = sheet.stroke(0.13, 2.2, 4.2) if picture.is_paper else sheet.stroke(0.07, 1.0, 2.4)
    # An outlined dent is a bay in the boundary, but a filled one is part of the outline.
    for cells in {"black": [outline], "grey": [outline, mask], "outlined": [mask]}[
        picture.style.holes
    ]:
        sheet.lines(
            "boundary",
            sheet.boundary(cells),
            sheet.palette.ink,
            heavy * max(picture.style.line_width, 0.4),
        )
    if tiling is not None and picture.shows("heights") and not picture.shows("probabilities"):
        fields.height_marks(sheet, mask, tiling)


def _views(sheet: Sheet, mask: Grid, partners: Grid | None) -> None:
    picture = sheet.picture
    shows, probabilities = picture.shows, picture.shows("probabilities")
    coloured = True
    if picture.hole_map is not None:
        tiles.bare(sheet, mask, chequered=False)
        fields.hole_map(sheet, mask, picture.hole_map)
    elif probabilities and picture.probabilities is not None:
        fields.probability_map(sheet, mask, picture.probabilities)
    elif picture.tiling is not None and shows("heights") and not probabilities:
        fields.height_map(sheet, mask, picture.tiling)
    elif partners is not None and shows("tiles") and not probabilities:
        tiles.coloured(sheet, partners, shows("outlines") and picture.style.line_width > 0.3)
        if picture.region.refinement.weights.pattern:
            refinements.shade_weighted_tiles(sheet, partners)
    else:
        coloured = False
        tiles.bare(sheet, mask, chequered=partners is None or not picture.style.needs_tiling)
        if picture.obstruction is not None and not picture.is_paper:
            defects.obstruction(sheet, picture.obstruction)
    if shows("grid") or (partners is None and not coloured):
        tiles.grid(sheet, mask)
    if picture.forced is not None:
        tiles.forced(sheet, mask.with_values(picture.forced.on(sheet.box).values * mask.values))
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
    mask = half.region.shape.mask().on(sheet.box)
    outline = mask.on(sheet.box)
    holes = cell_array(picture.region.holes)
    holes = holes[(picture.axis.heights(holes) * side >= 0) & sheet.box.holds(holes)]
    outline.values[outline.index(holes)] = True

    fixed = {cell for tile in picture.region.fixed for cell in tile}
    standing = np.array([tuple(cell) in fixed for cell in half.dent_cells.tolist()], bool)
    corners = lattice.polygons(half.dent_cells)
    sheet.polygons("dent", corners[~standing], mix(palette.fixed, palette.white, 0.75))
    sheet.polygons("fixed dent", corners[standing], palette.fixed)
    ring = [*range(corners.shape[1]), 0]
    sheet.lines("dent rim", corners[:, ring], palette.fixed, sheet.stroke(0.04, 0.5, 1.6))
    _body(sheet, outline, mask)

    if picture.half_counts is not None:
        _half_count(sheet, side, picture.half_counts[side < 0])


def _half_count(sheet: Sheet, side: int, count: str) -> None:
    """Above or below its half; with an upright axis, under it."""
    picture, page = sheet.picture, sheet.picture.bounds
    point = picture.point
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
    size = min(20 * point, room / estimated_width(text))
    sheet.layers.append(Label(text, x, y, size, sheet.palette.ink))
