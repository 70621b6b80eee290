"""The jobs about statistics: a polynomial, and the levels of a hole. Both run only on request."""

from collections.abc import Iterator

from tilingviz.arithmetic.distribution import Distribution
from tilingviz.jobs.job import Job, Knowledge, Worker
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Cell
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Levels, Statistic


def _distribution(asked: tuple[Region, Statistic], report: Report) -> Iterator[Distribution | str]:
    """The distribution, or the reason why there is none."""
    from tilingviz.counting.dispatch import polynomial

    try:
        yield Distribution.of(polynomial(*asked, report))
    except InputError as error:
        yield str(error)


def _to_grade(known: Knowledge) -> tuple[Region, Statistic] | None:
    """A hole's own distribution is that of all its levels, whichever of them is held."""
    region, by = known.scene.region, known.statistic
    held = region.refinement.height
    if held and by == Statistic("height", held.at):
        region = region.without_height()
    return (region, by) if by and region.lattice.has_rows else None


DISTRIBUTION = Job(
    "distribution",
    Worker.PROBABILITIES,
    question=_to_grade,
    compute=_distribution,
)


def _levels(asked: tuple[Region, Cell], report: Report) -> Iterator[Levels | None]:
    from tilingviz.counting.levels import levels_of

    yield levels_of(*asked)


def _to_level(known: Knowledge) -> tuple[Region, Cell] | None:
    region = known.scene.region
    cell = region.refinement.height.at if region.refinement.height else known.watched_hole
    return None if cell is None or not region.lattice.has_rows else (region.unrefined(), cell)


LEVELS = Job(
    "levels",
    Worker.SAMPLING,
    question=_to_level,
    compute=_levels,
)
