"""A seed keeps its tiling. These are the tilings that each route first gave; they must not change.

Each region has far too many tilings for another random stream to hit the same one.
"""

import hashlib
import json

import pytest

import tilingviz as tv
from tilingviz.sampling.dispatch import Sampler

CFTP, CUT = "Coupling from the past", "Exact cut, then coupling from the past"
SEEDS = (1, 2**64 - 1)


def dotted_wall(spacing):
    tiles = [((2 * i - 30, 29), (2 * i - 30, 30)) for i in range(10, 50, spacing)]
    return tv.hexagon(30).with_fixed(*tiles)


def with_square_hole(width, height):
    return tv.aztec(12).with_holes(*((x, y) for x in range(width) for y in range(height)))


def with_triangular_hole(side):
    cells = [(x + 12, y + 10) for y in range(side) for x in range(y, 2 * side - 1 - y)]
    return tv.hexagon(*(10, 10 + side)[::-1] * 3).with_holes(*cells)


TWO_HOLES = tv.hexagon(9, 10, 11).with_holes((4, 6), (13, 12)).with_barriers(((8, 9), (8, 10)))
TWO_SQUARES = tv.aztec(12).with_holes((-5, 1), (4, -1)).with_fixed(((0, 5), (1, 5)))
PATTERNED = tv.hexagon(7, 8, 9).with_weights(period=(2, 2), pattern={((0, 0), (1, 0)): 3})

# The region, the method asked for, and the route that it takes.
CASES = {
    "lozenges": (tv.hexagon(9, 10, 11), "auto", CFTP),
    "lozenges, many words a plane": (tv.hexagon(40), "cftp", CFTP),
    "lozenges with twisted holes": (TWO_HOLES, "cftp", CFTP),
    "dominoes": (tv.aztec(12), "auto", CFTP),
    "dominoes, many words a plane": (tv.load("chessboard:25"), "cftp", CFTP),
    "dominoes with twisted holes": (TWO_SQUARES, "cftp", CFTP),
    "every triangle cut": (TWO_HOLES, "cut", CUT),
    "every square cut": (TWO_SQUARES, "cut", CUT),
    "the largest twisted triangle": (with_triangular_hole(2), "cftp", CFTP),
    "the least cut triangle": (with_triangular_hole(3), "cftp", CUT),
    "the largest twisted rectangle": (with_square_hole(2, 4), "cftp", CFTP),
    "the least cut rectangle": (with_square_hole(2, 5), "cftp", CUT),
    "the trial run jams": (dotted_wall(2), "cftp", CUT),
    "the trial run passes": (dotted_wall(5), "cftp", CFTP),
    "domino shuffling": (tv.aztec(20), "shuffle", "Domino shuffling"),
    "lozenge shuffling": (tv.hexagon(9, 10, 11), "shuffle", "Borodin–Gorin shuffling"),
    "lozenge shuffling in bands": (tv.hexagon(130, 140, 150), "auto", "Borodin–Gorin shuffling"),
    "the last diamond left to CFTP": (tv.aztec(186), "auto", CFTP),
    "the first diamond shuffled unasked": (tv.aztec(187), "auto", "Domino shuffling"),
    "a shuffled pattern": (tv.load("two-periodic:20"), "auto", "Domino shuffling"),
    "a pattern left to cuts": (PATTERNED, "auto", "Exact cuts, line by line"),
    "a shuffled hexagon": (tv.load("periodic-hexagon:20"), "shuffle", "Generalised shuffling"),
    "a mirror": (tv.hexagon(9).with_symmetry("mirror-0"), "auto", CUT),
    "a cone": (tv.hexagon(9).with_symmetry("third-turn"), "auto", CUT),
    "a tile at the centre": (tv.hexagon(7, 8, 7).with_symmetry("half-turn"), "auto", CUT),
    "a quarter turn": (tv.aztec(12).with_symmetry("quarter-turn"), "auto", CUT),
    "q and holes": (TWO_HOLES.with_weights(q="9/10"), "auto", CFTP),
    "a weighted tile": (TWO_SQUARES.with_weights(tiles={((0, 0), (1, 0)): 3}), "auto", CUT),
    "a held height": (TWO_HOLES.with_height((4, 6), 2), "auto", CFTP),
    "a free base": (tv.load("free-gap:2"), "auto", CUT),
    "a held height on a cone": (
        tv.load("propp2:6").with_symmetry("third-turn").with_height((5, 6), 2),
        "auto",
        CUT,
    ),
}
# For each seed, the start of the SHA-256 of the sorted tiles as JSON.
DIGESTS = {
    "lozenges": ("9321c4680543", "859fdae1e622"),
    "lozenges, many words a plane": ("0898ce2b12c9", "abe70199bac0"),
    "lozenges with twisted holes": ("d4fc0cad18a2", "b6041bce8062"),
    "dominoes": ("39db4ccae652", "e1eea5c71cec"),
    "dominoes, many words a plane": ("8ee100f87c85", "48b27e70e832"),
    "dominoes with twisted holes": ("e85024d93442", "d805cd319218"),
    "every triangle cut": ("c88c1eab5afd", "734878f59433"),
    "every square cut": ("096448166cf8", "76f16562f1f5"),
    "the largest twisted triangle": ("1a13cdd13a98", "3432b3ee4220"),
    "the least cut triangle": ("9e7cdf32abfe", "bf63dac75ba6"),
    "the largest twisted rectangle": ("735a3ad6d081", "e2336b5875a8"),
    "the least cut rectangle": ("e6ce3aabed56", "de9fd4c88958"),
    "the trial run jams": ("af4ac7cc99bc", "f5a9f6e28ca4"),
    "the trial run passes": ("7e43234ceffe", "4d179789b6ab"),
    "domino shuffling": ("e2d9e2ac08b8", "83c1881958f3"),
    "lozenge shuffling": ("d1c6d2b0ed89", "ad288a417bc0"),
    "lozenge shuffling in bands": ("53ac74cff900", "49a60fea0e31"),
    "the last diamond left to CFTP": ("5acbb0a16316", "b0d56902579a"),
    "the first diamond shuffled unasked": ("0588983eb325", "ae447466bb08"),
    "a shuffled pattern": ("0bb012677d3c", "8d963b3ebcdd"),
    "a pattern left to cuts": ("49113c3b5b5e", "1f2ff8107673"),
    "a shuffled hexagon": ("4041f70bdf89", "ce54ae8feac8"),
    "a mirror": ("99fe700c1927", "3dc38eea2901"),
    "a cone": ("a8cc31a48d92", "7854e5595952"),
    "a tile at the centre": ("8cdf05c373eb", "9160b5d1550b"),
    "a quarter turn": ("b44e2f6b4b88", "535b097f9b3e"),
    "q and holes": ("ffd54066aaec", "383cbb8ebba5"),
    "a weighted tile": ("366065761b07", "4cbc95083d5b"),
    "a held height": ("171371a70b9e", "cfd6d457e9c1"),
    "a free base": ("a29d820e5a89", "87319c5e49e9"),
    "a held height on a cone": ("b26b25f1a7b4", "9bf92809ec07"),
}


def digest(tiling):
    return hashlib.sha256(json.dumps(sorted(tiling.tiles)).encode()).hexdigest()[:12]


@pytest.mark.parametrize("name", CASES)
def test_a_seed_keeps_its_tiling(name):
    region, method, route = CASES[name]
    sampler = Sampler(region, method)
    assert tuple(digest(sampler.sample(seed)) for seed in SEEDS) == DIGESTS[name]
    assert sampler.route == route
