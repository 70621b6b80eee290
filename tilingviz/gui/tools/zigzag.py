"""The tool that cuts an outline along a zigzag, and that gives a side teeth."""

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.cutting import cut
from tilingviz.families.form import Form
from tilingviz.families.motifs import nearest_direction
from tilingviz.families.side_edits import walked_outline, with_next_motif, with_polygon
from tilingviz.gui.region.design import required
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.arrays import Floats, Vertices
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.regions.edits import reshape

_SNAP_PIXELS = 14
_LONGEST_MOTIF = 4


class ZigzagTool(Tool):
    name, title, key = "zigzag", "Zigzag cut", "Z"
    needs_rows = True
    hint = (
        "Drag from the outline across the region to cut it; Shift keeps the smaller part. "
        "Click a side to change its teeth."
    )
    shows_handles = False
    _start: Vertex = (0, 0)
    _side = 0
    _is_aimed = _keeps_smaller = False

    def _outline(self) -> tuple[Form, Values]:
        design = required(self.design)
        return walked_outline(design), design.values

    def _aim(self, pointer: Pointer) -> tuple[Vertex, int, Vertices]:
        """The vertex of the outline that is meant, and the nearest side with its path.

        A corner or the middle of a side is taken from further away than other vertices.
        """
        outline, values = self._outline()
        paths = [
            (side, path) for side, path in enumerate(outline.side_paths(values)) if len(path) > 1
        ]

        if not paths:
            raise InputError("there is no outline to cut")

        def gaps(vertices: ArrayLike) -> Floats:
            return np.asarray(np.linalg.norm(self.lattice.points(vertices) - pointer.point, axis=1))

        side, path = min(paths, key=lambda each: gaps((each[1][1:] + each[1][:-1]) / 2).min())
        distances = gaps(path) / pointer.pixel
        landmarks = [0, -1, len(path) // 2] if len(path) % 2 else [0, -1]
        distances[landmarks] -= min(_SNAP_PIXELS, 1 / pointer.pixel)
        i, j = path[distances.argmin()].tolist()
        return (i, j), side, path

    def marks(self, pointer: Pointer) -> Marks:
        if self.editor.scene.no_member:
            return Marks()
        if self.editor.gesture_start:
            start = self.lattice.points(self._start)
            return Marks.cross(start, pointer.pixel)
        try:
            vertex, _, path = self._aim(pointer)
        except InputError:
            return Marks()
        marks = Marks.cross(self.lattice.points(vertex), pointer.pixel)
        marks.polygons.append(self.lattice.points(np.vstack([path, path[-2:0:-1]]))[None])
        return marks

    def press(self, pointer: Pointer) -> None:
        self._is_aimed, self._keeps_smaller = False, pointer.shift
        self._start, self._side, _ = self._aim(pointer)
        self._is_aimed = True

    def drag(self, pointer: Pointer) -> None:
        drag = pointer.point - self.lattice.points(self._start)
        if self._is_aimed and np.linalg.norm(drag) > 1:
            direction = nearest_direction(self.lattice, drag, _LONGEST_MOTIF)
            self._show(cut(*self._outline(), self._start, direction, self._keeps_smaller), "Cut")

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if self._is_aimed and not dragged:
            self._show(with_next_motif(self._outline()[0], self._side), "Change teeth")

    def _show(self, outline: Form, label: str) -> None:
        family = with_polygon(required(self.design), outline)
        self.editor.preview(
            reshape(self.region, family.outline_shape(family.values)), label, family
        )
