"""Quantities shown in colour: probabilities, heights and the counts with the next hole."""

from functools import lru_cache

import numpy as np

from tilingviz.figure.drawing import DASHED
from tilingviz.figure.palette import RAMP_STEPS, ramp
from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Bytes, Floats
from tilingviz.model.geometry.cells import opposite
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.tilings.heights import Heights
from tilingviz.model.tilings.hole_map import HoleMap
from tilingviz.model.tilings.probabilities import Probabilities, directions_of
from tilingviz.model.tilings.tiling import Tiling

_POINTS_TO_TELL_COLOURS = 14
_by_cell = lru_cache(maxsize=1)(Probabilities.by_cell)
_likeliest = lru_cache(maxsize=1)(Probabilities.likeliest)


@lru_cache(maxsize=1)
def heights_of(tiling: Tiling) -> tuple[Heights, Grid, int]:
    """The heights, their values at the cells' centres, and a whole number above them all."""
    found = tiling.height_function()
    centres = found.at_centres()
    return found, centres, int(centres.values[tiling.partners.values > 0].max(initial=0) + 1.5)


def _ramp_steps(shares: Floats) -> Bytes:
    """Which colour of the ramp shows each value from 0 to 1."""
    return np.asarray(np.rint(np.clip(shares, 0, 1) * (RAMP_STEPS - 1)), np.uint8)


def probability_map(sheet: Sheet, mask: Grid, probabilities: Probabilities) -> None:
    kind = sheet.picture.style.probability_map(sheet.lattice)
    if kind == "all" and sheet.resolves(2):
        _kites(sheet, mask, probabilities)
    elif kind in ("all", "likeliest"):
        _field(sheet, "probability", mask, _likeliest(probabilities).on(sheet.box).values)
    else:
        values = _by_cell(probabilities).on(sheet.box).values  # [row, column, direction]
        directions = np.array(directions_of(kind, sheet.picture.region))
        of_black = values[..., directions].sum(axis=-1)
        of_white = values[..., opposite(directions)].sum(axis=-1)
        _field(sheet, "probability", mask, np.where(mask.box.black(), of_black, of_white))


def _field(sheet: Sheet, name: str, mask: Grid, shares: Floats) -> None:
    colours = ramp(sheet.palette.stops)
    if not sheet.is_dense:  # or transparent paper shows where four cells meet
        sheet.fill("underlay", mask, colours[RAMP_STEPS // 2])
    sheet.mosaic(name, mask.with_values(mask.values * (_ramp_steps(shares) + 1)), colours)


def _kites(sheet: Sheet, mask: Grid, probabilities: Probabilities) -> None:
    """Each possible tile colours the kite between the centres of its two cells."""
    lattice, colours = sheet.lattice, ramp(sheet.palette.stops)
    sheet.fill("underlay", mask, colours[0])
    is_shown = mask.at(probabilities.pairs).all(axis=1)
    tiles, steps = probabilities.pairs[is_shown], _ramp_steps(probabilities.values[is_shown])
    start, end = lattice.sides_between(tiles).swapaxes(0, 1)
    first, second = lattice.centres(tiles).swapaxes(0, 1)
    kites = (
        lattice.shapes_of(tiles)
        if lattice.is_graph
        else np.stack([first, start, second, end], axis=1)
    )
    for step in np.unique(steps if lattice.is_graph else steps[steps > 0]):
        name = f"probability {step + 1}"
        sheet.polygons(name, kites[steps == step], colours[step], abutting=True)
    if not lattice.is_graph:
        # No tile lies across the boundary, and what is left there must not read as probability 0.
        cells, directions = lattice.all_sides(mask.cells())
        is_outer = ~mask.at(lattice.across(cells, directions))
        cells, directions = cells[is_outer], directions[is_outer]
        slivers = np.hstack(
            [lattice.side_points(cells, directions), lattice.centres(cells[:, None])]
        )
        sheet.polygons("no tile", slivers, sheet.palette.bare[0], abutting=True)


def height_map(sheet: Sheet, mask: Grid, tiling: Tiling) -> None:
    _, centres, highest = heights_of(tiling)
    _field(sheet, "height", mask, centres.on(sheet.box).values / highest)


def hole_map(sheet: Sheet, mask: Grid, found: HoleMap) -> None:
    low, high = found.span()
    known = found.known.on(sheet.box).values
    shares = (found.logarithms.on(sheet.box).values - low) / max(high - low, 1e-6)
    numbers = known * (_ramp_steps(shares) + 1)
    if sheet.point * _POINTS_TO_TELL_COLOURS > 1:  # or every other cell would pale the map
        beside = np.maximum(np.roll(numbers, 1, axis=1), np.roll(numbers, -1, axis=1))
        numbers = np.where(known, numbers, beside)
    sheet.mosaic("next hole", mask.with_values(mask.values * numbers), ramp(sheet.palette.stops))


def height_marks(sheet: Sheet, mask: Grid, tiling: Tiling) -> None:
    """Draws the cut where the height jumps, and each vertex's height if the cells are large."""
    heights, lattice = heights_of(tiling)[0], in_rows(sheet.lattice)
    is_below_cut = sheet.marked(heights.cut).values & mask.values
    segments = sheet.walls(np.zeros_like(is_below_cut), is_below_cut)
    sheet.cased_lines("cut", segments, sheet.palette.barrier, width=3.2, casing=6, dashes=DASHED)
    if sheet.point < 1 / 46:
        cells = mask.cells()
        corners = lattice.corners(cells).reshape(-1, 2)
        vertices, first = np.unique(corners, axis=0, return_index=True)
        numbers = [str(height) for height in heights.at_corners(cells).ravel()[first]]
        sheet.badges("height", numbers, lattice.points(vertices), 9.5)
