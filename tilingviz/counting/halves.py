"""The paper's decomposition for any region: a matrix for each half, and Binet–Cauchy."""

import math
from dataclasses import dataclass

import flint
import numpy as np

from tilingviz.arithmetic.formatting import latex_matrix, latex_number
from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.crossing import Crossing
from tilingviz.counting.result import Step
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import is_black
from tilingviz.model.geometry.lattice import TRIANGLES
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

    cells: Array
    lower: Array
    upper: Array
    factors: tuple[int, int]

    def product(self) -> Array:
        return np.asarray(self.lower @ self.upper.T)


def _crossing(region: Region, axis: Axis, report: Report) -> tuple[Crossing, int]:
    height = -1 if region.lattice is TRIANGLES else 0
    on_line = (axis.level, axis.level - 1) if region.lattice is TRIANGLES else (0, axis.level)
    cell = axis.frame.inverse().cells([on_line])[0]
    return Crossing(Graph.of(region), axis, bool(is_black(cell)), report), height


def _is_lower(crossing: Crossing, height: int) -> tuple[Array, Array]:
    """Of the unknowns, and of the constraints."""
    sweep = crossing.sweep
    unknowns, constraints = crossing.heights[sweep.unknowns], crossing.row_heights[sweep.pivots < 0]
    return unknowns <= height, constraints <= height


def _solved(conditions: Array, vectors: Array) -> tuple[Array, int]:
    """The whole combinations of the rows of `vectors` under which those of `conditions` vanish."""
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


def _array(matrix: flint.fmpz_mat) -> Array:
    return np.array(list(map(int, matrix.entries())), object).reshape(matrix.nrows(), -1)


def half_matrices(region: Region, axis: Axis, report: Report) -> HalfMatrices:
    """For a region that has a tiling."""
    crossing, height = _crossing(region, axis, report)
    line, order = crossing.line(height), crossing.sweep.order
    unknowns, constraints = _is_lower(crossing, height)
    reduced = np.array(crossing.reduced_matrix(), object).reshape(order, order)
    a, b = (
        np.array(side(line), object).reshape(len(line), order).T
        for side in (crossing.lower, crossing.upper)
    )
    report(Progress("Forming the halves"))
    lower, below = _solved(reduced[constraints][:, unknowns].T, a[unknowns])
    upper, above = _solved(reduced[~constraints][:, ~unknowns], b[~constraints])
    return HalfMatrices(crossing.cells[line], lower, upper, (below, above))


def _shown(name: str, matrix: Array) -> tuple[str, ...]:
    return latex_matrix(name, len(matrix), matrix.shape[1], lambda i, j: int(matrix[i, j]))


def explain_by_halves(region: Region, axis: Axis, report: Report) -> list[Step]:
    """For a region that has a tiling."""
    if region.cell_count() > _MOST_CELLS:
        crossing, height = _crossing(region, axis, report)
        unknowns, constraints = _is_lower(crossing, height)
        note = Step("The halves of so large a region are not formed apart.")
        rank = int(unknowns.sum() - constraints.sum())
        return [*_steps(region, rank, len(crossing.line(height)), (), ()), note]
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
        region,
        rank,
        width,
        (*_shown("A", found.lower), *_shown("B", found.upper)),
        (*_shown("A B^T", product), f"N = {latex_number(value)}"),
    )


def _steps(
    region: Region, rank: int, width: int, halves: tuple[str, ...], product: tuple[str, ...]
) -> list[Step]:
    places = (
        f"Lozenges cross it at {rank:,} of its {width:,} free positions"
        if region.lattice is TRIANGLES
        else f"The upper half covers {rank:,} of its {width:,} free squares"
    )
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
