"""Ranges that hold the sum of some numbers over a tiling, found without counting."""

from functools import cached_property, lru_cache

import numpy as np

from tilingviz.model.arrays import Integers, Tiles
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse, settled_tiles
from tilingviz.model.graphs.twists import PossibleSums
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import TileNumbers


def common(first: range, second: range) -> range:
    return range(max(first.start, second.start), min(first.stop, second.stop))


class SumBounds:
    """For a region without free cells. A range is empty if there is no tiling."""

    def __init__(self, region: Region) -> None:
        self._region, self.structure = region, analyse(Graph.of(region))

    @cached_property
    def _varying(self) -> tuple[Tiles, PossibleSums]:
        assert self.structure is not None
        varying = self.structure.spanned_by(self.structure.varying)
        return varying.graph.pairs(), PossibleSums(varying)

    def over_all(self, of_tiles: TileNumbers) -> range:
        """Its ends are reached for a volume and for a height."""
        if self.structure is None:
            return range(0)
        settled = int(of_tiles(settled_tiles(self._region, self.structure)).sum())
        tiles, possible = self._varying
        sums = possible.of(of_tiles(tiles))
        return range(settled + sums.start, settled + sums.stop)

    def over_symmetric(self, motions: tuple[Motion, ...], of_tiles: TileNumbers) -> range:
        """A symmetric tiling has the mean of the sums over its images, which may vary far less."""

        def over_images(tiles: Tiles) -> Integers:
            return np.asarray(of_tiles(tiles) + sum(of_tiles(m.tiles(tiles)) for m in motions[1:]))

        sums, size = self.over_all(over_images), len(motions)
        means = range(-(-sums.start // size), (sums.stop - 1) // size + 1)
        return common(self.over_all(of_tiles), means)


# A count asks several times, and so does each step of q or of a level.
_latest = lru_cache(maxsize=1)(SumBounds)


def bounds_of(region: Region) -> SumBounds:
    return _latest(region.unrefined())
