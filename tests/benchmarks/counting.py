"""From an edit in the window to its count, with the sampler and the canvas at work beside it."""

import random
import statistics
import time

import flint
from harness import (
    duration,
    heading,
    median_time,
    megabytes,
    real_window,
    row,
    spin_until,
    timed,
    with_ten_defects,
)

import tilingviz as tv
from tilingviz.counting.sweep.kasteleyn import kasteleyn_signs
from tilingviz.jobs.counting import COUNT
from tilingviz.jobs.picture import SAMPLE
from tilingviz.model.edits import Edit
from tilingviz.model.graph import Graph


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
    for b, w, sign in zip(graph.black_end, graph.white_end, kasteleyn_signs(graph), strict=True):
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


def main():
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
    cases.append(("hexagon:100, ten holes on the axis", list(map(axis_holes, range(5)))))
    cases.append(("hexagon:500, ten tiles on the axis", list(map(axis_tiles, range(3)))))
    cases.append(("hexagon:1000, all digits", [tv.hexagon(1000, 1000 + n, 1000) for n in range(3)]))
    heading("region", "edit to count", "`count` alone", "peak of the process")
    with real_window("propp1:2") as window:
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
