"""The box into which a list of numbers is pasted or typed."""

from collections.abc import Callable

from PySide6.QtCore import QRegularExpression, Signal
from PySide6.QtGui import QKeySequence, QRegularExpressionValidator, QShortcut
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from tilingviz.gui.widgets.controls import button, label
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.gui.widgets.typing import keep_own_history


class NumbersBox(QWidget):
    edited = Signal()

    def __init__(self, guess: Callable[[], object]) -> None:
        super().__init__()
        self.text = QPlainTextEdit(
            tabChangesFocus=True,
            placeholderText="Paste or type numbers: a list, a column, an OEIS b-file or a table",
        )
        self.text.setAccessibleName("Numbers")
        self.text.setFixedHeight(5 * self.text.fontMetrics().lineSpacing() + 12)
        self.first = QLineEdit(placeholderText="1")
        self.first.setValidator(QRegularExpressionValidator(QRegularExpression("-?[0-9]{0,5}")))
        self.first.setToolTip("The n of the first number, for a list with no column of n")
        self.first.setAccessibleName("First n")
        self.first.setFixedWidth(70)
        for field in (self.text, self.first):
            keep_own_history(field)
        self.go = button("Guess", guess, "Ctrl+Enter")
        self.setLayout(
            flush_column(self.text, row(label("First n", wrap=False), self.first, None, self.go))
        )
        self.text.textChanged.connect(self.edited)
        self.first.textChanged.connect(self.edited)
        self.first.returnPressed.connect(self.go.click)
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(keys), self, self.go.click)

    @property
    def start(self) -> int | None:
        return int(self.first.text()) if self.first.text().strip("-") else None

    def show_text(self, text: str) -> None:
        self.text.setPlainText(text)
        self.first.clear()
