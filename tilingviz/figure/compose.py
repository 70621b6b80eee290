"""From a picture to its drawing."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.document.style import Style
from tilingviz.figure import defects, fields, graphs, overlays, refinements, tiles, two_tilings
from tilingviz.figure.captions import captioned
from tilingviz.figure.colour_bar import colour_bar
from tilingviz.figure.drawing import DASHED, Bounds, Drawing, Label, closed
from tilingviz.figure.labels import draw_labels
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.mesh_sheet import MeshSheet
from tilingviz.figure.palette import mix, palette_of
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.figure.sheet import Sheet, within
from tilingviz.figure.tilted import tilted_layers
from tilingviz.model.geometry.cells import cell_array, cell_list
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
    if picture.is_tilted and picture.tiling is not None:
        layers = tilted_layers(
            picture.tiling, picture.style, palette, viewport.point, picture.is_draft
        )
        return Drawing(viewport.bounds, layers, palette.paper, picture.metadata(), picture.is_draft)
    kind = Sheet if picture.region.lattice.has_rows else MeshSheet
    sheet = kind(picture, viewport, palette, [])
    if picture.is_side_by_side:
        _side_by_side(sheet)
    else:
        if picture.is_split:
            _half(sheet, 1)
            _half(sheet, -1)
        else:
            _whole(sheet)
        if picture.skeleton:
            return Drawing(viewport.bounds, sheet.layers)
        _lettering(sheet)
    return Drawing(viewport.bounds, sheet.layers, palette.paper, picture.metadata())


def figure(picture: Picture, texts: list[str], pixels: int | None, transparent: bool) -> Drawing:
    """The whole picture with text under it, for an image this wide or, with None, as vectors.

    In the texts $…$ is mathematics; `escaped` makes any text fit for that.
    """
    return finished(draw(picture, whole_view(picture, pixels)), picture, texts, transparent)


def finished(drawing: Drawing, picture: Picture, texts: list[str], transparent: bool) -> Drawing:
    ink = palette_of(picture.style, picture.dark).ink
    drawing = captioned(drawing, texts, ink, picture.is_paper, picture.printed_cm)
    return replace(drawing, background=None) if transparent else drawing


def _side_by_side(sheet: Sheet) -> None:
    """The two chains of CFTP, each as a plain tiling."""
    picture, style = sheet.picture, sheet.picture.style
    plain = Style(palette=style.palette, colours=style.colours, turned=style.turned)
    shift = picture.chain_shift @ picture.turn.T
    for sign, tiling in ((-1, picture.tiling), (1, picture.bottom_chain)):
        alone = Picture(picture.region, plain, tiling, dark=picture.dark)
        _whole(replace(sheet, picture=alone, shift=sign * shift))
    two_tilings.legend(sheet)


def _lettering(sheet: Sheet) -> None:
    """What lies over all the cells: the axis between two halves, numbers, labels and a key."""
    picture = sheet.picture
    if picture.is_split:
        overlays.axis_line(sheet)
    if (picture.shows("axis") or picture.is_split) and picture.style.axis_numbers:
        overlays.axis_numbers(sheet)
    draw_labels(sheet)
    if picture.bottom_chain is not None:
        two_tilings.legend(sheet)
    elif picture.has_colour_bar:
        colour_bar(sheet)


def _whole(sheet: Sheet) -> None:
    region = sheet.picture.region
    outline = region.shape.mask().on(sheet.box)
    holes = sheet.marked(cell_array(region.hole_cells))
    _body(sheet, outline, outline.with_values(outline.values & ~holes.values))
    if region.refinement.symmetry:
        refinements.symmetry_marks(sheet)
    refinements.held_mark(sheet)
    if sheet.picture.shows("arctic"):
        overlays.arctic(sheet)


def _body(sheet: Sheet, outline: Grid, mask: Grid) -> None:
    """Draws the cells of `mask` in every view that is on. `outline` has the holes too."""
    picture, tiling = sheet.picture, sheet.picture.tiling
    if not outline.values.any():
        return
    if sheet.lattice.is_graph and not picture.skeleton:
        graphs.edges(sheet, outline, mask)
    if tiling is not None and picture.bottom_chain is not None:
        two_tilings.chains(sheet, mask, tiling, picture.bottom_chain)
    elif tiling is not None and picture.second_sample is not None:
        two_tilings.double_dimers(sheet, mask, tiling, picture.second_sample)
    elif not picture.skeleton:
        _views(sheet, mask)
    if picture.shows("axis") and not (picture.is_split or picture.skeleton):
        overlays.axis_line(sheet)
    if sheet.lattice.is_graph and not picture.skeleton:
        graphs.vertices(sheet, mask)
    defects.draw(sheet, outline)
    if picture.region.refinement.weights:
        refinements.weight_ovals(sheet, mask)
    heavy = sheet.stroke(0.13, 2.2, 4.2) if picture.is_paper else sheet.stroke(0.07, 1.0, 2.4)
    width = heavy * max(picture.style.line_width, 0.4)
    # An outlined dent is a bay in the boundary, but a filled one is part of the outline.
    bounded = {"black": [outline], "grey": [outline, mask], "outlined": [mask]}
    for cells in bounded[picture.style.holes]:
        sheet.lines("boundary", sheet.boundary(cells), sheet.palette.ink, width)
    if picture.region.free:
        sheet.lines("free side", sheet.walls(*sheet.free_sides), sheet.palette.ink, width, DASHED)
    if tiling is not None and picture.shows("heights") and not picture.shows("probabilities"):
        fields.height_marks(sheet, mask, tiling)


def _views(sheet: Sheet, mask: Grid) -> None:
    """Colours the cells by one view, and draws the lines of the others over them."""
    picture, shows = sheet.picture, sheet.picture.shows
    partners = None if picture.tiling is None else tiles.laid(sheet, mask, picture.tiling)
    is_coloured = _colour_cells(sheet, mask, partners)
    if not is_coloured:
        tiles.bare(sheet, mask, chequered=partners is None or not picture.style.needs_tiling)
        if picture.obstruction is not None and not picture.is_paper:
            defects.obstruction(sheet, picture.obstruction)
        is_outlined = shows("outlines") and picture.style.line_width > 0
        if sheet.lattice.is_graph and partners is not None and is_outlined:
            tiles.blank(sheet, partners)  # or an edge between its outlines would be a triple bond
    if shows("grid") or (partners is None and not is_coloured):
        tiles.grid(sheet, mask)
    if picture.forced is not None:
        tiles.forced(sheet, within(mask, picture.forced))
    if partners is not None:
        if shows("outlines") and not shows("probabilities"):
            tiles.outlines(sheet, partners, is_coloured)
        if shows("paths"):
            tiles.paths(sheet, partners, is_coloured)
        if shows("matching"):
            tiles.matching(sheet, mask, partners, is_coloured)


def _colour_cells(sheet: Sheet, mask: Grid, partners: Grid | None) -> bool:
    """Draws the first view that is on and fills the cells. Returns whether there was one."""
    picture, shows = sheet.picture, sheet.picture.shows
    if picture.hole_map is not None:
        tiles.bare(sheet, mask, chequered=False)
        fields.hole_map(sheet, mask, picture.hole_map)
    elif shows("probabilities"):
        if picture.probabilities is None:
            return False
        fields.probability_map(sheet, mask, picture.probabilities)
    elif shows("heights") and picture.tiling is not None:
        fields.height_map(sheet, mask, picture.tiling)
    elif shows("tiles") and partners is not None:
        if picture.region.free:  # a cell whose tile has no room to stick out is left bare
            bare = mask.with_values(mask.values & (partners.values == 0))
            sheet.fill("uncovered", bare, sheet.palette.bare[0])
        tiles.coloured(sheet, partners, shows("outlines") and picture.style.line_width > 0.3)
        if picture.region.refinement.weights.pattern:
            refinements.shade_weighted_tiles(sheet, partners)
    else:
        return False
    return True


def _half(whole: Sheet, sign: int) -> None:
    """Draws the upper half, for the sign +1, or the lower half, moved away from the axis."""
    picture, palette = whole.picture, whole.palette
    assert picture.tiling is not None
    sheet = replace(whole, shift=sign * picture.split_shift)
    index = 0 if sign > 0 else 1
    half = _halves(picture.tiling, picture.axis)[index]

    fixed = {cell for tile in picture.region.fixed_tiles for cell in tile}
    is_fixed = np.array([cell in fixed for cell in cell_list(half.dent_cells)], bool)
    dents = sheet.lattice.polygons(half.dent_cells)
    sheet.polygons("dent", dents[~is_fixed], mix(palette.fixed, palette.white, 0.75))
    sheet.polygons("fixed dent", dents[is_fixed], palette.fixed)
    sheet.lines("dent rim", closed(dents), palette.fixed, sheet.stroke(0.04, 0.5, 1.6))

    mask = half.region.shape.mask().on(sheet.box)
    holes = cell_array(picture.region.hole_cells)
    own_holes = sheet.marked(holes[picture.axis.heights(holes) * sign >= 0])
    _body(sheet, mask.with_values(mask.values | own_holes.values), mask)
    if picture.half_counts is not None:
        _half_count(sheet, sign, picture.half_counts[index])


def _half_count(sheet: Sheet, sign: int, count: str) -> None:
    """Writes it above or below its half. Halves that lie side by side have theirs under them."""
    picture, page, point = sheet.picture, sheet.picture.bounds, sheet.picture.point
    dx, dy = sign * picture.axis.normal() @ picture.turn
    x, y = float(Bounds.around(picture.outline).centre()[0]), page.bottom + 13 * point
    width = 2 * (x - page.left)
    if abs(dy) < 0.1:
        name = "Left" if dx < 0 else "Right"
        width /= 2
        x += math.copysign(width / 2, dx)
    elif dy > 0:
        name, y = "Upper", page.top - 13 * point
    else:
        name = "Lower"
    text = f"{name} half: {count}"
    size = min(20 * point, width / estimated_width(text))
    sheet.layers.append(Label(text, x, y, size, sheet.palette.ink))
