import json
import random
from dataclasses import replace

import oracle
import pytest

import tilingviz as tv
from tilingviz.document.scene import Document, Scene
from tilingviz.families import redrawing
from tilingviz.families.design import with_defect
from tilingviz.families.expressions import parse_expression
from tilingviz.families.growth import grown
from tilingviz.families.new_parameter import with_new_parameter
from tilingviz.families.places import place_of, plus
from tilingviz.families.reading import read
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source, open_text
from tilingviz.model.geometry.cells import tile_list
from tilingviz.model.geometry.motion import point_group
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions import orbits

WITH_SLIDERS = [
    *("propp1", "propp2", "propp10", "hexagon", "aztec", "arctic", "two-periodic", "cored"),
    *("bowtie", "shamrock", "next-hole", "window", "chessboard", "mutilated", "odd-square"),
]


def triangle_of_squares(n):
    return tv.from_cells("squares", [(x, y) for y in range(2 * n) for x in range(y, 4 * n + 2 - y)])


def ell(n):
    cells = [(x, y) for x in range(3 * n) for y in range(2 * n + 1) if x < n or y < n + 1]
    return tv.from_cells("squares", [(x + 7, y - n) for x, y in cells])


def ring(n):
    return tv.from_cells(
        "squares",
        set(oracle.cells_of(tv.load(f"chessboard:{n + 1}"))) - {(x + 1, 1) for x in range(n)},
    )


def dented(n):
    return tv.hexagon(3, 2 * n, 3, 0, 2 * n + 3, 0).with_holes((0, 0), (2 * n, 0), (4 * n + 4, 0))


def walled(n):
    return (
        tv.aztec(n + 2)
        .with_barriers(((n, 0), (n, 1)), ((-1, -1), (0, -1)))
        .with_fixed(((0, n), (1, n)))
    )


RULES = {name: lambda n, name=name: tv.load(f"{name}:{n}") for name in WITH_SLIDERS}
RULES |= {rule.__name__: rule for rule in (triangle_of_squares, ell, ring, dented, walled)}


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("ns", [(1, 2), (3, 4), (6, 2, 3)], ids=str)
def test_examples_give_the_other_members_and_survive_saving(name, ns, tmp_path):
    rule = RULES[name]
    if name == "mutilated" and 1 in ns:
        ns = (2, 3)
    family = tv.family([({"n": n}, rule(n)) for n in ns])
    assert [family(n=n) for n in (5, 9)] == [rule(5), rule(9)]
    tv.export(family, path := tmp_path / "mine.tiling")
    assert (tv.family(path), tv.load(path)) == (family, rule(ns[0]))
    assert json.loads(path.read_text("utf-8"))["version"] == 1 + (name == "two-periodic")


def cored(a, b, c, m):
    return tv.triangular_hole(tv.hexagon(a, b + m, c, a + m, b, c + m), m)


def test_four_parameters_from_five_examples():
    points = [(2, 2, 2, 1), (4, 2, 2, 1), (2, 4, 2, 1), (3, 3, 5, 1), (2, 2, 2, 2), (1, 1, 1, 4)]
    family = tv.family([(dict(zip("abcm", point, strict=True)), cored(*point)) for point in points])
    assert (family.outline, family.defects) == (
        tv.family("cored").outline,
        tv.family("cored").defects,
    )
    assert family(a=7, b=3, c=5, m=6) == cored(7, 3, 5, 6) == tv.load("cored:7,3,5,6")
    for values, reason in (
        ({"a": 3}, "off the lattice"),
        ({"m": -1}, "negative"),
        ({"z": 1}, "no parameter"),
    ):
        with pytest.raises(tv.InputError, match=reason):
            family(**values)


@pytest.mark.parametrize(
    ("sources", "reason"),
    [
        (["propp1:2", "hexagon:5,6,5"], "fixed tiles differs, as one drawing has 1 and another 0"),
        (["hexagon:2", "aztec:2"], "different lattices"),
        (["aztec:3", "chessboard:3"], "outlines do not match"),
        (["hexagon:1", "hexagon:2", "hexagon:4"], "n = 3 does not follow"),
        (["hexagon:1"], "takes 2 examples"),
    ],
)
def test_examples_that_do_not_match_say_how(sources, reason):
    with pytest.raises(tv.InputError, match=reason):
        tv.family([({"n": n}, tv.load(source)) for n, source in enumerate(sources, 1)])


def weighted_diamond(n, y):
    return tv.aztec(n).with_weights(tiles=[(((-1, y), (0, y)), 5)])


