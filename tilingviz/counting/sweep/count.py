"""The count of any region: forced tiles first, then a sweep of each component."""

import math

import numpy as np

from tilingviz.arithmetic.formatting import latex_matrix, latex_number
from tilingviz.arithmetic.products import multiply
from tilingviz.arithmetic.residues import determinant
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.model.graph import Graph
from tilingviz.model.matching import analyse
from tilingviz.model.progress import Progress, Report
from tilingviz.model.region import Region


def count(region: Region, report: Report) -> Count:
    report(Progress("Finding forced tiles"))
    structure = analyse(Graph.of(region))
    if structure is None:
        reason = "A largest matching of the cells leaves some uncovered, so there is no tiling."
        return Count(0, "sweep", lambda: [Step(reason)])
    counts: list[int] = []
    largest: tuple[list[list[int]], int] = ([], 1)
    for edges in structure.components():
        component = structure.graph.spanned_by(edges)
        matrix = Elimination.of(component).matrix(report)
        # Hadamard's bound on the whole Kasteleyn matrix wins where holes are many.
        bits = math.ceil(np.log2(np.bincount(component.black_end)).sum() / 2) + 1
        counts.append(abs(determinant(matrix, bits, report)))
        if len(matrix) > len(largest[0]):
            largest = matrix, counts[-1]
    value, forced = multiply(counts), int(structure.forced.sum())
    size = len(structure.graph.black_cells)
    return Count(value, "sweep", lambda: _explain(size, forced, len(counts), *largest, value))


def _explain(
    size: int, forced: int, parts: int, matrix: list[list[int]], part_count: int, value: int
) -> list[Step]:
    steps = [
        Step(
            "A tiling is a perfect matching of the cells. By Kasteleyn's theorem, their "
            "number is the absolute determinant of the "
            f"adjacency matrix K between the {size:,} cells of each colour, once its "
            f"entries have suitable signs. "
            "Here a vertical neighbour has the sign (−1)ᵏ, where k cells lie to the left "
            "of the pair, and all others have +1. These signs suit holes too.",
            (r"N = |\det K|",),
        )
    ]
    if not parts:
        return [*steps, Step("Here every tile is forced.", ("N = 1",))]
    if forced or parts > 1:
        rest = "one component" if parts == 1 else f"{parts:,} components, whose counts multiply"
        steps.append(Step(f"Forced tiles are laid first: {forced:,}. They leave {rest}."))
    steps += [
        Step(
            "Gaussian elimination sweeps across the region. Every pivot is ±1, so the "
            "determinant stays the same. "
            f"It leaves a matrix M of order {len(matrix):,}"
            + (" for the hardest component." if parts > 1 else "."),
            (
                *latex_matrix("M", len(matrix), len(matrix), lambda i, j: matrix[i][j]),
                rf"|\det M| = {latex_number(part_count)}",
            ),
        ),
        Step("So the count is", (f"N = {latex_number(value)}",)),
    ]
    return steps
