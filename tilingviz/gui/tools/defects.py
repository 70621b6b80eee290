"""The tools for holes, fixed tiles and barriers."""

from dataclasses import replace
from functools import partial

import numpy as np

from tilingviz.figure.palette import Palette
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.arrays import Point, Points
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Cell, tile_of
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.walks import cells_along, sides_along
from tilingviz.model.regions import edits
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import Edit
from tilingviz.model.regions.moved_refinement import moved_refinement
from tilingviz.model.regions.orbits import orbit
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.polygons import block_about, block_between, cells_in_polygon


class MoveTool(Tool):
    name, title, key = "move", "Move", "V"
    hint = "Click a hole or other defect to choose it, and drag to move it. Drag elsewhere to pan."
    defect_hint = f"Drag to move this defect. {Tool.defect_hint}"
    shows_centre = shows_fill_handle = True
    held, held_motions = Defects(), list[Motion]()
    start = np.zeros(2)

    def marks(self, pointer: Pointer) -> Marks:
        if self.editor.gesture_start:
            return Marks()
        return Marks.of(self.lattice, orbit(*self.bench.held_at(pointer.point)), "")

    def pans_from(self, pointer: Pointer) -> bool:
        return not edits.defect_at(self.region, pointer.point)

    def picked(self, pointer: Pointer) -> Defects:
        return edits.defect_at(self.region, pointer.point)

    def lifted(self) -> Region | None:
        held = orbit(self.held, self.held_motions)
        return edits.remove(self.region, held) if len(held.cells()) == 1 else None

    def press(self, pointer: Pointer) -> None:
        self.held, self.held_motions = self.bench.held_at(pointer.point)
        self.start = pointer.point

    def drag(self, pointer: Pointer) -> None:
        if not self.held:
            return
        if not self.lattice.is_periodic:
            raise InputError("Here a defect cannot be dragged. Remove it, and click its new place.")
        drag = pointer.point - self.start
        middle = self.lattice.centres(self.held.cells()).mean(axis=0)
        if self.lattice.has_rows and self.is_at_centre(middle + drag, pointer.pixel):
            drag = self.centre - middle
        step = Motion(self.lattice, shift=self.lattice.nearest_vertex(drag))
        rest = edits.remove(self.region, orbit(self.held, self.held_motions))
        moved = orbit(orbit(self.held, [step]), self.held_motions)
        if moved & rest.defects or edits.in_the_way(rest, moved):
            raise InputError("Another defect is in the way.")
        height = rest.refinement.height
        if height and height.at in self.held.cells():
            held = moved_refinement(Refinement(height=height), step).height
            rest = rest.refined(replace(rest.refinement, height=held))
        edit = edits.place(rest, moved)
        self.bench.pacer.propose(edit.region, partial(self.editor.preview, edit, "Move defect"))


class _PlacingTool(MoveTool):
    """A click toggles a defect. A drag from a defect moves it; from elsewhere it lays more."""

    adding = removing = ""
    laid = Defects()
    last = MoveTool.start

    def target(self, pointer: Pointer) -> Defects:
        """What a click would add."""
        raise NotImplementedError

    def own(self, pointer: Pointer) -> Defects:
        """What a click would remove instead."""
        raise NotImplementedError

    def own_with_copies(self, pointer: Pointer) -> Defects:
        own = self.own(pointer)
        return own and orbit(own, self.bench.held_at(pointer.point)[1])

    def along(self, start: Point, end: Point) -> Defects:
        """What a drag between two points lays."""
        raise NotImplementedError

    def pans_from(self, pointer: Pointer) -> bool:
        return False

    def picked(self, pointer: Pointer) -> Defects:
        return Defects()

    def marks(self, pointer: Pointer) -> Marks:
        if self.editor.gesture_start or not self.covers(self.cell(pointer)):
            return Marks()
        if own := self.own_with_copies(pointer):
            return Marks.of(self.lattice, own, "")
        new = orbit(self.target(pointer), self.motions)
        try:
            edits.check_fits(self.region, new)
        except InputError:
            return Marks.of(self.lattice, new, "", refused=True)
        return Marks.of(self.lattice, new, Palette.fixed if new.fixed else Palette.hole)

    def after_a_click(self, pointer: Pointer) -> Region | None:
        if own := self.own_with_copies(pointer):
            return edits.remove(self.region, own)
        try:
            return edits.place(self.region, orbit(self.target(pointer), self.motions)).region
        except InputError:
            return None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self.laid, self.last = Defects(), pointer.point
        if not self.held and self.covers(self.cell(pointer)):
            self.lay(self.target(pointer))

    def lay(self, more: Defects) -> None:
        laid = self.laid | orbit(more, self.motions)
        edit = edits.place(self.region, laid)
        self.laid = laid
        self.editor.preview(edit, self.adding)

    def drag(self, pointer: Pointer) -> None:
        if self.held:
            super().drag(pointer)
        else:
            start, self.last = self.last, pointer.point
            self.lay(self.along(start, pointer.point))

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if self.held and not dragged:
            if own := self.own_with_copies(pointer):
                rest = edits.remove(self.region, own)
                self.editor.preview(Edit(rest), self.removing)
            else:
                self.lay(self.target(pointer))

    def usable(self, cells: list[Cell]) -> bool:
        return self.region.hole_cells.isdisjoint(cells) and all(map(self.covers, cells))


