"""A document's figure as the bytes of a file. Each format loads its own libraries."""

from tilingviz.document.scene import Document, Scene
from tilingviz.figure.drawing import Drawing
from tilingviz.figure.picture import Picture
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Report
from tilingviz.output.options import MAX_CM, ExportOptions

Encoded = tuple[bytes, list[str]]  # a file's content, and warnings for the user
_CM_IN_16_POINTS = 16 * 2.54 / 72


def svg(document: Document, options: ExportOptions, report: Report) -> Encoded:
    from tilingviz.figure.svg import svg_text

    drawing = _vector_drawing(document.scene, "svg", options, report)
    return svg_text(drawing, options.cm, report).encode(), []


def tikz(document: Document, options: ExportOptions, report: Report) -> Encoded:
    from tilingviz.figure.tikz import tikz_text, tikz_warnings

    drawing = _vector_drawing(document.scene, "tex", options, report)
    text = tikz_text(drawing, options.cm, options.standalone, report)
    return text.encode(), tikz_warnings(drawing)


def pdf(document: Document, options: ExportOptions, report: Report) -> Encoded:
    from tilingviz.output.figures import slides_of
    from tilingviz.paint.pdf import pdf_bytes

    if options.scenes:
        pages = list(slides_of(document.scenes, options, report))
        # Pages are whole points, so a slide keeps its proportions only at a multiple of 16.
        cm = max(round(options.cm / _CM_IN_16_POINTS), 1) * _CM_IN_16_POINTS
        return pdf_bytes(pages, cm, report), []
    return pdf_bytes(
        [_vector_drawing(document.scene, "pdf", options, report)], options.cm, report
    ), []


def png(document: Document, options: ExportOptions, report: Report) -> Encoded:
    from tilingviz.output.figures import figure_of
    from tilingviz.paint.raster import png_bytes

    pixels = _checked_width(document.scene, options.pixels_for("png"))
    return png_bytes(figure_of(document.scene, options, pixels, report), pixels, report), []


def gif(document: Document, options: ExportOptions, report: Report) -> Encoded:
    from tilingviz.output.animations import frames_of
    from tilingviz.paint.gif import gif_bytes

    pixels = _checked_width(document.scene, options.pixels_for("gif"))
    return gif_bytes(frames_of(document.scene, options, report), pixels, report), []


def _vector_drawing(scene: Scene, kind: str, options: ExportOptions, report: Report) -> Drawing:
    from tilingviz.output.figures import figure_of

    drawing = figure_of(scene, options, None, report, options.printed_cm(kind, scene.style))
    height = options.cm * drawing.bounds.height / drawing.bounds.width
    if height > MAX_CM:
        raise InputError(
            f"at this width the figure is {height:.0f} cm high, over the limit of {MAX_CM}"
        )
    return drawing


def _checked_width(scene: Scene, pixels: int) -> int:
    """Refuses too large an image before any work is done on it."""
    from tilingviz.paint.raster import check_size

    bounds = Picture(scene.region, scene.style).bounds
    check_size(pixels, round(pixels * bounds.height / bounds.width))
    return pixels
