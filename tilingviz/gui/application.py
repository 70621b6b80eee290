"""Starts the window."""

import gc
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QStandardPaths, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from tilingviz.files.opened import Opened
from tilingviz.gui.widgets.dialogs import message_box
from tilingviz.gui.window import Window
from tilingviz.model.errors import InputError

_DISPLAY_SETTINGS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


class FileOpenings(QObject):
    """macOS hands over a double-clicked file as an event, not as an argument."""

    def __init__(self, application: QApplication, open_file: Callable[[str], None]) -> None:
        super().__init__(application)
        self._open_file = open_file
        application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._open_file(event.file())
            return True
        return False


def _has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, _DISPLAY_SETTINGS))


def make_application() -> QApplication:
    if not _has_display():
        raise InputError("there is no display for the window; the commands in --help need none")
    # The window waits this long for a busy thread each time it needs the GIL. Windows counts
    # whole milliseconds, and would make a half into a busy loop.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0005)
    application = QApplication(["tilingviz"])
    application.setApplicationName("tilingviz")
    application.setDesktopFileName("tilingviz")
    application.setStyle("Fusion")
    # Full collections would otherwise walk every imported module, while the window waits.
    gc.freeze()
    gc.enable()
    return application


def _show_refusal(error: InputError) -> None:
    """Someone who double-clicked a file has no terminal on which to read the reason."""
    has_terminal = sys.stderr is not None and sys.stderr.isatty()
    if has_terminal or not _has_display():
        return
    if make_application().platformName() not in ("offscreen", "minimal"):
        message_box(None, QMessageBox.Icon.Warning, f"Cannot open {error}").exec()


def _show_internal_errors(window: Window) -> None:
    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        sys.__excepthook__(kind, error, trace)
        window.canvas.notice.say(f"That failed with an internal error: {kind.__name__}: {error}")

    sys.excepthook = report


def run(source: str | None, open_it: Callable[[], Opened]) -> int:
    try:
        opened = open_it()
    except InputError as error:
        _show_refusal(error)
        raise
    application = make_application()
    folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)
    window = Window(opened.document, Path(folder))
    _show_internal_errors(window)
    if sys.platform == "darwin":
        FileOpenings(application, window.opener.open)
    window.show()
    window.files.adopt(opened, source)

    def begin() -> None:
        window.results.start()
        window.files.offer_recovery()

    QTimer.singleShot(0, begin)
    return application.exec()
