"""Zigzag sides, rows and weights, as they are typed."""

import json
from dataclasses import replace
from fractions import Fraction
from math import prod

import pytest
from typed import PROCTOR, at_corner, fern, hexagon, opened, proctor, semihexagon, typed, walk

import tilingviz as tv
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.document.labels import Anchor, Annotation
from tilingviz.document.scene import Document, Scene
from tilingviz.document.style import Style
from tilingviz.families import redrawing
from tilingviz.families.balancing import balanced
from tilingviz.families.copies import linked, motions_named
from tilingviz.families.design import with_defect, with_new_defect, with_outline
from tilingviz.families.filling import with_count
from tilingviz.families.form import Form
from tilingviz.families.places import place_of
from tilingviz.figure.picture import Picture
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_text
from tilingviz.model.geometry.motion import point_group
from tilingviz.model.geometry.row_lattice import TRIANGLES


def proctor_s_product(a, b, c):
    return prod(
        prod(Fraction(c + i + j - 1, i + j - 1) for j in range(1, b - a + 2))
        * prod(Fraction(2 * c + i + j - 1, i + j - 1) for j in range(b - a + 2, b - a + i + 1))
        for i in range(1, a + 1)
    )


@pytest.mark.parametrize(("a", "d", "c"), [(0, 2, 2), (1, 0, 1), (3, 2, 0), (3, 0, 2), (7, 5, 4)])
def test_a_zigzag_side_gives_proctor_s_product(a, d, c):
    assert tv.count(proctor()(a=a, d=d, c=c)) == proctor_s_product(a, a + d, c)


def test_a_side_s_weight_goes_to_each_tile_along_it():
    teeth = [((-3, y), (-3, y + 1)) for y in (2, 4, 6, 8)]
    assert proctor("1/2")(a=4) == proctor()(a=4).with_weights(tiles=[(t, "1/2") for t in teeth])
    sides = [["E", "n", 3], ["N", 2], ["W", "n"], ["S", 2]]
    along = [(((x, 0), (x + 1, 0)), 3) for x in range(3)]
    strip = typed({"n": 4}, walk(sides, "squares"))
    assert strip() == tv.load("rectangle:4,2").with_weights(tiles=along)


def test_four_staircases_are_an_aztec_diamond_either_way_round():
    for motifs in (["E N", "N W", "W S", "S E"], ["W N", "N E", "E S", "S W"]):
        diamond = typed({"n": 5}, walk([[motif, "n"] for motif in motifs], "squares"))
        assert tv.count(diamond()) == 2**15


def test_a_row_of_dents():
    assert [semihexagon()(n=n) for n in (1, 6)] == [tv.load(f"semihexagon:{n}") for n in (1, 6)]


def test_a_centred_row_grows_both_ways():
    row = {"kind": "barrier", "tile": "vertical", "count": "k", "step": [2, 0], "centred": True}
    family = typed({"k": 1}, hexagon(5, 6, 5), row)
    assert [sorted(x for (x, _), _ in family(k=k).barriers) for k in (0, 1, 2, 3)] == [
        [],
        [5],
        [3, 7],
        [1, 5, 9],
    ]


def weighted_row():
    row = {"kind": "weight", "tile": "vertical", "weight": 3, "count": "k", "step": [1, 0]}
    return typed(
        {"k": 2}, hexagon(5, 6, 5), row, weights={"q": 2, "tiles": [[[[1, 0], [1, 1]], 7]]}
    )


def test_a_row_s_weights_join_the_document_s_own():
    weights = weighted_row()(k=3).refinement.weights
    assert (weights.q, sorted(weight for _, weight in weights.tiles)) == (2, [3, 3, 3, 7])


@pytest.mark.parametrize(
    ("make", "version"),
    [(proctor, 1), (lambda: proctor("1/2"), 2), (semihexagon, 1), (fern, 1), (weighted_row, 2)],
)
def test_saving_keeps_the_family_in_the_least_version_that_counts_rightly(make, version, tmp_path):
    family = make()
    tv.export(family, path := tmp_path / "a.tiling")
    assert (tv.family(path), json.loads(path.read_text("utf-8"))["version"]) == (family, version)
    scene = Scene(family()).with_family(family.with_values(dict.fromkeys(family.values, -1)))
    saved = document_bytes(Document(scene)).decode()
    assert json.loads(saved)["version"] == 3
    assert open_text(saved).document.scene.family(**family.values) == family()


