"""Errands for a compute process that do not follow the scene. Each loads its own libraries."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.arithmetic.polynomial import Values
from tilingviz.document.atlas import Entry
from tilingviz.document.scene import Document
from tilingviz.figure.picture import Picture
from tilingviz.files.atomic import write_atomically
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.opened import Opened
from tilingviz.files.sources import open_pasted, open_source
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Progress, Report


def entry_picture(
    entry: Entry, values: Values, with_lengths: bool, report: Report
) -> Iterator[Picture]:
    from tilingviz.figure.complete import picture_of

    scene = entry.scene(values)
    if with_lengths:
        scene = replace(scene, style=replace(scene.style, views=scene.style.views | {"lengths"}))
    yield picture_of(scene, False, report, allow_bare=True)


def entry_count(entry: Entry, values: Values, report: Report) -> Iterator[tuple[Numeral, str]]:
    """A member's count, and the method that gave it."""
    from tilingviz.counting import dispatch

    region = entry.family.member(values)
    # The sweep owes nothing to the theorems, so their agreement means something.
    found = dispatch.count(region, "sweep" if region.cell_count() < 70_000 else "auto", report)
    yield Numeral.of(found.value), found.method


def entry_value(entry: Entry, values: Values, report: Report) -> Iterator[Numeral | str]:
    """The value of the entry's formula, or else why that gives none."""
    from tilingviz.theorems.evaluation import value_of

    entry.family.member(values)  # a formula says nothing of a region that does not exist
    assert entry.formula is not None
    try:
        value = value_of(entry.formula, values, report)
    except InputError as error:
        yield str(error)
        return
    if value is None:
        yield "it does not cover these values"
    else:
        yield Numeral.of(value) if value >= 0 else "the formula's value is negative"


def opened(source: str, is_text: bool, report: Report) -> Iterator[Opened]:
    report(Progress("Reading"))
    yield open_pasted(source) if is_text else open_source(source)


def save(document: Document, path: Path, report: Report) -> Iterator[Path]:
    report(Progress("Saving"))
    write_atomically(path, document_bytes(document))
    yield path
