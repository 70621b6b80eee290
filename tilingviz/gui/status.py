"""The status bar: the tool's hint, any export or reading under way, and what is pointed at."""

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import button, label
from tilingviz.gui.widgets.displays import ProgressLine


class StatusBar(QStatusBar):
    def __init__(self, canvas: Canvas, runners: list[Runner]) -> None:
        super().__init__()
        self._canvas, self._runners = canvas, runners
        self.hint, self.pointed = label(wrap=False), label(wrap=False)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint.setIndent(6)
        self.progress = ProgressLine()
        self.progress.setFixedWidth(240)
        self.cancel = button("Cancel", self._cancel)
        self.addWidget(self.hint, 1)
        for widget in (self.progress, self.cancel, self.pointed):
            self.addPermanentWidget(widget)
        self.setFixedHeight(self.sizeHint().height())
        canvas.pointed.connect(self.pointed.setText)
        canvas.tool_changed.connect(self._refresh)
        canvas.hinted.connect(self._refresh)
        for runner in runners:
            runner.state_changed.connect(self._refresh)
        self._refresh()

    def _cancel(self) -> None:
        for runner in self._runners:
            runner.cancel()

    def _refresh(self) -> None:
        self.hint.setText(self._canvas.hint or self._canvas.tool.hint)
        progress = next((runner.progress for runner in self._runners if runner.busy), None)
        self.progress.show_progress(progress)
        for widget in (self.progress, self.cancel):
            widget.setVisible(progress is not None)
