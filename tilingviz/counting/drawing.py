"""A region's graph as the plane graph that the sweep takes."""

from dataclasses import replace

import numpy as np

from tilingviz.counting.sweep.face_signs import signs_by_faces
from tilingviz.counting.sweep.kasteleyn import SparseMatrix, kasteleyn_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Tiles
from tilingviz.model.geometry.cells import DOWN, RIGHT
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import VOLUME

# They include the lines of lattices with turns by 60° or by 90°, and the lines between those.
_DIRECTIONS_OFF_ROWS = 24


def drawn(graph: Graph, weights: EdgeWeights | None = None) -> PlaneGraph:
    """The cells of a row are drawn on one level, so that triangles make a brick wall.

    Other cells are drawn at their centres, but that only guides the sweep.
    """
    lattice, ends = graph.lattice, np.stack([graph.tails, graph.heads], axis=1)
    if not isinstance(lattice, RowLattice):
        tails, _, directions = graph.arcs()
        points = lattice.centres(graph.cells)
        return PlaneGraph(
            points - points[:1],
            ends,
            graph.blacks,
            weights=weights,
            sweep_directions=_DIRECTIONS_OFF_ROWS,
            signs=signs_by_faces(tails, directions),
            is_limited=True,
        )
    near_origin = graph.cells - graph.cells[:1]  # far cells would round
    return PlaneGraph(
        near_origin * lattice.cell_spacing,
        ends,
        graph.blacks,
        weights=weights,
        sweep_directions=lattice.straight_directions,
    )


def shown_matrix(graph: Graph) -> SparseMatrix:
    """Kasteleyn's matrix as users see it, with +1 for all neighbours within a row.

    Negating the entries that go right or down comes to negating whole rows and columns.
    """
    matrix = kasteleyn_matrix(drawn(graph))
    if not graph.lattice.has_rows:
        return matrix
    is_negated = (graph.direction == RIGHT) | (graph.direction == DOWN)
    return replace(matrix, signs=np.where(is_negated, -matrix.signs, matrix.signs))


def edge_weights(region: Region, tiles: Tiles) -> EdgeWeights | None:
    """None if the region has no weights."""
    weights = region.refinement.weights
    if not weights:
        return None
    values, kinds = weights.of_tiles(tiles)
    exponents = np.zeros_like(kinds) if weights.q == 1 else VOLUME.on(region.shape)(tiles)
    return EdgeWeights(values, kinds, weights.q, exponents)
