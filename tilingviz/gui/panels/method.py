"""How the count was found, in typeset formulas with this region's own numbers."""

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tilingviz.counting.result import TITLES_OF_RESULTS
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import label
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.gui.widgets.layouts import column, flush_column, widget_with
from tilingviz.jobs.answers import TypesetStep
from tilingviz.jobs.counting import TYPESET_STEPS
from tilingviz.jobs.job import Wish


class MethodPanel(Page):
    title = "Method"
    contents = "How the count was found"

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self._shown: tuple[TypesetStep, ...] | None = None
        self._is_turned = False
        self._body = QWidget()
        self.heading = label(bold=True)
        self._layout = column(self.heading, self._body, None)
        self.setLayout(self._layout)
        results.changed.connect(self._refresh)

    def commands(self) -> list[Section]:
        return [Section(Menu.TILING, [Command("how", "&How it was counted", self.wanted.emit)])]

    def showEvent(self, event: QShowEvent) -> None:
        self._results.wish(Wish.METHOD_TAB, True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._results.wish(Wish.METHOD_TAB, False)

    def _refresh(self) -> None:
        """A hidden tab is left as it is. Showing it makes a wish, which brings it here again."""
        steps, style = self._results.answer(TYPESET_STEPS), self._results.scene.style
        self.heading.setText(TITLES_OF_RESULTS.get(self._results.facts.method or "", ""))
        if not self.isVisible() or (steps is self._shown and style.turned == self._is_turned):
            return
        self._shown, self._is_turned = steps, style.turned
        parts: list[QWidget] = []
        for step in steps or ():
            parts += [label(style.with_turned_triangles(step.text)), *map(FormulaView, step.svgs)]
        body = widget_with(flush_column(*parts))
        self._layout.replaceWidget(self._body, body)
        self._body.hide()
        self._body.deleteLater()
        self._body = body
