"""A family's table of counts, which fills as they arrive."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from tilingviz.families.comparison import check_comparable
from tilingviz.families.table import Ratios, Row, Skipped, Tabulation, points_of, row_of
from tilingviz.families.table_formats import TABLE_FORMATS, Layout
from tilingviz.files.atomic import write_atomically
from tilingviz.gui.families.comparison import ComparisonChoice
from tilingviz.gui.families.docked import DockedPanel
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.families.table_views import Columns, CountTable, columns_for, curves, ratio_title
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import (
    Choice,
    check_box,
    label,
    link_button,
    link_menu,
    spin_box,
)
from tilingviz.gui.widgets.dialogs import ask_for_path, complain
from tilingviz.gui.widgets.displays import FittedText, ProgressLine
from tilingviz.gui.widgets.fold import Fold
from tilingviz.gui.widgets.layouts import column, flush, flush_column, row, widget_with
from tilingviz.gui.widgets.plots import Plot
from tilingviz.jobs.pool import in_parallel, make_pool
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Report

_MOST_ROWS = 5000


def _for_each_format(action: Callable[[str], None]) -> dict[str, Callable[[], None]]:
    return {form.title: partial(action, name) for name, form in TABLE_FORMATS.items()}


class _Range(QWidget):
    """The controls for one parameter that varies."""

    def __init__(self, changed: Callable[..., object]) -> None:
        super().__init__()
        self.name = Choice({}, changed, least_letters=2)
        self.first, self.last = spin_box(-2000, 2000, 1), spin_box(-2000, 2000, 10)
        self.ends = label("from", wrap=False), self.first, label("to", wrap=False), self.last
        self.setLayout(flush(row(self.name, *self.ends, stretch=self.name)))
        for box in (self.first, self.last):
            box.valueChanged.connect(changed)

    def values(self) -> range:
        return range(self.first.value(), self.last.value() + 1)


class FamilyTable(DockedPanel):
    def __init__(self, editor: Editor, subject: Subject, show_guess: Callable[[], object]) -> None:
        self._pool = make_pool()
        super().__init__("Table", editor, subject, *self._pool)
        self.rows: list[Row] = []
        self._skipped: list[Skipped] = []
        self.statement = FittedText(12, least=10, height=38, quiet=True, wrap=True)
        self.down, self.across = _Range(self.follow), _Range(self.follow)
        self.quantity = Choice({}, lambda _: self._list_rows())
        self.comparison = ComparisonChoice(subject)
        self.table = CountTable()
        self.table.opened.connect(subject.open_member)
        self.plot = Plot("", "")
        self.plotted = Choice({}, self._plot, least_letters=6)
        self.log_x, self.log_y = check_box("log x", self._plot), check_box("log y", self._plot)
        self.log_y.setChecked(True)
        self._plot_note = label(quiet=True)
        choices = row(self.plotted, self.log_y, self.log_x, stretch=self.plotted)
        self.plot_fold = Fold(
            "Plot", widget_with(flush_column(choices, self.plot, self._plot_note))
        )
        self._progress = ProgressLine()
        self.stop = link_button("Stop", self.stop_or_retry, "Stop counting, or start again")
        self.copy = link_menu("Copy", _for_each_format(self.copy_as), "Copy the table")
        self.save = link_menu("Save", _for_each_format(self.save_as), "Save the table")
        self.guess = link_button("Guess", show_guess, "Guess the formula (Ctrl+F)")
        choosing = self.statement, self.down, self.across, row(self.comparison, self.quantity)
        layout = column(*choosing, self.table, self._progress, self.plot_fold, stretch=self.table)
        self.set_contents([self.stop, self.guess, self.copy, self.save], layout)
        self.runner.state_changed.connect(self._show_progress)
        editor.changed.connect(self._mark)

    def _ranges(self) -> dict[str, range]:
        ranges = {self.down.name.name: self.down.values()}
        if self.across.name.name:
            ranges.setdefault(self.across.name.name, self.across.values())
        return ranges

    def text(self, form: str) -> str:
        """As the command writes it, where nothing could say that a ratio passes over a 0."""
        rows = map(Ratios().added_to, self.rows)
        layout = Layout(list(self._ranges()), True, bool(self.subject.comparison))
        return "".join(TABLE_FORMATS[form].write(layout, rows))

    def copy_as(self, form: str) -> None:
        QGuiApplication.clipboard().setText(self.text(form))

    def save_as(self, form: str) -> None:
        chosen = TABLE_FORMATS[form]
        path = ask_for_path(self, "Save table", Path(f"table{chosen.suffix}"), chosen.title)
        try:
            if path is not None:
                write_atomically(path, self.text(form).encode())
        except InputError as error:
            complain(self, sentence(str(error)))

    def question(self) -> object:
        names, refinement = (
            {name: name for name in self.subject.series.values},
            self.subject.refinement,
        )
        self.down.name.offer(names)
        others = {name: f"and {name}" for name in names if name != self.down.name.name}
        self.across.name.offer({"": "and no other parameter", **others})
        ranges = self._ranges()
        self.across.setVisible(len(names) > 1)
        for part in (*self.across.ends, self.quantity):
            part.setVisible(len(ranges) > 1)
        headings = list(self._columns())
        self.quantity.offer({heading: heading for heading in headings})
        ratio = {"ratio": ratio_title(refinement)} if ratio_title(refinement) in headings else {}
        self.plotted.offer({"count": headings[0], **ratio})
        self.statement.set_text(self.subject.describe(ranges))
        series = self.subject.apart_from(ranges)
        return series, self.subject.over(series), list(ranges.items())

    def _columns(self) -> Columns:
        subject = self.subject
        return columns_for(subject.refinement, subject.is_weighted, bool(subject.comparison))

    def forget(self) -> None:
        self.rows, self._skipped = [], []
        self._list_rows()
        self._show_progress()

    def compute(self) -> None:
        series, ranges, ratios = self.subject.series, self._ranges(), Ratios(past_zeros=True)
        table = Tabulation(series, True, self.subject.over(series))

        def work(report: Report) -> Iterator[Row | Skipped]:
            if math.prod(map(len, ranges.values())) > _MOST_ROWS:
                raise InputError(
                    f"a table here has at most {_MOST_ROWS:,} entries; the command has no limit"
                )
            if table.over is not None:
                check_comparable(series.values, table.over)
            jobs = map(table.job, points_of(ranges))
            for found in in_parallel(self._pool, row_of, (table,), jobs, report):
                table.keep(found)
                yield ratios.added_to(found) if isinstance(found, Row) else found

        self.runner.start(work, self._add)

    def _add(self, new: Row | Skipped) -> None:
        if isinstance(new, Skipped):
            self._skipped.append(new)
            return
        self.rows.append(new)
        self.table.add(new)
        if new.values.items() <= self.subject.values_on_show.items():
            self._mark()
        if len(self.rows) < 60 or not len(self.rows) % 20:
            self._plot()

    def _mark(self) -> None:
        if not self.isHidden():
            self.table.mark(self.subject.values_on_show)

    def _list_rows(self) -> None:
        ranges, columns = self._ranges(), self._columns()
        if len(ranges) > 1:
            columns = {self.quantity.name: columns[self.quantity.name]}
        self.table.begin(ranges, columns)
        for each in self.rows:
            self.table.add(each)
        self._mark()

    def _plot(self, *_: object) -> None:
        what, log_x, log_y = self.plotted.name, self.log_x.isChecked(), self.log_y.isChecked()
        *others, name = self._ranges()
        x_title = f"log₁₀ {name}" if log_x else name
        shown = "ratio" if self.subject.comparison else what
        y_title = f"log₁₀ of the {shown}" if log_y else shown
        self.plot.set_titles(x_title, y_title)
        self.plot.set_curves(curves(self.rows, what, log_x, log_y))
        note = f"A curve for each {others[0]}." if others else ""
        if what == "ratio" and self.rows and not any(each.plain for each in self.rows):
            note = "The region that it is compared with has no tiling."
        self._plot_note.setText(note)
        self._plot_note.setVisible(bool(note))

    def _show_progress(self) -> None:
        failure, skipped = self.runner.failure, self._skipped
        idle = "Double-click an entry to open its region." if self.rows else ""
        if skipped:
            idle = f"Skipped {len(skipped)}. {sentence(skipped[0].reason)}"
        entries = math.prod(map(len, self._ranges().values()))
        is_halted = not self.is_busy and len(self.rows) + len(skipped) < entries <= _MOST_ROWS
        if is_halted:
            idle = f"Stopped after {len(self.rows):,} of {entries:,} entries."
        self._progress.show_progress(
            self.runner.progress, sentence(failure.message) if failure else idle
        )
        self.stop.setText("Try again" if is_halted else "Stop")
        self.stop.setVisible(self.runner.busy or is_halted)
        if not self.runner.busy:
            self._plot()
