"""The caption, and the list of a lecture's scenes."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QPlainTextEdit

from tilingviz.document import Scene
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import button, column, label, row


class ScenesPanel(Page):
    title = "Scenes"

    def __init__(self, editor: Editor, present: Callable[[], object]) -> None:
        super().__init__()
        self._editor = editor
        self._listed: tuple[Scene, ...] | None = None
        self._row = -1
        self.caption = QPlainTextEdit(
            tabChangesFocus=True, placeholderText="Caption of the picture on the canvas"
        )
        self.caption.setFixedHeight(3 * self.caption.fontMetrics().lineSpacing() + 12)
        self.caption.setUndoRedoEnabled(False)
        self.caption.textChanged.connect(self._take_caption)
        self.list = QListWidget()
        self.list.setAccessibleName("Scenes")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(80)
        self.list.itemClicked.connect(self._load)
        self.list.itemActivated.connect(self._load)
        self.list.currentRowChanged.connect(self._enable)
        self.add = button("Add", self.add_scene, "Add the picture on the canvas as a scene")
        self.update_scene = button(
            "Update", self._update, "Replace this scene by the picture on the canvas"
        )
        self.delete = button("Delete", self._delete)
        self.earlier = button("Earlier", lambda: self._move(-1))
        self.later = button("Later", lambda: self._move(1))
        self.setLayout(
            column(
                self.caption,
                label("Scenes", bold=True),
                self.list,
                row(self.add, self.update_scene, self.delete),
                row(self.earlier, self.later, button("Present", present, "Full screen (F5)")),
            )
        )
        editor.changed.connect(self._refresh)
        self._refresh()

    @property
    def chosen(self) -> int:
        return self.list.currentRow()

    def add_scene(self) -> None:
        self.wanted.emit()
        at = self.chosen + 1 if self.chosen >= 0 else len(self._editor.document.scenes)
        self._splice(at, at, [replace(self._editor.scene, unknown={})], "Add scene", at)

    def _update(self) -> None:
        scene = replace(
            self._editor.scene, unknown=self._editor.document.scenes[self.chosen].unknown
        )
        self._splice(self.chosen, self.chosen + 1, [scene], "Update scene", self.chosen)

    def _delete(self) -> None:
        self._splice(self.chosen, self.chosen + 1, [], "Delete scene", self.chosen)

    def _move(self, step: int) -> None:
        first = min(self.chosen, self.chosen + step)
        swapped = list(self._editor.document.scenes[first : first + 2])[::-1]
        self._splice(first, first + 2, swapped, "Move scene", self.chosen + step)

    def _splice(self, start: int, stop: int, new: list[Scene], label: str, chosen: int) -> None:
        document = self._editor.document
        scenes = (*document.scenes[:start], *new, *document.scenes[stop:])
        chosen = min(chosen, len(scenes) - 1)
        self._editor.set_document(replace(document, scenes=scenes), label, row=chosen)
        self.list.setCurrentRow(chosen)

    def _load(self) -> None:
        leaving, scenes = self._editor.scene, self._editor.document.scenes
        # Unknown keys at the top of the file belong to the document, not to the picture.
        scene = replace(scenes[self.chosen], unknown=leaving.unknown)
        self._editor.show_scene(scene, "Show scene", self.chosen)
        if all((s.region, s.caption) != (leaving.region, leaving.caption) for s in scenes):
            self._editor.noted.emit("The picture before is in no scene. Undo brings it back.")

    def _take_caption(self) -> None:
        scene = replace(self._editor.scene, caption=self.caption.toPlainText())
        self._editor.set_scene(scene, "Edit caption", merge=True)

    def _refresh(self) -> None:
        document = self._editor.document
        if self.caption.toPlainText() != document.scene.caption:
            with QSignalBlocker(self.caption):
                self.caption.setPlainText(document.scene.caption)
        if document.scenes is not self._listed:
            self._listed, chosen = document.scenes, self.chosen
            self.list.clear()
            for number, scene in enumerate(document.scenes, 1):
                self.list.addItem(
                    f"{number}. {' '.join(scene.caption[:200].split()) or scene.region.describe()}"
                )
            self.list.setCurrentRow(min(chosen, len(document.scenes) - 1))
        if self._editor.state.row != self._row:
            self._row = self._editor.state.row
            self.list.setCurrentRow(self._row)
        self._enable()

    def _enable(self) -> None:
        for control in (self.update_scene, self.delete):
            control.setEnabled(self.chosen >= 0)
        self.earlier.setEnabled(self.chosen > 0)
        self.later.setEnabled(0 <= self.chosen < self.list.count() - 1)
