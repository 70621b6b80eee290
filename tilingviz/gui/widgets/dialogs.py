"""Dialogs and message boxes."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from tilingviz.gui.widgets.controls import button
from tilingviz.gui.widgets.layouts import Part, column, row

Answer = QMessageBox.StandardButton
_TITLE_BAR_PIXELS = 40


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    screen = window.screen().availableSize()
    window.resize(min(width, screen.width()), min(height, screen.height() - _TITLE_BAR_PIXELS))


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        resize_within_screen(self, width, height)


def show_until_closed(dialog: QDialog, *parts: Part, buttons: Sequence[QWidget] = ()) -> None:
    """Show the parts above a Close button. Closing deletes the dialog."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLayout(column(*parts, row(None, *buttons, button("Close", dialog.close))))
    dialog.show()


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "tilingviz", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setStyleSheet("* {dialogbuttonbox-buttons-have-icons: 0}")
    return box


def complain(parent: QWidget, text: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def question(parent: QWidget, text: str, answers: Answer) -> QMessageBox:
    box = message_box(parent, QMessageBox.Icon.Question, text)
    box.setStandardButtons(answers)
    return box


def ask_for_path(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """Ask for a file to write, which ends as the suggestion does."""
    suffix = suggestion.suffix
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")
    if not name:
        return None
    if name.lower().endswith(suffix):
        return Path(name)
    path = Path(name + suffix)
    if path.exists():  # the file dialog asked only about the name without the ending
        box = question(parent, f"{path.name} exists. Replace it?", Answer.Yes | Answer.No)
        if box.exec() != Answer.Yes:
            return None
    return path
