"""Perfect matchings of any graph by an independent enumeration, and graphs to try it on."""

import itertools
import json
import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay

import tilingviz as tv
from tilingviz.resources import resource

LATTICES = ["douglas", "dragon", "dungeon", "fortress", "honeycomb", "octagons"]


def matchings(graph):
    """Each as a frozenset of edges, and each edge as a frozenset."""
    if not graph:
        yield frozenset()
        return
    vertex = min(graph, key=graph.degree)
    for other in graph[vertex]:
        for rest in matchings(nx.Graph(graph.subgraph(set(graph) - {vertex, other}))):
            yield rest | {frozenset((vertex, other))}


def as_matching(tiling):
    return frozenset(map(frozenset, tiling.tiles))


@cache
def lattice_graph(name, size):
    """The cells of size × size domains, joined where their polygons have two corners in common."""
    data = json.loads(resource("lattices", f"{name}.json").read_text())
    number, graph, at_corner = len(data["cells"]), nx.Graph(), {}
    for i, j, kind in itertools.product(range(-1, size - 1), range(-1, size - 1), range(number)):
        graph.add_node(cell := (number * i + kind, j))
        for corner in data["cells"][kind] + np.dot((i, j), data["periods"]):
            at_corner.setdefault(tuple((corner + 1e-6).round(3)), []).append(cell)
    shared = Counter(p for cells in at_corner.values() for p in itertools.combinations(cells, 2))
    graph.add_edges_from(pair for pair, corners in shared.items() if corners > 1)
    return graph


def random_patch(name, rng, tiles):
    """A plump part of a lattice that has a tiling, as a graph."""
    whole = lattice_graph(name, 9 if name in ("honeycomb", "octagons") else 5)
    middle = sorted(whole)[len(whole) // 2]
    distances, cells = nx.shortest_path_length(whole, middle), set()
    for edge in sorted(
        whole.edges, key=lambda e: distances[e[0]] + distances[e[1]] + 2 * rng.random()
    ):
        if len(cells) < 2 * tiles and cells.isdisjoint(edge):
            cells |= set(edge)
    return nx.Graph(whole.subgraph(cells))


def random_planar_graph(rng, size):
    """A triangulation with some edges gone, which leaves bridges, cut vertices and components."""
    points = [(rng.random(), rng.random()) for _ in range(size)]
    labels = rng.sample([*range(size), *"abcdefgh", (0, 1), (2, 0)], size)
    triangles = Delaunay(points).simplices.tolist()
    edges = sorted({tuple(sorted((t[k - 1], t[k]))) for t in triangles for k in range(3)})
    graph, share = nx.Graph(), rng.choice([0.45, 0.7, 1])
    graph.add_nodes_from(labels)
    graph.add_edges_from((labels[a], labels[b]) for a, b in edges if rng.random() < share)
    return graph


def with_random_defects(region, graph, rng):
    """The region with holes, fixed tiles, barriers and weights; and its matchings with theirs."""
    graph, edges = nx.Graph(graph), sorted(graph.edges, key=str)
    holes = list(rng.choice(edges)) if edges and rng.random() < 0.5 else []
    holes += rng.sample(sorted(graph, key=str), rng.choice([0, 0, 0, 1, 2]))
    graph.remove_nodes_from(holes)
    usable = [edge for edge in edges if graph.has_edge(*edge)]
    rng.shuffle(usable)
    fixed, barriers = usable[: rng.randrange(2)], usable[1 : 1 + rng.randrange(3)]
    weights = {edge: Fraction(rng.randint(1, 5), 3) for edge in usable[3 : 3 + rng.choice([0, 4])]}
    graph.remove_edges_from(barriers)
    region = region.with_holes(*holes).with_fixed(*fixed).with_barriers(*barriers)
    of_edge = {frozenset(edge): weight for edge, weight in weights.items()}
    return region.with_weights(tiles=weights), {
        each: math.prod(of_edge.get(edge, 1) for edge in each)
        for each in matchings(graph)
        if each >= set(map(frozenset, fixed))
    }


def random_case(seed, draw):
    """`draw(rng)` gives a region and its graph. Four seeds in five get several matchings."""
    rng = random.Random(seed)
    while True:
        region, weights = with_random_defects(*draw(rng), rng)
        if len(weights) > 1 or seed % 5 == 0:
            return region, weights


def check_against(region, weights):
    """The count, the list, the probabilities and a sample, given each matching's weight."""
    total = sum(weights.values())
    assert tv.count(region) == total
    assert Counter(map(as_matching, tv.tilings(region))) == Counter(weights.keys())
    if not total:
        for ask in (tv.sample, tv.probabilities):
            with pytest.raises(tv.NoTilingError):
                ask(region)
        return
    assert as_matching(tv.sample(region, 1)) in weights
    found = tv.probabilities(region)
    assert set(map(frozenset, found)) >= frozenset().union(*weights)
    for tile, probability in found.items():
        uses = sum(weight for each, weight in weights.items() if frozenset(tile) in each)
        assert probability == pytest.approx(float(uses / total), abs=1e-14)


def buckminsterfullerene():
    """The icosahedron with each vertex cut off."""
    solid, graph = nx.icosahedral_graph(), nx.Graph()
    for a, b in solid.to_directed().edges:
        graph.add_edge((a, b), (b, a))
        graph.add_edges_from(((a, b), (a, c)) for c in nx.common_neighbors(solid, a, b))
    return nx.convert_node_labels_to_integers(graph)
