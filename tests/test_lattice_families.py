"""The published families on other lattices: their counts, documents and figures."""

import json
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import tilingviz as tv
from tilingviz.document.scene import Document
from tilingviz.document.style import VIEWS
from tilingviz.figure.compose import draw
from tilingviz.figure.picture import Picture
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source, open_text
from tilingviz.model.errors import TooLargeError
from tilingviz.model.regions import edits

# From Propp's "Enumeration of matchings", and OEIS A103641, A039907 and A071103.
PUBLISHED = {
    "fortress": [2, 5, 25, 625, 31250],
    "odd-fortress": [1, 5, 50, 625, 15625],
    "dragon": [4, 64, 4096],
    "dungeon": [2, 13, 13**3, 2 * 13**5, 13**8, 13**12],
    "hex-dungeon": [13**2, 13**8 * 14**2],
    "douglas": [2**4, 2**12, 2**24],
    "honeycomb-triangle": [0, 0, 2, 6, 0, 0, 2196, 37004],
    "octagons": [12, 168, 4224, 206848],
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_first_members_have_their_published_counts(name):
    members = (tv.load(f"{name}:{n}") for n in range(1, len(PUBLISHED[name]) + 1))
    assert list(map(tv.count, members)) == PUBLISHED[name]


def test_a_hexagonal_dungeon_takes_both_its_sizes():
    assert tv.count(tv.load("hex-dungeon:3,9")) == 13**18 * 14**4


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("dragon", lambda n: 2 ** (n * (n + 1))),
        ("douglas", lambda n: 2 ** (2 * n * (n + 1))),
        ("fortress", lambda n: 5 ** (n * n // 4) * (2 if n % 4 == 1 else 1)),
    ],
)
def test_the_guesser_finds_the_formula_from_counts(name, count):
    formula = tv.guess(tv.family(name))
    assert [formula(n=n) for n in range(200, 204)] == list(map(count, range(200, 204)))


def test_too_large_a_member_is_refused():
    for source in ("fortress:160", "fortress:1000000", "hex-dungeon:1,900000"):
        with pytest.raises(tv.InputError, match="limit is 100,000 cells"):
            tv.load(source)
    with pytest.raises(TooLargeError, match="a sample is limited to 20,000 cells"):
        tv.sample(tv.load("honeycomb-triangle:203"))


def edited(source):
    """Its scene with a hole, a fixed tile, a barrier and a weight, as clicks would leave it."""
    scene = open_source(source).document.scene
    first, second, third, fourth = tv.sample(scene.region, 1).tiles[3::5][:4]
    region = scene.region.with_holes(*first).with_fixed(second).with_barriers(third)
    return scene.with_region(region.with_weights(tiles={fourth: Fraction(2, 3)}))


@pytest.mark.parametrize("source", ["fortress:5", "dragon:3", "octagons:4"])
def test_an_edited_family_keeps_its_slider_and_reopens_whole(source):
    scene = edited(source)
    assert scene.family() == scene.region
    for n in (8, 9):
        member = scene.family(n=n)
        assert (member.defect_count(), len(member.refinement.weights.tiles)) == (4, 1)
    text = document_bytes(Document(scene)).decode()
    opened = open_text(text)
    assert (json.loads(text)["version"], opened.warnings) == (3, ())
    assert opened.document.scene == scene


def test_a_painted_region_keeps_its_defects_and_loses_its_slider():
    scene = edited("dragon:3")
    painted = scene.with_region(edits.paint(scene.region, [(60, 0), (61, 0)], True).region)
    assert (painted.family, painted.region.defects) == (None, scene.region.defects)
    assert tv.count(painted.region) == tv.count(scene.region)


def test_a_document_may_give_its_own_lattice_and_a_family_on_it(tmp_path):
    bricks = [[[0, 0], [1, 0], [2, 0], [2, 1], [1, 1], [0, 1]]]  # which meet as hexagons do
    outline = {
        "kind": "polygon",
        "lattice": {"cells": bricks, "periods": [[2, 0], [1, 1]]},
        "corners": [[0, 0], ["n", 0], [0, "n"]],
    }
    family = {"values": {"n": 7}, "outline": outline}
    (path := tmp_path / "bricks.tiling").write_text(
        json.dumps({"format": "tilingviz", "version": 3, "family": family})
    )
    assert tv.count(tv.load(path)) == 2196
    tv.export(tv.family(path), saved := tmp_path / "saved.tiling", seed=4)
    assert tv.count(tv.family(saved)(n=8)) == 37004
    assert open_source(saved).document.scene.tiling == tv.sample(tv.load(path), 4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"trim": [[9], [], []]}, "a list for each side"),
        ({"trim": [[0]]}, "a list for each side"),
        ({"sides": [["E", "n"]], "corners": None}, "needs triangles or squares"),
    ],
)
def test_a_faulty_outline_is_refused_with_the_cause(change, words):
    outline = {"kind": "polygon", "lattice": "dragon", "corners": [[0, 0], ["n", 0], [0, "n"]]}
    outline = {key: value for key, value in (outline | change).items() if value}
    family = {"values": {"n": 2}, "outline": outline}
    with pytest.raises(tv.InputError, match=words):
        open_text(json.dumps({"format": "tilingviz", "version": 3, "family": family}))


