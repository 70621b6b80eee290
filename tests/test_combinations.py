"""A symmetry, weights, a held height and a statistic in every combination, against enumeration."""

import itertools
import math
import random
import re
from fractions import Fraction
from pathlib import Path

import flint
import numpy as np
import oracle
import pytest
import refined_oracle
from refined_oracle import assert_agrees_with_enumeration
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.counting.sweep import weighted_determinant
from tilingviz.files.sources import open_source

PARTS = ("symmetry", "weights", "height")
COMBINATIONS = [c for size in (2, 3) for c in itertools.combinations(PARTS, size)]


def combined(seed, parts):
    """A region with holes and several symmetric tilings. The level is mostly one of theirs."""
    for attempt in itertools.count(1000 * seed):
        region = refined_oracle.random_symmetric(attempt)
        cells, rng = sorted(region.holes.union(*region.fixed)), random.Random(attempt)
        if cells and oracle.count(region) < 3000 and tv.count(region) > 1:
            break
    if "symmetry" not in parts:
        region = region.with_symmetry()
    if "height" in parts:
        cell = rng.choice(cells)
        levels = refined_oracle.values(region, "height:{},{}".format(*cell))
        occurring = sorted(levels[tiling] for tiling in refined_oracle.distribution(region))
        region = region.with_height(cell, rng.choice(occurring) + (rng.random() < 0.15))
    return refined_oracle.random_weights(region, rng) if "weights" in parts else region


@pytest.mark.parametrize("parts", COMBINATIONS, ids=" ".join)
@pytest.mark.parametrize("seed", first_in_ci(12, range(200)))
def test_every_combination(seed, parts, monkeypatch):
    monkeypatch.setattr(weighted_determinant, "_MOST_EDGES_IN_FRACTIONS", 10**6 * (seed % 2))
    region = combined(seed, parts)
    assert_agrees_with_enumeration(region)
    cell = max(region.holes.union(*region.fixed))
    for by in ("volume", "vertical", "height:{},{}".format(*cell)):
        assert tv.polynomial(region, by) == refined_oracle.polynomial(region, by)


@pytest.mark.parametrize("seed", first_in_ci(25, range(200)))
def test_symmetric_polynomials(seed):
    region = refined_oracle.random_symmetric(seed)
    for by in ("volume", "vertical"):
        assert tv.polynomial(region, by) == refined_oracle.polynomial(region, by)


def symmetric_plane_partitions(n, c, q):
    """MacMahon's conjecture, which Andrews and Macdonald proved."""
    diagonal = [(2 * i + c - 1, 2 * i - 1) for i in range(1, n + 1)]
    pairs = itertools.combinations(range(1, n + 1), 2)
    return ratio(q, diagonal + [(2 * (i + j + c - 1), 2 * (i + j - 1)) for i, j in pairs])


def cyclically_symmetric_plane_partitions(n, q):
    """Macdonald's conjecture, which Mills, Robbins and Rumsey proved."""
    diagonal = [(3 * i - 1, 3 * i - 2) for i in range(1, n + 1)]
    orbits = [
        i + j + k - 2
        for i, j, k in itertools.product(range(1, n + 1), repeat=3)
        if i < k and i <= j
    ]
    return ratio(q, diagonal + [(3 * height + 3, 3 * height) for height in orbits])


def ratio(q, pairs):
    return math.prod(1 - q**a for a, _ in pairs) / math.prod(1 - q**b for _, b in pairs)


def test_larger_boxes_against_the_q_products():
    q, weight = flint.fmpz_poly([0, 1]), Fraction(9, 10)
    symmetric = tv.hexagon(10, 7, 10).with_symmetry("mirror-0")
    assert tv.polynomial(symmetric, "volume") == symmetric_plane_partitions(10, 7, q).coeffs()
    cyclic = tv.hexagon(9).with_symmetry("third-turn")
    assert tv.polynomial(cyclic, "volume") == cyclically_symmetric_plane_partitions(9, q).coeffs()
    large = tv.hexagon(18).with_weights(q=weight)
    assert tv.count(large.with_symmetry("mirror-60")) == symmetric_plane_partitions(18, 18, weight)
    assert tv.count(large.with_symmetry("third-turn")) == (
        cyclically_symmetric_plane_partitions(18, weight)
    )


@pytest.mark.parametrize("names", [(), ("third-turn",), ("mirror-30",), ("mirror-0",)])
def test_the_levels_of_a_large_region_add_up(names):
    """Here the levels outnumber the sweeps, so most matrices are extrapolated."""
    plain = tv.load("propp2:7") if names != ("mirror-0",) else tv.hexagon(10)
    if not plain.holes:
        plain = plain.with_fixed(((10, 9), (10, 10)))
    region, cell = (
        plain.with_symmetry(*names).with_weights(q="2/3"),
        min(plain.holes.union(*plain.fixed)),
    )
    levels = tv.polynomial(region, "height:{},{}".format(*cell))
    assert sum(levels) == tv.count(region)
    assert [tv.count(region.with_height(cell, k)) for k in range(len(levels))] == levels
    assert sum(map(bool, levels)) > 3 or names == ("mirror-30",)


