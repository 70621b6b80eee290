"""The side panels and dialogs, and how they share the keyboard and the view with the canvas."""

import numpy as np
import pytest
from gmpy2 import mpz
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QFileDialog,
    QLabel,
    QPushButton,
    QSlider,
    QToolBar,
)
from user import CTRL, LEFT, NONE

import tilingviz as tv
from tilingviz.document.style import Style
from tilingviz.files.sources import open_source
from tilingviz.gui.state import timers
from tilingviz.gui.widgets.fold import Fold
from tilingviz.jobs.counting import COUNT, FACTORS
from tilingviz.jobs.picture import PROBABILITIES
from tilingviz.model.shapes.hexagon import Hexagon


def is_in_view(user):
    pixels = user.canvas.pixels_of(user.region.shape.corners()[None])[0]
    return (pixels >= 0).all() and (pixels <= (user.canvas.width(), user.canvas.height())).all()


def click_tab(user, index):
    bar = user.window.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())


def test_any_six_sides_can_be_typed_in_order(launch):
    user = launch("hexagon:20")
    panel = user.window.region_panel
    user.choose(panel.outline.kind, "hexagon6")
    for sides in ((3, 5, 3, 5, 3, 5), (4, 7, 4, 7, 4, 7), (3, 4, 3, 0, 7, 0), (1, 9, 2, 9, 1, 10)):
        for box, side in zip(panel.outline.sizes.boxes, sides, strict=True):
            user.type_into(box, str(side))
        assert user.region.shape == Hexagon(sides)
    user.type_into(panel.outline.sizes.boxes[3], "50")
    assert (user.region.shape, "not close" in user.notice) == (Hexagon(sides), True)


def test_a_shape_tool_makes_room_on_a_small_region(user):
    scale = user.canvas.camera.scale
    user.key("1")
    user.drag(QPoint(150, 60), QPoint(user.canvas.width() - 150, user.canvas.height() - 60))
    assert min(user.region.shape.sides) >= 10
    user.key("Z", CTRL)
    user.key("H")
    assert user.canvas.camera.scale == scale


def test_the_view_fits_again_after_the_brush(user):
    user.key("P")
    user.click((-2, 0))
    panel = user.window.region_panel
    user.choose(panel.outline.kind, "hexagon")
    user.type_into(panel.outline.sizes.boxes[0], "30")
    assert user.region.shape.sides[0] == 30
    assert is_in_view(user)


def test_undo_takes_back_a_polygon_s_last_corner(user):
    user.window.menus.actions["new Empty page of squares"].trigger()
    for corner in ((0, 0), (3, 0), (5, 5), None, (3, 2), (0, 2), (0, 0)):
        if corner:
            user.click(np.array(corner, float))
        else:
            user.key("Z", CTRL)
    assert user.region.cell_count() == 6
    undo = user.window.menus.actions["undo"]
    user.click(np.array([5.0, 5.0]))
    assert undo.text() == "&Undo corner"
    user.key("Escape")
    assert undo.text() == "&Undo polygon"


def test_undo_in_a_field_undoes_the_document(launch):
    user = launch("hexagon:4")
    panel = user.window.region_panel
    user.choose(panel.outline.kind, "hexagon6")
    user.keys(panel.outline.sizes.boxes[1], "7", ("Tab", NONE))
    user.keys(panel.outline.sizes.boxes[0], "2", ("Tab", NONE), ("Z", CTRL))
    assert user.region.shape == Hexagon((4, 7, 4))
    assert [int(box.text()) for box in panel.outline.sizes.boxes] == [4, 7, 4] * 2
    user.keys(panel.outline.sizes.boxes[2], "9", ("Z", CTRL))  # typed, but not yet entered
    user.canvas.setFocus()
    assert (user.region.shape, panel.outline.sizes.boxes[2].text()) == (Hexagon((4, 7, 4)), "4")
    user.key("Y", CTRL)
    assert user.region.shape == Hexagon((4, 7, 9))


def test_what_stands_in_a_field_is_saved(user, save_to):
    path = save_to("a.tiling")
    user.show(user.window.tilings_panel)
    user.keys(user.window.tilings_panel.seed, "77", ("S", CTRL))
    assert open_source(path).document.scene.seed == 77


def test_typed_sizes_leave_a_centred_hole_centred(launch):
    user = launch("propp2:2")
    for n in (3, 4, 5):
        for box, side in zip(
            user.window.region_panel.outline.sizes.boxes, (n, n + 1, n), strict=False
        ):
            user.type_into(box, str(side))
        assert user.region == tv.load(f"propp2:{n}")


