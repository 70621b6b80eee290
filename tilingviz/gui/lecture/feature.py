"""Starts and ends a presentation."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QGuiApplication, QScreen
from PySide6.QtWidgets import QWidget

from tilingviz.gui.commands import Command, Menu, Section, Submenu
from tilingviz.gui.files.opening import Opener
from tilingviz.gui.lecture.panel import ScenesPanel
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.resources import resource

if TYPE_CHECKING:
    from tilingviz.gui.lecture.presenter import Presenter


_SHIPPED_LECTURE = "One third.tiling"


class Lecture(QObject):
    ended = Signal()

    def __init__(
        self,
        window: QWidget,
        editor: Editor,
        results: Results,
        playback: Playback,
        opener: Opener,
        settings: QSettings,
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._results = window, editor, results
        self._playback, self._opener, self._settings = playback, opener, settings
        self.panel = ScenesPanel(editor, playback)
        self.presenter: Presenter | None = None

    def commands(self) -> list[Section]:
        lecture: list[Command | Submenu] = [
            Command(
                "add scene",
                "&Add scene",
                self.panel.add_scene,
                ("Ctrl+L",),
                tip="Make a slide of the picture",
            ),
            Command(
                "present",
                "&Present",
                self.present,
                ("F5",),
                tip="Give the talk: the slides, full screen",
            ),
            Command(
                "present here",
                "Present from this &scene",
                partial(self.present, True),
                ("Shift+F5",),
            ),
            Submenu("Present &on", self._screen_commands),
        ]
        shipped = Command("lecture", "&Lecture: the one-third theorem", self._open_shipped)
        return [Section(Menu.LECTURE, lecture), Section(Menu.HELP, [shipped])]

    def present(self, from_chosen: bool = False) -> None:
        if self.presenter is not None:
            return
        from tilingviz.gui.lecture.presenter import Presenter

        scenes = self._editor.document.scenes or (self._playback.scene_as_watched(),)
        first = max(self.panel.chosen, 0) if from_chosen else 0
        screen = self._screen()
        self.presenter = Presenter(scenes, first, self._results, self._playback)
        self.presenter.closed.connect(self._end)
        self.presenter.setScreen(screen)
        self.presenter.setGeometry(screen.geometry())
        self.presenter.showFullScreen()
        self.presenter.canvas.setFocus()
        self._window.hide()

    def _end(self) -> None:
        if self.presenter is not None:
            self.presenter.deleteLater()
            self.presenter = None
        self._results.show(self._editor.scene)
        self._window.show()
        self.ended.emit()
        self._window.activateWindow()

    def _screen(self) -> QScreen:
        chosen = self._settings.value("screen")
        screens = QGuiApplication.screens()
        return next((s for s in screens if s.name() == chosen), self._window.screen())

    def _screen_commands(self) -> list[Command]:
        def command(number: int, screen: QScreen) -> Command:
            return Command(
                screen.name(),
                f"Screen {number}, {screen.size().width()} × {screen.size().height()}",
                partial(self._settings.setValue, "screen", screen.name()),
                is_checked=lambda: screen is self._screen(),
            )

        return [command(*numbered) for numbered in enumerate(QGuiApplication.screens(), 1)]

    def _open_shipped(self) -> None:
        self._opener.open(str(resource(_SHIPPED_LECTURE)), as_copy=True)
        if self._opener.files.name == _SHIPPED_LECTURE:
            self.panel.wanted.emit()
            self._editor.noted.emit(
                "Press F5 to present. A click or Space advances, F1 lists the keys, and Esc leaves."
            )
