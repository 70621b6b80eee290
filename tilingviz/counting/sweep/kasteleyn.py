"""Kasteleyn's matrix of a plane graph: signs under which all perfect matchings add up alike.

Put the vertices in order, from the bottom up and then from right to left, and direct each edge
from its earlier end to its later one. A matching's sign in the Pfaffian is then the parity of its
pairs of edges that interlace in that order. Now draw a ray from each vertex to the right, passing
just above any vertex on its level. The rays end in the same order, so two edges interlace just when
they cross an odd number of times, once each is prolonged by its two rays. The edges themselves
never cross. So a factor of −1 for each ray that an edge crosses cancels the matching's sign.

           ● ───→
    ○ ─────┼────→      The upright edge crosses one ray, and so has the factor −1.
           │   ○ ─→    Faces play no part, so holes and islands need no care.
           ● ───→
"""

from dataclasses import dataclass, replace

import numpy as np

from tilingviz.arithmetic.hadamard import BY_COLUMNS, hadamard_bits
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Floats, Indices, Integers, Points


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """Entry e is `signs[e]` times its weight, in `rows[e]` and `columns[e]`. No two share a place.

    Each row and column lies at a point of the plane, which tells how to sweep across them.
    """

    row_points: Points
    column_points: Points
    rows: Indices
    columns: Indices
    signs: Integers
    weights: EdgeWeights | None
    sweep_directions: int

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.row_points), len(self.column_points)

    def transposed(self) -> "SparseMatrix":
        return replace(
            self,
            row_points=self.column_points,
            column_points=self.row_points,
            rows=self.columns,
            columns=self.rows,
        )

    def hadamard_bits(self) -> int:
        """A bound on the determinant without weights. With many holes it is the best one."""
        lengths = np.sqrt(np.maximum(np.bincount(self.rows), 1))
        return hadamard_bits(np.log2(lengths)[None], [BY_COLUMNS])


def kasteleyn_matrix(graph: PlaneGraph) -> SparseMatrix:
    """Entry e belongs to edge e.

    A bipartite graph has a row for each black vertex and a column for each white one, and the
    absolute determinant is the total weight of its perfect matchings. Any other graph has a skew
    matrix, whose determinant is the square of that. Its entry m + e mirrors entry e, for m edges.
    """
    points, weights, (tails, heads) = graph.points, graph.weights, graph.ends.T
    signs = kasteleyn_signs(graph) if graph.signs is None else graph.signs
    if graph.blacks is not None:
        blacks, whites = np.split(points, [graph.blacks])
        columns = heads - graph.blacks
        return SparseMatrix(blacks, whites, tails, columns, signs, weights, graph.sweep_directions)
    rows, columns = np.append(tails, heads), np.append(heads, tails)
    signs = np.append(signs, -signs)
    weights = weights and weights.on(np.tile(np.arange(len(tails)), 2))
    return SparseMatrix(points, points, rows, columns, signs, weights, graph.sweep_directions)


def kasteleyn_signs(graph: PlaneGraph) -> Integers:
    """For each edge, −1 for each ray that it crosses, and once more if it runs backward."""
    # NumPy sorts these complex numbers level by level, and then from left to right.
    places = graph.points[:, 1] + 1j * graph.points[:, 0]
    in_order = np.sort(places, kind="stable")
    level_starts = np.flatnonzero(np.diff(in_order.real, prepend=-np.inf))
    levels = in_order.real[level_starts]
    edges, met, x = _meetings(graph, levels)
    rays = np.searchsorted(in_order, levels[met] + 1j * x) - level_starts[met]
    if graph.bends.size:  # then an edge may pass to the right of its own ends
        own = places[graph.ends[edges].T]
        rays -= ((own.real == levels[met]) & (own.imag < x)).sum(axis=0)
    crossed = np.bincount(edges[rays & 1 == 1], minlength=len(graph.ends))
    tails, heads = places.conj()[graph.ends.T]  # the conjugates go from right to left
    return np.where((crossed + (tails > heads)) & 1, -1, 1)


def _meetings(graph: PlaneGraph, levels: Floats) -> tuple[Indices, Indices, Floats]:
    """Wherever an edge passes just above a level: the edge, the level's number, and the x."""
    points, routes = graph.routes()
    x, y = points[:, 0], points[:, 1]
    level = np.searchsorted(levels, y)
    starts, ends = routes[:, :-1].ravel(), routes[:, 1:].ravel()  # of the straight segments
    rise = level[ends] - level[starts]
    # A segment is repeated for each of its levels, which are numbered on from its lowest.
    segments = np.repeat(np.arange(len(rise)), abs(rise))
    starts, ends, rises = starts[segments], ends[segments], rise[segments] > 0
    low, high = np.where(rises, starts, ends), np.where(rises, ends, starts)
    met = level[low] + np.arange(len(segments)) - np.searchsorted(segments, segments)
    share = (levels[met] - y[low]) / (y[high] - y[low])  # exactly 0 at the low end
    return segments // (routes.shape[1] - 1), met, x[low] + share * (x[high] - x[low])
