"""A statistic's least value over all tilings, from which volumes and levels are counted."""

from tilingviz.counting.bounds import bounds_of
from tilingviz.counting.dimers import Dimers, HeldSum, added, dimers_of
from tilingviz.model.geometry.cells import Cell
from tilingviz.model.progress import silent
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Levels, Statistic, TileNumbers


def sums_over_all(region: Region, of_tiles: TileNumbers) -> range:
    """From the least sum to the greatest, whatever the symmetry or height; empty with no tiling."""
    if not region.free:
        return bounds_of(region).over_all(of_tiles)
    cases = dimers_of(region.unrefined())
    lowest, found = added([case.series(of_tiles, 0, silent) for case in cases])
    sums = [lowest + power for power, number in enumerate(found.coeffs()) if number]
    return range(sums[0], sums[-1] + 1) if sums else range(0)


def levels_of(region: Region, cell: Cell) -> Levels | None:
    """None if there is no tiling."""
    by = Statistic("height", cell)
    sums = sums_over_all(region, by.on(region.shape))
    return Levels(by, least=sums.start, top=len(sums) - 1) if sums else None


def held_sum(region: Region) -> HeldSum | None:
    """The held height, if there is one."""
    if (height := region.refinement.height) is None:
        return None
    numbers = Statistic("height", height.at).on(region.shape)
    return HeldSum(numbers, sums_over_all(region, numbers).start + height.level)


def counted_dimers(region: Region) -> list[Dimers]:
    """`dimers_of` the tilings that count, with any height held."""
    return dimers_of(region.validated(), held_sum(region))
