"""How a region is shown. Saved with the document."""

from dataclasses import dataclass, replace
from typing import Any

from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.lattice import Lattice

VIEWS = {
    "tiles": "Coloured tiles",
    "outlines": "Tile outlines",
    "grid": "Grid",
    "matching": "Matching on the dual graph",
    "paths": "Non-intersecting paths",
    "heights": "Height function",
    "probabilities": "Probabilities",
    "split": "Split along the axis",
    "axis": "Axis with positions",
    "lengths": "Side lengths",
    "arctic": "Arctic curve",
}
VIEWS_OF_A_TILING = frozenset({"tiles", "outlines", "matching", "paths", "heights", "split"})
PALETTES = {
    "default": "Colour-blind safe",
    "greyscale": "Greyscale, for print",
    "contrast": "High contrast, for projectors",
    "custom": "Custom",
}
PROBABILITY_MAPS = {
    "all": "All tiles",
    "likeliest": "Likeliest tile of each cell",
    "vertical": "Vertical tiles",
    "horizontal": "Horizontal dominoes",
    "left": "Lozenges that lean left",
    "right": "Lozenges that lean right",
}
MAX_LINE_WIDTH = 5.0


def probability_maps_on(lattice: Lattice) -> tuple[str, ...]:
    return ("all", "likeliest", *lattice.orientations)


@dataclass(frozen=True)
class Style:
    """`colours` are four of the form #rrggbb, for the custom palette. `line_width` is relative."""

    views: frozenset[str] = frozenset({"tiles", "outlines"})
    palette: str = "default"
    colours: tuple[str, ...] = ("#f2c14e", "#3f88c5", "#1d3f6e", "#e2725b")
    four_colours: bool = True
    turned: bool = False
    line_width: float = 1.0
    heat: str = "all"

    def changed(self, **changes: Any) -> "Style":
        """With a user's choices, checked. A choice of None changes nothing."""
        given = {name: value for name, value in changes.items() if value is not None}
        if "views" in given:
            views = given["views"]
            given["views"] = frozenset(views.split(",") if isinstance(views, str) else views)
        for name, kind in (("turned", bool), ("four_colours", bool), ("line_width", float)):
            if name in given:
                given[name] = kind(given[name])
        style = replace(self, **given)
        for noun, names, choices in (
            ("view", sorted(style.views), VIEWS),
            ("palette", [style.palette], PALETTES),
            ("choice of tiles", [style.heat], PROBABILITY_MAPS),
        ):
            for name in names:
                if name not in choices:
                    raise InputError(f"unknown {noun} {excerpt(name)}; use {', '.join(choices)}")
        if not 0 <= style.line_width <= MAX_LINE_WIDTH:
            raise InputError(f"the line width must be from 0 to {MAX_LINE_WIDTH:g}")
        return style

    def as_shown(self, text: str) -> str:
        """Text whose triangles point as the lattice's do on screen."""
        return text.translate(str.maketrans("△▽", "◁▷")) if self.turned else text

    @property
    def needs_tiling(self) -> bool:
        if "probabilities" in self.views:  # probabilities take the tiles' place
            return bool(self.views & VIEWS_OF_A_TILING - {"tiles", "outlines", "heights"})
        return bool(self.views & VIEWS_OF_A_TILING)
