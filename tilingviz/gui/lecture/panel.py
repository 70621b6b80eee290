"""The caption, and the list of a lecture's scenes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QPlainTextEdit

from tilingviz.document import Document, Scene
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import button, column, label, row


def _is_same(first: Scene, second: Scene) -> bool:
    """Apart from the sample and the view, which are no loss."""
    return (first.region, first.family, first.caption) == (
        second.region,
        second.family,
        second.caption,
    )


class ScenesPanel(Page):
    title = "Scenes"

    def __init__(self, editor: Editor, present: Callable[[], object]) -> None:
        super().__init__()
        self._editor = editor
        self._listed: tuple[Scene, ...] | None = None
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
        self.list.currentRowChanged.connect(self._follow_highlight)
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
        self._splice(self.chosen, self.chosen + 1, [], "Delete scene", -1)

    def _move(self, step: int) -> None:
        first = min(self.chosen, self.chosen + step)
        swapped = list(self._editor.document.scenes[first : first + 2])[::-1]
        self._splice(first, first + 2, swapped, "Move scene", self.chosen + step)

    def _splice(self, start: int, stop: int, new: list[Scene], label: str, chosen: int) -> None:
        document = self._editor.document
        scenes = (*document.scenes[:start], *new, *document.scenes[stop:])
        chosen = min(chosen, len(scenes) - 1)
        self._editor.set_document(replace(document, scenes=scenes), label, row=chosen)

    def _load(self) -> None:
        if self.chosen == self._editor.state.row and self._editor.undo_label == "Show scene":
            return  # one click both moves the highlight and activates the row
        leaving, scenes = self._editor.scene, self._editor.document.scenes
        # Unknown keys at the top of the file belong to the document, not to the picture.
        scene = replace(scenes[self.chosen], unknown=leaving.unknown)
        left = self._editor.state.row
        self._editor.show_scene(scene, "Show scene", self.chosen)
        if not any(_is_same(stored, leaving) for stored in scenes):
            leaving = replace(leaving, unknown={})
            at = left + 1 if left >= 0 else len(scenes)
            keep = partial(
                self._splice, at, at, [leaving], "Add scene", self.chosen + (at <= self.chosen)
            )
            self._editor.offered.emit("The picture before is in no scene.", "Add it as one", keep)

    def _take_caption(self) -> None:
        """Words go to the highlighted scene at once, as long as its region is on the canvas."""
        document, row = self._editor.document, self._editor.state.row
        scenes, caption = list(document.scenes), self.caption.toPlainText()
        if self._shows_its_scene():
            scenes[row] = replace(scenes[row], caption=caption)
        typed = Document(replace(document.scene, caption=caption), tuple(scenes))
        self._editor.set_document(typed, "Edit caption", merge=True)

    def _shows_its_scene(self) -> bool:
        document, row = self._editor.document, self._editor.state.row
        return (
            0 <= row < len(document.scenes) and document.scenes[row].region == document.scene.region
        )

    def _refresh(self) -> None:
        document = self._editor.document
        if self.caption.toPlainText() != document.scene.caption:
            with QSignalBlocker(self.caption):
                self.caption.setPlainText(document.scene.caption)
        with QSignalBlocker(self.list):
            if document.scenes is not self._listed:
                self._listed = document.scenes
                self._list(document.scenes)
            self.list.setCurrentRow(self._editor.state.row)
        self._enable()

    def _list(self, scenes: tuple[Scene, ...]) -> None:
        while self.list.count() > len(scenes):
            self.list.takeItem(len(scenes))
        self.list.addItems([""] * (len(scenes) - self.list.count()))
        for index, scene in enumerate(scenes):
            name = " ".join(scene.caption[:200].split()) or scene.title()
            self.list.item(index).setText(f"{index + 1}. {name}")

    def _follow_highlight(self) -> None:
        """The arrow keys move the highlight too, and the caption box must never be another's."""
        if self.chosen >= 0 and self.list.hasFocus():
            self._load()

    def _enable(self) -> None:
        for control in (self.update_scene, self.delete):
            control.setEnabled(self.chosen >= 0)
        self.earlier.setEnabled(self.chosen > 0)
        self.later.setEnabled(0 <= self.chosen < self.list.count() - 1)