class HoleTool(_PlacingTool):
    name, title, key = "hole", "Hole", "H"
    hint = "Click a cell to punch or mend a hole. Drag to paint holes; Shift-drag mends them."
    adding, removing = "Punch hole", "Mend hole"
    _mending = False

    def target(self, pointer: Pointer) -> Defects:
        return Defects(holes=frozenset([self.cell(pointer)]))

    def own(self, pointer: Pointer) -> Defects:
        return Defects(holes=self.region.hole_cells & {self.cell(pointer)})

    def along(self, start: Point, end: Point) -> Defects:
        return Defects(holes=edits.inside(self.region, cells_along(self.lattice, start, end)))

    def press(self, pointer: Pointer) -> None:
        self._mending = pointer.shift
        super().press(pointer)
        if self._mending:
            self.held = Defects()
            self.lay(self.target(pointer))

    def lay(self, more: Defects) -> None:
        if self._mending:
            self.laid |= orbit(more, self.motions)
            self.editor.preview(Edit(edits.remove(self.region, self.laid)), self.removing)
        else:
            super().lay(more)


class BlockTool(Tool):
    name, title, key = "block", "Large hole", "T"
    hint = (
        "Drag a triangular or square hole out from a corner. With Shift it grows about the centre."
    )
    shows_centre = shows_fill_handle = needs_rows = True
    _start = np.zeros(2)
    _is_centred = False

    def _centres_on(self, pointer: Pointer) -> bool:
        """A centre that is a vertex may be wanted as a corner, so there it takes Shift."""
        to_centre = np.linalg.norm(pointer.point - self.centre)
        to_vertex = np.linalg.norm(pointer.point - self.vertex_point(pointer))
        is_nearer = bool(to_centre < to_vertex - 1e-6)
        return pointer.shift or (is_nearer and self.is_at_centre(pointer.point, pointer.pixel))

    def _block(self, pointer: Pointer) -> Points:
        if self._is_centred:
            centred = block_about(self.row_lattice, self.centre, pointer.point)
            if centred is not None:
                return centred
        return block_between(self.row_lattice, self._start, pointer.point)

    def marks(self, pointer: Pointer) -> Marks:
        if self.editor.gesture_start:
            first, second, *_ = self._block(pointer)
            return Marks(labels=[(f"side {np.linalg.norm(second - first):.0f}", pointer.point)])
        start = self.centre if self._centres_on(pointer) else self.vertex_point(pointer)
        return Marks.cross(start, pointer.pixel)

    def press(self, pointer: Pointer) -> None:
        self._start, self._is_centred = pointer.point, self._centres_on(pointer)

    def drag(self, pointer: Pointer) -> None:
        self._punch(cells_in_polygon(self.lattice, self._block(pointer)))

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if not dragged:
            self._punch([self.cell(pointer)])

    def _punch(self, cells: list[Cell]) -> None:
        holes = orbit(Defects(edits.inside(self.region, cells)), self.motions)
        self.editor.preview(edits.place(self.region, holes), "Punch large hole")


class FixTool(_PlacingTool):
    name, title, key = "fix", "Fix tile", "F"
    hint = "Click between two cells to fix that tile, or on a fixed tile to free it."
    adding, removing = "Fix tile", "Free tile"
    shows_probability = True
    _unpaired: Cell | None = None

    def target(self, pointer: Pointer) -> Defects:
        return Defects(fixed=frozenset([self.tile(pointer)]))

    def own(self, pointer: Pointer) -> Defects:
        cell = self.cell(pointer)
        return Defects(fixed=frozenset(tile for tile in self.region.fixed_tiles if cell in tile))

    def press(self, pointer: Pointer) -> None:
        self._unpaired = None
        super().press(pointer)

    def along(self, start: Point, end: Point) -> Defects:
        """Pairs up the cells that the pointer passes."""
        taken, tiles = set(self.laid.cells()), set()
        for cell in cells_along(self.lattice, start, end):
            previous, self._unpaired = self._unpaired, None
            if cell in taken or not self.usable([cell]):
                continue
            if previous is not None and previous in self.lattice.neighbours(cell):
                tiles.add(tile_of(previous, cell))
                taken |= {previous, cell}
            else:
                self._unpaired = cell
        return Defects(fixed=frozenset(tiles))


class BarrierTool(_PlacingTool):
    name, title, key = "barrier", "Barrier", "B"
    hint = "Click a side to forbid the tile across it, or to allow it again. Drag to draw a wall."
    adding, removing = "Add barrier", "Remove barrier"

    def target(self, pointer: Pointer) -> Defects:
        return Defects(barriers=frozenset([self.tile(pointer)]))

    def own(self, pointer: Pointer) -> Defects:
        return Defects(barriers=self.region.barrier_tiles & self.target(pointer).barriers)

    def drag(self, pointer: Pointer) -> None:
        if not self.held and self.last is self.start:
            self.laid = Defects()  # the wall replaces the side that the press happened to pick
        super().drag(pointer)

    def along(self, start: Point, end: Point) -> Defects:
        walls = sides_along(self.lattice, start, end)
        return Defects(barriers=frozenset(tile for tile in walls if self.usable(list(tile))))