@pytest.mark.parametrize("name", ["dragon:3", "octagons:3"])
def test_the_tiles_of_a_figure_cover_the_region_in_several_colours(name):
    def area(corners):
        numbers = corners @ (1, 1j)
        return (numbers.conj() * np.roll(numbers, -1, axis=1)).imag.sum() / 2

    region = tv.load(name)
    layers = draw(Picture(region, tiling=tv.sample(region, 1))).layers
    tiles = [layer for layer in layers if layer.name.startswith("tile ")]
    assert sum(len(layer.corners) for layer in tiles) == region.cell_count() // 2
    whole = area(region.lattice.polygons(region.covered().cells()))
    assert sum(area(layer.corners) for layer in tiles) == pytest.approx(whole)
    assert len({layer.fill for layer in tiles}) == len(tiles) > 2


@pytest.mark.parametrize("view", VIEWS)
def test_each_view_is_drawn_or_else_its_omission_is_told(view, tmp_path, recwarn):
    region, files = edited("octagons:4").region, []
    under = ["tiles"] if view in ("grid", "forced") else []
    if view == "forced":  # a cell with just one way out
        cell = max(region.covered().cells().tolist())
        others = [
            c
            for c in region.lattice.neighbours(tuple(cell))
            if region.covered().at(np.array([c]))[0]
        ]
        region = region.with_barriers(*((cell, other) for other in others[1:]))
    for views in ([view, *under], under):
        tv.export(region, path := tmp_path / "figure.svg", seed=1, views=views)
        files.append(path.read_text())
    told = [
        str(each.message) for each in recwarn if "needs triangles or squares" in str(each.message)
    ]
    if view in ("paths", "heights", "hole-map", "split", "axis", "arctic"):
        assert (len(told), files[0]) == (1, files[1])
    elif view == "lengths":  # which the paper's preset asks for everywhere
        assert (told, files[0]) == ([], files[1])
    else:
        assert (told, files[0] != files[1]) == ([], True)


def test_every_figure_format_is_written(tmp_path):
    region = edited("fortress:5").region
    for ending in ("svg", "pdf", "tex", "png"):
        tv.export(region, tmp_path / f"fortress.{ending}", seed=1, count=True, preset="paper")
    with pytest.warns(UserWarning, match="so the animation shows samples"):
        tv.export(region, tmp_path / "fortress.gif", frames=3, pixels=120)
    assert ElementTree.parse(tmp_path / "fortress.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "fortress.pdf").read_bytes().startswith(b"%PDF")
    assert r"\begin{tikzpicture}" in (tmp_path / "fortress.tex").read_text()
    assert Image.open(tmp_path / "fortress.gif").n_frames == 3
    for ending in ("vax", "json", "obj", "csv"):
        with pytest.raises(tv.InputError, match="needs triangles or squares"):
            tv.export(region.unweighted(), tmp_path / f"fortress.{ending}")
