"""Frame times, stalls, memory and export, in a window of 1920 × 1080."""

import random
import statistics
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import psutil
from harness import duration, heading, megabytes, pause, real_window, row, settle, spin_until, timed
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest

import tilingviz as tv
from tilingviz.files.sources import open_source
from tilingviz.gui.panels.tilings import resample
from tilingviz.jobs.picture import SAMPLE
from tilingviz.model.regions.edits import Edit


def frames(canvas, act, number=120):
    """The median and the 95th percentile of an input and its repaint, at 60 inputs a second."""
    times = []
    for index in range(number):
        times.append(timed(lambda i: (act(i), canvas.repaint()), index))
        pause(0.016)
    return (
        f"{duration(statistics.median(times))}; {duration(statistics.quantiles(times, n=20)[-1])}"
    )


def hover(canvas):
    return frames(canvas, lambda i: QTest.mouseMove(canvas, QPoint(500 + 3 * i, 400 + i)))


def hover_with_brush(window):
    """At the least zoom that shows the lattice's dots, where they are most."""
    canvas = window.canvas
    window.files.adopt(open_source("hexagon:30"), None)
    canvas.choose_tool("brush")
    canvas.zoom(14.2 / canvas.camera.scale)
    settle(window)
    measured = hover(canvas)
    canvas.choose_tool("hole")
    return measured


def navigation(window, source):
    canvas = window.canvas
    window.files.adopt(open_source(source), None)
    settle(window)
    row(f"hover, {source}", hover(canvas))
    zoom = frames(
        canvas, lambda i: canvas.zoom(1.05 if i % 80 < 50 else 1 / 1.05, QPointF(700, 450))
    )
    row(f"zoom, {source}", zoom)
    row(
        f"pan, {source}",
        frames(canvas, lambda i: canvas.look(canvas.camera.panned(QPointF(9 - i // 7, 2)))),
    )
    canvas.fit()
    settle(window)
    waits = []
    for _ in range(8):
        canvas.zoom(1.5)
        waits.append(timed(spin_until, lambda: canvas.renderer.is_sharp))
    row(f"longest wait for a sharp picture after a zoom, {source}", duration(max(waits)))
    canvas.fit()


def tilting(window, source):
    """Pictures that reach the screen in a second, while the pointer never rests."""
    canvas, shots = window.canvas, set()
    window.files.adopt(open_source(source), None)
    settle(window)
    canvas.choose_tool("tilt")
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=QPoint(500, 400))
    start = time.perf_counter()
    for step in range(300):
        QTest.mouseMove(canvas, QPoint(520 + step // 2, 420 + step % 2))
        pause(0.008)
        shots.add(canvas.renderer.shot.picture.style.tilt)
    rate = len(shots) / (time.perf_counter() - start)
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton)
    canvas.choose_tool("hole")
    row(f"tilting {source}", f"{rate:.0f} pictures a second")


def click_a_pair(window, rng, side):
    for colour in (0, 1):
        y = rng.randrange(side // 2, 3 * side // 2)
        cell = 2 * rng.randrange(side // 4, 3 * side // 4) + (y + colour) % 2, y
        x, y = window.canvas.pixels_of(window.editor.region.lattice.centres([[cell]]))[0, 0]
        QTest.mouseClick(window.canvas, Qt.MouseButton.LeftButton, pos=QPoint(round(x), round(y)))
        pause(0.002)


def longest_stall(window, source, act):
    window.files.adopt(open_source(source), None)
    settle(window)
    ticks, timer = [], QTimer(interval=1)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    act(window)
    settle(window)
    return duration(max(later - earlier for earlier, later in pairwise(ticks)))


def edit(window):
    rng = random.Random(0)
    for _ in range(12):
        click_a_pair(window, rng, 100)
        pause(rng.choice([0.05, 0.3, 1.5]))


def sample_again(window):
    for _ in range(3):
        resample(window.editor)
        assert window.results.busy
        settle(window)


def longest_cancel(window):
    """From dropping a sample, at twelve moments, until its thread has done another job."""
    runner, waits = window.results.runners[SAMPLE], []
    for step in range(12):
        resample(window.editor)
        pause(0.02 + 0.04 * step)
        assert runner.busy
        start = time.perf_counter()
        runner.start(lambda _, start=start: [time.perf_counter() - start], waits.append)
        spin_until(lambda: not runner.busy)
    return duration(max(waits))


def memory_over_edits(window):
    window.files.adopt(open_source("hexagon:30"), None)
    rng, readings = random.Random(1), []
    for edits in range(0, 1201, 4):
        if edits in (200, 700, 1200):
            settle(window)
            processes = psutil.Process(), *psutil.Process().children(recursive=True)
            shares = (process.memory_full_info().pss for process in processes)
            readings.append(sum(shares) // 2**20)
        click_a_pair(window, rng, 30)
        spin_until(lambda: not window.results.runners[SAMPLE].busy)
        window.editor.apply(Edit(window.editor.region.without_defects()), "")
        resample(window.editor)
    return ", ".join(map(str, readings)) + " MB"


def main():
    heading("what", "measured")
    with real_window("propp1:2") as window:
        row("memory with workers after 200, 700, 1200 edits", memory_over_edits(window))
        row("longest stall while editing hexagon:100", longest_stall(window, "hexagon:100", edit))
        row("hover with the brush, over the lattice's dots", hover_with_brush(window))
        tilting(window, "hexagon:30")
        tilting(window, "aztec:30")
        navigation(window, "hexagon:100")
        navigation(window, "aztec:1000")
        row("peak memory of the window, aztec:1000", f"{megabytes(peak=True)} MB")
        for source in ("hexagon:500", "periodic-hexagon:180", "cored:180,180,180,2"):
            stall = longest_stall(window, source, sample_again)
            row(
                f"longest stall and cancel, sampling {source}", f"{stall}; {longest_cancel(window)}"
            )
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("svg", "pdf"):
            path = Path(folder, f"figure.{suffix}")
            seconds = statistics.median(
                timed(tv.export, tv.load("hexagon:100"), path) for _ in range(3)
            )
            row(
                f"hexagon:100 to {suffix}, sample included",
                f"{duration(seconds)}; {path.stat().st_size / 1e6:.2f} MB",
            )


if __name__ == "__main__":
    main()