def test_a_long_factorisation_ends_at_a_whole_factor(launch):
    user = launch("hexagon:150")
    user.wait(lambda: user.results.known.is_final(FACTORS))
    panel = user.window.count_panel
    shown = panel.factors.shown_text()
    assert shown.endswith(" …")
    assert panel.factors.text().startswith(shown[:-1])
    assert panel.all_digits.isVisible()
    assert panel.all_digits.text() == f"All {len(str(mpz(tv.count(tv.hexagon(150))))):,} digits"


def test_cancel_with_nothing_running_changes_nothing(user):
    user.settle()
    user.wait(lambda: not user.results.busy)
    user.key("Period", CTRL)
    assert user.window.footer.progress.text.text() == "Coupling from the past, seed 1"


@pytest.mark.parametrize(
    ("source", "turned", "kind", "axis"),
    [
        ("hexagon:3", False, "mirror-90", "vertical"),
        ("hexagon:3", True, "mirror-90", "horizontal"),
        ("hexagon:3", False, "mirror-150", "falling"),
        ("aztec:3,4", False, "mirror-45", "rising"),
    ],
)
def test_a_mirror_names_and_draws_its_axis(launch, source, turned, kind, axis):
    user = launch(source)
    if turned:
        user.key("R")
    user.settle()
    before = user.canvas.grab().toImage()
    user.choose(user.window.region_panel.symmetry, kind)
    assert user.canvas.grab().toImage() != before
    user.click((1, 1) if "hexagon" in source else (1, 0))
    first, second = map(user.pixel, user.region.holes)
    across, down = (first - second).toTuple()
    seen = "vertical" if abs(down) < 2 else "horizontal" if abs(across) < 2 else None
    seen = seen or ("rising" if across * down > 0 else "falling")
    assert seen == axis
    assert seen in user.window.region_panel.symmetry.currentText()


def test_the_keys_return_to_the_canvas(user):
    box = user.window.region_panel.outline.sizes.boxes[0]
    for leave in (
        lambda: QTest.keyClick(box, Qt.Key.Key_Return),
        user.window.menus.actions["fix"].trigger,
        lambda: click_tab(user, 2),
    ):
        box.setFocus()
        assert box.hasFocus()
        leave()
        assert user.canvas.hasFocus()


def test_undo_returns_to_the_scene_that_was_being_edited(user):
    user.window.menus.actions["lecture"].trigger()
    scenes = user.window.lecture.panel.list

    def show(row):
        QTest.mouseClick(
            scenes.viewport(), LEFT, pos=scenes.visualItemRect(scenes.item(row)).center()
        )

    show(1)
    assert (user.window.files.modified, user.notice) == (False, "")
    user.click((2, 2))
    show(3)
    assert "in no scene" in user.notice
    user.key("Z", CTRL)
    assert (scenes.currentRow(), user.region.holes, user.window.files.modified) == (
        1,
        {(2, 2)},
        True,
    )


def test_the_presenter_lists_its_keys(user):
    user.key("F5")
    user.key("F1")
    assert "Hide or reveal the count" in user.notice


def test_exporting_pauses_the_replay_and_remembers_the_place_and_the_caption(
    launch, save_to, monkeypatch
):
    user = launch("hexagon:12")
    user.key("W")
    user.wait(lambda: user.results.frame)
    user.key("E", CTRL)
    dialog, path = user.window.exporting.dialog, save_to("still.png")
    assert not user.window.playback.playing
    QTest.keyClicks(dialog.caption, "kept")
    user.press(dialog.go)
    user.wait(lambda: "Exported" in user.notice)
    offered = []
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *asked: offered.append(asked[2]) or ("", "")
    )
    user.key("E", CTRL)
    user.choose(dialog.kind, "svg")
    user.press(dialog.go)
    assert (dialog.caption.text(), offered) == ("kept", [str(path.with_suffix(".svg"))])


def test_a_region_with_no_tiling_exports_without_its_tint(user, save_to):
    user.click((0, 0))
    user.wait(lambda: user.results.known.is_final(COUNT))
    QTest.qWait(2 * timers._SOON_MS)  # the menus follow a moment after the count
    assert not user.window.menus.actions["watch"].isEnabled()
    exporting, greens = user.window.exporting, []
    for name in ("tinted.png", "plain.png"):
        path = save_to(name)
        user.key("E", CTRL)
        if name == "plain.png":
            user.press(exporting.dialog.hints)
        user.press(exporting.dialog.go)
        user.wait(lambda: not exporting.runner.busy)
        red, green, _ = np.array(Image.open(path).convert("RGB"), int).T
        greens.append((green - red > 50).any())
    assert greens == [True, False]


