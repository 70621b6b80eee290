"""Fixed lozenges and barriers on one line of a hexagon: a determinant with a row for each.

This is not in the paper. It is the Hankel determinant of section 4 divided by that of the plain
hexagon, written in the polynomials that are orthogonal for the plain weight.
"""

import flint

from tilingviz.arithmetic.formatting import latex_matrix, latex_number, latex_set
from tilingviz.counting.formulas import hankel
from tilingviz.counting.formulas.products import macmahon
from tilingviz.counting.formulas.readings import HexagonCut, Readings
from tilingviz.counting.result import Count, Step
from tilingviz.model.errors import MethodError
from tilingviz.model.progress import Progress, Report

# Beyond this the rational determinant costs more than the modular Hankel one.
MOST_DEFECTS = 40


def count(readings: Readings, report: Report) -> Count:
    for cut in readings.hexagon_cuts():
        no_holes = not (cut.upper_holes or cut.lower_holes)
        few = len(cut.fixed) + len(cut.barriers) <= MOST_DEFECTS
        if no_holes and few and len(cut.shape.short_sides) == 3:
            report(Progress("Kernel"))
            return _count(cut)
    raise MethodError(
        f"it needs an (a, b, c) hexagon with no holes and at most {MOST_DEFECTS} fixed lozenges "
        "and barriers, all across one lattice line"
    )


def _count(cut: HexagonCut) -> Count:
    points = sorted(cut.fixed | cut.barriers)
    matrix = hankel.plain_weight(cut).kernel(cut.crossings + len(cut.fixed), points)
    for i, point in enumerate(points):
        if point in cut.barriers:  # its row is from I − K
            matrix[i] = [-entry for entry in matrix[i]]
            matrix[i][i] += 1
    entries = [flint.fmpq(int(x.numerator), int(x.denominator)) for row in matrix for x in row]
    share = flint.fmpq_mat(len(points), len(points), entries).det()
    numerator, denominator = int(share.p), int(share.q)
    value = macmahon(*cut.shape.short_sides).value(numerator, denominator)

    def explain() -> list[Step]:
        text = (
            "The lozenges across the axis form a determinantal process. Its kernel K is the "
            "Christoffel–Darboux kernel of the weight's orthogonal polynomials. So the share of "
            "the plain hexagon's N₀ tilings is the determinant of a matrix A with a row for each "
            "defect s: from K for a fixed lozenge, and from I − K for a barrier."
        )
        formulas = (
            rf"s \in {latex_set(points)}",
            *latex_matrix("A", len(points), len(points), lambda i, j: matrix[i][j]),
            rf"\frac{{N}}{{N_0}} = \det A = {latex_number(numerator, denominator)}",
        )
        steps = hankel.explain(cut, value)
        return [*steps, Step(text, formulas)] if points else steps

    return Count(value, "kernel", explain)
