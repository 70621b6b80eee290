"""What each command does."""

import errno
import json
import os
import sys
import time
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from tilingviz.arguments import parse
from tilingviz.document import Document, Scene
from tilingviz.families.catalogue import FAMILIES
from tilingviz.files.sources import open_source
from tilingviz.model.errors import InputError, NoTilingError
from tilingviz.model.progress import Progress
from tilingviz.model.seeds import check_seed
from tilingviz.output.options import ExportOptions
from tilingviz.sampling.routes import choose, fresh_seed, next_seed, prefer


class _Terminal:
    """Results on standard output; on a terminal, a line of progress once work takes a second."""

    def __init__(self) -> None:
        self._next_report = time.monotonic() + 1
        self._shown = 0

    def report(self, progress: Progress) -> None:
        if time.monotonic() >= self._next_report and sys.stderr and sys.stderr.isatty():
            share = (
                ""
                if progress.fraction is None or "%" in progress.stage
                else f" {progress.fraction:.0%}"
            )
            self._show(f"{progress.stage}{share} (Ctrl-C stops)")
            self._next_report = time.monotonic() + 0.1

    def _show(self, line: str) -> None:
        if line or self._shown:
            print(f"\r{line:{self._shown}}\r", end="", file=sys.stderr, flush=True)
            self._shown = len(line)

    def write(self, pieces: Iterable[str]) -> None:
        if sys.stdout is None:
            raise InputError("cannot write the output: standard output is closed")
        for piece in pieces:
            self._show("")
            sys.stdout.write(piece)
            sys.stdout.flush()

    def tell(self, message: str) -> None:
        self._show("")
        if sys.stderr is not None:  # print would fall back on standard output
            print(f"tilingviz: {message}", file=sys.stderr)

    def finish(self) -> None:
        self._show("")


def main(arguments: list[str]) -> int:
    terminal = _Terminal()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a narrow code page must not turn ▽ into a crash
            # Results are for other programs, which expect LF on Windows too.
            stream.reconfigure(
                errors="backslashreplace", newline="\n" if stream is sys.stdout else None
            )
    try:
        options = parse(arguments)
        if options.command == "window":
            from tilingviz.gui.application import run

            return run(options.source, options.cell)
        _COMMANDS[options.command](options, terminal)
    except (InputError, NoTilingError) as error:
        terminal.tell(str(error))
        return 1 if isinstance(error, NoTilingError) else 2
    except ImportError as error:
        terminal.tell(f"a library that this needs is missing: {str(error).splitlines()[0]}")
        return 2
    except MemoryError:
        terminal.tell("there is not enough memory for this region")
        return 2
    except OSError as error:
        # Python would try to flush the dead stream again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):
            return 0
        terminal.tell(f"cannot write the output: {error.strerror}")
        return 2
    terminal.finish()
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or on_windows


def _document(options: Namespace, terminal: _Terminal) -> Document:
    opened = open_source(options.source, options.cell)
    for warning in opened.warnings:
        advice = "; --cell chooses the other" if opened.board_cell else ""
        terminal.tell(f"warning: {warning}{advice}")
    return opened.document


def _method(scene: Scene, options: Namespace) -> str:
    return (
        choose(scene.region, options.method)
        if options.method
        else prefer(scene.region, scene.method)
    )


def _count(options: Namespace, terminal: _Terminal) -> None:
    region = _document(options, terminal).scene.region
    from tilingviz.arithmetic.factoring import factorise
    from tilingviz.arithmetic.formatting import digits
    from tilingviz.counting.dispatch import count

    result = count(region, options.method, terminal.report)
    line = digits(result.value)
    if options.json:
        factors = factorise(
            result.value or 1, options.factor_seconds, result.known_primes, terminal.report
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


def _sample(options: Namespace, terminal: _Terminal) -> None:
    scene = _document(options, terminal).scene
    given = scene.seed if options.seed is None else check_seed(options.seed)
    first, method = fresh_seed() if given is None else given, _method(scene, options)
    from tilingviz.sampling.dispatch import Sampler

    sampler = Sampler(scene.region, method, terminal.report)
    for step in range(options.samples):
        tiling = sampler.sample(next_seed(first, step))
        pairs = tiling.pairs()
        tiles = ", ".join(["[[%d, %d], [%d, %d]]"] * len(pairs)) % tuple(pairs.ravel().tolist())
        terminal.write(
            [f'{{"seed": {tiling.seed}, "method": "{tiling.method}", "tiles": [{tiles}]}}\n']
        )


def _probabilities(options: Namespace, terminal: _Terminal) -> None:
    region = _document(options, terminal).scene.region
    from tilingviz.counting.sweep.probabilities import probabilities

    found = probabilities(region, terminal.report)
    rows = zip(found.pairs.reshape(-1, 4).tolist(), found.values.tolist(), strict=True)
    lines = (
        f"{x1},{y1},{x2},{y2},{round(value, 15) + 0.0:.15g}\n" for (x1, y1, x2, y2), value in rows
    )
    terminal.write(["x1,y1,x2,y2,probability\n" + "".join(lines)])


def _as_asked(scene: Scene, options: Namespace) -> Scene:
    if options.seed is not None or options.method:
        _method(scene, options)
        seed = scene.effective_seed if options.seed is None else check_seed(options.seed)
        scene = scene.resampled(seed, options.method)
    names = ("views", "palette", "heat", "turned", "line_width")
    style = scene.style.changed(**{name: getattr(options, name) for name in names})
    caption = scene.caption if options.caption is None else options.caption
    return replace(scene, style=style, caption=caption)


def _export(options: Namespace, terminal: _Terminal) -> None:
    from tilingviz.output.writing import export

    document = _document(options, terminal)
    scene = _as_asked(document.scene, options)
    scenes = document.scenes
    if options.scenes:
        scenes = tuple(_as_asked(each, options) for each in scenes)
    name, _, size = options.source.lower().partition(":")
    is_member = name in FAMILIES and size.isdecimal() and options.animation == "growth"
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
    )
    choices = ExportOptions(
        frames=options.frames or (int(size) if is_member else ExportOptions.frames),
        family=name if is_member else None,
        **{field: getattr(options, field) for field in same},
    )
    for warning in export(Document(scene, scenes), Path(options.output), choices, terminal.report):
        terminal.tell(f"warning: {warning}")


def _table(options: Namespace, terminal: _Terminal) -> None:
    from tilingviz.families.growth import family_of
    from tilingviz.families.table import TABLE_FORMATS, row_of

    family = FAMILIES.get(options.source.lower())
    if family is None:
        if ":" not in options.source and not os.path.lexists(options.source):
            raise InputError(
                f"no family or file {options.source!r}; there are {', '.join(FAMILIES)}"
            )
        family = family_of(_document(options, terminal).scene.region)
    for end in (options.members[0], options.members[-1]):
        family.member(end)  # refuse a range that leaves the limits before printing any of it
    form = TABLE_FORMATS[options.format]
    rows = (row_of(n, family.member(n), form.full, terminal.report) for n in options.members)
    terminal.write(form.write(rows))


_COMMANDS = {
    "count": _count,
    "sample": _sample,
    "probabilities": _probabilities,
    "export": _export,
    "table": _table,
}
