from dataclasses import replace
from fractions import Fraction

import pyqtgraph
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QPainter
from PySide6.QtTest import QTest
from user import CTRL

import tilingviz as tv
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.jobs.job import Worker
from tilingviz.model.regions.edits import Edit


@pytest.fixture
def unfolded(launch):
    def start(source, *folds):
        user = launch(source)
        user.panel = user.window.refinements
        user.show(user.window.tilings_panel)
        for name in folds:
            user.press(user.panel.folds[name].heading)
        return user

    return start


def shown_count(user):
    user.settle()
    return Fraction("".join(user.window.count_panel.number.text().split()))


def test_a_symmetry_repeats_edits_and_says_when_it_is_broken(unfolded):
    user = unfolded("hexagon:4", "symmetry")
    assert user.panel.symmetry.choice.count() == 16
    user.choose(user.panel.symmetry.choice, "half-turn")
    assert (user.count(), user.panel.symmetry.note.text()[:18]) == (400, "Self-complementary")
    assert "symmetric under half-turn" in user.window.count_panel.title.text()
    user.click((2, 2))
    assert (len(user.region.holes), user.count()) == (2, tv.count(user.region))
    user.editor.apply(Edit(user.region.with_holes((0, 0), (1, 0))), "An edit that is not repeated")
    assert ("broke the symmetry" in user.notice, bool(user.region.refinement)) == (True, False)
    user.key("Z", CTRL)
    assert user.region.refinement.symmetry == ("half-turn",)
    user.press(user.window.count_panel.clear)
    assert user.count() == tv.count(user.region.unrefined())


def test_a_family_keeps_its_symmetry_and_says_where_it_has_none(unfolded):
    user = unfolded("cored:2", "symmetry")
    user.choose(user.panel.symmetry.choice, "third-turn")
    family = user.editor.scene.family
    assert family(a=4, b=4, c=4) == tv.load("cored:4").with_symmetry("third-turn")
    user.editor.set_family(family.with_values({"a": 4}), "Set a")
    assert "lacks the symmetry" in user.window.count_panel.factors.text()
    user.press(user.window.count_panel.clear)
    assert user.count() == tv.count(tv.load("cored:4,2,2,2"))


def test_q_and_weights_on_tiles(unfolded):
    user = unfolded("aztec:1", "weights")
    weights = user.panel.weights
    user.type_into(weights.q, "0.9")
    assert shown_count(user) == Fraction(19, 10)
    user.type_into(weights.q, "-2")
    assert ("must be positive" in user.notice, weights.q.text()) == (True, "9/10")
    QTest.keyClick(weights.slider, Qt.Key.Key_End)
    assert shown_count(user) == 3
    user.type_into(weights.q, "1")
    user.press(weights.tool)
    user.click(((-1, 0), (0, 0)))
    assert shown_count(user) == Fraction(3, 2)
    user.type_into(weights.period, "1, 1")
    user.press(weights.repeat)
    assert shown_count(user) == Fraction(5, 4)
    user.press(user.panel.folds["symmetry"].heading)
    user.choose(user.panel.symmetry.choice, "half-turn")
    assert shown_count(user) == Fraction(5, 4)
    user.press(user.window.count_panel.clear)
    assert (user.count(), bool(user.region.refinement)) == (2, False)


def test_all_the_refinements_together(unfolded):
    user = unfolded("propp2:2", "symmetry", "weights", "height", "polynomial")
    panel = user.panel
    user.choose(panel.symmetry.choice, "third-turn")
    user.type_into(panel.weights.q, "2")
    user.wait(panel.heights.hold.isEnabled)
    user.type_into(panel.heights.level, "1")
    if not panel.heights.hold.isChecked():
        user.press(panel.heights.hold)
    assert shown_count(user) == 4680
    title = user.window.count_panel.title.text().replace("\xa0", " ")
    assert "symmetric under turns by 120°, with (1, 2) held at level 1, weighted by q = 2" in title
    user.wait(lambda: panel.polynomial.text.text().startswith("0, 0, 0, 8, 0, 0, 64, 0, 0, 512"))
    user.choose(panel.symmetry.up_to, "turns")
    user.type_into(panel.weights.q, "123456789/987654320")
    shown = user.window.count_panel.title
    user.wait(lambda: shown.shown_text().endswith("up to turns, for n\xa0=\xa02"))
    user.key("Z", CTRL)
    user.key("Z", CTRL)
    user.press(panel.heights.hold)
    assert user.region == tv.load("propp2:2").with_symmetry("third-turn").with_weights(q=2)


