"""From an edit in the window to its count, with the sampler and the canvas at work beside it."""

import random
import statistics
import time
from unittest.mock import patch

import flint
import numpy as np
from harness import (
    duration,
    heading,
    median_time,
    megabytes,
    real_window,
    row,
    settle,
    spin_until,
    timed,
    with_ten_defects,
)
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import tilingviz as tv
from tilingviz.arithmetic.determinant import large_determinant
from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.dispatch import count
from tilingviz.counting.drawing import drawn, shown_matrix
from tilingviz.counting.sweep import weighted_determinant
from tilingviz.counting.sweep.determinant import KERNELS
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.in_limbs import reduced_limbs
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import reduced_matrix
from tilingviz.document.scene import Document, Scene
from tilingviz.jobs.counting import COUNT
from tilingviz.jobs.picture import SAMPLE
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import silent
from tilingviz.model.regions.edits import Edit


def on_axis(side, seed):
    places = random.Random(seed).sample(range(2 * side), 10)
    return [((2 * i - side, side - 1), (2 * i - side, side)) for i in places]


def axis_holes(seed):
    return tv.load("hexagon:100").with_holes(*(t[i % 2] for i, t in enumerate(on_axis(100, seed))))


def axis_tiles(seed):
    tiles = on_axis(500, seed)
    return tv.load("hexagon:500").with_fixed(*tiles[:5]).with_barriers(*tiles[5:])


def dense_determinant(region):
    graph = Graph.of(region)
    matrix = flint.fmpz_mat(len(graph.black_cells), len(graph.white_cells))
    for b, w, sign in zip(graph.tails, graph.white_end, shown_matrix(graph).signs, strict=True):
        matrix[int(b), int(w)] = int(sign)
    return abs(int(matrix.det()))


def edit_to_count(window, region):
    results = window.results
    start = time.perf_counter()
    window.editor.apply(Edit(region), "Benchmark")
    spin_until(lambda: results.facts.numeral)
    elapsed = time.perf_counter() - start
    assert results.facts.count > 0
    # A person pauses between clicks; a sample that takes longer is cancelled by the next.
    spin_until(
        lambda: not results.runners[SAMPLE].busy or time.perf_counter() > start + elapsed + 1
    )
    return elapsed


def counts_while_dragging(window, source):
    """Counts that reach the screen in a second, while a hole moves every 8 ms."""
    plain, canvas, seen = tv.load(source), window.canvas, []
    region = with_ten_defects(plain, 0)
    window.editor.reset(Document(Scene(region)))
    window.results.set_stopped(False)
    settle(window)
    start = region.lattice.centres(sorted(region.holes))
    start = start[np.linalg.norm(start - plain.shape.centre(), axis=1).argmin()]
    turns = np.linspace(0, 20, 600)[:, None]
    path = plain.shape.centre() + (10 + turns / 2) * np.hstack([np.cos(turns), np.sin(turns)])
    first, *rest = (
        QPoint(*p)
        for p in canvas.pixels_of(np.vstack([start, path])[None])[0].round().astype(int).tolist()
    )

    def note():
        if window.results.facts.count is not None and window.editor.region not in seen[-1:]:
            seen.append(window.editor.region)

    window.results.changed.connect(note)
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=first)
    for step, pixel in enumerate(rest):
        if step == 200:  # by now the kernels are loaded
            seen.clear()
            began = time.perf_counter()
        due = time.perf_counter() + 0.008
        QTest.mouseMove(canvas, pixel)
        spin_until(lambda: time.perf_counter() > due)  # noqa: B023
    rate = len(seen) / (time.perf_counter() - began)
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=rest[-1])
    window.results.changed.disconnect(note)
    return f"{rate:.0f} counts a second"


def longest_wait_for_a_cancel(region):
    ticks = [time.perf_counter()]
    count(region, report=lambda _: ticks.append(time.perf_counter()))
    return max(np.diff(ticks))


