"""Views, colours and line width."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QWidget,
)

from tilingviz.figure.overlays import arctic_curve
from tilingviz.figure.palette import palette_of
from tilingviz.gui.editor import Editor
from tilingviz.gui.widgets import Choice, button, column, row
from tilingviz.model.lattice import SQUARES
from tilingviz.model.style import MAX_LINE_WIDTH, PALETTES, VIEWS

_SHORT_TITLES = {
    "matching": "Matching",
    "paths": "Paths",
    "probabilities": "Probabilities",
    "split": "Split",
    "axis": "Axis",
}


def restyle(editor: Editor, merge: bool = False, **changes: Any) -> None:
    scene = editor.scene
    editor.set_scene(replace(scene, style=scene.style.changed(**changes)), "Change view", merge)


def set_view(editor: Editor, view: str, shown: bool) -> None:
    views = editor.scene.style.views
    # These two colour the same cells.
    bottom_chain = {"heights": "probabilities", "probabilities": "heights"}.get(view)
    restyle(editor, views=(views - {bottom_chain}) | {view} if shown else views - {view})


def line_width_box() -> QDoubleSpinBox:
    box = QDoubleSpinBox(minimum=0, maximum=MAX_LINE_WIDTH, singleStep=0.25, suffix=" ×")
    box.setKeyboardTracking(False)
    return box


def _check_box(title: str) -> QCheckBox:
    box = QCheckBox(title)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return box


class ViewPanel(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.views = {
            name: _check_box(_SHORT_TITLES.get(name, title)) for name, title in VIEWS.items()
        }
        for name, box in self.views.items():
            box.setToolTip(VIEWS[name])
            box.clicked.connect(
                lambda _=False, name=name: set_view(editor, name, self.views[name].isChecked())
            )
        self.turned, self.four = _check_box("Turned"), _check_box("Four colours")
        self.turned.clicked.connect(lambda: restyle(editor, turned=self.turned.isChecked()))
        self.four.clicked.connect(lambda: restyle(editor, four_colours=self.four.isChecked()))
        grid = QGridLayout()
        for index, box in enumerate([*self.views.values(), self.turned, self.four]):
            grid.addWidget(box, index % 7, index // 7)
        self.palette_choice = Choice(PALETTES, lambda name: restyle(editor, palette=name))
        self.swatches = [
            button("", partial(self._pick_colour, n), "Choose this colour") for n in range(4)
        ]
        self.line_width = line_width_box()
        self.line_width.valueChanged.connect(lambda width: restyle(editor, True, line_width=width))
        form = QFormLayout()
        form.addRow("Palette", self.palette_choice)
        form.addRow("Colours", row(*self.swatches, None))
        form.addRow("Lines", self.line_width)
        layout = column()
        layout.addLayout(grid)
        layout.addSpacing(6)
        layout.addLayout(form)
        layout.addStretch()
        self.setLayout(layout)
        editor.changed.connect(self._refresh)
        self._refresh()

    def _pick_colour(self, number: int) -> None:
        colours = list(palette_of(self._editor.scene.style, False).tiles)
        picked = QColorDialog.getColor(QColor(colours[number]), self, "Tile colour")
        if picked.isValid():
            colours[number] = picked.name()
            restyle(self._editor, palette="custom", colours=tuple(colours))

    def _refresh(self) -> None:
        style, region = self._editor.scene.style, self._editor.region
        for name, box in self.views.items():
            box.setChecked(name in style.views)
        self.views["arctic"].setEnabled("arctic" in style.views or arctic_curve(region) is not None)
        self.turned.setChecked(style.turned)
        self.four.setChecked(style.four_colours)
        self.four.setEnabled(region.lattice is SQUARES)
        self.palette_choice.select(style.palette)
        with QSignalBlocker(self.line_width):
            self.line_width.setValue(style.line_width)
        for swatch, colour in zip(self.swatches, palette_of(style, False).tiles, strict=True):
            patch = QPixmap(16, 16)
            patch.fill(QColor(colour))
            swatch.setIcon(QIcon(patch))
        self.swatches[3].setVisible(region.lattice is SQUARES)
