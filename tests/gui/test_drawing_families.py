"""Zigzags, rows and linked copies, drawn by hand."""

from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from typed import at_corner, fern, hexagon, proctor, semihexagon, typed
from user import CTRL, RIGHT, SHIFT

import tilingviz as tv
from tilingviz.families.form import Form


def type_sides(user, *texts):
    for box, text in zip(user.window.region_panel.outline.sizes.boxes, texts, strict=False):
        user.type_into(box, text)


def family_of(user):
    return user.editor.scene.family


def show(user, family):
    user.editor.set_family(family, "Open")
    user.canvas.fit()
    user.settle()


def cut_down_from_the_top_left(user):
    user.key("Z")
    corner = user.region.shape.corners()[1]
    user.drag(corner, corner - (0, 2), corner - (0.2, 5))


def fill_handle(user, defect):
    user.hover(defect)
    return QPoint(*np.rint(user.canvas.fill_handle_pixel()).astype(int).tolist())


def draw_out(user, defect, steps, **keys):
    handle = fill_handle(user, defect)
    user.drag(handle, handle + QPoint(round(steps * user.canvas.camera.scale), 3), **keys)


def test_proctor_s_region_with_weights_by_typing_and_then_cutting(launch):
    user = launch("hexagon:3,3,5")
    type_sides(user, "a", "c", "a+d")
    cut_down_from_the_top_left(user)
    assert family_of(user) == proctor()
    user.key("Q")
    user.click(((-3, 4), (-3, 5)), modifiers=SHIFT)
    assert family_of(user) == proctor("1/2")
    assert "Weight 1/2 along the side ↙↘" in user.window.region_panel.outline.cells.text()
    user.click(((-3, 4), (-3, 5)))
    assert "no longer belong to their side" in user.notice
    user.key("Z", CTRL)
    user.press(user.window.count_panel.clear)
    assert (family_of(user), user.count()) == (proctor(), tv.count(proctor()()))


def test_proctor_s_region_by_cutting_and_then_typing(launch):
    user = launch("hexagon:3,3,5")
    cut_down_from_the_top_left(user)
    type_sides(user, "c", "a", "a+d", "c")
    assert family_of(user) == proctor()
    user.click(user.region.lattice.points((-3.5, 5)) - (0.3, 0))
    assert family_of(user)(a=5).cell_count() == proctor()(a=5).cell_count() - 10


def test_a_cut_that_leaves_the_region_is_refused_with_advice(user):
    before, corner = user.region, user.region.shape.corners()[0]
    user.press(user.window.region_panel.outline.cut)
    user.drag(corner, np.add(corner, (0, 2)))
    assert ("across the region" in user.notice, user.region) == (True, before)


