"""Pictures as small images and icons."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPainter, QPixmap

from tilingviz.figure.compose import figure
from tilingviz.figure.picture import Picture
from tilingviz.model.progress import Report
from tilingviz.paint.raster import render


def width_within(picture: Picture, side: int) -> int:
    """The width in pixels at which the picture just fits a square of this side."""
    return int(side * min(picture.bounds.width / picture.bounds.height, 1))


def small_image(picture: Picture, side: int, transparent: bool, report: Report) -> QImage:
    width = max(width_within(picture, side), 1)
    return render(figure(picture, [], width, transparent), width, report)


def square_icon(image: QImage, size: QSize) -> QIcon:
    """The image in the middle of an icon of this size, so that those of a list line up."""
    pixmap = QPixmap(size * 4)
    pixmap.fill(Qt.GlobalColor.transparent)
    if not image.isNull():
        fitted = image.scaled(
            pixmap.size(),
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        with QPainter(pixmap) as painter:
            painter.drawImage(
                (pixmap.width() - fitted.width()) // 2,
                (pixmap.height() - fitted.height()) // 2,
                fitted,
            )
    return QIcon(pixmap)
