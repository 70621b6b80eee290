"""A panel that is docked beside the canvas, and keeps up with the drawing."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QShowEvent
from PySide6.QtWidgets import QDockWidget, QLayout, QWidget

from tilingviz.gui.families.subject import Subject
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.state.timers import one_shot
from tilingviz.gui.widgets.controls import label, small_button
from tilingviz.gui.widgets.layouts import row, scrolled, widget_with
from tilingviz.jobs.process import ComputeProcess

_PAUSE_MS = 250  # so that a drag, or a run of clicks, starts no work


class DockedPanel(QDockWidget):
    """When its `question` changes it forgets its answer at once, and soon computes another."""

    def __init__(
        self, title: str, editor: Editor, subject: Subject, *processes: ComputeProcess
    ) -> None:
        super().__init__(title)
        self.subject, self.runner = subject, Runner(title.lower(), self, *processes)
        self._asked: object = None
        self._pause = one_shot(self, self.compute, _PAUSE_MS)
        self.setAllowedAreas(
            Qt.DockWidgetArea.RightDockWidgetArea | Qt.DockWidgetArea.BottomDockWidgetArea
        )
        editor.opened.connect(self.close)
        editor.changed.connect(self.follow)
        subject.compared.connect(self.follow)

    @property
    def is_busy(self) -> bool:
        return self._pause.isActive() or self.runner.busy

    def set_contents(self, buttons: Sequence[QWidget], layout: QLayout) -> None:
        """The buttons stand beside the title. The rest scrolls if the screen is low."""
        title = label(self.windowTitle(), bold=True, wrap=False)
        bar = row(title, None, *buttons, small_button("✕", self.close, "Close"))
        bar.setContentsMargins(8, 2, 2, 0)
        bar.setSpacing(0)
        self.setTitleBarWidget(widget_with(bar))
        layout.setContentsMargins(8, 0, 8, 2)
        layout.setSpacing(4)
        self.setWidget(scrolled(widget_with(layout)))

    def question(self) -> object:
        """Bring the controls up to date, and give all that the answer depends on."""
        raise NotImplementedError

    def forget(self) -> None:
        raise NotImplementedError

    def compute(self) -> None:
        raise NotImplementedError

    def follow(self, *_: object) -> None:
        if not self.isHidden() and (question := self.question()) != self._asked:
            self._asked = question
            self._pause.start()
            self.runner.cancel()
            self.forget()

    def stop_or_retry(self) -> None:
        if self.runner.busy:
            self.runner.cancel()
        else:
            self._asked = None
            self.follow()

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._asked = None
        self._pause.stop()
        self.runner.cancel()
        super().closeEvent(event)
