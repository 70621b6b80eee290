import os
import random
import signal

import oracle
import psutil
import pytest
from PySide6.QtWidgets import QApplication, QPlainTextEdit
from user import CTRL

import tilingviz as tv
from tilingviz.arithmetic.formatting import Numeral
from tilingviz.document.style import VIEWS
from tilingviz.gui.widgets.formula import FormulaView
from tilingviz.jobs.counting import COUNT, FACTORS
from tilingviz.jobs.picture import SAMPLE


def test_the_window_opens_on_propp_s_first_problem(user):
    panel = user.window.count_panel
    assert user.count() == 1372
    user.wait(lambda: user.results.known.is_final(FACTORS))
    assert (panel.factors.text(), panel.ratio.text()) == (
        "2² · 7³",
        "1/3 of the plain count",
    )
    assert "Closed form" in user.window.method_panel.heading.text()
    assert user.window.footer.progress.text.text() == "Coupling from the past, seed 1"
    assert user.window.minimumSizeHint().height() <= 500
    assert user.window.minimumSizeHint().width() <= 960
    for form, text in (
        ("digits", "1372"),
        ("factors", "2^2 * 7^3"),
        ("latex", r"1372 = 2^{2} \cdot 7^{3}"),
    ):
        panel.copy_actions[form].trigger()
        assert QApplication.clipboard().text() == text


def test_a_hundred_quick_edits_end_with_the_last_one_s_count_and_tiling(launch):
    user, rng, stale = launch("hexagon:12"), random.Random(0), []
    user.settle()

    def watch():
        picture, shown = user.canvas.picture, user.window.count_panel.number.text()
        stale.append((user.region, shown, picture.tiling))

    user.results.changed.connect(watch)
    for index in range(100):
        y = rng.randrange(4, 20)
        x = 2 * rng.randrange(2, 10) + (y + index) % 2
        while (x, y) in user.region.holes:
            y += 2
        user.click((x, y))
        if index % 2 and index < 96:
            user.key("Backspace", CTRL)
        user.qtbot.wait(rng.choice([0, 0, 1, 15]))
    user.settle()
    assert len(user.region.holes) == 4
    assert user.results.facts.count == tv.count(user.region) > 0
    assert user.canvas.renderer.shot.picture.tiling == tv.sample(user.region, 1)
    for region, shown, tiling in set(stale):
        assert tiling is None or tiling.region == region
        assert shown == "…" or shown == Numeral.of(tv.count(region)).grouped


def test_the_old_tiling_fades_while_the_new_one_is_on_its_way(user):
    user.settle()
    spot = user.pixel((0, 0))
    before = user.canvas.grab().toImage().pixelColor(spot)
    user.results.runners[SAMPLE].close()  # so that the new one never comes
    user.key("Space")
    user.wait(
        lambda: (
            user.canvas.grab().toImage().pixelColor(spot).lightness()
            > (255 + before.lightness()) / 2
        )
    )
    assert user.canvas.grab().toImage().pixelColor(spot).lightness() < 255
    assert user.pixel((0, 0)) == spot


def test_a_long_count_shows_its_size_with_all_digits_a_click_away(launch):
    user = launch("aztec:200")
    user.settle()
    panel = user.window.count_panel
    assert (panel.number.text(), panel.all_digits.text()) == (
        "≈ 5.045600 × 10⁶⁰⁵⁰",
        "All 6,051 digits",
    )
    assert user.results.sampled.route == "Domino shuffling"
    user.wait(lambda: user.results.answer(FACTORS))
    user.press(panel.all_digits)
    text, factors = (box.toPlainText() for box in panel.findChildren(QPlainTextEdit))
    assert factors == "2²⁰¹⁰⁰"
    assert text.replace("\n", "") == user.results.facts.numeral.digits


def test_long_work_shows_progress_and_can_be_cancelled_and_resumed(launch):
    user = launch("chessboard:200")
    panel = user.window.count_panel
    user.wait(lambda: "Determinant" in panel.counting.text.text() and panel.counting.isVisible())
    user.press(panel.stop)
    assert not user.results.busy
    assert (panel.number.text(), user.window.footer.progress.text.text()) == ("…", "Cancelled")
    user.press(panel.stop)
    assert user.results.runners[COUNT].busy
    user.open("propp1:2")
    assert user.count() == 1372


def test_closing_mid_computation_leaves_no_process(launch):
    user = launch("chessboard:300")
    runners = [user.results.runners[job] for job in (COUNT, SAMPLE)]
    user.wait(lambda: all(runner.progress and runner.progress.fraction for runner in runners))
    pids = [
        runner.process.pid for runner in (user.results.runners[COUNT], user.results.runners[SAMPLE])
    ]
    assert user.window.close()
    assert not any(map(psutil.pid_exists, pids))