def test_the_picture_comes_though_the_count_is_too_large(unfolded):
    user = unfolded("hexagon:70", "weights")
    user.type_into(user.panel.weights.q, "0.99")
    user.settle()
    assert "over the limit" in user.window.count_panel.factors.text()
    assert user.canvas.picture.tiling.region == user.region


def test_a_hole_is_held_stepped_and_dragged_with_its_level(unfolded):
    user = unfolded("propp2:2", "height", "polynomial")
    heights, polynomial = user.panel.heights, user.panel.polynomial
    user.wait(lambda: heights.note.text().endswith("0 to 2. In this tiling it is at 1."))
    user.press(heights.hold)
    assert user.count() == 52
    QTest.keyClick(heights.level, Qt.Key.Key_Up)
    assert user.count() == 1
    user.wait(lambda: heights.note.text().endswith("at 2."))
    user.choose(polynomial.kind, "height")
    user.wait(lambda: polynomial.text.text().startswith("1, 52, 1\nMean 1, variance 1/27"))
    user.drag((1, 2), (2, 2), (3, 2))
    assert user.region.refinement.height.at == (3, 2)
    user.click((3, 2))
    assert ("height was held is gone" in user.notice, bool(user.region.refinement)) == (True, False)


def test_nothing_is_computed_for_what_is_folded_away(unfolded):
    user = unfolded("propp2:2")
    user.settle()
    assert user.results.workers[Worker.PROBABILITIES].pid is None


def test_what_would_be_refused_is_greyed_with_its_reason(unfolded):
    user = unfolded("propp2:2")
    actions, method = user.window.menus.actions, user.window.tilings_panel.method
    actions["view probabilities"].trigger()
    user.editor.refine(lambda region: region.with_height((1, 2), 1), "Hold")
    user.wait(lambda: user.canvas.picture.probabilities is not None)
    assert (user.count(), user.canvas.picture.probabilities.region) == (52, user.region)
    assert not user.window.footer.omitted.isVisible()
    assert "cannot be combined with a held height" in actions["view hole-map"].toolTip()
    assert (user.results.failure, user.window.count_panel.stop.isVisible()) == (None, False)
    user.choose(method, "shuffle")
    method.hidePopup()
    greyed = [method.itemData(i) for i in range(4) if not method.model().item(i).isEnabled()]
    assert (set(greyed), user.editor.scene.method) == ({"shuffle", "cut"}, "auto")


def repeat_a_weighted_tile(user):
    user.press(user.panel.weights.tool)
    user.click(((6, 7), (7, 7)))
    user.press(user.panel.weights.repeat)
    user.settle()


def test_a_new_drawing_is_shuffled_while_that_is_quicker_and_no_method_is_chosen(unfolded):
    user = unfolded("hexagon:2", "weights")
    user.key("N", CTRL)
    method = user.window.tilings_panel.method
    repeat_a_weighted_tile(user)
    assert (method.currentText(), user.results.sampled.route[:11]) == ("Shuffling", "Generalised")
    assert user.results.tiling == tv.sample(user.region, 1, "shuffle")
    user.press(user.window.count_panel.clear)
    assert method.currentText() == "Automatic"
    user.key("Z", CTRL)
    user.choose(method, "auto")
    user.type_into(user.panel.weights.q, "2")
    assert (user.editor.scene.method, user.region.refinement.weights.q) == ("auto", 2)


def test_a_drag_ends_on_the_quickest_method_and_a_stored_scene_keeps_its_own(launch):
    user = launch("hexagon:2")
    user.open("hexagon:12")
    user.wait(lambda: user.region == tv.hexagon(12))
    user.editor.refine(lambda r: r.with_weights(period=(2, 2), pattern={((0, 0), (1, 0)): 2}), "")
    user.click((9, 9))
    user.click((14, 9))
    stored = user.editor.scene
    assert stored.method == "auto"
    # The second move stays within the cell, so it previews the same region again.
    user.drag((14, 9), (10, 9), (10, 9))
    assert (user.region.holes, user.editor.scene.method) == ({(9, 9), (10, 9)}, "shuffle")
    slow = replace(user.editor.scene, method="auto")
    for scene in (stored, slow):
        user.editor.show_scene(scene, "Show scene")
        assert user.editor.scene == scene


