"""Shared by the benchmarks: seeded regions, a real window, and the rows of the report."""

import os
import random
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import psutil

import tilingviz as tv


def heading(*titles):
    print(f"\n| {' | '.join(titles)} |\n|{'---|' * len(titles)}")


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def duration(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def timed(action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def median_time(action, cases):
    return statistics.median(timed(action, case) for case in cases)


def megabytes(pid=None, peak=False):
    """Resident memory; its peak is read from Linux's /proc."""
    if peak:
        status = Path(f"/proc/{pid or 'self'}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) // 1024
    return psutil.Process(pid).memory_info().rss // 2**20


def with_ten_defects(region, seed):
    """Six holes, two fixed tiles and two barriers, anywhere that leaves a tiling."""
    from tilingviz.model.geometry.cells import tile_list
    from tilingviz.model.graphs.graph import Graph
    from tilingviz.model.graphs.matching import analyse
    from tilingviz.model.regions.checks import named_tiles

    rng, graph = random.Random(seed), Graph.of(region)
    has_colours = region.lattice.is_bipartite
    colours = (graph.black_cells, graph.white_cells) if has_colours else (graph.cells,) * 2
    while True:
        holes = [
            region.lattice.name_of(tuple(cells[rng.randrange(len(cells))].tolist()))
            for cells in colours * 3
        ]
        pairs = graph.pairs(np.array(rng.sample(range(len(graph.tails)), 4)))
        tiles = named_tiles(region.lattice, tile_list(pairs))
        try:
            edited = region.with_holes(*holes).with_fixed(*tiles[:2]).with_barriers(*tiles[2:])
        except tv.InputError:
            continue
        if not edited.imbalance() and (
            analyse(Graph.of(edited)) if has_colours else tv.count(edited)
        ):
            return edited


def spin_until(condition):
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer = QEventLoop(), QTimer(interval=1)
    timer.timeout.connect(lambda: condition() and loop.quit())
    timer.start()
    loop.exec()


def pause(seconds):
    from PySide6.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def settle(window):
    results = window.results
    spin_until(lambda: not results.busy and window.canvas.renderer.is_sharp)


@contextmanager
def real_window(source):
    """At 1920 × 1080, set up as the program sets it up."""
    from tilingviz.files.sources import open_source
    from tilingviz.gui.application import make_application
    from tilingviz.gui.window import Window

    application = make_application()
    with tempfile.TemporaryDirectory() as folder:
        window = Window(open_source(source).document, Path(folder))
        window.resize(1920, 1080)
        window.show()
        window.results.start()
        settle(window)
        print(f"platform: {application.platformName()}", file=sys.stderr)
        try:
            yield window
        finally:
            window.files.adopt(open_source("aztec:1"), None)
            window.close()
