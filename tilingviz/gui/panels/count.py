"""The count, its factors and its ratio."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QMenu, QPlainTextEdit, QPushButton, QStackedWidget, QWidget

from tilingviz.arithmetic.formatting import factors_latex, factors_plain, factors_text
from tilingviz.counting.result import TITLES_OF_RESULTS
from tilingviz.families.family import spell_values
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.panels.restyling import set_view
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import button, column, form_of, label, row
from tilingviz.gui.widgets.dialogs import Dialog, show_until_closed
from tilingviz.gui.widgets.displays import FittedText, ProgressLine, is_slow
from tilingviz.jobs.counting import COUNT, FACTORS, UPCOMING_COUNT
from tilingviz.jobs.picture import HOLE_MAP
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import is_mapped

_FORMS = {"digits": "Digits", "factors": "Factorisation", "latex": "LaTeX"}
_DIGITS_A_LINE = 70


class CountPanel(QWidget):
    def __init__(self, editor: Editor, results: Results, playback: Playback) -> None:
        super().__init__()
        self._results, self._playback = results, playback
        self.title = FittedText(13, height=36, quiet=True, wrap=True)
        self.number = FittedText(34, height=42, bold=True)
        self.factors = FittedText(15, least=12, wrap=True)
        # Until there is a count to factor, its progress takes the factors' place.
        self.counting = ProgressLine()
        self._under_number = QStackedWidget()
        self._under_number.addWidget(self.factors)
        self._under_number.addWidget(self.counting)
        self._under_number.setFixedHeight(56)
        self.ratio, self.method = label(wrap=False), label(wrap=False)
        self._ratio_note = label(quiet=True, wrap=False)
        self.progress = ProgressLine()
        self.all_digits = button("Show in full", self._show_in_full)
        self.stop = button("Cancel", self._stop_or_retry)
        self.clear = button(
            "Clear",
            lambda: editor.refine(Region.unrefined, "Count all tilings"),
            "Count all tilings again, each once",
        )
        self.map_button = button("Map the next hole", lambda: set_view(editor, "hole-map", True))
        self.copy = QPushButton("Copy")
        self.copy.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.copy.setMenu(menu := QMenu(self))
        self.copy_actions = {
            form: menu.addAction(title, partial(self.copy_as, form))
            for form, title in _FORMS.items()
        }
        details = form_of(
            (label("Ratio", quiet=True, wrap=False), row(self.ratio, self._ratio_note, None)),
            (label("Method", quiet=True, wrap=False), self.method),
        )
        details.setVerticalSpacing(3)
        layout = column(
            row(self.title, self.clear, stretch=self.title),
            self.number,
            self._under_number,
            details,
            self.progress,
            row(self.copy, self.all_digits, self.map_button, None, self.stop),
        )
        layout.setSpacing(4)
        layout.setContentsMargins(12, 6, 12, 4)
        self.setLayout(layout)
        results.changed.connect(self._refresh)
        for runner in (*results.runners.values(), playback.runner):
            runner.state_changed.connect(self._refresh_progress)
        self._refresh()

    def commands(self) -> list[Section]:
        copy = Command(
            "copy count", "Copy c&ount", partial(self.copy_as, "digits"), ("Ctrl+Shift+C",)
        )
        cancel = Command("cancel", "&Cancel computing", self._cancel, ("Ctrl+.",))
        return [Section(Menu.EDIT, [copy]), Section(Menu.TILING, [cancel])]

    def _cancel(self) -> None:
        self._playback.stop()
        if self._results.busy:
            self._results.set_stopped(True)

    def copy_as(self, form: str) -> None:
        numeral, factors = self._results.facts.numeral, self._results.answer(FACTORS)
        if numeral is None:
            return
        text = numeral.digits
        if factors is not None and form == "factors":
            text = factors_plain(factors)
        elif factors is not None and form == "latex":
            text = (
                f"{text} = {factors_latex(factors)}" if numeral.is_short else factors_latex(factors)
            )
        QGuiApplication.clipboard().setText(text)

    def _show_in_full(self) -> None:
        numeral, factors = self._results.facts.numeral, self._results.answer(FACTORS)
        if numeral is not None:
            subject = self._results.scene.region.describe()
            show_in_full(self, subject, numeral.digits, factors_text(factors) if factors else "")

    def _stop_or_retry(self) -> None:
        results = self._results
        if self._playback.is_preparing:
            self._playback.stop()
        else:
            results.set_stopped(not (results.stopped or results.failure))

    def _refresh(self) -> None:
        scene, facts = self._results.scene, self._results.facts
        refinement = scene.family.refinement if scene.family else scene.region.refinement
        title = f"{'Total weight' if refinement.weights else 'Tilings'} of the {scene.title()}"
        number = facts.numeral.headline if facts.numeral else "…"
        if scene.no_member and scene.family:
            title, number = f"For {spell_values(scene.family.values)}", "No such region"
        elif facts.refusal:
            number = "Too large to count"
        self.title.set_text(title)
        self.clear.setVisible(bool(refinement))
        self.number.set_text(number)
        self.factors.set_text(self._explanation())
        self.ratio.setText("none" if facts.ratio == "" or refinement.weights else facts.ratio or "")
        self._ratio_note.setText(_ratio_note(facts.ratio, is_refined=bool(refinement)))
        self.method.setText(TITLES_OF_RESULTS.get(facts.method or "", ""))
        self._refresh_buttons()
        self._refresh_progress()

    def _explanation(self) -> str:
        """What stands under the number: why there is none, why it is 0, or its factors."""
        results = self._results
        scene, facts = results.scene, results.facts
        if scene.no_member and scene.family:
            return sentence(scene.no_member)
        if facts.refusal:
            return sentence(facts.refusal)
        if results.failure:
            return sentence(results.failure) + " The document is unharmed."
        if facts.obstruction is not None:
            return scene.style.with_turned_triangles(facts.obstruction.describe())
        factors = results.answer(FACTORS)
        return "" if factors is None else factors_text(factors)

    def _refresh_buttons(self) -> None:
        results, numeral = self._results, self._results.facts.numeral
        self.copy.setEnabled(numeral is not None or results.tiling is not None)
        self.copy_actions["digits"].setEnabled(numeral is not None)
        for form in ("factors", "latex"):
            self.copy_actions[form].setEnabled(results.answer(FACTORS) is not None)
        self.all_digits.setVisible(numeral is not None and not numeral.is_short)
        is_unmapped = HOLE_MAP.question(results.known) is None
        self.map_button.setVisible(is_unmapped and is_mapped(results.scene.region, True))
        text = ""
        if numeral:
            text = (
                "Exact fraction" if "/" in numeral.digits else f"All {len(numeral.digits):,} digits"
            )
        if self.factors.shown_text() != self.factors.text():
            text += " and factors"
        self.all_digits.setText(text)

    def _refresh_progress(self) -> None:
        results = self._results
        counter = results.runners[COUNT]
        counting = counter.progress if results.facts.count is None else None
        self.counting.show_progress(counting)
        self._under_number.setCurrentWidget(self.counting if is_slow(counting) else self.factors)
        # Factoring goes on quietly: it has a budget, and the factors so far are on show.
        others = [
            runner
            for job, runner in results.runners.items()
            if job not in (COUNT, UPCOMING_COUNT, FACTORS)
        ]
        if self._playback.is_preparing:
            others.append(self._playback.runner)
        if not counting:
            others.append(counter)
        running = [runner.progress for runner in others if runner.progress]
        self.progress.show_progress(next(iter(running), None), self._idle_text())
        halted = bool(results.stopped or results.failure) and not self._playback.is_preparing
        self.stop.setText("Try again" if halted else "Cancel")
        self.stop.setVisible(halted or any(map(is_slow, (counting, *running))))

    def _idle_text(self) -> str:
        """Where the tiling on show comes from."""
        frame, sampled = self._results.frame, self._results.sampled
        if frame is not None:
            return frame.describe()
        if self._results.stopped:
            return "Cancelled"
        if sampled is None:
            return ""
        seed = sampled.tiling.seed
        return sampled.route if seed is None else f"{sampled.route}, seed {seed}"


def _ratio_note(ratio: str | None, is_refined: bool) -> str:
    """The ratio is None until it is known, and empty if its denominator is 0."""
    if ratio is None:
        return ""
    if not ratio:
        return " (the plain region has no tiling)"
    return " of all its tilings" if is_refined else " to the plain region"


def show_in_full(parent: QWidget, subject: str, digits: str, factors: str) -> None:
    lines = [digits[at : at + _DIGITS_A_LINE] for at in range(0, len(digits), _DIGITS_A_LINE)]
    text = QPlainTextEdit("\n".join(lines), readOnly=True)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    primes = QPlainTextEdit(factors, readOnly=True)
    copy = button("Copy the digits", lambda: QGuiApplication.clipboard().setText(digits))
    heading = label(f"Tilings of the {subject}: {len(digits):,} digits")
    dialog = Dialog(parent, "The count in full", 660, 420)
    show_until_closed(dialog, heading, text, label("Prime factors"), primes, buttons=[copy])
