"""What the canvas draws over the picture: previews, handles and the backdrop for drawing."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from tilingviz.gui.tools.base import Marks
from tilingviz.gui.widgets.controls import emboldened
from tilingviz.gui.widgets.theme import ACCENT, WARNING
from tilingviz.model.arrays import Array
from tilingviz.paint.painter import path_of, round_pen


def paint_marks(painter: QPainter, marks: Marks, to_pixels: Callable[[Array], Array]) -> None:
    colour = QColor(WARNING if marks.refused else ACCENT)
    tint = QColor(marks.tint)
    tint.setAlpha(120)
    for shapes, closed, width in ((marks.polygons, True, 2), (marks.lines, False, 3.5)):
        for points in shapes:
            if len(points):
                path = path_of(to_pixels(points), closed)
                if closed and marks.tint:
                    painter.fillPath(path, tint)
                painter.strokePath(path, round_pen("#ffffff", width + 2.5))
                painter.strokePath(path, round_pen(colour, width))
    painter.setFont(emboldened(painter.font()))
    for text, at in marks.labels:
        box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-7, -2, 7, 2)
        clear = np.array([box.width(), box.height()]) / 2 + 2
        corner = np.array([painter.window().width(), painter.window().height()])
        centre = np.clip(to_pixels(at[None, None])[0, 0], clear, corner - clear)
        box.moveCenter(QPointF(*centre.tolist()))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(box, 6, 6)
        painter.setPen(QColor("#ffffff"))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def paint_guides(painter: QPainter, segments: Array) -> None:
    """Dashed lines, such as a mirror's axis, that show on any colour."""
    path = path_of(segments, False)
    painter.strokePath(path, round_pen("#ffffff", 3))
    painter.strokePath(path, QPen(QColor(ACCENT), 1.6, Qt.PenStyle.DashLine))


def paint_centre(painter: QPainter, at: Array) -> None:
    arms = at + 7 * np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for pen in (round_pen("#ffffff", 3), round_pen(ACCENT, 1.2)):
        painter.setPen(pen)
        painter.drawPath(path_of(arms, False))
        painter.drawEllipse(QPointF(*at.tolist()), 4, 4)


def paint_handles(painter: QPainter, pixels: Array, lit: int | None, paper: QColor) -> None:
    painter.setPen(QPen(QColor(ACCENT), 1.6))
    for index, (x, y) in enumerate(pixels.tolist()):
        painter.setBrush(QColor(ACCENT) if index == lit else paper)
        painter.drawEllipse(QPointF(x, y), 5, 5)


def paint_invitation(painter: QPainter, canvas: QRect, colour: QColor, paper: QColor) -> None:
    text = "The page is empty. Draw with the polygon (G), the brush (P) or a shape (1 to 4)."
    strip = QRect(canvas)
    strip.setTop(canvas.bottom() - 2 * painter.fontMetrics().height())
    painter.fillRect(strip, paper)  # over the lattice's dots
    painter.setPen(colour)
    painter.drawText(strip, Qt.AlignmentFlag.AlignCenter, text)


def paint_vertices(painter: QPainter, pixels: Array, colour: QColor) -> None:
    """Dots at the lattice's vertices, which show where a free-form region can go."""
    # Thousands are painted in each frame, and round ones take four times as long.
    painter.setPen(QPen(colour, 2, c=Qt.PenCapStyle.SquareCap))
    painter.drawPointsNp(*np.ascontiguousarray(pixels.T))
