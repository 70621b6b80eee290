"""The line under the canvas: where its tiling comes from, and what the picture leaves out."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from tilingviz.figure.omissions import omissions
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.displays import FittedText, ProgressLine
from tilingviz.gui.widgets.layouts import row
from tilingviz.jobs.counting import COUNT, FACTORS, UPCOMING_COUNT
from tilingviz.model.progress import Progress


def other_progress(results: Results, playback: Playback) -> list[Progress]:
    """That of all the work under way but the count itself, which has a place of its own."""
    # Factoring goes on quietly: it has a budget, and the factors so far are on show.
    runners = [
        runner
        for job, runner in results.runners.items()
        if job not in (COUNT, UPCOMING_COUNT, FACTORS)
    ]
    if playback.is_preparing:
        runners.append(playback.runner)
    if results.facts.count is not None:
        runners.append(results.runners[COUNT])
    return [runner.progress for runner in runners if runner.progress]


class Footer(QWidget):
    def __init__(self, results: Results, playback: Playback) -> None:
        super().__init__()
        self._results, self._playback = results, playback
        self.progress = ProgressLine()
        self.omitted = FittedText(
            self.fontInfo().pixelSize(), least=10, height=self.progress.text.height()
        )
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setLayout(layout := row(self.progress, self.omitted))
        layout.setStretch(0, 2)
        layout.setStretch(1, 3)
        layout.setAlignment(self.omitted, Qt.AlignmentFlag.AlignTop)
        layout.setContentsMargins(10, 0, 10, 0)
        self.setFixedHeight(self.sizeHint().height())
        results.changed.connect(self._refresh)
        results.changed.connect(self._show_omissions)
        for runner in (*results.runners.values(), playback.runner):
            runner.state_changed.connect(self._refresh)

    def _refresh(self) -> None:
        running = other_progress(self._results, self._playback)
        self.progress.show_progress(next(iter(running), None), self._origin())

    def _show_omissions(self) -> None:
        reasons = [*filter(None, [self._results.refusal]), *omissions(self._results.scene)]
        self.omitted.set_text(" ".join(map(sentence, reasons)))
        self.omitted.setVisible(bool(reasons))

    def _origin(self) -> str:
        frame, sampled = self._results.frame, self._results.sampled
        if frame is not None:
            return frame.describe()
        if self._results.stopped:
            return "Cancelled"
        if sampled is None:
            return ""
        seed = sampled.tiling.seed
        return sampled.route if seed is None else f"{sampled.route}, seed {seed}"
