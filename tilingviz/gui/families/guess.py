"""The panel that guesses the formula of a family, or of a list of numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from PySide6.QtGui import QGuiApplication, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from tilingviz.families.family import Series
from tilingviz.figure.glyphs import formula_svg
from tilingviz.files.number_lists import read_numbers
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.terms import Terms
from tilingviz.gui.families.docked import DockedPanel
from tilingviz.gui.families.numbers import NumbersBox
from tilingviz.gui.families.subject import Subject
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import Choice, label, link_button, link_menu
from tilingviz.gui.widgets.displays import FittedText, ProgressLine
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.gui.widgets.layouts import column, row, scrolled, widget_with
from tilingviz.jobs.answers import TypesetStep
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.progress import Progress, Report

_LETTERS_A_LINE = 48
_FORMS = {"LaTeX": "latex", "Sage": "sage", "Mathematica": "mathematica"}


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
    blocks = latex_blocks(verdict.formula, _LETTERS_A_LINE) if verdict.formula else []
    steps = (TypesetStep(text, tuple(map(formula_svg, lines))) for text, lines in blocks)
    return TypesetVerdict(verdict, tuple(steps))


class GuessPanel(DockedPanel):
    def __init__(self, editor: Editor, subject: Subject) -> None:
        super().__init__("Formula", editor, subject, ComputeProcess(grace=0.3))
        self.formula: Formula | None = None
        self._is_for_numbers = False
        self.statement = FittedText(12, least=10, height=30, quiet=True, wrap=True)
        self.varying = Choice({}, self.follow, least_letters=6)
        self.numbers = NumbersBox(self._search_numbers)
        self.numbers.edited.connect(self._drop_numbers)
        self.heading = label(bold=True)
        self._page = scrolled(QWidget())
        self._page.setBackgroundRole(QPalette.ColorRole.Base)
        self._page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._page.setMinimumHeight(70)
        self._progress = ProgressLine()
        self.stop = link_button("Stop", self.stop_or_retry, "Stop guessing, or start again")
        self.further = link_button(
            "Check further", self._check_further, "Compare it with still larger members"
        )
        forms = {title: partial(self._copy, form) for title, form in _FORMS.items()}
        self.copy = link_menu("Copy", forms, "Copy the formula")
        top = row(self.heading, self.varying, stretch=self.heading)
        layout = column(
            self.numbers, top, self._page, self.statement, self._progress, stretch=self._page
        )
        self.set_contents([self.stop, self.further, self.copy], layout)
        self.runner.state_changed.connect(self._show_state)
        self.runner.failed.connect(self._show_failure)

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
    def _names(self) -> list[str]:
        return self.varying.name.split(",")

    def question(self) -> object:
        names = list(self.subject.series.values)
        self.numbers.setVisible(self._is_for_numbers)
        self.further.setVisible(not self._is_for_numbers)
        self.varying.setVisible(len(names) > 1 and not self._is_for_numbers)
        if self._is_for_numbers:
            return "numbers"
        pairs = combinations(names, 2) if len(names) > 2 else ()
        choices = [names, *([name] for name in names), *pairs]
        if self.varying.itemData(0) != ",".join(names):
            self.varying.clear()  # other parameters start with all of them again
        self.varying.offer({",".join(each): f"In {', '.join(each)}" for each in choices})
        self.statement.set_text(self.subject.describe(self._names))
        return self.subject.apart_from(self._names), self._names

    def forget(self) -> None:
        self.formula = None
        if self._is_for_numbers:
            self.statement.set_text("")
        self._show_page("", [])
        self._show_state()

    def compute(self) -> None:
        if not self._is_for_numbers:
            self.runner.call(_guess, self.subject.series, self._names, receive=self._receive)

    def _drop_numbers(self) -> None:
        """The formula of other numbers must not stay on show."""
        self.runner.cancel()
        self.forget()

    def _search_numbers(self) -> None:
        self._drop_numbers()
        text, start = self.numbers.text.toPlainText(), self.numbers.start
        self.runner.call(_guess_from, text, start, receive=self._receive)

    def _check_further(self) -> None:
        self.runner.call(_guess, self.subject.series, self.formula, receive=self._receive)

    def _receive(self, answer: str | TypesetVerdict) -> None:
        if isinstance(answer, str):
            self.statement.set_text(answer)
            return
        verdict, self.formula = answer.verdict, answer.verdict.formula
        if self.formula is None:
            reasons = [label(verdict.reason), label(verdict.tried, quiet=True)]
            self._show_page("No formula was found", reasons)
            return
        parts: list[QWidget] = []
        for block in answer.blocks:
            if block.text:
                parts.append(label(block.text, quiet=True))
            parts += [FormulaView(svg, 0.9) for svg in block.svgs]
        parts.append(label(self.formula.evidence))
        self._show_page(f"Conjecture, for {self.formula.domain}", parts)

    def _show_failure(self, reason: str) -> None:
        if self.formula is None:
            self._show_page("Nothing was guessed", [label(sentence(reason))])

    def _show_page(self, heading: str, parts: Sequence[QWidget]) -> None:
        self.heading.setText(heading)
        layout = column(*parts, None)
        self._page.setWidget(widget_with(layout))

    def _copy(self, form: str) -> None:
        QGuiApplication.clipboard().setText(getattr(self.formula, form))

    def _show_state(self) -> None:
        runner = self.runner
        # A list has its own button to start with.
        is_halted = not (self._is_for_numbers or self.is_busy or self.formula) and (
            runner.failure is not None or not self.heading.text()
        )
        # Any other failure is on the page.
        idle = sentence(runner.failure.message) if runner.failure and self.formula else ""
        self._progress.show_progress(runner.progress, idle)
        self._progress.setVisible(runner.busy or bool(idle))
        self.stop.setText("Stop" if runner.busy else "Try again")
        self.stop.setVisible(runner.busy or is_halted)
        self.further.setEnabled(self.formula is not None and not runner.busy)
        self.copy.setEnabled(self.formula is not None)