@pytest.mark.parametrize(
    ("sides", "reason"),
    [
        (PROCTOR[:5], r"end at \(-d, d\) from their start"),
        ([["N", 1], ["S", 1]], "E, NE, NW, W, SW, SE"),
        ([["E W", 1]], "ends where it starts"),
        (["E"], "is no side"),
        ([["E", "a", 0], ["W", "a"]], "must be positive"),
        ([["E", "a-5"], ["W", "a-5"]], "length a - 5 of side 1 is -2, which is negative"),
        ([["E NE", "999999a"], ["SW W", "999999a"]], "16 million"),
        ([["NE SE", "99999a"], ["W", "99999a"]], "too long"),
        ([["E", 2], ["NE", 4], ["E", 2], ["SW", 2], ["W", 4], ["SW", 2]], "cross"),
    ],
)
def test_sides_that_are_refused(sides, reason):
    with pytest.raises(tv.InputError, match=reason):
        opened({"a": 3, "d": 2, "c": 3}, walk(sides))


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"count": 1_000_000, "step": [1, 0]}, "the limit is 10,000"),
        ({"count": "k", "step": ["k", 0]}, "length times count is not linear"),
        ({"count": "k", "step": [2, 0], "size": "k"}, "length times count is not linear"),
        ({"count": 10_000, "step": [40, 0], "size": 39}, "outside the outline"),
        ({"count": 2.5, "step": [1, 0]}, "use a whole number"),
        ({"count": "k"}, 'needs a "count" and a "step"'),
        ({"count": "k", "step": [0, 0]}, "overlaps itself"),
        ({"count": "k/2", "step": [1, 0]}, "not a whole number"),
        ({"count": "k", "step": ["1/2", 0]}, "off the lattice"),
        ({"count": "3k", "step": [1, 0]}, "the row does not fit, as it lies outside"),
        ({"weight": 2}, "and no other"),
    ],
)
def test_rows_that_are_refused(keys, reason):
    with pytest.raises(tv.InputError, match=reason):
        opened({"k": 3}, hexagon(5, 5, 5), at_corner("up-triangle", "bottom left", [0, 1], **keys))


def test_fixed_tiles_of_a_row_cannot_share_a_cell():
    row = {"kind": "fixed", "tile": "horizontal", "at": ["1/2", 0], "count": "k", "step": [1, 0]}
    with pytest.raises(tv.InputError, match="overlaps itself"):
        opened({"k": 2}, {"kind": "rectangle", "size": [7, 7]}, row)


def test_a_clicked_dent_stays_on_its_side():
    family = tv.family("hexagon:5,6,7")
    dented = redrawing.redrawn(family, family().with_holes((2, 0), (8, 0)))
    assert dented(a=9, b=20, c=4).holes == {(2, 0), (36, 0)}


def test_a_saved_dent_that_is_measured_from_the_centre_still_drifts():
    dent = {"kind": "up-triangle", "size": 1, "at": [1, -2], "by": "corner"}
    family = typed({"n": 3}, hexagon("n", "n", "n"), dent)
    edited = redrawing.redrawn(family, family().with_holes((3, 3)))
    assert ((2, 0) in family().holes, (4, 2) in edited(n=5).holes) == (True, True)


def three_dents():
    dent = at_corner("up-triangle", "bottom left", ["r", 1], copies="third-turn")
    return typed({"n": 4, "r": 2}, hexagon(*["n+r+3", "n+r"] * 3), dent)


def test_typed_copies_are_added_and_follow_each_other():
    family = three_dents()
    assert family(n=6, r=4).holes == {(-2, 18), (8, 0), (30, 14)}
    larger = replace(family.defects[0], form=Form.of(TRIANGLES, "up-triangle", 2))
    region = with_defect(family, 0, larger.moved(place_of((0, 1))))()
    assert len(region.holes) == 12
    assert region.with_symmetry("third-turn")
    assert with_defect(family, 2, None).defects == ()


