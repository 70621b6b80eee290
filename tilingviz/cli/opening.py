"""Opens a command's SOURCE, with the options that change it."""

from argparse import Namespace
from dataclasses import replace

from tilingviz.arithmetic.polynomial import Values
from tilingviz.cli.terminal import Terminal
from tilingviz.document.scene import Document
from tilingviz.families.expressions import parse_values
from tilingviz.files.opened import Opened
from tilingviz.files.sources import NumbersError, open_family, open_source
from tilingviz.model.errors import InputError
from tilingviz.sampling.routes import method_of_old_shuffle

FIRST_SOURCE = "propp1:2"


def opened_by(options: Namespace) -> Opened:
    """SOURCE at the values of --set. Any refinement applies to its family too."""
    source = _source(options)
    changed = _with_values(source, parse_values(",".join(options.set))) if options.set else source
    opened = _refined(changed, options)
    if not source.has_old_shuffle:
        return opened
    # A seed keeps its tiling, and the method has always been settled after the options.
    scene = opened.document.scene
    scene = replace(scene, method=method_of_old_shuffle(scene.region))
    return replace(opened, document=replace(opened.document, scene=scene))


def _refined(opened: Opened, options: Namespace) -> Opened:
    scene = opened.document.scene
    if options.symmetry or options.q or options.height or options.up_to:
        scene.checked()
    region = scene.region
    if options.symmetry is not None:
        region = region.with_symmetry(*options.symmetry)
    if options.q is not None:
        region = region.with_weights(q=options.q)
    if options.height is not None:
        region = region.with_height(*options.height)
    if options.up_to is not None:
        region = region.counted_up_to(options.up_to)
    if region == scene.region:
        return opened
    scene = scene.with_region(region)
    series = opened.series and opened.series.refined_like(region)
    return replace(opened, document=replace(opened.document, scene=scene), series=series)


def _source(options: Namespace) -> Opened:
    if options.source is None and not options.set:
        # The first screen is a plain drawing; the atlas has it with its slider.
        return Opened(Document(replace(open_source(FIRST_SOURCE).document.scene, family=None)))
    takes_name = options.set or options.command in ("table", "guess")
    reader = open_family if takes_name else open_source
    return reader(options.source or FIRST_SOURCE, options.cell)


def _with_values(opened: Opened, changes: Values) -> Opened:
    series, scene = opened.family, opened.document.scene
    if series is None:
        raise InputError("--set needs a family with parameters, and this region has none")
    scene = scene.with_family(series.with_values(changes))
    return replace(opened, document=replace(opened.document, scene=scene))


def opened_with_warnings(options: Namespace, terminal: Terminal) -> Opened:
    opened = opened_by(options)
    if opened.numbers and options.command == "guess":  # a graph has no family to guess from
        raise NumbersError("a graph has no family", opened.numbers)
    if options.cell and not any(reading.cell for reading in opened.readings[:1]):
        terminal.tell("warning: --cell has no effect, as this is not a typed board")
    for warning in opened.advised("--cell {!r}"):
        terminal.tell(f"warning: {warning}")
    return opened


def document_of(options: Namespace, terminal: Terminal) -> Document:
    document = opened_with_warnings(options, terminal).document
    document.scene.checked()
    return document
