"""What the sweep counts: a graph that is drawn in the plane, with weights on its edges."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse.csgraph import connected_components

from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Floats, Indices, Integers, Points
from tilingviz.model.digraph import digraph
from tilingviz.model.errors import TooLargeError


@dataclass(frozen=True, eq=False)
class PlaneGraph:
    """Edge e joins the vertices `ends[e]`, in a straight line or through the points `bends[e]`.
    No two edges join the same vertices. Edges may touch, but must not cross, nor pass through
    another vertex.

    If the graph is bipartite, its first `blacks` vertices are black, and each edge starts at one.
    A sweep is tried in so many evenly spaced `sweep_directions`, starting upward. If the graph
    `is_limited`, one that leaves too many unknowns is refused, as its size alone does not tell.
    """

    points: Points
    ends: Indices  # [edge, end]
    blacks: int | None = None
    bends: Points = field(default_factory=lambda: np.zeros((0, 0, 2)))  # [edge, bend]
    weights: EdgeWeights | None = None
    sweep_directions: int = 8
    signs: Integers | None = None  # Kasteleyn's, if the drawing does not tell them
    is_limited: bool = False

    def with_edges(
        self, tails: Indices, heads: Indices, bends: Points | None = None
    ) -> "PlaneGraph":
        """More edges in a graph that has bends. They are straight unless they are given some."""
        if bends is None:
            bends = np.stack([self.points[heads]] * self.bends.shape[1], axis=1)
        ends = np.concatenate([self.ends, np.stack([tails, heads], axis=1)])
        return replace(self, ends=ends, bends=np.concatenate([self.bends, bends]))

    def check_unknowns(self, number: int, most: int, what: str) -> None:
        if self.is_limited and number > most:
            raise TooLargeError(
                f"the sweep leaves {number:,} unknowns, and the limit for {what} is {most:,}"
            )

    def spanned_by(self, edges: Indices) -> "PlaneGraph":
        """These edges and their ends, in a graph without bends. Any `signs` stay Kasteleyn's if
        the other vertices can be matched among themselves.
        """
        kept, ends = np.unique(self.ends[edges], return_inverse=True)
        return replace(
            self,
            points=self.points[kept],
            ends=ends.reshape(-1, 2),
            blacks=None if self.blacks is None else int(np.searchsorted(kept, self.blacks)),
            weights=self.weights and self.weights.on(edges),
            signs=None if self.signs is None else self.signs[edges],
        )

    def arcs(self) -> tuple[Indices, Floats]:
        """The edges forward and then backward: their tails, and the angles at which they leave."""
        points, routes = self.routes()
        stops = points[np.concatenate([routes, routes[:, ::-1]])] @ (1, 1j)
        steps = stops - stops[:, :1]
        first_steps = steps[np.arange(len(steps)), (steps != 0).argmax(axis=1)]
        return self.ends.T.ravel(), np.angle(first_steps)

    def components(self) -> Indices:
        """For each vertex, the number of its connected component."""
        tails, heads = self.ends.T
        return np.asarray(
            connected_components(digraph(tails, heads, len(self.points)), directed=False)[1]
        )

    def is_plainly_unmatchable(self) -> bool:
        """By its colours or an odd component, which is quicker to see than a determinant of 0."""
        if self.blacks is not None:
            return 2 * self.blacks != len(self.points)
        return bool((np.bincount(self.components()) % 2).any())

    def routes(self) -> tuple[Points, Indices]:
        """The vertices followed by the bends, and [edge, stop]: those that each edge passes."""
        if not self.bends.size:
            return self.points, self.ends
        points = np.concatenate([self.points, self.bends.reshape(-1, 2)])
        bends = np.arange(len(self.points), len(points)).reshape(self.bends.shape[:2])
        return points, np.hstack([self.ends[:, :1], bends, self.ends[:, 1:]])
