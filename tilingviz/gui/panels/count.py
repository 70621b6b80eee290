"""The count, its factors and its ratio."""

from functools import partial

from PySide6.QtGui import QFontDatabase, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import (
    QPlainTextEdit,
    QStackedWidget,
    QWidget,
)

from tilingviz.arithmetic.formatting import factors_latex, factors_plain, factors_text
from tilingviz.families.family import spell_values
from tilingviz.gui.canvas.footer import other_progress
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.panels.restyling import set_view
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import button, label, link_button, link_menu
from tilingviz.gui.widgets.dialogs import Dialog, show_until_closed
from tilingviz.gui.widgets.displays import FittedText, ProgressLine, is_slow
from tilingviz.gui.widgets.layouts import column, row
from tilingviz.jobs.answers import Facts
from tilingviz.jobs.counting import COUNT, FACTORS
from tilingviz.jobs.picture import HOLE_MAP
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import is_mapped

_FORMS = {"digits": "Digits", "factors": "Factorisation", "latex": "LaTeX"}
_DIGITS_A_LINE = 70
# So that the controls under it stay where they are. Only a very long title adds to it.
_HEIGHT, _TITLE_HEIGHT, _REFINED_TITLE_HEIGHT = 134, 31, 46


class CountPanel(QWidget):
    def __init__(self, editor: Editor, results: Results, playback: Playback) -> None:
        super().__init__()
        self._results, self._playback = results, playback
        self.title = FittedText(12, least=10, height=_TITLE_HEIGHT, quiet=True, wrap=True)
        self.number = FittedText(28, height=32, bold=True)
        self.factors = FittedText(14, least=11, wrap=True)
        # Until there is a count to factor, its progress takes the factors' place.
        self.counting = ProgressLine()
        self._under_number = QStackedWidget()
        self._under_number.addWidget(self.factors)
        self._under_number.addWidget(self.counting)
        self.ratio = FittedText(12, least=10, height=22, quiet=True)
        self.all_digits = link_button("", self._show_in_full, "Show the count in full")
        self.stop = link_button("Cancel", self._stop_or_retry, "Stop computing, or start again")
        self.clear = link_button(
            "Clear",
            lambda: editor.refine(lambda region: region.refined(Refinement()), "Count all tilings"),
            "Count all tilings again, each once",
        )
        self.map_button = link_button(
            "Map the next hole",
            lambda: set_view(editor, "hole-map", True),
            "Colour each cell by the count with a hole there",
        )
        self.copy = link_menu("Copy", {}, "Copy the count, or the tiling")
        self.copy_actions = {
            form: self.copy.menu().addAction(title, partial(self.copy_as, form))
            for form, title in _FORMS.items()
        }
        buttons = self.stop, self.map_button, self.all_digits, self.copy
        layout = self._layout = column(
            row(self.title, self.clear, stretch=self.title),
            self.number,
            self._under_number,
            row(self.ratio, *buttons, stretch=self.ratio),
            stretch=self._under_number,
        )
        layout.setSpacing(0)
        layout.setContentsMargins(10, 4, 6, 2)
        self.setLayout(layout)
        self.setFixedHeight(_HEIGHT)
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
            subject = self._results.scene.title()
            show_in_full(self, subject, numeral.digits, factors_text(factors) if factors else "")

    def _stop_or_retry(self) -> None:
        results = self._results
        if self._playback.is_preparing:
            self._playback.stop()
        else:
            results.set_stopped(not (results.stopped or results.failure))

    def _refresh(self) -> None:
        scene, facts = self._results.scene, self._results.facts
        refinement = (scene.family and scene.family.refinement) or scene.region.refinement
        is_weighted = refinement.weights or scene.region.refinement.weights
        title = f"{'Total weight' if is_weighted else 'Tilings'} of the {scene.title()}"
        number = facts.numeral.grouped if facts.numeral else "…"
        if scene.no_member and scene.family:
            title, number = f"For {spell_values(scene.family.values)}", "No such region"
        elif facts.refusal:
            number = facts.refusal.heading
        self.title.set_text(title.replace(" = ", "\xa0=\xa0"))
        self.clear.setVisible(bool(refinement or (scene.family and scene.family.free)))
        self._fit_title()
        if number != self.number.text():
            self.number.set_text(number)
            if facts.numeral:
                self.number.repaint()  # now, and not after the canvas, which takes far longer
        self.factors.set_text(self._explanation())
        self.ratio.set_text(_ratio_text(facts, scene.region))
        self._refresh_buttons()
        self._refresh_progress()

    def _fit_title(self) -> None:
        """What changes the meaning of the count is never left off."""
        height = _TITLE_HEIGHT
        if not self.clear.isHidden():
            self._layout.activate()  # which gives the title its width beside the button
            height = max(self.title.height_needed(10), _REFINED_TITLE_HEIGHT)
        self.title.setFixedHeight(height)
        self.setFixedHeight(_HEIGHT + max(height - _REFINED_TITLE_HEIGHT, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_title()

    def _explanation(self) -> str:
        """What stands under the number: why there is none, why it is 0, or its factors."""
        results = self._results
        scene, facts = results.scene, results.facts
        if scene.no_member and scene.family:
            corners = range(len(scene.family.outline.corners()))
            is_adrift = any(d.origin not in corners and any(d.at) for d in scene.family.defects)
            if is_adrift and scene.no_member.endswith("its corners are off the lattice"):
                return f"{sentence(scene.no_member)} Try measuring it from a corner, under Region."
            return sentence(scene.no_member)
        if facts.refusal:
            return sentence(facts.refusal.reason)
        if results.failure:
            return sentence(results.failure) + " The document is unharmed."
        if facts.obstruction is not None:
            return scene.style.with_turned_triangles(facts.obstruction.describe())
        if facts.count == 0 and scene.region.refinement.is_beyond_one_matching:
            return "No tiling has all that is asked above."
        factors = results.answer(FACTORS)
        text = "" if factors is None else factors_text(factors)
        if facts.numeral and text == facts.numeral.digits:
            return "" if text == "1" else "A prime"
        return text

    def _refresh_buttons(self) -> None:
        results, numeral = self._results, self._results.facts.numeral
        self.copy.setEnabled(numeral is not None or results.tiling is not None)
        self.copy_actions["digits"].setEnabled(numeral is not None)
        for form in ("factors", "latex"):
            self.copy_actions[form].setEnabled(results.answer(FACTORS) is not None)
        self.all_digits.setVisible(numeral is not None and not numeral.is_short)
        is_unmapped = HOLE_MAP.question(results.known) is None
        self.map_button.setVisible(is_unmapped and is_mapped(results.scene.region, True))
        if numeral is not None:
            is_fraction = "/" in numeral.digits
            self.all_digits.setText(
                "Exact fraction" if is_fraction else f"All {len(numeral.digits):,} digits"
            )

    def _refresh_progress(self) -> None:
        results = self._results
        counting = results.runners[COUNT].progress if results.facts.count is None else None
        self.counting.show_progress(counting)
        self._under_number.setCurrentWidget(self.counting if is_slow(counting) else self.factors)
        halted = bool(results.stopped or results.failure) and not self._playback.is_preparing
        self.stop.setText("Try again" if halted else "Cancel")
        running = (counting, *other_progress(results, self._playback))
        self.stop.setVisible(halted or any(map(is_slow, running)))


def _ratio_text(facts: Facts, region: Region) -> str:
    is_refined = region.refinement.without_free()
    if facts.ratio is None or not facts.count or not (is_refined or region.defects):
        return ""
    if not facts.ratio:
        return "Without defects it has no tiling"
    whole = "all its tilings" if is_refined else "the plain count"
    return f"{facts.ratio} of {whole}"


def show_in_full(parent: QWidget, subject: str, digits: str, factors: str) -> None:
    lines = [digits[at : at + _DIGITS_A_LINE] for at in range(0, len(digits), _DIGITS_A_LINE)]
    text = QPlainTextEdit("\n".join(lines), readOnly=True)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    primes = QPlainTextEdit(factors, readOnly=True)
    copy = button("Copy the digits", lambda: QGuiApplication.clipboard().setText(digits))
    heading = label(f"Tilings of the {subject}: {len(digits):,} digits")
    dialog = Dialog(parent, "The count in full", 660, 420)
    show_until_closed(dialog, heading, text, label("Prime factors"), primes, buttons=[copy])
