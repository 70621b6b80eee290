"""The fields for a scene's title and caption, and for what else its slide shows."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from tilingviz.document.scene import Document, Scene
from tilingviz.document.slide import SLIDE_EXTRAS, Slide
from tilingviz.figure.mathematics import problems
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.widgets.controls import Choice, check_box, grey_out, label, set_quietly, spin_box
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.model.geometry.row_lattice import why_not_rows

_LOW_SCREEN = 600


class WordsEditor(QWidget):
    """Words go to the picture on the canvas, and so to a stored scene only if that is the same."""

    def __init__(self, editor: Editor, playback: Playback) -> None:
        super().__init__()
        self._editor, self._playback = editor, playback
        self.heading = label(bold=True, wrap=False)
        self.heading.setToolTip("Click a scene in the list to edit its words")
        self.replay = check_box(
            "Replay CFTP", lambda on: playback.begin("cftp") if on else playback.stop()
        )
        self.replay.setToolTip("Show the sampler at work on this slide")
        self.title = QLineEdit(placeholderText="Title of the slide")
        self.title.textEdited.connect(self._take_words)
        self.caption = QPlainTextEdit(
            tabChangesFocus=True,
            placeholderText="Caption, with $inline$ and $$displayed$$ formulas",
        )
        lines = 3 if self.screen().availableSize().height() > _LOW_SCREEN else 2
        self.caption.setFixedHeight(lines * self.caption.fontMetrics().lineSpacing() + 12)
        self.caption.setUndoRedoEnabled(False)
        self.caption.textChanged.connect(self._take_words)
        self.math = check_box("$…$ is mathematics", self._take_words)
        self.extra = Choice(SLIDE_EXTRAS, self._take_words)
        self.step = spin_box(1, 9, 1)
        self.step.valueChanged.connect(self._take_words)
        self.problem = label()
        heading = row(self.heading, None, self.replay)
        options = row(self.math, self.extra, self.step, stretch=self.extra)
        self.setLayout(
            flush_column(heading, self.title, self.caption, options, self.problem, spacing=4)
        )
        editor.changed.connect(self._refresh)
        playback.changed.connect(self._show_heading)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_heading()  # during a talk, the playback was about the slides

    def _row_on_canvas(self) -> int | None:
        """The lecture's scene that the canvas shows, unless anything has changed since."""
        row, scenes = self._editor.state.row, self._editor.document.scenes
        return row if 0 <= row < len(scenes) and self._playback.shows(scenes[row]) else None

    def _show_heading(self) -> None:
        source, is_stored = self._editor.state.row + 1, self._row_on_canvas() is not None
        self.heading.setText(f"Words of scene {source}" if is_stored else "Words of a new scene")
        self.replay.setChecked(self._playback.mode == "cftp")

    def _take_words(self, *_: object) -> None:
        document, row = self._editor.document, self._row_on_canvas()
        slide = Slide(self.title.text(), self.extra.name, self.step.value())
        caption = self.caption.toPlainText()

        def worded(scene: Scene) -> Scene:
            return replace(
                scene,
                caption=caption,
                slide=slide,
                math=self.math.isChecked() and bool(caption or slide.title),
            )

        scenes = list(document.scenes)
        if row is not None:
            scenes[row] = worded(scenes[row])
        self._editor.set_document(
            Document(worded(document.scene), tuple(scenes)), "Edit words", merge=True
        )

    def _refresh(self) -> None:
        scene = self._editor.scene
        self._show_heading()
        grey_out(self.replay, why_not_rows(scene.region.lattice, "CFTP"))
        if self.caption.toPlainText() != scene.caption:
            with QSignalBlocker(self.caption):
                self.caption.setPlainText(scene.caption)
        set_quietly(self.step, scene.slide.step)
        if self.title.text() != scene.slide.title:
            self.title.setText(scene.slide.title)
        # New words may have formulas, but an older caption stays as it was typed.
        self.math.setChecked(scene.math or not (scene.caption or scene.slide.title))
        self.extra.select(scene.slide.extra)
        self.step.setVisible(scene.slide.extra == "step")
        found = [*problems(scene.slide.title), *problems(scene.caption)] if scene.math else []
        self.problem.setText("\n".join(f"{problem}." for problem in found[:3]))
        self.problem.setVisible(bool(found))
