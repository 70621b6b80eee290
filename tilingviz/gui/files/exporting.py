"""The window's export commands. The work is done in a process, so it can be cancelled."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QMenu, QWidget

from tilingviz.document.scene import Document
from tilingviz.figure.slides import ASPECTS
from tilingviz.files.numbers import array_kind
from tilingviz.gui.canvas.notice import Notice
from tilingviz.gui.commands import Command, Menu, Section, Submenu
from tilingviz.gui.files.documents import DocumentFiles
from tilingviz.gui.files.export_choices import ExportChoices, exports_dark
from tilingviz.gui.sentences import capitalised, sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.dialogs import ask_for_path, complain
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.jobs.process import ComputeProcess
from tilingviz.output import tasks
from tilingviz.output.formats import FIGURE_FORMATS, REGION_FORMATS, TILING_FORMATS, why_not_written
from tilingviz.output.options import ExportOptions

if TYPE_CHECKING:
    from tilingviz.gui.files.export_dialog import ExportDialog


_COPIED_FORMATS = {kind: form for kind, form in TILING_FORMATS.items() if form.can_be_copied}
# Telling which array a larger region has would hold up its menu.
_MOST_CELLS_EXAMINED = 300_000


class Exporting(QObject):
    choosing = Signal()  # the picture should now stand still

    def __init__(
        self,
        window: QWidget,
        editor: Editor,
        results: Results,
        files: DocumentFiles,
        notice: Notice,
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._results = window, editor, results
        self._files, self._notice = files, notice
        self.runner = Runner("export", self, ComputeProcess())
        self.runner.failed.connect(self._report_failure)
        self.dialog: ExportDialog | None = None
        self._last: tuple[Path, ExportChoices] | None = None
        self._last_of = ""  # the document's name

    def commands(self) -> list[Section]:
        def command(name: str, title: str, choices: ExportChoices) -> Command:
            return Command(
                f"export {name}",
                title,
                partial(self.export, choices),
                why_not=lambda: why_not_written(choices.kind, self._editor.region),
            )

        formats = [
            command(title, title, ExportChoices(kind, options))
            for kind, form in REGION_FORMATS.items()
            for title, options in form.menu.items()
        ]
        tilings = [
            command(kind, f"{form.title}…", ExportChoices(kind))
            # In the order of the Copy menu, and then the rest.
            for kind, form in (_COPIED_FORMATS | TILING_FORMATS).items()
        ]
        to_files: list[Command | Submenu] = [
            Command("export", "&Export figure…", self.choose, ("Ctrl+E",)),
            Command("export again", "Export agai&n", self.again, ("Ctrl+Shift+E",)),
            Submenu("Export re&gion", formats),
            Submenu("Export &tiling", tilings),
        ]
        copy = Command("copy figure", "&Copy figure", self.copy_figure, ("Ctrl+C",))
        scenes = [
            Command(
                f"export scenes {aspect}",
                f"Export the slides as PDF, {aspect}…",
                partial(self.all_scenes, aspect),
            )
            for aspect in ASPECTS
        ]
        return [
            Section(Menu.FILE, to_files),
            Section(Menu.EDIT, [copy]),
            Section(Menu.LECTURE, scenes),
        ]

    def choose(self) -> None:
        if self.dialog is None:
            from tilingviz.gui.files.export_dialog import ExportDialog

            dialog = self.dialog = ExportDialog(self._window, self._results)
            dialog.accepted.connect(lambda: self.export(dialog.choices()))
        self.choosing.emit()
        self.dialog.begin()

    def again(self) -> None:
        if self._last is None:
            self.choose()
        else:
            self._write(*self._last)

    def all_scenes(self, aspect: str) -> None:
        if self._editor.document.scenes:
            options = ExportOptions(cm=20, scenes=True, aspect=aspect, dark=is_dark())
            self.export(ExportChoices("pdf", options))
        else:
            self._notice.say("This document has no scenes yet. Add some under Scenes.")

    def export(self, choices: ExportChoices) -> None:
        title = (FIGURE_FORMATS | REGION_FORMATS | TILING_FORMATS)[choices.kind].title
        suggestion = self._files.suggestion(f".{choices.kind}")
        if self._last is not None:
            earlier = self._last[0]
            stem = earlier.stem if self._last_of == self._files.name else suggestion.stem
            suggestion = earlier.with_name(stem + suggestion.suffix)
        path = ask_for_path(self._window, "Export", suggestion, title)
        if path is not None:
            self._last, self._last_of = (path, choices), self._files.name
            self._write(path, choices)

    def copy_figure(self) -> None:
        def receive(encoded: tuple[bytes, bytes | None]) -> None:
            png, svg = encoded
            data = QMimeData()
            data.setImageData(QImage.fromData(png))
            if svg is not None:
                data.setData("image/svg+xml", QByteArray(svg))
            QGuiApplication.clipboard().setMimeData(data)
            self._notice.say("The figure is on the clipboard.")

        choices = ExportChoices(
            options=ExportOptions(dark=exports_dark(self._editor.scene), caption=False)
        )
        self.runner.call(tasks.for_clipboard, *self._as_shown(choices), receive=receive)

    def add_tiling_to(self, menu: QMenu) -> None:
        """Entries that copy the tiling on show as numbers. An array's are named for the region."""
        menu.addSeparator()
        actions = {
            kind: menu.addAction("", partial(self.copy_tiling, kind)) for kind in _COPIED_FORMATS
        }

        def refresh() -> None:
            region = self._editor.region
            name = array_kind(region) if region.cell_count() <= _MOST_CELLS_EXAMINED else "array"
            has_tiling = self._results.tiling is not None and self._results.bottom_chain is None
            for kind, action in actions.items():
                form = TILING_FORMATS[kind]
                action.setText(form.title.replace("Array", capitalised(name or "array")))
                action.setVisible(name is not None or not form.needs_array)
                action.setEnabled(has_tiling and not why_not_written(kind, region))

        menu.aboutToShow.connect(refresh)

    def copy_tiling(self, kind: str) -> None:
        def receive(copied: tuple[str, list[str]]) -> None:
            text, warnings = copied
            QGuiApplication.clipboard().setText(text)
            self._notice.say(
                " ".join(["The tiling is on the clipboard.", *map(sentence, warnings)])
            )

        if self._results.tiling is not None and not self._is_exporting():
            self.runner.call(
                tasks.tiling_for_clipboard, self._results.tiling, kind, receive=receive
            )

    def _is_exporting(self) -> bool:
        if self.runner.busy:
            complain(
                self._window,
                "An export is still running. Wait for it, or cancel it in the status bar.",
            )
        return self.runner.busy

    def _as_shown(self, choices: ExportChoices) -> tuple[Document, ExportOptions]:
        document = replace(
            self._editor.document, scene=choices.applied_to(self._results.scene_on_show())
        )
        return document, replace(
            choices.options, allow_bare=True, bottom_chain=self._results.bottom_chain
        )

    def _write(self, path: Path, choices: ExportChoices) -> None:
        if self._is_exporting():
            return

        def receive(warnings: list[str]) -> None:
            self._notice.say(f"Exported {path.name}.")
            if warnings:
                complain(self._window, "\n\n".join(map(sentence, warnings)))

        document, options = self._as_shown(choices)
        self.runner.call(tasks.write, document, path, options, receive=receive)

    def _report_failure(self, reason: str) -> None:
        complain(self._window, f"The export failed: {reason}.")
