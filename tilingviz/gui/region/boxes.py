"""Boxes into which sizes and corners are typed."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractSpinBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.design import corners_text
from tilingviz.families.expressions import parse_corners, parse_expression
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS
from tilingviz.gui.sentences import sentence
from tilingviz.gui.widgets.controls import Wheelless, flush, label
from tilingviz.model.errors import InputError

_MOST_CORNERS_TYPED = 60


class SizeBox(Wheelless, QAbstractSpinBox):
    """Takes a number or an expression. Its arrows add and subtract 1."""

    entered = Signal(object)  # a polynomial
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.size_shown = Polynomial()
        self.setToolTip("A number, or an expression such as 2n-1. A new letter gets a slider.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.editingFinished.connect(self._take)

    def show_size(self, size: Polynomial) -> None:
        self.size_shown = size
        self.lineEdit().setText(str(size))
        self.lineEdit().setCursorPosition(0)

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        self._take()
        self.entered.emit(self.size_shown + steps)

    def _take(self) -> None:
        try:
            size = parse_expression(self.text())
        except InputError as error:
            self.refused.emit(sentence(str(error)))
        else:
            if size != self.size_shown:
                self.entered.emit(size)
        self.show_size(self.size_shown)


class FormBoxes(QWidget):
    """A box for each size of a form, or one line for a polygon's corners."""

    size_entered = Signal(int, object)
    corners_entered = Signal(object)  # a form
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.boxes = [SizeBox() for _ in range(6)]
        self.corners = QLineEdit(maxLength=4000)
        self.corners.setAccessibleName("Corners")
        self.corners.setToolTip("Corners in order, such as (0, 0) (n, 0) (0, n)")
        self.corners.editingFinished.connect(self._take_corners)
        self._names = [label(wrap=False) for _ in self.boxes]
        self._form: Form | None = None
        grid = flush(QGridLayout(self))
        for index, (name, box) in enumerate(zip(self._names, self.boxes, strict=True)):
            line, pair = divmod(index, 3)
            grid.addWidget(name, line, 2 * pair)
            grid.addWidget(box, line, 2 * pair + 1)
            grid.setColumnStretch(2 * pair + 1, 1)
            box.entered.connect(partial(self.size_entered.emit, index))
            box.refused.connect(self.refused)
        grid.addWidget(self.corners, 2, 0, 1, 6)

    def show_form(self, form: Form | None) -> None:
        self._form = form
        names = KINDS[form.kind].size_names if form else ()
        for index, (name, box) in enumerate(zip(self._names, self.boxes, strict=True)):
            name.setVisible(index < len(names))
            box.setVisible(index < len(names))
            if form is not None and index < len(names):
                name.setText(names[index])
                box.setAccessibleName(names[index])
                box.show_size(form.sizes[index])
        has_corners = form is not None and 0 < sum(form.loops) <= _MOST_CORNERS_TYPED
        self.corners.setVisible(has_corners)
        self.corners.setText(corners_text(form) if form and has_corners else "")
        self.corners.setCursorPosition(0)
        self.setVisible(bool(names) or has_corners)

    def _take_corners(self) -> None:
        """What cannot be read stays in the box, as it may be long."""
        if self._form is not None and self.corners.text() != corners_text(self._form):
            try:
                self.corners_entered.emit(
                    Form.polygon(self._form.lattice, parse_corners(self.corners.text()))
                )
            except InputError as error:
                self.refused.emit(sentence(str(error)))
