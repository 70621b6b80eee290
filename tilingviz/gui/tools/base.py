"""What every tool has in common."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from tilingviz.figure.drawing import Bounds
from tilingviz.figure.picture import Picture, turn_of
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.pacer import Pacer
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.boundary import boundary_loops
from tilingviz.model.geometry.cells import Cell, directions_between, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions import orbits
from tilingviz.model.regions.edits import Defects
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.shapes.shape import corner_centre

_SNAP_PIXELS = 10


@dataclass(frozen=True, eq=False)
class Pointer:
    """Where the pointer is on the `page`, and at which `point` of the lattice's plane.

    During a gesture both are in the coordinates that the region had when it began.
    """

    page: Array
    point: Array
    pixel: float
    shift: bool = False


@dataclass
class Marks:
    """A preview, apart from the document. In the lattice's plane, unless `on_page`.

    Polygons are tinted with `wash`, or only outlined if that is empty.
    """

    polygons: list[Array] = field(default_factory=list)
    lines: list[Array] = field(default_factory=list)
    labels: list[tuple[str, Array]] = field(default_factory=list)
    refused: bool = False
    on_page: bool = False
    wash: str = "#8fc3f5"

    @staticmethod
    def cross(at: Array, pixel: float, on_page: bool = False) -> "Marks":
        arms = 7 * pixel * np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
        return Marks(lines=[at + arms], on_page=on_page)

    @staticmethod
    def of(lattice: Lattice, defects: Defects, wash: str, refused: bool = False) -> "Marks":
        fixed = tile_array(defects.fixed)
        tiles = lattice.tile_polygons(fixed[:, 0], directions_between(fixed[:, 0], fixed[:, 1]))
        shown = holes_of(lattice, defects.holes)[:400]
        loops = (
            loop for hole in shown for loop in boundary_loops(lattice, Grid.of_cells(hole.cells))
        )
        return Marks(
            [*(lattice.points(loop)[None] for loop in loops), tiles],
            [lattice.points(lattice.shared_sides(defects.barriers))],
            refused=refused,
            wash=wash,
        )


@dataclass
class Workbench:
    """What the tools of one canvas share."""

    editor: Editor
    picture: Callable[[], Picture]
    # Opens a box at a point of the page with some text in it, and reports what is typed.
    ask: Callable[[Array, str, Callable[[str], None]], None]
    pacer: Pacer
    symmetry: str = "none"
    weight: Fraction = Fraction(1, 2)  # that the weight tool gives
    highlighted: Defects = field(default_factory=Defects)


class Tool:
    """A gesture is `press`, some `drag`s, then `release`. An `InputError` refuses a step."""

    name = title = key = hint = ""
    shows_handles, shows_centre = True, False
    edits_region = True

    def __init__(self, bench: Workbench) -> None:
        self.bench, self.editor = bench, bench.editor

    @property
    def region(self) -> Region:
        """As it was before the gesture."""
        return (self.editor.gesture_start or self.editor.state).document.scene.region

    @property
    def lattice(self) -> Lattice:
        return self.region.lattice

    @property
    def motions(self) -> list[Motion]:
        if self.region.refinement.symmetry:
            return list(self.region.motions())
        return orbits.group(self.region.shape, self.bench.symmetry)

    @property
    def centre(self) -> Array:
        return corner_centre(self.region.shape)

    def is_at_centre(self, point: Array, pixel: float) -> bool:
        return bool(np.linalg.norm(point - self.centre) <= _SNAP_PIXELS * pixel)

    def turn(self, lattice: Lattice) -> Array:
        return turn_of(lattice, self.editor.scene.style)

    def cell(self, pointer: Pointer) -> Cell:
        return self.lattice.cell_at(pointer.point)

    def covers(self, cell: Cell) -> bool:
        return bool(self.region.shape.contains(np.array([cell]))[0])

    def room(self, figure: Bounds) -> Bounds:
        """What should be in view for working with this tool."""
        return figure

    def marks(self, pointer: Pointer) -> Marks:
        return Marks()

    def lifted(self) -> Region | None:
        """The region without the single hole that is being dragged, if one is."""
        return None

    def press(self, pointer: Pointer) -> None:
        """The button went down."""

    def drag(self, pointer: Pointer) -> None:
        """The pointer has moved further than a click's tremor."""

    def release(self, pointer: Pointer, dragged: bool) -> None:
        """The button came up."""

    def remove(self, pointer: Pointer) -> None:
        """A right click, for a tool that does not edit the region."""

    def finish(self) -> None:
        """A double click: complete what several clicks have built."""

    def is_half_done(self) -> bool:
        """Whether something is being built over several clicks."""
        return False

    def take_back(self) -> None:
        """Undo the last step of what is half done."""

    def abandon(self) -> None:
        """Forget what is half done."""
