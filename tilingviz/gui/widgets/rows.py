"""A list that fills the space that it is given, and says what belongs in it while it is empty."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QListWidget, QSizePolicy

from tilingviz.gui.widgets.controls import PaddedItems


class RowList(QListWidget):
    def __init__(self, name: str, placeholder: str = "") -> None:
        super().__init__()
        self.placeholder = placeholder
        self.setAccessibleName(name)
        self.setWordWrap(True)
        self.setItemDelegate(PaddedItems(self, QSize(0, 6)))
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(72)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.count():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                within = self.viewport().rect().adjusted(8, 8, -8, -8)
                painter.drawText(within, Qt.TextFlag.TextWordWrap, self.placeholder)
