"""Chooses the writer for a format."""

from dataclasses import replace
from pathlib import Path

from tilingviz.document.scene import Document
from tilingviz.figure.drawing import Drawing
from tilingviz.figure.svg import svg_text
from tilingviz.figure.tikz import tikz_text, tikz_warnings
from tilingviz.files.atomic import check_writable, write_atomically
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.numbers import check_has_array
from tilingviz.files.vax import vax_text
from tilingviz.model.errors import InputError, NoTilingError
from tilingviz.model.progress import Report
from tilingviz.output import numbers
from tilingviz.output.options import DATA_FORMATS, FIGURE_FORMATS, MAX_CM, ExportOptions, format_of
from tilingviz.output.surprises import surprises

_CM_IN_16_POINTS = 16 * 2.54 / 72


def export(document: Document, path: Path, options: ExportOptions, report: Report) -> list[str]:
    """Write the file, or leave the old one as it was. Returns warnings for the user."""
    kind = format_of(path)
    check_writable(path)
    data, warnings = encode(document, kind, options, report)
    write_atomically(path, data)
    return warnings + (surprises(document, kind, options) if kind in FIGURE_FORMATS else [])


def encode(
    document: Document, kind: str, options: ExportOptions, report: Report
) -> tuple[bytes, list[str]]:
    if options.scenes and (kind != "pdf" or not document.scenes):
        raise InputError("all scenes can be exported only as PDF, from a document that has some")
    if kind == "tiling":
        return document_bytes(_with_tiling(document, report)), []
    for scene in document.scenes if options.scenes else [document.scene]:
        scene.checked()
    if options.all_tilings and (kind not in ("png", "svg", "pdf", "tex") or options.scenes):
        raise InputError("all tilings go on one sheet, as PNG, SVG, PDF or TikZ")
    if kind in numbers.TEXTS:
        from tilingviz.figure.complete import tiling_of

        if kind in ("py", "wl"):
            check_has_array(document.scene.region)
        tiling = tiling_of(document.scene, report)
        return numbers.tiling_bytes(tiling, kind), numbers.losses(tiling, kind)
    if kind in DATA_FORMATS:
        return _data(document, kind, options), []
    if kind in ("svg", "tex"):
        drawing = _vectors(document, kind, options, report)[0]
        if kind == "svg":
            return svg_text(drawing, options.cm, report).encode(), []
        text = tikz_text(drawing, options.cm, options.standalone, report)
        return text.encode(), tikz_warnings(drawing)
    return _painted(document, kind, options, report), []


def _with_tiling(document: Document, report: Report) -> Document:
    """A document with a seed is saved with that seed's tiling; one without is only converted."""
    scene = document.scene
    if scene.seed is None or scene.tiling is not None:
        return document
    from tilingviz.figure.complete import tiling_of

    try:
        return replace(document, scene=replace(scene, tiling=tiling_of(scene, report)))
    except NoTilingError:
        return document


def _data(document: Document, kind: str, options: ExportOptions) -> bytes:
    if kinds := document.scene.region.refinement.kinds:
        raise InputError(
            f"a .{kind} file cannot hold {kinds[0]}; clear that, or save a .tiling file"
        )
    if kind == "vax":
        return vax_text(document.scene.region, options.sized_vax).encode()
    from tilingviz.files.graphs import edge_list, matrix_market

    return (matrix_market if kind == "mtx" else edge_list)(document.scene.region).encode()


def _vectors(
    document: Document, kind: str, options: ExportOptions, report: Report
) -> list[Drawing]:
    from tilingviz.output.figures import figure_of, slides_of

    if options.scenes:
        return list(slides_of(document.scenes, options, report))
    # TeX sets the labels in the document's size, so they need that much room.
    is_printed = kind == "tex" or document.scene.style.look == "paper"
    drawing = figure_of(document.scene, options, None, report, options.cm if is_printed else None)
    height = options.cm * drawing.bounds.height / drawing.bounds.width
    if height > MAX_CM:
        raise InputError(
            f"at this width the figure is {height:.0f} cm high, over the limit of {MAX_CM}"
        )
    return [drawing]


def _painted(document: Document, kind: str, options: ExportOptions, report: Report) -> bytes:
    from tilingviz.figure.picture import Picture
    from tilingviz.output.figures import figure_of
    from tilingviz.paint import raster

    if kind == "pdf":
        from tilingviz.paint.pdf import pdf_bytes

        # Pages are whole points, so a slide keeps its proportions only at a multiple of 16.
        cm = (
            max(round(options.cm / _CM_IN_16_POINTS), 1) * _CM_IN_16_POINTS
            if options.scenes
            else options.cm
        )
        return pdf_bytes(_vectors(document, kind, options, report), cm, report)
    scene, pixels = document.scene, options.pixels_for(kind)
    bounds = Picture(scene.region, scene.style).bounds
    raster.check_size(pixels, round(pixels * bounds.height / bounds.width))
    if kind == "png":
        return raster.png_bytes(figure_of(scene, options, pixels, report), pixels, report)
    from tilingviz.output.animations import frames_of
    from tilingviz.paint.gif import gif_bytes

    return gif_bytes(frames_of(scene, options, report), pixels, report)
