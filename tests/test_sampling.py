import gc
import os
import subprocess
import sys
import weakref
from collections import Counter
from dataclasses import replace

import numpy as np
import oracle
import pytest
from scipy.stats import chisquare, norm

import tilingviz as tv
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.progress import Cancelled, silent
from tilingviz.model.shapes.polygons import cells_in_polygon
from tilingviz.sampling import cut, dynamics
from tilingviz.sampling.cftp import Pair
from tilingviz.sampling.dispatch import Sampler
from tilingviz.sampling.preparation import Preparation
from tilingviz.sampling.vectors import VECTOR_WORDS

# Regions whose tilings fall into several classes under flips of unit faces.
TRAPS = {
    "propp2": tv.load("propp2:2"),
    "propp10": tv.load("propp10:2"),
    "propp1": tv.load("propp1:2"),
    "window": tv.aztec(4).with_holes((0, 0), (-1, 0), (0, -1), (-1, -1)),
}
AWKWARD = {
    "two triangles": tv.hexagon(3, 3, 3).with_holes((1, 3), (5, 2)),
    "two squares": oracle.board("####### #.##.## ####### #######"),
    "nested squares": oracle.board("####### #.....# #.###.# #.#.#.# #.###.# #.....# #######"),
    "nested triangles": tv.from_cells(
        "triangles",
        oracle.cells_of(tv.hexagon(4, 4, 4))
        - {(x + 1, y + 1) for x, y in oracle.cells_of(tv.hexagon(3, 3, 3))}
        | {(x + 2, y + 2) for x, y in oracle.cells_of(tv.hexagon(2, 2, 2))},
    ),
    "components": oracle.board("###..#### #.#..#### ###..####"),
    "barriers": tv.aztec(3).with_barriers(((0, 0), (0, 1)), ((-1, -1), (0, -1))),
    "wall": tv.hexagon(3, 3, 3).with_fixed(((1, 2), (1, 3)), ((3, 2), (3, 3))),
}
THRESHOLD = 1e-4


def p_value(region, draw, per_tiling=8):
    every = oracle.tilings(region)
    number = max(per_tiling * len(every), 1500)
    seen = Counter(frozenset(draw(seed).tiles) for seed in range(number))
    assert set(seen) <= set(every)
    assert len(every) > 1
    return chisquare([seen[tiling] for tiling in every]).pvalue


def with_large_hole(side, hole):
    region = tv.hexagon(side, side, side)
    centre = region.shape.centre()
    corners = centre + (region.shape.corners() - centre) * hole / side
    return region.with_holes(*cells_in_polygon(region.lattice, corners))


@pytest.mark.parametrize("method", ["cftp", "cut"])
@pytest.mark.parametrize("name", [*TRAPS, *AWKWARD])
def test_samples_are_uniform(name, method):
    region = {**TRAPS, **AWKWARD}[name]
    sampler = Sampler(region, method)
    assert p_value(region, sampler.sample) > THRESHOLD
    if method == "cut":
        assert "cut" in sampler.route
    elif name in TRAPS:
        assert "cut" not in sampler.route


@pytest.mark.parametrize("name", TRAPS)
def test_without_hole_twists_they_are_not(name):
    chain = Preparation(TRAPS[name]).whole_chain()
    pair = Pair(replace(chain, ring_starts=chain.ring_starts[:1]), silent)
    assert p_value(TRAPS[name], lambda seed: pair.sample(seed, "cftp", silent)) < THRESHOLD


@pytest.mark.parametrize("method", ["cftp", "shuffle"])
@pytest.mark.parametrize(
    "source", ["aztec:3", "aztec:4", "hexagon:3", "hexagon:4,2,2", "hexagon:1,5,2"]
)
def test_plain_regions_are_uniform(source, method):
    region = tv.load(source)
    assert p_value(region, Sampler(region, method).sample, 6) > THRESHOLD


@pytest.mark.parametrize("method", ["cftp", "cut"])
def test_random_regions_get_valid_tilings(method):
    for region in oracle.tileable_regions(120, size=4):
        assert oracle.is_tiling(region, tv.sample(region, 5, method).tiles), region


