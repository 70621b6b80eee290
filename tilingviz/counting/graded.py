"""The total weight of the tilings that count: in all, or for each value of a statistic."""

import math
from dataclasses import replace
from fractions import Fraction

import flint
from gmpy2 import mpq

from tilingviz.arithmetic.formatting import Number, as_fraction
from tilingviz.counting.dimers import Dimers, Series, added, check_size
from tilingviz.counting.levels import counted_dimers, levels_of, sums_over_all
from tilingviz.model.errors import InputError, NoSuchCountError, NoTilingError
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.graphs.matching import tileable_structure
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.refinement import NO_VOLUME, ONE
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import VOLUME, Statistic, TileNumbers


def total(region: Region, cases: list[Dimers], report: Report) -> Number:
    """Of these cases of the region's tilings. With weights it is a fraction, even if whole."""
    return _number(region, _series(region, cases, None, report).polynomial[0])


def shares_of(region: Region, cases: list[Dimers], report: Report) -> list[tuple[Dimers, Fraction]]:
    """The cases that have a tiling, each with its probability; or a `NoTilingError`."""
    if region.is_beyond_one_matching:  # without weights, whose sum may be too long
        cases = [case for case in cases if total(region.unweighted(), [case.unweighted()], report)]
    if not cases:
        raise NoTilingError(why_none(region))
    if len(cases) == 1:
        return [(cases[0], ONE)]
    weights = [Fraction(as_fraction(total(region, [case], report))) for case in cases]
    return [(case, weight / sum(weights)) for case, weight in zip(cases, weights, strict=True)]


def why_none(region: Region) -> str:
    if not region.lattice.is_bipartite:
        return "the region has no tiling"
    if not region.free:
        tileable_structure(region)  # which tells of any fault in the cells themselves
    symmetry, height = region.refinement.symmetry, region.refinement.height
    levels = height and levels_of(region, height.at)
    if height and levels and height.level > levels.top:
        return f"no tiling has level {height.level} there; the highest is {levels.top}"
    parts = {"those free cells": region.free, "that symmetry": symmetry, "that level": height}
    return f"the region has no tiling with {' and '.join(name for name in parts if parts[name])}"


def check_statistic(region: Region, by: Statistic) -> None:
    in_rows(region.lattice, "a count by a statistic")
    if by.kind == "height" and not region.shape.box.holds(cell_array([by.cell]))[0]:
        raise InputError(f"the cell {list(by.cell)} is outside the region")
    if by == VOLUME and region.free:
        raise NoSuchCountError(NO_VOLUME)


def polynomial(region: Region, by: Statistic, report: Report) -> list[Number]:
    """The totals for the values 0, 1, 2, … The last is not 0, unless it is alone."""
    weights = region.refinement.weights
    if by == VOLUME and weights.q != 1:  # which is far quicker than long coefficients from residues
        length = len(sums_over_all(region, VOLUME.on(region.shape)))
        check_size(length, 0, length / 2 * math.log2(max(weights.q.as_integer_ratio())))
        without_q = region.refined(replace(region.refinement, weights=replace(weights, q=ONE)))
        coefficients = polynomial(without_q, by, report)
        return [number * mpq(weights.q) ** power for power, number in enumerate(coefficients)]
    report(Progress("Finding forced tiles"))
    numbers = by.on(region.shape)
    lowest, found = _series(region, counted_dimers(region), numbers, report)
    # The other statistics are measured from their least value.
    lowest -= 0 if by.kind == "vertical" else sums_over_all(region, numbers).start
    found = found.left_shift(lowest) if lowest > 0 else found.right_shift(-lowest)
    return [_number(region, each) for each in found.coeffs() or [flint.fmpq(0)]]


def _series(region: Region, cases: list[Dimers], by: TileNumbers | None, report: Report) -> Series:
    has_q = region.refinement.weights.q != 1
    least_volume = sums_over_all(region, VOLUME.on(region.shape)).start if has_q else 0
    return added([case.series(by, least_volume, report) for case in cases])


def _number(region: Region, value: flint.fmpq) -> Number:
    return mpq(int(value.p), int(value.q)) if region.refinement.weights else int(value.p)