def test_a_dead_compute_process_is_reported_and_replaced(launch):
    user = launch("chessboard:300")
    user.wait(lambda: user.results.runners[COUNT].progress.fraction)
    os.kill(user.results.runners[COUNT].process.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    panel = user.window.count_panel
    user.wait(lambda: "compute process stopped" in panel.factors.text())
    assert (user.region, panel.stop.text()) == (tv.load("chessboard:300"), "Try again")
    user.open("propp2:2")
    assert user.count() == 54


def test_the_seed_and_method_give_the_tiling_that_python_gives(launch):
    user = launch("hexagon:6")
    panel = user.window.tilings_panel
    user.show(panel)
    user.type_into(panel.seed, "12345678901234567890")
    user.choose(panel.method, "shuffle")
    user.settle()
    assert user.results.tiling == tv.sample(user.region, 12345678901234567890, "shuffle")
    user.type_into(panel.seed, "-4")
    assert ("seed is a whole number" in user.notice, panel.seed.text()) == (
        True,
        "12345678901234567890",
    )
    user.key("F")
    user.click(((6, 5), (6, 6)))
    user.key("Space")
    user.settle()
    assert user.results.tiling == tv.sample(user.region, int(panel.seed.text()), "shuffle")
    assert user.results.sampled.route == "Generalised shuffling"
    user.key("H")
    user.click((3, 3))
    user.click((9, 8))
    user.settle()
    assert user.results.tiling == tv.sample(user.region, int(panel.seed.text()), "cftp")
    assert user.results.sampled.route == "Coupling from the past"


def test_watching_cftp_ends_on_the_seed_s_tiling(launch):
    user = launch("window:5")
    panel, playback, results = user.window.tilings_panel, user.window.playback, user.results
    user.settle()
    user.show(panel)
    user.press(panel.step)
    user.wait(lambda: results.frame and not playback.runner.busy)
    first = results.frame
    assert (first.time, user.canvas.picture.bottom_chain) == (first.start, first.bottom)
    user.press(panel.step)
    user.wait(lambda: results.frame is not first)
    assert (results.frame.time > first.time, playback.playing) == (True, False)
    panel.speed.setValue(7)
    user.press(panel.play)
    user.wait(lambda: results.frame.is_sample)
    assert results.tiling == results.sampled.tiling == tv.sample(user.region, 1)
    user.wait(lambda: panel.plot.curves[-1].y[-1] == 0)
    assert len(panel.plot.curves) == len(playback.gaps) > 1


def test_top_bottom_and_flips_are_labelled_as_no_sample(user):
    panel, results, seen = user.window.tilings_panel, user.results, set()
    user.settle()
    user.show(panel)
    for mode in ("top", "bottom", "flips"):
        user.press(panel.modes[mode])
        user.wait(lambda: results.frame and results.tiling not in seen)
        assert oracle.is_tiling(user.region, results.tiling.tiles)
        assert "not a" in results.frame.describe()
        seen.add(results.tiling)
    user.click((0, 0))
    assert (results.frame, user.window.playback.playing) == (None, False)


def test_the_reasons_are_typeset_for_the_current_region_only(user):
    panel = user.window.method_panel
    user.show(panel)

    def formulas():
        return [formula for formula in panel.findChildren(FormulaView) if formula.isVisible()]

    user.wait(lambda: len(formulas()) > 8)
    user.click((0, 0))
    assert not formulas()


def test_probabilities_on_hover_and_along_the_axis(launch):
    user = launch("hexagon:3,4,3")
    user.key("F")
    user.hover(((3, 2), (3, 3)))
    user.wait(lambda: "≈ 0.333333" in user.window.status.pointed.text())
    panel = user.window.view_panel.probabilities
    user.show(user.window.view_panel)
    user.press(user.window.view_panel.folds["Probabilities"].heading)
    user.wait(lambda: panel.plot.curves)
    assert panel.plot.curves[0].y[3] == pytest.approx(1 / 3)
    user.choose(panel.kind, "vertical")
    user.settle()
    assert user.canvas.renderer.shot.picture.probabilities is not None


@pytest.mark.parametrize("source", ["propp2:3", "propp10:3"])
def test_every_view_and_theme_changes_the_canvas(launch, source):
    user, images = launch(source), []
    panel = user.window.view_panel
    user.show(panel)
    # These two hide or include others, so they must come last.
    last = ["loops", "split"]
    names = [
        name for name in VIEWS if name not in ("tiles", "arctic", "forced", "hole-map", *last)
    ] + last
    for change in [*map(panel.views.get, names), panel.turned, "dark"]:
        if change == "dark":
            user.key("D", CTRL)
        else:
            user.press(change)
        user.settle()
        user.wait(
            lambda: "split" not in user.editor.scene.style.views or user.canvas.picture.half_counts
        )
        image = user.canvas.grab().toImage()
        assert image not in images
        images.append(image)
    assert user.editor.scene.style.views == set(VIEWS) - {
        "outlines",
        "heights",
        "probabilities",
        "arctic",
        "forced",
        "hole-map",
    }
    assert images[-1].pixelColor(1, 1).lightness() < 60


def test_the_controls_stay_where_they_are_whatever_the_result(user):
    tops = set()
    user.results.changed.connect(lambda: tops.add(user.window.tabs.y()))
    for source in ("propp2:3", "hexagon:30", "hexagon:2,3,2,3,2,3", "aztec:3"):
        user.open(source)
        user.settle()
    user.editor.refine(lambda region: region.with_weights(q="9/10"), "Set q")
    user.settle()
    assert tops == {user.window.count_panel.height()}
    assert user.window.count_panel.height() < user.window.height() / 5


def test_a_click_that_was_aimed_has_its_count_at_once(launch):
    user = launch("hexagon:5")
    user.click((2, 2))
    before = user.count()
    for cell in ((7, 4), (3, 2)):
        user.hover(cell)
        expected = user.region.with_holes(cell)
        user.wait(lambda: user.results.known.upcoming == expected and not user.results.busy)  # noqa: B023
        assert user.window.count_panel.number.text() == str(before) == "0"
    user.click((3, 2))
    assert user.window.count_panel.number.text() == Numeral.of(tv.count(expected)).grouped
    user.settle()
    assert user.results.tiling.region == expected
