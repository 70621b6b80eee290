"""Draws a drawing's layers with a QPainter."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QByteArray, QDataStream, QPointF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QTransform,
)

from tilingviz.figure.drawing import Bitmap, Bounds, Dots, Drawing, Label, Lines, Polygons, closed
from tilingviz.figure.glyphs import font_file
from tilingviz.figure.typesetting import placed_runs
from tilingviz.model.arrays import Points
from tilingviz.model.progress import Progress, Report, silent

# Qt's rasteriser slows down on long paths, and each call keeps other threads waiting.
_RASTER_BATCH = 200
_VECTOR_BATCH = 20_000
_ELEMENT = np.dtype([("kind", ">i4"), ("x", ">f8"), ("y", ">f8")])
_MOVE_TO, _LINE_TO = 0, 1
_FONT_PIXELS = 100


def path_of(points: Points, is_closed: bool) -> QPainterPath:
    """A path of n lines of k points, built in one call through Qt's stream format."""
    if is_closed:
        points = closed(points)
    elements = np.empty(points.shape[:2], _ELEMENT)
    elements["kind"], elements["x"], elements["y"] = _LINE_TO, points[..., 0], points[..., 1]
    elements["kind"][:, 0] = _MOVE_TO
    data = QByteArray(elements.size.to_bytes(4) + elements.tobytes() + bytes(8))
    path = QPainterPath()
    QDataStream(data) >> path
    return path


def round_pen(colour: QColor | str, width: float) -> QPen:
    round_ends = Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, *round_ends)


@cache
def _font_family(serif: bool) -> str:
    families = QFontDatabase.applicationFontFamilies(
        QFontDatabase.addApplicationFont(str(font_file(serif)))
    )
    return families[0] if families else QFont().family()


def label_font(serif: bool) -> QFont:
    font = QFont(_font_family(serif))
    font.setPixelSize(_FONT_PIXELS)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


class LayerPainter:
    """Puts the top left of `bounds` at the painter's origin, at `scale` device units a unit."""

    def __init__(self, painter: QPainter, bounds: Bounds, scale: float, vector: bool) -> None:
        self._painter, self._bounds, self._scale, self._vector = painter, bounds, scale, vector

    def paint(self, drawing: Drawing, report: Report = silent) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for done, layer in enumerate(drawing.layers):
            progress = Progress("Drawing", done / len(drawing.layers))
            report(progress)
            self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, not drawing.is_draft)
            if isinstance(layer, Polygons):
                self._use(self._edge_pen(layer, drawing), fill=layer.fill)
                self._paths(layer.corners, True, partial(report, progress))
            elif isinstance(layer, Lines):
                pen = round_pen(layer.colour, 0 if drawing.is_draft else layer.width * self._scale)
                if layer.dashes:
                    pen.setDashPattern(layer.dashes)
                self._use(pen)
                self._paths(layer.points, False, partial(report, progress))
            elif isinstance(layer, Dots):
                self._dots(layer)
            elif isinstance(layer, Label):
                self._label(layer)
            else:
                self._bitmap(layer)

    def _device(self, points: ArrayLike) -> Points:
        from_corner: Points = np.subtract(points, (self._bounds.left, self._bounds.top))
        return from_corner * (self._scale, -self._scale)

    def _use(self, pen: QPen | None, fill: str | None = None) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen if pen is None else pen)
        self._painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else QColor(fill))

    def _edge_pen(self, layer: Polygons, drawing: Drawing) -> QPen | None:
        if not (edge := drawing.edge_of(layer)):
            return None
        colour, width = edge
        if layer.edge and drawing.is_draft:
            return QPen(QColor(colour), 0)
        # In an image, one pixel closes a seam.
        return round_pen(colour, width * self._scale if layer.edge or self._vector else 1)

    def _paths(self, shapes: Points, is_closed: bool, report: Callable[[], None]) -> None:
        batch = _VECTOR_BATCH if self._vector else _RASTER_BATCH
        points = self._device(shapes)
        for first in range(0, len(points), batch):
            report()
            self._painter.drawPath(path_of(points[first : first + batch], is_closed))

    def _dots(self, layer: Dots) -> None:
        if layer.width:
            self._use(round_pen(layer.colour, layer.width * self._scale))
        else:
            self._use(None, fill=layer.colour)
        radius = layer.radius * self._scale
        for x, y in self._device(layer.centres).tolist():
            self._painter.drawEllipse(QPointF(x, y), radius, radius)

    def _label(self, label: Label) -> None:
        font = label_font(label.serif)
        if not label.math:
            left = label.left(self._ems(font, label.text))
            self._text(label, font, label.text, (left, label.baseline))
            return
        for run, at in placed_runs(label):
            if run.glyphs is None:
                font.setBold(run.face == "textbf")
                font.setItalic(run.face in ("emph", "textit"))
                # Such a face is the system's, and must fit the width that the layout gave it.
                stretch = run.width / (self._ems(font, run.text) or 1) if run.face else 1
                self._text(label, font, run.text, at, stretch)
                continue
            path = QPainterPath()
            path.setFillRule(Qt.FillRule.WindingFill)
            for contour in run.glyphs.contours:
                points = self._device(at + contour * label.size * run.scale)
                path.addPath(path_of(points[None], is_closed=True))
            self._painter.fillPath(path, QColor(label.colour))

    def _ems(self, font: QFont, text: str) -> float:
        return QFontMetricsF(font, self._painter.device()).horizontalAdvance(text) / _FONT_PIXELS

    def _text(
        self, label: Label, font: QFont, text: str, at: ArrayLike, stretch: float = 1
    ) -> None:
        painter, scale = self._painter, label.size * self._scale / _FONT_PIXELS
        painter.save()
        painter.translate(*self._device(at).tolist())
        painter.scale(scale * stretch, scale)
        painter.setFont(font)
        painter.setPen(QColor(label.colour))
        painter.drawText(QPointF(0, 0), text)
        painter.restore()

    def _bitmap(self, bitmap: Bitmap) -> None:
        height, width, _ = bitmap.pixels.shape
        image = QImage(
            bitmap.pixels.data, width, height, QImage.Format.Format_RGBA8888_Premultiplied
        )
        steps = (bitmap.steps * (self._scale, -self._scale)).ravel().tolist()
        self._painter.save()
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._painter.setTransform(QTransform(*steps, *self._device(bitmap.origin).tolist()), True)
        self._painter.drawImage(0, 0, image)
        self._painter.restore()
