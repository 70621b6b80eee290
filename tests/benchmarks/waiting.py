"""How long a user waits: for the window after a launch, and for the count after a click.

Give the folders of other checkouts as arguments, to have them measured in turn with this one.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import duration, heading, pause, real_window, row, settle

LAUNCHES, ROUNDS_OF_CLICKS = 15, 3
SIDES, AIMING_SECONDS = (30, 100), (0.3, 0)

EMPTY = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow

class Empty(QMainWindow):
    def paintEvent(self, event):
        print(flush=True)
        os._exit(0)

application, window = QApplication([]), Empty()
window.resize(1280, 800)
window.show()
application.exec()
"""

# The real program, which reports its first paint and its first complete picture. It is watched
# only once it has imported the canvas itself, so that its modules load in their own order.
LAUNCH = """
import os, sys
from tilingviz.__main__ import main

class Watcher:
    def find_spec(self, name, *_):
        if name == "tilingviz.gui.canvas.canvas":
            sys.meta_path.remove(self)
            from tilingviz.gui.canvas.viewer import Viewer
            paint, seen = Viewer.paintEvent, set()

            def watched(self, event):
                paint(self, event)
                shot = self.renderer.shot
                is_complete = bool(shot and shot.picture.tiling and self.results.facts.count)
                if is_complete not in seen:
                    seen.add(is_complete)
                    print(flush=True)
                if is_complete:
                    os._exit(0)

            Viewer.paintEvent = watched

sys.meta_path.insert(0, Watcher())
main()
"""


def lines_of(checkout, *arguments):
    """Each line that Python prints with this checkout on its path, with the time that it took."""
    with tempfile.TemporaryDirectory() as home:
        path = os.pathsep.join(map(str, (checkout, Path(__file__).parent)))
        environment = {**os.environ, "XDG_DATA_HOME": home, "PYTHONPATH": path}
        start = time.perf_counter()
        command = [sys.executable, "-P", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as child:
            return [(line, time.perf_counter() - start) for line in child.stdout]


def click_to_count(window, cell, aiming_seconds):
    """From the press of the button until the number is painted."""
    from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, Qt
    from PySide6.QtTest import QTest

    canvas, loop, painted = window.canvas, QEventLoop(), []

    class Watcher(QObject):
        def eventFilter(self, number, event):
            if event.type() == QEvent.Type.Paint and number.text() != "…":
                painted.append(time.perf_counter())
                loop.quit()
            return False

    x, y = canvas.pixels_of(window.editor.region.lattice.centres([[cell]]))[0, 0]
    spot, watcher = QPoint(round(x), round(y)), Watcher()
    if aiming_seconds:
        QTest.mouseMove(canvas, spot)
        pause(aiming_seconds)
    window.count_panel.number.installEventFilter(watcher)
    start = time.perf_counter()
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=spot)
    if not painted:
        loop.exec()
    window.count_panel.number.removeEventFilter(watcher)
    return painted[0] - start


def clicks(window, side, aiming_seconds):
    """Pairs of holes are punched. The second of each is timed, as the first gives the count 0."""
    from tilingviz.files.sources import open_source

    window.files.adopt(open_source(f"hexagon:{side}"), None)
    settle(window)
    rng, seconds = random.Random(0), []
    for y in rng.sample(range(side // 2, 3 * side // 2), 7):
        first, second = rng.sample(range(side // 4, 3 * side // 4), 2)
        click_to_count(window, (2 * first + y % 2, y), 0)
        pause(0.7)
        seconds.append(click_to_count(window, (2 * second + 1 - y % 2, y), aiming_seconds))
        assert window.results.facts.count > 0
        pause(0.7)
    return seconds


def print_clicks():
    with real_window("propp1:2") as window:
        clicks(window, 100, 0)  # loads the kernels
        for side in SIDES:
            for aiming_seconds in AIMING_SECONDS:
                print(*clicks(window, side, aiming_seconds), flush=True)


def medians(runs):
    return [statistics.median(column) for column in zip(*runs, strict=True)]


def main():
    checkouts = [Path(__file__).parents[2], *map(Path, sys.argv[1:])]
    empty, launches = [], {checkout: [] for checkout in checkouts}
    for _ in range(LAUNCHES):
        empty.append(lines_of("", "-c", EMPTY)[0][1])
        for checkout, runs in launches.items():
            runs.append([seconds for _, seconds in lines_of(checkout, "-c", LAUNCH)])
    heading("what", *(checkout.name for checkout in checkouts))
    bare = statistics.median(empty)
    painted, complete = zip(*map(medians, launches.values()), strict=True)
    row(
        f"launch to the first paint; an empty Qt window takes {duration(bare)}",
        *(f"{duration(seconds)}, {seconds / bare:.1f} times that" for seconds in painted),
    )
    row("launch to the count and the tiling", *map(duration, complete))

    cases = [(side, seconds) for side in SIDES for seconds in AIMING_SECONDS]
    times = {(checkout, case): [] for checkout in checkouts for case in cases}
    for _ in range(ROUNDS_OF_CLICKS):
        for checkout in checkouts:
            for case, (line, _) in zip(cases, lines_of(checkout, __file__, "clicks"), strict=True):
                times[checkout, case] += map(float, line.split())
    for side, seconds in cases:
        manner = f"after aiming for {duration(seconds)}" if seconds else "with no aiming"
        found = (statistics.median(times[checkout, (side, seconds)]) for checkout in checkouts)
        row(f"click to count, side {side}, {manner}", *map(duration, found))


if __name__ == "__main__":
    if sys.argv[1:] == ["clicks"]:
        print_clicks()
    else:
        main()
