"""Generalised shuffling, of hexagons and diamonds with any weights and with defects."""

import itertools
import json
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import oracle
import pytest
from refined_oracle import p_value

import tilingviz as tv
from tilingviz.arithmetic import cores
from tilingviz.cli import main as cli
from tilingviz.figure.complete import tiling_of
from tilingviz.files.sources import open_text
from tilingviz.model.progress import silent
from tilingviz.sampling import reduction, weighted_shuffle
from tilingviz.sampling.advice import seconds_saved_by_shuffling
from tilingviz.sampling.dispatch import Sampler
from tilingviz.sampling.routes import prefer

THRESHOLD = 1e-4
PATTERN = {"period": (4, 2), "pattern": {((0, 0), (1, 0)): 3, ((1, 0), (1, 1)): "1/2"}}
ROUND_A_VERTEX = [(x, y) for x in (1, 2, 3) for y in (2, 3)]
BALANCED_BUT_NOT_TILEABLE = [(-2, 0), (-1, 0), (0, 0), (1, 0), (2, 0), (3, 0), (-1, 1), (2, 1)]
TWO_CHARGED_HOLES = [(10, 10), (11, 10), (12, 10), (11, 20), (12, 20), (13, 20)]
REGIONS = {
    "a pattern": tv.hexagon(2, 3, 2).with_weights(**PATTERN),
    "q and a tile": tv.hexagon(3, 2, 2).with_weights("3/4", [(((2, 1), (3, 1)), 4)]),
    "a fixed tile": tv.load("propp1:2").with_barriers(((0, 0), (1, 0))),
    "a hole": tv.hexagon(3).with_holes(*ROUND_A_VERTEX).with_weights(**PATTERN),
    "a diamond": tv.aztec(3).with_holes((0, 0), (0, 1)).with_weights(q="2/3"),
    "a drawn hexagon": tv.from_cells(
        "triangles", [(x + 7, y - 3) for x, y in oracle.cells_of(tv.hexagon(2, 2, 3))]
    ).with_weights(**PATTERN),
}


@pytest.mark.parametrize("name", REGIONS)
def test_samples_have_the_exact_distribution(name):
    sampler = Sampler(REGIONS[name], "shuffle")
    assert p_value(REGIONS[name], sampler.sample, 1000) > THRESHOLD
    assert sampler.route == "Generalised shuffling"


def test_every_small_hexagon_fits_its_diamond():
    for sides in itertools.product(range(5), repeat=3):
        region = tv.hexagon(*sides).with_weights(q=2)
        assert oracle.is_tiling(region, tv.sample(region, 1, "shuffle").tiles), sides


def test_the_empty_diamond_is_shuffled_too():
    assert not tv.sample(tv.aztec(0).with_weights(q=2), 1, "shuffle").tiles


@pytest.mark.parametrize("seed", range(30))
def test_random_defects_give_a_tiling_or_the_reason_for_none(seed):
    rng = random.Random(seed)
    plain = tv.aztec(rng.randint(2, 5)) if seed % 2 else tv.hexagon(*rng.choices((2, 3, 4), k=3))
    tiles = rng.sample(sorted(tv.sample(plain, seed).tiles), 4)
    barriers = rng.sample(sorted(set(tv.sample(plain, seed + 1).tiles) - {tiles[0]}), 2)
    region = plain.with_fixed(tiles[0]).with_holes(*tiles[1]).with_barriers(*barriers)
    if tv.count(region):
        assert oracle.is_tiling(region, tv.sample(region, seed, "shuffle").tiles)
    else:
        with pytest.raises(tv.NoTilingError, match="too few neighbours"):
            tv.sample(region, seed, "shuffle")


def test_tile_frequencies_are_the_probabilities_in_a_larger_hexagon():
    region, number = tv.hexagon(9, 12, 10).with_weights("9/10", **PATTERN), 300
    seen = Counter(tile for each in tv.samples(region, number, 1, "shuffle") for tile in each.tiles)
    for tile, p in tv.probabilities(region).items():
        assert abs(seen[tile] - number * p) < 2 + 4.5 * (number * p * (1 - p)) ** 0.5, tile


