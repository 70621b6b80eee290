"""Journal figures: the paper's style, labels, mathematics, sheets and surfaces."""

import itertools
import json
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import oracle
import pytest
from typed import typed

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.counting.probabilities import forced_tiles
from tilingviz.document.labels import Annotation
from tilingviz.document.scene import Document
from tilingviz.document.slide import Slide
from tilingviz.document.style import Style
from tilingviz.figure.compose import draw
from tilingviz.figure.drawing import Label
from tilingviz.figure.picture import Picture
from tilingviz.figure.tilted import projected
from tilingviz.figure.typesetting import placed_runs
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source

PAPER = Style().preset("paper")


def paper_picture(source, **changes):
    scene = open_source(source).document.scene
    return Picture.of(replace(scene, style=scene.style.preset("paper").changed(**changes)))


def shown(picture):
    return [label for label in picture.placed_labels if not label.annotation.hidden]


def texts(picture):
    return sorted(label.text.strip("$").replace(" ", "") for label in shown(picture))


@pytest.mark.parametrize("seed", range(40))
def test_listing_gives_every_tiling_once_and_forced_tiles_are_in_all(seed):
    region = oracle.random_region(seed, 3)
    listed, every = [frozenset(t.tiles) for t in tv.tilings(region)], oracle.tilings(region)
    assert (len(listed), set(listed)) == (len(every), set(every))
    if every:
        forced = set(map(tuple, forced_tiles(region).cells().tolist()))
        common = frozenset.intersection(*every) - region.fixed
        assert forced - set().union(*region.fixed) == set().union(*common)


