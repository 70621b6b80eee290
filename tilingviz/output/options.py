"""The choices that an export has beyond the scene's own style."""

from dataclasses import dataclass, replace

from tilingviz.document.style import Style
from tilingviz.figure.picture import Picture
from tilingviz.figure.slides import ASPECTS
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.tilings.tiling import Tiling

ANIMATIONS = {
    "cftp": "The CFTP run",
    "samples": "Successive samples",
    "growth": "The region growing",
}
# TeX's dimensions end at 575 cm and PDF's pages at 508.
MAX_CM = 500


@dataclass(frozen=True)
class ExportOptions:
    """`pixels` is the width of a PNG or GIF, `cm` that of a vector figure.

    `family` names the family that a growth animation follows up to member `frames`. A still of
    a CFTP run has a `bottom_chain`. `hints` tints the cells that explain a count of 0.
    """

    pixels: int | None = None
    cm: float = 12.0
    transparent: bool = False
    dark: bool = False
    caption: bool = True
    count: bool = False
    standalone: bool = False
    animation: str = "cftp"
    frames: int = 12
    family: str | None = None
    scenes: bool = False
    aspect: str = "16:9"
    all_tilings: bool = False
    sized_vax: bool = False
    hints: bool = True
    allow_bare: bool = False
    bottom_chain: Tiling | None = None

    def __post_init__(self) -> None:
        if not 0.5 <= self.cm <= MAX_CM:
            raise InputError(f"a width of {self.cm:g} cm is impossible: use 0.5 to {MAX_CM}")
        if self.pixels is not None and not 1 <= self.pixels <= 32_000:
            raise InputError(f"a width of {self.pixels} pixels is impossible: use 1 to 32,000")
        if not 1 <= self.frames <= 1000:
            raise InputError("the number of frames must be from 1 to 1000")
        if self.aspect not in ASPECTS:
            raise InputError(f"a slide's aspect is {' or '.join(ASPECTS)}")
        if self.animation not in ANIMATIONS:
            raise InputError(
                f"unknown animation {excerpt(self.animation)}; use {', '.join(ANIMATIONS)}"
            )

    def hinted(self, picture: Picture) -> Picture:
        """The picture with or without the tints that explain a count of 0, as `hints` says."""
        if self.hints and picture.is_mapped_unasked:  # so that its colour bar gets space
            return replace(
                picture, style=picture.style.changed(views=picture.style.views | {"hole-map"})
            )
        if self.hints or picture.shows("hole-map"):
            return picture
        return replace(picture, obstruction=None, hole_map=None)

    def printed_cm(self, kind: str, style: Style) -> float | None:
        """The figure's width, if its labels must fit in the size of a document's text."""
        is_printed = kind == "tex" or (style.look == "paper" and kind in ("svg", "pdf"))
        return self.cm if is_printed else None

    def pixels_for(self, kind: str) -> int:
        return self.pixels or (640 if kind == "gif" else 1600)
