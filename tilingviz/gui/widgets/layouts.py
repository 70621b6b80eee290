"""Rows, columns and forms of widgets, and scrolling them."""

from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QBoxLayout,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

_LAYOUT_MS = 20
Part = QWidget | QLayout | None  # None is empty space that stretches
_Layout = TypeVar("_Layout", bound=QLayout)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], stretch: Part) -> QBoxLayout:
    for part in parts:
        factor = 1 if part is stretch else 0
        if part is None:
            layout.addStretch()
        elif isinstance(part, QWidget):
            layout.addWidget(part, factor)
        else:
            layout.addLayout(part, factor)
    return layout


def row(*parts: Part, stretch: Part = None) -> QBoxLayout:
    """`stretch` is the one of the parts that takes any spare width."""
    return _filled(QHBoxLayout(), parts, stretch)


def column(*parts: Part, stretch: Part = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, stretch)


def form_of(*rows: tuple[str | QLabel, QWidget | QLayout]) -> QFormLayout:
    """Each row is a title and its field."""
    layout = QFormLayout()
    for title, field in rows:
        layout.addRow(title, field)
    return layout


def flush(layout: _Layout) -> _Layout:
    """The layout without margins, for a widget that stands inside another's."""
    layout.setContentsMargins(0, 0, 0, 0)
    return layout


def flush_column(*parts: Part, stretch: Part = None, spacing: int = -1) -> QBoxLayout:
    """A spacing of −1 is the style's own."""
    layout = flush(column(*parts, stretch=stretch))
    layout.setSpacing(spacing)
    return layout


def widget_with(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolled(widget: QWidget) -> QScrollArea:
    """The widget at the width that it is given, with a bar if it is too tall."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(widget)
    return area


def scroll_to(widget: QWidget) -> None:
    """Bring a part of a `scrolled` widget into view, once the layout has made room for it."""

    def scroll() -> None:
        area = widget.parentWidget()
        while area is not None and not isinstance(area, QScrollArea):
            area = area.parentWidget()
        if area is not None:
            area.ensureWidgetVisible(widget, 0, 4)

    QTimer.singleShot(_LAYOUT_MS, widget, scroll)
