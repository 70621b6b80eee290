"""Drawings as images."""

import sys

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QGuiApplication, QImage, QPainter

from tilingviz.figure.drawing import Drawing
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Report, silent
from tilingviz.paint.painter import LayerPainter

MAX_PIXELS = 200_000_000
MAX_SIDE = 32_000


def ensure_application() -> None:
    """Fonts need an application, though no display. On Windows the offscreen platform has none."""
    if QGuiApplication.instance() is None:
        platform = [] if sys.platform == "win32" else ["-platform", "offscreen"]
        QGuiApplication(["tilingviz", *platform])


def missing_letters(text: str) -> str:
    """The letters that would come out as empty boxes."""
    ensure_application()
    metrics = QFontMetrics(QFont())
    return "".join(
        c for c in dict.fromkeys(text) if c.isprintable() and not metrics.inFontUcs4(ord(c))
    )


def check_size(width: int, height: int) -> None:
    if width < 1 or max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
        raise InputError(
            f"an image of {width} × {height} pixels is impossible: the limits are 1 to "
            f"{MAX_SIDE:,} a side and {MAX_PIXELS // 10**6} million in all"
        )


def render(drawing: Drawing, width: int, report: Report = silent) -> QImage:
    ensure_application()
    scale = width / drawing.bounds.width
    height = max(round(scale * drawing.bounds.height), 1)
    check_size(width, height)
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    if image.isNull():
        raise InputError(f"there is not enough memory for an image of {width} × {height} pixels")
    image.fill(QColor(drawing.background or Qt.GlobalColor.transparent))
    with QPainter(image) as painter:
        LayerPainter(painter, drawing.bounds, scale, vector=False).paint(drawing, report)
    return image


def png_bytes(drawing: Drawing, width: int, report: Report = silent) -> bytes:
    image = render(drawing, width, report)
    if drawing.background:
        image.convertTo(QImage.Format.Format_RGB32)
    for key, value in drawing.metadata.items():
        image.setText(key, value)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
