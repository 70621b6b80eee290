"""Every method against enumeration or the sweep, on both sides of its conditions."""

import itertools
import math
import random

import flint
import oracle
import pytest
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.counting.dispatch import count
from tilingviz.counting.drawing import drawn
from tilingviz.counting.formulas import hankel, kernel
from tilingviz.counting.obstruction import obstruction
from tilingviz.counting.result import METHOD_TITLES
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.jobs.counting import TYPESET_STEPS
from tilingviz.model.errors import MethodError
from tilingviz.model.geometry.motion import point_group
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import silent

# From the OEIS: A008793, A069788, A004003 and A143659.
PUBLISHED = {
    "hexagon:5": 267227532,
    "hexagon:9": 3120344782196754906063540800,
    "propp2:5": 5252187500,
    "propp2:9": 1271288794044247678785011427072,
    "chessboard:4": 12988816,
    "chessboard:8": 2444888770250892795802079170816,
    "odd-square:4": 599466256,
}


def applicable(region):
    """The methods that accept a region, all of which must agree with the sweep."""
    expected, names = tv.count(region, "sweep"), set()
    for name in METHOD_TITLES:
        try:
            found = count(region, name)
        except MethodError:
            continue
        assert found.value == expected, name
        if found.known_primes is not None:
            assert math.prod(p**e for p, e in found.known_primes.items()) == expected
        assert found.explain()
        names.add(name)
    assert tv.count(region) == expected
    return names


def disguised(region, rng):
    """Turned or mirrored, and perhaps redrawn cell by cell somewhere else."""
    region, _ = region.moved(rng.choice(point_group(region.lattice)))
    if rng.random() < 0.5:
        return region

    def shift(cells):
        return [(x + 5, y - 9) for x, y in cells]

    drawn = tv.from_cells(region.lattice.name, shift(oracle.cells_of(region) - region.holes))
    return drawn.with_fixed(*map(shift, region.fixed)).with_barriers(*map(shift, region.barriers))


@pytest.mark.parametrize(("source", "expected"), PUBLISHED.items())
def test_published_counts(source, expected):
    assert tv.count(tv.load(source)) == tv.count(tv.load(source), "sweep") == expected


def test_diamonds_less_two_central_squares():
    for order, expected in ((6, 393216), (14, 6932464219998129539435095654400)):  # OEIS A071097
        assert tv.count(tv.aztec(order).with_holes((1, 0), (-1, -1))) == expected


@pytest.mark.parametrize("batch", first_in_ci(5, range(10)))
def test_random_regions_agree_with_enumeration(batch):
    tileable = 0
    for seed in range(60 * batch, 60 * batch + 60):
        region = oracle.random_region(seed)
        expected = oracle.count(region)
        assert tv.count(region, "sweep") == expected, seed
        applicable(region)
        tileable += expected > 1
    assert tileable > 10


@pytest.mark.parametrize("seed", first_in_ci(6, range(12)))
def test_regions_large_enough_to_choose_a_direction_agree_with_enumeration(seed):
    rng = random.Random(seed)
    outline = rng.choice(
        [tv.hexagon(5, 8, 4), tv.aztec(8), tv.hexagon(2, 3, 20), tv.load("chessboard:6")]
    )
    region = oracle.with_random_defects(outline, rng)
    assert tv.count(disguised(region, rng), "sweep") == oracle.count(region)


def test_empty_regions_count_one():
    for region in (
        tv.hexagon(0, 0, 0),
        tv.hexagon(0, 5, 0),
        tv.aztec(0),
        tv.from_cells("squares", []),
    ):
        assert applicable(region) >= {"sweep"}
        assert tv.count(region) == 1


def test_an_island_in_a_hole_multiplies_the_count():
    assert tv.count(oracle.board("###### #....# #.##.# #.##.# #....# ######")) == 4


@pytest.mark.parametrize(
    "region",
    [
        tv.from_cells("squares", itertools.product(range(400), range(4))),
        tv.from_cells("squares", itertools.product(range(4), range(400))),
        tv.from_cells("squares", [(t + dx, t) for t in range(300) for dx in range(4)]),
        tv.hexagon(2, 200, 2),
        tv.hexagon(200, 2, 2),
        tv.hexagon(2, 2, 200),
        oracle.board(
            " ".join(["#" * 100] * 4 + ["####" + "." * 92 + "####"] * 92 + ["#" * 100] * 4)
        ),
    ],
    ids=repr,
)
def test_thin_regions_are_swept_the_cheap_way(region):
    assert Elimination.of(kasteleyn_matrix(drawn(Graph.of(region)))).order <= 12


