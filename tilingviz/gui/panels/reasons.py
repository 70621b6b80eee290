"""How the count was found, in typeset formulas with this region's own numbers."""

from PySide6.QtCore import QByteArray, QRectF, QSize
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QWidget

from tilingviz.gui.results import Results
from tilingviz.gui.widgets import column, label
from tilingviz.jobs.answers import TypesetStep


class Formula(QWidget):
    """Shrinks to the panel's width rather than be cut off."""

    def __init__(self, svg: str) -> None:
        super().__init__()
        self._svg, self._ink = svg, ""
        self._renderer = QSvgRenderer(QByteArray(svg.encode()), self)
        self._natural = self._renderer.viewBoxF().size()
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def _scale(self, width: int) -> float:
        return min(width / max(self._natural.width(), 1), 1)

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
        with QPainter(self) as painter:
            self._renderer.render(
                painter, QRectF((self.width() - size.width()) / 2, 2, size.width(), size.height())
            )


class ReasonsPanel(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self._shown: tuple[TypesetStep, ...] | None = None
        self._body = QWidget()
        self._layout = column(label("How it was counted", bold=True), self._body, None)
        self.setLayout(self._layout)
        results.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._results.wish("typeset", True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._results.wish("typeset", False)

    def _refresh(self) -> None:
        steps = self._results.facts.typeset
        if steps is self._shown or not self.isVisible():
            return
        self._shown, as_shown = steps, self._results.scene.style.as_shown
        parts = [
            part
            for step in steps or ()
            for part in (label(as_shown(step.text)), *map(Formula, step.svgs))
        ]
        body = QWidget()
        body.setLayout(layout := column(*parts))
        layout.setContentsMargins(0, 0, 0, 0)
        self._layout.replaceWidget(self._body, body)
        self._body.hide()
        self._body.deleteLater()
        self._body = body
