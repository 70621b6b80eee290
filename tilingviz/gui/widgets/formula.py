"""A typeset formula, in the theme's ink."""

from PySide6.QtCore import QByteArray, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QWidget


class FormulaView(QWidget):
    """Shrinks to the panel's width rather than be cut off."""

    def __init__(self, svg: str, zoom: float = 1.0, is_centred: bool = True) -> None:
        super().__init__()
        self._svg, self._ink, self._is_centred = svg, "", is_centred
        self._renderer = QSvgRenderer(QByteArray(svg.encode()), self)
        self._natural = self._renderer.viewBoxF().size() * zoom
        self.widest = self._natural.width()  # of the lines that shrink together with it
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def _scale(self, width: int) -> float:
        return min(width / max(self.widest, 1), 1)

    def sizeHint(self) -> QSize:
        return self._natural.toSize()

    def heightForWidth(self, width: int) -> int:
        return int(self._natural.height() * self._scale(width)) + 4

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = self.palette().windowText().color().name()
        if ink != self._ink:
            self._ink = ink
            coloured = self._svg.replace('"black"', f'"{ink}"').replace(
                "<svg ", f'<svg fill="{ink}" ', 1
            )
            self._renderer.load(QByteArray(coloured.encode()))
        size = self._natural * self._scale(self.width())
        left = (self.width() - size.width()) / 2 if self._is_centred else 0
        with QPainter(self) as painter:
            self._renderer.render(painter, QRectF(left, 2, size.width(), size.height()))
