"""Starts the window."""

import gc
import os
import sys
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication

from tilingviz.files.sources import open_source
from tilingviz.gui.window import Window
from tilingviz.model.errors import InputError

FIRST_SOURCE = "propp1:2"
_DISPLAY_SETTINGS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def make_application() -> QApplication:
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_SETTINGS)):
        raise InputError("there is no display for the window; the commands in --help need none")
    # The window waits this long for a busy thread each time it needs the GIL.
    sys.setswitchinterval(0.0005)
    application = QApplication(["tilingviz"])
    application.setApplicationName("tilingviz")
    application.setDesktopFileName("tilingviz")
    application.setStyle("Fusion")
    # Full collections would otherwise walk every imported module, while the window waits.
    gc.freeze()
    return application


def run(source: str | None, cell: str | None) -> int:
    opened = open_source(source or FIRST_SOURCE, cell)
    application = make_application()
    folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)
    window = Window(opened.document, Path(folder))
    window.show()
    window.files.adopt(opened, source)
    window.files.offer_swap(opened, source or "", is_text=False)

    def begin() -> None:
        window.results.start()
        window.files.offer_recovery()

    QTimer.singleShot(0, begin)
    return application.exec()
