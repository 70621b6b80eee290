"""Plots in the theme's colours. pyqtgraph is slow to import, so it loads on first show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from tilingviz.gui.widgets.layouts import flush
from tilingviz.gui.widgets.theme import ACCENT


@dataclass(frozen=True)
class Curve:
    x: Sequence[float]
    y: Sequence[float]
    colour: str = ACCENT
    marked: bool = False
    as_bars: bool = False


class Plot(QWidget):
    def __init__(
        self, x_title: str, y_title: str, y_range: tuple[float, float] | None = None
    ) -> None:
        super().__init__()
        self.curves: list[Curve] = []
        self._titles, self._y_range = {"bottom": x_title, "left": y_title}, y_range
        self._view: Any = None
        self._layout = flush(QVBoxLayout(self))
        self.setMinimumHeight(130)

    def set_curves(self, curves: list[Curve]) -> None:
        if curves != self.curves:
            self.curves = curves
            self._redraw()

    def set_titles(self, x_title: str, y_title: str) -> None:
        if self._titles != (titles := {"bottom": x_title, "left": y_title}):
            self._titles = titles
            if self._view is not None:
                self._restyle()

    def showEvent(self, event: QShowEvent) -> None:
        if self._view is None:
            import pyqtgraph

            # Its menu offers an SVG exporter that fails on these plots.
            self._view = pyqtgraph.PlotWidget(enableMenu=False)
            self._view.setMouseEnabled(False, False)
            self._view.hideButtons()
            for side in self._titles:  # before any range is set, or a prefix's factor would stay
                self._view.getAxis(side).enableAutoSIPrefix(False)
            self._view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._view.getPlotItem().setContentsMargins(2, 8, 12, 2)
            self._view.showGrid(y=True, alpha=0.15)
            if self._y_range:
                self._view.setYRange(*self._y_range, padding=0.05)
            self._layout.addWidget(self._view)
        self._restyle()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._view is not None:
            self._restyle()

    def _restyle(self) -> None:
        self._view.setBackground(self.palette().base().color())
        for side, title in self._titles.items():
            axis = self._view.getAxis(side)
            axis.setStyle(maxTextLevel=0)
            axis.setPen(self.palette().placeholderText().color())
            axis.setTextPen(self.palette().text().color())
            axis.setLabel(title, color=self.palette().text().color().name())
        self._redraw()

    def _redraw(self) -> None:
        if self._view is None or not self.isVisible():
            return
        self._view.clear()
        for curve in self.curves:
            if curve.as_bars:
                self._draw_bars(curve)
            else:
                self._draw_line(curve)

    def _draw_bars(self, curve: Curve) -> None:
        edges = [x - 0.5 for x in (*curve.x, curve.x[-1] + 1)]
        self._view.plot(
            edges, curve.y, stepMode="center", fillLevel=0, brush=curve.colour, pen=curve.colour
        )

    def _draw_line(self, curve: Curve) -> None:
        options: dict[str, Any] = {"pen": {"color": curve.colour, "width": 2}}
        if curve.marked:
            options.update(symbol="o", symbolSize=6, symbolPen=None, symbolBrush=curve.colour)
        self._view.plot(curve.x, curve.y, antialias=True, connect="finite", **options)
