"""Tilings as numbers, and back."""

import ast
import csv
import itertools
import random
from collections import Counter

import numpy as np
import oracle
import pytest
import refined_oracle

import tilingviz as tv
from tilingviz.files.sources import open_source, open_text
from tilingviz.model.geometry.motion import Motion

pytestmark = pytest.mark.filterwarnings(
    "ignore:round an unbalanced", "ignore:that holds the tiling"
)


def tiling_in(text):
    return open_text(text).document.scene.tiling


def moved(tiling, turns, mirrored=False):
    region, motion = tiling.region.moved(Motion(tiling.region.lattice, turns, mirrored))
    return tiling.carried(motion, region)


def test_the_plane_partition_of_sages_documentation():
    """Its complement and its transpose are given there too."""
    tiling = tiling_in("Plane partition [[4, 3, 3, 1], [2, 1, 1], [1, 1]]")
    assert tiling.region == tv.hexagon(4, 4, 3)
    assert tiling.plane_partition() == [[4, 3, 3, 1], [2, 1, 1, 0], [1, 1, 0, 0]]
    assert moved(tiling, 3).plane_partition() == [[4, 4, 3, 3], [4, 3, 3, 2], [3, 1, 1, 0]]
    assert moved(tiling, 3, True).plane_partition() == [[4, 2, 1], [3, 1, 1], [3, 1, 0], [1, 0, 0]]


def test_a_plane_partitions_entries_add_up_to_its_volume():
    region = tv.hexagon(2, 3, 3)
    volumes = refined_oracle.values(region, "volume")
    found = {
        str(rows := tiling.plane_partition()): (np.sum(rows), volumes[frozenset(tiling.tiles)])
        for tiling in tv.tilings(region)
    }
    assert len(found) == len(volumes)
    assert all(total == volume for total, volume in found.values())


def test_the_gelfand_tsetlin_pattern_of_sages_documentation():
    rows = [[7, 7, 4, 0], [7, 7, 3], [7, 5], [5]]
    tiling = tiling_in(f"GelfandTsetlinPattern({rows})")
    assert oracle.is_tiling(tiling.region, tiling.tiles)
    assert [moved(tiling, turns).gelfand_tsetlin_pattern() for turns in range(6)] == [rows] * 6
    pairs = list(itertools.combinations(range(4), 2))
    dimension = np.prod([rows[0][i] - rows[0][j] + j - i for i, j in pairs]) // 12  # Weyl's formula
    assert (
        len({str(each.gelfand_tsetlin_pattern()) for each in tv.tilings(tiling.region)})
        == dimension
    )


def is_alternating(rows):
    return all(
        set(sums.flat) <= {0, 1} and (sums[-1] == 1).all()
        for sums in (np.cumsum(rows, 0), np.cumsum(rows, 1).T)
    )


def test_a_diamonds_two_alternating_sign_matrices():
    """A small one stands for 2 to the number of its ones (Elkies, Kuperberg, Larsen, Propp)."""
    pairs = [tiling.alternating_sign_matrices() for tiling in tv.tilings(tv.aztec(3))]
    assert all(is_alternating(small) and is_alternating(large) for small, large in pairs)
    assert (len(set(map(str, pairs))), len({str(large) for _, large in pairs})) == (64, 42)
    tally = Counter(str(small) for small, _ in pairs)
    assert tally == {text: 2 ** (text.count("1") - text.count("-1")) for text in tally}


@pytest.mark.parametrize("suffix", ["py", "wl"])
@pytest.mark.parametrize("seed", range(25))
def test_arrays_come_back_the_same(seed, suffix, tmp_path):
    rng = random.Random(seed)
    a, b, c = (rng.randint(1, 4) for _ in range(3))
    dents = [(2 * place, 0) for place in rng.sample(range(a + b), a)]
    for region in (tv.hexagon(a, b, c), tv.hexagon(a, b, a, 0, a + b, 0).with_holes(*dents)):
        tiling, path = tv.sample(region, seed), tmp_path / f"a.{suffix}"
        tv.export(tiling, path)
        assert open_source(path).document.scene.tiling == tiling
        assert suffix == "wl" or isinstance(ast.literal_eval(path.read_text()), list)


@pytest.mark.parametrize(
    "region", [r for r in oracle.tileable_regions(30) if r.cell_count()], ids=repr
)
def test_petrovs_json_comes_back_the_same_and_heights_follow_the_tiles(region, tmp_path):
    tiling = tv.sample(region, 1)
    for suffix in ("json", "csv", "npy"):
        tv.export(tiling, tmp_path / f"a.{suffix}")
    again = open_source(tmp_path / "a.json").document.scene.tiling
    assert np.ptp(again.pairs() - tiling.pairs(), axis=(0, 1)).tolist() == [0, 0]
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    array = np.load(tmp_path / "a.npy")[::-1]
    assert [int(row["height"]) for row in rows] == array[~np.isnan(array)].tolist()


@pytest.mark.parametrize("source", ["hexagon:3", "aztec:4"])
def test_the_height_steps_by_one_along_a_tiles_side(source, tmp_path):
    tiling = tv.sample(tv.load(source), 1)
    tv.export(tiling, tmp_path / "a.csv")
    rows = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    height = {(int(row["i"]), int(row["j"])): int(row["height"]) for row in rows}
    lattice = tiling.region.lattice
    for tile in oracle.possible_tiles(tiling.region):
        first, second = map(tuple, lattice.shared_sides([tile])[0].tolist())
        assert abs(height[first] - height[second]) == (
            len(lattice.directions[0]) - 1 if tile in tiling.tiles else 1
        )


def test_a_tiling_with_no_array_says_which_have_one(tmp_path):
    with pytest.raises(tv.InputError, match="without holes"):
        tv.export(tv.load("propp2:2"), tmp_path / "a.py")
