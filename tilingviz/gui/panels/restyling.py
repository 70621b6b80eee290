"""Changes to the style of the scene on the canvas."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QDoubleSpinBox

from tilingviz.document.style import MAX_LINE_WIDTH
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import decimal_box

# Each of these takes the place of the tiles' colours, and so of the others.
FILLS = frozenset({"heights", "probabilities", "loops"})


def restyle(editor: Editor, merge: bool = False, **changes: Any) -> None:
    scene = editor.scene
    editor.set_scene(replace(scene, style=scene.style.changed(**changes)), "Change view", merge)


def set_view(editor: Editor, view: str, shown: bool) -> None:
    style = editor.scene.style
    views = style.views | {view} if shown else style.views - {view}
    if shown and view in FILLS:
        views -= FILLS - {view}
    # Older documents all say "all", which is a moiré on dominoes.
    is_moire = view == "probabilities" and shown and style.heat == "all"
    restyle(editor, views=views, heat="auto" if is_moire else None)


def line_width_box() -> QDoubleSpinBox:
    return decimal_box(0, MAX_LINE_WIDTH, 0.25, " ×")
