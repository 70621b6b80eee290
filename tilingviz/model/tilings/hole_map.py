"""What the count would be after one more hole, for each cell where that leaves a tiling."""

import math
from dataclasses import dataclass

import numpy as np

from tilingviz.model.geometry.cells import Cell, cell_list
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.regions.region import Region
from tilingviz.model.words import superscript

# The hexagon of side 129, whose two sweeps take about a gigabyte.
MOST_CELLS_MAPPED = 100_000


def is_mapped(region: Region, is_asked: bool) -> bool:
    if not region.lattice.has_rows:
        return False
    is_small = region.cell_count() <= region.row_lattice.most_cells_mapped
    return abs(region.imbalance()) == 1 and (is_asked or is_small) and not region.refinement


@dataclass(frozen=True, eq=False)
class HoleMap:
    """`logarithms` are to base 10, and hold for the cells that are `known` so far."""

    known: Grid
    logarithms: Grid

    def span(self) -> tuple[float, float]:
        values = self.logarithms.values[self.known.values]
        return (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)

    def by_cell(self) -> dict[Cell, float]:
        values = self.logarithms.values[self.known.values].tolist()
        return dict(sorted(zip(cell_list(self.known.cells()), values, strict=True)))

    def describe(self, cell: Cell) -> str | None:
        place = np.array([cell])
        return approximately(self.logarithms.at(place)[0], 5) if self.known.at(place)[0] else None


def approximately(logarithm: float, figures: int) -> str:
    """A whole number from its logarithm, which is good to 10⁻⁹: exact if short, and else marked."""
    if logarithm < 5:
        return str(round(10**logarithm))
    power = math.floor(logarithm + 10.0**-figures / 5)
    return f"≈ {10 ** (logarithm - power):.{figures - 1}f} × 10{superscript(power)}"
