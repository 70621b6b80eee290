"""All the tilings of a small region on one sheet."""

import math
from dataclasses import replace

import numpy as np

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.figure.compose import draw
from tilingviz.figure.drawing import Drawing, Layer, moved_layers
from tilingviz.figure.palette import palette_of
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.model.errors import InputError, NoTilingError
from tilingviz.model.progress import Progress, Report

MOST_ON_A_SHEET = 1000
# With more columns the lines are drawn thicker, so that they survive the shrinking.
_COLUMNS_AT_USUAL_WIDTH = 2.5


def contact_sheet(picture: Picture, report: Report) -> Drawing:
    from tilingviz.counting.dispatch import count
    from tilingviz.counting.listing import tilings

    region = picture.region
    # With weights, the count would be their sum and not the number of tilings.
    number = int(count(region.unweighted(), report=report).value)
    if not number:
        raise NoTilingError("the region has no tiling")
    if number > MOST_ON_A_SHEET:
        raise InputError(
            f"a sheet holds {MOST_ON_A_SHEET:,} tilings, and this region has "
            f"{Numeral.of(number).headline}"
        )
    views = picture.style.views & {"tiles", "outlines", "matching", "paths", "forced"}
    if views <= {"forced"}:  # which shows no tiling
        views |= {"outlines"}
    style = replace(picture.style, views=views, tilt=(0, 0))
    small = Picture(region, style, dark=picture.dark, forced=picture.forced)
    frame = small.bounds.grown(0.05 * small.extent)
    columns = _columns(number, frame.width / frame.height)
    view = Viewport(small.bounds, small.point * max(columns / _COLUMNS_AT_USUAL_WIDTH, 1))
    layers: list[Layer] = []
    for index, tiling in enumerate(tilings(region)):
        report(Progress("Drawing", index / number))
        row, column = divmod(index, columns)
        offset = np.array([column * frame.width, -row * frame.height])
        layers += moved_layers(draw(replace(small, tiling=tiling), view).layers, offset)
    rows = math.ceil(number / columns)
    bounds = frame._replace(
        right=frame.left + columns * frame.width, bottom=frame.top - rows * frame.height
    )
    return Drawing(bounds, layers, palette_of(style, picture.dark).paper, small.metadata())


def _columns(number: int, proportion: float) -> int:
    """So many that the sheet is about 3 by 2. A full last row is preferred: 20 are 5 by 4."""
    ideal = math.sqrt(1.5 * number / proportion)
    return min(
        range(1, number + 1), key=lambda c: abs(math.log(c / ideal)) + (0.25 if number % c else 0)
    )
