"""The tools that add cells to the outline and take them away."""

from collections.abc import Iterable

import numpy as np

from tilingviz.figure.drawing import Bounds
from tilingviz.gui.tools.base import Marks, Pointer, Tool, Workbench
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import STEPS, Cell, Vertex
from tilingviz.model.geometry.walks import cells_along
from tilingviz.model.regions import edits
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.orbits import cell_orbit
from tilingviz.model.shapes.polygons import cells_in_polygon

_SPARE_CELLS = 2


class _FreeTool(Tool):
    shows_handles = False

    def why_not(self) -> str:
        return "" if self.lattice.is_periodic else edits.NO_LATTICE

    def bounds_in_view(self, figure: Bounds) -> Bounds:
        return figure.grown(_SPARE_CELLS)


class BrushTool(_FreeTool):
    name, title, key = "brush", "Brush", "P"
    hint = "Drag to add cells to the region."
    adds = True
    _cells: frozenset[Cell] = frozenset()
    _last = np.zeros(2)

    def marks(self, pointer: Pointer) -> Marks:
        cells = cell_orbit([self.cell(pointer)], self.motions)
        return Marks.of(
            self.lattice, Defects(cells), Marks.tint if self.adds else "", refused=not self.adds
        )

    def press(self, pointer: Pointer) -> None:
        self._cells, self._last = frozenset(), pointer.point
        self.drag(pointer)

    def drag(self, pointer: Pointer) -> None:
        passed = cells_along(self.lattice, self._last, pointer.point)
        self._last = pointer.point
        cells = self._cells | cell_orbit(passed, self.motions)
        if cells != self._cells:
            self.editor.preview(edits.paint(self.region, cells, self.adds), self.title)
            self._cells = cells

    def release(self, pointer: Pointer, dragged: bool) -> None:
        self.editor.preview(
            edits.standardise(edits.paint(self.region, self._cells, self.adds)), self.title
        )


class EraserTool(BrushTool):
    name, title, key = "eraser", "Eraser", "E"
    hint = "Drag to take cells out of the region."
    adds = False


class PolygonTool(_FreeTool):
    name, title, key = "polygon", "Polygon", "G"
    hint = "Click the corners, then the first again. Shift on that click cuts the polygon out."
    takes_double_click = True

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._corners: list[Vertex] = []
        self._cutting = False

    def is_half_done(self) -> bool:
        return bool(self._corners)

    def take_back(self) -> None:
        self._corners.pop()

    def marks(self, pointer: Pointer) -> Marks:
        points = self.lattice.points([*self._corners, self.lattice.nearest_vertex(pointer.point)])
        diamond = 5 * pointer.pixel * STEPS
        return Marks(
            [points[None], points[:, None] + diamond], [points[None]], refused=pointer.shift
        )

    def release(self, pointer: Pointer, dragged: bool) -> None:
        self._cutting = pointer.shift
        corner = self.lattice.nearest_vertex(pointer.point)
        if len(self._corners) > 2 and corner in (self._corners[0], self._corners[-1]):
            self.finish()
        elif corner not in self._corners[-1:]:
            self._corners.append(corner)

    def finish(self) -> None:
        if len(self._corners) > 2:
            corners, self._corners = self._corners, []
            self._fill(cells_in_polygon(self.lattice, self.lattice.points(corners)))

    def _fill(self, cells: Iterable[Cell]) -> None:
        chosen = cell_orbit(cells, self.motions)
        if not chosen:
            raise InputError("That polygon encloses no cell.")
        self.editor.apply(
            edits.standardise(edits.paint(self.region, chosen, not self._cutting)), self.title
        )

    def abandon(self) -> None:
        self._corners = []
