"""The map of the next hole, a line of cells at a time.

The region has one cell too many, so its reduced matrix M lacks one row. With a and b as in
`crossing`, removing the cell v adds the row a_v. It also takes away v's ray, which changes the sign
of all that crosses the line from v onward. So the count without v is the absolute determinant of

    M − 2 Σ b_s a_sᵀ over s ≥ v,   with the last row a_v.

Moving on to v + 1 adds 2 b_v times the last row to the others, which keeps the determinant. Then it
replaces the last row. So the ratio of two counts is one coordinate of a_(v+1), and needs no new
determinant.
"""

import math
from collections.abc import Iterator

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision, solve, trying_precision
from tilingviz.counting.crossing import Crossing, Rows
from tilingviz.counting.obstruction import obstruction
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Progress, Report, renamed
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import MOST_CELLS_MAPPED, HoleMap

_TOLERANCE = 1e-11
Balls = list[flint.arb]


def hole_map(region: Region, report: Report) -> HoleMap:
    *_, whole = growing_hole_map(region, report)
    return whole


def growing_hole_map(region: Region, report: Report) -> Iterator[HoleMap]:
    """One map, which has another line each time that it is yielded."""
    _check(region)
    found = HoleMap(Grid.zeros(region.shape.box), Grid.zeros(region.shape.box, float))
    blocked = obstruction(region)
    yield found
    if blocked is None or not len(blocked.helpful):
        return
    crossing = _cheapest_crossing(region, report)
    is_helpful = Grid.of_cells(blocked.helpful).at(crossing.cells)
    reduced, heights = crossing.reduced_matrix(), np.unique(crossing.heights[is_helpful]).tolist()
    bits = 128  # what one line needed is the first try for the next
    for done, height in enumerate(heights):
        relay = renamed(report, "Map of the next hole", done / len(heights))
        line = crossing.line(height)
        a, b = crossing.lower(line), crossing.upper(line)
        # In a run of helpful cells no count is 0, so no step divides by 0.
        run_ends = np.flatnonzero(np.diff(is_helpful[line], prepend=0, append=0))
        for first, stop in run_ends.reshape(-1, 2).tolist():
            matrix = _matrix_without(reduced, a[first:], b[first:])
            while (values := _walk(matrix, a[first:stop], b[first:stop], bits, relay)) is None:
                bits += bits // 6
            places = found.known.index(crossing.cells[line[first:stop]])
            found.known.values[places], found.logarithms.values[places] = True, values
        yield found


def _check(region: Region) -> None:
    region.refinement.refuse("the map of the next hole")
    if abs(region.imbalance()) != 1:
        raise InputError(
            "the map of the next hole needs one cell too many of a colour, and this region has "
            + region.describe_colours()
        )
    if region.cell_count() > MOST_CELLS_MAPPED:
        raise InputError(f"the map of the next hole is made for up to {MOST_CELLS_MAPPED:,} cells")


def _cheapest_crossing(region: Region, report: Report) -> Crossing:
    graph, lattice = Graph.of(region), region.lattice
    axes = (Axis(Motion(lattice, turns), 0) for turns in range(lattice.cells_at_vertex))
    crossings = (Crossing(graph, axis, region.imbalance() > 0, report) for axis in axes)
    return min(crossings, key=lambda crossing: crossing.sweep.order)


def _matrix_without(reduced: Rows, a: Rows, b: Rows) -> flint.fmpz_mat:
    """The matrix without the first of these cells, which go on to the line's end."""
    rows = []
    if reduced:
        crossing_beyond = flint.fmpz_mat(b).transpose() * flint.fmpz_mat(a)
        rows = (flint.fmpz_mat(reduced) - 2 * crossing_beyond).tolist()
    return flint.fmpz_mat([*rows, a[0]])


def _walk(
    matrix: flint.fmpz_mat, a: Rows, b: Rows, bits: int, report: Report
) -> list[float] | None:
    """The logarithms of the counts along a run, or None if these bits are too few."""
    with trying_precision(bits):
        transposed = flint.arb_mat(matrix.transpose())
        last, products = _coordinates(transposed, a, b)
        with precision(bits // 2):  # the solve loses about half
            counts = [abs(transposed.det())]
            for ratio in _ratios(last, products, report):
                if not ratio.rad() < _TOLERANCE * abs(ratio):
                    return None
                counts.append(counts[-1] * abs(ratio))
            logarithms = [count.log() for count in counts]
            if all(value.rad() < _TOLERANCE for value in logarithms):
                return [max(float(value) / math.log(10), 0.0) for value in logarithms]
    return None


def _coordinates(transposed: flint.arb_mat, a: Rows, b: Rows) -> tuple[Balls, list[Balls]]:
    """Write each a_s in the basis of the matrix's rows, as x_s and then a last coordinate λ_s.

    This gives λ, and the products P[t][s] = 2 b_t · x_s. They are all that is needed of x, and they
    lose far fewer bits in a step than x would.
    """
    solved = solve(transposed, flint.arb_mat(flint.fmpz_mat(a).transpose()))
    picks_last = [0] * (transposed.nrows() - 1) + [1]
    doubled = ([2 * entry for entry in b_t] + [0] for b_t in b)
    last, *products = (flint.arb_mat(flint.fmpz_mat([picks_last, *doubled])) * solved).tolist()
    return last, products


def _ratios(initial: Balls, products: list[Balls], report: Report) -> Iterator[flint.arb]:
    """The ratio of each count to the one before. The step to the cell v changes the basis so:

        λ −= P[v − 1],    ratio = λ_v,    λ /= ratio,    P[t] −= P[t][v] λ for each t

    Here λ is `last`, and starts as `initial`. As in Crout's elimination, P is not updated but kept
    as `products` − `columns` × `rows`. A step works out only the row and the column that it needs.
    """
    size, last = len(initial), flint.arb_mat([initial])
    columns, rows = flint.arb_mat(size, size), flint.arb_mat(size, size)
    for v in range(1, size):
        report(Progress(""))
        change_of_row = flint.arb_mat([[columns[v - 1, k] for k in range(size)]]) * rows
        last -= flint.arb_mat([products[v - 1]]) - change_of_row
        ratio = last[0, v]
        yield ratio
        last *= 1 / ratio
        change_of_column = columns * flint.arb_mat([[rows[k, v]] for k in range(size)])
        for t in range(v, size):
            rows[v, t] = last[0, t]
            columns[t, v] = products[t][v] - change_of_column[t, 0]
