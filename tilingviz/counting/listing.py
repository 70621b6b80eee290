"""Every tiling of a region, one after another, and the tiles that they all share."""

from collections.abc import Iterator

import numpy as np

from tilingviz.model.graph import Graph
from tilingviz.model.grid import Grid
from tilingviz.model.lattice import Array
from tilingviz.model.matching import analyse
from tilingviz.model.region import Region
from tilingviz.model.tiling import Tiling, fixed_partners, lay


def forced_tiles(region: Region) -> Grid | None:
    """The tiles that are in every tiling without being fixed, as partners; None with no tiling."""
    structure = analyse(Graph.of(region))
    if structure is None:
        return None
    graph, partners = structure.graph, Grid.zeros(region.shape.box, np.uint8)
    lay(
        partners,
        graph.black_cells[graph.black_end[structure.forced]],
        graph.direction[structure.forced],
    )
    return partners


def tilings(region: Region) -> Iterator[Tiling]:
    structure = analyse(Graph.of(region))
    if structure is None:
        return
    graph, settled = structure.graph, fixed_partners(region)
    usable = np.flatnonzero(structure.matched | (structure.component >= 0))
    for edges in _Matchings(graph, usable, np.flatnonzero(structure.matched)):
        partners = settled.with_values(settled.values.copy())
        lay(partners, graph.black_cells, graph.direction[edges])
        yield Tiling(region, partners)


class _Matchings:
    """Backtracking over the black cells, which always keeps a whole matching in hand.

    A black cell may take another edge only if an alternating cycle through later cells allows it,
    so the search never enters a dead end.
    """

    def __init__(self, graph: Graph, usable: Array, matched: Array) -> None:
        self._white: list[int] = graph.white_end.tolist()
        self._edges: list[list[int]] = [[] for _ in graph.black_cells]
        for edge, black in zip(usable.tolist(), graph.black_end[usable].tolist(), strict=True):
            self._edges[black].append(edge)
        self._chosen: list[int] = matched.tolist()
        self._owner: list[int] = np.argsort(graph.white_end[matched]).tolist()

    def __iter__(self) -> Iterator[list[int]]:
        untried: list[list[int]] = []
        while True:
            for black in range(len(untried), len(self._chosen)):
                untried.append([edge for edge in self._edges[black] if edge != self._chosen[black]])
            yield self._chosen
            while untried and not (
                untried[-1] and self._switch(len(untried) - 1, untried[-1].pop())
            ):
                if not untried[-1]:
                    untried.pop()
            if not untried:
                return

    def _switch(self, black: int, edge: int) -> bool:
        """Give a black cell this edge, changing only later cells, if that can be done."""
        reached_by = {self._owner[self._white[edge]]: (black, edge)}
        frontier = list(reached_by)
        for cell in frontier:
            if cell == black:
                while True:
                    cell, step = reached_by[cell]
                    self._chosen[cell], self._owner[self._white[step]] = step, cell
                    if cell == black:
                        return True
            for step in self._edges[cell] if cell > black else ():
                onward = self._owner[self._white[step]]
                if onward not in reached_by:
                    reached_by[onward] = cell, step
                    frontier.append(onward)
        return False
