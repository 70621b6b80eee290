"""Chooses the quickest method that applies."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from gmpy2 import mpq

from tilingviz.arithmetic.formatting import Number
from tilingviz.counting.formulas import closed_forms, diagonal, hankel, kernel, products
from tilingviz.counting.formulas.readings import Readings
from tilingviz.counting.result import METHODS, Count, Step
from tilingviz.model.errors import InputError, MethodError, excerpt
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Statistic


def _imbalance(readings: Readings, report: Report) -> Count:
    region = readings.region
    if not region.imbalance():
        raise MethodError("the region has as many cells of one colour as of the other")
    black, white = map(region.lattice.name_cells, (0, 1))
    text = (
        f"Each {region.lattice.tile_name} covers one {black} and one {white}, "
        f"but the region has {region.describe_colours()}.{region.lattice.colour_rule}"
    )
    return Count(0, "imbalance", lambda: [Step(text, ("N = 0",))])


def _sweep(readings: Readings, report: Report) -> Count:
    from tilingviz.counting import plain  # SciPy is slow to import, and formulas do without it

    return plain.count(readings.region, report)


# In the order in which "auto" tries them. One that does not apply raises a `MethodError`.
_METHODS: dict[str, Callable[[Readings, Report], Count]] = {
    "imbalance": _imbalance,
    "product": products.count,
    "closed-form": closed_forms.count,
    "diagonal": diagonal.count,
    "kernel": kernel.count,
    "hankel": hankel.count,
    "sweep": _sweep,
}


def _refined(region: Region, method: str, report: Report) -> Count:
    from tilingviz.counting import burnside, refined

    refinement = region.refinement
    if not region.free and (method == "imbalance" or (method == "auto" and region.imbalance())):
        found = count(region.refined(Refinement()), "imbalance")
        return replace(found, value=mpq(0)) if refinement.weights else found
    if method not in ("auto", "sweep"):
        raise MethodError(
            f"the method '{method}' does not apply: it does not cover {refinement.kinds[0]}"
        )
    if refinement.up_to:
        return burnside.count(region, lambda term: count(term, method, report).value)
    return refined.count(region, report)


def count(region: Region, method: str = "auto", report: Report = silent) -> Count:
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}; choose from {', '.join(METHODS)}")
    if region.refinement:
        return _refined(region.validated(), method, report)
    readings, reason = Readings(region), ""
    for name in _METHODS if method == "auto" else [method]:
        try:
            return _METHODS[name](readings, report)
        except MethodError as error:
            reason = str(error)
    raise MethodError(f"the method '{method}' does not apply: {reason}")


def polynomial(region: Region, by: Statistic, report: Report = silent) -> list[Number]:
    """The count for each value 0, 1, 2, … of a statistic."""
    from tilingviz.counting import burnside, graded

    graded.check_statistic(region.validated(), by)
    if region.refinement.up_to:
        return burnside.polynomial(region, by, lambda term: graded.polynomial(term, by, report))
    return graded.polynomial(region, by, report)


def counted_axis(region: Region) -> Axis | None:
    """The axis along which the paper would cut this region, if its defects lie on one."""
    if region.is_plain or region.refinement or not region.lattice.has_rows:
        return None
    readings = Readings(region)
    axes = chain(
        (cut.axis for cut in readings.hexagon_cuts()),
        (axis for _, _, axis in diagonal.holed_diagonals(readings)),
        (axis for _, axis in products.dented_sides(readings)),
    )
    return next(axes, None)
