"""The key to the colours of probabilities, heights and the map of the next hole."""

import numpy as np

from tilingviz.figure.drawing import Bounds, Label, Lines, closed, rectangle
from tilingviz.figure.fields import heights_of
from tilingviz.figure.letters import estimated_width
from tilingviz.figure.palette import RAMP_STEPS, ramp
from tilingviz.figure.picture import Picture
from tilingviz.figure.sheet import Sheet
from tilingviz.model.tilings.hole_map import approximately

_TITLE_LEADING = 17  # in points


def _scale(picture: Picture) -> tuple[list[str], dict[float, str]]:
    """The lines of the title, and the ticks' texts by their share of the bar's length."""
    if picture.hole_map is not None:
        low, high = picture.hole_map.span()
        shares = [0.0]
        if high > low + 1 and picture.shows("hole-map"):
            shares.append(0.5)
        if high > low + 1e-6:
            shares.append(1)
        ticks = {share: approximately(low + share * (high - low), 2) for share in shares}
        return ["tilings with", "a hole there,", "log scale"], ticks
    if picture.shows("probabilities"):
        lattice = picture.region.lattice
        kind = picture.style.probability_map(lattice)
        title = ["probability", "of each" if kind == "all" else f"of {kind}", lattice.tile_name]
        return title, {share: f"{share:g}" for share in (0, 0.25, 0.5, 0.75, 1)}
    if picture.tiling is not None:
        _, _, highest = heights_of(picture.tiling)
        return ["height"], {height / highest: str(height) for height in (0, highest // 2, highest)}
    return [], {}


def colour_bar(sheet: Sheet) -> None:
    """Draws it beside the figure, or at the edge of the view when that is closer."""
    picture, palette, point, layers = sheet.picture, sheet.palette, sheet.point, sheet.layers
    title, ticks = _scale(picture)
    if not ticks:
        return
    view, page = sheet.viewport.bounds, picture.bounds
    column = 72 if picture.hole_map is None else 108  # in points, for the bar and its ticks
    heading = (_TITLE_LEADING * len(title) + 10) * point
    if picture.is_mapped_unasked:  # in the corner, which most figures leave free
        length = 70 * point
        left = view.right - 0.85 * column * point
        middle = view.top - heading - length / 2 - 6 * point
    else:
        length = min(300 * point, 0.9 * page.height - heading)
        left = min(page.right, view.right) - column * point
        lowest, highest = view.bottom + length / 2, view.top - length / 2 - heading
        middle = np.clip(page.centre()[1] - heading / 2, lowest, highest)
    bar = Bounds(left, middle - length / 2, left + 16 * point, middle + length / 2)

    if view.right < page.right - point or picture.is_mapped_unasked:  # it may lie over the figure
        top = bar.top + heading + 6 * point
        backing = Bounds(left - 26 * point, bar.bottom - 14 * point, view.right, top)
        layers.append(rectangle("backing", backing, palette.paper))
    for step, colour in enumerate(ramp(palette.stops)):
        band = bar._replace(bottom=bar.bottom + length * step / RAMP_STEPS)
        layers.append(rectangle(f"bar {step + 1}", band, colour))
    layers.append(Lines("bar frame", closed(bar.corners()[None]), palette.ink, 0.8 * point))
    for share, text in ticks.items():
        x, y = bar.right + 7 * point, bar.bottom + share * length
        size = min(15, (0.85 * column - 25) / estimated_width(text)) * point
        layers.append(Label(text, x, y, size, palette.ink, "start", serif=picture.is_paper))
    for line, text in enumerate(reversed(title)):
        x, y = left + 24 * point, bar.top + (20 + _TITLE_LEADING * line) * point
        layers.append(Label(text, x, y, 14 * point, palette.ink, serif=picture.is_paper))
