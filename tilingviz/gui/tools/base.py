"""What every tool has in common."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from tilingviz.families.copies import motions_named
from tilingviz.families.family import Family
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.picture import Picture, turn_of
from tilingviz.gui.region.design import shapes_of
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.pacer import Pacer
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.model.arrays import Cells, Matrix, Point, Points
from tilingviz.model.geometry.boundary import boundary_loops
from tilingviz.model.geometry.cells import Cell, Tile, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import RowLattice, why_not_rows
from tilingviz.model.regions import orbits
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import defect_at
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.shapes.shape import corner_centre

CROSS_PIXELS = 7 * np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])  # [arm, end]
_SNAP_PIXELS = 10
_MOST_HOLES_MARKED = 400


@dataclass(frozen=True, eq=False)
class Pointer:
    """Where the pointer is on the `page`, and at which `point` of the lattice's plane.

    During a gesture both are in the coordinates that the region had when it began.
    """

    page: Point
    point: Point
    pixel: float  # the length of one, on the page
    shift: bool = False


@dataclass
class Marks:
    """A preview, apart from the document. In the lattice's plane, unless `on_page`.

    Each array of `polygons` or `lines` is [shape, corner]. Polygons are filled with the colour
    `tint`, or only outlined if that is empty.
    """

    polygons: list[Points] = field(default_factory=list)
    lines: list[Points] = field(default_factory=list)
    labels: list[tuple[str, Point]] = field(default_factory=list)
    refused: bool = False
    on_page: bool = False
    tint: str = "#8fc3f5"
    colour: str = ACCENT  # of the lines, unless they are `refused`

    @staticmethod
    def cross(at: Point, pixel: float, on_page: bool = False) -> "Marks":
        return Marks(lines=[at + pixel * CROSS_PIXELS], on_page=on_page)

    @staticmethod
    def of(lattice: Lattice, defects: Defects, tint: str, refused: bool = False) -> "Marks":
        shown = holes_of(lattice, defects.holes)[:_MOST_HOLES_MARKED]
        holes = [each for hole in shown for each in _polygons_of(lattice, hole.cells)]
        fixed, barriers = map(tile_array, (defects.fixed, defects.barriers))
        return Marks(
            [*holes, lattice.shapes_of(fixed[lattice.are_neighbours(fixed)])],
            [lattice.sides_between(barriers[lattice.are_neighbours(barriers)])],
            refused=refused,
            tint=tint,
        )


def _polygons_of(lattice: Lattice, cells: Cells) -> list[Points]:
    """The loops round the cells, where they can be traced, and else each cell."""
    if not isinstance(lattice, RowLattice):
        return [lattice.polygons(cells)]
    return [lattice.points(loop)[None] for loop in boundary_loops(lattice, Grid.of_cells(cells))]


@dataclass(eq=False)
class Workbench:
    """What the tools of one canvas share."""

    editor: Editor
    picture: Callable[[], Picture]
    # Opens a box at a point of the page with some text in it, and reports what is typed.
    ask: Callable[[Point, str, Callable[[str], None]], None]
    pacer: Pacer
    weight: Fraction = Fraction(1, 2)  # that the weight tool gives

    def reset(self) -> None:
        self.weight = Workbench.weight

    @property
    def motions(self) -> list[Motion]:
        """The symmetries by which an edit is repeated, with the identity."""
        region = self.editor.before_gesture.document.scene.region
        if region.refinement.symmetry:
            return list(region.motions())
        return orbits.group(region.shape, self.editor.repeat_by)

    def held_at(self, point: Point) -> tuple[Defects, list[Motion]]:
        """The defect at a point with the rest of its row, and the motions that give its copies."""
        scene = self.editor.before_gesture.document.scene
        held, family = defect_at(scene.region, point), scene.family
        index = family.index_of(held) if held and family and not scene.no_member else None
        if family is None or index is None:
            return held, self.motions
        defect = family.defects[index]
        for part in family.motif_of(index):
            if defect.is_row and family.defects[part].role != "weight":
                held |= family.cells_of(family.defects[part], family.values)
        is_linked = defect.copies != "none"
        return held, motions_named(family, defect.copies) if is_linked else self.motions


class Tool:
    """A gesture is `press`, some `drag`s, then `release`. An `InputError` refuses a step.

    Each step shows its whole result by `editor.preview`, and the last one becomes one undo step.
    A tool is offered once it is listed in `catalogue.py`.
    """

    name = ""  # of its command and of its icon
    title = key = hint = ""
    defect_hint = "A right click or Delete removes it."  # while the pointer is on a defect
    edits_region = True
    needs_rows = False  # so that it is greyed off triangles and squares
    shows_handles = True  # otherwise the lattice's vertices are shown, and the view holds still
    shows_centre = False
    shows_fill_handle = False
    shows_probability = False  # of the nearest tile, in the status bar
    takes_double_click = False  # as `finish`, and not as a second press

    def __init__(self, bench: Workbench) -> None:
        self.bench, self.editor = bench, bench.editor

    @property
    def region(self) -> Region:
        """The region as it was before the gesture."""
        return self.editor.before_gesture.document.scene.region

    @property
    def lattice(self) -> Lattice:
        return self.region.lattice

    @property
    def row_lattice(self) -> RowLattice:
        return self.region.row_lattice

    @property
    def design(self) -> Family | None:
        """The drawing before the gesture as shapes, unless it is too intricate."""
        return shapes_of(self.editor.before_gesture.document.scene, self.editor.repeat_by)

    @property
    def motions(self) -> list[Motion]:
        return self.bench.motions

    @property
    def centre(self) -> Point:
        return corner_centre(self.region.shape)

    def is_at_centre(self, point: Point, pixel: float) -> bool:
        return bool(np.linalg.norm(point - self.centre) <= _SNAP_PIXELS * pixel)

    def turn(self, lattice: Lattice) -> Matrix:
        """The rotation from a lattice's plane to the page."""
        return turn_of(lattice, self.editor.scene.style)

    def cell(self, pointer: Pointer) -> Cell:
        return self.lattice.cell_at(pointer.point)

    def tile(self, pointer: Pointer) -> Tile:
        return self.lattice.nearest_tile(pointer.point)

    def vertex_point(self, pointer: Pointer) -> Point:
        return self.lattice.points(self.lattice.nearest_vertex(pointer.point))

    def covers(self, cell: Cell) -> bool:
        return bool(self.region.shape.contains(np.array([cell]))[0])

    def why_not(self) -> str:
        """Why the tool cannot be used on this region, or else nothing."""
        return why_not_rows(self.lattice) if self.needs_rows else ""

    def bounds_in_view(self, figure: Bounds) -> Bounds:
        """What should be in view for working with this tool."""
        return figure

    def marks(self, pointer: Pointer) -> Marks:
        """The preview that follows the pointer."""
        return Marks()

    def after_a_click(self, pointer: Pointer) -> Region | None:
        """The region that a click here would make, if the tool knows. It is counted ahead."""
        return None

    def pans_from(self, pointer: Pointer) -> bool:
        """Whether a drag from here moves the view, and is no gesture."""
        return False

    def lifted(self) -> Region | None:
        """The region without the single hole that is being dragged, if one is."""
        return None

    def press(self, pointer: Pointer) -> None:
        """The button went down."""

    def drag(self, pointer: Pointer) -> None:
        """The pointer has moved further than a click's tremor."""

    def release(self, pointer: Pointer, dragged: bool) -> None:
        """The button came up."""

    def picked(self, pointer: Pointer) -> Defects:
        """The defect that a gesture which ended here chooses in the panel's list."""
        return Defects()

    def remove(self, pointer: Pointer) -> None:
        """Take a right click, if the tool does not edit the region."""

    def finish(self) -> None:
        """Take a double click, which completes what several clicks have built."""

    def is_half_done(self) -> bool:
        """Whether something is being built over several clicks."""
        return False

    def take_back(self) -> None:
        """Undo the last step of what is half done."""

    def abandon(self) -> None:
        """Forget what is half done."""
