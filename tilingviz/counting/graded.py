"""How many tilings have each value of a statistic: a polynomial, from its values modulo primes."""

import flint
import numpy as np

from tilingviz.arithmetic.formatting import latex_list, latex_number
from tilingviz.arithmetic.interpolation import interpolate
from tilingviz.arithmetic.residues import primes_with_product_over
from tilingviz.counting.drawing import drawn
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.determinant import absolute_determinant
from tilingviz.counting.sweep.elimination import Elimination, WeightedSweep
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError, TooLargeError
from tilingviz.model.geometry.cells import cell_array, tile_array
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse
from tilingviz.model.graphs.twists import Twists
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Statistic

# Of all the coefficients together: the hexagon of side 35 by volume.
MOST_DIGITS = 20_000_000
_LATEST: dict[tuple[Region, Statistic], list[int]] = {}


def polynomial(region: Region, by: Statistic, report: Report) -> list[int]:
    """The numbers of tilings with the values 0, 1, 2, … The last is not 0, unless it is alone."""
    region.refinement.refuse("a count by a statistic")
    if by.kind == "height" and not region.shape.box.holds(cell_array([by.cell]))[0]:
        raise InputError(f"the cell {list(by.cell)} is outside the region")
    if (region, by) not in _LATEST:  # stepping a hole's level asks for the same one again
        found = _polynomial(region, by, report)
        _LATEST.clear()
        _LATEST[region, by] = found
    return list(_LATEST[region, by])


def _polynomial(region: Region, by: Statistic, report: Report) -> list[int]:
    report(Progress("Finding forced tiles"))
    structure = analyse(Graph.of(region))
    if structure is None:
        return [0]
    graph, product = structure.graph, flint.fmpz_poly([1])
    numbers = by.of_tiles(graph.lattice, graph.pairs())
    fixed = by.of_tiles(graph.lattice, tile_array(region.fixed))
    start = int(numbers[structure.forced].sum() + fixed.sum())
    for edges in structure.components():
        part = graph.spanned_by(edges), structure.matched[edges], numbers[edges]
        least, coefficients = component_polynomial(*part, report)
        product, start = product * flint.fmpz_poly(coefficients), start + least
    return [0] * (start if by.kind == "vertical" else 0) + list(map(int, product.coeffs()))


def component_polynomial(
    graph: Graph, matched: Array, numbers: Array, report: Report
) -> tuple[int, list[int]]:
    """The least sum of the numbers over a matching, and how many have each sum from there up."""
    least, most = Twists(Faces.of(graph), matched).span(numbers)
    size = len(graph.black_cells)
    least, most = max(least, size * int(numbers.min())), min(most, size * int(numbers.max()))
    # A tile adds about a seventh of a digit to a count.
    if (digits := (most - least + 1) * size / 7) > MOST_DIGITS and most > least:
        raise TooLargeError(
            f"the polynomial would have about {digits / 1e6:,.0f} million digits, over the limit "
            f"of {MOST_DIGITS // 10**6} million"
        )
    sweep = Elimination.of(kasteleyn_matrix(drawn(graph)))
    total = absolute_determinant(sweep, report)
    if least == most:
        return least, [total]
    from tilingviz.counting.sweep.modular_sweep import determinants, modular_prime_bits

    weighted = WeightedSweep(sweep, EdgeWeights.of_powers(numbers))
    primes = primes_with_product_over(total.bit_length() + 1, modular_prime_bits(weighted))
    points = np.tile(np.arange(1, most - least + 2), (len(primes), 1))
    found = interpolate(determinants(weighted, primes, points, least, report), primes, report)
    zeros = next(index for index, coefficient in enumerate(found) if coefficient)
    return least + zeros, [abs(coefficient) for coefficient in found[zeros:]]


def count_at_height(region: Region, report: Report) -> Count:
    assert region.refinement.height is not None
    at, level = region.refinement.height
    levels = polynomial(region.unrefined(), Statistic("height", at), report)
    value = levels[level] if level < len(levels) else 0
    steps = [
        Step(
            "Draw a ray from the hole to the right. Its level is the number of tiles across that "
            "ray, with signs, counted from the least that is possible."
        ),
        Step(
            "Give each such tile the weight z or 1/z. Kasteleyn's determinant is then a polynomial "
            "in z, which is interpolated from its values. Its coefficients count the levels 0 to "
            f"{len(levels) - 1}.",
            (latex_list([latex_number(number, longest=8) for number in levels]),),
        ),
        Step(f"Level {level} has", (f"N = {latex_number(value)}",)),
    ]
    return Count(value, "coefficient", lambda: steps)
