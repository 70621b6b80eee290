"""A box that opens on the canvas, to type a label where it will stand."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget


class TextBox(QLineEdit):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._receive: Callable[[str], None] | None = None
        self._canvas, self._before = canvas, ""
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setPlaceholderText("text, or $b+m$")
        self.editingFinished.connect(self._finish)
        self.hide()

    def open(self, centre: QPoint, text: str, receive: Callable[[str], None]) -> None:
        self._finish()
        width, height = 190, self.sizeHint().height()
        x = min(max(centre.x() - width // 2, 0), self._canvas.width() - width)
        y = min(max(centre.y() - height // 2, 0), self._canvas.height() - height)
        self.setGeometry(x, y, width, height)
        self._receive, self._before = receive, text
        self.setText(text)
        self.selectAll()
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._before)
            self._finish()
        else:
            super().keyPressEvent(event)
            event.accept()  # or the canvas would take Enter for a click

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (
            Qt.FocusReason.PopupFocusReason,
            Qt.FocusReason.ActiveWindowFocusReason,
        ):
            self._finish()

    def _finish(self) -> None:
        receive, self._receive = self._receive, None
        if receive is not None:
            if self.hasFocus():
                self._canvas.setFocus()
            self.hide()
            if self.text() != self._before:
                receive(self.text().strip())
