import random
from fractions import Fraction

import oracle
import pytest

import tilingviz as tv
from tilingviz.counting import probabilities as module
from tilingviz.counting.sweep import inverse
from tilingviz.model.regions.axis import Axis


@pytest.mark.parametrize("region", oracle.tileable_regions(60), ids=repr)
def test_probabilities_agree_with_enumeration(region):
    assert tv.probabilities(region) == pytest.approx(oracle.tile_shares(region), abs=1e-14)


@pytest.mark.parametrize(
    "region",
    [
        tv.hexagon(30, 30, 30).with_holes((20, 20), (41, 40)),
        tv.aztec(36).with_holes((3, 5), (-8, 1)),
    ],
    ids=repr,
)
def test_large_regions_agree_with_ratios_of_counts_in_frozen_corners_too(region):
    probabilities, total = tv.probabilities(region), tv.count(region)
    tiles = sorted(probabilities)
    for tile in tiles[:3] + tiles[-3:] + random.Random(0).sample(tiles, 8):
        exact = Fraction(tv.count(region.with_fixed(tile)), total)
        assert probabilities[tile] == pytest.approx(float(exact), abs=1e-15)
    assert sum(probabilities.values()) == pytest.approx(region.cell_count() / 2, abs=1e-9)


def test_working_in_blocks_changes_nothing(monkeypatch):
    region = tv.load("cored:5")
    whole = tv.probabilities(region)
    monkeypatch.setattr(inverse, "_NUMBERS_HELD", 300)
    assert tv.probabilities(region) == whole


def test_the_centre_of_propp_s_hexagon_has_one_third_along_the_axis():
    region = tv.hexagon(7, 8, 7)
    along = module.probabilities(region).along(Axis.central(region.shape))
    assert (len(along), along[7], along.sum()) == (15, pytest.approx(1 / 3), pytest.approx(7))


def test_half_of_a_diamond_s_diagonal_goes_down():
    region = tv.aztec(5)
    assert module.probabilities(region).along(Axis.central(region.shape)).sum() == pytest.approx(3)


def test_only_exact_probabilities_are_unmarked():
    probabilities = module.probabilities(tv.load("propp1:2"))
    assert probabilities.describe(((3, 2), (3, 3))) == "1"
    assert probabilities.describe(((3, 2), (4, 2))) == "0"
    assert probabilities.describe(((0, 0), (1, 0))).startswith("≈ 0.")
    assert probabilities.describe(((50, 0), (51, 0))) is None


def test_no_tiling_means_no_probabilities():
    with pytest.raises(tv.NoTilingError):
        tv.probabilities(tv.load("mutilated:2"))
