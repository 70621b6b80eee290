"""Chooses the writer for a format."""

from dataclasses import replace
from pathlib import Path

from tilingviz.document.scene import Document, Scene
from tilingviz.files.atomic import check_writable, write_atomically
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.numbers import check_has_array
from tilingviz.model.errors import InputError, NoTilingError
from tilingviz.model.progress import Report
from tilingviz.output.figure_files import Encoded
from tilingviz.output.formats import (
    FIGURE_FORMATS,
    REGION_FORMATS,
    TILING_FORMATS,
    TilingFormat,
    format_of,
    why_not_written,
)
from tilingviz.output.options import ExportOptions
from tilingviz.output.surprises import surprises


def export(document: Document, path: Path, options: ExportOptions, report: Report) -> list[str]:
    """Write the file, or leave the old one as it was. Returns warnings for the user."""
    kind = format_of(path)
    check_writable(path)
    data, warnings = encode(document, kind, options, report)
    write_atomically(path, data)
    return warnings + (surprises(document, kind, options) if kind in FIGURE_FORMATS else [])


def needs_sample(scene: Scene, kind: str, options: ExportOptions) -> bool:
    """Whether the file will hold one sample by the scene's method, which is yet to be made."""
    if scene.tiling is not None or options.scenes or options.all_tilings or kind == "gif":
        return False
    if kind == "tiling":
        return scene.seed is not None
    return kind in TILING_FORMATS or (kind in FIGURE_FORMATS and scene.style.needs_tiling)


def encode(document: Document, kind: str, options: ExportOptions, report: Report) -> Encoded:
    if options.scenes and (kind != "pdf" or not document.scenes):
        raise InputError("all scenes can be exported only as PDF, from a document that has some")
    if kind == "tiling":
        return document_bytes(_with_tiling(document, report)), []
    for scene in document.scenes if options.scenes else [document.scene]:
        scene.checked()
    if options.all_tilings and (kind not in FIGURE_FORMATS or kind == "gif" or options.scenes):
        raise InputError("all tilings go on one sheet, as PNG, SVG, PDF or TikZ")
    if reason := why_not_written(kind, document.scene.region):
        raise InputError(reason)
    if kind in FIGURE_FORMATS:
        return FIGURE_FORMATS[kind].encode(document, options, report)
    if kind in TILING_FORMATS:
        return _encode_tiling(document.scene, TILING_FORMATS[kind], report)
    if kinds := document.scene.region.refinement.kinds:
        raise InputError(
            f"a .{kind} file cannot hold {kinds[0]}; clear that, or save a .tiling file"
        )
    return REGION_FORMATS[kind].text(document.scene.region, options).encode(), []


def _encode_tiling(scene: Scene, form: TilingFormat, report: Report) -> Encoded:
    from tilingviz.figure.complete import tiling_of

    if form.needs_array:
        check_has_array(scene.region)  # before the work of sampling
    tiling = tiling_of(scene, report)
    data = form.binary(tiling) if form.binary else form.text(tiling).encode()
    return data, form.losses(tiling)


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
