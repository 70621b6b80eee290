"""A sheet for any cells. They are drawn one by one, as they have no rows to be joined along."""

import numpy as np

from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Mask, Points, Tiles
from tilingviz.model.geometry.cells import cell_array, is_lesser
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.tilings.partners import tiles_at


class MeshSheet(Sheet):
    @property
    def is_dense(self) -> bool:
        return False

    def fill(self, name: str, mask: Grid, colour: str) -> None:
        self.polygons(name, self.lattice.polygons(mask.cells()), colour, abutting=True)

    def boundary(self, mask: Grid) -> Points:
        pairs, sides = self._sides(mask)
        return sides[~mask.at(pairs[:, 1])]

    def inner_sides(self, mask: Grid) -> Points:
        pairs, sides = self._sides(mask)
        return sides[mask.at(pairs[:, 1])]

    def tile_sides(self, partners: Grid) -> Points:
        pairs, sides = self._sides(partners.with_values(partners.values > 0))
        is_covered: Mask = (pairs == tiles_at(self.lattice, partners, pairs[:, 0])).all(axis=(1, 2))
        return sides[~is_covered]

    def _sides(self, mask: Grid) -> tuple[Tiles, Points]:
        """Each side of the mask's cells once: the cell and the one across it, and its two ends."""
        cells = cell_array([]) if self.lattice.is_graph else mask.cells()  # a vertex has no sides
        cells, directions = self.lattice.all_sides(cells)
        pairs = self.lattice.tiles_from(cells, directions)
        once = np.flatnonzero(is_lesser(cells, pairs[:, 1]) | ~mask.at(pairs[:, 1]))
        return pairs[once], self.lattice.side_points(cells[once], directions[once])
