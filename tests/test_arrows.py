"""Dimension arrows: what they say, and what their ends stay with."""

import json
import random
import re
from dataclasses import replace

import numpy as np
import pytest
from typed import hexagon, typed

import tilingviz as tv
from tilingviz.document.labels import Anchor, Annotation
from tilingviz.document.landmarks import after_motion
from tilingviz.document.scene import Document, Scene
from tilingviz.document.ties import snap_points, tied_ends
from tilingviz.families.redrawing import moved
from tilingviz.figure.mathematics import problems
from tilingviz.figure.picture import Picture
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source
from tilingviz.model.geometry.motion import point_group
from tilingviz.model.geometry.row_lattice import ROW_HEIGHT as H


def hole(kind, size, at):
    return {"kind": kind, "size": size, "at": at, "by": "corner"}


# A triangle with its tip 2k rows above the centre, and one k steps to the right.
ABOVE = typed({"n": 4, "k": 1}, hexagon(*"nnn"), hole("down-triangle", 2, ["-k", "2k"]))
ASIDE = typed({"n": 4, "k": 1}, hexagon(*"nnn"), hole("up-triangle", 1, ["k", 0]))
BOX = typed({"a": 1, "b": 1}, {"kind": "rectangle", "size": ["a", "b"]})
WINDOW = typed({"n": 2, "m": 1}, {"kind": "diamond", "size": "n"}, {"kind": "diamond", "size": "m"})
TWO = typed(
    {"j": 1, "k": 1},
    {"kind": "rectangle", "size": [20, 20]},
    hole("rectangle", [1, 1], ["j", 0]),
    hole("rectangle", [1, 1], ["k", 4]),
)


def member(family, **values):
    family = family.with_values(values)
    return Scene(family(), family=family)


def with_arrow(scene, *ends):
    """The ends are measured from the outline's centre."""
    anchors = tied_ends(scene.landmarks, *(scene.landmarks.parts[0][-1] + np.array(ends)))
    return replace(scene, labels=(Annotation("arrow", anchors),))


def at(scene, **values):
    return scene.with_family(scene.family.with_values(values))


def text_of(scene):
    (label,) = Picture.of(scene).placed_labels
    assert not problems(label.text)
    return label.text.strip("$").replace(" ", "")


def ends_of(scene):
    return scene.landmarks.points(scene.labels[0].anchors) - scene.landmarks.parts[0][-1]


ARROWS = {
    "from the centre": (
        (ABOVE, {"n": 8, "k": 1}, [(0, 0), (0, 2 * H)]),
        (r"k\sqrt{3}", {"k": 2}, [(0, 0), (0, 4 * H)]),
    ),
    "down to the axis": (
        (ABOVE, {"n": 8, "k": 1}, [(1, 4 * H), (1, 0)]),
        (r"(k+1)\sqrt{3}", {"k": 2}, [(1, 6 * H), (1, 0)]),
    ),
    "along a line from the axis": (
        (ABOVE, {"n": 8, "k": 1}, [(1, 0), (0, 2 * H)]),
        ("2k", {"k": 2}, [(2, 0), (0, 4 * H)]),
    ),
    "along a line to a side": (
        (ABOVE, {"n": 8, "k": 1}, [(0, 2 * H), (7, 2 * H)]),
        ("n-k", {"n": 11, "k": 2}, [(0, 4 * H), (9, 4 * H)]),
    ),
    "square to a side": (
        (ABOVE, {"n": 8, "k": 1}, [(1, 4 * H), (1, 8 * H)]),
        (r"\frac{\sqrt{3}}{2}(n-2k-2)", {"n": 9, "k": 2}, [(1, 6 * H), (1, 9 * H)]),
    ),
    "between middles": (
        (ASIDE, {"n": 5, "k": 1}, [(0, -5 * H), (0, 5 * H)]),
        (r"n\sqrt{3}", {"n": 8}, [(0, -8 * H), (0, 8 * H)]),
    ),
    "part of a side": (
        (BOX, {"a": 6, "b": 4}, [(-3, 2), (-1, 2)]),
        (r"\frac{a}{3}", {"a": 12}, [(-6, 2), (-2, 2)]),
    ),
    "across": (
        (BOX, {"a": 6, "b": 8}, [(-3, 2), (3, 2)]),
        ("a", {"a": 10, "b": 4}, [(-5, 1), (5, 1)]),
    ),
    "diagonal by chance": (
        (BOX, {"a": 4, "b": 4}, [(-2, -2), (2, 2)]),
        (r"\sqrt{a^{2}+b^{2}}", {"a": 6}, [(-3, -2), (3, 2)]),
    ),
    "between the tips of diamonds": (
        (WINDOW, {"n": 7, "m": 2}, [(2, 1), (7, 1)]),
        ("n-m", {"n": 9, "m": 3}, [(3, 1), (9, 1)]),
    ),
    "between staircases": (
        (WINDOW, {"n": 7, "m": 3}, [(2, 2), (4, 4)]),
        (r"\frac{n-m}{2}", {"n": 11}, [(2, 2), (6, 6)]),
    ),
    "level with a hole that can pass": (
        (TWO, {"j": 2, "k": 6}, [(2, 1), (6, 1)]),
        (r"\lvertk-j\rvert", {"k": 8}, [(2, 1), (8, 1)]),
    ),
}