@pytest.mark.parametrize("seed", first_in_ci(60, range(120)))
def test_defects_on_any_line_of_a_hexagon(seed):
    rng = random.Random(seed)
    a, b, c, m = rng.randint(2, 6), rng.randint(3, 7), rng.randint(2, 6), rng.choice([0, 0, 1, 2])
    region = tv.hexagon(a + m, b, c + m, a, b + m, c)
    level, cells = rng.randint(1, a + m + c - 1), oracle.cells_of(region)
    line = sorted(((x, y - 1), (x, y)) for x, y in cells if y == level and (x + y) % 2 == 0)
    rng.shuffle(line)
    pairs = rng.randint(0, 1)
    holes = [tile[1] for tile in line[: m + pairs]] + [
        tile[0] for tile in line[len(line) - pairs :]
    ]
    spare = line[m + pairs : len(line) - pairs][:3]
    cut = rng.randint(0, len(spare))
    region = region.with_holes(*holes).with_fixed(*spare[:cut]).with_barriers(*spare[cut:])
    turned, _ = region.moved(rng.choice(point_group(region.lattice)))
    assert applicable(turned) >= ({"hankel"} if holes else {"hankel", "kernel"})
    applicable(disguised(region, rng))


def test_a_defect_off_the_line_rules_the_paper_out():
    on_axis = tv.hexagon(5, 6, 5).with_fixed(((5, 4), (5, 5)))
    assert count(on_axis).method == "closed-form"
    assert count(on_axis.with_barriers(((7, 4), (7, 5)))).method == "kernel"
    assert count(on_axis.with_holes((1, 5), (9, 4))).method == "hankel"
    for off in (on_axis.with_barriers(((8, 5), (8, 6))), on_axis.with_holes((1, 5), (10, 5))):
        assert applicable(off) == {"sweep"}
        with pytest.raises(tv.InputError, match=r"'hankel' does not apply: .*one lattice line"):
            tv.count(off, "hankel")


def test_the_kernel_hands_over_to_hankel_when_defects_are_many():
    line = [((2 * i - 4, 3), (2 * i - 4, 4)) for i in range(64)]
    for number, method in ((kernel.MOST_DEFECTS, "kernel"), (kernel.MOST_DEFECTS + 1, "hankel")):
        region = tv.hexagon(4, 60, 4).with_barriers(*line[7 : 7 + number])
        assert count(region).method == method
        applicable(region)


def test_hankel_replaces_primes_that_divide_a_minor(monkeypatch):
    region = tv.hexagon(12, 14, 12).with_holes((4, 12), (20, 11))
    monkeypatch.setattr(hankel, "PRIME_BITS", 10)
    assert tv.count(region, "hankel") == tv.count(region, "sweep")


def test_the_methods_agree_at_a_size_that_needs_many_primes():
    line = [((2 * i - 40, 39), (2 * i - 40, 40)) for i in range(80)]
    region = tv.hexagon(40, 40, 40).with_fixed(*line[10:60:9]).with_barriers(*line[12:60:9])
    assert applicable(region) == {"kernel", "hankel", "sweep"}
    holed = region.with_holes(line[3][0], line[40][1], line[41][1], line[70][0])
    assert applicable(holed) == {"hankel", "sweep"}


