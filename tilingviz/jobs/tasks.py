"""Errands for a compute process that do not follow the scene. Each loads its own libraries."""

from collections.abc import Iterator
from pathlib import Path

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.document.gallery import GALLERY
from tilingviz.document.scene import Document, Scene
from tilingviz.files.atomic import write_atomically
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.opened import Opened
from tilingviz.files.sources import open_source, open_text
from tilingviz.model.progress import Progress, Report


def gallery_entry(name: str, n: int, numbers: bool, report: Report) -> Iterator[object]:
    """A member's picture and, with `numbers`, its count by the sweep and the theorem's value."""
    from tilingviz.counting import dispatch
    from tilingviz.families.theorems import THEOREMS
    from tilingviz.figure.complete import picture_of

    family = GALLERY[name]
    region = family.member(n)
    yield picture_of(Scene(region, family.style), False, report, allow_bare=True)
    if numbers:
        # The sweep owes nothing to the theorems, so their agreement means something.
        found = dispatch.count(region, "sweep" if region.cell_count() < 70_000 else "auto", report)
        stated = Numeral.of(THEOREMS[name](n)) if name in THEOREMS else None
        yield Numeral.of(found.value), found.method, stated


def opened(source: str, is_text: bool, report: Report) -> Iterator[Opened]:
    report(Progress("Reading"))
    yield open_text(source) if is_text else open_source(source)


def save(document: Document, path: Path, report: Report) -> Iterator[Path]:
    report(Progress("Saving"))
    write_atomically(path, document_bytes(document))
    yield path
