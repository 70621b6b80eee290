"""One sampler for a region, prepared once and drawn from for any number of seeds."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import SAMPLING_METHODS
from tilingviz.model.tilings.partners import partners_of
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.cftp import Pair
from tilingviz.sampling.routes import choose, random_below
from tilingviz.sampling.shuffling import Shuffling, shuffling_of

if TYPE_CHECKING:
    from tilingviz.sampling.chain import Chain
    from tilingviz.sampling.dissection import Dissection


class Sampler:
    """`chain_for` stands in for preparing the region here; the window has another process do it."""

    def __init__(
        self,
        region: Region,
        method: str = "auto",
        report: Report = silent,
        chain_for: "Callable[[int, Report], Chain] | None" = None,
    ) -> None:
        self.region, self.method, self._report = region, choose(region, method), report
        self._pair: Pair | None = None
        self._chain_for = chain_for
        self._shuffling: Shuffling | None = None
        self._dissection: Dissection | None = None

    @property
    def route(self) -> str:
        """How the latest sample was made, in words."""
        if self._dissection:
            return SAMPLING_METHODS[self.method]
        if self._shuffling:
            return self._shuffling.route
        if self._pair is not None and self._pair.chain.cut_edges:
            if not self._pair.tiles:
                return "Exact cuts, line by line"
            return "Exact cut, then coupling from the past"
        return "Coupling from the past"

    def sample(self, seed: int) -> Tiling:
        if self.method == "shuffle":
            self._shuffling = self._shuffling or shuffling_of(self.region, self._report)
            return Tiling(self.region, self._shuffling.partners(seed), seed, "shuffle")
        if self.method == "dissection":
            from tilingviz.sampling.dissection import Dissection

            self._dissection = self._dissection or Dissection(self.region, self._report)
            tiles = self._dissection.tiles(random_below(self._dissection.total, seed, "number"))
            return Tiling(self.region, partners_of(self.region, tiles), seed, self.method)
        if self._chain_for is None:
            from tilingviz.sampling.preparation import Preparation  # SciPy and FLINT load slowly

            self._chain_for = Preparation(self.region, self.method, self._report).chain
        chain = self._chain_for(seed, self._report)
        if self._pair is None or self._pair.chain is not chain:
            self._pair = Pair(chain, self._report)
        return self._pair.sample(seed, self.method, self._report)
