"""The tool that frees a side of the outline, or single cells of the rim."""

from contextlib import suppress

import numpy as np

from tilingviz.figure.drawing import Bounds
from tilingviz.gui.region.design import required
from tilingviz.gui.tools.base import Marks, Pointer, Tool, Workbench
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Cell, cell_array
from tilingviz.model.regions.edits import Edit
from tilingviz.model.regions.orbits import cell_orbit
from tilingviz.model.regions.region import Region
from tilingviz.model.regions.rim import off_the_rim

# A side is picked from this far outside it: in sides of a cell, or in pixels if that is further.
_REACH, _REACH_PIXELS = 1.5, 24


class FreeTool(Tool):
    name, title, key = "free", "Free boundary", "U"
    needs_rows = True
    hint = (
        "Click just outside a side to free it, or a cell on the rim to free that alone. "
        "Tiles may then stick out. Another click closes it again."
    )
    shows_handles = False

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._swept: frozenset[Cell] = frozenset()
        self._frees = True
        self._latest: tuple[Region, list[frozenset[Cell]]] | None = None

    def bounds_in_view(self, figure: Bounds) -> Bounds:
        """With room for the tiles that will stick out, as the view holds still."""
        return figure.grown(1)

    def _sides(self) -> list[frozenset[Cell]]:
        if self._latest is None or self._latest[0] is not self.region:
            design = required(self.design)
            self._latest = self.region, design.outline_at(design.values).cells_along_sides()
        return self._latest[1]

    def _side_near(self, pointer: Pointer) -> frozenset[Cell]:
        def distance(cells: frozenset[Cell]) -> float:
            offsets = self.lattice.centres(cell_array(cells)) - pointer.point
            # The second nearest cell tells apart two sides that share a corner cell.
            return float(np.sort(np.hypot(*offsets.T))[:2].mean())

        nearest = min(filter(None, self._sides()), key=distance, default=frozenset())
        reach = max(_REACH, _REACH_PIXELS * pointer.pixel)
        return nearest if nearest and distance(nearest) <= reach else frozenset()

    def _target(self, pointer: Pointer) -> frozenset[Cell]:
        """The cells that a click would change, with their copies."""
        cell = self.cell(pointer)
        if self.covers(cell):
            return cell_orbit([cell], self.motions)
        cells = cell_orbit(self._side_near(pointer), self.motions)
        free = self.region.refinement.free
        if not cells <= free:
            return cells
        # A corner stays free with the other side that it is on.
        others = (side for side in self._sides() if side <= free and not side <= cells)
        return cells.difference(*others) or cells

    def _strays(self, cells: frozenset[Cell]) -> frozenset[Cell]:
        return off_the_rim(self.region.shape, self.region.hole_cells, cells)

    def marks(self, pointer: Pointer) -> Marks:
        if self.editor.gesture_start:
            return Marks()
        with suppress(InputError):
            cells = self._target(pointer)
            if cells:
                is_refused = bool(self._strays(cells))
                polygons = [self.lattice.polygons(cell_array(cells))]
                return Marks(polygons, refused=True, tint="") if is_refused else Marks(polygons)
        return Marks()

    def pans_from(self, pointer: Pointer) -> bool:
        return not self.covers(self.cell(pointer)) and not self.marks(pointer).polygons

    def press(self, pointer: Pointer) -> None:
        self._swept, cells = frozenset(), self._target(pointer)
        self._frees = not cells <= self.region.refinement.free
        if self._strays(cells):
            raise InputError("Only a cell with a side on the outer rim can be free.")
        self._sweep(cells)

    def drag(self, pointer: Pointer) -> None:
        if self.covers(cell := self.cell(pointer)):
            cells = cell_orbit([cell], self.motions)
            self._sweep(cells - self._strays(cells))

    def _sweep(self, cells: frozenset[Cell]) -> None:
        self._swept |= cells
        old = self.region.refinement.free
        region = self.region.with_just_free(old | self._swept if self._frees else old - self._swept)
        label = "Free cells" if self._frees else "Close free cells"
        self.editor.preview(Edit(region, reconciles=False), label)
