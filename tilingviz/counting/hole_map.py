"""The map of the next hole, a line of cells at a time.

Let M be the reduced matrix, which lacks one row. Removing the cell v adds the row a_v, and changes
the sign of all that crosses the line from v onward: M_v = M − 2 Σ b_s a_sᵀ, over s ≥ v. So a step
along the line is a change of rank one, and the ratio of two counts needs no new determinant.
"""

import math
from collections.abc import Iterator
from typing import Any

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision
from tilingviz.counting.crossing import Crossing, Rows
from tilingviz.counting.obstruction import obstruction
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Progress, Report, renamed
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import HoleMap

# The hexagon of side 129, whose two sweeps take about a gigabyte.
MOST_CELLS = 100_000
_TOLERANCE = 1e-11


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
    helpful, crossing = Grid.of_cells(blocked.helpful), _cheapest_crossing(region, report)
    reduced = crossing.reduced_matrix()
    heights, bits = np.unique(crossing.heights[helpful.at(crossing.cells)]).tolist(), 128
    for done, height in enumerate(heights):
        relay = renamed(report, "Map of the next hole", done / len(heights))
        line = crossing.line(height)
        a, b = crossing.lower(line), crossing.upper(line)
        # The counts in a run are not 0, so no step divides by 0.
        changes = np.flatnonzero(np.diff(helpful.at(crossing.cells[line]), prepend=0, append=0))
        for first, last in changes.reshape(-1, 2).tolist():
            start = _matrix_at(reduced, a[first:], b[first:])
            while (values := _walk(start, a[first:last], b[first:last], bits, relay)) is None:
                bits += bits // 6
            places = found.known.index(crossing.cells[line[first:last]])
            found.known.values[places], found.logarithms.values[places] = True, values
        yield found


def _check(region: Region) -> None:
    region.refinement.refuse("the map of the next hole")
    if abs(region.imbalance()) != 1:
        raise InputError(
            "the map of the next hole needs one cell too many of a colour, and this region has "
            + region.describe_colours()
        )
    if region.cell_count() > MOST_CELLS:
        raise InputError(f"the map of the next hole is made for up to {MOST_CELLS:,} cells")


def _cheapest_crossing(region: Region, report: Report) -> Crossing:
    graph, lattice = Graph.of(region), region.lattice
    axes = (Axis(Motion(lattice, turns), 0) for turns in range(lattice.cells_at_vertex))
    crossings = (Crossing(graph, axis, region.imbalance() > 0, report) for axis in axes)
    return min(crossings, key=lambda crossing: crossing.sweep.order)


def _matrix_at(reduced: Rows, a: Rows, b: Rows) -> flint.fmpz_mat:
    """Transposed, for the removal of the first of these cells, which go on to the line's end."""
    rows = []
    if reduced:
        flipped = flint.fmpz_mat(b).transpose() * flint.fmpz_mat(a)
        rows = (flint.fmpz_mat(reduced) - 2 * flipped).tolist()
    return flint.fmpz_mat([*rows, a[0]]).transpose()


def _walk(start: flint.fmpz_mat, a: Rows, b: Rows, bits: int, report: Report) -> list[float] | None:
    """The logarithms of the counts along a run, or None if these bits are too few.

    Write each a_s in the basis of the present matrix's rows. Its last coordinate is the factor by
    which the determinant changes if it replaces the last row. The other coordinates matter only
    through their products with each b_s, and these lose far fewer bits in a step than they would.
    """
    with precision(bits):
        matrix = flint.arb_mat(start)
        try:
            # Left to itself, FLINT turns to plain elimination at high precision, which loses more.
            columns = flint.arb_mat(flint.fmpz_mat(a).transpose())
            coordinates = matrix.solve(columns, algorithm="precond")
        except ZeroDivisionError:
            return None
        rows = [[0] * (matrix.nrows() - 1) + [1], *([2 * x for x in row] + [0] for row in b)]
        last, *products = (flint.arb_mat(flint.fmpz_mat(rows)) * coordinates).tolist()
    with precision(bits // 2):
        counts = [abs(matrix.det())]
        for ratio in _ratios(last, products, report):
            if not ratio.rad() < _TOLERANCE * abs(ratio):
                return None
            counts.append(counts[-1] * abs(ratio))
        logarithms = [count.log() for count in counts]
        if not all(value.rad() < _TOLERANCE for value in logarithms):
            return None
        return [max(float(value) / math.log(10), 0.0) for value in logarithms]


def _ratios(first: list[Any], products: list[list[Any]], report: Report) -> Iterator[Any]:
    """Gaussian elimination, in which a row or column is brought up to date only when it is used."""
    size, last = len(first), flint.arb_mat([first])
    columns, rows = flint.arb_mat(size, size), flint.arb_mat(size, size)
    for step in range(1, size):
        report(Progress(""))
        owed = flint.arb_mat([[columns[step - 1, j] for j in range(size)]]) * rows
        last += owed - flint.arb_mat([products[step - 1]])
        yield (ratio := last[0, step])
        last *= 1 / ratio
        owed = columns * flint.arb_mat([[rows[j, step]] for j in range(size)])
        for j in range(step, size):
            rows[step, j], columns[j, step] = last[0, j], products[j][step] - owed[j, 0]
