"""Free cells that go with an outline as it grows: whole sides, and single cells."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.form import Form, NoMemberError
from tilingviz.families.motifs import cells_beside
from tilingviz.families.places import Place, plus
from tilingviz.model.arrays import Cells, Floats
from tilingviz.model.geometry.boundary import boundary_sides
from tilingviz.model.geometry.cells import Cell, cell_list
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.shape import Shape


class Outline(NamedTuple):
    """One member's outline: its `shape` is the `form` at these `values`, moved by the `shift`."""

    form: Form
    shift: Place
    values: Values
    shape: Shape

    def coordinates(self, places: list[Place]) -> Floats:
        moved = (plus(place, self.shift) for place in places)
        return np.array([[float(x(self.values)) for x in place] for place in moved]).reshape(-1, 2)

    def origin_cells(self) -> Cells:
        """A cell at each of the form's `origins`, which moves with it by whole steps."""
        vertices = np.floor(self.coordinates(self.form.origins())).astype(np.int64)
        return self.form.lattice.cell_shift(vertices)

    def cells_along_sides(self) -> list[frozenset[Cell]]:
        """A staircase's cells belong to the straight line that they are nearest to."""
        lattice, shape = in_rows(self.form.lattice), self.shape
        if self.form.motifs:
            beside = (cells_beside(lattice, path) for path in self.form.side_paths(self.values))
            flat = (cells.reshape(-1, 2) for cells in beside)
            return [frozenset(cell_list(cells[shape.contains(cells)])) for cells in flat]
        cells, directions = boundary_sides(lattice, shape.mask())
        if not len(cells):
            return [frozenset()] * len(self.form.corners())
        middles = lattice.points(lattice.sides(cells, directions)).mean(axis=1) @ (1, 1j)
        corners = lattice.points(self.coordinates(self.form.corners())) @ (1, 1j)
        starts, ends = corners[np.array(self.form.side_ends()).T]
        along, offsets = ends - starts, middles[:, None] - starts
        shares = (offsets * along.conj()).real / np.maximum(abs(along) ** 2, 1e-9)
        distances = np.where(along == 0, np.inf, abs(offsets - shares.clip(0, 1) * along))
        nearest = distances.argmin(axis=1)
        return [frozenset(cell_list(cells[nearest == side])) for side in range(len(starts))]


class FreeCell(NamedTuple):
    """It lies at this `offset` from the cell at one of the outline's origins."""

    origin: int
    offset: Cell


@dataclass(frozen=True)
class FreeBoundary:
    """Side k of an outline starts at its corner k."""

    sides: tuple[int, ...] = ()
    cells: tuple[FreeCell, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.sides or self.cells)

    @staticmethod
    def of(free: frozenset[Cell], outline: Outline, known: tuple[int, ...] = ()) -> "FreeBoundary":
        """Each side that is wholly free, and the other cells from the nearest origin.

        A short side may be free only by the cells that it shares with its neighbours. It then
        counts if it is `known` to be free, or if all the sides are.
        """
        if not (free and outline.form.corners()):
            return FreeBoundary()
        along, left, sides = outline.cells_along_sides(), set(free), []
        are_all_free = all(cells <= free for cells in along)
        for side in sorted(range(len(along)), key=lambda k: (k not in known, -len(along[k]))):
            is_meant = side in known or (along[side] if are_all_free else along[side] & left)
            if along[side] <= free and is_meant:
                sides.append(side)
                left -= along[side]
        origins, cells = outline.origin_cells(), []
        spacing = in_rows(outline.form.lattice).cell_spacing
        for cell in sorted(left):
            offsets = cell - origins
            origin = int(np.hypot(*(offsets * spacing).T).argmin())
            cells.append(FreeCell(origin, cell_list(offsets)[origin]))
        return FreeBoundary(tuple(sorted(sides)), tuple(cells))

    def on(self, outline: Outline) -> frozenset[Cell]:
        """The cells, wherever they fall."""
        if not self:
            return frozenset()
        along, origins = outline.cells_along_sides(), outline.origin_cells()
        single = [origins[origin] + offset for origin, offset in self.cells]
        listed = cell_list(np.array(single, np.int64).reshape(-1, 2))
        return frozenset(listed).union(*(along[side] for side in self.sides))

    def fitted(self, region: Region, outline: Outline) -> Region:
        """The member with its free cells."""
        cells = self.on(outline)
        freed = region.with_just_free(cells)
        if freed.refinement.free != cells:
            raise NoMemberError("a free cell is off the rim")
        return freed
