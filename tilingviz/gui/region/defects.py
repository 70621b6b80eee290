"""The list of defects, and the boxes for the chosen one's size and place."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.document.scene import Scene
from tilingviz.families.design import (
    balancing_triangle,
    describe_defect,
    on_the_lattice,
    values_for,
    with_defect,
    with_new_defect,
    with_size,
)
from tilingviz.families.family import ROLES, Defect, Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS, STANDARD_KINDS, TILE_KINDS, kinds_on
from tilingviz.gui.region.boxes import FormBoxes, SizeBox
from tilingviz.gui.region.commands import clear_defects
from tilingviz.gui.region.design import Design
from tilingviz.gui.sentences import capitalised
from tilingviz.gui.tools.base import Workbench
from tilingviz.gui.widgets.controls import Choice, button, flush_column, label, menu_button, row
from tilingviz.model.errors import InputError
from tilingviz.model.regions.defects import Defects

_MOST_ROWS_SHOWN = 4
_HELD_BY = {"centre": "Its centre", "corner": "Its corner"}


class DefectList(QWidget):
    chosen_changed = Signal()

    def __init__(self, design: Design, bench: Workbench) -> None:
        super().__init__()
        self._design, self._editor, self._bench = design, design.editor, bench
        # A drawing is read afresh after each edit, which would forget how a defect was measured.
        self._typed: tuple[Scene, Family] | None = None
        self.add = menu_button("Add")
        self.add.menu().aboutToShow.connect(self._list_kinds)
        self.remove = button("Remove", partial(self._replace, None, "Remove defect"))
        self.clear = button("Clear all", partial(clear_defects, self._editor))
        self.list = QListWidget()
        self.list.setAccessibleName("Defects")
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._show_chosen)
        self._note = label("This drawing is too intricate to list.", quiet=True)
        self.kind = Choice({}, self._convert)
        self.sizes = FormBoxes()
        self.sizes.size_entered.connect(self._resize)
        self.sizes.corners_entered.connect(self._reshape)
        self.held_by, self.origin = Choice(_HELD_BY, self._measure), Choice({}, self._measure)
        self.place = [SizeBox(), SizeBox()]
        for index, box in enumerate(self.place):
            box.entered.connect(partial(self._move, index))
            box.refused.connect(self._editor.noted)
        self.sizes.refused.connect(self._editor.noted)
        self._upward = label(wrap=False)
        self._details = QWidget()
        place = row(label("right", wrap=False), self.place[0], self._upward, self.place[1])
        for index in (1, 3):
            place.setStretch(index, 1)
        measure = row(self.held_by, label("is, from", wrap=False), self.origin)
        self._details.setLayout(flush_column(self.kind, self.sizes, measure, place))
        heading = row(
            label("Defects", bold=True, wrap=False), None, self.add, self.remove, self.clear
        )
        self.setLayout(flush_column(heading, self.list, self._note, self._details))
        self._editor.changed.connect(self._refresh)
        self._editor.replaced.connect(lambda: self.list.setCurrentRow(-1))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.list.setCurrentRow(-1)

    @property
    def _family(self) -> Family | None:
        if self._typed is not None and self._typed[0] is self._editor.scene:
            return self._typed[1]
        return self._design.family

    @property
    def _chosen(self) -> tuple[Family, Defect]:
        assert self._family is not None
        return self._family, self._family.defects[self.list.currentRow()]

    def _list_kinds(self) -> None:
        menu, family = self.add.menu(), self._family
        menu.clear()
        if family is not None:
            titles = {
                balancing_triangle(family): "Triangle",
                "right-parallelogram": "Parallelogram",
                "hexagon": "Hexagon",
                "rectangle": "Rectangle",
                "diamond": "Aztec diamond",
                "polygon": "Polygon",
            }
            for kind in kinds_on(family.lattice, titles):
                menu.addAction(titles[kind], partial(self._add, "hole", kind))
            for role in ("fixed", "barrier"):
                menu.addAction(ROLES[role].capitalize(), partial(self._add, role, "vertical"))

    def _commit(self, family: Family, label: str, chosen: Defect | None) -> None:
        self._editor.set_family(family, label)
        self._typed = self._editor.scene, family
        self._refresh()
        self.list.setCurrentRow(family.defects.index(chosen) if chosen else -1)

    def _add(self, role: str, kind: str) -> None:
        family = self._family
        assert family is not None
        with self._editor.attempt():
            added = with_new_defect(family, role, kind, self._bench.motions)
            self._commit(added, "Add defect", added.defects[len(family.defects)])

    def _replace(self, defect: Defect | None, label: str, new_values: Values | None = None) -> None:
        family, index = self._chosen[0], self.list.currentRow()
        with self._editor.attempt():
            # A plain drawing has no slider to mend it with, so a hole goes where it can.
            if (
                defect is not None
                and not (family.values or new_values)
                and label == "Resize defect"
            ):
                defect = on_the_lattice(family, defect)
            motions = [] if label == "Measure defect" else self._bench.motions
            self._commit(with_defect(family, index, defect, new_values, motions), label, defect)
        self._refresh()

    def _resize(self, index: int, size: Polynomial) -> None:
        family, defect = self._chosen
        with self._editor.attempt():
            values = values_for(family.values, size, defect.form.sizes[index])
            self._replace(
                replace(defect, form=with_size(defect.form, index, size)), "Resize defect", values
            )

    def _reshape(self, form: Form) -> None:
        family, defect = self._chosen
        held = defect.measured(family.outline, defect.origin, by_corner=True)
        self._replace(replace(held, form=form), "Resize defect", self._design.new_letters(form))

    def _convert(self, kind: str) -> None:
        family, defect = self._chosen
        form = defect.form.as_kind(kind) or Form.filled(
            family.lattice, kind, defect.form.sizes[:3] or [0]
        )
        self._replace(replace(defect, form=form), "Resize defect")

    def _move(self, index: int, coordinate: Polynomial) -> None:
        family, defect = self._chosen
        at = (coordinate, defect.at[1]) if index == 0 else (defect.at[0], coordinate)
        self._replace(
            replace(defect, at=at),
            "Move defect",
            values_for(family.values, coordinate, defect.at[index]),
        )

    def _measure(self, _: str) -> None:
        """The defect stays where it is, but from now on keeps this distance from the new point."""
        family, defect = self._chosen
        origin = self.origin.currentIndex() - 1
        measured = defect.measured(
            family.outline, None if origin < 0 else origin, self.held_by.name == "corner"
        )
        self._replace(measured, "Measure defect")

    def _refresh(self) -> None:
        if not self.isVisible() or self._editor.gesture_start is not None:
            self._highlight(Defects())
            return
        family, with_turned_triangles = self._family, self._editor.scene.style.with_turned_triangles
        rows = (
            [with_turned_triangles(describe_defect(d, family.outline)) for d in family.defects]
            if family
            else []
        )
        with QSignalBlocker(self.list):
            chosen = self.list.currentRow() if len(rows) == self.list.count() else -1
            self.list.clear()
            self.list.addItems(rows)
            self.list.setCurrentRow(chosen)
        self.list.setVisible(bool(rows))
        self.list.setFixedHeight(self.list.sizeHintForRow(0) * min(len(rows), _MOST_ROWS_SHOWN) + 6)
        self._note.setVisible(family is None)
        self.add.setEnabled(family is not None)
        self.clear.setEnabled(bool(rows) or not self._editor.region.is_plain)
        self._show_chosen()

    def _highlight(self, defects: Defects) -> None:
        if defects != self._bench.highlighted:
            self._bench.highlighted = defects
            self.chosen_changed.emit()

    def _show_chosen(self) -> None:
        is_chosen = self.list.currentRow() >= 0
        self._details.setVisible(is_chosen)
        self.remove.setEnabled(is_chosen)
        self._highlight(Defects())
        if not is_chosen:
            return
        family, defect = self._chosen
        kinds = STANDARD_KINDS if defect.role == "hole" else TILE_KINDS
        offered = ["polygon"] if defect.form.loops else kinds_on(family.lattice, kinds)
        self.kind.offer({kind: capitalised(KINDS[kind].title) for kind in offered})
        self.kind.select(defect.form.kind)
        self.sizes.show_form(defect.form)
        origins = ["centre", *family.outline.corner_names()]
        self.origin.offer(
            {name: name if name.startswith("corner") else f"the {name}" for name in origins}
        )
        self.origin.select(origins[0 if defect.origin is None else defect.origin + 1])
        self.held_by.select("corner" if defect.by_corner else "centre")
        self._upward.setText(family.lattice.second_period_name)
        for box, coordinate in zip(self.place, defect.at, strict=True):
            box.show_size(coordinate)
        with suppress(InputError):
            self._highlight(family.cells_of(defect, family.values))
