"""Regions on the other lattices, against enumeration."""

import networkx as nx
import numpy as np
import pytest
from graph_oracle import (
    LATTICES,
    check_against,
    lattice_graph,
    matchings,
    random_case,
    random_patch,
)
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.counting.obstruction import obstruction
from tilingviz.counting.probabilities import forced_tiles
from tilingviz.files.lattice_format import read_lattice
from tilingviz.model.geometry.cells import cell_list, tile_list
from tilingviz.model.tilings.partners import tiles_of

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


@pytest.mark.parametrize("name", LATTICES)
def test_neighbours_colours_and_clicks_follow_from_the_polygons(name):
    lattice, graph = read_lattice(name), lattice_graph(name, 5)
    assert lattice.is_bipartite == nx.is_bipartite(graph) == (name not in ("honeycomb", "octagons"))
    for kind in range(lattice.cells_in_domain):
        cell = lattice.cells_in_domain + kind, 1
        assert sorted(lattice.neighbours(cell)) == sorted(graph[cell])
    tiles = np.array(sorted(map(sorted, graph.edges))[::7])
    assert (lattice.cells_at(lattice.centres(tiles)) == tiles).all()
    middles = lattice.sides_between(tiles).mean(axis=1)
    assert list(map(lattice.nearest_tile, middles)) == tile_list(tiles)
    assert (lattice.colours(tiles).sum(axis=1) == lattice.is_bipartite).all()


@pytest.mark.parametrize("name", LATTICES)
@pytest.mark.parametrize("seed", first_in_ci(5, range(80)))
def test_random_regions_with_defects_match_enumeration(name, seed):
    def draw(rng):
        graph = random_patch(name, rng, 7 if name in ("honeycomb", "octagons") else 15)
        return tv.from_cells(name, graph), graph

    region, weights = random_case(seed, draw)
    check_against(region, weights)
    assert (obstruction(region) is None) == bool(weights)
    if weights:
        always = {tuple(sorted(tile)) for tile in frozenset.intersection(*weights)} - region.fixed
        assert set(tile_list(tiles_of(region.lattice, forced_tiles(region)))) == always


def test_a_ring_round_an_odd_hole_has_the_right_signs():
    graph = lattice_graph("honeycomb", 5)
    ring = [cell for cell in graph if cell != (1, 1)]
    assert tv.count(tv.from_cells("honeycomb", ring)) == len(list(matchings(graph.subgraph(ring))))


def test_a_lattice_of_one_s_own_takes_a_domain_and_two_periods():
    squares = {"cells": [SQUARE], "periods": [[1, 0], [0, 1]]}
    board = [(x, y) for x in range(8) for y in range(8)]
    assert tv.count(tv.from_cells(squares, board)) == 12_988_816
    # Each L shares two sides with the square in its corner, and they make one edge.
    bent = [[0, 0], [1, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2], [0, 1]]
    chairs = {"cells": [bent, np.add(SQUARE, 1).tolist()], "periods": [[2, 0], [0, 2]]}
    region = tv.from_cells(chairs, [(x, y) for x in range(4) for y in range(2)])
    graph = nx.Graph([((2 * i, j), (2 * i + 1, j)) for i in range(2) for j in range(2)])
    graph.add_edges_from(((x, j), (2, j)) for x in range(2) for j in range(2))
    graph.add_edges_from(((x, 0), (x - x % 2, 1)) for x in range(4))
    check_against(region, dict.fromkeys(matchings(graph), 1))


@pytest.mark.parametrize(
    ("lattice", "words"),
    [
        ("kagome", "unknown lattice 'kagome'; use triangles, squares, douglas"),
        ({"cells": [SQUARE], "periods": [[1, 0], [2, 0]]}, "not parallel"),
        ({"cells": [SQUARE], "periods": [[0.5, 0], [0, 1]]}, "polygon 0 moved by"),
        ({"cells": [SQUARE], "periods": [[1, 0], [0.5, 1]]}, "part of a side"),
        ({"cells": [SQUARE]}, '"periods" must be a list'),
        ({"cells": [SQUARE, np.add(SQUARE, 50).tolist()], "periods": [[2, 0], [0, 2]]}, "within 5"),
    ],
)
def test_a_faulty_lattice_is_refused_with_the_cause(lattice, words):
    with pytest.raises(tv.InputError, match=words):
        tv.from_cells(lattice, [(0, 0)])


@pytest.mark.parametrize(
    "ask",
    [
        lambda region: region.with_symmetry("half-turn"),
        lambda region: region.with_weights(q=2),
        lambda region: region.with_weights(period=(8, 8), pattern={((0, 0), (1, 0)): 2}),
        lambda region: region.with_free(side="all"),
        lambda region: region.with_holes((0, 0)).with_height((0, 0), 0),
        lambda region: tv.count(region, up_to="all"),
        lambda region: tv.polynomial(region, "volume"),
        lambda region: tv.hole_map(region.with_holes((0, 0))),
        lambda region: tv.sample(region, 1, "cftp"),
        lambda region: tv.sample(region, 1).heights(),
        lambda region: tv.family([({"n": 1}, region), ({"n": 2}, region)]),
    ],
)
def test_what_belongs_to_triangles_and_squares_says_so(ask):
    with pytest.raises(tv.InputError, match="needs triangles or squares"):
        ask(tv.from_cells("fortress", [(kind, 0) for kind in range(4)]))


def test_the_reason_for_no_tiling_without_two_colours():
    def reason(cells):
        return obstruction(tv.from_cells("honeycomb", cells))

    row = reason([(0, 0), (1, 0), (2, 0)])
    assert cell_list(row.helpful) == [(0, 0), (2, 0)]
    assert row.describe() == "No tiling: there is an odd number of cells. Remove any coloured one."
    apart = reason([(0, 0), (1, 0), (0, 1), *((x, 5) for x in range(5))])
    assert apart.describe().endswith(
        "3 highlighted cells are cut off from the rest, and their number is odd."
    )
    # Three arms of 1, 1 and 3 cells meet at (0, 0).
    claw = reason([(0, 0), (-1, 1), (0, -1), (1, 0), (2, 0), (2, -1)])
    assert cell_list(claw.neighbours) == [(0, 0)]
    assert (
        "5 highlighted cells form 3 groups of odd size, and have only 1 neighbour"
        in claw.describe()
    )
