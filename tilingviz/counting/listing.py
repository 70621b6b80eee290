"""Every tiling of a region, one after another."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from tilingviz.counting.burnside import motions_of
from tilingviz.counting.dispatch import count
from tilingviz.counting.levels import levels_of
from tilingviz.model.arrays import Indices, Points
from tilingviz.model.errors import TooLargeError
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse
from tilingviz.model.graphs.quotient import Quotient
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.partners import partners_of
from tilingviz.model.tilings.tiling import Tiling

_MOST_SIFTED, _MOST_ORBITS = 1_000_000, 400


def tilings(region: Region) -> Iterator[Tiling]:
    """Weights make no difference to the list. Up to symmetry it has one tiling of each class."""
    refinement = region.validated().refinement
    found = _from_quotient(region) if refinement.needs_quotient else _all_tilings(region)
    if height := refinement.height:
        if count(region.unweighted().without_height().counted_up_to("none")).value > _MOST_SIFTED:
            raise TooLargeError(
                f"one level is listed only from up to {_MOST_SIFTED:,} tilings in all"
            )
        scale = levels_of(region, height.at)
        found = (each for each in found if scale and scale.level_of(each) == height.level)
    return _first_of_each_class(found, motions_of(region)) if refinement.up_to else found


def _first_of_each_class(found: Iterator[Tiling], motions: list[Motion]) -> Iterator[Tiling]:
    seen = set()
    for tiling in found:
        images = (partners_of(tiling.region, motion.tiles(tiling.pairs())) for motion in motions)
        if (least := min(image.values.tobytes() for image in images)) not in seen:
            seen.add(least)
            yield tiling


def _from_quotient(region: Region) -> Iterator[Tiling]:
    quotient = Quotient.of(region)
    if len(quotient.points) > _MOST_ORBITS:
        kind = "symmetric tilings" if region.refinement.symmetry else "tilings with free cells"
        noun = "orbits of cells" if region.refinement.symmetry else "cells"
        raise TooLargeError(f"{kind} are listed for up to {_MOST_ORBITS} {noun}")

    def unfolded(edges: list[int]) -> Tiling:
        tiles = quotient.graph.pairs(np.isin(quotient.orbit, edges))
        return Tiling(region, partners_of(region, tiles))

    return map(unfolded, _backtracking(quotient.points, quotient.ends))


def _without_colours(region: Region) -> Iterator[Tiling]:
    graph = Graph.of(region)
    if len(graph.cells) > _MOST_ORBITS:
        raise TooLargeError(
            f"without two colours, tilings are listed for up to {_MOST_ORBITS} cells"
        )
    if count(region.unweighted()).value:  # or else all would be dead ends
        ends = np.stack([graph.tails, graph.heads], axis=1)
        yield from _laid(region, graph, _backtracking(region.lattice.centres(graph.cells), ends))


def _laid(
    region: Region, graph: Graph, matchings: Iterable[Indices | list[int]]
) -> Iterator[Tiling]:
    """The tiling of each matching. Where an edge is written in the grid is worked out once."""
    settled = partners_of(region, tile_array(region.fixed_tiles))
    tails, _, directions = (each.reshape(2, -1) for each in graph.arcs())  # [end, edge]
    rows, columns = settled.index(graph.cells[tails])
    for edges in matchings:
        values = settled.values.copy()
        values[rows[:, edges], columns[:, edges]] = directions[:, edges] + 1
        yield Tiling(region, settled.with_values(values))


def _backtracking(points: Points, ends: Indices) -> Iterator[list[int]]:
    """The edges of each perfect matching of any graph. The search remembers its dead ends.

    A set of vertices is an integer with a bit for each, in the order of a sweep across the points.
    """
    bit_of_vertex = np.argsort(np.lexsort(points.round(6).T))
    edges_from: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by their first vertex
    for edge, (first, second) in enumerate(bit_of_vertex[ends].tolist()):
        edges_from[1 << min(first, second)].append((edge, 1 << first | 1 << second))
    dead_ends = set()

    def matchings(uncovered: int) -> Iterator[list[int]]:
        if not uncovered:
            yield []
        elif uncovered not in dead_ends:
            is_dead, lowest_bit = True, uncovered & -uncovered
            for edge, both in edges_from[lowest_bit]:
                if uncovered & both == both:
                    for rest in matchings(uncovered ^ both):
                        is_dead = False
                        yield [edge, *rest]
            if is_dead:
                dead_ends.add(uncovered)

    return matchings((1 << len(points)) - 1)


def _all_tilings(region: Region) -> Iterator[Tiling]:
    if not region.lattice.is_bipartite:
        yield from _without_colours(region)
        return
    structure = analyse(Graph.of(region))
    if structure is None:
        return
    graph = structure.graph
    usable = np.flatnonzero(structure.matched | (structure.component >= 0))
    yield from _laid(region, graph, _Matchings(graph, usable, np.flatnonzero(structure.matched)))


class _Matchings:
    """Backtracking over the black cells, which always keeps a whole matching in hand.

    A black cell may take another edge only if an alternating cycle through later cells allows it,
    so the search never enters a dead end.
    """

    def __init__(self, graph: Graph, usable: Indices, matched: Indices) -> None:
        self._white: list[int] = graph.white_end.tolist()
        self._edges: list[list[int]] = [[] for _ in graph.black_cells]
        for edge, black in zip(usable.tolist(), graph.tails[usable].tolist(), strict=True):
            self._edges[black].append(edge)
        self._chosen: list[int] = matched.tolist()
        # The black cell that each white one is matched to.
        self._owner: list[int] = np.argsort(graph.white_end[matched]).tolist()

    def __iter__(self) -> Iterator[list[int]]:
        """Each matching, as the edge of each black cell. The list is changed in place."""
        untried: list[list[int]] = []  # for each black cell so far, its other edges
        while True:
            for black in range(len(untried), len(self._chosen)):
                untried.append([edge for edge in self._edges[black] if edge != self._chosen[black]])
            yield self._chosen
            while untried:
                if not untried[-1]:
                    untried.pop()
                elif self._switch(len(untried) - 1, untried[-1].pop()):
                    break
            else:
                return

    def _switch(self, black: int, edge: int) -> bool:
        """Give a black cell this edge, changing only later cells, if that can be done."""
        # Each cell that the search reaches would lose its partner to the one before.
        reached_by = {self._owner[self._white[edge]]: (black, edge)}
        frontier = list(reached_by)
        for cell in frontier:
            if cell == black:
                self._turn_cycle(black, reached_by)
                return True
            if cell < black:
                continue
            for step in self._edges[cell]:
                onward = self._owner[self._white[step]]
                if onward not in reached_by:
                    reached_by[onward] = cell, step
                    frontier.append(onward)
        return False

    def _turn_cycle(self, start: int, reached_by: dict[int, tuple[int, int]]) -> None:
        cell = start
        while True:
            cell, edge = reached_by[cell]
            self._chosen[cell], self._owner[self._white[edge]] = edge, cell
            if cell == start:
                return
