"""Widgets that only show something: fitted text, a preview and a line of progress."""

import time
from bisect import bisect_left

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QBrush, QFont, QFontMetrics, QImage, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from tilingviz.gui.widgets.controls import plain_tip
from tilingviz.gui.widgets.layouts import flush_column
from tilingviz.jobs.thread import WORKING
from tilingviz.model.progress import Progress

_Role, _Policy = QPalette.ColorRole, QSizePolicy.Policy
# More than fit anywhere; a longer text is not even measured.
_MOST_LETTERS = 4000


class FittedText(QWidget):
    """Text in the largest type, from `largest` down to `least` pixels, that fits a widget of
    unchanging size. What still does not fit is left off at a space, and marked by an ellipsis.

    It stands midway in a given `height`, or else at the top of whatever the layout leaves it.
    """

    def __init__(
        self,
        largest: int,
        *,
        least: int = 8,
        height: int | None = None,
        quiet: bool = False,
        bold: bool = False,
        wrap: bool = False,
    ) -> None:
        super().__init__()
        self._largest, self._least, self._bold = largest, least, bold
        self._text = ""
        vertical = Qt.AlignmentFlag.AlignTop if height is None else Qt.AlignmentFlag.AlignVCenter
        self._flags = int(Qt.AlignmentFlag.AlignLeft | vertical) | (
            Qt.TextFlag.TextWordWrap if wrap else 0
        )
        self.setForegroundRole(_Role.PlaceholderText if quiet else _Role.WindowText)
        self.setSizePolicy(_Policy.Ignored, _Policy.Ignored if height is None else _Policy.Fixed)
        if height is not None:
            self.setFixedHeight(height)

    def text(self) -> str:
        return self._text

    def set_text(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.setToolTip(plain_tip(text[:_MOST_LETTERS]))
            self.update()

    def fitted_font(self) -> QFont:
        font = self.font()
        font.setBold(self._bold)
        size = self._largest
        while True:
            font.setPixelSize(size)
            if size <= self._least or self._fits(self._text, font):
                return font
            size -= max(size // 16, 1)

    def height_needed(self, pixels: int) -> int:
        """For all of the text at its present width, in type of this size."""
        font = self.font()
        font.setPixelSize(pixels)
        return QFontMetrics(font).boundingRect(self.rect(), self._flags, self._text).height()

    def _fits(self, text: str, font: QFont) -> bool:
        if len(text) > _MOST_LETTERS:
            return False
        needed = QFontMetrics(font).boundingRect(self.rect(), self._flags, text)
        return needed.width() <= self.width() and needed.height() <= self.height()

    def shown_text(self, font: QFont | None = None) -> str:
        font = font or self.fitted_font()
        if self._fits(self._text, font):
            return self._text
        words = self._text[:_MOST_LETTERS].split(" ")

        def start(count: int) -> str:
            return " ".join([*words[:count], "…"])

        too_many = bisect_left(
            range(len(words)), True, key=lambda n: not self._fits(start(n), font)
        )
        return start(max(too_many - 1, 0))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(font := self.fitted_font())
            painter.setPen(self.palette().color(self.foregroundRole()))
            painter.drawText(self.rect(), self._flags, self.shown_text(font))


def remark(text: str = "") -> FittedText:
    """A quiet line beside a control. It never makes the panel wider."""
    widget = FittedText(12, least=10, height=18, quiet=True)
    widget.set_text(text)
    return widget


class Preview(QWidget):
    """An image, centred and shrunk to fit."""

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.setMinimumSize(QSize(300, 150))
        self.setSizePolicy(_Policy.Expanding, _Policy.Expanding)

    def set_image(self, image: QImage | None) -> None:
        self.image = image
        self.update()

    def _chequers(self) -> QBrush:
        squares = QImage(2, 2, QImage.Format.Format_RGB32)
        squares.fill(self.palette().base().color())
        for corner in (0, 1):
            squares.setPixelColor(corner, corner, self.palette().window().color())
        return QBrush(squares.scaled(20, 20))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.image is None:
            return
        target = QRect(
            self.rect().topLeft(),
            self.image.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio),
        )
        target.moveCenter(self.rect().center())
        pixels = target.size() * self.devicePixelRatioF()
        scaled = self.image.scaled(pixels, mode=Qt.TransformationMode.SmoothTransformation)
        with QPainter(self) as painter:
            painter.fillRect(target, self._chequers())  # shows through where transparent
            painter.drawImage(target, scaled)


def is_slow(progress: Progress | None) -> bool:
    """Whether a job has lasted long enough to name a stage. A quick one should flash no bar."""
    return progress not in (None, WORKING)


class ProgressLine(QWidget):
    """A stage, a thin bar, and the time left once that is worth saying, at a fixed height."""

    def __init__(self) -> None:
        super().__init__()
        self.text = FittedText(
            self.fontInfo().pixelSize(), height=self.fontMetrics().height() + 2, quiet=True
        )
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(5)
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        self._since = ("", 0.0, 0.0)  # a stage, and the time and fraction when it was first seen
        self.setLayout(flush_column(self.text, self._bar, None, spacing=2))

    def show_progress(self, progress: Progress | None, idle_text: str = "") -> None:
        self._bar.setVisible(is_slow(progress))
        if progress is None:
            self.text.set_text(idle_text)
            self._since = ("", 0.0, 0.0)
            return
        self._bar.setRange(0, 0 if progress.fraction is None else 1000)
        ending = "…"
        if progress.fraction is not None:
            self._bar.setValue(int(1000 * progress.fraction))
            if (seconds := self._seconds_left(progress.stage, progress.fraction)) is not None:
                ending = f", about {_duration(seconds)} left"
        self.text.set_text(progress.stage + ending)

    def _seconds_left(self, stage: str, fraction: float) -> float | None:
        """An estimate from the pace of this stage, once it has been watched for a second."""
        watched, began, first = self._since
        now = time.monotonic()
        if stage != watched or fraction < first:
            self._since = (stage, now, fraction)
        elif now - began > 1 and fraction > first:
            return (now - began) * (1 - fraction) / (fraction - first)
        return None


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds + 0.5:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.0f} h"