def largest_deviation(region, method, number):
    """In standard deviations, of tiles' frequencies from their exact probabilities."""
    probabilities = tv.probabilities(region)
    pairs, exact = (
        cell_array(list(probabilities)).reshape(-1, 2, 2),
        np.array(list(probabilities.values())),
    )
    uses = sum(tiling.holds(pairs).astype(int) for tiling in tv.samples(region, number, 0, method))
    assert not uses[exact < 1e-12].any()
    common = number * exact * (1 - exact) > 25
    spread = np.sqrt(number * exact * (1 - exact))
    return np.abs(uses - number * exact)[common] / spread[common]


def check_frequencies(region, method, number):
    deviations = largest_deviation(region, method, number)
    assert len(deviations) > 100
    assert deviations.max() < norm.isf(THRESHOLD / len(deviations))
    assert 0.5 < np.mean(deviations**2) < 1.5  # wide, as neighbouring tiles are correlated


@pytest.mark.parametrize(
    ("region", "method"),
    [
        (tv.hexagon(14, 17, 15).with_holes((8, 10), (21, 20)), "cftp"),
        (tv.aztec(18).with_holes((3, 5), (-6, 1)), "cftp"),
        (with_large_hole(9, 3), "cftp"),
        (tv.load("window:6"), "cftp"),
        (tv.hexagon(13, 9, 11), "shuffle"),
        (tv.aztec(14), "shuffle"),
    ],
    ids=repr,
)
def test_frequencies_match_probabilities_where_planes_span_many_words(region, method):
    check_frequencies(region, method, 500)


@pytest.mark.slow
@pytest.mark.parametrize(
    "region",
    [
        with_large_hole(30, 9),
        tv.aztec(30).with_holes(*((x, y) for x in range(-3, 7) for y in range(-5, 5))),
    ],
    ids=repr,
)
def test_frequencies_match_probabilities_around_a_large_hole(region):
    check_frequencies(region, "cftp", 3000)


def test_a_dotted_wall_is_cut_although_each_hole_is_small():
    tiles = [((2 * i - 30, 29), (2 * i - 30, 30)) for i in range(50)]
    for spacing, is_cut in ((2, True), (5, False)):
        region = tv.hexagon(30, 30, 30).with_fixed(*tiles[10::spacing])
        sampler = Sampler(region, "cftp")
        assert oracle.is_tiling(region, sampler.sample(1).tiles)
        assert ("cut" in sampler.route) == is_cut


def test_the_cut_decides_alike_from_any_first_precision(monkeypatch):
    region = with_large_hole(10, 3)
    expected = [tv.sample(region, seed) for seed in range(5)]
    prepare = cut.Cut.__init__

    def coarsely(self, *arguments):
        prepare(self, *arguments)
        self._bits = self._deciding_bits = 16

    monkeypatch.setattr(cut.Cut, "__init__", coarsely)
    assert [tv.sample(region, seed) for seed in range(5)] == expected


@pytest.mark.parametrize("source", ["propp1:4", "aztec:9", "cored:5", "window:5"])
def test_the_replay_ends_on_the_seed_s_tiling(source):
    region = tv.load(source)
    for seed in range(4):
        replay = dynamics.Replay(Pair(Preparation(region).chain(seed), silent), seed, "cftp")
        frames = [replay.frame()]
        while not frames[-1].is_sample:
            frames.append(replay.step(5, silent))
        starts = sorted({-frame.start for frame in frames})
        assert starts == [starts[0] * 2**n for n in range(len(starts))]
        assert all(oracle.is_tiling(region, frame.bottom.tiles) for frame in frames[:3])
        assert (frames[-1].time, frames[-1].top) == (0, tv.sample(region, seed, "cftp"))


def test_the_top_and_bottom_are_the_highest_and_lowest():
    region = tv.aztec(3)
    chain = Preparation(region).whole_chain()

    def volume(tiling):
        surface, cells = tiling.height_function(), region.shape.mask().cells()
        return int((surface.at_corners(cells) - surface.at_corners(cells[:1])[0, 0]).sum())

    volumes = [volume(tv.Tiling.checked(region, np.array(list(t)))) for t in oracle.tilings(region)]
    found = {volume(dynamics.extreme(chain, which, silent)) for which in ("top", "bottom")}
    assert found == {min(volumes), max(volumes)}


def test_flips_wander_among_the_tilings_and_claim_no_seed():
    region = TRAPS["propp10"]
    start = tv.sample(region, 1)
    flips = dynamics.Flips(Preparation(region).whole_chain(), start, 1, silent)
    assert flips.step(0, silent).top == start
    frames = [flips.step(3, silent) for _ in range(3000)]
    assert {frozenset(frame.top.tiles) for frame in frames} == set(oracle.tilings(region))
    assert "not an exact sample" in frames[-1].describe()