def test_list_streams_lines_and_a_huge_region_starts_at_once(capsys):
    assert cli.main(["list", "propp2:2"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(set(lines)) == 54
    assert oracle.is_tiling(tv.load("propp2:2"), json.loads(lines[-1])["tiles"])
    assert len({t.tiles for t in itertools.islice(tv.tilings(tv.hexagon(25)), 5)}) == 5


def test_a_sheet_has_every_tiling_and_refuses_too_many(tmp_path):
    tv.export(tv.hexagon(2), tmp_path / "all.tex", all_tilings=True, views=["tiles"])
    assert (tmp_path / "all.tex").read_text().count("[tv tile ") == 20 * 12
    with pytest.raises(tv.InputError, match="sheet"):
        tv.export(tv.hexagon(5), tmp_path / "all.svg", all_tilings=True)


def test_a_family_is_labelled_by_its_expressions():
    assert texts(paper_picture("cored:2")) == ["a", "a+m", "b", "b+m", "c", "c+m", "m"]


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("m", [2, 3, 5])
@pytest.mark.parametrize(
    ("outline", "hole"),
    [
        (("hexagon", "5,5+m,5,5+m,5,5+m"), ("down-triangle", "m")),
        (("hexagon", "7,7,7"), ("hexagon", "m,m,m")),
        (("rectangle", "m+6,m+6"), ("rectangle", "m,m")),
        (("diamond", "7"), ("diamond", "m")),
    ],
)
def test_a_hole_with_equal_sides_has_its_label_at_its_centre(outline, hole, m, turned):
    shapes = ({"kind": kind, "size": sizes.split(",")} for kind, sizes in (outline, hole))
    family = typed({"m": m}, *shapes)
    region, style = family(), PAPER.changed(turned=turned, views=PAPER.views | {"axis"})
    for picture in (Picture(region, style), Picture(region, style, family=family)):
        (label,) = (label for label in shown(picture) if label.in_hole)
        centre = region.lattice.centres(list(region.holes)).mean(axis=0) @ picture.turn
        assert label.centre == pytest.approx(centre)


def test_the_ink_of_a_low_letter_is_centred_in_its_hole():
    picture = paper_picture("cored:2")
    (label,) = (x for x in draw(picture).layers if isinstance(x, Label) and x.text == "$m$")
    ((run, at),) = placed_runs(label)
    ink = at + label.size * np.concatenate(run.glyphs.contours)
    middle = (ink.min(axis=0) + ink.max(axis=0)) / 2
    assert middle == pytest.approx(picture.region.shape.centre(), abs=0.04 * label.size)


def test_the_marks_of_a_symmetry_give_way_to_the_label_of_a_hole():
    picture = Picture(tv.load("cored:2").with_symmetry("mirror-90"), PAPER)
    layers = [layer for layer in draw(picture).layers if not isinstance(layer, Label)]
    assert (layers[-1].name, layers[-1].colour) == ("label ground", "#000000")
    assert layers[-1].centres[0] == pytest.approx(picture.region.shape.centre())


def test_a_dented_side_is_labelled_stretch_by_stretch():
    region = tv.hexagon(6).with_holes((4, 0), (6, 0), (5, 0), (5, 1))
    assert texts(Picture(region, PAPER)) == ["2", "2", "2", "6", "6", "6", "6", "6"]
    (label,) = (label for label in shown(Picture(region, PAPER)) if label.in_hole)
    assert label.centre == pytest.approx(region.lattice.centres(list(region.holes)).mean(axis=0))


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("source", ["cored:2", "propp1:3", "propp10:3", "shamrock:2", "bowtie:2"])
def test_labels_keep_clear_of_each_other_and_of_the_axis(source, turned):
    picture = paper_picture(source, turned=turned, views=PAPER.views | {"axis"})
    labels = shown(picture)
    assert len(labels) >= 4
    for a, b in itertools.combinations(labels, 2):
        assert (np.abs(a.centre - b.centre) >= a.half_size + b.half_size).any()
    axis = np.linspace(*(picture.axis_ends @ picture.turn), 400)
    for label in labels:
        assert label.in_hole or (np.abs(axis - label.centre) > label.half_size).any(axis=1).all()


def test_an_arrow_follows_the_parameters_and_is_saved(tmp_path):
    scene = open_source("cored:2").document.scene
    corners = scene.landmarks.parts[0]
    top = corners[np.isclose(corners[:, 1], corners[:, 1].max())]
    arrow = Annotation("arrow", tuple(map(scene.landmarks.anchor_at, top[:2])))
    scene = replace(scene, labels=(arrow,), math=True, slide=Slide("A title", "step", 2))
    (tmp_path / "a.tiling").write_bytes(document_bytes(Document(scene)))
    assert open_source(tmp_path / "a.tiling").document.scene == scene
    (label,) = Picture.of(scene.with_family(scene.family.with_values({"b": 6}))).placed_labels
    assert label.text.replace(" ", "") == "$b+m$"
    assert np.linalg.norm(label.ends[1] - label.ends[0]) == pytest.approx(8)


@pytest.mark.parametrize(
    "formula",
    [
        r"\input{x}",
        r"\write18{ls}",
        r"^^5cinput x",
        r"\csname input\endcsname",
        "a}{",
        "a%",
        r"\text{\input x}",
    ],
)
def test_only_known_mathematics_reaches_tex(formula, tmp_path):
    with pytest.warns(UserWarning, match="as typed"):
        tv.export(tv.hexagon(1), tmp_path / "a.tex", caption=f"${formula}$", math=True)
    assert formula not in (tmp_path / "a.tex").read_text().replace(r"\%", "")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_tikz_sets_mathematics_in_the_documents_own_font(tmp_path):
    options = {"preset": "paper", "standalone": True, "caption": r"$\frac{N}{N_0}$ of 50%"}
    tv.export(tv.family("cored"), tmp_path / "a.tex", math=True, **options)
    text = (tmp_path / "a.tex").read_text()
    assert r"$\frac{N}{N_0}$" in text
    assert not re.search(r"sffamily|scale=|fontsize", text)
    command = ["pdflatex", "-interaction=nonstopmode", "a.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


def test_dollars_are_text_unless_mathematics_is_asked_for(tmp_path):
    for math in (False, True):
        tv.export(tv.hexagon(1), tmp_path / "a.svg", caption="$x^2$", math=math)
        assert (">$x^2$</text>" in (tmp_path / "a.svg").read_text()) != math


def test_the_colour_bar_says_what_it_shows():
    from tilingviz.counting.probabilities import probabilities

    region = tv.aztec(4)
    style = Style().changed(views=["probabilities"])
    drawing = draw(Picture(region, style, probabilities=probabilities(region)))
    assert "north" in " ".join(x.text for x in drawing.layers if isinstance(x, Label))


def read_obj(path):
    lines = [line.split() for line in path.read_text().splitlines()]
    vertices = np.array([line[1:] for line in lines if line[0] == "v"], float)
    return vertices[np.array([line[1:] for line in lines if line[0] == "f"], int) - 1]


def test_a_lozenge_tiling_in_obj_is_the_surface_of_a_pile_of_unit_cubes(tmp_path):
    tv.export(tv.hexagon(3, 4, 5), tmp_path / "a.obj", seed=1)
    faces = read_obj(tmp_path / "a.obj")
    edges = np.abs(faces - np.roll(faces, 1, axis=1))
    assert len(faces) == 3 * 4 + 4 * 5 + 5 * 3
    assert np.allclose(np.sort(edges), [0, 0, 1], atol=1e-5)
    assert sorted(np.ptp(faces.reshape(-1, 3), axis=0).round()) == [3, 4, 5]


@pytest.mark.parametrize(("source", "has_step"), [("cored:2", True), ("aztec:3", False)])
def test_only_an_unbalanced_hole_makes_a_step(source, has_step, tmp_path):
    tv.export(tv.load(source), tmp_path / "a.obj", seed=1)
    assert ("g step" in (tmp_path / "a.obj").read_text()) == has_step


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "source", ["hexagon:3,4,2", "aztec:3", "cored:2", "propp2:3", "propp10:2", "shamrock:1"]
)
def test_the_faces_of_a_surface_all_wind_the_same_way(source, seed, tmp_path):
    tv.export(tv.load(source), tmp_path / "a.obj", seed=seed)
    faces = read_obj(tmp_path / "a.obj")
    tops = faces[: (tmp_path / "a.obj").read_text().partition("g step")[0].count("\nf ")]
    normals = np.cross(tops[:, 2] - tops[:, 0], tops[:, 3] - tops[:, 1])
    assert (normals[:, 1] > -1e-6).all()
    # Neighbours that agree run along their common edge in opposite directions.
    edges = np.dstack([faces, np.roll(faces, -1, axis=1)]).reshape(-1, 6)
    assert len(np.unique(edges, axis=0)) == len(edges)


@pytest.mark.parametrize("source", ["hexagon:3", "aztec:3"])
def test_the_least_tilt_looks_like_the_flat_picture(source):
    tiling = tv.sample(tv.load(source), 1)
    faces = projected(tiling, Style().changed(tilt=(0.01, 0))).faces[..., :2].reshape(-1, 2)
    flat = Picture(tiling.region).outline
    assert np.allclose(np.ptp(faces, axis=0), np.ptp(flat, axis=0), atol=0.01)
