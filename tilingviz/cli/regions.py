"""The commands about one region."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from tilingviz.arithmetic.distribution import Distribution
from tilingviz.arithmetic.formatting import digits
from tilingviz.cli.opening import document_of
from tilingviz.cli.terminal import Terminal
from tilingviz.document.scene import Document, Scene
from tilingviz.files import atlas
from tilingviz.model.errors import InputError, MethodError
from tilingviz.model.geometry.cells import tile_list
from tilingviz.model.regions.checks import named_tiles
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import check_seed
from tilingviz.model.tilings.statistics import Statistic
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.output.options import ExportOptions
from tilingviz.sampling.advice import seconds_saved_by_shuffling
from tilingviz.sampling.routes import choose, fresh_seed, next_seed, prefer

_SECONDS_WORTH_A_NOTE = 2
# The options of `export` that are named as the fields of `Style` and of `ExportOptions`.
_STYLE_OPTIONS = ("views", "palette", "heat", "turned", "line_width", "holes", "tilt")
_EXPORT_OPTIONS = (
    "pixels",
    "cm",
    "transparent",
    "dark",
    "count",
    "standalone",
    "animation",
    "scenes",
    "sized_vax",
    "aspect",
    "all_tilings",
)


def _method(scene: Scene, options: Namespace) -> str:
    if options.method:
        return choose(scene.region, options.method)
    return prefer(scene.region, scene.method)


def _advise_on_method(scene: Scene, number: int, options: Namespace, terminal: Terminal) -> None:
    """Before so many samples, unless a method was chosen on the command line."""
    if options.method not in (None, "auto"):
        return
    is_long = number * seconds_saved_by_shuffling(scene.region) > _SECONDS_WORTH_A_NOTE
    if (options.method or scene.method) == "shuffle":
        try:
            choose(scene.region, "shuffle")
        except MethodError as error:
            terminal.tell(f"note: {error}. '{prefer(scene.region, 'shuffle')}' takes its place")
    elif is_long and prefer(scene.region, "shuffle") == "shuffle":
        terminal.tell(
            "note: '--method shuffle' is much quicker here. It is exact too, but gives another "
            "tiling for each seed"
        )


def run_count(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    if options.by is not None:
        _count_by(region, options, terminal)
        return
    from tilingviz.arithmetic.factoring import factorise_count
    from tilingviz.counting.dispatch import count

    result = count(region, options.method, terminal.report)
    if not options.json:
        terminal.write_line(digits(result.value))
        return
    *_, factors = factorise_count(
        result.value or 1,
        options.factor_seconds,
        result.known_primes,
        region.refinement.weights.denominators(),
        report=terminal.report,
    )
    leftover = {"value": digits(factors.leftover), "status": factors.status}
    fields = {
        "count": digits(result.value),
        "method": result.method,
        "factors": [[digits(prime), power] for prime, power in factors.primes],
        "leftover": leftover if factors.leftover > 1 else None,
    }
    terminal.write_line(json.dumps(fields))


def _count_by(region: Region, options: Namespace, terminal: Terminal) -> None:
    from tilingviz.counting.dispatch import polynomial

    if options.method not in ("auto", "sweep"):
        raise InputError(f"the method '{options.method}' does not count by a statistic")
    coefficients = polynomial(region, Statistic.named(options.by), terminal.report)
    if not options.json:
        terminal.write_line(" ".join(map(digits, coefficients)))
        return
    found = Distribution.of(coefficients)
    fields = {
        "coefficients": list(map(digits, coefficients)),
        "mean": digits(found.mean),
        "variance": digits(found.variance),
        "product": found.product and found.product.text(for_reading=False),
    }
    terminal.write_line(json.dumps(fields))


def run_sample(options: Namespace, terminal: Terminal) -> None:
    scene = document_of(options, terminal).scene
    given = scene.seed if options.seed is None else check_seed(options.seed)
    first = fresh_seed() if given is None else given
    method = _method(scene, options)
    _advise_on_method(scene, options.samples, options, terminal)
    from tilingviz.sampling.dispatch import Sampler

    sampler = Sampler(scene.region, method, terminal.report)
    for step in range(options.samples):
        tiling = sampler.sample(next_seed(first, step))
        terminal.write_line(
            f'{{"seed": {tiling.seed}, "method": "{tiling.method}", "tiles": {_tiles(tiling)}}}'
        )


def _tiles(tiling: Tiling) -> str:
    """The tiles as JSON. One format is quicker than `json.dumps` of so many small lists."""
    if not tiling.region.lattice.is_periodic:
        return json.dumps(tiling.tiles)
    pairs = tiling.pairs()
    template = ", ".join(["[[%d, %d], [%d, %d]]"] * len(pairs))
    return f"[{template % tuple(pairs.ravel().tolist())}]"


def run_list(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    from tilingviz.counting.listing import tilings

    terminal.write(f'{{"tiles": {_tiles(tiling)}}}\n' for tiling in tilings(region))


def run_probabilities(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    from tilingviz.counting.probabilities import probabilities

    found = probabilities(region, terminal.report)
    heading = "x1,y1,x2,y2"
    cells = [f"{x},{y},{u},{v}" for x, y, u, v in found.pairs.reshape(-1, 4).tolist()]
    if not region.lattice.is_periodic:
        named = named_tiles(region.lattice, tile_list(found.pairs))
        heading, cells = "cell1,cell2", [",".join(map(_as_field, tile)) for tile in named]
    rows = zip(cells, found.values.tolist(), strict=True)
    # Adding 0.0 turns a rounded −0.0 into 0.
    lines = (f"{tile},{round(value, 15) + 0.0:.15g}\n" for tile, value in rows)
    terminal.write([f"{heading},probability\n" + "".join(lines)])


def _as_field(label: object) -> str:
    """A label in CSV. A spreadsheet would run text that starts with = or the like."""
    if isinstance(label, int):
        return str(label)
    text = json.dumps(label) if isinstance(label, tuple) else str(label)
    text = text.encode("ascii", "backslashreplace").decode().replace('"', '""')
    return f'"{text}"' if text[:1].isalnum() or text[:1] == "[" else f'"\'{text}"'


def run_hole_map(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    from tilingviz.counting.hole_map import hole_map

    found = hole_map(region, terminal.report).by_cell()
    lines = (f"{x},{y},{value:.11f}\n" for (x, y), value in found.items())
    terminal.write(["x,y,log10_count\n" + "".join(lines)])


def _as_asked(scene: Scene, options: Namespace) -> Scene:
    """The scene with the seed, style and caption that the options of `export` give."""
    if options.seed is not None or options.method:
        _method(scene, options)  # refuses a method that does not apply
        seed = scene.effective_seed if options.seed is None else check_seed(options.seed)
        scene = scene.resampled(seed, options.method)
    style = scene.style
    if options.preset:
        style = style.preset(options.preset, options.seed is not None)
    style = style.changed(**{name: getattr(options, name) for name in _STYLE_OPTIONS})
    if options.caption is None:
        return replace(scene, style=style, math=options.math or scene.math)
    return replace(scene, style=style, math=options.math, caption=options.caption)


def run_export(options: Namespace, terminal: Terminal) -> None:
    from tilingviz.output.formats import format_of
    from tilingviz.output.writing import export, needs_sample

    document = document_of(options, terminal)
    scene = _as_asked(document.scene, options)
    scenes = document.scenes
    if options.scenes:
        scenes = tuple(_as_asked(each, options) for each in scenes)
    # The growth of aztec:5 runs through aztec:1 to aztec:5.
    name, _, size = options.source.lower().partition(":")
    is_member = options.animation == "growth" and size.isdecimal() and name in atlas.names()
    choices = ExportOptions(
        frames=options.frames or (int(size) if is_member else ExportOptions.frames),
        family=name if is_member else None,
        **{field: getattr(options, field) for field in _EXPORT_OPTIONS},
    )
    if needs_sample(scene, format_of(Path(options.output)), choices):
        _advise_on_method(scene, 1, options, terminal)
    for warning in export(Document(scene, scenes), Path(options.output), choices, terminal.report):
        terminal.tell(f"warning: {warning}")