def test_the_panel_says_when_shuffling_gives_way_or_would_be_quicker(unfolded):
    user = unfolded("periodic-hexagon:24", "weights")
    panel = user.window.tilings_panel
    assert (panel.advice.isVisible(), user.panel.weights.period.text()) == (False, "6, 2")
    user.click((9, 9))
    user.click((24, 9))
    assert "filled with tiles. Coupling from the past" in panel.advice.text()
    user.key("Z", CTRL)
    user.key("Z", CTRL)
    user.choose(panel.method, "auto")
    assert (panel.advice.isVisible(), panel.advice.text()) == (
        True,
        "Shuffling is much quicker here.",
    )


def test_a_typed_period_outlasts_the_typing_of_a_weight(unfolded):
    user = unfolded("periodic-hexagon:6", "weights")
    weights = user.panel.weights
    user.type_into(weights.period, "4, 4")
    user.type_into(weights.weight, "3")
    assert (weights.period.text(), weights.weight.text()) == ("4, 4", "3")


def test_an_opened_document_keeps_its_method(unfolded, tmp_path):
    tv.export(tv.hexagon(7), tmp_path / "old.tiling")
    user = unfolded("hexagon:2", "weights")
    user.open(str(tmp_path / "old.tiling"))
    user.wait(lambda: user.region == tv.hexagon(7))
    repeat_a_weighted_tile(user)
    assert user.region.refinement.weights.pattern
    assert user.results.tiling == tv.sample(user.region, 1)


def test_a_tilt_says_what_it_hides(user):
    for view in ("paths", "probabilities"):
        user.window.menus.actions[f"view {view}"].trigger()
    user.key("D")
    user.drag(QPoint(300, 300), QPoint(400, 350))
    said = "Not shown, as the picture is tilted: non-intersecting paths, probabilities."
    assert user.window.footer.omitted.text() == said
    user.key("H")
    assert not user.window.footer.omitted.isVisible()


def test_a_plot_s_axis_shows_the_values_themselves(unfolded):
    """The shares of a hexagon's 217 volumes are all under 1/50."""
    user = unfolded("hexagon:6", "polynomial")
    plot = user.panel.polynomial.plot
    user.wait(lambda: plot.curves)
    user.press(user.panel.folds["polynomial"].heading)
    user.press(user.panel.folds["polynomial"].heading)
    user.key("D", CTRL)
    axis = plot.findChild(pyqtgraph.PlotWidget).getAxis("left")
    image = plot.grab()
    with QPainter(image) as painter:
        *_, texts = axis.generateDrawSpecs(painter)
    assert 0 < max(float(text) for *_, text in texts) < 1.1 * max(plot.curves[0].y)


def test_up_to_symmetry_and_why_there_may_be_no_such_count(unfolded):
    user = unfolded("hexagon:3", "symmetry", "weights")
    counts, method = user.window.count_panel, user.window.method_panel
    user.choose(user.panel.symmetry.up_to, "all")
    assert (user.count(), counts.title.text().endswith("up to turns and reflections")) == (
        113,
        True,
    )
    user.type_into(user.panel.weights.q, "2")
    user.settle()
    assert (counts.number.text(), "changes the volume" in counts.factors.text()) == (
        "No such count",
        True,
    )
    user.key("Z", CTRL)
    user.show(method)
    user.wait(lambda: len(method.findChildren(FormulaView)) == 8)
    assert method.heading.text() == "Burnside's lemma"


def test_a_family_s_weighted_tile_makes_a_total_weight(unfolded):
    user = unfolded("propp2:2")
    user.editor.refine(lambda region: region.with_height((1, 2), 1), "Hold")
    user.key("Q")
    user.click(((2, 1), (3, 1)))
    assert user.window.count_panel.title.text().startswith("Total weight")


def test_a_held_hole_is_dragged_without_the_weights_and_the_free_cells(unfolded):
    user = unfolded("propp2:2")
    user.editor.refine(
        lambda r: (
            r.with_height((1, 2), 1).with_weights(tiles={((0, 0), (1, 0)): 5}).with_free((0, 0))
        ),
        "Refine",
    )
    before = user.region.refinement
    user.drag((1, 2), (2, 2), (3, 2))
    after = user.region.refinement
    assert (after.height.at, after.weights, after.free) == ((3, 2), before.weights, before.free)
