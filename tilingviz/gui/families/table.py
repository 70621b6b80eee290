"""A family's table of counts, which fills as they arrive."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QHideEvent
from PySide6.QtWidgets import QDialog, QMenu, QPushButton, QTreeWidgetItem, QWidget

from tilingviz.arithmetic.formatting import factors_text
from tilingviz.document import Scene
from tilingviz.families.catalogue import FAMILIES
from tilingviz.families.growth import family_of
from tilingviz.families.table import TABLE_FORMATS, Row
from tilingviz.files.atomic import write_atomically
from tilingviz.gui.files.documents import ask_for_path
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import (
    Choice,
    button,
    column,
    complain,
    label,
    resize_within_screen,
    row,
    sentence,
    spin_box,
    text_table,
)
from tilingviz.gui.widgets.displays import ProgressLine
from tilingviz.gui.widgets.plots import Curve, Plot
from tilingviz.jobs import tasks
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.errors import InputError


class FamilyTable(QDialog):
    opened = Signal(object)  # a scene

    def __init__(self, parent: QWidget, editor: Editor) -> None:
        super().__init__(parent)
        self.setWindowTitle("Family table")
        self._editor, self._drawing = editor, editor.scene
        self.runner = Runner("table", self, ComputeProcess(grace=0.4))
        self.rows: list[Row] = []
        titles = {
            "drawing": "Your drawing, grown",
            **{name: f.title for name, f in FAMILIES.items()},
        }
        self.family = Choice(titles, self.begin)
        self.family.setMinimumContentsLength(24)
        self.first, self.last = spin_box(1, 2000, 1), spin_box(1, 2000, 10)
        for box in (self.first, self.last):
            box.valueChanged.connect(self._compute)
        self.table = text_table("n", "Count", "Ratio", "Factorisation")
        self.table.itemActivated.connect(self._open)
        self.plot = Plot("n", "log₁₀ of the count")
        self._statement, self._progress = label(quiet=True), ProgressLine()
        self.stop = button("Stop", self.runner.cancel)
        self.copy, self.save = QPushButton("Copy as"), QPushButton("Save as")
        for control, action in ((self.copy, self.copy_as), (self.save, self.save_as)):
            control.setAutoDefault(False)
            control.setMenu(menu := QMenu(self))
            for name, form in TABLE_FORMATS.items():
                menu.addAction(form.title, partial(action, name))
        choices = row(
            self.family,
            label("n from", wrap=False),
            self.first,
            label("to", wrap=False),
            self.last,
            None,
        )
        self.setLayout(layout := column(choices, self._statement))
        layout.addWidget(self.table, 3)
        layout.addWidget(self.plot, 2)
        layout.addLayout(bottom := row(self._progress, self.stop, self.copy, self.save))
        bottom.setStretch(0, 1)
        self.runner.state_changed.connect(self._show_progress)
        resize_within_screen(self, 900, 620)

    def begin(self, name: str) -> None:
        self.family.select(name)
        self._drawing = self._editor.scene
        self.show()
        self.raise_()
        self._compute()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.runner.cancel()

    def text(self, form: str) -> str:
        return "".join(TABLE_FORMATS[form].write(self.rows))

    def copy_as(self, form: str) -> None:
        QGuiApplication.clipboard().setText(self.text(form))

    def save_as(self, form: str) -> None:
        chosen = TABLE_FORMATS[form]
        path = ask_for_path(
            self, "Save table", Path(self.family.name + chosen.suffix), chosen.title
        )
        try:
            if path is not None:
                write_atomically(path, self.text(form).encode())
        except InputError as error:
            complain(self, sentence(str(error)))

    def _compute(self) -> None:
        name, region = self.family.name, self._drawing.region
        self._statement.setText((FAMILIES.get(name) or family_of(region)).statement)
        self.rows = []
        self.table.clear()
        self.plot.set_curves([])
        members = range(self.first.value(), self.last.value() + 1)
        self.runner.call(
            tasks.table, name if name in FAMILIES else region, members, receive=self._add
        )

    def _add(self, new: Row) -> None:
        self.rows.append(new)
        factors = factors_text(new.factors) if new.factors else ""
        ratio = new.ratio or "none: the plain region has no tiling"
        QTreeWidgetItem(self.table, [str(new.n), new.numeral.headline, ratio, factors])

        for place in range(4):
            self.table.resizeColumnToContents(place)
        counted = [entry for entry in self.rows if entry.count]
        curve = Curve(
            [entry.n for entry in counted], [entry.log10 for entry in counted], marked=True
        )
        self.plot.set_curves([curve] if counted else [])

    def _show_progress(self) -> None:
        failure = self.runner.failure
        idle = sentence(failure.message) if failure else "Double-click a row to open its region."
        self._progress.show_progress(self.runner.progress, idle)
        self.stop.setEnabled(self.runner.busy)

    def _open(self, item: QTreeWidgetItem) -> None:
        n, family = int(item.text(0)), FAMILIES.get(self.family.name)
        if family is None:
            self.opened.emit(self._drawing.with_region(family_of(self._drawing.region).member(n)))
        else:
            self.opened.emit(Scene(family.member(n), family.style))
