"""Symmetric, weighted and graded counts, against enumeration and against known products."""

import json
import math
import random
from fractions import Fraction
from pathlib import Path

import flint
import gmpy2
import oracle
import pytest
import refined_oracle
from refined_oracle import assert_agrees_with_enumeration
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.arithmetic.distribution import Distribution
from tilingviz.cli import main as cli
from tilingviz.counting.sweep import in_residues, weighted_determinant
from tilingviz.model.geometry.motion import point_group
from tilingviz.model.regions.groups import plane_partition_class, subgroups

REGIONS = oracle.tileable_regions(40)


@pytest.mark.parametrize("seed", first_in_ci(100, range(200)))
def test_symmetric_tilings(seed):
    assert_agrees_with_enumeration(refined_oracle.random_symmetric(seed))


@pytest.mark.parametrize(
    "source", ["hexagon:2", "hexagon:3", "aztec:3", "aztec:4", "chessboard:2", "propp2:2"]
)
def test_every_group(source):
    plain = tv.load(source)
    for names in subgroups(plain.shape, plain.holes).values():
        assert_agrees_with_enumeration(plain.with_symmetry(*names))


def test_the_ten_classes_of_plane_partitions_in_the_cube_of_side_6():
    """From the product formulas in Stanley, Symmetries of plane partitions (1986)."""
    cube = tv.hexagon(6)
    found = {
        (plane_partition_class(group), tv.count(cube.with_symmetry(*names)))
        for group, names in subgroups(cube.shape, cube.holes).items()
    }
    assert found == {
        ("symmetric", 18_076_916),
        ("transpose-complementary", 81_796),
        ("self-complementary", 980**2),
        ("symmetric self-complementary", 980),
        ("cyclically symmetric", 26_741),
        ("totally symmetric", 2431),
        ("cyclically symmetric transpose-complementary", 11),
        ("cyclically symmetric self-complementary", 49),
        ("totally symmetric self-complementary", 7),
    }


def test_the_guesser_finds_the_alternating_sign_matrix_numbers():
    formula = tv.guess(lambda n: tv.hexagon(2 * n).with_symmetry("mirror-0", "sixth-turn"))
    factorial = math.factorial
    asm = math.prod(Fraction(factorial(3 * k + 1), factorial(40 + k)) for k in range(40))
    assert formula(n=40) == asm


@pytest.mark.parametrize("in_fractions", [True, False])
@pytest.mark.parametrize("seed", first_in_ci(20, range(len(REGIONS))))
def test_weighted_tilings(seed, in_fractions, monkeypatch):
    monkeypatch.setattr(weighted_determinant, "_MOST_EDGES_IN_FRACTIONS", 10**6 * in_fractions)
    assert_agrees_with_enumeration(
        refined_oracle.random_weights(REGIONS[seed], random.Random(seed))
    )


@pytest.mark.parametrize("seed", first_in_ci(24, range(len(REGIONS))))
def test_polynomials_and_held_heights(seed):
    region = REGIONS[seed]
    cells = sorted(region.holes.union(*region.fixed))
    for by in ("volume", "vertical", *(f"height:{x},{y}" for x, y in cells[:3])):
        assert tv.polynomial(region, by) == refined_oracle.polynomial(region, by)
    for level in range(3) if cells else ():
        assert_agrees_with_enumeration(region.with_height(cells[0], level))


def macmahon(a, b, c, q):
    boxes = [i + j for i in range(a) for j in range(b)]
    return math.prod(1 - q ** (k + c + 1) for k in boxes) / math.prod(
        1 - q ** (k + 1) for k in boxes
    )


def test_larger_regions_against_the_q_products():
    q = flint.fmpz_poly([0, 1])
    assert flint.fmpz_poly(tv.polynomial(tv.hexagon(9, 10, 11), "volume")) == macmahon(9, 10, 11, q)
    diamond = math.prod((1 + q ** (2 * k + 1)) ** (9 - k) for k in range(9))
    assert flint.fmpz_poly(tv.polynomial(tv.aztec(9), "volume")) == diamond
    weight = Fraction(9, 10)
    assert tv.count(tv.hexagon(14, 15, 16).with_weights(q=0.9)) == macmahon(14, 15, 16, weight)


def test_mean_variance_and_q_integers():
    cube = Distribution.of(tv.polynomial(tv.hexagon(2), "volume"))
    assert (cube.mean, cube.variance, cube.product.text()) == (4, 4, "[4]² [5] / ([2]²)")
    assert Distribution.of([0, 0, 3, 3]).product.text(False) == "3 q^2 [2]"
    assert Distribution.of([1, 52, 1]).product is None


