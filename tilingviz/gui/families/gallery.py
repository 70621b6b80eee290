"""The gallery of named regions, each with its theorem."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QHideEvent, QImage, QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from tilingviz.counting.result import TITLES_OF_RESULTS
from tilingviz.document.gallery import GALLERY, GalleryEntry
from tilingviz.figure.picture import Picture
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import button, label, set_quietly, spin_box
from tilingviz.gui.widgets.dialogs import Dialog
from tilingviz.gui.widgets.displays import Preview, ProgressLine
from tilingviz.gui.widgets.images import small_image, square_icon
from tilingviz.gui.widgets.layouts import column, row
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.jobs import tasks
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Report

_THUMBNAIL = 92


class Gallery(Dialog):
    tabulated = Signal()

    def __init__(self, parent: QWidget, open_entry: Callable[[GalleryEntry, int], None]) -> None:
        super().__init__(parent, "Gallery", 1020, 610)
        self._open_entry = open_entry
        self.details = Runner("gallery", self, ComputeProcess(grace=0.5))
        self.thumbnails = Runner("thumbnails", self, ComputeProcess())
        self._thumbnails_dark: bool | None = None
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setViewMode(QListWidget.ViewMode.IconMode)
        self.list.setMovement(QListWidget.Movement.Static)
        self.list.setIconSize(QSize(_THUMBNAIL, _THUMBNAIL))
        self.list.setGridSize(QSize(128, 138))
        self.list.setFixedWidth((4 if self.width() > 1000 else 3) * 128 + 26)
        blank = square_icon(QImage(), self.list.iconSize())
        for entry in GALLERY.values():
            QListWidgetItem(blank, entry.title, self.list).setSizeHint(QSize(124, 134))
        self.preview = Preview()
        self._title, self._statement, self._source = label(bold=True), label(), label(quiet=True)
        self.computed, self.theorem = label(wrap=False), label(wrap=False)
        self.size_box = spin_box(1, 1000, 1)
        self._progress = ProgressLine()
        self.open_button = button("Open", self._open)
        self.open_button.setDefault(True)
        controls = row(
            label("n =", wrap=False),
            self.size_box,
            None,
            button("Open with its table", self._tabulate),
            self.open_button,
        )
        facts = (
            self._title,
            self._statement,
            self._source,
            self.computed,
            self.theorem,
            self._progress,
        )
        self.setLayout(row(self.list, column(self.preview, *facts, controls, stretch=self.preview)))
        self.list.currentRowChanged.connect(self._select)
        self.list.itemDoubleClicked.connect(self._open)
        self.size_box.valueChanged.connect(self._compute)
        self.details.state_changed.connect(self._show_progress)

    @property
    def entry(self) -> GalleryEntry:
        return list(GALLERY.values())[max(self.list.currentRow(), 0)]

    def showEvent(self, event: QShowEvent) -> None:
        if self.list.currentRow() < 0:
            self.list.setCurrentRow(0)
        else:
            self._compute()
        if self._thumbnails_dark != is_dark():
            self._draw_thumbnails()

    def hideEvent(self, event: QHideEvent) -> None:
        self.details.cancel()

    def _draw_thumbnails(self) -> None:
        dark = self._thumbnails_dark = is_dark()

        def job(report: Report) -> Iterator[tuple[int, QImage]]:
            for index, entry in enumerate(GALLERY.values()):
                (picture,) = self.thumbnails.process.call(
                    tasks.gallery_entry, entry.name, entry.usual, False, report=report
                )
                assert isinstance(picture, Picture)
                yield index, small_image(replace(picture, dark=dark), 4 * _THUMBNAIL, True, report)

        self.thumbnails.start(job, self._set_thumbnail)

    def _set_thumbnail(self, message: tuple[int, QImage]) -> None:
        index, image = message
        self.list.item(index).setIcon(square_icon(image, self.list.iconSize()))

    def _select(self) -> None:
        entry = self.entry
        self._title.setText(entry.title)
        self._statement.setText(entry.statement)
        self._source.setText(entry.source)
        set_quietly(self.size_box, entry.usual)
        self._compute()

    def _compute(self) -> None:
        name, n, dark = self.entry.name, self.size_box.value(), is_dark()
        self.preview.set_image(None)
        self.computed.setText("Computed: …")
        self.theorem.setText("")

        def job(report: Report) -> Iterator[object]:
            for answer in self.details.process.call(
                tasks.gallery_entry, name, n, True, report=report
            ):
                if isinstance(answer, Picture):
                    yield small_image(replace(answer, dark=dark), 900, False, report)
                else:
                    yield answer

        self.details.start(job, self._receive)

    def _receive(self, answer: Any) -> None:
        if isinstance(answer, QImage):
            self.preview.set_image(answer)
            return
        counted, method, stated = answer
        self.computed.setText(f"Computed: {counted.grouped}")
        self.computed.setToolTip(TITLES_OF_RESULTS[method])
        if stated is not None:
            text = f"Theorem: {stated.grouped}"
            if stated != counted:
                text += " (they DIFFER)"
            elif not stated.is_short:
                text += " (every digit agrees)"
            self.theorem.setText(text)

    def _show_progress(self) -> None:
        failure = self.details.failure
        self._progress.show_progress(
            self.details.progress, sentence(failure.message) if failure else ""
        )

    def _open(self) -> None:
        try:
            self._open_entry(self.entry, self.size_box.value())
        except InputError as error:
            self._progress.show_progress(None, sentence(str(error)))
        else:
            self.accept()

    def _tabulate(self) -> None:
        self._open()
        if self.isHidden():
            self.tabulated.emit()
