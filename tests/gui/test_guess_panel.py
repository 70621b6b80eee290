from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel
from user import CTRL, LEFT

import tilingviz as tv
from tilingviz.families.counts import kept_counts
from tilingviz.gui.widgets.formula import FormulaView


def test_ratios_and_volumes_in_the_table_and_the_formula(launch):
    user = launch("propp1:2")
    user.key("T", CTRL)
    user.key("F", CTRL)
    table, guess = user.window.families.table, user.window.families.guess
    user.wait(lambda: guess.formula and not guess.is_busy)
    assert kept_counts(guess.subject.series)[15,] == tv.count(tv.load("propp1:15"))
    user.choose(table.comparison, "plain")
    assert (table.rows, guess.formula, guess.comparison.name) == ([], None, "plain")
    user.wait(lambda: guess.formula and len(table.rows) == 10)
    assert (guess.formula(n=99), table.text("list")[:8]) == (Fraction(1, 3), "1/3, 1/3")
    assert "divided by the count without defects" in guess.statement.text()

    user.choose(guess.comparison, "atlas")
    menu = guess.comparison.entries
    action = next(x for x in menu.actions() if x.text() == "Propp's problem 1")
    QTest.mouseClick(
        menu, LEFT, Qt.KeyboardModifier.NoModifier, menu.actionGeometry(action).center()
    )
    user.wait(lambda: guess.formula)
    assert (guess.formula(n=99), table.comparison.currentText()) == (
        1,
        "Ratio to Propp's problem 1",
    )

    user.open("aztec:1")
    user.key("F", CTRL)
    user.press(guess.by_volume)
    user.wait(lambda: guess.formula)
    assert (guess.comparison.name, guess.formula(n=2, q=2)) == ("", 3**2 * 9)


def test_a_failed_guess_shows_its_slices_and_offers_what_to_try(launch):
    user = launch("rectangle:4,2")
    for box, size in zip(user.window.region_panel.outline.sizes.boxes, ("2a", "b"), strict=False):
        user.type_into(box, size)
    user.key("F", CTRL)
    guess = user.window.families.guess

    def texts():
        return [each.text() for each in guess.page.widget().findChildren(QLabel)]

    user.wait(lambda: not guess.is_busy and not guess.page.runner.busy and guess.page.offers)
    assert "Conjecture with b = 2 held, for a ≥ 1" in texts()
    assert guess.page.widget().findChildren(FormulaView)
    assert list(guess.page.offers) == ["Try more members", "Hold a", "Hold b"]
    user.press(guess.page.offers["Hold b"])
    user.wait(lambda: guess.formula)
    assert (guess.varying.currentText(), guess.formula(a=5)) == ("In a", 89)


@pytest.mark.parametrize(
    ("group", "sizes", "far"),
    [
        ("third-turn", "nnn", {"n": 28}),
        pytest.param("mirror-0", "aca", {"a": 21, "c": 33}, marks=pytest.mark.slow),
    ],
)
def test_the_q_formula_of_a_symmetry_class(launch, group, sizes, far):
    user = launch("hexagon:3")
    for box, size in zip(user.window.region_panel.outline.sizes.boxes, sizes, strict=False):
        user.type_into(box, size)
    user.show(user.window.tilings_panel)
    user.press(user.window.refinements.folds["symmetry"].heading)
    user.choose(user.window.refinements.symmetry.choice, group)
    user.key("F", CTRL)
    guess, q = user.window.families.guess, Fraction(2, 3)
    user.press(guess.by_volume)
    user.qtbot.waitUntil(lambda: guess.formula is not None, timeout=200_000)
    assert guess.formula(**far, q=q) == tv.count(user.editor.scene.family(**far).with_weights(q=q))
