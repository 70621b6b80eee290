"""Small widgets that several panels share. Every label here shows text as text, never as HTML."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QFont, QPalette, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFrame,
    QLabel,
    QMenu,
    QPushButton,
    QSlider,
    QSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QTreeWidget,
    QWidget,
)

from tilingviz.gui.sentences import sentence
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.gui.widgets.typing import finish_typing


class Wheelless:
    """For each control whose value Qt would let the wheel change. The panel scrolls instead."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class _SpinBox(Wheelless, QSpinBox):
    pass


class _DecimalBox(Wheelless, QDoubleSpinBox):
    pass


class _Slider(Wheelless, QSlider):
    pass


def emboldened(font: QFont) -> QFont:
    font.setBold(True)
    return font


def plain_tip(text: str) -> str:
    """Qt takes a tool tip for HTML if it looks like that, and wraps only one that does."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def label(text: str = "", *, quiet: bool = False, bold: bool = False, wrap: bool = True) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if quiet:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        widget.setFont(emboldened(widget.font()))
    return widget


def rule() -> QFrame:
    """A thin line between two parts of a panel."""
    line = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Plain)
    line.setForegroundRole(QPalette.ColorRole.Mid)
    return line


def small_button(text: str, action: Callable[[], object], tip: str) -> QToolButton:
    """A flat one, for a place where a framed button would draw the eye."""
    widget = QToolButton(autoRaise=True)
    widget.setText(text)
    widget.setToolTip(tip)
    widget.setAccessibleName(tip)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.pressed.connect(finish_typing)
    widget.clicked.connect(lambda: action())
    return widget


def link_button(text: str, action: Callable[[], object], tip: str) -> QToolButton:
    """A flat one in the colour of a link, to stand among text."""
    widget = small_button(text, action, tip)
    widget.setStyleSheet(
        f"QToolButton {{color: {ACCENT}; border: none; padding: 2px 4px}}"
        "QToolButton:disabled {color: grey} QToolButton::menu-indicator {width: 0}"
        "QToolButton:hover, QToolButton:focus {text-decoration: underline}"
    )
    widget.setCursor(Qt.CursorShape.PointingHandCursor)
    return widget


def link_menu(text: str, actions: Mapping[str, Callable[[], object]], tip: str) -> QToolButton:
    widget = link_button(text, lambda: None, tip)
    widget.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    widget.setMenu(menu := QMenu(widget))
    for title, action in actions.items():
        menu.addAction(title, action)
    return widget


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setToolTip(tip)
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
    widget = _SpinBox(minimum=least, maximum=most, value=value, suffix=suffix)
    widget.setKeyboardTracking(False)
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # the wheel would take the keys
    return widget


def decimal_box(least: float, most: float, step: float, suffix: str) -> QDoubleSpinBox:
    widget = _DecimalBox(minimum=least, maximum=most, singleStep=step, suffix=suffix)
    widget.setKeyboardTracking(False)
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    return widget


def check_box(title: str, clicked: Callable[[bool], object] | None = None) -> QCheckBox:
    """`clicked` hears the new state, and only when the user changes it."""
    box = QCheckBox(title)
    box.pressed.connect(finish_typing)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if clicked is not None:
        box.clicked.connect(lambda: clicked(box.isChecked()))
    return box


def slider(least: int, most: int, page_step: int = 1, name: str = "") -> QSlider:
    widget = _Slider(Qt.Orientation.Horizontal)
    widget.setRange(least, most)
    widget.setPageStep(page_step)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setAccessibleName(name)
    return widget


def grey_out(control: QWidget, reason: str) -> None:
    """With a reason the control is greyed, and its tip gives that. With none it is as before."""
    if control.isEnabledTo(control.parentWidget() or control):
        if not reason:
            return
        control.setProperty("usual tip", control.toolTip())
    control.setEnabled(not reason)
    control.setToolTip(plain_tip(sentence(reason)) if reason else control.property("usual tip"))


def set_quietly(control: QSpinBox | QDoubleSpinBox | QSlider, value: Any) -> None:
    """Show a value without the signal that a user's change would send."""
    with QSignalBlocker(control):
        control.setValue(value)


class Choice(Wheelless, QComboBox):
    """A combo box of named things. `chosen` hears only of the user's choices.

    Any text from `why_not` greys that name in the list, and gives the reason.
    """

    def __init__(
        self,
        titles: Mapping[str, str],
        chosen: Callable[[str], object],
        least_letters: int = 12,
        why_not: Callable[[str], str] | None = None,
    ) -> None:
        super().__init__()
        self._why_not = why_not
        self.offer(titles)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(least_letters)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.activated.connect(lambda: chosen(self.name))

    @property
    def name(self) -> str:
        return str(self.currentData())

    def showPopup(self) -> None:
        finish_typing()
        model = self.model()
        if self._why_not is not None and isinstance(model, QStandardItemModel):
            for index in range(self.count()):
                reason = self._why_not(self.itemData(index))
                model.item(index).setEnabled(not reason)
                model.item(index).setToolTip(plain_tip(reason and sentence(reason)))
        super().showPopup()

    def offer(self, titles: Mapping[str, str]) -> None:
        offered = [(self.itemData(index), self.itemText(index)) for index in range(self.count())]
        if list(titles.items()) != offered:
            chosen = self.currentData()
            self.clear()
            for name, title in titles.items():
                self.addItem(title, name)
            self.select(chosen)

    def select(self, name: str) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(max(self.findData(name), 0))


def text_table(*headings: str) -> QTreeWidget:
    table = QTreeWidget()
    plain_rows(table)
    table.setHeaderLabels(list(headings))
    return table


def plain_rows(table: QTreeWidget) -> None:
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    table.setUniformRowHeights(True)
    table.setItemDelegate(PaddedItems(table, QSize(16, 6)))


class PaddedItems(QStyledItemDelegate):
    """Makes each row of a list, or cell of a table, larger by `padding`."""

    def __init__(self, view: QWidget, padding: QSize) -> None:
        super().__init__(view)
        self._padding = padding

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        return super().sizeHint(option, index) + self._padding
