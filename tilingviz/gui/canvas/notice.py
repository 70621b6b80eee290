"""A message that floats over the canvas, so that it moves nothing."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from tilingviz.gui.state.timers import one_shot
from tilingviz.gui.widgets.controls import button, label
from tilingviz.gui.widgets.layouts import row


class Notice(QFrame):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setStyleSheet("Notice {background: #2b3746; border-radius: 8px} QLabel {color: white}")
        self.label = label()
        self._action: Callable[[], object] | None = None
        self.button = button("", self._act)
        self.setLayout(layout := row(self.label, self.button))
        layout.setContentsMargins(14, 8, 14, 8)
        self._timer = one_shot(self, self.hide)
        self.hide()

    def say(self, text: str, offer: str = "", action: Callable[[], object] | None = None) -> None:
        """Empty text clears the notice. An `offer` names a button for the action."""
        self.label.setText(text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        self._action = action
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not offer)
        self.setVisible(bool(text))
        self._timer.start(20_000 if offer else 4000 + 50 * len(text))
        self.place()

    def place(self) -> None:
        canvas = self.parentWidget()
        if canvas is not None and self.label.text():
            wanted = self.label.fontMetrics().size(0, self.label.text()).width() + 36
            wanted += 0 if self.button.isHidden() else self.button.sizeHint().width() + 10
            width = min(wanted, canvas.width() - 24)
            self.setGeometry(
                (canvas.width() - width) // 2, 10, width, max(self.heightForWidth(width), 34)
            )

    def _act(self) -> None:
        self.hide()
        if self._action is not None:
            self._action()
