"""The map of the next hole, a line of cells at a time.

The region has one cell too many, so its reduced matrix M lacks one row. With a and b as in
`crossing`, removing the cell v adds the row a_v. It also takes away v's ray, which changes the sign
of all that crosses the line from v onward. So the count without v is the absolute determinant of

    M − 2 Σ b_s a_sᵀ over s ≥ v,   with the last row a_v.

The ray may as well go the other way, so each cell takes the shorter one. Number the cells of half a
line from its end. By Schur's formula, their counts are then successive leading minors of one
matrix, `Crossing.bordered`. So a single elimination gives them all, exactly.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import splu

from tilingviz.arithmetic.limbs import LimbMatrix
from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.crossing import Crossing
from tilingviz.counting.obstruction import obstruction
from tilingviz.counting.sweep.determinant import KERNELS
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Progress, Report, renamed
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.hole_map import MOST_CELLS_MAPPED, HoleMap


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
    heights, order = np.unique(crossing.heights[is_helpful]).tolist(), crossing.sweep.order
    bits = _bits_of_any_count(crossing)
    # Fitted to hexagons of sides 6 to 20.
    by_kernels = KERNELS.are_worth_using(2e-8 * is_helpful.sum() * (2 * order) ** 3, report)
    for done, height in enumerate(heights):
        relay = renamed(report, "Map of the next hole", done / len(heights))
        relay(Progress(""))
        left, right = np.array_split(crossing.line(height), 2)
        for half in (left, right[::-1]):
            if wanted := np.flatnonzero(is_helpful[half]).tolist():
                matrix = crossing.bordered(half[: wanted[-1] + 1])
                counts = _minors(matrix, [order + k for k in wanted], bits, by_kernels, relay)
                places = found.known.index(crossing.cells[half[wanted]])
                found.known.values[places] = True
                found.logarithms.values[places] = [math.log10(abs(count)) for count in counts]
        yield found


def _check(region: Region) -> None:
    in_rows(region.lattice, "the map of the next hole")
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
    axes = (Axis(Motion(lattice, turns), 0) for turns in range(in_rows(lattice).cells_at_vertex))
    crossings = (Crossing(graph, axis, region.imbalance() > 0, report) for axis in axes)
    return min(crossings, key=lambda crossing: crossing.sweep.order)


def _bits_of_any_count(crossing: Crossing) -> int:
    """A bound that on triangles is a third below Hadamard's, and saves as many primes.

    With the signs of its ray, a count is a minor of K, so its square is at most det(K Kᵀ + δ). The
    ray changes only a few rows. By Fischer's inequality, each raises that by a factor of at most
    (its squared length + δ) / δ. The shift δ also keeps the rounding errors far below a bit.
    """
    source, shift = crossing.sweep.source, 1 / 16
    k = csr_array((source.signs.astype(float), (source.rows, source.columns)), source.shape)
    gram = (k @ k.T + shift * eye_array(source.shape[0])).tocsc()
    # Half a line's cells, with two edges each.
    changed_rows = int(np.unique(crossing.heights, return_counts=True)[1].max()) + 1
    of_ray = changed_rows * math.log2(gram.diagonal().max(initial=1) / shift)
    of_squares = float(np.log2(abs(splu(gram).U.diagonal())).sum()) + of_ray
    return min(math.ceil(of_squares / 2) + 1, source.hadamard_bits())


def _minors(
    matrix: LimbMatrix, orders: list[int], bits: int, by_kernels: bool, report: Report
) -> list[int]:
    if by_kernels:
        from tilingviz.arithmetic.determinant import leading_minors

        if found := leading_minors(matrix, orders, bits, report):
            return found
    rows = matrix.rows()
    return [determinant([row[:order] for row in rows[:order]], bits, report) for order in orders]
