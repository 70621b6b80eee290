"""The commands about one region."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from tilingviz.cli.opening import document_of
from tilingviz.cli.terminal import Terminal
from tilingviz.document.gallery import GALLERY
from tilingviz.document.scene import Document, Scene
from tilingviz.model.errors import InputError
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import check_seed
from tilingviz.model.tilings.statistics import Statistic
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.output.options import ExportOptions
from tilingviz.sampling.routes import choose, fresh_seed, next_seed, prefer


def _method(scene: Scene, options: Namespace) -> str:
    return (
        choose(scene.region, options.method)
        if options.method
        else prefer(scene.region, scene.method)
    )


def run_count(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    if options.by is not None:
        _count_by(region, options, terminal)
        return
    from tilingviz.arithmetic.factoring import factorise_count
    from tilingviz.arithmetic.formatting import digits
    from tilingviz.counting.dispatch import count

    result = count(region, options.method, terminal.report)
    line = digits(result.value)
    if options.json:
        known = result.known_primes, region.refinement.weights.denominators()
        *_, factors = factorise_count(
            result.value or 1, options.factor_seconds, *known, report=terminal.report
        )
        leftover = {"value": digits(factors.leftover), "status": factors.status}
        line = json.dumps(
            {
                "count": line,
                "method": result.method,
                "factors": [[digits(prime), power] for prime, power in factors.primes],
                "leftover": leftover if factors.leftover > 1 else None,
            }
        )
    terminal.write([line + "\n"])


def _count_by(region: Region, options: Namespace, terminal: Terminal) -> None:
    from tilingviz.arithmetic.distribution import Distribution
    from tilingviz.arithmetic.formatting import digits
    from tilingviz.counting.graded import polynomial

    if options.method not in ("auto", "sweep"):
        raise InputError(f"the method '{options.method}' does not count by a statistic")
    coefficients = polynomial(region, Statistic.named(options.by), terminal.report)
    if not options.json:
        terminal.write([" ".join(map(digits, coefficients)) + "\n"])
        return
    found = Distribution.of(coefficients)
    fields = {
        "coefficients": list(map(digits, coefficients)),
        "mean": digits(found.mean),
        "variance": digits(found.variance),
        "product": found.product and found.product.text(for_reading=False),
    }
    terminal.write([json.dumps(fields) + "\n"])


def run_sample(options: Namespace, terminal: Terminal) -> None:
    scene = document_of(options, terminal).scene
    given = scene.seed if options.seed is None else check_seed(options.seed)
    first, method = fresh_seed() if given is None else given, _method(scene, options)
    from tilingviz.sampling.dispatch import Sampler

    sampler = Sampler(scene.region, method, terminal.report)
    for step in range(options.samples):
        tiling = sampler.sample(next_seed(first, step))
        terminal.write(
            [f'{{"seed": {tiling.seed}, "method": "{tiling.method}", "tiles": {_tiles(tiling)}}}\n']
        )


def _tiles(tiling: Tiling) -> str:
    pairs = tiling.pairs()
    return (
        "[" + ", ".join(["[[%d, %d], [%d, %d]]"] * len(pairs)) % tuple(pairs.ravel().tolist()) + "]"
    )


def run_list(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    from tilingviz.counting.listing import tilings

    terminal.write(f'{{"tiles": {_tiles(tiling)}}}\n' for tiling in tilings(region))


def run_probabilities(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    from tilingviz.counting.probabilities import probabilities

    found = probabilities(region, terminal.report)
    rows = zip(found.pairs.reshape(-1, 4).tolist(), found.values.tolist(), strict=True)
    lines = (
        f"{x1},{y1},{x2},{y2},{round(value, 15) + 0.0:.15g}\n" for (x1, y1, x2, y2), value in rows
    )
    terminal.write(["x1,y1,x2,y2,probability\n" + "".join(lines)])


def run_hole_map(options: Namespace, terminal: Terminal) -> None:
    region = document_of(options, terminal).scene.region
    from tilingviz.counting.hole_map import hole_map

    found = hole_map(region, terminal.report).by_cell()
    lines = (f"{x},{y},{value:.11f}\n" for (x, y), value in found.items())
    terminal.write(["x,y,log10_count\n" + "".join(lines)])


def _as_asked(scene: Scene, options: Namespace) -> Scene:
    if options.seed is not None or options.method:
        _method(scene, options)
        seed = scene.effective_seed if options.seed is None else check_seed(options.seed)
        scene = scene.resampled(seed, options.method)
    names = ("views", "palette", "heat", "turned", "line_width", "holes", "tilt")
    style = (
        scene.style.preset(options.preset, options.seed is not None)
        if options.preset
        else scene.style
    )
    style = style.changed(**{name: getattr(options, name) for name in names})
    caption = scene.caption if options.caption is None else options.caption
    return replace(
        scene,
        style=style,
        caption=caption,
        math=options.math or (scene.math and options.caption is None),
    )


def run_export(options: Namespace, terminal: Terminal) -> None:
    from tilingviz.output.writing import export

    document = document_of(options, terminal)
    scene = _as_asked(document.scene, options)
    scenes = document.scenes
    if options.scenes:
        scenes = tuple(_as_asked(each, options) for each in scenes)
    name, _, size = options.source.lower().partition(":")
    is_member = name in GALLERY and size.isdecimal() and options.animation == "growth"
    same = (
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
    choices = ExportOptions(
        frames=options.frames or (int(size) if is_member else ExportOptions.frames),
        family=name if is_member else None,
        **{field: getattr(options, field) for field in same},
    )
    for warning in export(Document(scene, scenes), Path(options.output), choices, terminal.report):
        terminal.tell(f"warning: {warning}")
