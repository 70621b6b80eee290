from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from user import CTRL, LEFT, SHIFT

import tilingviz as tv
from tilingviz.arithmetic.formatting import Numeral
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.gui.widgets.theme import HIGHLIGHT
from tilingviz.model.regions.orbits import orbit


def guess(user):
    user.press(user.window.families.controls.guess)
    dialog = user.window.families.guess
    user.wait(lambda: not dialog.is_busy)
    return dialog


def test_propp_s_second_problem_by_example_and_its_formula(launch):
    user = launch("hexagon:1,2,1,2,1,2")
    controls = user.window.families.controls
    user.click((0, 1))
    user.key("P", CTRL)
    user.key("Minus")
    handle = QPoint(*user.canvas.handle_pixels()[1].astype(int).tolist())
    user.drag(handle, handle - QPoint(0, round(0.87 * user.canvas.camera.scale)), modifiers=SHIFT)
    assert user.count() == 54
    user.press(controls.confirm)
    user.wait(lambda: controls.dialog.rule)
    assert controls.dialog.rule.following == tv.load("propp2:3")
    assert all(preview.image for preview in controls.dialog.previews)
    assert "n, n + 1, n, n + 1" in controls.dialog.text.text()
    user.wait(lambda: not controls.dialog.runner.busy)
    assert [each.text() for each in controls.dialog.counts] == [
        f"{n} tilings" for n in (2, 54, 4320)
    ]
    user.press(controls.dialog.go)
    dialog = guess(user)
    assert dialog.heading.text().startswith("Conjecture, for n ≥")
    user.wait(lambda: sum(view.isVisible() for view in dialog.findChildren(FormulaView)) > 1)
    assert dialog.formula(n=61) == tv.count(tv.load("propp2:61"))
    before = dialog.formula.confirmed
    user.press(dialog.further)
    user.wait(lambda: not dialog.is_busy)
    assert set(before) < set(dialog.formula.confirmed)
    dialog.copy.menu().actions()[0].trigger()
    assert QApplication.clipboard().text() == dialog.formula.latex


def test_an_example_that_does_not_match_says_why(launch):
    user = launch("hexagon:3")
    controls = user.window.families.controls
    user.press(controls.add)
    user.press(controls.grow)
    user.click((3, 3))
    user.press(controls.confirm)
    user.wait(lambda: "number of holes differs" in controls.dialog.text.text())
    assert not controls.dialog.go.isEnabled()
    controls.dialog.reject()
    user.press(controls.cancel)
    assert (user.region, controls.add.isEnabled()) == (tv.hexagon(3), True)


def test_the_cored_hexagon_by_typing(launch):
    user = launch("hexagon:4")
    panel = user.window.region_panel
    user.choose(panel.outline.kind, "hexagon6")
    for box, text in zip(panel.outline.sizes.boxes, ("a", "b+m", "c", "a+m"), strict=False):
        user.type_into(box, text)
    assert (user.region, list(panel.sliders.by_name)) == (tv.hexagon(4), ["a", "b", "c", "m"])
    user.type_into(panel.sliders.by_name["m"].box, "2")
    user.pick(panel.defects.add, "Triangle")
    assert (user.region, panel.defects.list.item(0).text()) == (
        tv.load("cored:4"),
        "Triangle ▽, side m\nat the centre",
    )
    user.type_into(panel.sliders.by_name["a"].box, "5")
    count = user.window.count_panel
    assert (count.number.text(), "off the lattice" in count.factors.text()) == (
        "No such region",
        True,
    )
    user.click((4, 4))
    assert "no region" in user.notice
    user.type_into(panel.outline.sizes.boxes[0], "a*a")
    assert ("not linear" in user.notice, panel.outline.sizes.boxes[0].text()) == (True, "a")


