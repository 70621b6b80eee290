"""Drawings of planar graphs, measured by trying every vertex and edge against every edge."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from graph_oracle import buckminsterfullerene
from scipy.spatial import Delaunay
from scipy.spatial.distance import pdist

from tilingviz.model.errors import InputError
from tilingviz.model.graphs.layout import planar_drawing
from tilingviz.model.graphs.plane_layouts import roomy_faces, tree_drawing, tutte_drawing


def numbered(graph):
    """The size and edges, with the vertices in an order that gives no hint of the shape."""
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges, int).reshape(-1, 2)
    return len(graph), np.random.default_rng(1).permutation(len(graph))[edges]


def drawn(graph):
    size, edges = numbered(graph)
    return planar_drawing(size, edges), edges


def edge_vectors(points, edges):
    return (points[edges[:, 1]] - points[edges[:, 0]]) @ [1, 1j]


def clearance(points, edges):
    """The least distance from a vertex to another vertex or edge, or 0 if two edges cross."""
    z, along = points @ [1, 1j], edge_vectors(points, edges)
    seen = (z[:, None] - z[edges[:, 0]]) / along  # from each edge, as if it ran from 0 to 1
    astride = seen.imag[edges[:, 0]] * seen.imag[edges[:, 1]] < 0
    apart = (edges[:, None, :, None] != edges[None, :, None, :]).all(axis=(2, 3))
    if (astride & astride.T & apart).any():
        return 0
    distances = abs(seen - seen.real.clip(0, 1)) * abs(along)
    distances[edges.T, np.arange(len(edges))] = np.inf
    return min(distances.min(), pdist(points).min())


def coronene():
    graph = nx.cycle_graph(6)
    nx.add_cycle(graph, range(6, 24))
    graph.add_edges_from((k, 6 + 3 * k) for k in range(6))
    return graph


def nested_triangles(count):
    return nx.cartesian_product(nx.cycle_graph(3), nx.path_graph(count))


def thinned_triangulation(size, kept, seed):
    random = np.random.default_rng(seed)
    graph = nx.Graph()
    for triangle in Delaunay(random.random((size, 2))).simplices.tolist():
        nx.add_cycle(graph, triangle)
    graph.remove_edges_from([edge for edge in graph.edges if random.random() > kept])
    return graph


GRAPHS = {
    "buckyball": buckminsterfullerene(),
    "dodecahedron": nx.dodecahedral_graph(),
    "edge": nx.path_graph(2),
    "path": nx.path_graph(200),
    "tetrahedron": nx.complete_graph(4),
    "tree": nx.random_labeled_tree(150, seed=1),
    "star": nx.star_graph(30),
    "wheel": nx.wheel_graph(12),
    "cut vertex": nx.windmill_graph(7, 3),
    "bridge": nx.barbell_graph(4, 0),
    "two hubs": nx.complete_bipartite_graph(2, 8),
    "nested": nested_triangles(6),
    "several": nx.disjoint_union_all([nx.cubical_graph(), nx.empty_graph(3), coronene()] * 2),
    **{f"random {k}": thinned_triangulation(50, 0.3 + k / 10, k) for k in range(8)},
}


@pytest.mark.parametrize("name", GRAPHS)
def test_drawings_are_plane_and_roomy_with_unit_edges(name):
    points, edges = drawn(GRAPHS[name])
    assert clearance(points, edges) > 0.12
    assert np.median(abs(edge_vectors(points, edges))) == pytest.approx(1, abs=0.05)


def test_a_buckyball_has_no_crowded_middle_and_is_always_the_same():
    points, _ = drawn(buckminsterfullerene())
    assert pdist(points).min() > 0.05 * np.ptp(points, axis=0).max()
    assert (points == drawn(buckminsterfullerene())[0]).all()


@pytest.mark.parametrize(("width", "height"), [(8, 8), (12, 2), (20, 10)])
def test_a_grid_is_drawn_as_a_level_grid(width, height):
    points, _ = drawn(nx.grid_2d_graph(height, width))
    points -= points.mean(axis=0) - [(width - 1) / 2, (height - 1) / 2]
    assert sorted(map(tuple, points.round())) == list(np.ndindex(width, height))
    assert abs(points - points.round()).max() < 0.2


def test_a_benzenoid_has_regular_hexagons():
    assert edge_vectors(*drawn(coronene())) ** 6 == pytest.approx(-np.ones(30), abs=0.3)


def test_graphs_without_edges():
    none = np.zeros((0, 2), int)
    assert planar_drawing(0, none).shape == (0, 2)
    assert planar_drawing(1, none).shape == (1, 2)
    points = planar_drawing(50, none)
    assert pdist(points).min() >= 1
    assert np.ptp(points, axis=0).max() < 20


def test_deep_nesting_does_not_shrink_to_nothing():
    points, edges = drawn(nested_triangles(60))
    assert clearance(points, edges) > 1e-5 * np.ptp(points)


@pytest.mark.parametrize(
    "graph",
    [
        nx.complete_graph(5),
        nx.petersen_graph(),
        nx.disjoint_union(nx.path_graph(9), nx.complete_bipartite_graph(3, 3)),
    ],
)
def test_a_graph_that_is_not_planar_is_refused(graph):
    with pytest.raises(InputError, match="the graph is not planar"):
        drawn(graph)


@pytest.mark.parametrize("seed", range(10))
def test_the_starting_drawings_are_plane(seed):
    size, edges = numbered(nx.random_labeled_tree(40, seed=seed))
    assert clearance(tree_drawing(size, edges), edges) > 0.01
    graph = thinned_triangulation(40, 0.55, seed)
    size, edges = numbered(graph.subgraph(max(nx.connected_components(graph), key=len)))
    assert clearance(tutte_drawing(size, edges), edges) > 1e-4


def test_parts_that_could_be_nested_are_put_outside():
    graph = nx.ladder_graph(12)
    graph.add_edges_from((k, 100 + k) for k in range(12))
    assert Counter(map(len, roomy_faces(numbered(graph)[1]))) == {4: 11, 48: 1}
