"""From a region to a chain: drop what cannot vary, and decide exactly what flips cannot."""

from tilingviz.counting.drawing import edge_weights
from tilingviz.model.errors import InputError
from tilingviz.model.graphs.matching import tileable_structure
from tilingviz.model.progress import Progress, Report, silent
from tilingviz.model.regions.region import Region
from tilingviz.sampling.chain import Chain
from tilingviz.sampling.held_hole import HeldHole
from tilingviz.sampling.lattices import FLIP_RULES
from tilingviz.sampling.remembered import remembered
from tilingviz.sampling.seams import Seams
from tilingviz.sampling.stage import Stage, Start


class Preparation:
    """All that depends on the region alone, shared by its samples."""

    def __init__(self, region: Region, method: str = "cftp", report: Report = silent) -> None:
        report(Progress("Finding a first tiling"))
        lattice, refinement = region.row_lattice, region.validated().refinement
        longest = (
            lattice.cells_at_vertex if method == "cut" else FLIP_RULES[lattice].longest_twisted
        )
        self._region, self._longest = region, longest
        kept = 256 if region.cell_count() < 1000 else 1
        self._after_seams = remembered(self._stage_after_seams, kept)
        self._whole = remembered(self._whole_stage, kept)
        self._is_folded, self._held, self._seams = refinement.needs_quotient, None, None
        if not self._is_folded:
            structure = tileable_structure(region)
            self._start = Start(structure, edge_weights(region, structure.graph.pairs()))
            if refinement.height:
                self._held = HeldHole(region, structure, report)
        if self._is_folded or not self._flips_can_hold(report):
            self._seams = Seams(region, report)

    def _flips_can_hold(self, report: Report) -> bool:
        """Whether any height is held by simply not twisting its hole, which is far quicker."""
        if self._held is None:
            return True
        weights = self._region.refinement.weights
        if weights.tiles or weights.pattern or (weights and self._held.is_shared):
            return False
        return not self._whole(self._held.decide(0)).jams_while_held(report)

    def _stage_after_seams(self, outcome: tuple[int, ...]) -> Stage:
        assert self._seams is not None
        return Stage(self._region, self._seams.start(outcome), self._longest)

    def _whole_stage(self, shares: tuple[int, ...]) -> Stage:
        """With these shares of any held level."""
        start = self._start
        if self._held:
            structure, faces = self._held.at(shares)
            start = start._replace(structure=structure, held=faces)
        return Stage(self._region, start, self._longest)

    def whole_chain(self) -> Chain:
        """The chain on all tilings, which twists every hole however large."""
        if self._is_folded:
            raise InputError("flips do not connect the tilings with a symmetry or free cells")
        return self._whole(self._held.decide(0) if self._held else ()).chain()

    def chain(self, seed: int, report: Report = silent) -> Chain:
        """The chain that is left once this seed has decided the cuts."""
        if self._seams:
            stage = self._after_seams(self._seams.decide(seed, report))
        else:
            stage = self._whole(self._held.decide(seed) if self._held else ())
        while stage.cut_edges(report).size:
            stage = stage.after(stage.decide(seed, report))
        return stage.chain()
