"""Drawings as PDF, a page each, cropped to the figure."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from tilingviz.figure.drawing import Drawing
from tilingviz.model.progress import Report, silent
from tilingviz.paint.painter import LayerPainter
from tilingviz.paint.raster import ensure_application

_DOTS_PER_POINT = 20


def pdf_bytes(drawings: Sequence[Drawing], width_cm: float, report: Report = silent) -> bytes:
    ensure_application()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(72 * _DOTS_PER_POINT)
    writer.setCreator("tilingviz")
    writer.setTitle(" | ".join(page.metadata_line.removeprefix("Title: ") for page in drawings))
    # Qt rounds page sizes to whole points, so do it first and fit the figure to the result.
    width = max(round(width_cm / 2.54 * 72), 1)
    painter = QPainter()
    try:
        for drawing in drawings:
            height = int(width * drawing.bounds.height / drawing.bounds.width + 0.999)
            exact = QPageSize.SizeMatchPolicy.ExactMatch
            writer.setPageSize(QPageSize(QSizeF(width, height), QPageSize.Unit.Point, "", exact))
            writer.setPageMargins(QMarginsF())
            if painter.isActive():
                writer.newPage()
            else:
                painter.begin(writer)
            if drawing.background:
                page = QRectF(0, 0, width * _DOTS_PER_POINT, height * _DOTS_PER_POINT)
                painter.fillRect(page, QColor(drawing.background))
            scale = width * _DOTS_PER_POINT / drawing.bounds.width
            LayerPainter(painter, drawing.bounds, scale, vector=True).paint(drawing, report)
    finally:
        if painter.isActive():
            painter.end()
    return bytes(buffer.data().data())
