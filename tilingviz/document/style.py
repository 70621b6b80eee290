"""How a region is shown. Saved with the document."""

import math
from dataclasses import dataclass, replace
from typing import Any

from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.lattice import Lattice

VIEWS = {
    "tiles": "Coloured tiles",
    "outlines": "Tile outlines",
    "grid": "Grid",
    "forced": "Forced tiles",
    "loops": "Two samples as loops",
    "matching": "Matching on the dual graph",
    "paths": "Non-intersecting paths",
    "heights": "Height function",
    "probabilities": "Probabilities",
    "hole-map": "Map of the next hole",
    "split": "Split along the axis",
    "axis": "Axis with positions",
    "lengths": "Side lengths",
    "arctic": "Arctic curve",
}
VIEWS_OF_A_TILING = frozenset(
    {"tiles", "outlines", "matching", "paths", "heights", "split", "loops"}
)
VIEWS_OVER_ANY_PRESET = frozenset({"axis", "arctic", "hole-map"})
PALETTES = {
    "default": "Colour-blind safe",
    "greyscale": "Greyscale, for print",
    "contrast": "High contrast, for projectors",
    "custom": "Custom",
}
PROBABILITY_MAPS = {
    "auto": "Automatic",
    "all": "All tiles",
    "likeliest": "Likeliest tile of each cell",
    "vertical": "Vertical tiles",
    "horizontal": "Horizontal dominoes",
    "north": "North dominoes",
    "south": "South dominoes",
    "east": "East dominoes",
    "west": "West dominoes",
    "left": "Lozenges that lean left",
    "right": "Lozenges that lean right",
}
PRESETS = {"screen": "Screen", "paper": "Paper", "slide": "Slide"}
HOLE_STYLES = {"black": "Black", "grey": "Grey", "outlined": "Outlined"}
MAX_LINE_WIDTH = 5.0


def probability_maps_on(lattice: Lattice) -> tuple[str, ...]:
    return ("auto", "all", "likeliest", *lattice.orientations, *lattice.compass)


def _angles(given: Any) -> tuple[float, float]:
    try:
        across, up = map(float, given.split(",") if isinstance(given, str) else given)
    except (TypeError, ValueError, OverflowError):
        across = up = math.nan
    if not (abs(across) <= 180 and abs(up) <= 90):
        raise InputError("a tilt is two angles in degrees, up to 180 across and up to 90 upward")
    return across, up


@dataclass(frozen=True)
class Style:
    """`colours` are four of the form #rrggbb, for the custom palette. `line_width` is relative.

    `heat` says which tiles' probabilities are shown. `look` is the preset that the lettering and
    the lines follow. `tilt` is the two angles, in degrees, from which a surface is seen.
    """

    views: frozenset[str] = frozenset({"tiles", "outlines"})
    palette: str = "default"
    colours: tuple[str, ...] = ("#f2c14e", "#3f88c5", "#1d3f6e", "#e2725b")
    four_colours: bool = True
    turned: bool = False
    line_width: float = 1.0
    heat: str = "auto"
    look: str = "screen"
    holes: str = "black"
    axis_numbers: bool = True
    side_by_side: bool = False
    tilt: tuple[float, float] = (0, 0)
    axis_shift: int = 0  # in lines of the lattice, from where the axis usually is

    def preset(self, name: str, with_tiling: bool = False) -> "Style":
        """This style in one of `PRESETS`. The paper's shows no tiling, unless `with_tiling`."""
        kept = self.views & VIEWS_OVER_ANY_PRESET
        plain = Style(
            turned=self.turned, heat=self.heat, colours=self.colours, axis_shift=self.axis_shift
        ).changed(look=name)
        if name == "paper":
            views = kept | {"outlines" if with_tiling else "grid", "forced", "lengths"}
            return replace(plain, views=views, palette="greyscale", axis_numbers=False)
        views = self.views if self.look != "paper" else plain.views | kept
        return replace(plain, views=views, line_width=1.5 if name == "slide" else 1.0)

    def probability_map(self, lattice: Lattice) -> str:
        """All dominoes at once make a moiré, so they start with one kind."""
        if self.heat == "auto":
            return lattice.compass[0] if lattice.compass else "all"
        return self.heat if self.heat in probability_maps_on(lattice) else "all"

    def turned_degrees(self, lattice: Lattice) -> float:
        return lattice.appearance.turned_degrees if self.turned else 0

    @property
    def is_tilted(self) -> bool:
        return any(self.tilt)

    def changed(self, **changes: Any) -> "Style":
        """This style with a user's choices, checked. A choice of None changes nothing."""
        given = {name: value for name, value in changes.items() if value is not None}
        if "views" in given:
            views = given["views"]
            given["views"] = frozenset(views.split(",") if isinstance(views, str) else views)
        for name, kind in (("turned", bool), ("four_colours", bool), ("line_width", float)):
            if name in given:
                given[name] = kind(given[name])
        if "tilt" in given:
            given["tilt"] = _angles(given["tilt"])
        style = replace(self, **given)
        for noun, names, choices in (
            ("view", sorted(style.views), VIEWS),
            ("palette", [style.palette], PALETTES),
            ("preset", [style.look], PRESETS),
            ("style of hole", [style.holes], HOLE_STYLES),
            ("choice of tiles", [style.heat], PROBABILITY_MAPS),
        ):
            for name in names:
                if name not in choices:
                    raise InputError(f"unknown {noun} {excerpt(name)}; use {', '.join(choices)}")
        if not 0 <= style.line_width <= MAX_LINE_WIDTH:
            raise InputError(f"the line width must be from 0 to {MAX_LINE_WIDTH:g}")
        return style

    def with_turned_triangles(self, text: str) -> str:
        """Text whose triangles point as the lattice's do on screen."""
        return text.translate(str.maketrans("△▽", "◁▷")) if self.turned else text

    @property
    def needs_tiling(self) -> bool:
        if self.is_tilted:
            return True
        # Probabilities take the tiles' place.
        replaced = {"tiles", "outlines", "heights"} if "probabilities" in self.views else set()
        return bool((self.views - replaced) & VIEWS_OF_A_TILING)
