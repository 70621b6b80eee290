"""What is said beside a picture agrees with the picture."""

import pytest

import tilingviz as tv
from tilingviz.document.scene import Scene
from tilingviz.document.slide import Slide
from tilingviz.document.style import Style
from tilingviz.figure.drawing import Label
from tilingviz.figure.picture import Picture
from tilingviz.model.progress import silent
from tilingviz.output.figures import slides_of
from tilingviz.output.options import ExportOptions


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


def slide_texts(scene):
    (drawing,) = slides_of([scene], ExportOptions(), silent)
    return " ".join(layer.text for layer in drawing.layers if isinstance(layer, Label))


def test_a_slide_sets_the_subscript_of_a_parameter_and_leaves_the_users_words():
    family = tv.family([({"a_1": n}, tv.aztec(n)) for n in (1, 2)]).with_values({"a_1": 3})
    scene = Scene(family(), family=family, caption="Let a_1 grow", slide=Slide("", "formula"))
    text = slide_texts(scene)
    assert ("a₁ = 3" in text, "for a₁ ≥" in text, text.count("a_1")) == (True, True, 1)


def test_a_slide_has_no_internal_name_of_a_symmetry():
    text = slide_texts(Scene(tv.hexagon(2).with_symmetry("mirror-0")))
    assert ("reflection" in text, "mirror-" in text) == (True, False)
