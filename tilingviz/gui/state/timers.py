"""Timers that fire once each time that they are started."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_SOON_MS = 60


def one_shot(parent: QObject, action: Callable[[], object], milliseconds: int = 0) -> QTimer:
    timer = QTimer(parent, singleShot=True, interval=milliseconds)
    timer.timeout.connect(action)
    return timer


def soon(parent: QObject, action: Callable[[], object]) -> Callable[[], None]:
    """A slot for what can wait until the count is on screen. Many calls lead to one action."""
    timer = one_shot(parent, action, _SOON_MS)
    return lambda: None if timer.isActive() else timer.start()
