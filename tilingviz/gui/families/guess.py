"""The dialog that guesses the formula of a family, or of a list of numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from PySide6.QtGui import QGuiApplication, QHideEvent, QPalette
from PySide6.QtWidgets import QScrollArea, QWidget

from tilingviz.families.family import Series
from tilingviz.figure.glyphs import formula_svg
from tilingviz.files.number_lists import read_numbers
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.terms import Terms
from tilingviz.gui.families.numbers import NumbersBox
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import (
    Choice,
    button,
    column,
    label,
    menu_button,
    row,
    widget_with,
)
from tilingviz.gui.widgets.dialogs import Dialog
from tilingviz.gui.widgets.displays import ProgressLine
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.jobs.answers import TypesetStep
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.progress import Progress, Report


@dataclass(frozen=True)
class TypesetVerdict:
    verdict: Verdict
    blocks: tuple[TypesetStep, ...]


def _guess(
    series: Series, asked: Formula | Sequence[str], report: Report
) -> Iterator[TypesetVerdict]:
    """A formula in these parameters, or a further check of one."""
    from tilingviz.families.guess import terms_of
    from tilingviz.guessing.search import check_further, search

    if isinstance(asked, Formula):
        yield _typeset(check_further(asked, terms_of(series, asked.parameters, report)), report)
    else:
        yield _typeset(search(terms_of(series, asked, report)), report)


def _guess_from(text: str, start: int | None, report: Report) -> Iterator[str | TypesetVerdict]:
    """How the numbers were read, and then a formula for them."""
    from tilingviz.guessing.search import search

    found = read_numbers(text, start)
    yield f"Read {found.describe()}."
    yield _typeset(search(Terms.of_list(found.parameters, found.numbers, report)), report)


def _typeset(verdict: Verdict, report: Report) -> TypesetVerdict:
    from tilingviz.guessing.printing import latex_blocks

    report(Progress("Typesetting"))
    blocks = latex_blocks(verdict.formula) if verdict.formula else []
    steps = (TypesetStep(text, tuple(map(formula_svg, lines))) for text, lines in blocks)
    return TypesetVerdict(verdict, tuple(steps))


class GuessDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Guess the formula", 860, 560)
        self.runner = Runner("guess", self, ComputeProcess(grace=0.3))
        self.formula: Formula | None = None
        self._subject: Subject | None = None
        self.varying = Choice({}, lambda _: self._search(), least_letters=18)
        self.numbers = NumbersBox(self._search)
        self.numbers.edited.connect(self._forget)
        self._statement, self.heading, self.evidence = label(quiet=True), label(bold=True), label()
        self._page = QScrollArea(widgetResizable=True)
        self._page.setBackgroundRole(QPalette.ColorRole.Base)
        self._progress = ProgressLine()
        self.stop = button("Stop", self._stop_or_retry)
        self.further = button(
            "Check further", self._check_further, "Compare it with still larger members"
        )
        forms = {"LaTeX": "latex", "Sage": "sage", "Mathematica": "mathematica"}
        self.copy = menu_button(
            "Copy as", {title: partial(self._copy, form) for title, form in forms.items()}
        )
        top = row(self._statement, self.varying, stretch=self._statement)
        bottom = row(self._progress, self.stop, self.further, self.copy, stretch=self._progress)
        self.setLayout(
            column(
                self.numbers,
                top,
                self.heading,
                self._page,
                self.evidence,
                bottom,
                stretch=self._page,
            )
        )
        self.runner.state_changed.connect(self._show_state)
        self.runner.failed.connect(self._show_fault_of_list)

    def begin(self, subject: Subject) -> None:
        self._subject, names = subject, list(subject.series.values)
        pairs = combinations(names, 2) if len(names) > 2 else ()
        choices = [names, *([name] for name in names), *pairs]
        self.varying.offer({",".join(each): f"In {', '.join(each)}" for each in choices})
        self.varying.setCurrentIndex(0)
        self._open()
        self._search()

    def begin_with_numbers(self, text: str | None = None) -> None:
        """Without a text, the box keeps the one that it had."""
        self._subject = None
        self._open()
        self._forget()
        self.numbers.text.setFocus()
        if text is not None:
            self.numbers.show_text(text)
            self._search()

    def _open(self) -> None:
        subject = self._subject
        self.numbers.setVisible(subject is None)
        self.further.setVisible(subject is not None)
        self.varying.setVisible(subject is not None and len(subject.series.values) > 1)
        self.show()
        self.raise_()
        self.activateWindow()

    def _forget(self) -> None:
        """The formula of other numbers must not stay on show."""
        self.runner.cancel()
        self.formula = None
        self._statement.clear()
        self._show_page("", [], "")
        self._show_state()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.runner.cancel()

    def _search(self) -> None:
        self._forget()
        if self._subject is None:
            text, start = self.numbers.text.toPlainText(), self.numbers.start
            self.runner.call(_guess_from, text, start, receive=self._receive)
            return
        names = self.varying.name.split(",")
        self._statement.setText(self._subject.describe(names))
        self.runner.call(_guess, self._subject.series, names, receive=self._receive)

    def _check_further(self) -> None:
        assert self._subject is not None
        self.runner.call(_guess, self._subject.series, self.formula, receive=self._receive)

    def _stop_or_retry(self) -> None:
        if self.runner.busy:
            self.runner.cancel()
        else:
            self._search()

    def _receive(self, answer: str | TypesetVerdict) -> None:
        if isinstance(answer, str):
            self._statement.setText(answer)
            return
        verdict, self.formula = answer.verdict, answer.verdict.formula
        if self.formula is None:
            reasons = [label(verdict.reason), label(verdict.tried, quiet=True)]
            self._show_page("No formula was found", reasons, "")
            return
        parts: list[QWidget] = []
        for block in answer.blocks:
            if block.text:
                parts.append(label(block.text, quiet=True))
            parts += [FormulaView(svg, 1.15) for svg in block.svgs]
        self._show_page(f"Conjecture, for {self.formula.domain}", parts, self.formula.evidence)

    def _show_fault_of_list(self, reason: str) -> None:
        if self._subject is None:
            self._show_page("Nothing was guessed", [label(sentence(reason))], "")

    def _show_page(self, heading: str, parts: Sequence[QWidget], evidence: str) -> None:
        self.heading.setText(heading)
        self.evidence.setText(evidence)
        layout = column(None, *parts, None)
        layout.setContentsMargins(18, 12, 18, 12)
        layout.setSpacing(10)
        self._page.setWidget(widget_with(layout))

    def _copy(self, form: str) -> None:
        QGuiApplication.clipboard().setText(getattr(self.formula, form))

    def _show_state(self) -> None:
        runner = self.runner
        # A list has its own button to start with, and shows its failure on the page.
        is_blank = self._subject is not None and not self.heading.text()
        idle = "Stopped" if is_blank else ""
        if self._subject is not None and runner.failure:
            idle = sentence(runner.failure.message)
        self._progress.show_progress(runner.progress, idle)
        self.stop.setText("Stop" if runner.busy else "Try again")
        self.stop.setVisible(runner.busy or is_blank)
        self.further.setEnabled(self.formula is not None and not runner.busy)
        self.copy.setEnabled(self.formula is not None)
