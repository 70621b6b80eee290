"""The sweep on plane graphs that come from no lattice, against a search for all matchings."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial import Delaunay

from tilingviz.counting.sweep import weighted_determinant
from tilingviz.counting.sweep.determinant import count_matchings
from tilingviz.counting.sweep.gradings import Grading, Held
from tilingviz.counting.sweep.inverse import edge_probabilities
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.progress import silent

VALUES = tuple(map(Fraction, ("1", "1/2", "3", "7/5")))


def random_graph(seed, is_bipartite):
    """Part of a triangulation. With an odd seed its points are whole, so many share a level."""
    rng = random.Random(seed)
    size = rng.choice([6, 8, 10, 12, 14])
    points = np.array([divmod(place, 5) for place in rng.sample(range(25), size)], float)
    if seed % 2 == 0:
        points += [(rng.random(), rng.random()) for _ in points]
    triangles = np.sort(Delaunay(points).simplices).tolist()
    sides = sorted({side for a, b, c in triangles for side in ((a, b), (a, c), (b, c))})
    if is_bipartite:
        return PlaneGraph(
            points, np.array([(a, b) for a, b in sides if a < size // 2 <= b]), size // 2
        )
    return PlaneGraph(points, np.array([side for side in sides if rng.random() < 0.8]))


def matchings(graph, uncovered=None):
    uncovered = set(range(len(graph.points))) if uncovered is None else uncovered
    if not uncovered:
        yield []
        return
    for edge, ends in enumerate(graph.ends.tolist()):
        if min(uncovered) in ends and uncovered.issuperset(ends):
            yield from ([edge, *rest] for rest in matchings(graph, uncovered - set(ends)))


def with_weights(graph, seed):
    kinds, exponents = np.random.default_rng(seed).integers(0, 4, (2, len(graph.ends)))
    return replace(graph, weights=EdgeWeights(VALUES, kinds, Fraction(2, 3), exponents))


def weight(graph, edges):
    w = graph.weights
    return math.prod(w.values[w.kinds[e]] * w.q ** int(w.exponents[e]) for e in edges)


def matchable_graphs(is_bipartite, number):
    graphs = (random_graph(seed, is_bipartite) for seed in range(1000))
    several = (graph for graph in graphs if len(list(matchings(graph))) > 1)
    return [with_weights(next(several), seed) for seed in range(number)]


@pytest.mark.parametrize("is_bipartite", [False, True])
def test_counts(is_bipartite):
    graphs = [random_graph(seed, is_bipartite) for seed in range(80)]
    expected = [len(list(matchings(graph))) for graph in graphs]
    assert [count_matchings(graph, silent) for graph in graphs] == expected
    assert sum(number > 1 for number in expected) > 20


@pytest.mark.parametrize("turn", range(8))
def test_an_edge_may_bend_round_its_own_ends(turn):
    """K₄ has three matchings. One diagonal of the square goes round the outside."""
    angle = turn * np.pi / 4
    rotation = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))]).round(9)
    points = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
    ends = np.array([(0, 1), (1, 2), (2, 3), (3, 0), (1, 3), (0, 2)])
    bends = np.stack([points[ends[:, 1]]] * 3, axis=1)
    bends[-1] = (-1, -1), (3, -1), (3, 3)
    assert count_matchings(PlaneGraph(points @ rotation, ends, bends=bends @ rotation), silent) == 3


@pytest.mark.parametrize("is_bipartite", [False, True])
@pytest.mark.parametrize("most_edges_in_fractions", [0, 1000])
def test_total_weights(most_edges_in_fractions, is_bipartite, monkeypatch):
    monkeypatch.setattr(weighted_determinant, "_MOST_EDGES_IN_FRACTIONS", most_edges_in_fractions)
    for graph in matchable_graphs(is_bipartite, 12):
        (total,) = totals(graph)
        assert total == sum(weight(graph, edges) for edges in matchings(graph))


def totals(graph, by=None, held=None):
    powers = range(3 * len(graph.points) // 2 + 1)
    found = weighted_determinant.TotalWeight(graph, powers, by, held).totals(silent)
    return [Fraction(int(each.p), int(each.q)) for each in found.coeffs()]


def random_grading(graph, seed, share):
    rng, size = np.random.default_rng(seed), len(graph.ends)
    numbers = rng.integers(-1, 3, size) * (rng.random(size) < share)
    return Grading(numbers, range(-len(graph.points) // 2, len(graph.points) + 1))


@pytest.mark.parametrize("is_bipartite", [False, True])
def test_totals_by_one_sum_with_another_held(is_bipartite):
    for seed, graph in enumerate(matchable_graphs(is_bipartite, 25)):
        by, other = random_grading(graph, seed, 1), random_grading(graph, seed + 100, 0.3)
        every = list(matchings(graph))
        wanted, expected = other.numbers[every[-1]].sum(), [0] * len(by.sums)
        for edges in every:
            if other.numbers[edges].sum() == wanted:
                expected[by.numbers[edges].sum() - by.sums.start] += weight(graph, edges)
        assert totals(graph, by, Held(other, int(wanted))) == np.trim_zeros(expected, "b")


@pytest.mark.parametrize("is_bipartite", [False, True])
def test_weighted_probabilities(is_bipartite):
    for graph in matchable_graphs(is_bipartite, 12):
        shares = np.zeros(len(graph.ends))
        for edges in matchings(graph):
            shares[edges] += float(weight(graph, edges))
        expected = shares / shares.sum() * (len(graph.points) // 2)
        assert edge_probabilities(graph, silent) == pytest.approx(expected, abs=1e-12)
