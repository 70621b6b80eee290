"""The buttons above the sliders, which become the steps of adding a parameter by example."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from tilingviz.document.scene import Scene
from tilingviz.families.redrawing import resized
from tilingviz.gui.region.design import Design, required, shapes_of
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import button, grey_out, label
from tilingviz.gui.widgets.layouts import column, flush_column, row, scroll_to
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.model.geometry.row_lattice import in_rows, why_not_rows
from tilingviz.model.regions.region import Region

if TYPE_CHECKING:
    from tilingviz.gui.families.example import ExampleDialog


class FamilyControls(QWidget):
    began_example = Signal()

    def __init__(
        self, editor: Editor, show_table: Callable[[], object], show_guess: Callable[[], object]
    ) -> None:
        super().__init__()
        self._editor = editor
        self._first: Scene | None = None
        self._between: list[Region] = []  # the examples after the first, but for the one on show
        self.dialog: ExampleDialog | None = None
        self.add = button(
            "Add",
            self.begin_example,
            "Add a parameter, by changing the drawing into the next member",
        )
        self.table = button("Table", show_table, "Count many members (Ctrl+T)")
        self.guess = button("Guess", show_guess, "Guess the formula (Ctrl+F)")
        self._advice = label("Type a letter as a side, or add one by example.", quiet=True)
        self.grow = button("Grow all sides", self._grow)
        self.confirm = button("Confirm…", self._check)
        self.cancel = button("Cancel", self._cancel)
        title = label("Parameters", bold=True, wrap=False)
        heading = row(title, None, self.table, self.guess, self.add)
        self._steps = QFrame()
        self._instruction = label()
        self._steps.setObjectName("steps")
        self._steps.setStyleSheet(f"#steps {{border: 2px solid {ACCENT}; border-radius: 6px}}")
        self._steps.setLayout(
            column(self._instruction, row(self.grow, None, self.cancel, self.confirm))
        )
        self.setLayout(flush_column(heading, self._advice, self._steps, spacing=4))
        editor.changed.connect(self._refresh)
        editor.replaced.connect(self._end_example)
        self._refresh()

    def begin_example(self) -> None:
        with self._editor.attempt():
            in_rows(self._editor.region.lattice, "a parameter by example")
            Design(self._editor).whole_family()  # refuses a drawing that is too intricate
            self._first = self._first or self._editor.scene.checked()
            self.began_example.emit()
            scroll_to(self)
        self._refresh()

    def _grow(self) -> None:
        with self._editor.attempt():
            region = self._editor.scene.checked().region
            self._editor.apply(
                resized(Design(self._editor).family, region, *region.shape.with_rings(1)), "Grow"
            )

    def _check(self) -> None:
        assert self._first is not None
        if self.dialog is None:
            from tilingviz.gui.families.example import ExampleDialog

            self.dialog = ExampleDialog(self.window())
            self.dialog.accepted.connect(self._adopt)
            self.dialog.wanted_more.connect(self._keep_example)
        with self._editor.attempt():
            first, last = self._first, self._editor.scene.checked().region
            known = required(shapes_of(first, self._editor.repeat_by))
            self.dialog.begin(known, [first.region, *self._between, last], first.style)

    def _keep_example(self) -> None:
        self._between.append(self._editor.region)
        self._refresh()

    def _adopt(self) -> None:
        assert self.dialog is not None
        if self.dialog.rule is not None:
            family = self.dialog.rule.family
            self._editor.set_family(family.with_values(family.examples[-1]), "Add parameter")
            self._end_example()

    def _cancel(self) -> None:
        assert self._first is not None
        self._editor.show_scene(self._first, "Back to the first drawing")

    def _end_example(self) -> None:
        self._first, self._between = None, []
        self._refresh()

    def _refresh(self) -> None:
        is_family, is_adding = self._editor.scene.family is not None, self._first is not None
        self._steps.setVisible(is_adding)
        kept = f"{len(self._between) + 1} drawings are kept. " if self._between else ""
        self._instruction.setText(
            f"{kept}Now change the drawing into the next member, with any tool. Then confirm."
        )
        reason = why_not_rows(self._editor.region.lattice, "a parameter by example")
        grey_out(self.add, "one is being added" if is_adding else reason)
        self._advice.setVisible(not (is_family or is_adding or reason))
        for control in (self.table, self.guess):
            control.setVisible(is_family)
