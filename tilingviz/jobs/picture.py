"""The jobs that a scene's picture needs: the sample, the probabilities and the halves' counts."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.figure.omissions import feasible_style
from tilingviz.figure.picture import Picture
from tilingviz.jobs.answers import Sampled
from tilingviz.jobs.counting import axis_of, facts_of
from tilingviz.jobs.job import Job, Knowledge, Wish, Worker
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import SAMPLING_METHODS
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.hole_map import HoleMap, is_mapped
from tilingviz.model.tilings.probabilities import Probabilities
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.chain import Chain
from tilingviz.sampling.routes import next_seed, prefer

if TYPE_CHECKING:
    from tilingviz.sampling.preparation import Preparation

# Probabilities for a mere hover are worked out unasked only up to about side 100.
_HOVER_CELLS = 65_000
# About side 40, whose sample takes some tens of milliseconds.
_MOST_CELLS_IN_THE_PROCESS = 10_000
_SECONDS_BETWEEN_MAPS = 0.1
# The latest only, which each further seed of the same region uses again.
_PREPARED: dict[tuple[Region, str], "Preparation"] = {}


class SampleKey(NamedTuple):
    region: Region
    seed: int
    method: str

    @staticmethod
    def of(scene: Scene) -> "SampleKey":
        return SampleKey(scene.region, scene.effective_seed, scene.method)


def load_sampling() -> None:
    """Loads the libraries into a new process."""
    import tilingviz.sampling.dispatch  # noqa: F401

    list(_chain(Region(Hexagon((2, 2, 2))), "cftp", 0, silent))


def _chain(region: Region, method: str, seed: int | None, report: Report) -> Iterator[Chain]:
    from tilingviz.sampling.preparation import Preparation

    if (region, method) not in _PREPARED:
        _PREPARED.clear()
        _PREPARED[region, method] = Preparation(region, method, report)
    prepared = _PREPARED[region, method]
    yield prepared.whole_chain() if seed is None else prepared.chain(seed, report)


def chain_from(
    process: ComputeProcess | None, region: Region, method: str, seed: int | None, report: Report
) -> Chain:
    """The chain for a seed, or with None that on all tilings, prepared in a process or here."""
    if process is None:
        (chain,) = _chain(region, method, seed, report)
    else:
        (chain,) = process.call(_chain, region, method, seed, report=report)
    return chain


def _sample(process: ComputeProcess | None, key: SampleKey, report: Report) -> Iterator[Sampled]:
    from tilingviz.sampling.dispatch import Sampler

    method = prefer(key.region, key.method)
    sampler = Sampler(key.region, method, report, partial(chain_from, process, key.region, method))
    yield Sampled(sampler.sample(key.seed), sampler.route)


def _sample_somewhere(process: ComputeProcess, key: SampleKey, report: Report) -> Iterator[Sampled]:
    """A long sample runs on this thread, and leaves the process to its other jobs. A quick one is
    left to the process, which has Numba loaded long before the window could. So is a
    dissection, which holds the GIL.
    """
    if key.region.cell_count() <= _MOST_CELLS_IN_THE_PROCESS or not key.region.lattice.has_rows:
        return process.call(_sample, None, key, report=report)
    return _sample(process, key, report)


def _to_map(known: Knowledge) -> Region | None:
    region = known.lifted or known.scene.region
    return region if is_mapped(region, "hole-map" in feasible_style(known.scene).views) else None


def _hole_map(region: Region, report: Report) -> Iterator[HoleMap]:
    from tilingviz.counting.hole_map import growing_hole_map

    due = time.monotonic() + _SECONDS_BETWEEN_MAPS
    for found in growing_hole_map(region, report):
        if time.monotonic() > due:
            due = time.monotonic() + _SECONDS_BETWEEN_MAPS
            yield found
    yield found


HOLE_MAP = Job(
    "hole map",
    Worker.SAMPLING,  # which has nothing to sample then
    question=_to_map,
    compute=_hole_map,
)


def _needs_sample(known: Knowledge) -> bool:
    facts = facts_of(known)
    if _to_map(known) is not None or known.is_dragging:
        return False
    may_start = not known.count_goes_first and facts.count is None
    return known.scene.tiling is None and (facts.has_tilings or may_start)


SAMPLE = Job(
    "sample",
    Worker.SAMPLING,
    question=lambda known: SampleKey.of(known.scene),
    is_needed=_needs_sample,
    compute=partial(_sample, None),
    on_thread=_sample_somewhere,
)


def _second_key(known: Knowledge) -> SampleKey | None:
    key = SampleKey.of(known.scene)
    return key._replace(seed=next_seed(key.seed)) if "loops" in known.scene.style.views else None


SECOND_SAMPLE = replace(
    SAMPLE,
    name="second sample",
    question=_second_key,
    is_needed=lambda known: facts_of(known).has_tilings,
)


def _forced(region: Region, report: Report) -> Iterator[Grid]:
    from tilingviz.counting.probabilities import forced_tiles

    yield forced_tiles(region, report) or Grid.zeros(Box(0, 0, 0, 0), np.uint8)


FORCED = Job(
    "forced tiles",
    Worker.SAMPLING,
    question=lambda known: (
        known.scene.region if "forced" in feasible_style(known.scene).views else None
    ),
    compute=_forced,
)


def sampled_of(known: Knowledge) -> Sampled | None:
    stored = known.scene.tiling
    if stored is None:
        return known.answer(SAMPLE)
    route = (
        "A stored tiling"
        if stored.seed is None or stored.method not in SAMPLING_METHODS
        else f"{SAMPLING_METHODS[stored.method]}, as saved"
    )
    return Sampled(stored, route)


def tiling_on_show(known: Knowledge) -> Tiling | None:
    if known.frame is not None:
        return known.frame.top
    sampled = sampled_of(known)
    return sampled.tiling if sampled else None


def _needs_probabilities(known: Knowledge) -> bool:
    scene = known.scene
    is_hovered = Wish.HOVER in known.wishes and scene.region.cell_count() <= _HOVER_CELLS
    is_wanted = "probabilities" in scene.style.views or is_hovered or Wish.AXIS_PLOT in known.wishes
    return is_wanted and facts_of(known).has_tilings


def _probabilities(region: Region, report: Report) -> Iterator[Probabilities]:
    from tilingviz.counting.probabilities import probabilities

    yield probabilities(region, report)


PROBABILITIES = Job(
    "probabilities",
    Worker.PROBABILITIES,
    question=lambda known: known.scene.region,
    is_needed=_needs_probabilities,
    compute=_probabilities,
)


def _to_split(known: Knowledge) -> tuple[Tiling, Axis] | None:
    tiling = tiling_on_show(known)
    if (
        "split" not in feasible_style(known.scene).views
        or tiling is None
        or bottom_chain_of(known) is not None
    ):
        return None
    return (tiling, axis_of(known)) if facts_of(known).steps else None


def _half_counts(asked: tuple[Tiling, Axis], report: Report) -> Iterator[tuple[str, str]]:
    from tilingviz.figure.complete import half_counts

    yield half_counts(*asked, report)


HALF_COUNTS = Job(
    "half counts",
    Worker.COUNTING,
    question=_to_split,
    compute=_half_counts,
)


def bottom_chain_of(known: Knowledge) -> Tiling | None:
    frame = known.frame
    return frame.bottom if frame and frame.top.method == "chain" else None


def picture_from(known: Knowledge, dark: bool) -> Picture:
    """The picture of all that is known so far: a skeleton while anything it shows is missing."""
    style, facts = feasible_style(known.scene), facts_of(known)
    bare = replace(Picture.of(known.scene, dark), style=style)
    if known.scene.no_member:  # what is drawn is not what the labels are about
        return replace(bare, labels=(), style=replace(style, views=style.views - {"lengths"}))
    if (hole_map := known.answer(HOLE_MAP)) is not None and hole_map.known.values.any():
        return replace(
            bare, hole_map=hole_map, obstruction=facts.obstruction, counted_axis=facts.axis
        )
    tiling = tiling_on_show(known) if style.needs_tiling or known.frame else None
    probabilities = known.answer(PROBABILITIES) if "probabilities" in style.views else None
    forced, second = known.answer(FORCED), known.answer(SECOND_SAMPLE)
    awaited = {"probabilities": probabilities, "forced": forced, "loops": second}
    waiting = (style.needs_tiling and tiling is None) or any(
        awaited[view] is None for view in style.views & awaited.keys()
    )
    return replace(
        bare,
        tiling=tiling,
        bottom_chain=bottom_chain_of(known),
        probabilities=probabilities,
        obstruction=facts.obstruction,
        counted_axis=facts.axis if style.views & {"split", "axis"} else None,
        half_counts=known.answer(HALF_COUNTS),
        forced=forced,
        second_sample=second.tiling if second else None,
        skeleton=waiting and facts.count != 0 and not known.scene.no_member,
    )
