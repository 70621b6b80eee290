"""Pictures of regions and tilings in Jupyter. Added from here, as the model cannot draw."""

from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.tiling import Tiling

_PIXELS = 900


def _svg(subject: Region | Tiling) -> str:
    from tilingviz.figure.compose import figure
    from tilingviz.figure.picture import Picture
    from tilingviz.figure.svg import svg_text

    picture = (
        Picture(subject.region, tiling=subject) if isinstance(subject, Tiling) else Picture(subject)
    )
    bounds = picture.bounds
    width_cm = max(11 * bounds.width / max(bounds.height, bounds.width), 0.5)
    text = svg_text(figure(picture, [], _PIXELS, transparent=False), width_cm)
    return text.partition("\n")[2]  # without the XML declaration


def enable_notebook_display() -> None:
    for kind in (Region, Tiling):
        setattr(kind, "_repr_svg_", _svg)  # noqa: B010 - unknown to the type checker
