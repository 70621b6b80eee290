"""Quantities shown in colour with a colour bar: probabilities, heights and the next hole."""

from functools import lru_cache

import numpy as np

from tilingviz.figure.drawing import DASHED, Bounds, Label, Lines, Polygons
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.palette import RAMP_STEPS
from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import STEPS
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.tilings.heights import Heights
from tilingviz.model.tilings.hole_map import HoleMap, approximately
from tilingviz.model.tilings.probabilities import Probabilities, directions_of
from tilingviz.model.tilings.tiling import Tiling

_POINTS_TO_TELL_COLOURS = 14
_by_cell = lru_cache(maxsize=1)(Probabilities.by_cell)


@lru_cache(maxsize=1)
def _surface(tiling: Tiling) -> tuple[Heights, Grid, int]:
    """The heights, their values at the cells' centres, and a whole number above them all."""
    found = tiling.height_function()
    centres = found.at_centres()
    return found, centres, int(centres.values[tiling.partners.values > 0].max(initial=0) + 1.5)


def _levels(shares: Array) -> Array:
    return np.asarray(np.rint(np.clip(shares, 0, 1) * (RAMP_STEPS - 1)), np.uint8)


def probability_map(sheet: Sheet, mask: Grid, probabilities: Probabilities) -> None:
    kind, ramp = sheet.picture.style.probability_map(sheet.lattice), sheet.palette.ramp()
    values = _by_cell(probabilities).on(sheet.box).values
    if kind not in ("all", "likeliest"):
        ways = np.array(directions_of(kind, sheet.picture.region))
        shares = np.where(
            mask.box.black(), values[..., ways].sum(-1), values[..., ways ^ 2].sum(-1)
        )
    elif kind == "likeliest" or not sheet.resolves(2):
        shares = values.max(axis=-1)
    else:
        _kites(sheet, mask, values, ramp)
        return
    _field(sheet, "probability", mask, shares)