@pytest.mark.parametrize("name", ARROWS)
def test_an_arrow_has_its_expression_and_keeps_to_what_it_joins(name, tmp_path):
    (family, values, ends), (text, later, later_ends) = ARROWS[name]
    scene = with_arrow(member(family, **values), *ends)
    assert ends_of(scene) == pytest.approx(np.array(ends))
    assert (text_of(scene), text_of(at(scene, **later))) == (text, text)
    assert ends_of(at(scene, **later)) == pytest.approx(np.array(later_ends))
    (tmp_path / "a.tiling").write_bytes(document_bytes(Document(scene)))
    assert open_source(tmp_path / "a.tiling").document.scene.labels == scene.labels
    for motion in point_group(family.lattice)[1::3]:
        region, motion = scene.region.moved(motion)
        image = Scene(region, family=moved(scene.family, motion, region))
        labels = after_motion(scene.labels, scene.landmarks, image.landmarks, motion)
        image = at(replace(image, labels=labels), **later)
        assert text_of(image) == text
        assert ends_of(image) == pytest.approx(later_ends @ motion.matrix)


@pytest.mark.parametrize(
    ("end", "text"),
    [
        ((2, 0), "2"),
        ((0, 2 * H), r"\sqrt{3}"),
        ((0, 3 * H), r"\frac{3\sqrt{3}}{2}"),
        ((2, 2 * H), r"\sqrt{7}"),
        ((1.5, 0), r"\frac{3}{2}"),
    ],
)
def test_a_plain_drawing_has_exact_lengths(end, text):
    assert text_of(with_arrow(Scene(tv.hexagon(3)), (0, 0), end)) == text


def value_of(text, values):
    """Turns the LaTeX of a length into Python, from the innermost braces outward."""
    text = text.replace(r"\lvert", "B(").replace(r"\rvert", ")").replace(r"\,", "")
    while "{" in text:
        text = re.sub(r"\^\{(\d)\}", r"**\1", text)
        text = re.sub(r"\\sqrt\{([^{}]*)\}", r"((\1)**0.5)", text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/\2)", text)
    return eval(re.sub(r"(?<=[\da-z)])(?=[a-zB(])", "*", text), {"B": abs, **values})


@pytest.mark.parametrize("source", ["cored:4", "shamrock:3", "propp10:3", "window:3", "bowtie:3"])
def test_whatever_an_arrow_joins_its_label_is_its_length(source):
    scene, choose = open_source(source).document.scene, random.Random(1).choice
    lattice, landmarks = scene.region.lattice, scene.landmarks
    vertices = lattice.polygons(scene.region.covered().cells()).reshape(-1, 2)
    for _ in range(25):
        start = choose(choose([vertices, *landmarks.parts, snap_points(landmarks, None)]))
        end = choose(choose([vertices, *landmarks.parts, snap_points(landmarks, start)]))
        drawn = replace(scene, labels=(Annotation("arrow", tied_ends(landmarks, start, end)),))
        assert landmarks.points(drawn.labels[0].anchors) == pytest.approx(np.array([start, end]))
        for shown in (drawn, at(drawn, **{choose(list(scene.values)): 6})):
            text, length = text_of(shown), np.linalg.norm(np.subtract(*ends_of(shown)))
            across, up = np.abs(np.subtract(*ends_of(shown)))
            # On squares a diagonal is counted in steps, unless only this member's is one.
            is_diagonal = lattice.diagonals and np.isclose(across, up)
            if is_diagonal and "sqrt" not in text and "approx" not in text:
                length = across
            if text.startswith(r"\approx"):
                assert float(text.removeprefix(r"\approx")) == pytest.approx(length, abs=0.0051)
            else:
                assert value_of(text, shown.values) == pytest.approx(length)


