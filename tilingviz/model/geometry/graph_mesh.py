"""A plane graph as a mesh. A cell is a disc round a vertex, and a tile a band round an edge."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Cells, Directions, Indices, Points, Tiles
from tilingviz.model.geometry.lattice import Appearance
from tilingviz.model.geometry.mesh import NO_STEP, Mesh, Sides
from tilingviz.model.geometry.segments import distances_to
from tilingviz.model.words import counted

_CIRCLE = np.exp(2j * np.pi * np.arange(20) / 20)
_HALF_CIRCLE = np.exp(1j * np.pi * np.linspace(-0.5, 0.5, 9))
# In median edges, of the discs of vertices that have room; and within which a click means one.
_RADIUS, _CLICK_RADIUS = 0.13, 0.75


class GraphMesh(Mesh):
    """Edge e joins the vertices `edges[e]` in a straight line. No two may cross, or be the same."""

    is_graph, tile_name, cell_noun = True, "edge", "vertex"
    appearance = Appearance(turned_degrees=45.0, oval_length=0.22)

    def __init__(self, labels: Sequence[Hashable], edges: Indices, positions: Points) -> None:
        self.edges, self.positions = edges, positions
        tails, heads = edges.T.ravel(), edges[:, ::-1].T.ravel()
        spans = (positions[heads] - positions[tails]) @ (1, 1j)
        unit = float(np.median(np.abs(spans))) if len(spans) else 1.0
        points, spans = (positions - positions.min(axis=0)) / unit, spans / unit
        self._radii = np.full(len(labels), _RADIUS)
        np.minimum.at(self._radii, tails, 0.28 * np.abs(spans))
        # The side that a barrier lies on is a stroke across the middle of an edge.
        half = 1.3j * np.minimum(self._radii[tails], self._radii[heads]) * spans / np.abs(spans)
        ends = _points((points[tails] @ (1, 1j) + spans / 2)[:, None] + half[:, None] * (-1, 1))
        order = np.lexsort((np.angle(spans), tails))
        sides = Sides(
            starts=np.append(0, np.cumsum(np.bincount(tails, minlength=len(labels)))),
            steps=np.outer((heads - tails)[order], (1, 0)),
            twins=np.roll(np.argsort(order), len(edges))[order],
            is_link=np.ones(len(order), bool),
            ends=ends[order],
        )
        super().__init__("graph", None, points, sides, labels, [edges, positions])

    def describe_cells(self, number: int) -> str:
        return f"graph of {counted(number, 'vertex')}"

    def polygons(self, cells: ArrayLike) -> Points:
        circles = _points(self._radii[self.kinds(cells), None] * _CIRCLE)
        return np.asarray(self.centres(cells)[..., None, :] + circles)

    def tile_polygons(self, cells: Cells, directions: Directions) -> Points:
        tiles = self.tiles_from(cells, directions)
        ends, radii = self.centres(tiles) @ (1, 1j), self._radii[self.kinds(tiles)]
        outward = ends - ends[:, ::-1]
        caps = ends[..., None] + (radii * outward / np.abs(outward))[..., None] * _HALF_CIRCLE
        return _points(caps.reshape(-1, 2 * len(_HALF_CIRCLE)))

    def cells_at(self, points: ArrayLike) -> Cells:
        """The nearest vertex, unless the point is far from all the graph."""
        array, found = np.asarray(points, float), []
        for point in array.reshape(-1, 2):
            distances = np.linalg.norm(self._centres - point, axis=1)
            segments = self._tiles_near_origin[1]
            is_near = distances.min() < _CLICK_RADIUS
            is_near = is_near or distances_to(segments, point).min(initial=1) < _RADIUS * 2
            found.append((distances.argmin(), 0) if is_near else NO_STEP)
        return np.array(found, np.int64).reshape(array.shape)

    def _pointed_at(self, tiles: Tiles) -> Points:
        return self.centres(tiles)


def _points(numbers: ArrayLike) -> Points:
    """Complex numbers as points."""
    return np.stack([np.real(numbers), np.imag(numbers)], axis=-1)
