"""How many tilings have each value of a statistic: a polynomial, from its values modulo primes."""

import flint

from tilingviz.arithmetic.formatting import latex_list, latex_number
from tilingviz.counting.drawing import drawn
from tilingviz.counting.result import Count, Step
from tilingviz.counting.sweep.gradings import Grading
from tilingviz.counting.sweep.weighted_determinant import TotalWeight
from tilingviz.model.arrays import Integers
from tilingviz.model.errors import InputError, TooLargeError
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import Structure, analyse, settled_tiles
from tilingviz.model.graphs.twists import possible_sums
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
    numbers = by.of_tiles(region.lattice, structure.graph.pairs())
    product = flint.fmpz_poly([1])
    lowest = int(by.of_tiles(region.lattice, settled_tiles(region, structure)).sum())
    for edges in structure.components():
        least, coefficients = component_polynomial(
            structure.spanned_by(edges), numbers[edges], report
        )
        product *= flint.fmpz_poly(coefficients)
        lowest += least
    # The other statistics are measured from their least value.
    zeros = lowest if by.kind == "vertical" else 0
    return [0] * zeros + list(map(int, product.coeffs()))


def component_polynomial(
    component: Structure, numbers: Integers, report: Report
) -> tuple[int, list[int]]:
    """The least sum of the edges' numbers over a matching, and how many have each sum from it."""
    sums, tiles = possible_sums(component, numbers), len(component.graph.black_cells)
    sums = range(max(sums[0], tiles * numbers.min()), min(sums[-1], tiles * numbers.max()) + 1)
    # A tile adds about a seventh of a digit to a count.
    if len(sums) > 1 and (digits := len(sums) * tiles / 7) > MOST_DIGITS:
        raise TooLargeError(
            f"the polynomial would have about {digits / 1e6:,.0f} million digits, over the limit "
            f"of {MOST_DIGITS // 10**6} million"
        )
    found = list(
        map(
            int,
            TotalWeight(drawn(component.graph), by=Grading(numbers, sums))
            .totals(report)
            .numer()
            .coeffs(),
        )
    )
    zeros = next(index for index, coefficient in enumerate(found) if coefficient)
    return sums[zeros], found[zeros:]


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
