"""A family's table of counts, which fills as they arrive."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QHideEvent
from PySide6.QtWidgets import QWidget

from tilingviz.arithmetic.polynomial import Values
from tilingviz.document.gallery import GALLERY
from tilingviz.families.table import Ratios, Row, Skipped, points_of, row_of
from tilingviz.families.table_formats import TABLE_FORMATS
from tilingviz.files.atomic import write_atomically
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.families.table_views import COLUMNS, PLOTS, CountTable, curves
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import (
    Choice,
    button,
    check_box,
    column,
    label,
    menu_button,
    row,
    spin_box,
)
from tilingviz.gui.widgets.dialogs import Dialog, ask_for_path, complain
from tilingviz.gui.widgets.displays import ProgressLine
from tilingviz.gui.widgets.plots import Plot
from tilingviz.jobs.pool import in_parallel, make_pool
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Report

_DRAWING = "drawing"
_MOST_ROWS = 5000


def _for_each_format(action: Callable[[str], None]) -> dict[str, Callable[[], None]]:
    return {form.title: partial(action, name) for name, form in TABLE_FORMATS.items()}


class _Range:
    """The controls for one parameter that varies."""

    def __init__(self, changed: Callable[..., object]) -> None:
        self.name = Choice({}, changed, least_letters=5)
        self.first, self.last = spin_box(-2000, 2000, 1), spin_box(-2000, 2000, 10)
        self.ends = label("from", wrap=False), self.first, label("to", wrap=False), self.last
        for box in (self.first, self.last):
            box.valueChanged.connect(changed)

    def values(self) -> range:
        return range(self.first.value(), self.last.value() + 1)


class FamilyTable(Dialog):
    opened = Signal(object)  # a scene
    guessed = Signal(object)  # a subject

    def __init__(self, parent: QWidget, editor: Editor) -> None:
        super().__init__(parent, "Family table", 1040, 660)
        self._editor, self._subject = editor, Subject.of_scene(editor.scene)
        self._pool = make_pool()
        self.runner = Runner("table", self, *self._pool)
        self.rows: list[Row] = []
        self._skipped: list[Skipped] = []
        titles = {
            _DRAWING: "Your drawing",
            **{name: entry.title for name, entry in GALLERY.items()},
        }
        self.family = Choice(titles, self.begin, least_letters=18)
        self.down, self.across = _Range(self._compute), _Range(self._compute)
        self.quantity = Choice({name: name for name in COLUMNS}, self._show_quantity)
        self.table = CountTable()
        self.table.opened.connect(self._open)
        self.plot = Plot("", "")
        self.plotted = Choice(PLOTS, self._plot, least_letters=20)
        self.log_x, self.log_y = check_box("Logarithmic across"), check_box("Logarithmic up")
        self.log_y.setChecked(True)
        for box in (self.log_x, self.log_y):
            box.toggled.connect(self._plot)
        self._statement = label(quiet=True)
        self._plot_note = label(quiet=True, wrap=False)
        self._progress = ProgressLine()
        self.stop = button("Stop", self.runner.cancel)
        self.copy = menu_button("Copy as", _for_each_format(self.copy_as))
        self.save = menu_button("Save as", _for_each_format(self.save_as))
        self.guess = button("Guess the formula", lambda: self.guessed.emit(self._subject))
        self._lay_out()
        self.runner.state_changed.connect(self._show_progress)

    def _lay_out(self) -> None:
        self._and = label("and", wrap=False)
        ranges = self.down.name, *self.down.ends, self._and, self.across.name, *self.across.ends
        layout = column(row(self.family, *ranges, self.quantity, None), self._statement)
        layout.addWidget(self.table, 3)
        plotting = self.plotted, self.log_y, self.log_x, self._plot_note
        layout.addLayout(row(label("Plot", wrap=False), *plotting, None))
        layout.addWidget(self.plot, 2)
        buttons = self.stop, self.copy, self.save, self.guess
        layout.addLayout(row(self._progress, *buttons, stretch=self._progress))
        self.setLayout(layout)

    def begin(self, name: str) -> None:
        self.family.select(name)
        if name in GALLERY:
            self._subject = Subject.of_entry(GALLERY[name])
        else:
            self._subject = Subject.of_scene(self._editor.scene)
        names = {each: each for each in self._subject.series.values}
        self.down.name.offer(names)
        self.across.name.offer({"": "no other", **names})
        self.show()
        self.raise_()
        self._compute()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.runner.cancel()

    def _ranges(self) -> dict[str, range]:
        ranges = {self.down.name.name: self.down.values()}
        if self.across.name.name:
            ranges.setdefault(self.across.name.name, self.across.values())
        return ranges

    def text(self, form: str) -> str:
        return "".join(TABLE_FORMATS[form].write(list(self._ranges()), self.rows, True))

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

    def _compute(self, *_: object) -> None:
        series, ranges, ratios = self._subject.series, self._ranges(), Ratios()
        for control in (self._and, self.across.name):
            control.setVisible(len(series.values) > 1)
        for part in (*self.across.ends, self.quantity):
            part.setVisible(len(ranges) > 1)
        self._statement.setText(self._subject.describe(ranges))
        self.rows, self._skipped = [], []
        self.table.begin(ranges)
        self._plot()

        def work(report: Report) -> Iterator[Row | Skipped]:
            if math.prod(map(len, ranges.values())) > _MOST_ROWS:
                raise InputError(
                    f"a table here has at most {_MOST_ROWS:,} entries; the command has no limit"
                )
            for found in in_parallel(self._pool, row_of, (series, True), points_of(ranges), report):
                yield ratios.added_to(found) if isinstance(found, Row) else found

        self.runner.start(work, self._add)

    def _add(self, new: Row | Skipped) -> None:
        if isinstance(new, Skipped):
            self._skipped.append(new)
        else:
            self.rows.append(new)
            self.table.add(new)
            if len(self.rows) < 60 or not len(self.rows) % 20:
                self._plot()

    def _show_quantity(self, quantity: str) -> None:
        self.table.quantity = quantity
        self.table.begin(self._ranges())
        for each in self.rows:
            self.table.add(each)

    def _plot(self, *_: object) -> None:
        what, log_x, log_y = self.plotted.name, self.log_x.isChecked(), self.log_y.isChecked()
        *others, name = self._ranges()
        x_title = f"log₁₀ {name}" if log_x else name
        y_title = f"log₁₀ of the {what}" if log_y else what
        self.plot.set_titles(x_title, y_title)
        self.plot.set_curves(curves(self.rows, what, log_x, log_y))
        note = f"A curve for each {others[0]}." if others else ""
        if what == "ratio" and self.rows and not any(each.plain for each in self.rows):
            note = "The plain region has no tiling."
        self._plot_note.setText(note)

    def _show_progress(self) -> None:
        failure, skipped = self.runner.failure, self._skipped
        idle = "Double-click an entry to open its region."
        if skipped:
            idle = f"Skipped {len(skipped)}. {sentence(skipped[0].reason)}"
        self._progress.show_progress(
            self.runner.progress, sentence(failure.message) if failure else idle
        )
        self.stop.setEnabled(self.runner.busy)
        if not self.runner.busy:
            self._plot()

    def _open(self, values: Values) -> None:
        self.opened.emit(self._subject.member(values))