@pytest.mark.parametrize("make", [lambda: proctor("1/2"), semihexagon, fern, three_dents])
def test_zigzags_and_rows_turn_and_mirror_with_their_member(make):
    family = make()
    far = {name: value + 3 for name, value in family.values.items()}
    for linear in point_group(family.lattice):
        image, motion = family().moved(linear)
        turned = redrawing.moved(family, motion, image)
        assert turned() == image
        assert turned(**far) == family(**far).moved(linear)[0]


def labels_of(family, annotations=(), region=None):
    scene = Scene(
        region or family(), Style(frozenset({"lengths"})), family=family, labels=annotations
    )
    return Picture.of(scene).shown_labels


def test_a_zigzag_has_one_length_and_a_row_a_brace():
    assert [label.text for label in labels_of(proctor())] == [
        "$c$",
        "$a$",
        "$a + d$",
        "$c$",
        "$a$",
        "$d$",
    ]
    assert sorted(label.text for label in labels_of(None, region=proctor()())) == [*"233335"]
    assert [label.text for label in labels_of(semihexagon())] == [
        "$n$",
        "$n - 1$",
        "$n$",
        "$n$ dents",
    ]
    for family, count in ((semihexagon(), "$n$ dents"), (fern(), "$k$")):
        assert [label.text for label in labels_of(family) if label.brace is not None] == [count]


def test_a_retyped_brace_stays_retyped_as_the_row_grows():
    (brace,) = (label for label in labels_of(fern()) if label.brace is not None)
    labels = labels_of(
        fern().with_values({"k": 6, "n": 7}), (replace(brace.annotation, text="lobes"),)
    )
    assert [label.text for label in labels if label.brace is not None] == ["lobes"]


def test_a_saved_label_on_one_edge_of_a_zigzag_is_still_shown():
    label = Annotation("side", (Anchor(0, 4), Anchor(0, 5)), "mine")
    assert "mine" in [each.text for each in labels_of(None, (label,), proctor()())]


def bowtie(k):
    lobe = {"kind": "up-triangle", "size": "k", "by": "corner", "copies": "half-turn"}
    return typed({"n": 6, "k": k}, hexagon("2n", "2n", "2n"), lobe)


def test_copies_do_not_depend_on_the_member_that_is_typed():
    assert [tv.count(bowtie(k)(n=2, k=2)) for k in (0, 2)] == [6480, 6480]
    tile = at_corner("fixed", "bottom left", [1, 1], tile="vertical", copies="third-turn")
    with pytest.raises(tv.InputError, match="lacks the symmetry"):
        typed({"a": 4, "b": 5}, hexagon("a", "b", "a"), tile)


def test_reopening_adds_no_copy():
    tile = {"kind": "fixed", "tile": "vertical", "at": ["k-1/2", 1], "copies": "mirror-90"}
    both = typed({"n": 6, "k": 2}, hexagon("n", "n", "n"), tile)
    lone = replace(both, defects=both.defects[:1])
    saved = document_bytes(Document(Scene(lone(), family=lone))).decode()
    assert (open_text(saved).document.scene.family, open_text(saved).warnings) == (lone, ())


def test_an_edit_keeps_the_holes_that_have_no_size_on_show():
    motions = motions_named(bowtie(0), "half-turn")
    family = with_new_defect(bowtie(0), "fixed", "vertical", motions)
    edited = with_defect(family, 2, family.defects[2].moved(place_of((0, 3))), {}, motions)
    assert edited(k=2).holes == bowtie(2)().holes


def test_a_row_from_the_middle_of_a_side_stays_on_the_axis_of_a_balanced_hexagon(tmp_path):
    chain = at_corner("up-triangle", "bottom side", [-2, 4], size=2, count="k", step=[-1, 2])
    family = balanced(typed({"k": 3}, hexagon(6, 6, 6), chain))
    assert [str(side) for side in family.outline.sizes] == ["2k + 6", "6"] * 3
    assert all(tv.count(family(k=k).with_symmetry("mirror-90")) for k in range(5))
    tv.export(family, path := tmp_path / "a.tiling")
    assert tv.family(path) == family