def test_a_weight_follows_the_rim_or_the_centre():
    on_top = {n: weighted_diamond(n, n - 1) for n in (2, 3, 4)}
    assert [tv.count(region) for region in on_top.values()] == [32, 288, 4864]
    given = tv.family([({"n": n}, region) for n, region in on_top.items()])
    drawn = with_new_parameter(read(on_top[2]), [on_top[3]], "n")
    assert given(n=7) == drawn(n=7) == weighted_diamond(7, 6)
    central = tv.family([({"n": n}, weighted_diamond(n, 0)) for n in (2, 3)])
    assert central(n=7) == weighted_diamond(7, 0)


def randomly_refined(region, rng, kind):
    tile = rng.choice(sorted(oracle.possible_tiles(region))[:3])
    if kind == "tiles":
        return region.with_weights(tiles=[(tile, rng.choice([2, 2, 3]))])
    if kind == "pattern":
        return region.with_weights(period=(2, 2), pattern=[(tile, 2)])
    if kind == "height":
        return region.with_height(rng.choice(sorted(region.holes)), rng.choice([0, 1, 1]))
    return region.with_weights(q=rng.choice([2, 2, 3]))


@pytest.mark.parametrize("kind", ["tiles", "pattern", "height", "q"])
def test_a_family_gives_back_every_example_or_is_refused(kind):
    rng, outcomes = random.Random(kind), set()
    for _ in range(40):
        name = rng.choice(["bowtie", "propp2", "window"])
        examples = {n: randomly_refined(tv.load(f"{name}:{n}"), rng, kind) for n in (1, 2)}
        if kind == "tiles" and rng.random() < 0.3:
            examples = {n: weighted_diamond(n + 1, rng.randrange(2)) for n in examples}
        try:
            family = tv.family([({"n": n}, region) for n, region in examples.items()])
        except tv.InputError:
            outcomes.add("refused")
        else:
            outcomes.add("given back")
            assert [tv.count(family(n=n)) for n in examples] == [*map(tv.count, examples.values())]
    assert outcomes == {"refused", "given back"}


@pytest.mark.parametrize("seed", range(60))
def test_any_drawing_reads_back_as_itself(seed):
    region = oracle.random_region(seed)
    assert read(region).member({}) == region


@pytest.mark.parametrize("name", RULES)
def test_a_family_turns_and_mirrors_with_its_member(name):
    family = tv.family([({"n": n}, RULES[name](n)) for n in (3, 4)])
    for linear in point_group(family.lattice):
        image, motion = family(n=3).moved(linear)
        turned = redrawing.moved(family, motion, image)
        assert turned(n=3) == image
        assert _shape_of(turned(n=6)) == _shape_of(family(n=6).moved(linear)[0])


def _shape_of(region):
    return (
        region.covered().values.tolist(),
        region.left_to_tile().values.tolist(),
        len(region.barriers),
    )


@pytest.mark.parametrize("seed", range(30))
def test_a_family_follows_any_edit_of_its_member(seed):
    rng = random.Random(seed)
    family = tv.family(rng.choice(WITH_SLIDERS[:4] + WITH_SLIDERS[5:]))
    region = family()
    free = tile_list(Graph.of(region).pairs())
    edited = rng.choice(
        [
            region.with_holes(*rng.choice(free)),
            region.with_fixed(rng.choice(free)),
            region.without_defects(),
            grown(region, 1),
        ]
    )
    followed = redrawing.redrawn(family, edited)
    assert followed() == edited


def test_a_clicked_defect_keeps_its_offset_from_the_centre():
    family = tv.family("hexagon:3")
    followed = redrawing.redrawn(family, family().with_holes((3, 3), (4, 1)))
    assert followed(a=7, b=7, c=7) == grown(family().with_holes((3, 3), (4, 1)), 4)


def test_a_second_parameter_by_example():
    family = with_new_parameter(read(cored(3, 3, 3, 1)), [cored(4, 4, 4, 1)], "n")
    family = with_new_parameter(family, [cored(3, 3, 3, 2)], "m")
    assert [str(size) for size in family.outline.sizes] == ["n", "m + n"] * 3
    assert family(n=6, m=5) == cored(6, 6, 6, 5)


