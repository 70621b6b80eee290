"""The paper's decomposition for any region: a matrix for each half, and Binet–Cauchy."""

import math
from dataclasses import dataclass

import flint
import numpy as np

from tilingviz.arithmetic.formatting import latex_matrix, latex_number
from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.crossing import Crossing
from tilingviz.counting.result import Step
from tilingviz.model.arrays import Cells, LongNumbers
from tilingviz.model.geometry.cells import is_black
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region

# A little over the hexagon of side 100. The halves of a larger region are only described.
_MOST_CELLS = 70_000
# Echelon form keeps the entries short, which matters only for a matrix that can be shown.
_MOST_TIDIED = 12


@dataclass(frozen=True, eq=False)
class HalfMatrices:
    """Each has a column for each of the `cells`, which lie on the axis or just under it.

    For a set of them that the upper half takes, the minors on those columns, times `factors`, are
    the numbers of tilings of the two halves, up to sign. A factor is 1 unless there are no rows.
    """

    cells: Cells
    lower: LongNumbers
    upper: LongNumbers
    factors: tuple[int, int]

    def product(self) -> LongNumbers:
        return np.asarray(self.lower @ self.upper.T)


class _Cut:
    """A sweep toward an axis, stopped at the `line` of cells that lie on it or just under it."""

    def __init__(self, region: Region, axis: Axis, report: Report) -> None:
        cell = axis.cells_beside(np.array([0]))[0, 1]
        (height,) = axis.heights(cell)
        self.crossing = crossing = Crossing(Graph.of(region), axis, bool(is_black(cell)), report)
        self.line = crossing.line(height)
        self.is_lower_unknown = crossing.heights[crossing.sweep.unknowns] <= height
        self.is_lower_constraint = crossing.row_heights[crossing.sweep.pivots < 0] <= height


def _solved(conditions: LongNumbers, vectors: LongNumbers) -> tuple[LongNumbers, int]:
    """A basis of the whole combinations of rows that take `conditions` to 0, applied to `vectors`.

    The index of the conditions is a factor of each count. It goes into the first row if there is
    one, and otherwise comes back beside the rows.
    """
    number, factor = conditions.shape[1], 1
    if number:
        echelon, change = flint.fmpz_mat(conditions.tolist()).hnf(transform=True)
        factor = math.prod(int(echelon[i, i]) for i in range(number))
        vectors = _array(change)[number:] @ vectors
    if 0 < len(vectors) <= _MOST_TIDIED:
        vectors = _array(flint.fmpz_mat(vectors.tolist()).hnf())
    if not len(vectors):
        return vectors, factor
    return np.concatenate([vectors[:1] * factor, vectors[1:]]), 1


def _array(matrix: flint.fmpz_mat) -> LongNumbers:
    return np.array(list(map(int, matrix.entries())), object).reshape(matrix.nrows(), -1)


def half_matrices(region: Region, axis: Axis, report: Report) -> HalfMatrices:
    """The region must have a tiling. Each half meets its own constraints with its own unknowns."""
    cut = _Cut(region, axis, report)
    crossing, order = cut.crossing, cut.crossing.sweep.order
    unknowns, constraints = cut.is_lower_unknown, cut.is_lower_constraint
    reduced = np.array(crossing.reduced_matrix(), object).reshape(order, order)
    a = np.array(crossing.lower(cut.line), object).reshape(len(cut.line), order).T
    b = np.array(crossing.upper(cut.line), object).reshape(len(cut.line), order).T
    report(Progress("Forming the halves"))
    lower, below = _solved(reduced[constraints][:, unknowns].T, a[unknowns])
    upper, above = _solved(reduced[~constraints][:, ~unknowns], b[~constraints])
    return HalfMatrices(crossing.cells[cut.line], lower, upper, (below, above))


def _shown(name: str, matrix: LongNumbers) -> tuple[str, ...]:
    return latex_matrix(name, len(matrix), matrix.shape[1], lambda i, j: int(matrix[i, j]))


def explain_by_halves(region: Region, axis: Axis, report: Report) -> list[Step]:
    """The region must have a tiling."""
    if region.cell_count() > _MOST_CELLS:
        cut = _Cut(region, axis, report)
        note = Step("The halves of so large a region are not formed apart.")
        rank = int(cut.is_lower_unknown.sum() - cut.is_lower_constraint.sum())
        return [*_steps(axis, rank, len(cut.line), (), ()), note]
    found = half_matrices(region, axis, report)
    rank, width = found.lower.shape
    if not rank:
        below, above = map(latex_number, found.factors)
        text = "Cut the region along the axis. No tile crosses it, so the halves' counts multiply."
        total = latex_number(math.prod(found.factors))
        return [Step(text, (rf"N = {below} \cdot {above}", f"N = {total}"))]
    product = found.product()
    value = abs(determinant(product.tolist(), region.cell_count() + 1, report))
    return _steps(
        axis,
        rank,
        width,
        (*_shown("A", found.lower), *_shown("B", found.upper)),
        (*_shown("A B^T", product), f"N = {latex_number(value)}"),
    )


def _steps(
    axis: Axis, rank: int, width: int, halves: tuple[str, ...], product: tuple[str, ...]
) -> list[Step]:
    if axis.halves_cells:
        places = f"The upper half covers {rank:,} of its {width:,} free {axis.lattice.name}"
    else:
        tiles = f"{axis.lattice.tile_name.capitalize()}s"
        places = f"{tiles} cross it at {rank:,} of its {width:,} free positions"
    return [
        Step(f"Cut the region along the axis. {places}. Call that set S: it dents both halves."),
        Step(
            "By Kasteleyn's theorem, a dented half's count is a determinant. Gaussian elimination "
            f"toward the axis leaves a {rank:,} by {width:,} matrix for each half: A below and B "
            "above. Their minors on the columns S are the halves' counts, up to sign.",
            halves,
        ),
        Step(
            "The Binet–Cauchy formula turns the sum over all S into one determinant.",
            (r"N = \sum_{S} |\det A_S \, \det B_S| = |\det A B^T|", *product),
        ),
    ]
