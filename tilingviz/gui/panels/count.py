"""The count, its factors and its ratio."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import (
    QFormLayout,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QStackedWidget,
    QWidget,
)

from tilingviz.arithmetic.formatting import factors_latex, factors_plain, factors_text
from tilingviz.counting.result import TITLES_OF_RESULTS
from tilingviz.families.family import spell_values
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.panels.restyling import set_view
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import button, column, label, row
from tilingviz.gui.widgets.dialogs import Dialog, show_until_closed
from tilingviz.gui.widgets.displays import FittedText, ProgressLine
from tilingviz.jobs.counting import COUNT, FACTORS, UPCOMING_COUNT
from tilingviz.jobs.picture import HOLE_MAP
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import is_mapped


class CountPanel(QWidget):
    def __init__(self, editor: Editor, results: Results, playback: Playback) -> None:
        super().__init__()
        self._results, self._playback = results, playback
        left = Qt.AlignmentFlag.AlignLeft
        self.title = FittedText(13, left, wrap=True)
        self.title.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.title.fix_height(36)
        self.number = FittedText(34, left, bold=True)
        self.number.fix_height(42)
        self.factors = FittedText(15, left | Qt.AlignmentFlag.AlignTop, wrap=True, least=12)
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
            for form, title in (
                ("digits", "Digits"),
                ("factors", "Factorisation"),
                ("latex", "LaTeX"),
            )
        }
        details = QFormLayout()
        details.setVerticalSpacing(3)
        details.addRow(
            label("Ratio", quiet=True, wrap=False), row(self.ratio, self._ratio_note, None)
        )
        details.addRow(label("Method", quiet=True, wrap=False), self.method)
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
            text = f"{text} = " * numeral.is_short + factors_latex(factors)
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
        results, facts, factors = self._results, self._results.facts, self._results.answer(FACTORS)
        scene, explanation = results.scene, ""
        refinement = scene.family.refinement if scene.family else scene.region.refinement
        self.title.set_text(
            f"{'Total weight' if refinement.weights else 'Tilings'} of the {scene.title()}"
        )
        self.clear.setVisible(bool(refinement))
        self.number.set_text(facts.numeral.headline if facts.numeral else "…")
        if scene.no_member and scene.family:
            self.title.set_text(f"For {spell_values(scene.family.values)}")
            self.number.set_text("No such region")
            explanation = sentence(scene.no_member)
        elif facts.refusal:
            self.number.set_text("Too large to count")
            explanation = sentence(facts.refusal)
        elif results.failure:
            explanation = sentence(results.failure) + " The document is unharmed."
        elif facts.obstruction is not None:
            explanation = results.scene.style.as_shown(facts.obstruction.describe())
        elif factors is not None:
            explanation = factors_text(factors)
        self.factors.set_text(explanation)
        self.ratio.setText("none" if facts.ratio == "" or refinement.weights else facts.ratio or "")
        note = " to the plain region" if facts.ratio else " (the plain region has no tiling)"
        note = " of all its tilings" if refinement and facts.ratio else note
        self._ratio_note.setText("" if facts.ratio is None else note)
        self.method.setText(TITLES_OF_RESULTS.get(facts.method or "", ""))
        self.copy.setEnabled(facts.numeral is not None or results.tiling is not None)
        self.copy_actions["digits"].setEnabled(facts.numeral is not None)
        for form in ("factors", "latex"):
            self.copy_actions[form].setEnabled(factors is not None)
        is_long = facts.numeral is not None and not facts.numeral.is_short
        self.all_digits.setVisible(is_long)
        is_unmapped = HOLE_MAP.question(results.known) is None
        self.map_button.setVisible(is_unmapped and is_mapped(scene.region, True))
        digits = f"All {len(facts.numeral.digits):,} digits" if facts.numeral else ""
        if facts.numeral and "/" in facts.numeral.digits:
            digits = "Exact fraction"
        self.all_digits.setText(
            digits + " and factors" * (self.factors.shown_text() != explanation)
        )
        self._refresh_progress()

    def _refresh_progress(self) -> None:
        results = self._results
        counter = results.runners[COUNT]
        counting = counter.progress if results.facts.count is None else None
        self.counting.show_progress(counting)
        self._under_number.setCurrentIndex(counting is not None and counting.stage != "Working")
        # Factoring goes on quietly: it has a budget, and the factors so far are on show.
        others = [
            runner
            for job, runner in results.runners.items()
            if job not in (COUNT, UPCOMING_COUNT, FACTORS)
        ]
        if self._playback.is_preparing:
            others.append(self._playback.runner)
        running = [runner.progress for runner in others if runner.progress]
        if counter.progress and not counting:
            running.append(counter.progress)
        sampled, frame = results.sampled, results.frame
        idle = "Cancelled" if results.stopped else ""
        if frame is not None:
            idle = frame.describe()
        elif sampled is not None and not idle:
            seed = sampled.tiling.seed
            idle = sampled.route + ("" if seed is None else f", seed {seed}")
        self.progress.show_progress(next(iter(running), None), idle)
        halted = bool(results.stopped or results.failure) and not self._playback.is_preparing
        is_slow = any(p is not None and p.stage != "Working" for p in (counting, *running))
        self.stop.setText("Try again" if halted else "Cancel")
        self.stop.setVisible(halted or is_slow)


_DIGITS_A_LINE = 70


def show_in_full(parent: QWidget, subject: str, digits: str, factors: str) -> None:
    lines = [digits[at : at + _DIGITS_A_LINE] for at in range(0, len(digits), _DIGITS_A_LINE)]
    text = QPlainTextEdit("\n".join(lines), readOnly=True)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    primes = QPlainTextEdit(factors, readOnly=True)
    copy = button("Copy the digits", lambda: QGuiApplication.clipboard().setText(digits))
    heading = label(f"Tilings of the {subject}: {len(digits):,} digits")
    dialog = Dialog(parent, "The count in full", 660, 420)
    show_until_closed(dialog, heading, text, label("Prime factors"), primes, buttons=[copy])
