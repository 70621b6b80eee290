"""The View tab: presets, and under them each view in its group."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout

from tilingviz.document.style import VIEWS
from tilingviz.figure.omissions import why_omitted
from tilingviz.gui.commands import Command, Menu, Section, Submenu
from tilingviz.gui.panels.colours import ColourControls
from tilingviz.gui.panels.presets import (
    THUMBNAIL_PRESETS,
    PresetButtons,
    set_preset,
    why_not_preset,
)
from tilingviz.gui.panels.probabilities import ProbabilitiesPanel
from tilingviz.gui.panels.restyling import FILLS, restyle, set_view
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import button, check_box, grey_out, rule
from tilingviz.gui.widgets.displays import remark
from tilingviz.gui.widgets.fold import Fold
from tilingviz.gui.widgets.layouts import column, flush, row, widget_with

# For each group and each view in it: a short title, and what it does.
_GROUPS = {
    ("Fill", "what colours the cells"): {
        "tiles": ("Tiles", "each by its direction"),
        "heights": ("Heights", "the height function"),
        "probabilities": ("Probabilities", "how likely each tile is"),
        "loops": ("Two samples", "the loops where they differ"),
        "hole-map": ("Next hole", "the count with a hole in each cell"),
    },
    ("Lines", "grid, paths, matching"): {
        "outlines": ("Outlines", "round each tile"),
        "grid": ("Grid", "round each cell"),
        "forced": ("Forced tiles", "those in every tiling"),
        "paths": ("Paths", "the non-intersecting ones"),
        "matching": ("Matching", "on the dual graph"),
        "arctic": ("Arctic curve", "where the frozen corners end"),
    },
    ("Layout", "lengths, axis, turning"): {
        "lengths": ("Side lengths", "of the outline and the holes"),
        "axis": ("Axis", "the line that the count cuts along"),
        "split": ("Split", "the two halves, with their counts"),
    },
}


class ViewPanel(Page):
    title = "View"
    contents = "Presets, colours, lines and labels"

    def __init__(self, editor: Editor, results: Results) -> None:
        super().__init__()
        self._editor = editor
        self.presets = PresetButtons(editor, results)
        self.views: dict[str, QCheckBox] = {}
        self.turned = check_box("Turned", lambda on: restyle(editor, turned=on))
        self.axis_numbers = check_box("Axis numbers", lambda on: restyle(editor, axis_numbers=on))
        self.reset_labels = button("Reset all labels", self._reset_labels)
        self.folds: dict[str, Fold] = {}
        forms = {title: flush(QFormLayout()) for title, _ in _GROUPS}
        for (title, summary), views in _GROUPS.items():
            form = forms[title]
            form.setVerticalSpacing(3)
            for name, (short_title, meaning) in views.items():
                self.views[name] = check_box(short_title, partial(set_view, editor, name))
                form.addRow(self.views[name], remark(meaning))
            self.folds[title] = Fold(title, widget_with(form), summary)
        forms["Layout"].addRow(self.axis_numbers, remark("the positions along it"))
        forms["Layout"].addRow(self.turned, remark("as some papers draw it"))
        forms["Layout"].addRow(row(self.reset_labels, None))
        self.colours = ColourControls(editor)
        self.probabilities = ProbabilitiesPanel(editor, results)
        self.folds["Colours"] = Fold("Colours", self.colours, "palette, greyscale, line width")
        self.folds["Probabilities"] = Fold(
            "Probabilities", self.probabilities, "of which tiles, and a plot"
        )
        self.setLayout(column(self.presets, rule(), *self.folds.values(), None))
        editor.changed.connect(self._refresh)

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
                why_not=partial(self._why_not, view),
            )

        turned = Command(
            "turned",
            "Shown t&urned",
            lambda: restyle(editor, turned=not editor.scene.style.turned),
            ("R",),
            is_checked=lambda: editor.scene.style.turned,
        )
        presets = [
            Command(
                f"preset {name}",
                preset.title,
                partial(set_preset, editor, name),
                why_not=partial(why_not_preset, editor, name),
                tip=preset.tip,
            )
            for name, preset in THUMBNAIL_PRESETS.items()
        ]
        groups = [Submenu(title, list(map(toggle, views))) for (title, _), views in _GROUPS.items()]
        return [Section(Menu.VIEW, [Submenu("&Preset", presets), *groups, turned])]

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _why_not(self, view: str) -> str:
        """A view that is on can always be turned off, and one fill gives way to another."""
        scene = self._editor.scene
        if view in scene.style.views:
            return ""
        if view in FILLS:
            scene = replace(scene, style=replace(scene.style, views=scene.style.views - FILLS))
        reason = why_omitted(scene, view)
        return reason and f"it cannot be shown, as {reason}"

    def _reset_labels(self) -> None:
        self._editor.set_scene(replace(self._editor.scene, labels=()), "Reset labels")

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scene, style = self._editor.scene, self._editor.scene.style
        for name, box in self.views.items():
            box.setChecked(name in style.views)
            grey_out(box, self._why_not(name))
        self.axis_numbers.setChecked(style.axis_numbers)
        grey_out(
            self.axis_numbers, "" if style.views & {"axis", "split"} else "show the axis first"
        )
        self.turned.setChecked(style.turned)
        grey_out(self.reset_labels, "" if scene.labels else "no label has been changed")
