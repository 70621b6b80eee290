"""Finished drawings: a picture with its caption and count, ready for a writer."""

from dataclasses import replace

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.counting.dispatch import count
from tilingviz.document import Scene
from tilingviz.figure.complete import picture_of
from tilingviz.figure.compose import figure
from tilingviz.figure.drawing import Drawing
from tilingviz.model.progress import Report
from tilingviz.output.options import ExportOptions


def texts_of(scene: Scene, options: ExportOptions, report: Report) -> list[str]:
    texts = [scene.caption] if options.caption else []
    if options.count:
        texts.append(Numeral.of(count(scene.region, report=report).value).phrase)
    return texts


def figure_of(scene: Scene, options: ExportOptions, pixels: int | None, report: Report) -> Drawing:
    picture = options.hinted(picture_of(scene, options.dark, report, options.allow_bare))
    picture = replace(
        picture, bottom_chain=options.bottom_chain if picture.tiling is scene.tiling else None
    )
    return figure(picture, texts_of(scene, options, report), pixels, options.transparent)
