"""The handle that draws a defect out into a row. It needs no choosing."""

from dataclasses import replace

import numpy as np

from tilingviz.families.defects import Row
from tilingviz.families.design import with_defect
from tilingviz.families.filling import drawn_out
from tilingviz.families.places import plus
from tilingviz.gui.region.design import required
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.arrays import Cells, Point
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import Edit, defect_at

_OFFSET_PIXELS = 9


class FillTool(Tool):
    """The handle belongs to the defect that the pointer was on last."""

    name = "fill"
    hint = "Drag this handle to repeat the defect in a row. With Shift, a new row leaves gaps."
    _pointed: Point | None = None
    _start, _picked, _gap = np.zeros(2), Defects(), 0

    def _under(self, point: Point) -> Defects:
        """A weighted tile stands as a fixed one."""
        if found := defect_at(self.region, point):
            return found
        tile = self.lattice.nearest_tile(point)
        is_weighted = any(tile == each for each, _ in self.region.refinement.weights.tiles)
        return Defects(fixed=frozenset([tile])) if is_weighted else Defects()

    def notice(self, point: Point) -> None:
        if self.lattice.has_rows and self._under(point):
            self._pointed = point

    def abandon(self) -> None:
        self._pointed = None

    def _last_cells(self) -> Cells:
        """Those of the defect, or of the last one in its row."""
        picked = Defects() if self._pointed is None else self._under(self._pointed)
        family = self.editor.scene.family
        index = family.index_of(picked) if picked and family else None
        if family is None or index is None or not family.defects[index].is_row:
            return cell_array(picked.cells())
        defect = family.defects[index]
        last = replace(defect, row=Row())
        last = last.with_shift(plus(defect.shift(family.outline), defect.row.span), family.outline)
        return cell_array(family.cells_of(last, family.values).cells())

    def place(self, pixel: float) -> Point | None:
        """In the lattice's plane, just off the corner that is seen at the lower right."""
        cells = (
            self._last_cells() if self.lattice.has_rows and not self.editor.scene.no_member else ()
        )
        if not len(cells):
            return None
        outward = np.array([1, -0.9]) @ self.turn(self.lattice).T
        corners = self.lattice.polygons(cells).reshape(-1, 2)
        return np.asarray(corners[(corners @ outward).argmax()] + _OFFSET_PIXELS * pixel * outward)

    def marks(self, pointer: Pointer) -> Marks:
        family = self.editor.scene.family
        index = family.index_of(self._picked) if family and self.editor.gesture_start else None
        if family is None or index is None or not family.defects[index].is_row:
            return Marks()
        count = family.defects[index].row.count
        text = f"{count} = {count(family.values)}" if count.degree else str(count)
        above = 26 * pointer.pixel * self.turn(self.lattice)[:, 1]
        return Marks(labels=[(text, pointer.point + above)])

    def picked(self, pointer: Pointer) -> Defects:
        return self._picked

    def press(self, pointer: Pointer) -> None:
        assert self._pointed is not None
        self._start, self._picked = pointer.point, self._under(self._pointed)
        self._gap = int(pointer.shift)

    def drag(self, pointer: Pointer) -> None:
        design = required(self.design)
        index = design.index_of(self._picked)
        if index is None:
            raise InputError("there are too many weighted tiles to draw one out")
        drag = pointer.point - self._start
        # Past the outline or another defect, the row goes as far as it can.
        for share in np.linspace(1, 0, min(round(2 * np.linalg.norm(drag)), 40) + 2)[:-1]:
            row, values = drawn_out(design.defects[index], design, share * drag, self._gap)
            family = with_defect(design, index, row, values, self.motions)
            region, reason = family.as_far_as_possible(family.values)
            if region is not None and not reason:
                self.editor.preview(Edit(region, reconciles=False), "Draw out a row", family)
                return
        raise InputError(reason)
