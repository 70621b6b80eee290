"""Finished drawings, ready for a writer: a picture with its caption and count, or a slide."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.counting.dispatch import count
from tilingviz.document.scene import Scene
from tilingviz.figure.captions import caption_of
from tilingviz.figure.complete import picture_of
from tilingviz.figure.compose import figure, finished
from tilingviz.figure.contact_sheet import contact_sheet
from tilingviz.figure.drawing import Drawing
from tilingviz.figure.slides import ASPECTS, slide
from tilingviz.jobs.job import Knowledge
from tilingviz.jobs.picture import picture_from
from tilingviz.jobs.schedule import answer_all
from tilingviz.jobs.slides import slide_words
from tilingviz.model.progress import Report, renamed
from tilingviz.output.options import ExportOptions


def texts_of(scene: Scene, options: ExportOptions, report: Report) -> list[str]:
    texts = [caption_of(scene)] if options.caption else []
    if options.count:
        numeral = Numeral.of(count(scene.region, report=report).value)
        texts.append(numeral.phrase + scene.what_is_counted())
    return texts


def figure_of(
    scene: Scene,
    options: ExportOptions,
    pixels: int | None,
    report: Report,
    printed_cm: float | None = None,
) -> Drawing:
    texts = texts_of(scene, options, report)
    if options.all_tilings:
        # The sheet needs no sample, nor any other computed view than the forced tiles.
        bare = replace(scene.style, views=scene.style.views & {"forced"}, tilt=(0, 0))
        picture = picture_of(replace(scene, style=bare), options.dark, report)
        picture = replace(picture, style=scene.style, printed_cm=printed_cm)
        return finished(contact_sheet(picture, report), picture, texts, options.transparent)
    picture = options.hinted(picture_of(scene, options.dark, report, options.allow_bare))
    bottom_chain = options.bottom_chain if picture.tiling is scene.tiling else None
    picture = replace(picture, bottom_chain=bottom_chain, printed_cm=printed_cm)
    return figure(picture, texts, pixels, options.transparent)


def slides_of(scenes: Sequence[Scene], options: ExportOptions, report: Report) -> Iterator[Drawing]:
    for number, scene in enumerate(scenes, 1):
        known = Knowledge.for_slide(scene)
        for _ in answer_all(known, renamed(report, f"Slide {number}", (number - 1) / len(scenes))):
            pass  # the answers are filed in `known`
        picture = options.hinted(picture_from(known, options.dark))
        yield slide(
            picture, slide_words(known, f"{number} / {len(scenes)}"), ASPECTS[options.aspect]
        )
