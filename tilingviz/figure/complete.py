"""Works out whatever a scene's views need, so that it can be drawn."""

from dataclasses import replace

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.counting.dispatch import count, counted_axis
from tilingviz.document.scene import Scene
from tilingviz.figure.omissions import feasible_style
from tilingviz.figure.picture import Picture
from tilingviz.model.errors import NoTilingError
from tilingviz.model.progress import Report
from tilingviz.model.regions.axis import Axis
from tilingviz.model.tilings.halves import halves
from tilingviz.model.tilings.hole_map import is_mapped
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.routes import next_seed, prefer


def tiling_of(scene: Scene, report: Report) -> Tiling:
    if scene.tiling is not None:
        return scene.tiling
    from tilingviz.sampling.dispatch import Sampler

    method = prefer(scene.region, scene.method)
    return Sampler(scene.region, method, report).sample(scene.effective_seed)


def half_counts(tiling: Tiling, axis: Axis, report: Report) -> tuple[str, str]:
    upper, lower = (Numeral.of(count(h.region, report=report).value) for h in halves(tiling, axis))
    # A half has no volume, symmetry or height of its own, so all its tilings count once.
    kinds = [kind.removeprefix("a ") for kind in tiling.region.refinement.kinds]
    caveat = f", ignoring the {' and the '.join(kinds)}" if kinds else ""
    return upper.phrase + caveat, lower.phrase + caveat


def picture_of(scene: Scene, dark: bool, report: Report, allow_bare: bool = False) -> Picture:
    """With `allow_bare`, a region with no tiling is shown with the reason instead of refused."""
    from tilingviz.counting.obstruction import obstruction

    if not scene.region.lattice.has_rows:
        scene = replace(scene, style=feasible_style(scene))
    region, style = scene.region, scene.style
    picture = Picture.of(scene, dark)
    if "forced" in style.views:
        from tilingviz.counting.probabilities import forced_tiles

        picture = replace(picture, forced=forced_tiles(region, report))
    if style.views & {"axis", "split"}:
        picture = replace(picture, counted_axis=counted_axis(region))
    is_asked = "hole-map" in style.views
    # If nothing else could be shown, the map is tried anyway, so that its error says why not.
    is_required = is_asked and not allow_bare and not style.needs_tiling
    if is_required or ((is_asked or allow_bare) and is_mapped(region, is_asked)):
        from tilingviz.counting.hole_map import hole_map

        return replace(picture, hole_map=hole_map(region, report), obstruction=obstruction(region))
    try:
        if style.needs_tiling:
            picture = replace(picture, tiling=tiling_of(scene, report))
        if "loops" in style.views:
            following = scene.resampled(next_seed(scene.effective_seed))
            picture = replace(picture, second_sample=tiling_of(following, report))
        if "probabilities" in style.views:
            from tilingviz.counting.probabilities import probabilities

            picture = replace(picture, probabilities=probabilities(region, report))
    except NoTilingError:
        if not allow_bare:
            raise
        return replace(picture, obstruction=obstruction(region))
    if picture.tiling is not None and picture.is_split:
        return replace(picture, half_counts=half_counts(picture.tiling, picture.axis, report))
    return picture
