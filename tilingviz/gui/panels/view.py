"""Views, colours and line width."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QGridLayout

from tilingviz.document.style import HOLE_STYLES, PALETTES, PRESETS, VIEWS
from tilingviz.figure.overlays import arctic_curve
from tilingviz.figure.palette import palette_of
from tilingviz.gui.commands import Command, Menu, Section, Submenu
from tilingviz.gui.panels.probabilities import ProbabilitiesPanel
from tilingviz.gui.panels.restyling import line_width_box, restyle, set_preset, set_view
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import (
    Choice,
    button,
    check_box,
    column,
    flush,
    flush_column,
    form_of,
    row,
    set_quietly,
    widget_with,
)
from tilingviz.gui.widgets.fold import Fold

_BOXES_A_COLUMN = 9
_TOOL_TITLES = {"label": "Label", "arrow": "Arrow", "line": "Dotted line", "tilt": "Tilt into 3D"}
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
            name: check_box(_SHORT_TITLES.get(name, title), partial(set_view, editor, name))
            for name, title in VIEWS.items()
        }
        for name, box in self.views.items():
            box.setToolTip(VIEWS[name])
        self.turned = check_box("Turned", lambda on: restyle(editor, turned=on))
        self.four = check_box("Four colours", lambda on: restyle(editor, four_colours=on))
        self.axis_numbers = check_box("Axis numbers", lambda on: restyle(editor, axis_numbers=on))
        self.presets = {
            name: button(title, partial(set_preset, editor, name))
            for name, title in PRESETS.items()
        }
        for control in self.presets.values():
            control.setCheckable(True)
            control.clicked.connect(self._refresh)
        self.tools = {
            name: button(title, partial(choose_tool, name)) for name, title in _TOOL_TITLES.items()
        }
        self.holes = Choice(HOLE_STYLES, lambda name: restyle(editor, holes=name))
        self.reset_labels = button("Reset all labels", self._reset_labels)
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        boxes = [*self.views.values(), self.axis_numbers, self.turned, self.four]
        for index, box in enumerate(boxes):
            grid.addWidget(box, index % _BOXES_A_COLUMN, index // _BOXES_A_COLUMN)
        self.palette_choice = Choice(PALETTES, lambda name: restyle(editor, palette=name))
        self.swatches = [
            button("", partial(self._pick_colour, n), "Choose this colour") for n in range(4)
        ]
        self.line_width = line_width_box()
        self.line_width.valueChanged.connect(lambda width: restyle(editor, True, line_width=width))
        form = form_of(
            ("Palette", self.palette_choice),
            ("Colours", row(*self.swatches, None)),
            ("Lines", self.line_width),
            ("Holes", self.holes),
        )
        self.colours_fold = Fold("Colours and lines", widget_with(flush(form)))
        drawing = [self.tools[name] for name in ("label", "arrow", "line")]
        labelling = flush_column(row(*drawing), row(self.reset_labels, None))
        self.labels_fold = Fold("Labels", widget_with(labelling))
        self.probabilities = ProbabilitiesPanel(editor, results)
        self.probabilities_fold = Fold("Probabilities", self.probabilities)
        folds = self.labels_fold, self.probabilities_fold, self.colours_fold
        self.setLayout(column(row(*self.presets.values(), self.tools["tilt"]), grid, *folds, None))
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
        has_four_colours = len(set(region.lattice.appearance.tile_colours)) == 4
        self.four.setEnabled(has_four_colours)
        self.palette_choice.select(style.palette)
        set_quietly(self.line_width, style.line_width)
        for swatch, colour in zip(self.swatches, palette_of(style, False).tiles, strict=True):
            patch = QPixmap(16, 16)
            patch.fill(QColor(colour))
            swatch.setIcon(QIcon(patch))
        self.swatches[3].setVisible(has_four_colours)