@pytest.mark.parametrize(
    ("text", "value"),
    [("2a + m - 1", 12), ("2(a−1)", 8), ("(a+m)/2", 4), ("-a", -5), ("007", 7), ("3*m/2", 4.5)],
)
def test_expressions(text, value):
    parsed = parse_expression(text)
    assert (parsed({"a": 5, "m": 3}), parse_expression(str(parsed))) == (value, parsed)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "n*n",
        "n**2",
        "1/n",
        "1/0",
        "2+",
        "__import__('os')",
        "f(n)",
        "n.real",
        "9" * 99,
        "(" * 150,
        "True",
        "1.5",
    ],
)
def test_what_is_no_expression(text):
    with pytest.raises(tv.InputError):
        parse_expression(text)


def test_holes_without_listing_cells():
    assert tv.count(tv.triangular_hole(tv.hexagon(3, 4, 3, 4, 3, 4), 1)) == 4320
    bowtie = tv.polygonal_hole(tv.hexagon(5), [(0, 0), (0, 2), (-2, 2)])
    assert tv.triangular_hole(bowtie, 2, "up", (2 / 3, -4 / 3)) == tv.load("bowtie:3")
    assert tv.polygonal_hole(tv.aztec(7), [(3, 0), (0, 3), (-3, 0), (0, -3)]) == tv.load("window:3")
    with pytest.raises(tv.InputError, match="off the lattice"):
        tv.triangular_hole(tv.hexagon(5), 2)


TYPED = {
    "format": "tilingviz",
    "version": 1,
    "family": {
        "values": {"n": 2},
        "outline": {"kind": "hexagon", "size": ["2n-1", "2n", "2n-1"]},
        "defects": [{"kind": "fixed", "tile": "vertical"}],
    },
}
PLAIN = {"format": "tilingviz", "version": 1, "region": {"kind": "aztec", "size": [2, 2]}}


def test_a_typed_family_needs_no_region():
    assert open_text(json.dumps(TYPED)).document.scene.region == tv.load("propp1:2")


@pytest.mark.parametrize("value", ["my diamonds", {"outline": 5}, TYPED["family"]], ids=range(3))
def test_a_family_key_that_cannot_be_used_is_kept(value):
    opened = open_text(json.dumps({**PLAIN, "family": value}))
    assert (opened.document.scene.region, "is kept" in opened.warnings[0]) == (tv.aztec(2), True)
    assert json.loads(document_bytes(opened.document))["family"] == value


def test_values_with_no_member_are_saved_and_never_counted(tmp_path):
    family = tv.family("cored").with_values({"a": 3})
    scene = Scene(tv.load("cored:4")).with_family(family)
    (path := tmp_path / "a.tiling").write_bytes(document_bytes(Document(scene)))
    assert open_source(path).document.scene == scene
    with pytest.raises(tv.InputError, match="no member with a = 3"):
        tv.load(path)


@pytest.mark.parametrize("name", ["ℓ", "ϕ", "µ", "ϵ", "é", "ª", "ｎ", "α_1", "ℓ2"])
def test_a_parameter_keeps_its_name_in_a_file_and_in_a_call(name, tmp_path):
    family = tv.family([({name: n}, tv.hexagon(n, 2 * n + 1, 2)) for n in (1, 2)])
    tv.export(family, path := tmp_path / "a.tiling")
    reopened = tv.family(path)
    assert (reopened, list(reopened.values)) == (family, [name])
    assert eval(f"family({name}=4)", {"family": reopened}) == tv.hexagon(4, 9, 2)


def test_two_forms_of_one_letter_are_one_parameter():
    typed = {"values": {"l": 2}, "outline": {"kind": "diamond", "size": ["ℓ+1"]}}
    scene = open_text(json.dumps({**TYPED, "family": typed})).document.scene
    assert scene.family(l=4) == tv.aztec(5)
    with pytest.raises(tv.InputError, match="forms of one letter"):
        tv.family([({"l": 1, "ℓ": 1}, tv.hexagon(1))])


def test_the_images_of_a_typed_defect_keep_their_places_in_the_list():
    region = tv.hexagon(10).with_holes((2, 8), (16, 8), (3, 14), (15, 14))
    family, motions = read(region), orbits.group(region.shape, "mirror-90")
    first = family.defects[0]
    moved = with_defect(family, 0, replace(first, at=plus(first.at, place_of((1, 0)))), {}, motions)
    cells = [[min(each.cells_of(d, {}).holes) for d in each.defects] for each in (family, moved)]
    steps = [
        (after[0] - before[0], after[1] - before[1]) for before, after in zip(*cells, strict=True)
    ]
    assert (steps[0], sorted(steps)) == ((2, 0), [(-2, 0), (0, 0), (0, 0), (2, 0)])
