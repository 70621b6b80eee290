"""What the sweep counts: a graph that is drawn in the plane, with weights on its edges."""

from dataclasses import dataclass, field

import numpy as np

from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Indices, Points


@dataclass(frozen=True, eq=False)
class PlaneGraph:
    """Edge e joins the vertices `ends[e]`, in a straight line or through the points `bends[e]`.
    No two edges join the same vertices. Edges may touch, but must not cross, nor pass through
    another vertex.

    If the graph is bipartite, its first `blacks` vertices are black, and each edge starts at one.
    A sweep is tried in so many evenly spaced `sweep_directions`, starting upward.
    """

    points: Points
    ends: Indices  # [edge, end]
    blacks: int | None = None
    bends: Points = field(default_factory=lambda: np.zeros((0, 0, 2)))  # [edge, bend]
    weights: EdgeWeights | None = None
    sweep_directions: int = 8

    def routes(self) -> tuple[Points, Indices]:
        """The vertices followed by the bends, and [edge, stop]: those that each edge passes."""
        if not self.bends.size:
            return self.points, self.ends
        points = np.concatenate([self.points, self.bends.reshape(-1, 2)])
        bends = np.arange(len(self.points), len(points)).reshape(self.bends.shape[:2])
        return points, np.hstack([self.ends[:, :1], bends, self.ends[:, 1:]])