def test_a_polynomial_may_start_with_zeros():
    ring = tv.load("propp2:2")
    assert tv.polynomial(ring.with_height((1, 2), 1), "volume")[:6] == [0, 0, 0, 1, 3, 6]
    assert tv.polynomial(tv.hexagon(2).with_symmetry("half-turn"), "volume") == [0, 0, 0, 0, 4]


@pytest.mark.parametrize(
    ("names", "number"),
    [
        (["SPP", "symmetric", "Symmetric plane partitions"], 18_076_916),
        (["tcpp", "transpose complement", "TC"], 81_796),
        (["SCPP", "self-complementary", "SCPPs"], 980**2),
        (["SSCPP", "STCPP", "symmetric_self_complementary"], 980),
        (["CSPP", "cyclically-symmetric"], 26_741),
        (["TSPP", "totally symmetric"], 2431),
        (["CSTCPP"], 11),
        (["CSSCPP"], 49),
        (["TSSCPP", " tsscpp ", "totally symmetric self-complementary"], 7),
        (["PP", "plane partitions", "None"], 1_478_619_421_136),
    ],
)
def test_the_usual_names_of_the_classes(names, number):
    assert {tv.count(tv.hexagon(6).with_symmetry(name)) for name in names} == {number}


def test_a_class_takes_the_mirror_that_the_box_has():
    for sides in ((3, 3, 2), (3, 2, 3), (2, 3, 3)):
        assert [tv.count(tv.hexagon(*sides).with_symmetry(x)) for x in ("SPP", "TCPP")] == [35, 5]
    for region, cause in (
        (tv.hexagon(2, 3, 4), "lacks the symmetry of CSPP; it has SCPP"),
        (tv.aztec(2), "needs a region of triangles"),
    ):
        with pytest.raises(tv.InputError, match=cause):
            region.with_symmetry("CSPP")
    for name in ("-", "upp", ""):
        with pytest.raises(tv.InputError, match="unknown symmetry"):
            tv.hexagon(2).with_symmetry(name)


@pytest.mark.parametrize("source", ["propp2:2", "aztec:3"])
def test_weights_from_a_function_or_a_dict(source):
    def weight(tile):
        (x, y), (u, _) = tile
        return Fraction(x + 2 * u + 20, y + 7)

    region = tv.load(source)
    given = {tile: weight(tile) for tile in oracle.possible_tiles(region)}
    assert region.with_weights(tiles=weight) == region.with_weights(tiles=given)
    expected = sum(math.prod(map(weight, tiling)) for tiling in oracle.tilings(region))
    assert tv.count(region.with_weights(tiles=weight)) == expected


@pytest.mark.parametrize("matrix", [[[1, 2], [3, 4]], ((1, 2), (3, 4)), np.ones((4, 4, 2))])
@pytest.mark.parametrize("keyword", ["q", "tiles"])
def test_a_matrix_gets_a_function_that_reads_it(matrix, keyword):
    board = oracle.board("## ##")
    with pytest.raises(tv.InputError, match="no matrix") as refusal:
        board.with_weights(**{keyword: matrix})
    advice = re.search("tiles=(lambda.*?), in which", str(refusal.value))[1]
    assert tv.count(board.with_weights(tiles=eval(advice, {"m": [[1, 2], [3, 4]]}))) == 5


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ({"tiles": lambda first, second: 2}, "takes one argument"),
        ({"tiles": {(0, 0): 2}}, "not one cell"),
        ({"tiles": lambda tile: 0}, "a barrier forbids"),
        ({"q": lambda tile: 2}, "given as tiles="),
        ({"period": (2, 2), "pattern": lambda tile: 2}, "only tiles= takes a function"),
    ],
)
def test_faulty_weights_name_their_cause(weights, cause):
    with pytest.raises(tv.InputError, match=cause):
        tv.aztec(2).with_weights(**weights)


def test_the_pinned_document_of_version_3():
    opened = open_source(Path(__file__).parent / "data" / "version 3.tiling")
    scenes = opened.document.scenes
    assert not opened.warnings
    assert [tv.count(scene.region) for scene in scenes] == [4680, 35, 113]
    assert [scene.tiling for scene in scenes] == [tv.sample(scene.region, 5) for scene in scenes]
    assert tv.count(scenes[1].family(a=5, c=4)) == 28314
