"""The outline in numbers or expressions."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.balancing import balanced
from tilingviz.families.design import with_outline
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS, OUTLINE_KINDS
from tilingviz.families.listing import listed_family
from tilingviz.families.reading import with_free_sides_of
from tilingviz.families.redrawing import resized
from tilingviz.families.wording import describe_side_weights
from tilingviz.files import atlas
from tilingviz.gui.region.boxes import FormBoxes
from tilingviz.gui.region.design import Design
from tilingviz.gui.tools.base import Marks
from tilingviz.gui.widgets.controls import Choice, grey_out, label, link_button
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.gui.widgets.theme import HIGHLIGHT
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.regions.edits import Edit, has_centred_defects, reshape
from tilingviz.model.shapes.free_form import FreeForm, shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape, SidedShape

_TITLES = {kind: KINDS[kind].title for kind in OUTLINE_KINDS} | {"polygon": "Free form"}
# The entries of the atlas under this heading are offered as outlines too.
_ON_OTHER_LATTICES = "Other lattices"


class OutlineEditor(QWidget):
    resized = Signal()
    wanted_cut = Signal()
    highlighted = Signal(object)  # marks for the canvas, or None

    def __init__(self, design: Design) -> None:
        super().__init__()
        self._design, self._editor = design, design.editor
        self._entries = {
            each.name: each.title for each in atlas.headings() if each.group == _ON_OTHER_LATTICES
        }
        self.kind = Choice(_TITLES | self._entries, self._convert)
        self.sizes = FormBoxes()
        self.sizes.size_entered.connect(self._resize)
        self.sizes.corners_entered.connect(
            lambda form: self._become(form, design.new_letters(form))
        )
        self.sizes.refused.connect(self._editor.noted)
        self.sizes.attended.connect(self._highlight)
        self.cells = label(quiet=True, wrap=False)
        tip = "Cut the outline along a zigzag, or give a side teeth (Z)"
        self.cut = link_button("Zigzag cut", self.wanted_cut.emit, tip)
        tip = "Lengthen every second side, so that each member has as many △ as ▽"
        self.balance = link_button("Balance", self._balance, tip)
        heading = row(
            label("Outline", bold=True, wrap=False), self.kind, self.cut, stretch=self.kind
        )
        self.setLayout(flush_column(heading, self.sizes, row(self.cells, None, self.balance)))
        self._editor.changed.connect(self._refresh)
        self._editor.replaced.connect(self._show_own_kind)
        self._show_own_kind()

    def _form(self) -> Form | None:
        """The outline, as the chosen kind if it is of that kind."""
        outline = self._design.outline
        is_a_kind = self.kind.name in KINDS
        return (outline.as_kind(self.kind.name) if outline and is_a_kind else None) or outline

    def _show_own_kind(self) -> None:
        self.kind.select("polygon")
        self._refresh()

    def _refresh(self) -> None:
        form, scene = self._form(), self._editor.scene
        grey_out(self.cut, why_not_rows(scene.region.lattice))
        if scene.region.lattice.has_rows:
            self.kind.select(form.kind if form else "polygon")
        else:
            names = (name for name in self._entries if atlas.entry(name).family.outline == form)
            self.kind.select(next(names, "polygon") if scene.family else "polygon")
            form = None  # its sliders size it
        self.sizes.show_form(form, scene.values, self._design.degrees)
        is_hexagon = form is not None and form.shape_class is Hexagon and not scene.no_member
        self.balance.setVisible(
            is_hexagon and not scene.region.free and scene.region.imbalance() != 0
        )
        self._highlight()
        lines = [f"{scene.region.describe_colours()} to cover"] if not scene.no_member else []
        lines += describe_side_weights(form, self._design.degrees) if form else []
        self.cells.setText(scene.style.with_turned_triangles("\n".join(lines)))

    def _highlight(self) -> None:
        shape, sides = self._editor.region.shape, self.sizes.attended_sides()
        marks, form = None, self.sizes.sided
        if sides and form and not self._editor.scene.no_member:
            if isinstance(shape, SidedShape) and not form.motifs:
                lines = shape.corners()[np.array(form.side_ends())[sides]]
            else:
                lines = shape.lattice.points(form.side_paths(self._editor.scene.values)[sides[0]])[
                    None
                ]
            marks = Marks(lines=[lines], colour=HIGHLIGHT)
        self.highlighted.emit(marks)

    def _resize(self, form: Form, new_values: Values) -> None:
        self._become(form, new_values)
        self._refresh()

    def _balance(self) -> None:
        with self._editor.attempt():
            before = self._design.whole_family()
            after = balanced(before)
            self._editor.set_family(after, "Balance")
            self.resized.emit()
            if [d.origin for d in before.defects] != [d.origin for d in after.defects]:
                self._editor.noted.emit(
                    "To stay on the lattice, defects are now measured from a corner or a side."
                )

    def _convert(self, kind: str) -> None:
        shape, outline = self._editor.region.shape, self._design.outline
        if kind in self._entries:
            self._open_entry(kind)
        elif kind == "polygon" and not shape.lattice.is_periodic:
            pass  # it is as free as it can be
        elif kind == "polygon":
            free = shape_of(shape.lattice, shape.mask())
            self._editor.apply(reshape(self._editor.region, free), "Free form")
            self._editor.noted.emit("Shape it with the brush, the eraser or the polygon.")
        elif outline is None or outline.as_kind(kind) is None:
            across = shape.box.height if shape.lattice.has_rows else shape.cell_count() ** 0.5
            radius = round(max(across, 2) / 2)
            side = 2 * radius if kind == "rectangle" else radius
            form = Form.filled(KINDS[kind].lattice or shape.lattice, kind, [side])
            with self._editor.attempt():
                self._reshape(form.shape({}))
        self._refresh()

    def _open_entry(self, name: str) -> None:
        """Only the region is the entry's. The style and the words stay."""
        with self._editor.attempt():
            family, old = atlas.entry(name).family, self._editor.region
            self._editor.show_scene(self._editor.scene.with_family(family), "Change outline")
            if dropped := [*(["the defects"] if old.defects else []), *old.refinement.kinds]:
                self._editor.noted.emit(f"Left behind: {', '.join(dropped)}. Undo restores all.")

    def _become(self, form: Form, new_values: Values) -> None:
        with self._editor.attempt():
            if self._editor.scene.family is None and not new_values:
                self._reshape(form.shape({}))
                return
            family = with_outline(self._design.whole_family(), form, new_values)
            if family.values or not family.as_far_as_possible({})[1]:
                self._editor.set_family(family, "Change outline")
                self.resized.emit()
            else:
                self._reshape(form.shape({}))

    def _reshape(self, shape: Shape) -> None:
        if isinstance(shape, Rectangle) and not min(shape.lengths):
            raise InputError("a rectangle needs a width and a height of at least 1")
        # From the region before this run of changes, so that rounding does not add up.
        first, old = self._editor.region_before("Resize"), self._editor.region.shape

        def placed(new: Shape, shift: Vertex = (0, 0)) -> Edit:
            return resized(listed_family(first, zigzags=True), first, new, shift)

        if isinstance(first.shape, Rectangle) and isinstance(shape, Rectangle):
            if has_centred_defects(first):
                edit = reshape(first, *first.shape.with_lengths(shape.lengths))
                edit = replace(edit, region=with_free_sides_of(first, edit.region))
            else:
                edit = placed(Rectangle(Box(*first.shape.origin, *shape.sizes)))
        elif isinstance(first.shape, FreeForm) and isinstance(shape, FreeForm):
            edit = placed(shape)
        else:
            edit = placed(shape, shape.shift_to_centre(first.shape.centre()))
            edit = replace(edit, shift=shape.shift_to_centre(old.centre()))
        self._editor.apply(edit, "Resize")
        self.resized.emit()