@pytest.mark.parametrize(("q", "end"), [(10**29, max), (Fraction(1, 10**29), min)])
def test_weights_far_beyond_the_range_of_doubles_give_the_extreme_tiling(q, end):
    region = tv.hexagon(20, 25, 30).with_weights(q=q)
    assert np.sum(tv.sample(region, 1, "shuffle").plane_partition()) == end(0, 20 * 25 * 30)


def test_rejection_makes_up_for_gross_rounding(monkeypatch):
    divide = reduction._divide_by_totals

    def grossly(mantissas, *others):
        divide(mantissas, *others)
        mantissas[:2] *= 1.3  # the horizontal dominoes

    region = tv.aztec(2).with_weights(tiles={((0, 0), (1, 0)): 2})
    monkeypatch.setattr(reduction, "_divide_by_totals", grossly)
    assert p_value(region, Sampler(region, "shuffle").sample, 1000) < THRESHOLD
    monkeypatch.setattr(weighted_shuffle, "_MARGIN", 2**31 - 1)
    assert p_value(region, Sampler(region, "shuffle").sample, 1000) > THRESHOLD


def test_neither_balls_nor_memory_nor_cores_change_a_sample(monkeypatch):
    region = tv.hexagon(4, 6, 5).with_weights("7/8", **PATTERN)
    usual = list(tv.samples(region, 3, 1, "shuffle"))
    monkeypatch.setattr(weighted_shuffle, "_MARGIN", 2**28)
    monkeypatch.setattr(reduction, "MOST_THRESHOLDS", 30)
    monkeypatch.setattr(reduction, "_LEAST_BLOCKS_A_THREAD", 1)
    monkeypatch.setattr(cores, "usable_cores", lambda: 3)
    assert list(tv.samples(region, 3, 1, "shuffle")) == usual


def test_a_reduced_weight_is_within_the_slack():
    rng = np.random.default_rng(1)
    weights = reduction.BlockWeights(1 + rng.random((4, 9, 9)), rng.integers(-700, 700, (4, 9, 9)))

    def exact(weights):
        return np.frompyfunc(lambda m, e: Fraction(m) * Fraction(2) ** e, 2, 1)(*weights)

    top, bottom, right, left = above = exact(weights)
    top, bottom, right, left = above / (top * bottom + right * left)
    expected = np.array([top[1:, 1:], bottom[:-1, :-1], right[1:, :-1], left[:-1, 1:]])
    errors = abs(exact(weights.reduced_to(8, silent)) / expected - 1)
    assert 0 < errors.max() < weighted_shuffle._SLACK / 4


@pytest.mark.parametrize(
    ("region", "reason"),
    [
        (tv.hexagon(4).with_holes((2, 2), (5, 4)), "filled with tiles"),
        (tv.aztec(6).with_holes((0, 0), (1, 0), (2, 0), (-3, 2), (-2, 2), (-1, 2)), "filled with"),
        (tv.from_cells("triangles", oracle.cells_of(tv.hexagon(4)) - {(2, 2), (5, 4)}), "filled"),
        (tv.aztec(6).with_holes(*BALANCED_BUT_NOT_TILEABLE), "filled with tiles"),
        (tv.hexagon(3).with_symmetry("half-turn"), "no symmetry"),
        (tv.load("proctor:3"), "an Aztec diamond or"),
        (tv.load("cored:4"), "opposite sides"),
        (tv.hexagon(1, 1600, 1).with_weights(q=2), "too large"),
    ],
)
def test_what_cannot_be_shuffled_is_refused_with_the_reason(region, reason):
    with pytest.raises(tv.InputError, match=reason):
        tv.sample(region, 1, "shuffle")
    assert prefer(region, "shuffle") == "cftp"


@pytest.mark.parametrize("name", ["a pattern", "a fixed tile"])
def test_a_document_keeps_its_tiling_whichever_version_saved_it(name, tmp_path):
    """In versions 1 and 2, "shuffle" meant CFTP for these regions."""
    region, path = REGIONS[name], tmp_path / "saved.tiling"
    tv.export(region, path, seed=5, method="shuffle")
    saved = {**json.loads(path.read_text()), "tiling": None}
    assert saved["version"] == 3
    for version, method in ((3, "shuffle"), (2, "cftp")):
        scene = open_text(json.dumps({**saved, "version": version})).document.scene
        assert tiling_of(scene, silent) == tv.sample(region, 5, method)
    tv.export(region.unweighted().without_defects(), path, seed=5, method="shuffle")
    assert json.loads(path.read_text())["version"] == 1
    assert open_text(path.read_text()).document.scene.method == "shuffle"


