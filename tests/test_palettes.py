"""Colours that mean different things look different."""

import math

import pytest

from tilingviz.document.style import HOLE_STYLES, PALETTES, Style
from tilingviz.figure.palette import palette_of, ramp, rgb


def gap(stops, colours):
    """The least distance in red, green and blue. Two greys 25 levels apart have 43."""
    return min(math.dist(rgb(shade), rgb(colour)) for shade in ramp(stops) for colour in colours)


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize("holes", HOLE_STYLES)
@pytest.mark.parametrize("name", PALETTES)
def test_no_colour_of_a_map_looks_like_a_hole(name, holes, dark):
    palette = palette_of(Style(palette=name, holes=holes), dark)
    assert gap(palette.stops, [palette.hole]) > (180 if holes == "black" else 45)


@pytest.mark.parametrize(
    "style",
    [
        *(Style(palette=name) for name in PALETTES),
        Style(palette="custom", colours=("#ffd0e8", "#f080c0", "#c02080", "#8060c0")),
    ],
)
def test_where_the_chains_are_apart_looks_like_no_tile_and_no_hole(style):
    palette = palette_of(style, dark=False)
    least = 55 if style.palette == "greyscale" else 80
    assert gap(palette.apart, [*palette.tiles, palette.hole]) > least