def test_a_slider_recounts_live_as_one_undo_step(launch):
    user = launch("propp2:2")
    slider, seen = user.window.region_panel.sliders.by_name["n"].slider, []

    def spot(value):
        return QPoint(8 + (slider.width() - 16) * value // slider.maximum(), slider.height() // 2)

    QTest.mousePress(slider, LEFT, pos=spot(2))
    for n in (3, 4):
        QTest.mouseMove(slider, spot(n))
        seen.append(user.count())
    QTest.mouseRelease(slider, LEFT, pos=spot(4))
    user.key("Z", CTRL)
    assert (seen, user.count(), slider.value()) == ([4320, 2500000], 54, 2)


def test_a_plain_drawing_s_defect_can_be_typed(launch):
    user = launch("aztec:6")
    defects = user.window.region_panel.defects
    user.pick(defects.add, "Aztec diamond")
    user.type_into(defects.boxes.sizes.boxes[0], "2")
    assert (user.region, user.editor.scene.family) == (tv.load("window:2"), None)
    user.type_into(defects.boxes.place[0], "9")
    assert "outside" in user.notice
    user.choose(defects.boxes.origin, "top")
    assert [box.text() for box in defects.boxes.place] == ["0", "7"]
    user.type_into(defects.boxes.place[1], "k")
    assert user.editor.scene.family.values == {"k": 7}
    user.press(defects.remove)
    assert (user.region, user.editor.scene.family) == (tv.aztec(6), None)


def test_a_large_hole_snaps_to_the_centre(launch):
    user = launch("hexagon:4,6,4,6,4,6")
    user.key("T")
    centre = user.region.shape.centre()
    user.drag(user.pixel(centre) + QPoint(2, 2), centre - (0, 1.1))
    assert user.region == tv.load("cored:4")


def test_the_table_varies_two_parameters_and_plots_the_ratio(launch):
    user = launch("bowtie:2")
    user.key("T", CTRL)
    table = user.window.families.table
    user.choose(table.across.name, "m")
    for each in (table.down, table.across):
        user.type_into(each.last, "3")
    user.choose(table.plotted, "ratio")
    user.wait(lambda: not table.is_busy)
    count = tv.count(tv.load("bowtie:3,1"))
    assert table.table.topLevelItem(2).text(1) == Numeral.of(count).grouped
    assert 10 ** table.plot.curves[2].y[0] == pytest.approx(count / tv.count(tv.hexagon(4)))


def test_a_pasted_list_is_guessed_from_and_leaves_the_drawing(user):
    QApplication.clipboard().setText("1, 1, 2, 7, 42, 429, 7436,\n218348, 10850216, 911835460, ...")
    user.key("V", CTRL)
    dialog = user.window.families.guess
    user.wait(lambda: dialog.formula)
    assert (dialog.formula(n=11), user.region) == (129534272700, tv.load("propp1:2"))
    user.keys(dialog.numbers.first, "0")
    assert (dialog.formula, dialog.heading.text(), dialog.copy.isEnabled()) == (None, "", False)
    user.press(dialog.numbers.go)
    user.wait(lambda: dialog.formula)
    assert (dialog.formula(n=10), dialog.further.isVisible()) == (129534272700, False)
    user.keys(dialog.numbers.text, "1 2 x 4", ("Return", CTRL))
    user.wait(lambda: dialog.heading.text() == "Nothing was guessed")
    assert "'x' is no whole number" in dialog.runner.failure.message


def test_pasted_numbers_that_are_a_region_open_as_one_and_offer_a_guess(user):
    QApplication.clipboard().setText("128, 64, 32, 16, 8, 4, 2, 1")
    user.key("V", CTRL)
    assert user.region == tv.load("young:128,64,32,16,8,4,2,1")
    user.press(user.canvas.notice.button)
    dialog = user.window.families.guess
    user.wait(lambda: dialog.formula)
    assert dialog.formula(n=8) == 1


@pytest.mark.parametrize(
    ("source", "symmetry", "kind"),
    [
        ("hexagon:14", "mirror-90", "Triangle"),
        ("hexagon:14", "all", "Fixed tile"),
        ("hexagon:14", "third-turn", "Polygon"),
        ("aztec:12", "quarter-turn", "Rectangle"),
        ("aztec:12", "mirror-45", "Barrier"),
    ],
)
def test_typed_edits_are_repeated_like_clicked_ones(launch, source, symmetry, kind):
    user = launch(source)
    panel, seen = user.window.region_panel, set()
    user.choose(panel.symmetry, symmetry)
    motions = user.canvas.bench.motions
    user.pick(panel.defects.add, kind)
    user.choose(panel.defects.boxes.origin, "centre")
    for box, steps in ((0, 7), (1, 2), (0, 1)):
        user.type_into(
            panel.defects.boxes.place[box], f"{panel.defects.boxes.place[box].text()} + {steps}"
        )
        assert orbit(user.region.defects, motions) == user.region.defects
        seen.add(user.region)
    assert (len(seen), panel.defects.list.count()) == (3, len(motions))
    user.press(panel.defects.remove)
    assert user.region == tv.load(source)


def test_the_next_file_repeats_no_edits(user):
    user.choose(user.window.region_panel.symmetry, "half-turn")
    user.open("hexagon:4")
    user.click((2, 2))
    assert (user.region.holes, user.window.region_panel.symmetry.name) == ({(2, 2)}, "none")


@pytest.mark.parametrize(
    ("turned", "place"),
    [
        (False, "3 right and 2 down-left from the top left corner"),
        (True, "3 up and 2 down-right from the bottom left corner"),
    ],
)
def test_a_defect_is_placed_in_whole_steps_and_lit_up(launch, turned, place):
    user = launch("hexagon:6,7,6,7,6,7")
    tip = np.add(user.region.shape.corners()[1], (2, -(3**0.5)))
    user.click(np.add(tip, (0, 0.6)))
    user.hover(QPoint(5, 5))
    if turned:
        user.key("R")
    user.settle()
    rows, before = user.window.region_panel.defects.list, user.canvas.grab().toImage()
    assert rows.item(0).text().endswith(place)
    user.click_row(rows, 0)
    after, end = user.canvas.grab().toImage(), user.pixel(tip)
    assert before.pixelColor(end).red() < 150 < 200 < after.pixelColor(end).red()


def test_a_box_names_and_lights_up_its_sides(launch):
    user = launch("hexagon:2,3,4")
    user.settle()
    box = user.window.region_panel.outline.sizes.boxes[1]
    user.focus(box)
    image, middles = user.canvas.grab().toImage(), user.region.shape.side_middles()
    lit = [image.pixelColor(user.pixel(middle)).name() == HIGHLIGHT for middle in middles]
    assert (box.accessibleName(), lit) == ("The top and bottom sides", [False, True, False] * 2)
    user.key("R")
    assert box.accessibleName() == "The left and right sides"


def test_a_slider_s_range_follows_its_value_both_ways(launch):
    user = launch("propp2:2")
    control, reaches = user.window.region_panel.sliders.by_name["n"], []
    for value in (40, 30, 3, -2, 12):
        user.type_into(control.box, str(value))
        reaches.append((control.slider.minimum(), control.slider.maximum()))
    assert reaches == [(0, 80), (0, 80), (0, 12), (-4, 12), (0, 24)]


def test_a_deleted_parameter_keeps_its_value(launch):
    user = launch("cored:2")
    sliders, region = user.window.region_panel.sliders, user.region
    user.press(sliders.by_name["m"].delete)
    assert user.editor.scene.family(a=4, b=4, c=4) == tv.load("cored:4")
    for name in "abc":
        user.press(sliders.by_name[name].delete)
    assert (user.editor.scene.family, user.region, sliders.by_name) == (None, region, {})


def column_of(user, place):
    table = user.window.families.table
    user.wait(lambda: not table.is_busy)
    return [table.table.topLevelItem(i).text(place) for i in range(len(table.rows))]


def test_the_table_and_the_formula_stand_beside_the_drawing_and_follow_it(launch):
    user = launch("aztec:2")
    user.window.resize(960, 500)
    user.key("T", CTRL)
    user.key("F", CTRL)
    table, guess = user.window.families.table, user.window.families.guess
    user.type_into(table.down.last, "3")
    user.wait(lambda: guess.formula)
    assert (guess.formula(n=5), column_of(user, 1)) == (2**21, ["8", "64", "1024"])
    boxes = [
        QRect(part.mapTo(user.window, QPoint()), part.size())
        for part in (user.canvas, table, guess)
    ]
    assert not any(first.intersects(second) for first, second in combinations(boxes, 2))
    assert (user.window.size().toTuple(), table.isWindow()) == ((960, 500), False)
    spot = QPoint(10, table.table.visualItemRect(table.table.topLevelItem(1)).center().y())
    QTest.mouseClick(table.table.viewport(), LEFT, pos=spot)
    QTest.mouseDClick(table.table.viewport(), LEFT, pos=spot)
    assert (user.region, len(table.rows), guess.formula(n=1)) == (tv.aztec(3), 3, 8)
    user.editor.refine(lambda region: region.with_symmetry("quarter-turn"), "Set symmetry")
    assert (table.rows, guess.formula) == ([], None)
    assert "symmetric under" in table.statement.text()
    user.open("hexagon:2")
    assert (table.isVisible(), guess.isVisible(), table.is_busy) == (False, False, False)
    table.toggleViewAction().trigger()
    assert column_of(user, 1)[:2] == ["20", "980"]


def test_ratios_pass_over_a_count_of_0(launch):
    user = launch("rectangle:3,2")
    user.type_into(user.window.region_panel.outline.sizes.boxes[1], "n")
    user.key("T", CTRL)
    user.type_into(user.window.families.table.down.last, "6")
    assert column_of(user, 1) == ["0", "3", "0", "11", "0", "41"]
    assert column_of(user, 3)[3:] == ["11 / 3  (to n = 2)", "—", "41 / 11  (to n = 4)"]
    assert user.window.families.table.text("csv").splitlines()[4] == "4,11,11,1,11,,"


def test_a_hole_that_leaves_the_lattice_is_chosen_and_tied_to_a_corner(launch):
    user = launch("hexagon:3,4,3")
    panel = user.window.region_panel
    for box, text in zip(panel.outline.sizes.boxes, "nmn", strict=False):
        user.type_into(box, text)
    user.click((2, 2))
    user.key("V")
    user.click((2, 2))
    assert (panel.defects.list.currentRow(), panel.defects.boxes.isVisible()) == (0, True)
    user.type_into(panel.sliders.by_name["m"].box, "5")
    assert "measuring it from a corner" in user.window.count_panel.factors.text()
    user.key("Z", CTRL)
    user.choose(panel.defects.boxes.origin, "bottom left")
    family = user.editor.scene.family
    assert {family(n=n, m=m).holes for n in (3, 4, 5) for m in (4, 5, 6)} == {frozenset([(2, 2)])}
    user.type_into(panel.outline.sizes.boxes[0], "-5")
    assert panel.outline.cells.text() == ""


def test_a_place_that_is_typed_late_goes_to_its_own_defect(launch):
    user = launch("hexagon:6")
    defects = user.window.region_panel.defects
    user.click((2, 2))
    user.click((9, 8))
    user.wait(lambda: defects.list.count() == 2)
    user.click_row(defects.list, 0)
    box = defects.boxes.place[0]
    user.keys(box, f"{box.text()} + 1")
    defects.list.setCurrentRow(-1)
    user.canvas.setFocus()
    assert user.region.holes == {(4, 2), (9, 8)}


def test_a_size_that_is_typed_stays_with_its_defect_when_another_row_is_clicked(launch):
    user = launch("hexagon:6")
    defects = user.window.region_panel.defects
    user.click((2, 2))
    user.click((8, 6))
    user.wait(lambda: defects.list.count() == 2)
    user.click_row(defects.list, 0)
    user.keys(defects.boxes.sizes.boxes[0], "2")
    user.click_row(defects.list, 1)
    user.canvas.setFocus()
    assert defects.list.currentRow() == 1
    assert sorted(x < 6 for x, _ in user.region.holes) == [False, True, True, True, True]
