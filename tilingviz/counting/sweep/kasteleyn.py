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

from tilingviz.arithmetic.hadamard import BY_COLUMNS, NOTHING, hadamard_bits
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import AnyArray, Floats, Indices, Integers, Points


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
        entries = np.bincount(self.rows)
        # Each row's entries, pushed to one end, make a column here.
        is_entry = np.arange(entries.max(initial=1))[:, None] < entries
        return hadamard_bits(np.where(is_entry, 0.0, NOTHING), [BY_COLUMNS])


def kasteleyn_matrix(graph: PlaneGraph) -> SparseMatrix:
    """Entry e belongs to edge e.

    A bipartite graph has a row for each black vertex and a column for each white one, and the
    absolute determinant is the total weight of its perfect matchings. Any other graph has a skew
    matrix, whose determinant is the square of that. Its entry m + e mirrors entry e, for m edges.
    """
    points, weights, (tails, heads) = graph.points, graph.weights, graph.ends.T
    (x, y), (u, v) = points.take(tails, axis=0).T, points.take(heads, axis=0).T
    is_forward = np.where(y == v, x > u, y < v)
    signs = ray_signs(graph) * np.where(is_forward, 1, -1)
    if graph.blacks is not None:
        blacks, whites = np.split(points, [graph.blacks])
        columns = heads - graph.blacks
        return SparseMatrix(blacks, whites, tails, columns, signs, weights, graph.sweep_directions)
    rows, columns, signs = (
        np.append(tails, heads),
        np.append(heads, tails),
        np.append(signs, -signs),
    )
    weights = weights and weights.on(np.tile(np.arange(len(tails)), 2))
    return SparseMatrix(points, points, rows, columns, signs, weights, graph.sweep_directions)


def ray_signs(graph: PlaneGraph) -> Integers:
    """For each edge, −1 to the number of other vertices whose rays it crosses."""
    places = _places(graph.points[:, 0], graph.points[:, 1])
    in_order = np.sort(places, kind="stable")
    levels, level_starts = np.unique(in_order.real, return_index=True)
    edges, level_numbers, x = _meetings(graph.routes(), levels)
    y = levels[level_numbers]
    to_the_left = np.searchsorted(in_order, _places(x, y)) - level_starts[level_numbers]
    for ends in graph.ends.T:  # an edge with bends may pass to the right of its own ends
        own = places[ends[edges]]
        to_the_left -= (own.real == y) & (own.imag < x)
    crossed = np.bincount(edges[to_the_left % 2 == 1], minlength=len(graph.ends))
    return np.where(crossed % 2, -1, 1)


def _places(x: Floats, y: Floats) -> AnyArray:
    """Points as complex numbers, which NumPy sorts level by level and then from left to right."""
    return np.asarray(y + 1j * x)


def _meetings(routes: Points, levels: Floats) -> tuple[Indices, Indices, Floats]:
    """Wherever a route passes just above a level: the route's number, the level's, and the x."""
    x, y = routes[..., 0], routes[..., 1]
    x0, y0, x1, y1 = (part.ravel() for part in (x[:, :-1], y[:, :-1], x[:, 1:], y[:, 1:]))
    slanted = np.flatnonzero(y0 != y1)
    first = np.searchsorted(levels, np.minimum(y0, y1)[slanted])
    number = np.searchsorted(levels, np.maximum(y0, y1)[slanted]) - first
    # A segment is repeated for each of its levels, which are numbered from its first.
    segments = np.repeat(slanted, number)
    met = np.arange(len(segments)) - np.repeat(np.cumsum(number) - number - first, number)
    share = (levels[met] - y0[segments]) / (y1 - y0)[segments]
    return segments // (routes.shape[1] - 1), met, x0[segments] + share * (x1 - x0)[segments]