@pytest.mark.parametrize(
    ("region", "is_advised"),
    [
        (tv.hexagon(30).with_weights(**PATTERN), True),
        (tv.aztec(200).with_barriers(((0, 0), (1, 0))), True),
        (tv.hexagon(150).with_weights(q="149/150"), True),
        (tv.hexagon(150).with_weights(q="1/2"), False),
        (tv.hexagon(2, 1400, 2).with_weights(**PATTERN), False),
        (tv.hexagon(30).with_barriers(((0, 0), (1, 0))), False),
        (tv.hexagon(30).with_holes((2, 2), (5, 4)).with_weights(**PATTERN), False),
        (tv.hexagon(30).with_holes(*TWO_CHARGED_HOLES).with_weights(**PATTERN), False),
        (tv.load("two-periodic:100"), False),
    ],
)
def test_shuffling_is_advised_only_where_it_applies_and_saves_much(region, is_advised):
    assert bool(seconds_saved_by_shuffling(region)) == is_advised


def test_the_command_line_mentions_shuffling_before_a_long_wait(tmp_path, capsys, monkeypatch):
    path = str(tmp_path / "pattern.tiling")
    tv.export(tv.hexagon(7).with_weights(**PATTERN), path)

    def is_mentioned(*arguments):
        assert cli.main(list(arguments)) == 0
        return "--method shuffle" in capsys.readouterr().err

    assert not is_mentioned("sample", path)
    monkeypatch.setattr("tilingviz.cli.regions._SECONDS_WORTH_A_NOTE", 0.1)
    assert is_mentioned("sample", path)
    assert is_mentioned("export", path, "-o", f"{path}.svg")
    assert not is_mentioned("export", path, "-o", f"{path}.svg", "--views", "grid")
    assert not is_mentioned("export", path, "-o", f"{path}.tiling")
    assert not is_mentioned("sample", path, "--method", "cftp")
    assert not is_mentioned("sample", "periodic-hexagon:7")
    assert cli.main(["sample", "periodic-hexagon:3", "--symmetry", "third-turn"]) == 0
    assert "no symmetry, held height or free cells. 'cftp' takes" in capsys.readouterr().err


def test_an_option_does_not_turn_a_document_s_shuffle_into_another_kind(tmp_path, capsys):
    path = str(tmp_path / "plain.tiling")
    tv.export(tv.hexagon(4), path, seed=5, method="shuffle")
    old = tmp_path / "weighted.tiling"
    tv.export(tv.hexagon(4).with_weights(q="9/10"), old)
    old.write_text(json.dumps({**json.loads(old.read_text()), "version": 2, "method": "shuffle"}))
    for arguments, method in (
        ([str(old)], "cftp"),
        ([str(old), "--q", "1"], "shuffle"),
        (["periodic-hexagon:600", "--set", "n=4"], "shuffle"),
        ([path, "--q", "9/10"], "cftp"),
        ([path, "--q", "9/10", "--method", "shuffle"], "shuffle"),
        (["periodic-hexagon:3", "--q", "9/10", "--set", "n=4"], "shuffle"),
    ):
        assert cli.main(["sample", *arguments]) == 0
        assert json.loads(capsys.readouterr().out)["method"] == method


def test_the_periodic_hexagon_has_three_phases():
    """A smooth phase has the same probabilities all over it, and a rough one has not."""
    chances = tv.probabilities(tv.load("periodic-hexagon:42"))
    frozen, rough, smooth, centre = (chances[(x, 42), (x, 43)] for x in (-39, -21, 27, 39))
    assert frozen > 1 - 1e-6
    assert abs(smooth - centre) < 0.002 < 0.05 < abs(rough - centre)
    assert 0.1 < min(rough, centre) <= max(rough, centre) < 0.9
