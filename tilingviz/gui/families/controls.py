"""The buttons under the sliders, which become the steps of adding a parameter by example."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from tilingviz.document.scene import Scene
from tilingviz.gui.families.example import ExampleDialog
from tilingviz.gui.region.design import Design
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import (
    button,
    column,
    flush,
    flush_column,
    label,
    row,
    widget_with,
)
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.model.regions.edits import reshape


class FamilyControls(QWidget):
    began_example = Signal()

    def __init__(
        self, editor: Editor, show_table: Callable[[], object], show_guess: Callable[[], object]
    ) -> None:
        super().__init__()
        self._editor = editor
        self._first: Scene | None = None
        self.dialog: ExampleDialog | None = None
        self.add = button(
            "Add a parameter", self.begin_example, "By changing the drawing into the next member"
        )
        self.table = button("Table", show_table)
        self.guess = button("Guess the formula", show_guess)
        self.grow = button("Grow all sides", self._grow)
        self.confirm = button("Confirm…", self._check)
        self.cancel = button("Cancel", self._cancel)
        self._usual = widget_with(flush(row(self.add, self.table, self.guess, None)))
        self._steps = QFrame()
        advice = label("Now change the drawing into the next member, with any tool. Then confirm.")
        self._steps.setObjectName("steps")
        self._steps.setStyleSheet(f"#steps {{border: 2px solid {ACCENT}; border-radius: 6px}}")
        self._steps.setLayout(column(advice, row(self.grow, None, self.cancel, self.confirm)))
        self.setLayout(flush_column(self._usual, self._steps))
        editor.changed.connect(self._refresh)
        editor.replaced.connect(self._end_example)
        self._refresh()

    def begin_example(self) -> None:
        with self._editor.attempt():
            Design(self._editor).whole_family()  # refuses a drawing that is too intricate
            self._first = self._first or self._editor.scene.checked()
            self.began_example.emit()
        self._refresh()

    def _grow(self) -> None:
        with self._editor.attempt():
            region = self._editor.scene.checked().region
            self._editor.apply(reshape(region, *region.shape.with_rings(1)), "Grow")

    def _check(self) -> None:
        assert self._first is not None
        if self.dialog is None:
            self.dialog = ExampleDialog(self.window())
            self.dialog.accepted.connect(self._adopt)
        with self._editor.attempt():
            self.dialog.begin(self._first, self._editor.scene.checked().region)

    def _adopt(self) -> None:
        assert self.dialog is not None
        if self.dialog.rule is not None:
            family = self.dialog.rule.family
            name, value = list(family.values.items())[-1]
            self._editor.set_family(family.with_values({name: value + 1}), "Add parameter")
            self._end_example()

    def _cancel(self) -> None:
        assert self._first is not None
        self._editor.show_scene(self._first, "Back to the first drawing")

    def _end_example(self) -> None:
        self._first = None
        self._refresh()

    def _refresh(self) -> None:
        self._usual.setVisible(self._first is None)
        self._steps.setVisible(self._first is not None)
        for control in (self.table, self.guess):
            control.setVisible(self._editor.scene.family is not None)
