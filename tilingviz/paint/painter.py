"""Draws a drawing's layers with a QPainter."""

from functools import cache

import numpy as np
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

from tilingviz.figure.drawing import Bitmap, Bounds, Dots, Drawing, Label, Lines, Polygons
from tilingviz.figure.glyphs import font_file
from tilingviz.figure.typesetting import placed_runs
from tilingviz.model.arrays import Array
from tilingviz.model.progress import Progress, Report, silent

# Qt's rasteriser slows down on long paths, and each call keeps other threads waiting.
_RASTER_BATCH = 200
_VECTOR_BATCH = 20_000
_ELEMENT = np.dtype([("kind", ">i4"), ("x", ">f8"), ("y", ">f8")])
_FONT_PIXELS = 100


def path_of(points: Array, closed: bool) -> QPainterPath:
    """A path of n lines of k points, built in one call through Qt's stream format."""
    if closed:
        points = np.concatenate([points, points[:, :1]], axis=1)
    elements = np.empty(points.shape[:2], _ELEMENT)
    elements["kind"], elements["x"], elements["y"] = 1, points[..., 0], points[..., 1]
    elements["kind"][:, 0] = 0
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
            if isinstance(layer, Polygons | Lines):
                closed = isinstance(layer, Polygons)
                points = self._prepare(layer, drawing)
                batch = _VECTOR_BATCH if self._vector else _RASTER_BATCH
                for first in range(0, len(points), batch):
                    report(progress)
                    self._painter.drawPath(path_of(points[first : first + batch], closed))
            elif isinstance(layer, Dots):
                self._dots(layer)
            elif isinstance(layer, Label):
                self._label(layer)
            else:
                self._bitmap(layer)

    def _device(self, points: Array) -> Array:
        corner = self._bounds.left, self._bounds.top
        return np.asarray((points - corner) * (self._scale, -self._scale))

    def _prepare(self, layer: Polygons | Lines, drawing: Drawing) -> Array:
        painter, seam_width = self._painter, drawing.seam_width
        if isinstance(layer, Lines):
            pen = round_pen(layer.colour, 0 if drawing.is_draft else layer.width * self._scale)
            if layer.dashes:
                pen.setDashPattern(layer.dashes)
            painter.setPen(pen)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            return self._device(layer.points)
        painter.setBrush(QColor(layer.fill))
        painter.setPen(Qt.PenStyle.NoPen)
        if layer.edge and drawing.is_draft:
            painter.setPen(QPen(QColor(layer.edge[0]), 0))
        elif layer.edge:
            painter.setPen(round_pen(layer.edge[0], layer.edge[1] * self._scale))
        elif layer.abutting:
            painter.setPen(round_pen(layer.fill, seam_width * self._scale if self._vector else 1))
        return self._device(layer.corners)

    def _dots(self, layer: Dots) -> None:
        painter, radius = self._painter, layer.radius * self._scale
        if layer.width:
            painter.setPen(round_pen(layer.colour, layer.width * self._scale))
            painter.setBrush(Qt.BrushStyle.NoBrush)
        else:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(layer.colour))
        for x, y in self._device(layer.centres).tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)

    def _label(self, label: Label) -> None:
        font = label_font(label.serif)
        if not label.math:
            width = label.size * self._ems(font, label.text)
            left = label.x - width / 2 if label.anchor == "middle" else label.x
            self._text(label, font, label.text, np.array([left, label.baseline]))
            return
        for run, at in placed_runs(label):
            if run.glyphs is None:
                font.setBold(run.face == "textbf")
                font.setItalic(run.face in ("emph", "textit"))
                # Such a face is the system's, and must fit the room that the layout gave it.
                stretch = run.width / (self._ems(font, run.text) or 1) if run.face else 1
                self._text(label, font, run.text, at, stretch)
                continue
            path = QPainterPath()
            path.setFillRule(Qt.FillRule.WindingFill)
            for contour in run.glyphs.contours:
                path.addPath(
                    path_of(self._device(at + contour * label.size * run.scale)[None], True)
                )
            self._painter.fillPath(path, QColor(label.colour))

    def _ems(self, font: QFont, text: str) -> float:
        return QFontMetricsF(font, self._painter.device()).horizontalAdvance(text) / _FONT_PIXELS

    def _text(self, label: Label, font: QFont, text: str, at: Array, stretch: float = 1) -> None:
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