def test_a_thumbnail_sets_its_preset_and_greys_what_it_hides(user):
    panel = user.window.view_panel
    user.show(panel)
    user.wait(lambda: not panel.presets.thumbnails.runner.busy)
    icons = []
    for name, control in panel.presets.buttons.items():
        user.press(control)
        assert [each for each, other in panel.presets.buttons.items() if other.isChecked()] == [
            name
        ]
        image = control.icon().pixmap(200).toImage()
        assert image not in icons
        icons.append(image)
    assert not panel.views["paths"].isEnabled()
    assert "the picture is tilted" in panel.views["paths"].toolTip()
    user.press(panel.presets.buttons["screen"])
    assert (user.editor.scene.style, user.canvas.tool.name) == (Style(), "hole")


def test_a_new_view_is_computed_after_a_cancel(user):
    user.key("Period", CTRL)
    assert user.results.stopped
    user.window.menus.actions["view probabilities"].trigger()
    user.wait(lambda: user.results.answer(PROBABILITIES))
    assert not user.results.stopped


def test_try_again_stands_still_while_a_replay_plays(launch):
    user, seen = launch("hexagon:12"), set()
    user.key("Period", CTRL)
    user.key("W")
    user.wait(lambda: user.results.frame)
    stop, first = user.window.count_panel.stop, user.results.frame
    user.window.playback.runner.state_changed.connect(lambda: seen.add(stop.text()))
    user.wait(lambda: user.results.frame is not first)
    assert seen == {"Try again"}


def test_the_method_s_triangles_turn_with_the_picture(launch):
    user = launch("hexagon:3")
    user.click((2, 2))
    method, view = user.window.method_panel, user.window.view_panel

    def says(words):
        return any(
            words in each.text() and each.isVisible() for each in method.findChildren(QLabel)
        )

    user.show(method)
    user.wait(lambda: says("one △ and one ▽"))
    user.show(view)
    user.press(view.turned)
    user.show(method)
    user.settle()
    assert says("one ◁ and one ▷")


def test_the_wheel_scrolls_the_panel_and_changes_no_control(launch):
    user = launch("propp2:2")
    window, before, turned = user.window, user.editor.state, 0
    window.resize(960, 500)
    window.region_panel.defects.list.setCurrentRow(0)
    for fold in window.findChildren(Fold):
        fold.set_open(True)
    for index in range(window.tabs.count()):
        click_tab(user, index)
        page = window.tabs.currentWidget()
        user.qtbot.wait(10)
        for kind in (QComboBox, QSlider, QAbstractSpinBox):
            for control in filter(kind.isVisible, page.findChildren(kind)):
                page.ensureWidgetVisible(control, 0, 20)
                bar = page.verticalScrollBar()
                start = bar.value()
                user.wheel(control, 1 if start else -1)
                assert bar.value() != start or not bar.maximum()
                assert not control.hasFocus()
                turned += 1
        user.wheel(window.tabs.tabBar(), -1)
        assert window.tabs.currentIndex() == index
    assert (user.editor.state, window.playback.speed, turned > 20) == (before, 4, True)


def test_a_long_thin_hexagon_is_counted_with_a_mirror_on(launch):
    """Turned by a sixth, it would be over the limit on size."""
    user = launch("hexagon:4")
    panel = user.window.region_panel
    user.choose(panel.symmetry, "mirror-90")
    user.type_into(panel.outline.sizes.boxes[1], "9000")
    user.canvas.grab()
    assert (user.region, panel.symmetry.count()) == (tv.hexagon(4, 9000, 4), 5)
    with_holes = user.region.with_holes((0, 0), (1, 0))
    assert tv.count(with_holes) == tv.count(with_holes, method="sweep") > 0
    user.type_into(panel.outline.sizes.boxes[0], "9000")
    assert (user.region, "too large" in user.notice) == (tv.hexagon(4, 9000, 4), True)


def test_every_control_follows_the_theme_but_a_journal_s_figure_does_not(user):
    user.key("P", CTRL)
    for is_dark in (True, False, True):
        user.key("D", CTRL)
        for kind in (QToolBar, QLabel, QPushButton):
            for widget in filter(kind.isVisible, user.window.findChildren(kind)):
                ink = widget.palette().color(
                    QPalette.ColorGroup.Active, QPalette.ColorRole.WindowText
                )
                assert (ink.lightness() > 128) == is_dark
    user.window.menus.actions["preset paper"].trigger()
    user.key("E", CTRL)
    dialog = user.window.exporting.dialog
    assert dialog.minimumSizeHint().height() < 480
    QTest.keyClicks(dialog.caption, r"$\frac{1}{$")
    assert (dialog.choices().options.dark, dialog.problem.isVisible()) == (False, True)