def _field(sheet: Sheet, name: str, mask: Grid, shares: Array) -> None:
    ramp = sheet.palette.ramp()
    if not sheet.is_dense:  # or transparent paper shows where four cells meet
        sheet.fill("underlay", mask, ramp[RAMP_STEPS // 2])
    sheet.mosaic(name, mask.with_values(mask.values * (_levels(shares) + 1)), ramp)


def _kites(sheet: Sheet, mask: Grid, values: Array, ramp: list[str]) -> None:
    """Each possible tile colours the kite between the centres of its two cells."""
    lattice = sheet.lattice
    sheet.fill("underlay", mask, ramp[0])
    blacks = mask.cells(mask.values & mask.box.black())
    kites, levels = [], []
    for way in lattice.directions[0]:
        cells = blacks[mask.at(blacks + STEPS[way])]
        start, end = lattice.points(lattice.sides(cells, way)).transpose(1, 0, 2)
        kites.append(
            np.stack([lattice.centres(cells), start, lattice.centres(cells + STEPS[way]), end], 1)
        )
        levels.append(_levels(values[(*mask.index(cells), way)]))
    corners, level = np.concatenate(kites), np.concatenate(levels)
    for number in np.unique(level[level > 0]):
        sheet.polygons(
            f"probability {number + 1}", corners[level == number], ramp[number], abutting=True
        )
    # No tile lies across the boundary, and what is left there must not read as probability 0.
    slivers = []
    for colour, ways in enumerate(lattice.directions):
        own = mask.cells(mask.values & (mask.box.black() != colour))
        for way in ways:
            cells = own[~mask.at(own + STEPS[way])]
            side = lattice.points(lattice.sides(cells, way))
            slivers.append(np.concatenate([side, lattice.centres(cells)[:, None]], axis=1))
    sheet.polygons("no tile", np.concatenate(slivers), sheet.palette.bare[0], abutting=True)


def height_map(sheet: Sheet, mask: Grid, tiling: Tiling) -> None:
    _, centres, highest = _surface(tiling)
    _field(sheet, "height", mask, centres.on(sheet.box).values / highest)


def hole_map(sheet: Sheet, mask: Grid, found: HoleMap) -> None:
    (low, high), known = found.span(), found.known.on(sheet.box).values
    shares = (found.logarithms.on(sheet.box).values - low) / max(high - low, 1e-6)
    numbers = known * (_levels(shares) + 1)
    if sheet.point * _POINTS_TO_TELL_COLOURS > 1:  # or every other cell would pale the map
        beside = np.maximum(np.roll(numbers, 1, axis=1), np.roll(numbers, -1, axis=1))
        numbers = np.where(known, numbers, beside)
    sheet.mosaic("next hole", mask.with_values(mask.values * numbers), sheet.palette.ramp())


def height_marks(sheet: Sheet, mask: Grid, tiling: Tiling) -> None:
    """The cut where the height jumps, and each vertex's height if there is room."""
    surface, lattice = _surface(tiling)[0], sheet.lattice
    cut = mask.with_values(np.zeros_like(mask.values))
    cut.values[cut.index(surface.cut[mask.at(surface.cut)])] = True
    segments = sheet.walls(np.zeros_like(cut.values), cut.values)
    sheet.lines("cut casing", segments, sheet.palette.white, 6 * sheet.point)
    sheet.lines("cut", segments, sheet.palette.barrier, 3.2 * sheet.point, DASHED)
    if sheet.point < 1 / 46:
        cells = mask.cells()
        corners = lattice.corners(cells).reshape(-1, 2)
        vertices, first = np.unique(corners, axis=0, return_index=True)
        numbers = [str(height) for height in surface.at_corners(cells).ravel()[first]]
        sheet.badges("height", numbers, lattice.points(vertices), 9.5)


def colour_bar(sheet: Sheet) -> None:
    picture, point = sheet.picture, sheet.point
    room = 72
    if picture.hole_map is not None:
        (low, high), room = picture.hole_map.span(), 108
        shares = (
            (0, 0.5, 1)
            if high > low + 1 and picture.shows("hole-map")
            else (0, 1)
            if high > low + 1e-6
            else (0,)
        )
        ticks = {float(x): approximately(low + x * (high - low), 2) for x in shares}
        title = ["tilings with", "a hole there,", "log scale"]
    elif picture.shows("probabilities"):
        ticks = {0.0: "0", 0.25: "0.25", 0.5: "0.5", 0.75: "0.75", 1.0: "1"}
        kind, tile = picture.style.probability_map(sheet.lattice), sheet.lattice.tile_name
        which = {"all": "of each", "likeliest": "of likeliest"}.get(kind, f"of {kind}")
        title = ["probability", which, tile]
    elif picture.tiling is not None:
        highest = _surface(picture.tiling)[2]
        ticks = {height / highest: str(height) for height in (0, highest // 2, highest)}
        title = ["height"]
    else:
        return
    # Beside the figure, or at the edge of the view when that is closer.
    view, page = sheet.viewport.bounds, picture.bounds
    heading = (17 * len(title) + 10) * point
    length = min(300 * point, 0.9 * page.height - heading)
    left = min(page.right, view.right) - room * point
    middle = np.clip(
        page.centre()[1] - heading / 2, view.bottom + length / 2, view.top - length / 2 - heading
    )
    if picture.is_mapped_unasked:  # in the corner, which most figures leave free
        left, length = view.right - 0.85 * room * point, 70 * point
        middle = view.top - heading - length / 2 - 6 * point
    bar = Bounds(left, middle - length / 2, left + 16 * point, middle + length / 2)
    if view.right < page.right - point or picture.is_mapped_unasked:
        backing = Bounds(
            left - 26 * point, bar.bottom - 14 * point, view.right, bar.top + heading + 6 * point
        )
        sheet.layers.append(Polygons("backing", backing.corners()[None], sheet.palette.paper))
    for step, colour in enumerate(sheet.palette.ramp()):
        band = bar._replace(bottom=bar.bottom + length * step / RAMP_STEPS)
        sheet.layers.append(Polygons(f"bar {step + 1}", band.corners()[None], colour))
    frame = bar.corners()[[0, 1, 2, 3, 0]][None]
    sheet.layers.append(Lines("bar frame", frame, sheet.palette.ink, 0.8 * point))
    for share, text in ticks.items():
        x, y = bar.right + 7 * point, bar.bottom + share * length
        size = min(15, (0.85 * room - 25) / estimated_width(text))
        sheet.layers.append(
            Label(text, x, y, size * point, sheet.palette.ink, "start", serif=picture.is_paper)
        )
    for line, text in enumerate(reversed(title)):
        x, y = left + 24 * point, bar.top + (20 + 17 * line) * point
        sheet.layers.append(
            Label(text, x, y, 14 * point, sheet.palette.ink, serif=picture.is_paper)
        )
