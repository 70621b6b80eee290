"""The Help menu: the list of keys, and the note about the program."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QTreeWidgetItem, QWidget

from tilingviz import __version__
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.widgets.controls import emboldened, text_table
from tilingviz.gui.widgets.dialogs import Dialog, message_box, show_until_closed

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
    "Click, Space, Right, Page Down": "Next scene",
    "Right click, Left, Page Up": "Previous scene",
    "N": "New sample",
    "+, −": "Step the parameter, or a held hole's level",
    "P": "Choose the next parameter",
    "C": "Hide or reveal the count",
    "W": "Play or pause CFTP",
    "S": "The two chains side by side",
    "H, F, B, D": "Start editing: holes, fixed tiles, barriers, tilt",
    "Z": "Undo",
    "Esc": "Stop editing, or leave",
}


def help_commands(
    window: QWidget, shortcuts: Callable[[], dict[str, dict[str, str]]]
) -> list[Section]:
    commands = [
        Command(
            "shortcuts", "&Shortcuts", lambda: show_shortcuts(window, shortcuts()), ("F1", "?")
        ),
        Command("about", "&About tilingviz", partial(show_about, window)),
    ]
    return [Section(Menu.HELP, commands)]


def show_shortcuts(parent: QWidget, sections: dict[str, dict[str, str]]) -> None:
    tree = text_table("Command", "Keys")
    for title, keys in {**sections, "Canvas": CANVAS_KEYS, "Presenting": PRESENTING_KEYS}.items():
        section = QTreeWidgetItem(tree, [title])
        section.setFont(0, emboldened(section.font(0)))
        for key, meaning in keys.items():
            QTreeWidgetItem(section, [meaning, key])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    show_until_closed(Dialog(parent, "Shortcuts", 600, 600), tree)


def show_about(parent: QWidget) -> None:
    text = (
        f"tilingviz {__version__}\n\nExact counts and uniform samples of lozenge and domino "
        "tilings, after H. Helfgott and I. M. Gessel, Enumeration of Tilings of Diamonds and "
        "Hexagons with Defects, Electron. J. Combin. 6 (1999) R16."
        "\n\nFree software under the MIT licence."
    )
    box = message_box(parent, QMessageBox.Icon.NoIcon, text)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
