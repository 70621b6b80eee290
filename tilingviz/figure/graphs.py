"""What a graph has in place of a grid: its edges under the tiles, and its vertices over them."""

import numpy as np

from tilingviz.figure.drawing import DOTTED, closed
from tilingviz.figure.palette import mix
from tilingviz.figure.sheet import Sheet
from tilingviz.model.geometry.cells import tile_list
from tilingviz.model.geometry.grid import Grid


def edges(sheet: Sheet, outline: Grid, mask: Grid) -> None:
    """Those that a hole or a barrier has taken away are dotted."""
    lattice, palette, barriers = sheet.lattice, sheet.palette, sheet.picture.region.barrier_tiles
    pairs = lattice.possible_tiles(outline)
    is_usable = np.array([tile not in barriers for tile in tile_list(pairs)], bool)
    is_usable &= mask.at(pairs).all(axis=1)
    width = sheet.stroke(0.03, 0.3, 2.2) * max(sheet.picture.style.line_width, 0.3)
    faint = mix(palette.ink, palette.paper, 0.45)
    sheet.lines("missing edge", lattice.centres(pairs[~is_usable]), faint, width, DOTTED)
    # Two samples are drawn in lines too, which must stand out.
    ink = mix(palette.ink, palette.paper, 0 if sheet.picture.second_sample is None else 0.85)
    sheet.lines("graph edge", lattice.centres(pairs[is_usable]), ink, width)


def vertices(sheet: Sheet, mask: Grid) -> None:
    """They are white, unless a view gives each a colour of its own."""
    picture, discs = sheet.picture, sheet.lattice.polygons(mask.cells())
    if picture.probabilities is not None:
        are_white = picture.style.probability_map(sheet.lattice) == "all"
    else:
        are_white = picture.tiling is not None
    if are_white:
        sheet.polygons("vertex", discs, sheet.palette.white)
    sheet.lines("vertex rim", closed(discs), sheet.palette.ink, sheet.stroke(0.025, 0.3, 1.8))
