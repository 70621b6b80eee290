"""One sampler for a region, prepared once and drawn from for any number of seeds."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.moved_refinement import moved_refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling import hexagon_shuffle
from tilingviz.sampling.aztec_shuffle import fair_coins, partners_from, shuffle
from tilingviz.sampling.cftp import Pair
from tilingviz.sampling.routes import choose, shuffled_shape

if TYPE_CHECKING:
    from tilingviz.sampling.chain import Chain
    from tilingviz.sampling.periodic_births import PeriodicBirths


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
        self._shuffled_as = shuffled_shape(region) if self.method == "shuffle" else None
        self._births: PeriodicBirths | None = None

    @property
    def route(self) -> str:
        """How the latest sample was made, in words."""
        if self._shuffled_as:
            is_diamond = isinstance(self._shuffled_as[0], Aztec)
            return "Domino shuffling" if is_diamond else "Borodin–Gorin shuffling"
        if self._pair is not None and self._pair.chain.cut_edges:
            if not self._pair.tiles:
                return "Exact cuts, line by line"
            return "Exact cut, then coupling from the past"
        return "Coupling from the past"

    def sample(self, seed: int) -> Tiling:
        if self._shuffled_as:
            return self._shuffled(*self._shuffled_as, seed)
        if self._chain_for is None:
            from tilingviz.sampling.preparation import Preparation  # SciPy and FLINT load slowly

            self._chain_for = Preparation(self.region, self.method, self._report).chain
        chain = self._chain_for(seed, self._report)
        if self._pair is None or self._pair.chain is not chain:
            self._pair = Pair(chain, self._report)
        return self._pair.sample(seed, self.method, self._report)

    def _shuffled(self, shape: Aztec | Hexagon, motion: Motion, seed: int) -> Tiling:
        if isinstance(shape, Aztec):
            if self.region.refinement.weights and self._births is None:
                from tilingviz.sampling.periodic_births import PeriodicBirths  # it loads FLINT

                weights = moved_refinement(self.region.refinement, motion).weights
                self._births = PeriodicBirths(weights, shape.a, self._report)
            coins = self._births.coins(seed, self._report) if self._births else fair_coins(seed)
            standard = partners_from(shuffle(shape.a, coins, self._report))
        else:
            standard = hexagon_shuffle.shuffle(shape, seed, self._report)
        dx, dy = shape.lattice.cell_shift(motion.shift).tolist()
        partners = Grid(standard.x - dx, standard.y - dy, standard.values)
        return Tiling(self.region, partners.on(self.region.shape.box), seed, "shuffle")