@pytest.mark.parametrize("seed", range(12))
def test_weights_and_symmetries_turn_with_their_region(seed):
    weighty = refined_oracle.random_weights(REGIONS[seed], random.Random(seed)).with_weights(q=1)
    for region in (weighty, refined_oracle.random_symmetric(seed)):
        assert {tv.count(region.moved(m)[0]) for m in point_group(region.lattice)} == {
            tv.count(region)
        }


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        ("count hexagon:4 --symmetry mirror-0,third-turn", "66"),
        ("count hexagon:4 --symmetry third-turn --symmetry half-turn", "4"),
        ("count hexagon:1 --q 9/10", "19/10"),
        ("count propp2:2 --height 1,2:1", "52"),
        ("count propp2:2 --by height:1,2", "1 52 1"),
        ("count hexagon:2 --q 2 --symmetry half-turn", "64"),
        ("count hexagon:1,2,1 --q 1/2 --by volume", "1 1/2 1/4"),
        ("count propp2:2 --symmetry third-turn --q 2 --height 1,2:1", "4680"),
        ("table hexagon 1..6 --symmetry half-turn --format list", "0, 4, 0, 400, 0, 960400"),
        ("table aztec:1 1..2 --q 1/2 --format list", "3/2, 81/32"),
        ("table hexagon:1,1,1 1..2 --vary b --q 2 --format list", "3, 7"),
        ("table propp2:2 1..2 --vary n --height 1,2:1 --format list", "1, 52"),
    ],
)
def test_commands(arguments, output, capsys):
    assert cli.main(arguments.split()) == 0
    assert capsys.readouterr().out.strip() == output


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (
            "count hexagon:2,3,4 --symmetry mirror-0",
            "lacks the symmetry mirror-0; it has half-turn",
        ),
        ("count hexagon:2 --symmetry flip", "unknown symmetry"),
        ("count hexagon:2 --q 0", "must be positive"),
        ("count hexagon:2 --q 1/0", "must be a number"),
        ("count hexagon:2 --q 1e99", "30 digits"),
        ("count hexagon:100 --q 9/10 --symmetry mirror-0", "over the limit"),
        ("count hexagon:60 --by volume --symmetry third-turn", "over the limit"),
        ("count hexagon:30 --by volume --q 9/10", "over the limit"),
        ("count hexagon:2 --q 2 --method product", "does not cover weights"),
        ("count hexagon:2 --height 0,0:0", "only a hole or a fixed tile"),
        ("count hexagon:100 --q 9/10", "over the limit"),
        ("count hexagon:60 --by volume", "over the limit"),
        ("hole-map hexagon:2,3,2,3,2,3 --q 2", "cannot be combined"),
        ("sample aztec:3 --symmetry half-turn --method shuffle", "does not apply"),
        ("export hexagon:2 --q 2 -o a.vax", "cannot hold weights"),
    ],
)
def test_refusals_name_their_cause(arguments, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main(arguments.split()) == 2
    assert cause in capsys.readouterr().err


def test_a_fraction_is_factored_and_guessed(capsys):
    cli.main(["count", "aztec:2", "--q", "1/2", "--json"])
    assert json.loads(capsys.readouterr().out)["factors"] == [["2", -5], ["3", 4]]
    family = tv.family("two-periodic")
    assert tv.guess(family)(n=24) == tv.count(family(n=24))


@pytest.mark.parametrize("seed", range(8))
def test_documents_keep_it_all_and_are_version_2_only_then(seed, tmp_path):
    path, plain = tmp_path / "a.tiling", tv.load("propp2:2")
    weighty = refined_oracle.random_weights(REGIONS[seed], random.Random(seed))
    for region in (
        plain,
        plain.with_height((1, 2), seed % 3),
        refined_oracle.random_symmetric(seed),
        weighty,
    ):
        tv.export(region, path, seed=seed)
        assert tv.load(path) == region
        assert json.loads(path.read_text())["version"] == 1 + bool(region.refinement)


def test_the_pinned_document_of_version_2():
    from tilingviz.files.sources import open_source

    opened = open_source(Path(__file__).parent / "data" / "version 2.tiling")
    scenes = opened.document.scenes
    assert not opened.warnings
    assert [tv.count(s.region) for s in scenes] == [
        66,
        52,
        sum(refined_oracle.distribution(scenes[2].region).values()),
    ]
    assert [s.tiling for s in scenes] == [tv.sample(s.region, 5) for s in scenes]


def test_in_version_1_these_keys_are_still_only_kept(tmp_path):
    data = {
        "format": "tilingviz",
        "version": 1,
        "region": {"kind": "aztec", "size": [2, 2]},
        "height": "tall",
    }
    (tmp_path / "a.tiling").write_text(json.dumps(data))
    for more, key in (([], "height"), (["--q", "2"], "old height")):
        assert (
            cli.main(
                ["export", str(tmp_path / "a.tiling"), "-o", str(tmp_path / "b.tiling"), *more]
            )
            == 0
        )
        assert json.loads((tmp_path / "b.tiling").read_text())[key] == "tall"


@pytest.mark.parametrize("has_small_primes", [False, True])
@pytest.mark.parametrize(
    ("region", "cell"),
    [
        (tv.load("propp2:9"), (8, 9)),
        (tv.load("propp2:8").with_weights(tiles={((0, 0), (1, 0)): "2/3"}), (7, 8)),
        (tv.aztec(17).with_holes((-1, -1), (-1, 0)), (-1, 0)),
    ],
)
def test_a_pencil_gives_each_of_many_levels(region, cell, has_small_primes, monkeypatch):
    """With small primes, pivots and whole determinants often vanish."""
    levels = tv.polynomial(region, "height:{},{}".format(*cell))
    assert len(levels) > 8

    def small_primes(sweep, bits, coprime_to, levels):
        return [p for p in range(levels + 4, bits + 100) if gmpy2.is_prime(p)]

    if has_small_primes:
        monkeypatch.setattr(in_residues, "suitable_primes", small_primes)
    assert [tv.count(region.with_height(cell, k)) for k in range(len(levels))] == levels
