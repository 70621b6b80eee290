"""A slider for each parameter."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import flush, flush_column, label, row, slider, spin_box

_LEAST_MAXIMUM = 12


class ParameterSlider(QWidget):
    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__()
        self._editor, self._name = editor, name
        self.slider = slider(0, _LEAST_MAXIMUM, name=name)
        self.slider.valueChanged.connect(self._set)
        for edge in (self.slider.sliderPressed, self.slider.sliderReleased):
            edge.connect(editor.end_run)
        self.box = spin_box(-99_999, 99_999, 0)
        self.box.valueChanged.connect(self._set)
        title = label(name, wrap=False)
        title.setMinimumWidth(14)
        self.setLayout(flush(row(title, self.slider, self.box)))

    def show_value(self, value: int) -> None:
        with QSignalBlocker(self.slider), QSignalBlocker(self.box):
            if not self.slider.isSliderDown():
                # The range only grows, so that the handle does not jump under the hand.
                least, most = min(self.slider.minimum(), 2 * value), self.slider.maximum()
                self.slider.setRange(least, most if value <= most else 2 * value)
            self.slider.setValue(value)
            self.box.setValue(value)

    def _set(self, value: int) -> None:
        family = self._editor.scene.family
        if family is not None and self._name in family.values:
            changed = family.with_values({self._name: value})
            self._editor.set_family(changed, f"Set {self._name}", merge=self.slider.isSliderDown())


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
