"""What is said beside a picture agrees with the picture."""

import pytest

import tilingviz as tv
from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.figure.picture import Picture


@pytest.mark.parametrize(
    ("source", "names", "turned", "words"),
    [
        ("hexagon:2", "mirror-0", False, "reflection in the horizontal axis"),
        ("hexagon:2", "mirror-0", True, "reflection in the vertical axis"),
        ("hexagon:2", "mirror-30", True, "reflection in the axis falling at 60°"),
        ("aztec:2", "mirror-45", True, "reflection in the horizontal axis"),
        ("aztec:2", "mirror-90", True, "reflection in the axis rising at 45°"),
        ("aztec:2", "quarter-turn", False, "turns by 90°"),
        ("aztec:2", "mirror-90 half-turn", False, "reflection in the vertical axis and half-turns"),
    ],
)
def test_a_symmetry_is_told_as_it_is_seen(source, names, turned, words):
    scene = Scene(tv.load(source).with_symmetry(*names.split()), Style(turned=turned))
    assert scene.title().endswith(f", symmetric under {words}")
    assert Picture.of(scene).metadata()["Title"] == scene.title()


def test_no_axis_is_named_where_the_picture_is_unknown():
    region = tv.hexagon(2).with_symmetry("mirror-0", "sixth-turn")
    assert region.describe().endswith("symmetric under a reflection and turns by 60°")


def test_a_member_without_the_symmetry_says_so_in_words():
    family = tv.family("cored").refined_like(tv.load("cored:2").with_symmetry("mirror-90"))
    scene = Scene(family()).with_family(family.with_values({"a": 8}))
    assert scene.no_member == "the region lacks the symmetry that is chosen"
