"""Small widgets that several panels share. Every label here shows text as text, never as HTML."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QLabel,
    QMenu,
    QMessageBox,
    QPushButton,
    QSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from tilingviz.gui.widgets.typing import finish_typing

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
    widget.pressed.connect(finish_typing)
    widget.clicked.connect(lambda: action())
    return widget


def menu_button(
    text: str, actions: Mapping[str, Callable[[], object]] | None = None
) -> QPushButton:
    widget = button(text, lambda: None)
    widget.setMenu(menu := QMenu(widget))
    for title, action in (actions or {}).items():
        menu.addAction(title, action)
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

    def showPopup(self) -> None:
        finish_typing()
        super().showPopup()

    def offer(self, titles: Mapping[str, str]) -> None:
        offered = [(self.itemData(index), self.itemText(index)) for index in range(self.count())]
        if list(titles.items()) != offered:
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


def flush_column(*parts: QWidget | QBoxLayout | None) -> QBoxLayout:
    """For a widget that stands inside another's margins."""
    layout = column(*parts)
    layout.setContentsMargins(0, 0, 0, 0)
    return layout


def text_table(*headings: str) -> QTreeWidget:
    table = QTreeWidget()
    plain_rows(table)
    table.setHeaderLabels(list(headings))
    return table


def plain_rows(table: QTreeWidget) -> None:
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    table.setUniformRowHeights(True)
    table.setItemDelegate(_Roomy(table))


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


def check_box(title: str) -> QCheckBox:
    box = QCheckBox(title)
    box.pressed.connect(finish_typing)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return box


def passing_dialog(parent: QWidget, title: str, width: int, height: int) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    resize_within_screen(dialog, width, height)
    return dialog