@pytest.mark.parametrize(("keys", "step"), [({}, 1), ({"modifiers": SHIFT}, 2)])
def test_a_hole_is_drawn_out_into_a_row_of_k(launch, keys, step):
    user = launch("hexagon:9")
    user.click((2, 8))
    draw_out(user, (2, 8), 4, **keys)
    assert user.editor.scene.values == {"k": 1 + 4 // step}
    assert family_of(user)(k=6).holes == {(2 + 2 * step * k, 8) for k in range(6)}
    draw_out(user, (2, 8), 40)
    assert max(user.region.holes) == (24 if step == 1 else 22, 8)
    boxes = user.window.region_panel.defects.boxes.repeats
    user.type_into(boxes.count, "2k")
    assert user.editor.scene.no_member.endswith("it lies outside the outline")


def test_clearing_defects_says_why_if_the_outline_itself_has_no_member(launch):
    user = launch("hexagon:2")
    hole = at_corner("up-triangle", "left", ["k", 0])
    family = typed({"k": 1}, hexagon(2, 2, 2), hole)
    outline = Form.of(family.lattice, "hexagon", Fraction(1, 2), 2, 2)
    user.editor.set_family(family.with_parts(outline=outline), "Open")
    user.key("Backspace", CTRL)
    assert "1/2 is not a whole number" in user.notice


def test_a_click_on_the_fill_handle_goes_to_the_cell_beneath(launch):
    user = launch("hexagon:5")
    user.click((4, 4))
    user.click(fill_handle(user, (4, 4)))
    assert (len(user.region.holes), family_of(user)) == (2, None)


def test_a_typed_count_lays_dents_along_their_side(launch):
    user = launch("hexagon:4,3,4,0,7,0")
    type_sides(user, "n", "n-1", "n", "0")
    user.click((0, 0))
    defects = user.window.region_panel.defects
    user.wait(defects.list.count)
    user.click_row(defects.list, 0)
    user.type_into(defects.boxes.repeats.count, "n")
    user.type_into(defects.boxes.repeats.step[0], "2")
    assert "a row of n holes, step 2 right" in defects.list.item(0).text()
    assert family_of(user)(n=9) == semihexagon()(n=9)
    user.type_into(defects.boxes.repeats.step[0], "n")
    assert "not linear" in user.notice
    user.type_into(defects.boxes.repeats.count, "1000000")
    assert "the limit is 10,000" in user.editor.scene.no_member


def test_a_row_moves_as_one_and_says_so_when_it_is_broken(user):
    show(user, fern())
    user.key("V")
    user.drag((8, 7), (8, 8), (9, 10))
    assert family_of(user)(k=5).holes == {(x + 1, y + 3) for x, y in fern()(k=5).holes}
    user.key("H")
    user.click((12, 9))
    assert "no longer grows" in user.notice
    user.key("Z", CTRL)
    user.click((12, 9), RIGHT)
    assert family_of(user).defects == ()


def test_a_hole_joins_the_motif_of_the_row_before_it(launch):
    user = launch("hexagon:9")
    user.click((2, 8))
    draw_out(user, (2, 8), 4, modifiers=SHIFT)
    user.click((2, 5))
    defects = user.window.region_panel.defects
    user.wait(lambda: defects.list.count() == 2)
    user.click_row(defects.list, 1)
    user.press(defects.boxes.repeats.joined)
    user.type_into(defects.boxes.repeats.step[0], "3")
    assert family_of(user)(k=2).holes == {(2, 8), (8, 8), (2, 5), (8, 5)}
    before = user.region
    user.press(defects.boxes.repeats.centred)
    assert user.region == before
    assert family_of(user)(k=1).holes == {(8, 8), (8, 5)}


def test_copies_stay_linked_once_edits_are_no_longer_repeated(launch):
    user = launch("hexagon:8")
    type_sides(user, "n", "n", "n")
    panel = user.window.region_panel
    user.choose(panel.symmetry, "third-turn")
    user.click((6, 4))
    user.choose(panel.symmetry, "none")
    user.key("V")
    user.drag((6, 4), (7, 4), (8, 4))
    user.type_into(panel.defects.boxes.sizes.boxes[0], "2")
    assert len(user.region.holes) == 12
    assert family_of(user)(n=11).with_symmetry("third-turn")
    user.choose(panel.defects.boxes.repeats.copies, "none")
    user.press(panel.defects.remove)
    assert len(user.region.holes) == 8


def test_a_dent_goes_with_its_side_as_the_drawing_grows_by_example(launch):
    user = launch("hexagon:4")
    user.click((2, 0))
    controls = user.window.families.controls
    user.press(controls.add)
    user.press(controls.grow)
    assert user.region == tv.hexagon(5).with_holes((2, 0))


def test_two_readings_ask_for_one_more_drawing(launch):
    user = launch("hexagon:3,12,3")
    controls = user.window.families.controls

    def confirm_with(*places):
        for place in places:
            user.click((2 * place, 0))
        user.press(controls.confirm)
        user.wait(controls.dialog.more.isEnabled)
        return controls.dialog

    user.click((0, 0))
    user.click((16, 0))
    user.press(controls.add)
    dialog = confirm_with(2)
    assert ("more than one way" in dialog.text.text(), dialog.go.isEnabled()) == (True, False)
    user.press(dialog.more)
    assert "a row of n holes, step 2 right" in confirm_with(4).text.text()
    user.press(dialog.go)
    assert family_of(user)(n=4).holes == {(4 * k, 0) for k in range(5)}


def test_a_chain_of_k_holes_with_tilings_for_every_k(launch):
    user = launch("hexagon:6")
    user.key("T")
    corner = user.region.lattice.points((1, 2))
    user.drag(corner, np.add(corner, (1, 0.3)), np.add(corner, (1.9, 0.2)))
    handle = fill_handle(user, min(user.region.holes))
    user.drag(handle, handle - QPoint(0, round(3.4 * user.canvas.camera.scale)))
    user.press(user.window.region_panel.outline.balance)
    assert (len(user.region.holes), user.count() > 0) == (12, True)
    assert all(tv.count(family_of(user)(k=k).with_symmetry("mirror-90")) for k in (1, 2, 4, 5))


@pytest.mark.parametrize("source", ["aztec:30", "propp2:30"])
def test_the_region_panel_fits_its_tab(launch, source):
    user = launch(source)
    user.click((0, 1))
    user.qtbot.wait(20)
    panel = user.window.region_panel
    assert panel.minimumSizeHint().width() <= panel.parentWidget().width()


@pytest.mark.parametrize("a", [0, 3])
def test_a_table_s_caption_holds_for_all_its_members(user, a):
    user.editor.set_family(proctor("1/2").with_values({"a": a}), "Open")
    caption = user.window.families.subject.describe(["a"])
    assert caption.startswith("Total weight of the tilings. Polygon:")
    assert "a ↙↘ weighted 1/2" in caption
    user.key("T", CTRL)
    assert user.window.families.table.table.headerItem().text(1) == "Total weight"


@pytest.mark.parametrize(
    "refine", [lambda r: r.with_holes((-4, 4)), lambda r: r.with_symmetry("half-turn")]
)
def test_a_cut_takes_from_the_family_what_it_takes_from_the_member(launch, refine):
    user = launch("hexagon:3,3,5")
    type_sides(user, "a", "c", "a+d")
    user.editor.refine(refine, "Refine")
    cut_down_from_the_top_left(user)
    assert (family_of(user), "Undo restores" in user.notice) == (proctor(), True)


def test_an_outline_with_no_length_cannot_be_cut(user):
    user.editor.set_family(proctor().with_values({"a": 0, "d": 0, "c": 0}), "Open")
    user.key("Z")
    user.click(QPoint(200, 200))
    assert "no outline to cut" in user.notice


def test_an_edit_that_ends_links_says_so(user):
    tile = at_corner("fixed", "bottom left", [1, 1], tile="vertical", copies="third-turn")
    hole = at_corner("up-triangle", "left", [5, 1], copies="third-turn")
    family = typed({"a": 6, "b": 6}, hexagon("a", "b", "a"), tile, hole).with_values({"b": 8})
    user.editor.set_family(family, "Open")
    user.canvas.fit()
    user.settle()
    user.click(min(family.spots_of(family.defects[1], family.values)), RIGHT)
    assert {defect.copies for defect in user.editor.scene.family.defects} == {"none"}
    assert "no longer linked" in user.notice
