"""Typing belongs to the document: it is taken before any command, and undone with the document."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QPlainTextEdit, QWidget

_OWN_HISTORY = "own history"
_HISTORY_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


def _field(widget: QObject | None) -> QLineEdit | None:
    if isinstance(widget, QAbstractSpinBox):
        return widget.findChild(QLineEdit)
    return widget if isinstance(widget, QLineEdit) else None


def keep_own_history(field: QWidget) -> None:
    """For a field whose text is no part of the document."""
    field.setProperty(_OWN_HISTORY, True)


def finish_typing() -> None:
    """Takes what stands in the field with the focus, as Enter would."""
    widget = QApplication.focusWidget()
    field = _field(widget)
    if field is not None and field.isModified():
        field.setModified(False)
        if isinstance(widget, QAbstractSpinBox):
            widget.interpretText()
            widget.editingFinished.emit()
        else:
            field.editingFinished.emit()


class DocumentUndoKeys(QObject):
    """Keeps a window's fields from taking Undo and Redo for a history of their own text."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, _: QWidget | None, widget: QWidget | None) -> None:
        is_field = isinstance(widget, QLineEdit | QAbstractSpinBox | QPlainTextEdit)
        if (
            widget
            and is_field
            and not widget.property(_OWN_HISTORY)
            and widget.window() is self._window
        ):
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and any(map(event.matches, _HISTORY_KEYS)):
            finish_typing()  # so that there is something to undo, and Redo can bring it back
            event.ignore()
            return True
        return False