@pytest.mark.parametrize(("k", "q"), list(itertools.product(range(1, 7), repeat=2)))
def test_the_two_parameter_theorems(k, q):
    rng = random.Random(k * 10 + q)
    x = 2 * ((k + q) // 2) - k
    central = tv.hexagon(k, q, k).with_fixed(((x, k - 1), (x, k)))
    is_closed = "closed-form" in applicable(
        central.moved(rng.choice(point_group(central.lattice)))[0]
    )
    assert is_closed == ((k + q) % 2 == 1)
    punctured = tv.hexagon(k, q, k, k + 1, q - 1, k + 1).with_holes((x - 1, k))
    assert ("closed-form" in applicable(punctured)) == ((k + q) % 2 == 1)


def test_the_share_of_the_central_lozenge_is_one_third_at_a_large_size():
    assert 3 * tv.count(tv.load("propp1:150")) == tv.count(tv.hexagon(299, 300, 299))


def diagonal_of(a, b):
    return sorted(c for c in oracle.cells_of(tv.aztec(a, b)) if c[1] - c[0] == 1 - b % 2)


@pytest.mark.parametrize("a", range(1, 6))
def test_every_aztec_rectangle_with_holes_on_the_diagonal(a):
    rng = random.Random(a)
    for b in range(a + 1, 2 * a + 2):
        for holes in itertools.combinations(diagonal_of(a, b), b - a):
            region = tv.aztec(a, b).with_holes(*holes)
            assert "diagonal" in applicable(
                region.moved(rng.choice(point_group(region.lattice)))[0]
            )
            applicable(disguised(region, rng))


def test_the_counterexample_to_the_printed_formula():
    first, *_, last = diagonal_of(3, 5)
    region = tv.aztec(3, 5).with_holes(first, last)
    assert tv.count(region, "diagonal") == oracle.count(region) == 1152


def test_a_hole_off_the_diagonal_rules_its_formula_out():
    region = tv.aztec(3, 5).with_holes((0, 0), (0, 2))
    assert applicable(region) == {"sweep"}
    assert applicable(tv.load("propp10:3").with_barriers(((1, 1), (2, 1)))) == {"sweep"}


@pytest.mark.parametrize("seed", range(30))
def test_dented_halves(seed):
    rng = random.Random(seed)
    k, q = rng.randint(2, 5), rng.randint(1, 5)
    half = tv.hexagon(k, q, k, 0, k + q, 0).with_holes(
        *((2 * r, 0) for r in rng.sample(range(k + q), k))
    )
    a = k + q
    outermost = [(i - a, i - a + k) for i in range(a)]
    rectangle = tv.aztec(a, k).with_holes(
        *outermost, *((r - a, r - a + k - 1) for r in rng.sample(range(a + 1), k))
    )
    for region in (half, rectangle):
        assert "product" in applicable(region.moved(rng.choice(point_group(region.lattice)))[0])
        applicable(disguised(region, rng))
        assert "product" not in applicable(region.with_barriers(oracle.possible_tiles(region)[0]))


@pytest.mark.parametrize(
    "source", ["hexagon:3,4,5", "aztec:5", "propp1:3", "propp2:4", "propp10:3"]
)
def test_the_paper_is_recognised_in_a_drawing(source):
    region = tv.load(source)
    for seed in range(8):
        assert (
            count(disguised(region, random.Random(seed))).method == count(region).method != "sweep"
        )


def test_the_odd_square_is_a_power_of_two_times_an_odd_square():
    for n in range(1, 8):
        rest, remainder = divmod(tv.count(tv.load(f"odd-square:{n}")), 2**n)
        assert (remainder, rest % 2, math.isqrt(rest) ** 2) == (0, 1, rest)


@pytest.mark.parametrize(
    "source",
    [
        "hexagon:3",
        "aztec:4",
        "propp1:30",
        "propp2:9",
        "propp10:7",
        "cored:9",
        "semihexagon:3",
        "dented-aztec:3",
        "mutilated:2",
        "chessboard:12",
    ],
)
def test_every_explanation_can_be_typeset(source):
    (steps,) = TYPESET_STEPS.compute(tuple(count(tv.load(source)).explain()), silent)
    svgs = [svg for step in steps for svg in step.svgs]
    assert svgs
    assert all("<path" in svg for svg in svgs)


def test_the_explanation_has_the_region_s_own_numbers():
    formulas = [f for step in count(tv.load("propp1:2"), "hankel").explain() for f in step.formulas]
    assert r"L = \{0,\,1,\,2,\,4,\,5,\,6\}" in formulas
    assert r"H = \begin{pmatrix} 28 & 84 \\ 84 & 448 \end{pmatrix}" in formulas
    assert rf"\det H = {flint.fmpz_mat([[28, 84], [84, 448]]).det()}" in formulas
    assert r"N = F \, \det H = 1372" in formulas


@pytest.mark.parametrize("seed", range(150))
def test_the_reason_for_no_tiling_is_true(seed):
    region = oracle.random_region(seed, 3)
    if seed % 3 == 0:
        region = tv.Region(
            region.shape, frozenset(sorted(region.holes)[1:]), region.fixed, region.barriers
        )
    found = obstruction(region)
    assert (found is None) == (oracle.count(region) > 0)
    if found is None:
        return
    free = oracle.cells_of(region) - region.holes - {c for tile in region.fixed for c in tile}
    assert set(map(tuple, found.helpful.tolist())) == {
        c for c in free if oracle.count(region.with_holes(c))
    }
    if not found.imbalance:
        crowded = set(map(tuple, found.crowded.tolist()))
        tiles = (
            t for t in oracle.possible_tiles(region) if t not in region.barriers and free >= set(t)
        )
        partners = {c for tile in tiles if crowded & set(tile) for c in tile} - crowded
        assert partners == set(map(tuple, found.neighbours.tolist()))
        assert len(partners) < len(crowded)


def test_the_missing_hole_is_named():
    assert "one more ▽ to remove" in obstruction(tv.hexagon(3, 3, 3).with_holes((2, 2))).describe()
    assert "2 more odd squares to remove" in obstruction(tv.load("mutilated:4")).describe()


@pytest.mark.parametrize("corner", [(0, 0), (1, 0), (-3, -2), (-1, 5)])
def test_the_square_to_remove_is_named_by_the_parity_of_those_that_will_do(corner):
    board = [(corner[0] + x, corner[1] + y) for x in range(3) for y in range(5)]
    found = obstruction(tv.from_cells("squares", board))
    (parity,) = set(found.helpful.sum(axis=1) % 2)
    assert f"one more {('even', 'odd')[parity]} square" in found.describe()
