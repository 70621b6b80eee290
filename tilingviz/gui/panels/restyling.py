"""Changes to the style of the scene on the canvas."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QDoubleSpinBox

from tilingviz.gui.state.editor import Editor
from tilingviz.model.style import MAX_LINE_WIDTH


def restyle(editor: Editor, merge: bool = False, **changes: Any) -> None:
    scene = editor.scene
    editor.set_scene(replace(scene, style=scene.style.changed(**changes)), "Change view", merge)


def set_view(editor: Editor, view: str, shown: bool) -> None:
    views = editor.scene.style.views
    # These two colour the same cells.
    displaced = {"heights": "probabilities", "probabilities": "heights"}.get(view)
    restyle(editor, views=(views - {displaced}) | {view} if shown else views - {view})


def line_width_box() -> QDoubleSpinBox:
    box = QDoubleSpinBox(minimum=0, maximum=MAX_LINE_WIDTH, singleStep=0.25, suffix=" ×")
    box.setKeyboardTracking(False)
    return box
