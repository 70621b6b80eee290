"""The count with free cells, a symmetry, weights or a held height, and its explanation."""

from collections.abc import Iterator

import numpy as np

from tilingviz.arithmetic.formatting import Number, latex_count
from tilingviz.counting.dimers import Dimers
from tilingviz.counting.graded import total
from tilingviz.counting.levels import counted_dimers
from tilingviz.counting.result import Count, Step
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.refinement import Weights
from tilingviz.model.regions.region import Region


def count(region: Region, report: Report) -> Count:
    report(Progress("Finding forced tiles"))
    cases, refinement = counted_dimers(region), region.refinement
    value = total(region, cases, report)
    if refinement.needs_quotient:
        method = "pfaffian" if refinement.symmetry else "free-boundary"
    else:
        method = "coefficient" if refinement.height else "weighted"
    return Count(value, method, lambda: list(_steps(region, cases, value)))


def _steps(region: Region, cases: list[Dimers], value: Number) -> Iterator[Step]:
    refinement = region.refinement
    if not cases:
        yield Step("The cells cannot all be paired in the way that is asked, so no tiling counts.")
        return
    if refinement.weights:
        yield _weighing(refinement.weights)
    if refinement.symmetry:
        yield _folding(region, cases[0])
    if region.free:
        yield Step(
            "A free cell may stay unmatched. Outside the rim, join the free cells to a chain of "
            "triangles, which can be matched in just one way whichever of them are left to it. The "
            "graph stays planar, and the tilings are now its perfect matchings."
        )
    is_bipartite = all(part.graph.blacks is not None for case in cases for part in case.parts)
    formula = r"|\det K|" if is_bipartite else r"|\mathrm{Pf}\, K|"
    if refinement.height:
        yield Step(
            "Draw a ray from the hole to the right. Its level is the number of tiles across that "
            "ray, with signs, counted from the least that is possible. Give each such tile the "
            f"weight z or 1/z. Level {refinement.height.level} is then one coefficient of a "
            "polynomial in z, which is interpolated from its values."
        )
        formula = f"[z^{{{refinement.height.level}}}]\\, {formula}"
    text = "Kasteleyn's theorem counts the matchings by the determinant of a matrix K."
    if not is_bipartite:
        text = (
            "The graph is not bipartite. Kasteleyn's theorem still counts its matchings, by the "
            "Pfaffian of a skew matrix K."
        )
    letter = "Z" if refinement.weights else "N"
    yield Step(
        f"{text} Gaussian elimination sweeps across it as usual, in exact arithmetic.",
        (
            f"{letter} = {formula}",
            f"{letter} = {latex_count(value)}",
        ),
    )


def _weighing(weights: Weights) -> Step:
    text, formula = "The count is the sum of the weights of the tilings T.", r"Z = \sum_{T} "
    if weights.q != 1:
        text += (
            " The volume v counts the flips from the lowest tiling, so a vertical tile carries a "
            "power of q that depends on how far right it lies."
        )
        formula += r"q^{v(T)}"
    if weights.tiles or weights.pattern:
        formula += r"\prod_{t \in T} w(t)"
    return Step(text, (formula,))


def _folding(region: Region, case: Dimers) -> Step:
    text = (
        f"Fold the region by its group of {len(region.motions())} symmetries. That leaves a planar "
        "graph with a vertex for each orbit of cells, and an edge for each of the "
        f"{len(np.unique(case.parts[0].edges)):,} orbits of tiles that can be laid. Its perfect "
        "matchings are the symmetric tilings. A tile that is its own image covers just one orbit, "
        "so any such tiles make a free boundary."
    )
    if region.refinement.weights:
        text += " An edge weighs the product over its orbit."
    return Step(text)
