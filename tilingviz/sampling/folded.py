"""A symmetric tiling starts with the tiles that leave one wedge, which are decided exactly."""

import numpy as np

from tilingviz.counting.symmetric import tileable_quotient
from tilingviz.model.graphs.matching import Structure, analyse
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.sampling.cut import Cut


class Folded:
    def __init__(self, region: Region, report: Report) -> None:
        self._quotient, graph = tileable_quotient(region, report)
        self._leaving = np.flatnonzero(self._quotient.leaves_wedge)
        self._cut = Cut(graph, self._leaving) if len(self._leaving) else None

    def decide(self, seed: int, report: Report) -> tuple[bool, ...]:
        if self._cut is None:
            return ()
        return tuple(self._cut.decide(seed, list(range(len(self._leaving))), report))

    def inside(self, outcome: tuple[int, ...]) -> Structure:
        """The rest of the wedge is an ordinary region. The tiles that leave it stand beside it."""
        quotient, used = self._quotient, self._leaving[np.array(outcome, bool)]
        is_open = ~quotient.leaves_wedge & ~np.isin(quotient.ends, quotient.ends[used]).any(axis=1)
        edges = np.sort(np.append(quotient.tiles[is_open], quotient.tiles[used]))
        structure = analyse(quotient.graph.spanned_by(edges))
        assert structure is not None, "each decision had a positive probability"
        return structure
