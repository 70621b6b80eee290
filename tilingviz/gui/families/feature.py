"""Opens the gallery, the table and the guess, each when it is first asked for."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow

from tilingviz.document.gallery import GALLERY
from tilingviz.gui.commands import Command, Found, Menu, Section
from tilingviz.gui.families.controls import FamilyControls
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.state.editor import Editor

if TYPE_CHECKING:
    from tilingviz.gui.families.gallery import Gallery
    from tilingviz.gui.families.guess import GuessPanel
    from tilingviz.gui.families.table import FamilyTable


_SHARE_OF_WIDTH, _LEAST_WIDTH = 0.44, 290


class Families(QObject):
    """The `stage` has the canvas, beside which the table and the guess are docked."""

    def __init__(self, stage: QMainWindow, editor: Editor) -> None:
        super().__init__(stage)
        self._stage, self._editor = stage, editor
        self.subject = Subject(editor)
        self.gallery: Gallery | None = None
        self.table: FamilyTable | None = None
        self.guess: GuessPanel | None = None
        self.controls = FamilyControls(editor, self.show_table, self.show_guess)

    def commands(self) -> list[Section]:
        commands = [
            Command("add parameter", "&Add a parameter", self.controls.begin_example, ("Ctrl+P",)),
            Command("table", "&Table of counts", self.show_table, ("Ctrl+T",)),
            Command("guess", "Guess the &formula", self.show_guess, ("Ctrl+F",)),
            Command("guess numbers", "Guess from &numbers", self.guess_from_numbers),
        ]
        gallery = Command("gallery", "&Gallery…", self.show_gallery, ("Ctrl+G",))
        return [Section(Menu.FAMILY, commands), Section(Menu.FAMILY, [gallery])]

    def gallery_entries(self) -> Iterator[Found]:
        for entry in GALLERY.values():
            show = partial(self.subject.open_entry, entry, entry.usual)
            tip = f"{entry.statement} {entry.source}"
            yield Found("Gallery", Command(entry.name, entry.title, show, tip=tip))

    def show_gallery(self) -> None:
        if self.gallery is None:
            from tilingviz.gui.families.gallery import Gallery

            self.gallery = Gallery(self._stage.window(), self.subject.open_entry)
            self.gallery.tabulated.connect(self.show_table)
        self.gallery.show()
        self.gallery.raise_()

    def show_table(self) -> None:
        if self.table is None:
            from tilingviz.gui.families.table import FamilyTable

            self.table = FamilyTable(self._editor, self.subject, self.show_guess)
        self._dock(self.table)
        self.table.follow()

    def show_guess(self) -> None:
        self._docked_guess().begin()

    def guess_from_numbers(self, text: str | None = None) -> None:
        self._docked_guess().begin_with_numbers(text)

    def _docked_guess(self) -> "GuessPanel":
        if self.guess is None:
            from tilingviz.gui.families.guess import GuessPanel

            self.guess = GuessPanel(self._editor, self.subject)
        self._dock(self.guess)
        return self.guess

    def _dock(self, panel: QDockWidget) -> None:
        stage = self._stage
        if panel.parent() is None:
            stage.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, panel)
            panel.setMinimumWidth(_LEAST_WIDTH)
            width = round(_SHARE_OF_WIDTH * stage.width())
            stage.resizeDocks([panel], [width], Qt.Orientation.Horizontal)
            if self.table and self.guess:
                heights = [stage.height() * 3 // 5, stage.height() * 2 // 5]
                stage.resizeDocks([self.table, self.guess], heights, Qt.Orientation.Vertical)
        panel.show()
        panel.raise_()
