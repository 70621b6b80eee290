"""Dragging the axis of the split view. It needs no choosing: the gap is its handle."""

from dataclasses import replace

from tilingviz.gui.tools.base import Pointer, Tool
from tilingviz.model.arrays import Point


class AxisTool(Tool):
    name = "axis"
    hint = "Drag the axis to cut the region somewhere else."
    edits_region = False
    _start, _shift = 0.0, 0

    def _across(self, page: Point) -> float:
        """The coordinate of a point of the page along the axis's normal."""
        picture = self.bench.picture()
        return float(page @ picture.turn.T @ picture.axis.normal())

    def is_under(self, pointer: Pointer) -> bool:
        picture = self.bench.picture()
        if not picture.is_split or picture.axis_ends is None:
            return False
        distance = self._across(pointer.page) - picture.axis_ends[0] @ picture.axis.normal()
        return bool(abs(distance) < 0.04 * picture.extent)

    def _shift_of(self, wanted: int) -> int:
        """As much of a shift from the usual axis as stays within the shape."""
        picture = self.bench.picture()
        usual = replace(picture, style=replace(picture.style, axis_shift=0)).axis
        return usual.shifted(wanted, self.region.shape).level - usual.level

    def press(self, pointer: Pointer) -> None:
        self._start = self._across(pointer.page)
        self._shift = self._shift_of(self.editor.scene.style.axis_shift)

    def drag(self, pointer: Pointer) -> None:
        spacing = self.bench.picture().axis.level_spacing
        lines = round((self._across(pointer.page) - self._start) / spacing)
        scene = self.editor.scene
        style = replace(scene.style, axis_shift=self._shift_of(self._shift + lines))
        self.editor.preview_scene(replace(scene, style=style), "Move axis")
