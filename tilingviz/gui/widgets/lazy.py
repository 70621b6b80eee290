"""The base of the panels that do no work while they are out of sight."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget


class LazyPanel(QWidget):
    """`refresh` does nothing while the panel is hidden, and is called when it is shown."""

    watched = Signal()  # what it needs to have computed may have changed

    def fill(self) -> None:
        """Bring the controls up to date."""
        raise NotImplementedError

    def refresh(self) -> None:
        if self.isVisible():
            self.watched.emit()
            self.fill()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.watched.emit()