def test_a_side_is_continued_to_a_foot_that_has_left_it():
    scene = with_arrow(member(ASIDE, n=8, k=2), (2, 0), (2, 8 * H))
    assert Picture.of(scene).placed_labels[0].extension is None
    (arrow,) = Picture.of(at(scene, k=6)).placed_labels
    centre = scene.landmarks.parts[0][-1]
    assert arrow.extension - centre == pytest.approx(np.array([(4, 8 * H), (6, 8 * H)]))
    # It crosses the outline, and so is not set off like an arrow that runs along it.
    assert arrow.ends - centre == pytest.approx(np.array([(6, 0), (6, 8 * H)]))


def test_an_arrow_stays_with_a_hole_that_is_moved_past_another():
    board = tv.load("rectangle:10,10").with_holes((7, 5))
    scene = with_arrow(Scene(board.with_holes((2, 2))), (-3, -3), (-5, -3))
    after = scene.with_region(board.with_holes((3, 8)))
    assert ends_of(after) == pytest.approx(np.array([(-2, 3), (-5, 3)]))


def opened_with(anchors, folder):
    document = json.loads(document_bytes(Document(member(BOX, a=6, b=4))))
    document["labels"] = [{"kind": "arrow", "anchors": anchors}]
    (folder / "a.tiling").write_text(json.dumps(document))
    return open_source(folder / "a.tiling")


def test_an_anchor_with_only_an_offset_keeps_it(tmp_path):
    scene = opened_with([{"corner": 0, "offset": [1.0, 0.3333]}, {}], tmp_path).document.scene
    assert scene.labels[0].anchors == (Anchor(0, 0, (1, 0.3333)), Anchor())
    assert ends_of(at(scene, a=10)) == pytest.approx(np.array([(-4, -5 / 3), (0, 0)]))


@pytest.mark.parametrize(
    "anchor",
    [
        {"share": "3/2"},
        {"share": "1/0"},
        {"share": 0.5},
        {"toward": -1},
        {"along": [1, 0]},
        {"along": [1, 0], "heading": [2, 0]},
        {"along": [0.5, 0], "heading": [0, 1]},
    ],
)
def test_a_faulty_anchor_is_not_read(anchor, tmp_path):
    opened = opened_with([anchor, {}], tmp_path)
    assert opened.document.scene.labels == ()
    assert next(iter(anchor)) in opened.warnings[0] or "heading" in opened.warnings[0]


def test_labels_follow_two_holes_that_move_at_once():
    def holes(step):
        return tv.hexagon(10).with_holes((2 + step, 8 + step), (18 - step, 8 + step), (10, 10))

    scene = Scene(holes(0))
    places = scene.region.lattice.centres(np.array([(2, 8), (18, 8)]))
    labels = tuple(Annotation("text", (scene.landmarks.anchor_at(at),), "x") for at in places)
    moved = replace(scene, labels=labels).with_region(holes(3))
    found = moved.landmarks.points([label.anchors[0] for label in moved.labels])
    assert found == pytest.approx(scene.region.lattice.centres(np.array([(5, 11), (15, 11)])))


@pytest.mark.parametrize("step", [4, 8])
def test_two_holes_that_move_alike_keep_a_label_each(step):
    scene = Scene(tv.hexagon(10).with_holes((6, 8), (12, 8)))
    labels = tuple(Annotation("text", (Anchor(part),), "x") for part in (1, 2))
    moved = replace(scene, labels=labels).with_region(
        tv.hexagon(10).with_holes((6 + step, 8), (12 + step, 8))
    )
    assert moved.labels == labels