def test_a_new_row_stays_where_its_first_defect_is_in_every_member():
    hole = {"kind": "up-triangle", "size": 1, "by": "corner"}
    family = typed({"n": 6}, hexagon("n", "n", "n"), hole)
    row = with_defect(family, 0, with_count(family.defects[0], family, Polynomial.of(2)))
    assert all(family(n=n).holes < row(n=n).holes for n in (3, 7, 20))


@pytest.mark.parametrize(("size", "at"), [(2, [1, -2]), (1, [1, -2])])
def test_balance_keeps_a_chain_from_the_centre_on_the_lattice(size, at):
    chain = {"kind": "up-triangle", "size": size, "by": "corner", "at": at}
    family = typed(
        {"n": 8, "k": 3}, hexagon("n", "n", "n"), chain | {"count": "k", "step": [-1, 2]}
    )
    members = [balanced(family)(n=n, k=k) for n in (7, 8) for k in range(5)]
    assert {member.imbalance() for member in members} == {0}
    assert size == 1 or all(member.with_symmetry("mirror-90") for member in members)
    typed_sides = with_outline(family, balanced(family).outline, {})
    assert typed_sides == balanced(family)


def test_a_row_that_is_dragged_onto_a_side_belongs_to_it():
    row = at_corner("down-triangle", "bottom left", [1, 3], count="k", step=[2, 0])
    family = typed({"n": 8, "k": 2}, hexagon("n", "n", "n"), row)
    dragged = tv.hexagon(8).with_holes((4, 15), (8, 15))
    assert {y for _, y in redrawing.redrawn(family, dragged)(n=12, k=3).holes} == {23}


def test_rows_with_other_counts_are_no_copies():
    rows = [
        {
            "kind": "up-triangle",
            "size": 1,
            "by": "corner",
            "at": [i, 0],
            "count": k,
            "step": [-1, 2],
        }
        for i, k in ((-2, "k"), (2, "m"))
    ]
    family = typed({"k": 2, "m": 2}, hexagon(8, 8, 8), *rows)
    assert linked(family, "mirror-90") == family


def test_an_edit_where_the_symmetry_is_lacking_ends_the_link():
    tile = at_corner("fixed", "bottom left", [1, 1], tile="vertical", copies="third-turn")
    family = typed({"a": 6, "b": 6}, hexagon("a", "b", "a"), tile).with_values({"b": 8})
    edited = with_defect(family, 0, family.defects[0].moved(place_of((1, 0))))
    assert [defect.copies for defect in edited.defects] == ["none"] * 3


def test_a_family_that_is_saved_at_an_empty_member_reopens():
    family = typed({"n": 0}, {"kind": "rectangle", "size": ["n", 3]})
    saved = document_bytes(Document(Scene(family(), family=family))).decode()
    assert open_text(saved).document.scene.family == family


def test_balance_leaves_the_core_of_a_cored_hexagon_at_the_centre():
    core = {"kind": "up-triangle", "size": "m"}
    family = balanced(typed({"n": 4, "m": 3}, hexagon("n", "n", "n"), core))
    assert family == typed({"n": 4, "m": 3}, hexagon(*["n+m", "n"] * 3), core)
    assert [tv.count(family(n=2, m=m)) for m in range(5)] == [20, 54, 112, 200, 324]


def test_typed_sides_leave_a_core_alone_that_has_nothing_to_do_with_a_row():
    row = at_corner("fixed", "bottom left", [1, 1], tile="vertical", count=2, step=[1, 0])
    core = {"kind": "up-triangle", "size": "m"}
    family = typed({"n": 6, "m": 3}, hexagon(*["n+m", "n"] * 3), core, row)
    regular = typed({"n": 6}, hexagon(*["n"] * 6)).outline
    assert with_outline(with_outline(family, regular, {}), family.outline, {}) == family