def test_seeds_repeat_and_streams_are_consecutive_seeds():
    region = with_large_hole(8, 2)
    stream = list(tv.samples(region, 4, seed=7))
    assert stream == [tv.sample(region, seed) for seed in range(7, 11)]
    assert len(set(stream)) == 4
    unseeded = tv.sample(region)
    assert tv.sample(region, unseeded.seed) == unseeded


def test_large_plain_regions_are_shuffled_unless_cftp_is_asked_for():
    assert Sampler(tv.hexagon(100, 100, 100)).method == "cftp"
    assert Sampler(tv.aztec(300)).method == Sampler(tv.hexagon(150, 150, 150)).method == "shuffle"
    assert Sampler(tv.aztec(300), "cftp").method == "cftp"
    assert Sampler(tv.aztec(300).with_holes((0, 0), (0, 1))).method == "cftp"
    with pytest.raises(tv.InputError, match="it needs an Aztec diamond"):
        tv.sample(tv.load("chessboard:2"), method="shuffle")


def test_shuffling_works_on_a_drawn_shape_and_on_flat_ones():
    drawn = tv.from_cells("squares", [(x + 4, y + 7) for x, y in oracle.cells_of(tv.aztec(4))])
    for region in (
        drawn,
        tv.hexagon(0, 3, 2),
        tv.hexagon(2, 0, 3),
        tv.hexagon(2, 3, 0),
        tv.aztec(0),
    ):
        assert oracle.is_tiling(region, tv.sample(region, 1, "shuffle").tiles)


def test_a_cancelled_run_gives_no_sample_and_reports_how_far_it_got():
    stages = []

    def report(progress):
        stages.append(progress.stage)
        if "coalesced" in progress.stage:
            raise Cancelled

    with pytest.raises(Cancelled):
        Sampler(tv.hexagon(40, 40, 40), "cftp", report).sample(1)
    assert "sweeps back" in stages[-1]


def test_no_tiling_is_an_error_that_says_why():
    with pytest.raises(tv.NoTilingError, match="2 odd squares too many"):
        tv.sample(tv.load("mutilated:3"))
    with pytest.raises(tv.NoTilingError, match="too few neighbours"):
        tv.sample(oracle.board(".#..#. ###### .#..#."))


CHECKED_KERNELS = """
import sys, oracle, tilingviz as tv
from tilingviz.arithmetic import compiled
compiled.has_512_bit_registers = lambda: sys.argv[1] == "8"
from tilingviz.sampling import flips
for region in [*oracle.tileable_regions(40), tv.load("propp1:12"), tv.load("propp10:14")]:
    assert oracle.is_tiling(region, tv.sample(region, 1).tiles)
tv.sample(tv.hexagon(5, 7, 3), 1, "shuffle")
tv.sample(tv.hexagon(5, 7, 3).with_weights(q=2), 1, "shuffle")
(code,) = flips.advance.inspect_llvm().values()
print("IndexError" in code or "out of bounds" in code, f"and <{sys.argv[1]} x i64>" in code)
print(tv.sample(tv.load("propp1:5"), 9).tiles)
"""


def test_kernels_stay_in_bounds_are_vectorised_and_ignore_the_processor(tmp_path):
    settings = {
        "NUMBA_BOUNDSCHECK": "1",
        "NUMBA_CACHE_DIR": str(tmp_path),
        "NUMBA_CPU_NAME": "generic",
    }
    environment = {**os.environ, **settings, "PYTHONPATH": os.path.dirname(oracle.__file__)}
    other_width = "4" if VECTOR_WORDS == 8 else "8"
    command = [sys.executable, "-c", CHECKED_KERNELS, other_width]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines() == [
        "True True",
        str(tv.sample(tv.load("propp1:5"), 9).tiles),
    ], done.stderr


@pytest.mark.parametrize("method", ["cftp", "cut"])
def test_a_preparation_is_freed_without_the_garbage_collector(method):
    gc.disable()
    try:
        preparation = Preparation(TRAPS["window"], method)
        chain = weakref.ref(preparation.chain(1))
        assert chain() is preparation.chain(1)
        del preparation
        assert chain() is None
    finally:
        gc.enable()
