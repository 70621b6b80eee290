"""The tools that drag out a new outline, and the handles that resize one."""

import numpy as np

from tilingviz.figure.drawing import Bounds
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.lattice import SQUARES, TRIANGLES, Lattice
from tilingviz.model.regions.edits import has_centred_defects, reshape
from tilingviz.model.shapes import sizing
from tilingviz.model.shapes.shape import SidedShape

HANDLE_OFFSET_PIXELS = 11
_LEAST_CELLS_ACROSS = 32


def outline_marks(placed: sizing.Placed, turn: Array, pixel: float, filled: bool) -> Marks:
    """A shape's outline and side lengths, where it would lie."""
    shape, shift = placed
    assert isinstance(shape, SidedShape)
    origin = shape.lattice.points(shift)
    places = (sizing.handles(shape) + 34 * pixel * sizing.side_normals(shape) - origin) @ turn
    labels = [(str(length), at) for length, at in zip(shape.lengths, places, strict=True) if length]
    polygons = [((shape.corners() - origin) @ turn)[None]] if filled else []
    return Marks(polygons, labels=labels, on_page=True)


class _ShapeTool(Tool):
    on: Lattice
    _start = np.zeros(2)

    def between(self, start: Array, end: Array, even: bool) -> sizing.Placed:
        raise NotImplementedError

    def room(self, figure: Bounds) -> Bounds:
        return figure.grown(max(_LEAST_CELLS_ACROSS - max(figure.width, figure.height), 0) / 2)

    def _placed(self, start: Array, end: Array, even: bool) -> sizing.Placed:
        back = self.turn(self.on).T
        return self.between(start @ back, end @ back, even)

    def marks(self, pointer: Pointer) -> Marks:
        turn = self.turn(self.on)
        if not self.editor.gesture_start:
            vertex = self.on.points(self.on.nearest_vertex(pointer.page @ turn.T)) @ turn
            return Marks.cross(vertex, pointer.pixel, on_page=True)
        try:
            return outline_marks(
                self._placed(self._start, pointer.page, pointer.shift), turn, pointer.pixel, True
            )
        except InputError:
            return Marks(labels=[("too large", pointer.page)], refused=True, on_page=True)

    def press(self, pointer: Pointer) -> None:
        self._start = pointer.page

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if not dragged:
            raise InputError("Hold the button and drag to give the shape its size.")
        placed = self._placed(self._start, pointer.page, pointer.shift)
        self.editor.preview(reshape(self.region, *placed), f"Draw {self.title}")


class HexagonTool(_ShapeTool):
    name, title, key, on = "hexagon", "Hexagon", "1", TRIANGLES
    hint = "Drag out a hexagon. Shift makes it regular."

    def between(self, start: Array, end: Array, even: bool) -> sizing.Placed:
        return sizing.hexagon_between(start, end, even)


class DiamondTool(_ShapeTool):
    name, title, key, on = "diamond", "Aztec diamond", "2", SQUARES
    hint = "Drag out an Aztec diamond."

    def between(self, start: Array, end: Array, even: bool) -> sizing.Placed:
        return sizing.diamond_between(start, end)


class AztecTool(_ShapeTool):
    name, title, key, on = "aztec", "Aztec rectangle", "3", SQUARES
    hint = "Drag an Aztec rectangle from one of its corners to the opposite one."

    def between(self, start: Array, end: Array, even: bool) -> sizing.Placed:
        return sizing.aztec_between(start, end)


class RectangleTool(_ShapeTool):
    name, title, key, on = "rectangle", "Rectangle", "4", SQUARES
    hint = "Drag out a rectangle of squares. Shift makes it a square."

    def between(self, start: Array, end: Array, even: bool) -> sizing.Placed:
        return sizing.rectangle_between(start, end, even)


class HandleTool(Tool):
    """Not on the tool bar: it takes over when a press lands on a handle."""

    hint = "Drag to move this side. Shift-drag moves all sides alike."
    side = 0
    _keeps_centre = _moves_all = False
    _start = np.zeros(2)

    def places(self, pixel: float) -> Array:
        """The handles of the current shape, in the lattice's plane."""
        shape = self.editor.region.shape
        if not isinstance(shape, SidedShape):
            return np.zeros((0, 2))
        return np.asarray(
            sizing.handles(shape) + HANDLE_OFFSET_PIXELS * pixel * sizing.side_normals(shape)
        )

    def _placed(self, pointer: Pointer) -> sizing.Placed:
        shape = self.region.shape
        assert isinstance(shape, SidedShape)
        if not self.editor.gesture_start:
            return shape, (0, 0)
        dragged = sizing.both_sides_dragged if self._keeps_centre else sizing.side_dragged
        drag = (pointer.page - self._start) @ self.turn(self.lattice).T
        return (sizing.ring_dragged if self._moves_all else dragged)(shape, self.side, drag)

    def marks(self, pointer: Pointer) -> Marks:
        try:
            return outline_marks(
                self._placed(pointer), self.turn(self.lattice), pointer.pixel, False
            )
        except InputError:
            return Marks()

    def press(self, pointer: Pointer) -> None:
        self._start = pointer.page
        self._moves_all = pointer.shift
        repeated = len(self.motions) > 1 and not self.region.is_plain
        self._keeps_centre = repeated or has_centred_defects(self.region)

    def drag(self, pointer: Pointer) -> None:
        self.editor.preview(reshape(self.region, *self._placed(pointer)), "Move side")
