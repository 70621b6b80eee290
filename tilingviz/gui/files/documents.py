"""The document's file: saving to it, and the care that nothing is lost when another comes."""

import os
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from tilingviz.document.scene import Document, Scene
from tilingviz.files.document_writer import is_slow_to_write
from tilingviz.files.opened import Opened, Reading
from tilingviz.files.sources import open_source
from tilingviz.gui.canvas.notice import Notice
from tilingviz.gui.files.recovery import Recovery
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.changes import is_modified
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.dialogs import Answer, ask_for_path, complain, question
from tilingviz.gui.widgets.typing import finish_typing
from tilingviz.jobs import tasks
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.errors import InputError
from tilingviz.model.progress import silent

_RECENT_FILES = 10


def ask_to_save(parent: QWidget, name: str) -> Answer:
    answers = Answer.Save | Answer.Discard | Answer.Cancel
    box = question(parent, f"Save the changes to {name}?", answers)
    box.setDefaultButton(Answer.Save)
    return Answer(box.exec())


def ask_to_recover(parent: QWidget, name: str) -> Answer:
    text = f"tilingviz stopped with unsaved work in {name}. Recover it?"
    box = question(parent, text, Answer.Yes | Answer.Discard | Answer.Cancel)
    box.button(Answer.Yes).setText("Recover")
    box.button(Answer.Cancel).setText("Ask next time")
    box.setDefaultButton(Answer.Yes)
    return Answer(box.exec())


class DocumentFiles(QObject):
    changed = Signal()

    def __init__(
        self,
        window: QWidget,
        editor: Editor,
        results: Results,
        notice: Notice,
        settings: QSettings,
        folder: Path,
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._results = window, editor, results
        self._notice, self._settings = notice, settings
        self.path: Path | None = None
        self.name = "Untitled"
        self._saved: Document | None = editor.document  # None for recovered work
        self.writer = Runner("save", self, ComputeProcess())
        self.writer.failed.connect(self._refuse_saving)
        self.recovery = Recovery(folder / "recovery", self)
        self.recovery.runner.failed.connect(self._report_unprotected)
        editor.changed.connect(self._announce)

    @property
    def modified(self) -> bool:
        if self._saved is None:
            return True
        return is_modified(self._editor.document, self._saved, has_file=self.path is not None)

    @property
    def recent(self) -> list[str]:
        stored = self._settings.value("recent", [])
        if isinstance(stored, str):  # QSettings reads a list of one back as its item
            return [stored]
        return stored if isinstance(stored, list) else []

    def suggestion(self, suffix: str) -> Path:
        folder = self.path.parent if self.path else self._settings.value("folder", os.getcwd())
        return Path(str(folder)) / (Path(self.name).stem + suffix)

    def may_discard(self) -> bool:
        finish_typing()
        self._await_writing()
        if not self.modified:
            return True
        answer = ask_to_save(self._window, self.name)
        if answer == Answer.Save:
            self.save()
            self._await_writing()
        return answer == Answer.Discard or not self.modified

    def _await_writing(self) -> None:
        """The window goes on painting, but takes no edits that the save would miss."""
        if self.writer.busy:
            loop = QEventLoop()
            self.writer.finished.connect(loop.quit)
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def start(self, scene: Scene) -> None:
        if self.may_discard():
            self.adopt(Opened(Document(scene)), None)

    def adopt(self, opened: Opened, source: str | None, as_copy: bool = False) -> None:
        """Replace the document unasked. An import or a copy is never saved over its source."""
        file = Path(source).absolute() if source and os.path.isfile(source) else None
        self.path = file if opened.native and not as_copy else None
        self.name = file.name if file else "Untitled"
        self._saved = opened.document
        if file and not as_copy:
            self._remember(file)
        self._editor.reset(opened.document, is_new=not opened.native)
        if len(opened.readings) > 1:
            from tilingviz.gui.files.readings import ReadingsDialog

            self._notice.say(sentence(opened.warnings[-1]))
            ReadingsDialog(self._window, opened.readings, self._take_reading).open()
        elif opened.warnings and all(note.startswith("read as") for note in opened.warnings):
            self._notice.say(" ".join(map(sentence, opened.warnings)))
        elif opened.warnings:
            complain(self._window, "\n\n".join(map(sentence, opened.warnings)))

    def _take_reading(self, reading: Reading) -> None:
        if reading.scene.region != self._editor.region:
            self._saved = Document(reading.scene)
            self._editor.reset(self._saved, is_new=True)
            self._notice.say(f"Read as {reading.meaning}.")

    def save(self) -> None:
        if self.path is None:
            self.save_as()
        else:
            self._write(self.path)

    def save_as(self) -> None:
        path = ask_for_path(self._window, "Save", self.suggestion(".tiling"), "tilingviz document")
        if path is not None:
            self._write(path)

    def offer_recovery(self) -> None:
        for copy in self.recovery.orphans():
            origin = copy.origin()
            answer = ask_to_recover(self._window, origin.name if origin else "an untitled document")
            if answer == Answer.Yes:
                try:
                    document = open_source(copy.document).document
                except InputError as error:
                    complain(self._window, f"Cannot recover {error}")
                else:
                    self.recovery.adopt(copy)
                    self.path, self._saved = origin, None
                    self.name = origin.name if origin else "Recovered"
                    self._editor.reset(document)
                    return
            elif answer == Answer.Discard:
                copy.erase()
            copy.lock.unlock()

    def _write(self, path: Path) -> None:
        self._await_writing()
        document, results = self._editor.document, self._results
        # Halfway through CFTP there is no one tiling on show, so the sample stands for it.
        sample = results.sampled.tiling if results.sampled else None
        shown = results.tiling if results.bottom_chain is None else sample
        scene = replace(document.scene, tiling=shown, seed=document.scene.effective_seed)
        whole = replace(document, scene=scene)

        def written(file: Path) -> None:
            self.path, self.name, self._saved = file, file.name, document
            self._remember(file)
            self._announce()

        if is_slow_to_write(whole):
            self.writer.call(tasks.save, whole, path, receive=written)
            return
        try:
            written(*tasks.save(whole, path, silent))
        except InputError as error:
            self._refuse_saving(str(error))

    def _refuse_saving(self, reason: str) -> None:
        complain(self._window, sentence(reason) + " Your work is still here.")

    def _remember(self, path: Path) -> None:
        others = [name for name in self.recent if name != str(path)]
        self._settings.setValue("recent", [str(path), *others][:_RECENT_FILES])
        self._settings.setValue("folder", str(path.parent))

    def _announce(self) -> None:
        self.recovery.keep((self._editor.document, self.path) if self.modified else None)
        self.changed.emit()

    def _report_unprotected(self, reason: str) -> None:
        self._notice.say(f"No recovery copy is being kept: {reason}.")
