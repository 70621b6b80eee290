"""The page of the Formula panel: a formula, or why there is none and what was found."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QToolButton, QWidget

from tilingviz.families.family import spell_values
from tilingviz.figure.glyphs import formula_svg
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.writing.latex import latex_blocks
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.state.timers import one_shot
from tilingviz.gui.widgets.controls import label, link_button, rule
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.gui.widgets.layouts import Part, column, flush, row, widget_with
from tilingviz.jobs.answers import TypesetStep
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.progress import Report
from tilingviz.model.words import superscript

_ZOOM, _PIXELS_A_LETTER, _MARGIN_PIXELS, _FEWEST_LETTERS = 0.9, 8, 75, 24
_RESIZE_MS, _OFFERS_A_ROW = 200, 4
Typeset = dict[Formula, list[TypesetStep]]
Offers = Mapping[str, tuple[Callable[[], object], str]]  # each button's action and tip


def _typeset(formulas: Sequence[Formula], letters: int, report: Report) -> Iterator[Typeset]:
    yield {
        formula: [
            TypesetStep(text, tuple(map(formula_svg, lines)))
            for text, lines in latex_blocks(formula, letters)
        ]
        for formula in formulas
    }


def _load_typesetting() -> None:
    formula_svg("n")


class VerdictPage(QScrollArea):
    """Long formulas break into lines for its width. They are typeset in a process of its own."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(70)
        self.runner = Runner("typesetting", self, ComputeProcess(_load_typesetting, grace=1))
        self.runner.failed.connect(lambda: self._lay_out({}))
        self.offers: dict[str, QToolButton] = {}
        self._verdict: Verdict | None = None
        self._actions: Offers = {}
        self._letters = 0
        self._resized = one_shot(self, self._fit_width, _RESIZE_MS)

    def prepare(self) -> None:
        """Let the typesetting load while the guess is made."""
        self.runner.call(_typeset, [], 0, receive=lambda _: None)

    def show_text(self, text: str = "") -> None:
        self._verdict = None
        self.runner.cancel()
        self._show([label(text)])

    def show_verdict(self, verdict: Verdict, offers: Offers) -> None:
        self._verdict, self._actions, self._letters = verdict, offers, 0
        self._fit_width()

    def _fit_width(self) -> None:
        letters = max((self.width() - _MARGIN_PIXELS) // _PIXELS_A_LETTER, _FEWEST_LETTERS)
        if self._verdict is not None and letters != self._letters:
            self._letters, verdict = letters, self._verdict
            formulas = [verdict.formula] if verdict.formula else [x.formula for x in verdict.slices]
            if formulas:
                self.runner.call(_typeset, formulas, letters, receive=self._lay_out)
            else:
                self._lay_out({})

    def _lay_out(self, typeset: Typeset) -> None:
        if (verdict := self._verdict) is None:
            return
        if verdict.formula:
            self._show([*_views(verdict.formula, typeset), label(verdict.formula.evidence)])
            return
        offers = {title: link_button(title, *offer) for title, offer in self._actions.items()}
        buttons = list(offers.values())
        rows = (buttons[i : i + _OFFERS_A_ROW] for i in range(0, len(buttons), _OFFERS_A_ROW))
        parts: list[Part] = [label(verdict.reason), *(flush(row(*own, None)) for own in rows)]
        for found in verdict.slices:
            title = f"Conjecture with {spell_values(found.held)} held, for {found.formula.domain}"
            parts += [rule(), label(title, bold=True), *_views(found.formula, typeset)]
        if verdict.smooth_part:
            parts += [
                rule(),
                label("The smooth part", bold=True),
                *map(_with_powers, verdict.smooth_part),
            ]
        self._show([*parts, label(verdict.tried, quiet=True)])
        self.offers = offers

    def _show(self, parts: Sequence[Part]) -> None:
        self.offers, scrolled_by = {}, self.verticalScrollBar().value()
        if old := self.takeWidget():
            old.deleteLater()  # one of its buttons may be handling a click
        self.setWidget(widget_with(column(*parts, None)))
        self.verticalScrollBar().setValue(scrolled_by)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._resized.start()


def _views(formula: Formula, typeset: Typeset) -> Iterator[QWidget]:
    if formula not in typeset:
        yield label(str(formula))
    for block in typeset.get(formula, ()):
        if block.text:
            yield label(block.text, quiet=True)
        views = [FormulaView(svg, _ZOOM, is_centred=False) for svg in block.svgs]
        widest = max(view.widest for view in views)
        for view in views:
            view.widest = widest
        yield from views


def _with_powers(text: str) -> QWidget:
    raised = re.sub(r"\^(\d+)\b", lambda found: superscript(int(found[1])), text)
    return label(raised.replace(" * ", " · ").replace(" = ", "\xa0=\xa0"))
