"""A slider for each parameter."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from tilingviz.families.design import without_parameter
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import label, slider, small_button, spin_box
from tilingviz.gui.widgets.layouts import flush, flush_column, row

_LEAST_MAXIMUM = 12


def _reach(present: int, value: int, least: int) -> int:
    """How far a slider goes. That changes only once the value is at its end, or far from it."""
    return present if present / 4 <= value < present else max(2 * value, least)


class ParameterSlider(QWidget):
    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__()
        self._editor, self._name = editor, name
        self.slider = slider(0, _LEAST_MAXIMUM, name=name)
        self.slider.valueChanged.connect(self._set)
        for edge in (self.slider.sliderPressed, self.slider.sliderReleased):
            edge.connect(editor.end_run)
        self.slider.sliderReleased.connect(lambda: self.show_value(self.slider.value()))
        self.box = spin_box(-99_999, 99_999, 0)
        self.box.valueChanged.connect(self._set)
        title = label(name, wrap=False)
        title.setMinimumWidth(14)
        self.delete = small_button("✕", self._delete, f"Delete {name}, and keep its value")
        self.setLayout(flush(row(title, self.slider, self.box, self.delete)))

    def show_value(self, value: int) -> None:
        with QSignalBlocker(self.slider), QSignalBlocker(self.box):
            if not self.slider.isSliderDown():  # the handle must not jump under the hand
                least = -_reach(-self.slider.minimum(), -value, 0)
                self.slider.setRange(least, _reach(self.slider.maximum(), value, _LEAST_MAXIMUM))
            self.slider.setValue(value)
            self.box.setValue(value)

    def _set(self, value: int) -> None:
        family = self._editor.scene.family
        if family is not None and self._name in family.values:
            changed = family.with_values({self._name: value})
            self._editor.set_family(changed, f"Set {self._name}", merge=self.slider.isSliderDown())

    def _delete(self) -> None:
        family = self._editor.scene.family
        assert family is not None
        with self._editor.attempt():
            self._editor.set_family(without_parameter(family, self._name), f"Delete {self._name}")


class Sliders(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.by_name: dict[str, ParameterSlider] = {}
        self._layout = flush_column(spacing=2)
        self.setLayout(self._layout)
        editor.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        values = self._editor.scene.values
        if list(values) != list(self.by_name):
            for old in self.by_name.values():
                old.hide()
                old.deleteLater()
            self.by_name = {name: ParameterSlider(self._editor, name) for name in values}
            for new in self.by_name.values():
                self._layout.addWidget(new)
        for name, value in values.items():
            self.by_name[name].show_value(value)
