"""The two halves' matrices, and the map of the next hole that is built on them."""

import itertools
import math
import random
from collections import Counter

import flint
import numpy as np
import oracle
import pytest
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.counting import hole_map
from tilingviz.counting.halves import explain_by_halves, half_matrices
from tilingviz.counting.sweep.determinant import KERNELS
from tilingviz.figure.complete import half_counts
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.progress import silent
from tilingviz.model.regions.axis import Axis
from tilingviz.model.tilings.hole_map import approximately


def minor(matrix, columns):
    return abs(int(flint.fmpz_mat(matrix[:, list(columns)].tolist()).det())) if columns else 1


@pytest.mark.parametrize("case", first_in_ci(30, enumerate(oracle.tileable_regions(60))))
def test_the_minors_count_the_dented_halves_along_any_axis(case):
    seed, region = case
    rng = random.Random(seed)
    frame = Motion(region.lattice, rng.randrange(4), rng.random() < 0.5)
    x, y = frame.cells([rng.choice(sorted(oracle.cells_of(region)))])[0].tolist()
    axis = Axis(frame, y if region.lattice.name == "triangles" else y - x)
    found = half_matrices(region, axis, silent)
    cells, lowers, uppers = list(map(tuple, found.cells.tolist())), set(), set()
    for tiling in oracle.tilings(region):
        above = frozenset(tile for tile in tiling if axis.heights(np.array(tile)).max() > 0)
        taken = tuple(i for i, cell in enumerate(cells) if any(cell in tile for tile in above))
        lowers.add((taken, tiling - above))
        uppers.add((taken, above))
    for matrix, factor, halves in zip(
        (found.lower, found.upper), found.factors, (lowers, uppers), strict=True
    ):
        for taken, number in Counter(taken for taken, _ in halves).items():
            assert factor * minor(matrix, taken) == number
    assert explain_by_halves(region, axis, silent)[-1].formulas[-1] == f"N = {oracle.count(region)}"


def with_one_cell_too_many(seed):
    region = oracle.tileable_regions(seed + 1, 4)[seed]
    used = set(itertools.chain(region.holes, *region.fixed))
    free = sorted(oracle.cells_of(region) - used)
    return (
        region.with_holes(random.Random(seed).choice(free))
        if free
        else tv.hexagon(1, 2, 1, 2, 1, 2)
    )


def assert_map_is_right(region, count):
    used = set(itertools.chain(region.holes, *region.fixed))
    counts = {cell: count(region.with_holes(cell)) for cell in oracle.cells_of(region) - used}
    expected = {cell: math.log10(number) for cell, number in counts.items() if number}
    assert tv.hole_map(region) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("seed", first_in_ci(20, range(50)))
def test_the_map_agrees_with_a_count_for_each_cell(seed, monkeypatch):
    monkeypatch.setattr(KERNELS, "are_worth_using", lambda *_: seed % 4 < 2)
    assert_map_is_right(with_one_cell_too_many(seed), tv.count)


@pytest.mark.parametrize(
    "region",
    [
        oracle.board("###..## ###..## ###..##"),
        oracle.board("###.###.# ###.###.# ###.###.."),
        oracle.board("#"),
        tv.hexagon(3, 4, 3, 4, 3, 4),
        tv.hexagon(2, 24, 2).with_holes((20, 2)),
        tv.hexagon(4).with_holes((0, 0), (2, 0), (1, 0)),
        tv.aztec(4, 5).with_barriers(((0, 0), (0, 1))),
    ],
)
def test_the_map_with_components_frozen_corners_and_long_lines(region):
    if abs(region.imbalance()) != 1:
        region = region.with_holes(max(oracle.cells_of(region)))
    assert_map_is_right(region, tv.count)


def test_the_bound_on_the_counts_holds_and_is_below_hadamard_s():
    board = tv.from_cells("squares", itertools.product(range(81), repeat=2))
    for region, cell in ((board, (0, 0)), (tv.load("next-hole:12"), (5, 20))):
        crossing = hole_map._cheapest_crossing(region, silent)
        bits = hole_map._bits_of_any_count(crossing)
        assert tv.count(region.with_holes(cell)).bit_length() < bits
        assert bits < crossing.sweep.source.hadamard_bits()


def test_the_command_prints_csv_and_refuses_a_balanced_region(capsys, tmp_path):
    assert cli.main(["hole-map", "hexagon:2,3,2,3,2,3"]) == 0
    assert f"1,2,{math.log10(54):.11f}" in capsys.readouterr().out.splitlines()
    assert cli.main(["hole-map", "hexagon:2"]) == 2
    assert "one cell too many" in capsys.readouterr().err
    assert cli.main(["export", "next-hole:2", "-o", str(tmp_path / "a.svg")]) == 0
    assert "log scale" in (tmp_path / "a.svg").read_text()


def test_a_count_from_its_logarithm_is_exact_or_marked():
    shown = [approximately(math.log10(n), 5) for n in (1, 4116, 123456789, 10**20 - 1)]
    assert shown == ["1", "4116", "≈ 1.2346 × 10⁸", "≈ 1.0000 × 10²⁰"]


@pytest.mark.parametrize(
    ("region", "ending"),
    [
        (tv.hexagon(1), "1 tiling"),
        (tv.hexagon(2).with_weights(q=2), ", ignoring the weights"),
        (tv.hexagon(2).with_symmetry("half-turn"), ", ignoring the symmetry"),
        (tv.load("propp2:2").with_height((1, 2), 1), ", ignoring the held height"),
    ],
)
def test_the_count_of_a_half_says_what_it_ignores(region, ending):
    counts = half_counts(tv.sample(region, 1), Axis.central(region.shape), silent)
    assert all(count.endswith(ending) for count in counts)
