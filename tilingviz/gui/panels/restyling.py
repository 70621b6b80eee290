"""Changes to the style of the scene on the canvas."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QDoubleSpinBox

from tilingviz.document.style import MAX_LINE_WIDTH
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import decimal_box


def restyle(editor: Editor, merge: bool = False, **changes: Any) -> None:
    scene = editor.scene
    editor.set_scene(replace(scene, style=scene.style.changed(**changes)), "Change view", merge)


def set_view(editor: Editor, view: str, shown: bool) -> None:
    views = editor.scene.style.views
    editor.end_run()
    if view == "probabilities" and shown and editor.scene.style.heat == "all":
        # Older documents all say "all", which is a moiré on dominoes.
        restyle(editor, merge=True, heat="auto")
    # These two colour the same cells.
    displaced = {"heights": "probabilities", "probabilities": "heights"}.get(view)
    restyle(editor, merge=True, views=(views - {displaced}) | {view} if shown else views - {view})
    editor.end_run()


def set_preset(editor: Editor, name: str) -> None:
    editor.set_scene(replace(editor.scene, style=editor.scene.style.preset(name)), "Change preset")


def line_width_box() -> QDoubleSpinBox:
    return decimal_box(0, MAX_LINE_WIDTH, 0.25, " ×")
