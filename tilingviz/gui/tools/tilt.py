"""The tool that tilts a tiling into its surface."""

import math
from dataclasses import replace

import numpy as np

from tilingviz.figure.omissions import why_flat
from tilingviz.gui.state.timers import one_shot
from tilingviz.gui.tools.base import Marks, Pointer, Tool, Workbench
from tilingviz.model.errors import InputError

_DEGREES_A_PIXEL, _FRAME_MS = 0.3, 22
# Within this of flat, the picture falls flat.
_FLAT_DEGREES = 4


class TiltTool(Tool):
    name, title, key = "tilt", "Tilt into 3D", "D"
    hint = (
        "Drag to tilt the tiling into its surface. A double click, or any other tool, lays it flat."
    )
    edits_region = False
    takes_double_click = True
    _start, _tilt = np.zeros(2), (0.0, 0.0)

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._latest: Pointer | None = None
        # Showing every move of the mouse would take the time that drawing the picture needs.
        self._frame = one_shot(bench.editor, self._show_latest, _FRAME_MS)

    def why_not(self) -> str:
        return why_flat(self.region)

    def marks(self, pointer: Pointer) -> Marks:
        if self.editor.scene.style.is_tilted:
            return Marks()
        above = pointer.page + np.array([0, 24 * pointer.pixel])
        return Marks(labels=[("drag to tilt", above)], on_page=True)

    def press(self, pointer: Pointer) -> None:
        self._start, self._tilt = pointer.page, self.editor.scene.style.tilt

    def drag(self, pointer: Pointer) -> None:
        self._latest = pointer
        if not self._frame.isActive():
            self._show_latest()

    def release(self, pointer: Pointer, dragged: bool) -> None:
        self._show_latest()

    def _show_latest(self) -> None:
        pointer, self._latest = self._latest, None
        if pointer is None or self.editor.gesture_start is None:
            return
        if reason := self.why_not():
            raise InputError(reason)
        self._frame.start()
        turn = (pointer.page - self._start) / pointer.pixel * _DEGREES_A_PIXEL
        across, up = (self._tilt + turn).tolist()
        tilt = round((across + 180) % 360 - 180, 1), round(min(max(up, -90), 90), 1)
        scene = self.editor.scene
        style = scene.style.changed(tilt=(0, 0) if math.hypot(*tilt) < _FLAT_DEGREES else tilt)
        self.editor.preview_scene(replace(scene, style=style), "Tilt")

    def finish(self) -> None:
        scene = self.editor.scene
        self.editor.set_scene(replace(scene, style=scene.style.changed(tilt=(0, 0))), "Lay flat")
