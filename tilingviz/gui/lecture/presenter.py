"""A lecture, full screen. It edits a copy of each scene, so the saved ones stay as they are."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from tilingviz.document import Document, Scene
from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.help import PRESENTING_KEYS
from tilingviz.gui.panels.tilings import resample
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.state.runner import shut_down
from tilingviz.gui.widgets.controls import column, sentence
from tilingviz.gui.widgets.displays import FittedText

_Key = Qt.Key
_TURNS = {
    **dict.fromkeys((_Key.Key_Right, _Key.Key_Down, _Key.Key_PageDown), 1),
    **dict.fromkeys((_Key.Key_Left, _Key.Key_Up, _Key.Key_PageUp), -1),
}
_TOOLS = {_Key.Key_H: "hole", _Key.Key_F: "fix", _Key.Key_B: "barrier"}


class Presenter(QWidget):
    closed = Signal()

    def __init__(
        self, scenes: tuple[Scene, ...], first: int, results: Results, playback: Playback
    ) -> None:
        super().__init__()
        self.setWindowTitle("tilingviz")
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.scenes, self.index, self.count_hidden = scenes, first, False
        self._results, self._playback = results, playback
        self.editor = Editor(Document(scenes[first]), self)
        self.editor.changed.connect(self._follow)
        self.canvas = Canvas(self.editor, results, resizable=False)
        self.canvas.margin = 12
        self.canvas.installEventFilter(self)
        centre = Qt.AlignmentFlag.AlignHCenter
        self.caption = FittedText(40, centre, wrap=True)
        self.count = FittedText(70, centre, bold=True)
        self.detail = FittedText(30, centre, wrap=True)
        self._place = FittedText(16, Qt.AlignmentFlag.AlignRight)
        for quiet in (self.detail, self._place):
            quiet.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._texts = column(self.caption, self.count, self.detail, self._place)
        self._layout = QBoxLayout(QBoxLayout.Direction.TopToBottom, self)
        self._layout.addWidget(self.canvas)
        self._layout.addLayout(self._texts)
        results.changed.connect(self._refresh)
        self.go_to(first)

    def go_to(self, index: int) -> None:
        self.index = index
        self._playback.stop()
        self.editor.reset(Document(self.scenes[index]))
        self._results.work_ahead(
            [*self.scenes[index + 1 : index + 3], *self.scenes[max(index - 1, 0) : index]]
        )
        self._refresh()

    def _follow(self) -> None:
        self._results.show(self.editor.scene)

    def _refresh(self) -> None:
        results, facts = self._results, self._results.facts
        count, detail = facts.numeral.phrase if facts.numeral else "…", ""
        if results.scene.no_member:
            count, detail = "No such region", sentence(results.scene.no_member)
        elif results.failure:
            detail = sentence(results.failure)
        elif facts.obstruction is not None:
            detail = results.scene.style.as_shown(facts.obstruction.describe())
        elif facts.ratio and not results.scene.region.is_plain:
            detail = f"{facts.ratio} of the number without defects"
        if self.count_hidden:
            count, detail = "How many?", ""
        self.caption.set_text(results.scene.caption)
        self.count.set_text(count)
        self.detail.set_text(results.frame.describe() if results.frame else detail)
        self._place.set_text(f"{self.index + 1} / {len(self.scenes)}")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self.keyPressEvent(event)
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _TURNS:
            if 0 <= self.index + _TURNS[_Key(key)] < len(self.scenes):
                self.go_to(self.index + _TURNS[_Key(key)])
        elif key in (_Key.Key_Home, _Key.Key_End):
            self.go_to(0 if key == _Key.Key_Home else len(self.scenes) - 1)
        elif key in _TOOLS:
            self.canvas.choose_tool(_TOOLS[_Key(key)])
        elif key == _Key.Key_Space:
            resample(self.editor)
        elif key == _Key.Key_C:
            self.count_hidden = not self.count_hidden
            self._refresh()
        elif key == _Key.Key_W:
            self._playback.toggle()
        elif key == _Key.Key_Z:
            self.editor.undo()
        elif key in (_Key.Key_F1, _Key.Key_Question):
            keys = (f"{name}: {meaning}" for name, meaning in PRESENTING_KEYS.items())
            self.canvas.notice.say("\n".join(keys))
        elif key == _Key.Key_Escape:
            self.close()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Words go beside the picture on a wide screen, and under it on a squarer one."""
        wide, unit = self.width() > 1.5 * self.height(), self.height() / 100
        self._layout.setDirection(
            QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom
        )
        self._layout.setContentsMargins(
            int(2 * unit), int(2 * unit), int((4 if wide else 2) * unit), int(unit)
        )
        self._layout.setStretch(0, 62 if wide else 67)
        self._layout.setStretch(1, 38 if wide else 33)
        parts = (self.caption, self.count, self.detail, self._place)
        sizes = (4.6, 8, 3.6, 2) if wide else (4.2, 6.5, 3.2, 1.8)
        shares = (58, 16, 22, 4) if wide else (50, 27, 15, 8)
        for index, (part, size, share) in enumerate(zip(parts, sizes, shares, strict=True)):
            part.largest = max(int(size * unit), 9)
            self._texts.setStretch(index, share)
        self._layout.setSpacing(int((3 if wide else 1) * unit))
        self._texts.setSpacing(0)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._playback.stop()
        shut_down(self)
        self.closed.emit()
