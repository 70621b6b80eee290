"""Colours."""

import colorsys
import math
from dataclasses import dataclass, replace

import numpy as np

from tilingviz.document.style import Style
from tilingviz.model.arrays import Cells, Directions, Indices
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import RowLattice

RAMP_STEPS = 64

# Off triangles and squares, a tile's kind is its direction in so many steps of a whole turn.
_HUES = 24


def rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def mix(first: str, second: str, share: float) -> str:
    """`share` of the second colour in the first."""
    channels = zip(rgb(first), rgb(second), strict=True)
    return "#" + bytes(round(a * (1 - share) + b * share) for a, b in channels).hex()


def ramp(stops: tuple[str, ...]) -> list[str]:
    """Evenly spaced colours, from the first stop through the others to the last."""
    places = np.linspace(0, len(stops) - 1, RAMP_STEPS)
    lows = np.minimum(places.astype(int), len(stops) - 2)
    return [mix(stops[i], stops[i + 1], place - i) for i, place in zip(lows, places, strict=True)]


@dataclass(frozen=True)
class Palette:
    """The first three tile colours go from light to dark, so that lozenges read as lit cubes.

    The colour bar runs through the `stops`, and the gap between the chains of CFTP through `apart`.
    Neither comes near the colour of a hole. A `seam` is a tile's outline on its colour, and `bare`
    has the colours of black and of white cells without tiles. Unlike `paper` and `ink`, `white`
    and `seam` stay as they are in the dark theme.
    """

    tiles: tuple[str, ...]
    stops: tuple[str, ...] = ("#8552c9", "#3f87c9", "#23ab9a", "#8ad35a", "#fbe83a")
    apart: tuple[str, ...] = ("#f583c8", "#d6208a", "#961060")
    fixed: str = "#d6204f"
    barrier: str = "#d6204f"
    path: str = "#b3330f"
    forced: str = "#b9bfc7"
    help: str = "#5fc9a4"
    warning: str = "#f08a3c"
    seam: str = "#1b2733"
    hole: str = "#0b0d10"
    white: str = "#ffffff"
    paper: str = "#ffffff"
    ink: str = "#1b2733"
    bare: tuple[str, str] = ("#d2dae4", "#f3f5f8")


_PALETTES = {
    "default": Palette(("#f7e6b5", "#6db3dc", "#2f6ba3", "#e9a23b")),
    "greyscale": Palette(
        ("#f5f5f5", "#c2c2c2", "#8a8a8a", "#dcdcdc"),
        ("#747474", "#e2e2e2"),
        apart=("#686868", "#404040"),
        fixed="#484848",
        barrier="#000000",
        path="#000000",
        forced="#cfcfcf",
        help="#9a9a9a",
        warning="#6a6a6a",
        seam="#000000",
        hole="#000000",
        ink="#000000",
        bare=("#e0e0e0", "#f6f6f6"),
    ),
    "contrast": Palette(
        ("#fff34d", "#22b8ff", "#1537c9", "#ff9500"),
        fixed="#f0003c",
        barrier="#f0003c",
        path="#d00000",
        seam="#000000",
        ink="#000000",
    ),
}


_APART_IN_GREEN = ("#6fdc5a", "#1fa83c", "#0c702c")
_LIGHTER_THAN_GREY_HOLES = ("#b8b8b8", "#e8e8e8")


def _custom(tiles: tuple[str, ...]) -> Palette:
    """With the colours for the gap between two chains that are least like the user's tiles."""

    def distance(stops: tuple[str, ...]) -> float:
        return min(math.dist(rgb(stop), rgb(tile)) for stop in stops for tile in tiles)

    return Palette(tiles, apart=max(Palette.apart, _APART_IN_GREEN, key=distance))


def palette_of(style: Style, dark: bool) -> Palette:
    palette = _PALETTES.get(style.palette) or _custom(style.colours)
    if style.palette == "greyscale" and style.holes == "grey":
        palette = replace(palette, stops=_LIGHTER_THAN_GREY_HOLES)
    if dark:
        palette = replace(palette, paper="#1c2027", ink="#e4e9ef", bare=("#3b4553", "#566274"))
    if style.look == "paper":
        palette = replace(palette, bare=(palette.paper, palette.paper))
    holes = {"black": palette.hole, "grey": "#969696", "outlined": palette.paper}
    return replace(palette, hole=holes[style.holes])


def tile_colour_numbers(lattice: RowLattice, style: Style) -> Indices:
    """Which of the palette's tile colours goes with each direction from a black cell."""
    numbers = np.array(lattice.tile_colours)
    if not style.four_colours:  # then the tiles of one orientation share a colour
        for first, *others in lattice.orientations.values():
            numbers[others] = numbers[first]
    return numbers


def _between(first: str, second: str, share: float) -> str:
    """Half by way of the hues between them, as a plain mixture of blue and orange is mud."""
    start, end = (np.array(colorsys.rgb_to_hls(*np.divide(rgb(c), 255))) for c in (first, second))
    step = end - start
    step[0] = (step[0] + 0.45) % 1 - 0.45  # upward, unless the other way is clearly shorter
    vivid = bytes(round(255 * x) for x in colorsys.hls_to_rgb(*(start + share * step)))
    return mix(mix(first, second, share), "#" + vivid.hex(), 0.5)


def tile_colours(lattice: Lattice, palette: Palette) -> list[str]:
    """One for each kind of tile. Off triangles and squares they go round a wheel."""
    if lattice.has_rows:
        return list(palette.tiles)
    wheel = [palette.tiles[number] for number in (1, 2, 3, 0)]  # in the order of their hues
    steps = (divmod(hue * len(wheel), _HUES) for hue in range(_HUES))
    return [_between(wheel[k], wheel[(k + 1) % len(wheel)], rest / _HUES) for k, rest in steps]


def kinds_of_tiles(lattice: Lattice, style: Style, cells: Cells, directions: Directions) -> Indices:
    """Which of the `tile_colours` each tile has, given by its black cell and a direction."""
    if isinstance(lattice, RowLattice):
        return np.asarray(tile_colour_numbers(lattice, style)[directions])
    if lattice.is_graph:  # whose directions are an accident of its drawing
        return np.full(len(cells), 0)
    steps = lattice.centres(lattice.across(cells, directions)) - lattice.centres(cells)
    turns = np.arctan2(steps[:, 1], steps[:, 0]) / (2 * np.pi)
    if not (lattice.is_bipartite and style.four_colours):  # then opposite directions are one kind
        turns *= 2
    return np.rint(turns * _HUES).astype(np.int64) % _HUES
