"""Boxes into which sizes and corners are typed."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QEnterEvent, QFocusEvent
from PySide6.QtWidgets import QAbstractSpinBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.design import corners_text
from tilingviz.families.expressions import parse_corners, parse_expression
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS
from tilingviz.families.offsets import side_names
from tilingviz.gui.region.side_sketch import SideSketch, sides_given_by
from tilingviz.gui.sentences import capitalised, sentence
from tilingviz.gui.widgets.controls import Wheelless
from tilingviz.gui.widgets.layouts import flush
from tilingviz.model.errors import InputError
from tilingviz.model.words import plural

_MOST_CORNERS_TYPED = 60
_HOW_TO_TYPE = "A number, or an expression such as 2n-1. A new letter gets a slider."


class SizeBox(Wheelless, QAbstractSpinBox):
    """Takes a number or an expression. Its arrows add and subtract 1."""

    entered = Signal(object)  # a polynomial
    refused = Signal(str)
    attended = Signal()  # the pointer or the focus has come or gone

    def __init__(self) -> None:
        super().__init__()
        self.size_shown = Polynomial()
        self.setToolTip(_HOW_TO_TYPE)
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

    def enterEvent(self, event: QEnterEvent) -> None:
        self.attended.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self.attended.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.attended.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.attended.emit()

    def _take(self) -> None:
        try:
            size = parse_expression(self.text())
        except InputError as error:
            self.refused.emit(sentence(str(error)))
        else:
            if size != self.size_shown:
                self.entered.emit(size)
        self.show_size(self.size_shown)


def _size_title(form: Form, size: int, degrees: float) -> str:
    if len(form.sizes) == 1:
        return capitalised(KINDS[form.kind].size_names[0])
    names = [side_names(form, degrees)[side] for side in sides_given_by(form, size)]
    return f"The {' and '.join(names)} {plural('side', len(names))}"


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
        self._sketches = [SideSketch() for _ in self.boxes]
        self._form: Form | None = None
        self._degrees: float | None = None
        self._boxes_used = 0
        grid = flush(QGridLayout(self))
        grid.setSpacing(4)
        for index, (sketch, box) in enumerate(zip(self._sketches, self.boxes, strict=True)):
            line, pair = divmod(index, 3)
            grid.addWidget(sketch, line, 2 * pair)
            grid.addWidget(box, line, 2 * pair + 1)
            grid.setColumnStretch(2 * pair + 1, 1)
            box.entered.connect(partial(self.size_entered.emit, index))
            box.refused.connect(self.refused)
        grid.addWidget(self.corners, 2, 0, 1, 6)

    def attended_sides(self) -> list[int]:
        """The sides that the box under the pointer means, or else the one with the focus."""
        form, used = self._form, self.boxes[: self._boxes_used]
        boxes = [box for box in used if box.underMouse()] or [b for b in used if b.hasFocus()]
        return sides_given_by(form, used.index(boxes[0])) if form and boxes else []

    def show_form(self, form: Form | None, degrees: float) -> None:
        """The picture is turned by these `degrees`."""
        if (form, degrees) == (self._form, self._degrees) and not self.corners.isVisible():
            return  # corners that were refused would still stand in their box
        self._form, self._degrees = form, degrees
        self._boxes_used = len(form.sizes) if form and form.shape_class else 0
        for index, (sketch, box) in enumerate(zip(self._sketches, self.boxes, strict=True)):
            sketch.setVisible(index < self._boxes_used)
            box.setVisible(index < self._boxes_used)
            if form is not None and index < self._boxes_used:
                sketch.show_size(form, index, degrees)
                box.setAccessibleName(title := _size_title(form, index, degrees))
                box.setToolTip(f"{title}\n{_HOW_TO_TYPE}")
                sketch.setToolTip(title)
                box.show_size(form.sizes[index])
        has_corners = form is not None and 0 < sum(form.loops) <= _MOST_CORNERS_TYPED
        self.corners.setVisible(has_corners)
        self.corners.setText(corners_text(form) if form and has_corners else "")
        self.corners.setCursorPosition(0)
        self.setVisible(self._boxes_used > 0 or has_corners)

    def _take_corners(self) -> None:
        """What cannot be read stays in the box, as it may be long."""
        if self._form is not None and self.corners.text() != corners_text(self._form):
            try:
                self.corners_entered.emit(
                    Form.polygon(self._form.lattice, parse_corners(self.corners.text()))
                )
            except InputError as error:
                self.refused.emit(sentence(str(error)))
