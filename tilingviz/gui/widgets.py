"""Small widgets that several panels share. Every label here shows text as text, never as HTML."""

import time
from collections.abc import Callable, Mapping

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QBrush, QFont, QFontMetrics, QImage, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from tilingviz.model.progress import Progress

_TITLE_BAR_PIXELS = 40


def label(text: str = "", *, quiet: bool = False, bold: bool = False, wrap: bool = True) -> QLabel:
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    if quiet:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        font = widget.font()
        font.setBold(True)
        widget.setFont(font)
    return widget


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.setAutoDefault(False)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the canvas
    widget.clicked.connect(lambda: action())
    return widget


def spin_box(least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    widget = QSpinBox(minimum=least, maximum=most, value=value, suffix=suffix)
    widget.setKeyboardTracking(False)
    return widget


class Choice(QComboBox):
    """A combo box of named things. `chosen` hears only of the user's choices."""

    def __init__(self, titles: Mapping[str, str], chosen: Callable[[str], object]) -> None:
        super().__init__()
        self.offer(titles)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.activated.connect(lambda: chosen(self.name))

    @property
    def name(self) -> str:
        return str(self.currentData())

    def offer(self, titles: Mapping[str, str]) -> None:
        if list(titles) != [self.itemData(index) for index in range(self.count())]:
            self.clear()
            for name, title in titles.items():
                self.addItem(title, name)

    def select(self, name: str) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(max(self.findData(name), 0))


def _filled(layout: QBoxLayout, parts: tuple[QWidget | QBoxLayout | None, ...]) -> QBoxLayout:
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout


def row(*parts: QWidget | QBoxLayout | None) -> QBoxLayout:
    """None is a stretch."""
    return _filled(QHBoxLayout(), parts)


def column(*parts: QWidget | QBoxLayout | None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts)


def text_table(*headings: str) -> QTreeWidget:
    table = QTreeWidget()
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    table.setUniformRowHeights(True)
    table.setHeaderLabels(list(headings))
    table.setItemDelegate(_Roomy(table))
    return table


class _Roomy(QStyledItemDelegate):
    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        return super().sizeHint(option, index) + QSize(24, 8)


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableSize()
    window.resize(min(width, room.width()), min(height, room.height() - _TITLE_BAR_PIXELS))


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "tilingviz", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setStyleSheet("* {dialogbuttonbox-buttons-have-icons: 0}")
    return box


def complain(parent: QWidget, text: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))


class FittedText(QWidget):
    """Text in the largest type, up to `largest` pixels, that fits a widget of unchanging size."""

    def __init__(
        self, largest: int, align: Qt.AlignmentFlag, bold: bool = False, wrap: bool = False
    ) -> None:
        super().__init__()
        self.largest, self._bold, self._text = largest, bold, ""
        self._flags = int(align | Qt.AlignmentFlag.AlignVCenter) | (
            Qt.TextFlag.TextWordWrap if wrap else 0
        )
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setForegroundRole(QPalette.ColorRole.WindowText)

    def fix_height(self, height: int) -> None:
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(height)

    def text(self) -> str:
        return self._text

    def set_text(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.update()

    def fitted_font(self) -> QFont:
        font = self.font()
        font.setBold(self._bold)
        size = self.largest
        while True:
            font.setPixelSize(size)
            needed = QFontMetrics(font).boundingRect(self.rect(), self._flags, self._text)
            if size <= 8 or (needed.width() <= self.width() and needed.height() <= self.height()):
                return font
            size -= max(size // 16, 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self.fitted_font())
            painter.setPen(self.palette().color(self.foregroundRole()))
            painter.drawText(self.rect(), self._flags, self._text)


class Preview(QWidget):
    """An image, centred and shrunk to fit."""

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.setMinimumSize(QSize(300, 150))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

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


class ProgressLine(QWidget):
    """A stage, a thin bar, and the time left once that is worth saying, at a fixed height."""

    def __init__(self) -> None:
        super().__init__()
        self.text = FittedText(self.fontInfo().pixelSize(), Qt.AlignmentFlag.AlignLeft)
        self.text.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.text.fix_height(self.fontMetrics().height() + 2)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(5)
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        self._since = ("", 0.0, 0.0)
        self.setLayout(layout := column(self.text, self._bar, None))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)

    def show_progress(self, progress: Progress | None, idle_text: str = "") -> None:
        # The first word of a job says nothing; a quick one should not flash a bar.
        self._bar.setVisible(progress is not None and progress.stage != "Working")
        if progress is None:
            self.text.set_text(idle_text)
            self._since = ("", 0.0, 0.0)
            return
        fraction, now, suffix = progress.fraction, time.monotonic(), "…"
        self._bar.setRange(0, 0 if fraction is None else 1000)
        if fraction is not None:
            self._bar.setValue(int(1000 * fraction))
            stage, began, first = self._since
            if stage != progress.stage or fraction < first:
                self._since = (progress.stage, now, fraction)
            elif now - began > 1 and fraction > first:
                suffix = (
                    f", about {_duration((now - began) * (1 - fraction) / (fraction - first))} left"
                )
        self.text.set_text(progress.stage + suffix)


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds + 0.5:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.0f} h"
