"""Dialogs that only show text."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QFontDatabase, QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QMessageBox,
    QPlainTextEdit,
    QTreeWidgetItem,
    QWidget,
)

from tilingviz import __version__
from tilingviz.gui.widgets import (
    button,
    column,
    label,
    message_box,
    resize_within_screen,
    row,
    text_table,
)

_DIGITS_A_LINE = 70
CANVAS_KEYS = {
    "Arrows": "Move the cursor a cell",
    "Shift+Arrows": "Drag with the tool",
    "Enter": "Click with the tool",
    "Delete, right click": "Remove the defect",
    "Esc": "Call off a drag or a polygon",
    "Wheel, pinch": "Zoom about the pointer",
    "Middle drag, two fingers, Ctrl+Arrows": "Pan",
}
PRESENTING_KEYS = {
    "Right, Down, Page Down": "Next scene",
    "Left, Up, Page Up": "Previous scene",
    "Space": "New sample",
    "C": "Hide or reveal the count",
    "W": "Play or pause CFTP",
    "H, F, B": "Click holes, fixed tiles or barriers",
    "Z": "Undo a click",
    "Esc": "Leave",
}


def _dialog(parent: QWidget, title: str, width: int, height: int) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    resize_within_screen(dialog, width, height)
    return dialog


def show_digits(parent: QWidget, subject: str, digits: str) -> None:
    dialog = _dialog(parent, "All digits", 660, 420)
    lines = (digits[at : at + _DIGITS_A_LINE] for at in range(0, len(digits), _DIGITS_A_LINE))
    text = QPlainTextEdit("\n".join(lines), readOnly=True)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    copy = button("Copy as one line", lambda: QGuiApplication.clipboard().setText(digits))
    heading = label(f"Tilings of the {subject}: {len(digits):,} digits")
    dialog.setLayout(column(heading, text, row(None, copy, button("Close", dialog.close))))
    dialog.show()


def show_shortcuts(parent: QWidget, menus: Iterable[tuple[str, list[QAction]]]) -> None:
    native = QKeySequence.SequenceFormat.NativeText
    sections = {
        title: {
            ", ".join(
                key.toString(native) for key in action.shortcuts()[:2]
            ): action.data().replace("&", "")
            for action in actions
            if action.shortcuts()
        }
        for title, actions in menus
    }
    tree = text_table("Command", "Keys")
    for title, keys in {**sections, "Canvas": CANVAS_KEYS, "Presenting": PRESENTING_KEYS}.items():
        section = QTreeWidgetItem(tree, [title.replace("&", "")])
        font = section.font(0)
        font.setBold(True)
        section.setFont(0, font)
        for key, meaning in keys.items():
            QTreeWidgetItem(section, [meaning, key])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    dialog = _dialog(parent, "Shortcuts", 600, 600)
    dialog.setLayout(column(tree, row(None, button("Close", dialog.close))))
    dialog.show()


def show_about(parent: QWidget) -> None:
    text = (
        f"tilingviz {__version__}\n\nExact counts and uniform samples of lozenge and domino "
        "tilings, after H. Helfgott and I. M. Gessel, Enumeration of Tilings of Diamonds and "
        "Hexagons with Defects (1998).\n\nFree software under the MIT licence."
    )
    box = message_box(parent, QMessageBox.Icon.NoIcon, text)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
