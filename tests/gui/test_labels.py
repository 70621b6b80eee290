import numpy as np
import pytest
from PySide6.QtCore import QPoint
from user import CTRL, RIGHT

from tilingviz.gui.canvas.pointed import describe_point
from tilingviz.gui.canvas.text_box import TextBox
from tilingviz.gui.lecture.words import WordsEditor
from tilingviz.gui.panels.view import ViewPanel
from tilingviz.model.geometry.row_lattice import ROW_HEIGHT


@pytest.fixture
def author(launch):
    user = launch("cored:2")
    user.view = user.window.findChild(ViewPanel)
    user.show(user.view)
    user.press(user.view.presets.buttons["paper"])
    user.settle()
    return user


def labels(user):
    placed = user.canvas.picture.placed_labels
    return {x.text: x.centre for x in placed if not x.annotation.hidden}


def test_a_label_is_retyped_moved_and_hidden_and_all_is_undone(author):
    before = labels(author)
    author.key("L")
    author.settle()
    author.click(before["$a$"])
    author.type_into(author.canvas.findChild(TextBox), r"$\alpha$")
    author.settle()
    start = labels(author)[r"$\alpha$"]
    author.drag(start, start + np.array([-0.2, 0.2]), start + np.array([-0.3, 0.4]))
    author.settle()
    assert labels(author)[r"$\alpha$"] == pytest.approx(start + np.array([-0.3, 0.4]), abs=0.05)
    author.click(before["$c$"], RIGHT)
    author.settle()
    assert "$c$" not in labels(author)
    for _ in range(3):
        author.key("Z", CTRL)
    assert (author.editor.scene.labels, author.count()) == ((), 112)


def test_a_formula_that_cannot_be_set_says_why_as_it_is_typed(author):
    author.key("L")
    author.settle()
    author.click(labels(author)["$a$"])
    author.type_into(author.canvas.findChild(TextBox), "$x^2^3$")
    assert "two superscripts" in author.notice
    words = author.window.findChild(WordsEditor)
    author.show(author.window.lecture.panel)
    author.keys(words.title, r"$\mathbb{1}$")
    assert (words.problem.isVisible(), "capital letters" in words.problem.text()) == (True, True)
    author.keys(words.title, r"$\mathbb{Z}$")
    assert not words.problem.isVisible()


def test_arrows_and_lines_are_dragged_out_and_turn_with_the_region(author):
    left, right = np.array([0.0, 0.0]), np.array([2.0, 0.0])
    for key in "AO":
        author.key(key)
        author.settle()
        author.drag(left, (left + right) / 2, right)
    assert [label.kind for label in author.editor.scene.labels] == ["arrow", "line"]
    author.key("BracketLeft")
    author.settle()
    start, end = author.canvas.picture.placed_labels[0].ends
    assert np.abs(end - start) == pytest.approx([1, 3**0.5])


def test_a_drag_tilts_the_tiling_and_another_tool_lays_it_flat(user):
    user.settle()
    region = user.region
    user.key("D")
    user.drag(QPoint(300, 300), QPoint(330, 310), QPoint(380, 320))
    user.settle()
    assert user.canvas.picture.is_tilted
    user.key("H")
    assert (user.editor.scene.style.is_tilted, user.region) == (False, region)


def test_an_arrow_from_a_hole_to_a_side_keeps_its_expression_and_its_ends(launch):
    user = launch("bowtie:3")
    user.key("A")
    user.settle()
    centre = user.editor.scene.landmarks.parts[0][-1]
    # From a corner of the upper triangle straight up, to the middle of a unit side.
    start, end = centre + np.array([(1, 2 * ROW_HEIGHT), (1, 5 * ROW_HEIGHT)])
    user.drag(start, (start + end) / 2, end)
    for n, m in ((3, 2), (4, 2), (7, 3)):
        user.editor.set_family(user.editor.scene.family.with_values({"n": n, "m": m}), "Set")
        user.settle()
        (arrow,) = user.canvas.picture.placed_labels
        assert arrow.text == r"$\frac{\sqrt{3}}{2}n$"
        expected = np.array([(m / 2, m * ROW_HEIGHT), (m / 2, (n + m) * ROW_HEIGHT)])
        assert arrow.ends - user.editor.scene.landmarks.parts[0][-1] == pytest.approx(expected)
    user.key("BracketLeft")
    user.editor.set_family(user.editor.scene.family.with_values({"n": 2}), "Set")
    user.settle()
    (arrow,) = user.canvas.picture.placed_labels
    assert arrow.text == r"$\frac{\sqrt{3}}{2}n$"
    assert arrow.ends[1] - arrow.ends[0] == pytest.approx([-1.5, ROW_HEIGHT])


def test_an_arrow_finds_a_corner_and_the_middle_of_a_side_among_tiny_cells(launch):
    user = launch("chessboard:60")
    user.key("A")
    user.settle()
    corner, middle = user.pixel(np.array([0.0, 0.0])), user.pixel(np.array([60.0, 120.0]))
    user.drag(corner + QPoint(4, -4), middle + QPoint(30, 30), middle + QPoint(4, 4))
    user.settle()
    assert list(labels(user)) == [r"$n\sqrt{5}$"]


def test_a_square_is_named_by_its_parity_as_no_chessboard_is_on_show(launch):
    user = launch("chessboard:2")
    user.settle()
    named = [describe_point(user.results, user.point(cell), False) for cell in ((0, 0), (1, 2))]
    assert named == ["even square (0, 0)", "odd square (1, 2)"]
    user.click((0, 0))
    user.wait(lambda: user.canvas.picture.hole_map is not None and user.results.facts.obstruction)
    assert "one more odd square" in user.results.facts.obstruction.describe()
    assert (user.canvas.picture.hole_map.known.cells().sum(axis=1) % 2 == 1).all()
