"""A small drawing of a shape, which shows the sides that a box of its sizes means."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS
from tilingviz.figure.drawing import Bounds
from tilingviz.model.geometry.motion import rotation
from tilingviz.paint.painter import round_pen

_SIDE, _MARGIN = 24, 2.5


def sides_given_by(form: Form, size: int) -> list[int]:
    """The numbers of the sides whose length is one of a standard form's sizes."""
    assert form.shape_class is not None
    sizes = form.shape_class.lengths_for(KINDS[form.kind].pattern)
    return [side for side, its in enumerate(sizes) if its == size]


class SideSketch(QWidget):
    """A letter would be taken for the parameter of that name."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(_SIDE, _SIDE)
        self._shown: tuple[Form, int, float] | None = None

    def show_size(self, form: Form, size: int, degrees: float) -> None:
        shown = Form.filled(form.lattice, form.kind, [1]), size, degrees
        if shown != self._shown:
            self._shown = shown
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        form, size, degrees = self._shown
        points = form.shape({}).corners() @ rotation(degrees)
        points -= Bounds.around(points).centre()
        scale = (_SIDE / 2 - _MARGIN) / np.abs(points).max()
        corners = [QPointF(_SIDE / 2 + scale * x, _SIDE / 2 - scale * y) for x, y in points]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(round_pen(self.palette().placeholderText().color(), 0.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon(QPolygonF(corners))
            painter.setPen(round_pen(self.palette().highlight().color(), 3.5))
            for side in sides_given_by(form, size):
                painter.drawLine(QLineF(corners[side], corners[(side + 1) % len(corners)]))
