"""The list of defects. The chosen one is lit up on the canvas, with the steps that lead to it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tilingviz.arithmetic.polynomial import Values
from tilingviz.document.scene import Scene
from tilingviz.families.copies import linked
from tilingviz.families.defects import ROLES, Defect
from tilingviz.families.design import (
    balancing_triangle,
    with_defect,
    with_new_defect,
)
from tilingviz.families.family import Family
from tilingviz.families.kinds import kinds_on
from tilingviz.families.offsets import in_whole_steps, legs_to
from tilingviz.families.wording import describe_defect
from tilingviz.gui.region.commands import clear_defects
from tilingviz.gui.region.defect_boxes import DefectBoxes
from tilingviz.gui.region.design import Design
from tilingviz.gui.state.timers import soon
from tilingviz.gui.tools.base import Marks, Workbench
from tilingviz.gui.widgets.controls import button, grey_out, label, menu_button
from tilingviz.gui.widgets.layouts import flush_column, row, scroll_to
from tilingviz.gui.widgets.rows import RowList
from tilingviz.gui.widgets.theme import HIGHLIGHT
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.regions.defects import Defects

_HOLES_TO_ADD = {
    "right-parallelogram": "Parallelogram",
    "hexagon": "Hexagon",
    "rectangle": "Rectangle",
    "diamond": "Aztec diamond",
    "polygon": "Polygon",
}


def _marks_of(defect: Defect, family: Family) -> Marks:
    marks = Marks()
    with suppress(InputError):
        marks = Marks.of(family.lattice, family.cells_of(defect, family.values), HIGHLIGHT)
    for steps, ends in legs_to(defect, family) if family.lattice.has_rows else ():
        marks.lines.append(ends[None])
        marks.labels.append((str(steps), ends.mean(axis=0)))
    return replace(marks, colour=HIGHLIGHT)


class DefectList(QWidget):
    highlighted = Signal(object)  # marks for the canvas, or None

    def __init__(self, design: Design, bench: Workbench) -> None:
        super().__init__()
        self._design, self._editor, self._bench = design, design.editor, bench
        # A drawing is read afresh after each edit, which would forget how a defect was measured.
        self._typed: tuple[Scene, Family] | None = None
        self._as_typed: Defect | None = None
        # What the boxes were filled from. Their text can arrive after the list has moved on.
        self._in_boxes: tuple[Family, int] | None = None
        self.add = menu_button("Add")
        self.add.menu().aboutToShow.connect(self._list_kinds)
        self.remove = button("Remove", partial(self._change, None, "Remove defect", {}))
        self.clear = button("Clear all", partial(clear_defects, self._editor))
        self.list = RowList("Defects")
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.viewport().installEventFilter(self)
        self.list.currentRowChanged.connect(self._show_chosen)
        self.boxes = DefectBoxes(design)
        self.list.itemClicked.connect(lambda: scroll_to(self.boxes))
        self.boxes.changed.connect(self._change)
        self.boxes.measured.connect(lambda defect: self._replace(defect, "Measure defect", {}, []))
        heading = row(
            label("Defects", bold=True, wrap=False), None, self.add, self.remove, self.clear
        )
        self.setLayout(flush_column(heading, self.list, self.boxes, stretch=self.list))
        self._refresh_soon = soon(self, self._refresh)
        self._editor.changed.connect(self._follow)
        self._editor.replaced.connect(lambda: self.list.setCurrentRow(-1))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.list.setCurrentRow(-1)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A click takes the focus from a box, so that its text goes to the row it was typed for."""
        if event.type() == QEvent.Type.MouseButtonPress:
            typed_in = self.window().focusWidget()
            if typed_in is not None and self.boxes.isAncestorOf(typed_in):
                self.list.setFocus()
        return False

    @property
    def _family(self) -> Family | None:
        if self._typed is not None and self._typed[0] is self._editor.scene:
            return self._typed[1]
        return self._design.family

    def choose(self, picked: Defects) -> None:
        family = self._family
        if family is None or not self.isVisible():
            return
        self._refresh()
        if (index := family.index_of(picked)) is not None:
            self.list.setCurrentRow(index)
            scroll_to(self.boxes)

    def _as_shown(self, defect: Defect, family: Family) -> Defect:
        return defect if defect == self._as_typed else in_whole_steps(defect, family.outline)

    def _list_kinds(self) -> None:
        menu, family = self.add.menu(), self._family
        menu.clear()
        if family is not None:
            titles = {balancing_triangle(family): "Triangle", **_HOLES_TO_ADD}
            for kind in kinds_on(family.lattice, titles):
                menu.addAction(titles[kind], partial(self._add, "hole", kind))
            for role in ("fixed", "barrier"):
                menu.addAction(ROLES[role].capitalize(), partial(self._add, role, "vertical"))

    def _add(self, role: str, kind: str) -> None:
        family = self._family
        assert family is not None
        with self._editor.attempt():
            added = with_new_defect(family, role, kind, self._bench.motions)
            self._commit(
                added, "Add defect", added.defects[len(family.defects)], len(family.defects)
            )
            scroll_to(self.boxes)

    def _change(self, defect: Defect | None, label: str, new_values: Values) -> None:
        self._replace(defect, label, new_values, self._bench.motions)

    def _replace(
        self, defect: Defect | None, label: str, new_values: Values, motions: Sequence[Motion]
    ) -> None:
        if self._in_boxes is None or self._in_boxes[0] != self._family:
            return
        family, index = self._in_boxes
        with self._editor.attempt():
            changed = with_defect(family, index, defect, new_values, motions)
            self._as_typed = defect
            self._commit(changed, label, defect, index)
        self._refresh()

    def _commit(self, family: Family, label: str, chosen: Defect | None, index: int) -> None:
        """The `chosen` defect is at the `index`, unless it has come to lie on its own copy."""
        if chosen in family.defects:
            index = family.defects.index(chosen)
        family = linked(family, self._editor.repeat_by)
        self._editor.set_family(family, label)
        self._typed = self._editor.scene, family
        self._as_typed = family.defects[index] if chosen and chosen == self._as_typed else None
        self._refresh()
        self.list.setCurrentRow(index if chosen else -1)

    def _row_text(self, defect: Defect, family: Family) -> str:
        lines = describe_defect(self._as_shown(defect, family), family, self._design.degrees)
        return self._editor.scene.style.with_turned_triangles("\n".join(lines))

    def _follow(self) -> None:
        """Reading a drawing as shapes takes longer than counting a small one, so it waits."""
        if self._editor.gesture_start is not None:
            self.list.setCurrentRow(-1)  # the work has gone back to the canvas
        elif self.list.currentRow() >= 0:
            self._refresh()
        else:
            self._refresh_soon()

    def _refresh(self) -> None:
        if not self.isVisible() or self._editor.gesture_start is not None:
            return
        family = self._family
        rows = [self._row_text(defect, family) for defect in family.defects] if family else []
        if len(rows) > 1:  # as they are numbered when one does not fit
            rows = [f"{number}. {text}" for number, text in enumerate(rows, 1)]
        with QSignalBlocker(self.list):
            chosen = self.list.currentRow() if len(rows) == self.list.count() else -1
            self.list.clear()
            self.list.addItems(rows)
            self.list.setCurrentRow(chosen)
        self.list.placeholder = "This drawing is too intricate to list."
        if family is not None:
            self.list.placeholder = (
                f"Click a {family.lattice.cell_noun} of the drawing to punch a hole."
            )
        reason = why_not_rows(self._editor.region.lattice, "adding a shape by its sizes")
        grey_out(self.add, reason or ("" if family else "this drawing is too intricate"))
        self.clear.setEnabled(bool(rows or self._editor.region.defects))
        self._show_chosen()

    def _show_chosen(self) -> None:
        index, marks = self.list.currentRow(), None
        if index >= 0 and (family := self._family) and index < len(family.defects):
            defect = self._as_shown(family.defects[index], family)
            self._in_boxes = family, index
            if family.lattice.has_rows:
                self.boxes.show_defect(family, index, defect)
            marks = _marks_of(defect, family)
        self.remove.setEnabled(marks is not None)
        self.highlighted.emit(marks)
        self.boxes.setVisible(marks is not None and self._editor.region.lattice.has_rows)
