"""Which of a scene's views its picture cannot show, and why."""

from dataclasses import replace

from tilingviz.document.scene import Scene
from tilingviz.document.style import VIEWS, Style
from tilingviz.figure.overlays import arctic_curve
from tilingviz.figure.tilted import MOST_TILTED_CELLS
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import MOST_CELLS_MAPPED

# Where not all tilings count, forced tiles take exact probabilities. It is the hexagon of side 50.
MOST_CELLS_FORCED = 15_000
_VIEWS_OF_ROWS = {"paths", "heights", "hole-map", "split", "axis", "lengths", "arctic"}
_DRAWN_WHEN_TILTED = {"tiles", "outlines"}
_UNDER_TWO_SAMPLES = {"grid", "forced", "matching", "paths", "heights", "probabilities"}


def why_refused(region: Region, view: str) -> str:
    """Why a view cannot be worked out for the region, or else nothing."""
    refinement = region.refinement
    if view in _VIEWS_OF_ROWS and not region.lattice.has_rows:
        return why_not_rows(region.lattice)
    is_large = region.cell_count() > MOST_CELLS_FORCED
    if view == "forced" and is_large and region.is_beyond_one_matching:
        cause = (
            "with free cells, a symmetry or a height"
            if region.lattice.has_rows
            else "without two colours"
        )
        return f"{cause} the limit is {MOST_CELLS_FORCED:,} cells"
    if view in ("split", "loops") and region.free:
        return "some cells are free"
    if view == "hole-map" and refinement:
        return f"it cannot be combined with {refinement.kinds[0]}"
    if view == "hole-map" and region.cell_count() > MOST_CELLS_MAPPED:
        return f"the region has over {MOST_CELLS_MAPPED:,} cells"
    if view == "arctic" and arctic_curve(region) is None:
        return "no curve is known for this region"
    return ""


def why_flat(region: Region) -> str:
    """Why the region cannot be tilted, or else nothing."""
    if not region.lattice.has_rows:
        return why_not_rows(region.lattice, "a surface")
    is_large = region.cell_count() > MOST_TILTED_CELLS
    return f"only a region of up to {MOST_TILTED_CELLS:,} cells can be tilted" if is_large else ""


def why_omitted(scene: Scene, view: str) -> str:
    """Why a view would not show if it were on, or else nothing."""
    style = scene.style
    if style.is_tilted and not why_flat(scene.region):
        return "" if view in _DRAWN_WHEN_TILTED else "the picture is tilted"
    if "loops" in style.views and view in _UNDER_TWO_SAMPLES:
        return "two samples are on show"
    return why_refused(scene.region, view)


def omissions(scene: Scene) -> list[str]:
    """For each reason, the views that are on and yet not shown."""
    titles: dict[str, list[str]] = {}
    for view, title in VIEWS.items():
        if view == "lengths" and not scene.region.lattice.has_rows:
            continue  # the paper's preset asks for them everywhere
        if view in scene.style.views and (reason := why_omitted(scene, view)):
            titles.setdefault(reason, []).append(title.lower())
    if scene.style.is_tilted and scene.labels:
        titles.setdefault("the picture is tilted", []).append("labels")
    found = [f"not shown, as {reason}: {', '.join(names)}" for reason, names in titles.items()]
    if scene.style.is_tilted and (reason := why_flat(scene.region)):
        found.append(f"the picture is drawn flat, as {reason}")
    return found


def feasible_style(scene: Scene) -> Style:
    """The scene's style without the views that would be refused, nor a tilt that has no meaning."""
    style = scene.style if scene.region.lattice.has_rows else replace(scene.style, tilt=(0, 0))
    views = {view for view in style.views if not why_refused(scene.region, view)}
    return style if views == style.views else replace(style, views=frozenset(views))
