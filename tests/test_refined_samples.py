"""Each sampling route against the exact distribution, and a biased one that must fail."""

from fractions import Fraction
from functools import partial

import oracle
import pytest
import refined_oracle
from refined_oracle import p_value

import tilingviz as tv
from tilingviz.model.regions.refinement import two_periodic
from tilingviz.sampling import cftp, periodic_births
from tilingviz.sampling.dispatch import Sampler
from tilingviz.sampling.periodic_births import PeriodicBirths

THRESHOLD = 1e-4
LOPSIDED = [(((0, 0), (1, 0)), 3), (((1, 1), (1, 2)), "1/2"), (((2, 0), (2, 1)), "2/3")]
NESTED = oracle.board("####### #.....# #.###.# #.###.# #.###.# #.....# #######")
HOLED = tv.aztec(3).with_holes((0, 0), (-2, -1))
ROUTES = {
    "free boundary": (tv.hexagon(3).with_symmetry("mirror-0"), "cut"),
    "half region": (tv.hexagon(3, 4, 3).with_symmetry("mirror-90"), "Coupling"),
    "cone": (tv.hexagon(3).with_symmetry("third-turn"), "cut"),
    "twisted cone": (tv.hexagon(2, 4, 2).with_symmetry("half-turn"), "cut"),
    "quarter turn": (tv.aztec(4).with_symmetry("quarter-turn"), "cut"),
    "two mirrors": (tv.aztec(4).with_symmetry("mirror-0", "mirror-90"), "cut"),
    "repeated barrier": (
        tv.aztec(4).with_barriers(((0, 1), (1, 1))).with_symmetry("half-turn"),
        "cut",
    ),
    "q": (tv.hexagon(2, 3, 2).with_weights(q="2/3"), "Coupling"),
    "q round a hole": (tv.load("propp2:2").with_weights(q="5/4"), "Coupling"),
    "q on squares": (tv.load("propp10:2").with_weights(q="4/5"), "Coupling"),
    "q round a large hole": (
        tv.load("window:1")
        .with_holes(*tv.aztec(3).shape.mask().cells().tolist())
        .with_weights(q="19/20"),
        "cut",
    ),
    "tiles and q": (tv.hexagon(2, 3, 2).with_weights("3/4", [(((2, 1), (3, 1)), 4)]), "cut"),
    "pattern with holes": (HOLED.with_weights(period=(3, 2), pattern=LOPSIDED), "cut"),
    "pattern on triangles": (
        tv.hexagon(2, 3, 2).with_weights(period=(2, 2), pattern=LOPSIDED[:1]),
        "cut",
    ),
    "shuffled pattern": (tv.aztec(3).with_weights(period=(3, 2), pattern=LOPSIDED), "shuffling"),
    "two-periodic": (tv.load("two-periodic:3"), "shuffling"),
    "held hole": (tv.load("propp2:2").with_height((1, 2), 1), "Coupling"),
    "held tile at its lowest": (tv.load("propp1:2").with_height((3, 3), 0), "Coupling"),
    "held among two": (tv.aztec(4).with_holes((0, 0), (-2, -1)).with_height((0, 0), 1), "Coupling"),
    "held in nested rings": (NESTED.with_holes((3, 3)).with_height((3, 3), 1), "Coupling"),
    "free base": (tv.hexagon(3, 2, 3, 0, 5, 0).with_free(side="bottom"), "cut"),
    "free rim and pattern": (
        tv.aztec(2).with_free(side="all").with_weights(period=(3, 2), pattern=LOPSIDED),
        "cut",
    ),
    "free rim and a central tile": (
        oracle.board("##### #####").with_free(side="all").with_symmetry("half-turn"),
        "cut",
    ),
    "mirror and q": (tv.hexagon(3).with_symmetry("mirror-0").with_weights(q="9/10"), "cut"),
    "cone and pattern": (
        tv.hexagon(3).with_symmetry("third-turn").with_weights("9/10", None, (2, 2), LOPSIDED[:1]),
        "cut",
    ),
    "held and q": (tv.load("propp2:2").with_height((1, 2), 1).with_weights(q="2/3"), "Coupling"),
    "held and pattern": (
        HOLED.with_height((0, 0), 1).with_weights(period=(3, 2), pattern=LOPSIDED),
        "cut",
    ),
    "held against a strong q": (
        tv.load("propp2:3")
        .with_symmetry("third-turn")
        .with_height((2, 3), 2)
        .with_weights(q="2/3"),
        "cut",
    ),
    "held on a mirror": (
        tv.aztec(4).with_holes((-1, -1), (-1, 0)).with_symmetry("mirror-0").with_height((-1, 0), 1),
        "cut",
    ),
    "nested rings and q": (
        NESTED.with_holes((3, 3)).with_height((3, 3), 1).with_weights(q="19/20"),
        "cut",
    ),
}


@pytest.mark.parametrize("name", ROUTES)
def test_samples_have_the_exact_distribution(name):
    region, route = ROUTES[name]
    sampler = Sampler(region)
    assert p_value(region, sampler.sample) > THRESHOLD
    assert route in sampler.route


def test_a_sampler_with_fair_coins_for_the_holes_fails(monkeypatch):
    region, digits = tv.load("propp2:1").with_weights(q="5/4"), cftp._binary_digits
    assert p_value(region, Sampler(region).sample) > THRESHOLD
    fair = lambda odds, number: digits((odds[0], *[Fraction(1)] * len(odds[1:])), number)  # noqa: E731
    monkeypatch.setattr(cftp, "_binary_digits", fair)
    assert p_value(region, Sampler(region).sample) < THRESHOLD


def test_running_out_of_digits_changes_no_sample(monkeypatch):
    region = ROUTES["q round a hole"][0]
    usual = list(tv.samples(region, 30, 1))
    monkeypatch.setattr(cftp, "_FIRST_DIGITS", 1)
    assert [tv.sample(region, tiling.seed) for tiling in usual] == usual


def test_shuffling_is_exact_where_a_few_bits_do_not_settle_a_coin(monkeypatch):
    region, coarse = ROUTES["shuffled pattern"][0], partial(PeriodicBirths, bits=1)
    monkeypatch.setattr(periodic_births, "PeriodicBirths", coarse)
    assert p_value(region, Sampler(region).sample) > THRESHOLD


@pytest.mark.parametrize("seed", range(40))
def test_random_symmetric_regions_are_sampled_or_refused(seed):
    region = refined_oracle.random_symmetric(seed)
    if every := refined_oracle.distribution(region):
        assert frozenset(tv.sample(region, seed).tiles) in every
    else:
        with pytest.raises(tv.NoTilingError):
            tv.sample(region, seed)


def test_a_strong_pattern_with_defects_does_not_jam():
    pattern = two_periodic(Fraction(1, 20)).pattern
    region = tv.aztec(16).with_holes((0, 0), (5, 2)).with_weights(period=(2, 2), pattern=pattern)
    assert oracle.is_tiling(region, tv.sample(region, 1).tiles)


def test_a_hole_that_is_simply_left_out_of_a_list_of_cells_can_be_held():
    ring = oracle.board("#### #..# #..# ####").with_height((1, 1), 1)
    assert {frozenset(tv.sample(ring).tiles)} == set(refined_oracle.distribution(ring))


def test_a_level_that_does_not_occur_has_no_tiling():
    region = tv.load("propp2:2").with_height((1, 2), 3)
    assert tv.count(region) == 0
    with pytest.raises(tv.NoTilingError, match="the highest is 2"):
        tv.sample(region)
