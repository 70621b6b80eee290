"""The frames of the three animations, each with the milliseconds that it stays."""

from collections.abc import Iterator
from dataclasses import replace

from tilingviz.document.atlas import Named
from tilingviz.document.scene import Scene
from tilingviz.families.growth import Grown
from tilingviz.figure.captions import captioned
from tilingviz.figure.complete import picture_of
from tilingviz.figure.compose import draw, figure, whole_view
from tilingviz.figure.drawing import Bounds, Drawing
from tilingviz.figure.palette import palette_of
from tilingviz.figure.picture import Picture
from tilingviz.files import atlas
from tilingviz.model.progress import Report
from tilingviz.output.figures import figure_of, texts_of
from tilingviz.output.options import ExportOptions
from tilingviz.sampling.cftp import Pair
from tilingviz.sampling.dynamics import Replay
from tilingviz.sampling.preparation import Preparation
from tilingviz.sampling.routes import next_seed, replayed_method

Frames = Iterator[tuple[Drawing, int]]
_LAST_FRAME = 2500  # milliseconds


def frames_of(scene: Scene, options: ExportOptions, report: Report) -> Frames:
    animate = {"cftp": _cftp, "samples": _samples, "growth": _growth}[options.animation]
    if animate is _cftp and not scene.region.lattice.has_rows:
        animate = _samples
    return animate(scene, replace(options, transparent=False), options.pixels_for("gif"), report)


def _cftp(scene: Scene, options: ExportOptions, pixels: int, report: Report) -> Frames:
    seed, method = scene.effective_seed, replayed_method(scene.method)
    chain = Preparation(scene.region, method, report).chain(seed, report)
    replay = Replay(Pair(chain, report), seed, method)
    texts = texts_of(scene, options, report)
    style = replace(
        scene.style,
        views=scene.style.views & {"axis", "lengths", "arctic"} | {"tiles", "outlines"},
        tilt=(0, 0),
        side_by_side=False,
    )
    frame, bounds = replay.frame(), None
    while True:
        picture = replace(
            Picture.of(scene, options.dark),
            style=style,
            tiling=frame.top,
            bottom_chain=None if frame.is_sample else frame.bottom,
        )
        # Every frame has the bounds of the first, whose blank line lets a later text wrap.
        drawing = figure(picture, [*texts, frame.describe(), " "], pixels, False)
        bounds = bounds or drawing.bounds
        drawing = replace(drawing, bounds=bounds)
        if frame.is_sample:
            yield drawing, _LAST_FRAME
            return
        yield drawing, 90 if frame.time else 400
        frame = replay.step(options.frames, report)


def _samples(scene: Scene, options: ExportOptions, pixels: int, report: Report) -> Frames:
    for step in range(options.frames):
        seed = next_seed(scene.effective_seed, step)
        drawing = figure_of(scene.resampled(seed), options, pixels, report)
        yield (
            replace(drawing, metadata={**drawing.metadata, "Seed": str(scene.effective_seed)}),
            700,
        )


def _growth(scene: Scene, options: ExportOptions, pixels: int, report: Report) -> Frames:
    """All members at the scale of the last, so that the region is seen to grow."""
    family = Named(atlas.entry(options.family)) if options.family else Grown(scene.region)
    scene = replace(scene, family=None, labels=())
    last = Picture(family.member({"n": options.frames}), scene.style)
    view, page_height = whole_view(last, pixels), None
    for n in range(1, options.frames + 1):
        member = scene.with_region(family.member({"n": n}))
        picture = options.hinted(picture_of(member, options.dark, report, allow_bare=True))
        x, y = picture.bounds.centre() - last.bounds.centre()
        left, bottom, right, top = view.bounds
        drawing = draw(
            picture, replace(view, bounds=Bounds(left + x, bottom + y, right + x, top + y))
        )
        ink = palette_of(scene.style, options.dark).ink
        drawing = captioned(drawing, [f"n = {n}", *texts_of(member, options, report)], ink)
        page_height = page_height or drawing.bounds.height
        drawing = replace(
            drawing, bounds=drawing.bounds._replace(bottom=drawing.bounds.top - page_height)
        )
        yield drawing, _LAST_FRAME if n == options.frames else 600
