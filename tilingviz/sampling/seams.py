"""The tiles that are decided first, and exactly, so that what is left is an ordinary region.

They are those that leave one wedge of a symmetry, that stick out from a free cell, or that add to
a held height.
"""

import math
from bisect import bisect_right
from itertools import accumulate

import numpy as np

from tilingviz.counting.dimers import Part, folded_dimers
from tilingviz.counting.graded import shares_of
from tilingviz.counting.levels import held_sum
from tilingviz.model.graphs.matching import analyse
from tilingviz.model.graphs.quotient import Quotient
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.sampling.cut import Cut
from tilingviz.sampling.routes import random_below
from tilingviz.sampling.stage import Start


class Seams:
    def __init__(self, region: Region, report: Report) -> None:
        self._quotient = quotient = Quotient.of(region)
        cases = shares_of(region, folded_dimers(region, quotient, held_sum(region)), report)
        parts: list[Part] = [case.parts[0] for case, _ in cases]
        self._weights, held = parts[0].graph.weights, parts[0].held
        adds = np.zeros(len(quotient.ends), bool)
        if held:
            adds = held.grading.numbers[: len(adds)] != 0
        self._edges = np.append(np.flatnonzero(adds), np.flatnonzero(quotient.leaves_wedge & ~adds))
        self._cuts = [Cut(part.graph, self._edges, part.held) for part in parts]
        common = math.lcm(*(share.denominator for _, share in cases))
        self._totals = list(accumulate(int(share * common) for _, share in cases))

    def decide(self, seed: int, report: Report) -> tuple[int, ...]:
        """Whether each of the tiles is laid."""
        if not len(self._edges):
            return ()
        cut = self._cuts[bisect_right(self._totals, random_below(self._totals[-1], seed, "case"))]
        return tuple(cut.decide(seed, list(range(len(self._edges))), report))

    def start(self, outcome: tuple[int, ...]) -> Start:
        """The rest of the wedge. The tiles that have been laid stand beside it."""
        quotient, used = self._quotient, self._edges[np.array(outcome, bool)]
        is_kept = np.asarray(~np.isin(quotient.ends, quotient.ends[used]).any(axis=1))
        is_kept[self._edges] = outcome
        edges = np.flatnonzero(is_kept & (quotient.tiles >= 0))
        edges = edges[np.argsort(quotient.tiles[edges])]
        structure = analyse(quotient.graph.spanned_by(quotient.tiles[edges]))
        assert structure is not None, "each decision had a positive probability"
        return Start(structure, self._weights and self._weights.on(edges), decided=len(outcome))
