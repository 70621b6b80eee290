"""Exports as tasks for a compute process."""

from collections.abc import Iterator
from pathlib import Path

from tilingviz.document.scene import Document, Scene
from tilingviz.figure.drawing import Drawing
from tilingviz.model.progress import Report
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.output.formats import TILING_FORMATS
from tilingviz.output.options import ExportOptions
from tilingviz.output.writing import encode, export

_MOST_CLIPBOARD_SVG_CELLS = 70_000


def write(
    document: Document, path: Path, options: ExportOptions, report: Report
) -> Iterator[list[str]]:
    yield export(document, path, options, report)


def for_clipboard(
    document: Document, options: ExportOptions, report: Report
) -> Iterator[tuple[bytes, bytes | None]]:
    """PNG, and SVG too unless that would be huge."""
    small = document.scene.region.cell_count() <= _MOST_CLIPBOARD_SVG_CELLS
    png = encode(document, "png", options, report)[0]
    yield png, encode(document, "svg", options, report)[0] if small else None


def tiling_for_clipboard(
    tiling: Tiling, kind: str, report: Report
) -> Iterator[tuple[str, list[str]]]:
    yield TILING_FORMATS[kind].text(tiling), TILING_FORMATS[kind].losses(tiling)


def drawing(scene: Scene, options: ExportOptions, report: Report) -> Iterator[Drawing]:
    from tilingviz.output.figures import figure_of

    yield figure_of(scene, options, None, report)