def determinants():
    heading("reduced matrix, ten defects", "order", "ours", "FLINT, modulo primes", "FLINT's `det`")
    for side in (50, 100, 200):
        graph = Graph.of(with_ten_defects(tv.hexagon(side), 0))
        matrix = reduced_limbs(Elimination.of(kasteleyn_matrix(drawn(graph))), silent)
        rows = matrix.rows()
        seconds = (
            median_time(lambda m: large_determinant(m, 10**9, silent), [matrix] * 3),
            timed(determinant, rows, 10**9, silent),
            timed(flint.fmpz_mat(rows).det),
        )
        row(f"hexagon:{side}", len(matrix), *map(duration, seconds))


def sweeps():
    """The plain sweep beside its compiled twin."""
    heading("sweep", "plain", "compiled")
    for side in (50, 100, 200):
        graph = Graph.of(with_ten_defects(tv.hexagon(side), 0))
        sweep = Elimination.of(kasteleyn_matrix(drawn(graph)))
        seconds = (timed(reduce, sweep, silent) for reduce in (reduced_matrix, reduced_limbs))
        row(f"hexagon:{side}, ten defects", *map(duration, seconds))
    weighted, seconds = tv.hexagon(20).with_weights(q="19/20"), []
    for most_edges in (10**6, 0):
        with patch.object(weighted_determinant, "_MOST_EDGES_IN_FRACTIONS", most_edges):
            seconds.append(median_time(tv.count, [weighted] * 3))
    row("hexagon:20, q = 19/20, the whole count", *map(duration, seconds))


def main():
    KERNELS.load()
    cases = [
        (
            f"{source}, ten defects anywhere",
            [with_ten_defects(tv.load(source), s) for s in range(runs)],
        )
        for size, runs in (
            (30, 9),
            (50, 7),
            (100, 5),
            (200, 3),
        )
        for source in (f"hexagon:{size}", f"aztec:{size}")
    ]
    cases.append(("hexagon:400, ten defects anywhere", [with_ten_defects(tv.hexagon(400), 0)]))
    cases.append(("hexagon:100, ten holes on the axis", list(map(axis_holes, range(5)))))
    cases.append(("hexagon:500, ten tiles on the axis", list(map(axis_tiles, range(3)))))
    cases.append(("hexagon:1000, all digits", [tv.hexagon(1000, 1000 + n, 1000) for n in range(3)]))
    heading("region", "edit to count", "`count` alone", "peak of the process")
    with real_window("propp1:2") as window:
        for source in ("hexagon:50", "aztec:50"):
            row(f"{source}, dragging a hole", counts_while_dragging(window, source), "", "")
        for title, regions in cases:
            seconds = statistics.median(edit_to_count(window, region) for region in regions)
            peak = megabytes(window.results.runners[COUNT].process.pid, peak=True)
            window.results.set_stopped(True)
            row(
                title,
                duration(seconds),
                duration(median_time(tv.count, regions)),
                f"{peak} MB",
            )

    wait = longest_wait_for_a_cancel(with_ten_defects(tv.hexagon(200), 0))
    row("hexagon:200, longest wait for a cancel", "", duration(wait), "")
    sweeps()
    determinants()
    heading("all probabilities, ten defects", "time")
    for source in (
        "hexagon:30",
        "aztec:30",
        "hexagon:60",
        "aztec:60",
    ):
        regions = [with_ten_defects(tv.load(source), seed) for seed in range(3)]
        row(source, duration(median_time(tv.probabilities, regions)))

    heading("baseline, ten defects", "dense FLINT determinant", "`count`")
    for source in ("hexagon:10", "hexagon:20", "aztec:30"):
        region, found = with_ten_defects(tv.load(source), 0), []
        seconds = timed(lambda r: found.append(dense_determinant(r)), region)  # noqa: B023
        assert found == [tv.count(region)]
        row(source, duration(seconds), duration(median_time(tv.count, [region] * 3)))


if __name__ == "__main__":
    main()
