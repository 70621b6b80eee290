"""Counts up to symmetry, against classes that are sorted out one tiling at a time."""

import itertools
import json
import random
from collections import Counter

import oracle
import pytest
import refined_oracle
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.counting import dispatch
from tilingviz.document.scene import Scene
from tilingviz.model.progress import silent
from tilingviz.model.regions.edits import reshape
from tilingviz.model.regions.groups import NAMES
from tilingviz.output.figures import texts_of
from tilingviz.output.options import ExportOptions


def image(cells, tiles):
    return frozenset(tuple(sorted(cells[cell] for cell in tile)) for tile in tiles)


def group_of(region, up_to):
    """Each motion that keeps the cells, the fixed tiles, the barriers and the free cells."""
    group = [{cell: cell for cell in oracle.cells_of(region) - region.holes}]
    named = [refined_oracle.cell_map(region, name) for name in NAMES]
    turns = [each for name, each in zip(NAMES, named, strict=True) if each and "turn" in name]
    for motion in group:
        for step in filter(None, named) if up_to == "all" else turns:
            if (product := {cell: step[motion[cell]] for cell in motion}) not in group:
                group.append(product)
    marks = region.fixed, region.barriers, {(cell,) for cell in region.free}
    return [each for each in group if all(image(each, own) == own for own in marks)]


def classes(region, up_to):
    """The weight of each, by its set of tilings; or None if its members' weights differ."""
    weights, group = refined_oracle.distribution(region), group_of(region, up_to)
    without_symmetry = refined_oracle.distribution(region.with_symmetry())
    found = {frozenset(image(each, t) for each in group): w for t, w in weights.items()}
    is_kept = all(without_symmetry.get(t) == w for members, w in found.items() for t in members)
    return found if is_kept else None


def random_case(seed):
    rng = random.Random(seed)
    symmetric = refined_oracle.random_symmetric(seed)
    region = symmetric if seed % 3 == 0 else symmetric.with_symmetry()
    if seed % 4 == 1 and region.cell_count() < 26:
        region = region.with_free(*oracle.rim(region))
    elif seed % 4 == 2:
        region = region.with_weights(q=2)
    elif seed % 4 == 3 and region.holes:
        region = region.with_height(min(region.holes), rng.randint(0, 1))
    return region, rng.choice(["all", "turns"])


@pytest.mark.parametrize("seed", first_in_ci(60, range(600)))
def test_against_the_classes_themselves(seed):
    region, up_to = random_case(seed)
    while oracle.count(region) > 1500:
        region, up_to = random_case(seed := seed + 1200)
    expected = classes(region, up_to)
    try:
        found = tv.count(region, up_to=up_to)
    except tv.InputError as error:
        assert "no count up to symmetry" in str(error)  # noqa: PT017
        assert region.refinement.weights or region.refinement.height
        return
    assert found == sum(expected.values())
    listed = [frozenset(tiling.tiles) for tiling in tv.tilings(region, up_to=up_to)]
    assert [sum(tiling in members for tiling in listed) for members in expected] == [1] * len(
        listed
    )


def test_regular_hexagons():
    """OEIS A066931."""
    assert [tv.count(tv.hexagon(n), up_to="all") for n in (1, 2, 3, 4)] == [1, 6, 113, 20174]


@pytest.mark.parametrize(
    "source", first_in_ci(3, ["hexagon:2", "aztec:3", "chessboard:2", "hexagon:3"])
)
def test_each_symmetry_class_up_to_symmetry(source):
    plain = tv.load(source)
    names = [name for name in NAMES if refined_oracle.cell_map(plain, name)]
    for name, up_to in itertools.product(names, ["all", "turns"]):
        region = plain.with_symmetry(name)
        assert tv.count(region, up_to=up_to) == len(classes(region, up_to))


def test_weights_and_levels_that_the_motions_keep():
    ring = tv.load("propp2:2")
    centre = tv.aztec(2).with_weights(tiles=lambda t: 3 if {*t[0], *t[1]} <= {-1, 0} else 1)
    for region, up_to in [
        (ring.with_weights(q=2), "turns"),
        (ring.with_height((1, 2), 0), "turns"),
        (ring.with_height((1, 2), 1), "all"),
        (centre, "all"),
    ]:
        assert tv.count(region, up_to=up_to) == sum(classes(region, up_to).values()) > 0
    volumes = refined_oracle.values(ring, "volume")
    tally = Counter(volumes[next(iter(members))] for members in classes(ring, "turns"))
    assert tv.polynomial(ring, "volume", up_to="turns") == [tally[v] for v in range(max(tally) + 1)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("hexagon:2 --q 2 --up-to all", "a turn by 60° keeps the region but changes the volume"),
        (
            "propp2:2 --height 1,2:0 --up-to all",
            "a reflection keeps the region but changes the lev",
        ),
        ("two-periodic:4 --by vertical --up-to turns", "changes the number of vertical tiles"),
        ("hexagon:2 --up-to mirrors", "invalid choice"),
    ],
)
def test_why_there_is_no_such_count(arguments, cause, capsys):
    assert cli.main(["count", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err


def test_a_weight_on_one_tile_is_not_kept():
    with pytest.raises(tv.InputError, match="changes the weights of its tiles"):
        tv.count(tv.aztec(2).with_weights(tiles={((0, 0), (1, 0)): 2}), up_to="turns")


def test_the_explanation_has_burnside_s_sum():
    *terms, last = dispatch.count(tv.hexagon(3).counted_up_to("all")).explain()[1:]
    assert [step.formulas[0].split()[-1] for step in terms] == ["980", "0", "20", "0", "0", "112"]
    assert last.formulas[0].replace(" ", "") == (
        r"N=\frac{N_{1}+2N_{2}+2N_{3}+N_{4}+3N_{5}+3N_{6}}{12}"
    )


def test_tables_documents_and_seeds(tmp_path, capsys):
    assert cli.main(["table", "hexagon", "1..4", "--up-to", "all", "--format", "list"]) == 0
    assert capsys.readouterr().out.strip() == "1, 6, 113, 20174"
    path = tmp_path / "a.tiling"
    assert cli.main(["export", "hexagon:3", "--up-to", "turns", "-o", str(path)]) == 0
    assert [json.loads(path.read_text())[key] for key in ("version", "up_to")] == [3, "turns"]
    saved = tv.load(path)
    assert (tv.count(saved), tv.count(saved, up_to="none")) == (170, 980)
    for method in ("cftp", "shuffle"):
        assert tv.sample(saved, 4, method).tiles == tv.sample(tv.hexagon(3), 4, method).tiles


def test_a_figure_s_count_says_what_it_counts():
    scene = Scene(tv.hexagon(2).counted_up_to("all"))
    assert texts_of(scene, ExportOptions(count=True), silent)[-1] == (
        "6 tilings, up to turns and reflections"
    )


def test_it_stays_on_the_other_lattice():
    redrawn = reshape(tv.hexagon(2).counted_up_to("all"), tv.aztec(3).shape).region
    assert tv.count(redrawn) == 16
