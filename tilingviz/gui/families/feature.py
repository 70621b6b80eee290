"""Opens the dialogs about families, each when it is first asked for."""

from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tilingviz.document.scene import Scene
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.families.controls import FamilyControls
from tilingviz.gui.families.gallery import Gallery
from tilingviz.gui.families.guess import GuessDialog
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.families.table import FamilyTable
from tilingviz.gui.state.editor import Editor


class Families(QObject):
    def __init__(self, window: QWidget, editor: Editor) -> None:
        super().__init__(window)
        self._window, self._editor = window, editor
        self.gallery: Gallery | None = None
        self.table: FamilyTable | None = None
        self.guess: GuessDialog | None = None
        self.controls = FamilyControls(editor, self.show_table, self.show_guess)

    def commands(self) -> list[Section]:
        commands = [
            Command("add parameter", "&Add a parameter", self.controls.begin_example, ("Ctrl+P",)),
            Command("table", "&Table…", self.show_table, ("Ctrl+T",)),
            Command("guess", "Guess the &formula…", self.show_guess, ("Ctrl+F",)),
            Command("guess numbers", "Guess from &numbers…", self.guess_from_numbers),
        ]
        gallery = Command("gallery", "&Gallery…", self.show_gallery, ("Ctrl+G",))
        return [Section(Menu.FAMILY, commands), Section(Menu.FAMILY, [gallery])]

    def show_gallery(self) -> None:
        if self.gallery is None:
            self.gallery = Gallery(self._window)
            self.gallery.opened.connect(self._show_member)
            self.gallery.tabulated.connect(self.show_table)
        self.gallery.show()
        self.gallery.raise_()

    def show_table(self, family: str = "drawing") -> None:
        if self.table is None:
            self.table = FamilyTable(self._window, self._editor)
            self.table.opened.connect(self._show_member)
            self.table.guessed.connect(self.show_guess)
        self.table.begin(family)

    def _guess_dialog(self) -> GuessDialog:
        if self.guess is None:
            self.guess = GuessDialog(self._window)
        return self.guess

    def show_guess(self, subject: Subject | None = None) -> None:
        self._guess_dialog().begin(subject or Subject.of_scene(self._editor.scene))

    def guess_from_numbers(self, text: str | None = None) -> None:
        self._guess_dialog().begin_with_numbers(text)

    def _show_member(self, scene: Scene) -> None:
        """On the canvas as an edit, so that it can be undone, or added to a lecture."""
        scene = replace(scene, unknown=self._editor.scene.unknown)
        self._editor.show_scene(scene, "Open member")
