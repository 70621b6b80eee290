"""A first tiling in which a hole is at its chosen level."""

import math
from bisect import bisect_right
from dataclasses import replace
from itertools import accumulate

import flint
import numpy as np

from tilingviz.counting.dimers import component_part
from tilingviz.counting.sweep.weighted_determinant import TotalWeight
from tilingviz.model.errors import NoTilingError
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.matching import Structure
from tilingviz.model.graphs.twists import Twists, gains
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Statistic
from tilingviz.sampling.routes import random_below


class HeldHole:
    """Each component that surrounds the hole has one face that holds it, and their levels add up.

    Nearly always there is just one such component.
    """

    def __init__(self, region: Region, structure: Structure, report: Report) -> None:
        assert region.refinement.height is not None
        cell, self._level = region.refinement.height
        graph, self._structure = structure.graph, structure
        self._varying = structure.varying
        numbers = Statistic("height", cell).on(region.shape)(graph.pairs())
        faces, top = Faces.of(graph.with_edges(self._varying)), 0
        self._gains = gains(faces, numbers[self._varying])
        self._faces = np.flatnonzero(self._gains).tolist()
        if self._faces:
            self._twists = Twists(faces, structure.matched[self._varying])
            top = int((self._twists.highest - self._twists.lowest)[self._faces].sum())
        if self._level > top:
            raise NoTilingError(f"no tiling has level {self._level} there; the highest is {top}")
        self._polynomials = []
        if len(self._faces) == 1:  # it takes the whole level
            return
        for face in self._faces:
            own = structure.component[self._varying[(faces.left == face).argmax()]]
            edges = np.flatnonzero(structure.component == own)
            part = component_part(region.unrefined(), structure, edges)
            by = part.grading(Statistic("height", cell).on(region.shape))
            self._polynomials.append(TotalWeight(part.graph, by=by).totals(report).numer())

    @property
    def is_shared(self) -> bool:
        """Whether several components share the level. Their shares are drawn without weights."""
        return len(self._faces) > 1

    def decide(self, seed: int) -> tuple[int, ...]:
        """Each component's share of the level, in proportion to the tilings that have it."""
        shares, left = [], self._level
        for index, own in enumerate(self._polynomials[:-1]):
            rest = math.prod(self._polynomials[index + 1 :], start=flint.fmpz_poly([1]))
            totals = list(accumulate(int(own[k] * rest[left - k]) for k in range(left + 1)))
            shares.append(bisect_right(totals, random_below(totals[-1], seed, f"level {index}")))
            left -= shares[-1]
        return (*shares, left)[: len(self._faces)]

    def at(self, shares: tuple[int, ...]) -> tuple[Structure, list[int]]:
        """The structure with such a matching, and the faces that must then stay as they are."""
        matched = self._structure.matched.copy()
        if self._faces:
            lowest, highest = self._twists.lowest, self._twists.highest
            held = {
                face: lowest[face] + share if self._gains[face] > 0 else highest[face] - share
                for face, share in zip(self._faces, shares, strict=True)
            }
            matched[self._varying] = self._twists.matching_with(held)
        return replace(self._structure, matched=matched), self._faces
