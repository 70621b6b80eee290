"""What the sweep counts: a graph that is drawn in the plane, with weights on its edges."""

from dataclasses import dataclass

import numpy as np

from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Indices, Points


@dataclass(frozen=True, eq=False)
class PlaneGraph:
    """Edge e joins the vertices `ends[e]`, in a straight line or through the points `bends[e]`.
    No two edges join the same vertices. Edges may touch, but must not cross.

    If the graph is bipartite, its first `blacks` vertices are black, and each edge starts at one.
    A sweep is tried in so many evenly spaced `sweep_directions`, starting upward.
    """

    points: Points
    ends: Indices  # [edge, end]
    blacks: int | None = None
    bends: Points | None = None  # [edge, bend]
    weights: EdgeWeights | None = None
    sweep_directions: int = 8

    def routes(self) -> Points:
        """[edge, stop]: the points through which each edge is drawn, from end to end."""
        ends = self.points.take(self.ends, axis=0)
        return ends if self.bends is None else np.hstack([ends[:, :1], self.bends, ends[:, 1:]])
