"""Samples by dissection. Each tiling has its own numbers, which is stronger than any statistic."""

import hashlib
import random
from collections import Counter
from fractions import Fraction

import pytest
from graph_oracle import (
    LATTICES,
    as_matching,
    matchings,
    random_patch,
    random_planar_graph,
    with_random_defects,
)
from scipy.stats import chisquare
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.model.errors import TooLargeError
from tilingviz.model.progress import silent
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling import conditioning, dissection


def random_region(name, rng, vertices, tiles, tiles_without_colours):
    """A graph or a patch of a lattice, with defects; and the weight of each of its matchings."""
    if name == "graph":
        graph = random_planar_graph(rng, vertices)
        return with_random_defects(tv.from_graph(graph), graph, rng)
    graph = random_patch(
        name, rng, tiles_without_colours if name in ("honeycomb", "octagons") else tiles
    )
    return with_random_defects(tv.from_cells(name, graph), graph, rng)


def check_numbering(region, weights):
    numbering = dissection.Dissection(region, silent)
    tilings = (Tiling.checked(region, numbering.tiles(k)) for k in range(numbering.total))
    shares = {
        each: Fraction(n, numbering.total) for each, n in Counter(map(as_matching, tilings)).items()
    }
    assert shares == {each: Fraction(w) / sum(weights.values()) for each, w in weights.items()}


@pytest.mark.parametrize("name", [*LATTICES, "graph"])
@pytest.mark.parametrize("seed", first_in_ci(1, range(25)))
def test_each_tiling_has_as_many_numbers_as_it_weighs(name, seed, monkeypatch):
    monkeypatch.setattr(dissection, "_SMALL", 6)  # so that there are several separators
    rng, region, weights = random.Random(seed), None, {}
    while len(weights) < 3 or dissection.Dissection(region, silent).total > 200:
        region, weights = random_region(name, rng, vertices=12, tiles=16, tiles_without_colours=7)
    check_numbering(region, weights)


def test_a_prime_that_divides_a_count_on_the_way_changes_no_probability(monkeypatch):
    def small_primes(bits, _, avoided):
        return [prime for prime in (5, 7, 11, 13, 17, 19) if avoided % prime][:4]

    stops, choose = [], conditioning.Conditioning.choose

    def watched(counts, *arguments):
        choose(counts, *arguments)
        stops.append(not counts.can_go_on)

    monkeypatch.setattr(conditioning, "primes_with_product_over", small_primes)
    monkeypatch.setattr(conditioning.Conditioning, "choose", watched)
    graph = random_patch("honeycomb", random.Random(1), 8)
    check_numbering(tv.from_cells("honeycomb", graph), dict.fromkeys(matchings(graph), 1))
    assert any(stops)


@pytest.mark.parametrize("name", [*LATTICES, "graph"])
def test_samples_pass_chi_square(name):
    rng, weights = random.Random(3), {}
    while not 6 <= len(weights) <= 40:
        region, weights = random_region(name, rng, vertices=10, tiles=17, tiles_without_colours=6)
    seen = Counter(map(as_matching, tv.samples(region, 800, seed=1)))
    expected = [float(800 * weight / sum(weights.values())) for weight in weights.values()]
    assert chisquare([seen[each] for each in weights], expected).pvalue > 1e-3


@pytest.mark.parametrize("source", ["fortress:9", "honeycomb-triangle:23"])
def test_a_dissected_region_uses_each_tile_as_often_as_it_should(source):
    region, number = tv.load(source), 60
    uses = Counter(tile for tiling in tv.samples(region, number, seed=1) for tile in tiling.tiles)
    likely = {tile: p for tile, p in tv.probabilities(region).items() if 0.1 < p < 0.9}
    squares = [
        (uses[tile] - number * p) ** 2 / (number * p * (1 - p)) for tile, p in likely.items()
    ]
    assert 0.7 < sum(squares) / len(squares) < 1.3


@pytest.mark.parametrize(
    ("source", "digest"), [("fortress:16", "03350b3a0348"), ("octagons:12", "ba956743eb5a")]
)
def test_a_seed_keeps_its_tiling(source, digest):
    tiling = tv.sample(tv.load(source), 7)
    assert Tiling.checked(tiling.region, tiling.pairs()) == tiling
    assert hashlib.sha256(str(tiling.tiles).encode()).hexdigest()[:12] == digest


def test_a_sample_that_would_fill_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr(dissection, "MOST_BYTES", 1000)
    with pytest.raises(TooLargeError, match="of memory, over the limit"):
        tv.sample(tv.load("dragon:6"))
