"""The panel that guesses the formula of a family, or of a list of numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

from PySide6.QtGui import QGuiApplication

from tilingviz.families.counts import Known, kept_counts
from tilingviz.families.family import Series
from tilingviz.families.guess import MOST_EFFORT, Question
from tilingviz.files.number_lists import read_numbers
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.terms import Terms
from tilingviz.gui.families.comparison import ComparisonChoice
from tilingviz.gui.families.docked import DockedPanel
from tilingviz.gui.families.numbers import NumbersBox
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.families.verdict_page import Offers, VerdictPage
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import (
    Choice,
    check_box,
    grey_out,
    label,
    link_button,
    link_menu,
)
from tilingviz.gui.widgets.displays import FittedText, ProgressLine
from tilingviz.gui.widgets.layouts import column, flush, row, widget_with
from tilingviz.jobs.guessing import sharing_counts, verdicts
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.progress import Report
from tilingviz.model.tilings.statistics import VOLUME

_FORMS = {"LaTeX": "latex", "Sage": "sage", "Mathematica": "mathematica"}
# A process that is killed loses its counts, so it gets time to finish a step of the search.
_GRACE_SECONDS = 1.5
_FAILED = "Nothing was guessed"


def _guess_from(text: str, start: int | None, report: Report) -> Iterator[str | Verdict]:
    """How the numbers were read, and then a formula for them."""
    found = read_numbers(text, start)
    yield f"Read {found.describe()}."
    yield from verdicts(Terms.of_list(found.parameters, found.numbers, report), report)


class GuessPanel(DockedPanel):
    def __init__(self, editor: Editor, subject: Subject) -> None:
        super().__init__("Formula", editor, subject, ComputeProcess(grace=_GRACE_SECONDS))
        self.formula: Formula | None = None
        self.effort, self._is_for_numbers = 1, False
        self.statement = FittedText(12, least=10, height=30, quiet=True, wrap=True)
        self.varying = Choice({}, self.follow, least_letters=6)
        self.comparison = ComparisonChoice(subject)
        self.by_volume = check_box("By volume", self.follow)
        self.by_volume.setToolTip("A formula in q, where a tiling of volume v counts as q^v")
        self._choices = widget_with(flush(row(self.varying, self.comparison, self.by_volume)))
        self.numbers = NumbersBox(self._search_numbers)
        self.numbers.edited.connect(self._drop_numbers)
        self.heading = label(bold=True)
        self.page = VerdictPage()
        self._progress = ProgressLine()
        self.stop = link_button("Stop", self.stop_or_retry, "Stop guessing, or start again")
        self.further = link_button(
            "Check further", self._check_further, "Compare it with still larger members"
        )
        forms = {title: partial(self._copy, form) for title, form in _FORMS.items()}
        self.copy = link_menu("Copy", forms, "Copy the formula")
        parts = self.numbers, self._choices, self.heading, self.page, self.statement, self._progress
        self.set_contents([self.stop, self.further, self.copy], column(*parts, stretch=self.page))
        self.runner.state_changed.connect(self._show_state)
        self.runner.failed.connect(self._show_failure)
        editor.opened.connect(lambda: self.by_volume.setChecked(False))

    def begin(self) -> None:
        self._is_for_numbers = False
        self.follow()

    def begin_with_numbers(self, text: str | None = None) -> None:
        """Without a text, the box keeps the one that it had."""
        self._is_for_numbers = True
        self.follow()
        self.numbers.text.setFocus()
        if text is not None:
            self.numbers.show_text(text)
            self._search_numbers()

    @property
    def _is_by_volume(self) -> bool:
        return self.by_volume.isChecked() and self.subject.lattice.has_rows

    @property
    def _names(self) -> list[str]:
        return self.varying.name.split(",")

    def question(self) -> object:
        names = list(self.subject.series.values)
        self.numbers.setVisible(self._is_for_numbers)
        self.further.setVisible(not self._is_for_numbers)
        self._choices.setVisible(not self._is_for_numbers)
        self.varying.setVisible(len(names) > 1)
        grey_out(self.by_volume, why_not_rows(self.subject.lattice))
        if self._is_for_numbers:
            return "numbers"
        if self.varying.itemData(0) != ",".join(names):
            self.varying.clear()  # other parameters start with all of them again
        self._offer_to_vary(self._names if self.varying.count() else names)
        by = VOLUME.kind if self._is_by_volume else ""
        self.statement.set_text(self.subject.describe(self._names, by))
        return self._question(self.subject.apart_from(self._names))

    def _offer_to_vary(self, chosen: list[str]) -> None:
        names = list(self.subject.series.values)
        choices = [names, *([name] for name in names), *combinations(names, 2), chosen]
        self.varying.offer({",".join(each): f"In {', '.join(each)}" for each in choices})
        self.varying.select(",".join(chosen))

    def _question(self, series: Series) -> Question:
        by = VOLUME if self._is_by_volume else None
        return Question(series, tuple(self._names), by, self.subject.over(series))

    def forget(self) -> None:
        self.formula, self.effort = None, 1
        if self._is_for_numbers:
            self.statement.set_text("")
        self._show_text("")
        self._show_state()

    def compute(self) -> None:
        if not self._is_for_numbers:
            self.page.prepare()
            self._ask(None)

    def _ask(self, to_check: Formula | None) -> None:
        """The table's counts go along, and the new ones come back for it."""
        question = replace(self._question(self.subject.series), effort=self.effort)
        kept = [kept_counts(series, question.by) for series in question.counted]

        def receive(answer: Verdict | list[Known]) -> None:
            if isinstance(answer, Verdict):
                self._receive(answer)
            else:
                for known, new in zip(kept, answer, strict=True):
                    known.update(new)

        self.runner.call(sharing_counts, question, to_check, list(map(dict, kept)), receive=receive)

    def _drop_numbers(self) -> None:
        """The formula of other numbers must not stay on show."""
        self.runner.cancel()
        self.forget()

    def _search_numbers(self) -> None:
        self._drop_numbers()
        self.page.prepare()
        text, start = self.numbers.text.toPlainText(), self.numbers.start
        self.runner.call(_guess_from, text, start, receive=self._receive)

    def _check_further(self) -> None:
        self._ask(self.formula)

    def _try_harder(self) -> None:
        self.effort = min(2 * self.effort, MOST_EFFORT)
        self._ask(None)

    def _hold(self, name: str) -> None:
        self._offer_to_vary([other for other in self._names if other != name])
        self.follow()

    def _offers(self) -> Offers:
        """What one click can try next."""
        offers: dict[str, tuple[Callable[[], object], str]] = {}
        if self._is_for_numbers:
            return offers
        if self.effort < MOST_EFFORT:
            offers["Try more members"] = self._try_harder, "Twice as many, and twice the time"
        for name in self._names if len(self._names) > 1 else ():
            tip = f"Guess in the other parameters, with {name} as it is on show"
            offers[f"Hold {name}"] = partial(self._hold, name), tip
        return offers

    def _receive(self, answer: str | Verdict) -> None:
        if isinstance(answer, str):
            self.statement.set_text(answer)
            return
        formula = answer.formula
        if (formula is None) != (self.formula is None):
            self._show_text("")  # the old page must not stand under the new heading
        self.formula = formula
        self.heading.setText(
            f"Conjecture, for {formula.domain}" if formula else "No formula was found"
        )
        self.page.show_verdict(answer, self._offers())

    def _show_failure(self, reason: str) -> None:
        if not self.heading.text():
            self._show_text(_FAILED, sentence(reason))

    def _show_text(self, heading: str, text: str = "") -> None:
        self.heading.setText(heading)
        self.page.show_text(text)

    def _copy(self, form: str) -> None:
        QGuiApplication.clipboard().setText(getattr(self.formula, form))

    def _show_state(self) -> None:
        runner = self.runner
        # A list has its own button to start with.
        is_halted = not (self._is_for_numbers or self.is_busy or self.formula) and (
            runner.failure is not None or not self.heading.text()
        )
        # Any other failure is on the page.
        is_answered = self.heading.text() not in ("", _FAILED)
        idle = sentence(runner.failure.message) if runner.failure and is_answered else ""
        if is_halted and runner.failure is None:
            idle = "Stopped."
        self._progress.show_progress(runner.progress, idle)
        self._progress.setVisible(runner.busy or bool(idle))
        self.stop.setText("Stop" if runner.busy else "Try again")
        self.stop.setVisible(runner.busy or is_halted)
        self.further.setEnabled(self.formula is not None and not runner.busy)
        self.copy.setEnabled(self.formula is not None)
