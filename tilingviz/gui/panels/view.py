"""Views, colours and line width."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import (
    QColorDialog,
    QFormLayout,
    QGridLayout,
    QWidget,
)

from tilingviz.document.style import HOLE_STYLES, PALETTES, PRESETS, VIEWS
from tilingviz.figure.overlays import arctic_curve
from tilingviz.figure.palette import palette_of
from tilingviz.gui.commands import Command, Menu, Section, Submenu
from tilingviz.gui.panels.probabilities import ProbabilitiesPanel
from tilingviz.gui.panels.restyling import line_width_box, restyle, set_preset, set_view
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import Choice, button, check_box, column, row
from tilingviz.gui.widgets.fold import Fold
from tilingviz.model.geometry.lattice import SQUARES

_SHORT_TITLES = {
    "matching": "Matching",
    "paths": "Paths",
    "split": "Split",
    "axis": "Axis",
    "loops": "Two samples",
    "hole-map": "Next hole",
}


class ViewPanel(Page):
    title = "View"

    def __init__(
        self, editor: Editor, results: Results, choose_tool: Callable[[str], object]
    ) -> None:
        super().__init__()
        self._editor = editor
        self.views = {
            name: check_box(_SHORT_TITLES.get(name, title)) for name, title in VIEWS.items()
        }
        for name, box in self.views.items():
            box.setToolTip(VIEWS[name])
            box.clicked.connect(
                lambda _=False, name=name: set_view(editor, name, self.views[name].isChecked())
            )
        self.turned, self.four = check_box("Turned"), check_box("Four colours")
        self.turned.clicked.connect(lambda: restyle(editor, turned=self.turned.isChecked()))
        self.four.clicked.connect(lambda: restyle(editor, four_colours=self.four.isChecked()))
        self.axis_numbers = check_box("Axis numbers")
        self.axis_numbers.clicked.connect(
            lambda: restyle(editor, axis_numbers=self.axis_numbers.isChecked())
        )
        self.presets = {
            name: button(title, partial(set_preset, editor, name))
            for name, title in PRESETS.items()
        }
        for control in self.presets.values():
            control.setCheckable(True)
            control.clicked.connect(self._refresh)
        self.tools = {
            name: button(title, partial(choose_tool, name))
            for name, title in (
                ("label", "Label"),
                ("arrow", "Arrow"),
                ("line", "Dotted line"),
                ("tilt", "Tilt into 3D"),
            )
        }
        self.holes = Choice(HOLE_STYLES, lambda name: restyle(editor, holes=name))
        self.reset_labels = button("Reset all labels", self._reset_labels)
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        for index, box in enumerate(
            [*self.views.values(), self.axis_numbers, self.turned, self.four]
        ):
            grid.addWidget(box, index % 9, index // 9)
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
        form.addRow("Holes", self.holes)
        colours, labels = QWidget(), QWidget()
        colours.setLayout(form)
        drawing = [self.tools[name] for name in ("label", "arrow", "line")]
        labels.setLayout(labelling := column(row(*drawing), row(self.reset_labels, None)))
        for each in (form, labelling):
            each.setContentsMargins(0, 0, 0, 0)
        self.colours_fold, self.labels_fold = (
            Fold("Colours and lines", colours),
            Fold("Labels", labels),
        )
        layout = column(row(*self.presets.values(), self.tools["tilt"]))
        layout.addLayout(grid)
        self.probabilities = ProbabilitiesPanel(editor, results)
        self.probabilities_fold = Fold("Probabilities", self.probabilities)
        for fold in (self.labels_fold, self.probabilities_fold, self.colours_fold):
            layout.addWidget(fold)
        layout.addStretch()
        self.setLayout(layout)
        editor.changed.connect(self._refresh)
        self._refresh()

    def commands(self) -> list[Section]:
        editor = self._editor

        def toggle(view: str) -> Command:
            def is_shown() -> bool:
                return view in editor.scene.style.views

            return Command(
                f"view {view}",
                VIEWS[view],
                lambda: set_view(editor, view, not is_shown()),
                is_checked=is_shown,
            )

        turned = Command(
            "turned",
            "Shown t&urned",
            lambda: restyle(editor, turned=not editor.scene.style.turned),
            ("R",),
            is_checked=lambda: editor.scene.style.turned,
        )
        presets = [
            Command(f"preset {name}", title, partial(set_preset, editor, name))
            for name, title in PRESETS.items()
        ]
        return [Section(Menu.VIEW, [Submenu("&Preset", presets), *map(toggle, VIEWS), turned])]

    def _reset_labels(self) -> None:
        self._editor.set_scene(replace(self._editor.scene, labels=()), "Reset labels")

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
        for name, control in self.presets.items():
            control.setChecked(name == style.look)
        self.axis_numbers.setChecked(style.axis_numbers)
        self.axis_numbers.setEnabled(bool(style.views & {"axis", "split"}))
        self.holes.select(style.holes)
        self.reset_labels.setEnabled(bool(self._editor.scene.labels))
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
