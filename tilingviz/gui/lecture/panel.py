"""The Scenes tab: the words of the picture on the canvas, and the list of a lecture's scenes."""

import textwrap
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, QSize
from PySide6.QtGui import QShowEvent

from tilingviz.document.scene import Document, Scene
from tilingviz.gui.lecture.words import WordsEditor
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.changes import is_kept_in
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.widgets.controls import button, small_button
from tilingviz.gui.widgets.layouts import column, row
from tilingviz.gui.widgets.rows import RowList
from tilingviz.gui.widgets.thumbnails import Thumbnails
from tilingviz.jobs.process import ComputeProcess


class ScenesPanel(Page):
    title = "Scenes"
    contents = "The slides of a talk, with their titles and captions"

    def __init__(self, editor: Editor, playback: Playback) -> None:
        super().__init__()
        self._editor, self._playback = editor, playback
        self._listed: tuple[Scene, ...] | None = None
        self.words = WordsEditor(editor, playback)
        self.thumbnails = Thumbnails(self, QSize(64, 48), ComputeProcess(nice=12))
        self.thumbnails.changed.connect(lambda: self._list(self._editor.document.scenes))
        self.list = RowList(
            "Scenes", "Make a picture, type its words, and add it as a scene. Present shows them."
        )
        self.list.setIconSize(self.thumbnails.size)
        self.list.itemClicked.connect(self._load)
        self.list.itemActivated.connect(self._load)
        self.list.currentRowChanged.connect(self._follow_highlight)
        self.add = button("Add scene", self.add_scene, "Add the picture on the canvas (Ctrl+L)")
        self.update_scene = button(
            "Update", self._update, "Replace this scene by the picture on the canvas"
        )
        self.delete = small_button("✕", self._delete, "Delete the scene")
        self.earlier = small_button("▲", lambda: self._move(-1), "Move the scene earlier")
        self.later = small_button("▼", lambda: self._move(1), "Move the scene later")
        buttons = row(self.add, self.update_scene, None, self.earlier, self.later, self.delete)
        self.setLayout(layout := column(self.words, buttons, self.list, stretch=self.list))
        layout.setSpacing(4)
        editor.changed.connect(self._refresh)
        self._refresh()

    @property
    def chosen(self) -> int:
        return self.list.currentRow()

    def add_scene(self) -> None:
        """Words that were typed go with the scene, and leave the fields free for the next."""
        self.wanted.emit()
        at = self.chosen + 1 if self.chosen >= 0 else len(self._editor.document.scenes)
        scene = replace(self._playback.scene_as_watched(), unknown={})
        shown = self._editor.scene.with_words_of(Scene(scene.region))
        self._splice(at, at, [scene], "Add scene", at, shown)
        self._playback.ends_with_the_view = True  # or the next scene would replay too

    def _update(self) -> None:
        old = self._editor.document.scenes[self.chosen]
        shown = self._editor.scene.with_missing_words_from(old)
        scene = replace(self._playback.scene_as_watched().with_words_of(shown), unknown=old.unknown)
        self._splice(self.chosen, self.chosen + 1, [scene], "Update scene", self.chosen, shown)

    def _delete(self) -> None:
        self._splice(self.chosen, self.chosen + 1, [], "Delete scene", -1)

    def _move(self, step: int) -> None:
        first = min(self.chosen, self.chosen + step)
        swapped = list(self._editor.document.scenes[first : first + 2])[::-1]
        self._splice(first, first + 2, swapped, "Move scene", self.chosen + step)

    def _splice(
        self,
        start: int,
        stop: int,
        new: list[Scene],
        label: str,
        chosen: int,
        shown: Scene | None = None,
    ) -> None:
        """Replace a slice of the scenes and highlight row `chosen`. `shown` is for the canvas."""
        document = self._editor.document
        scenes = (*document.scenes[:start], *new, *document.scenes[stop:])
        chosen = min(chosen, len(scenes) - 1)
        self._editor.set_document(Document(shown or document.scene, scenes), label, row=chosen)

    def _load(self) -> None:
        leaving, scenes = self._playback.scene_as_watched(), self._editor.document.scenes
        if self.chosen == self._editor.state.row and self._playback.shows(scenes[self.chosen]):
            return  # one click both moves the highlight and activates the row
        # Unknown keys at the top of the file belong to the document, not to the picture.
        scene = replace(scenes[self.chosen], unknown=leaving.unknown, replay=False)
        left = self._editor.state.row
        self._editor.show_scene(scene, "Show scene", self.chosen)
        self._playback.resume(scenes[self.chosen])
        if not any(is_kept_in(stored, leaving) for stored in scenes):
            leaving = replace(leaving, unknown={})
            at = left + 1 if left >= 0 else len(scenes)
            chosen = self.chosen + 1 if at <= self.chosen else self.chosen
            keep = partial(self._splice, at, at, [leaving], "Add scene", chosen)
            self._editor.offered.emit("The picture before is in no scene.", "Add it as one", keep)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document = self._editor.document
        if self.isVisible():
            self.thumbnails.want(document.scenes)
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
            words = " ".join((scene.slide.title or scene.caption)[:200].split())
            name = textwrap.shorten(words, 80, placeholder=" …") or scene.title()
            self.list.item(index).setIcon(self.thumbnails.icon(scene))
            ending = "\nReplays CFTP" if scene.replay else ""
            self.list.item(index).setText(f"{index + 1}. {name}{ending}")

    def _follow_highlight(self) -> None:
        """The arrow keys move the highlight too, and the caption box must never be another's."""
        if self.chosen >= 0 and self.list.hasFocus():
            self._load()

    def _enable(self) -> None:
        self.update_scene.setText(
            f"Update scene {self.chosen + 1}" if self.chosen >= 0 else "Update"
        )
        for control in (self.update_scene, self.delete):
            control.setEnabled(self.chosen >= 0)
        self.earlier.setEnabled(self.chosen > 0)
        self.later.setEnabled(0 <= self.chosen < self.list.count() - 1)
