"""A user who clicks, types, scrolls and undoes at random. An exception in the window fails it."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QListWidget,
    QMenu,
    QSlider,
)
from seeding import first_in_ci
from user import CTRL, LEFT, NONE, RIGHT, SHIFT

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.counting.dispatch import count
from tilingviz.gui.search import Search
from tilingviz.jobs.counting import COUNT
from tilingviz.model.errors import NoSuchCountError

SOURCES = ["propp2:3", "aztec:4", "hexagon:3,4,5", "bowtie:2", "chessboard:6"]
ON_OTHER_LATTICES = ["fortress:4", "dragon:3", "honeycomb-triangle:7", "octagons:2"]
TOOL_KEYS = [*"VTPEGLAODQU", *"HFB" * 3]
OTHER_KEYS = ["M", "BracketLeft", "Space", "R", "W", "Escape", "0", "Plus", "Left", "Up", "Return"]
TYPED = ["0", "1", "3", "5", "-2", "n", "2k+1", "1/2", "", "<b>$x"]
# These wait for an answer in a dialog, or take the whole screen.
AVOIDED = ("Present", "Choose this colour", "Save")


class Walk:
    def __init__(self, user, seed):
        self.user, self.rng, self.window = user, random.Random(seed), user.window

    def spot(self, widget):
        rect = widget.visibleRegion().boundingRect()
        x, y = (self.rng.triangular(0, side - 1) for side in rect.size().toTuple())
        return rect.topLeft() + QPoint(int(x), int(y))

    def control(self, *kinds):
        """One of these kinds in the panel or a dock, scrolled into view. The canvas if none is."""
        found = [
            control
            for kind in kinds
            for control in self.window.centralWidget().findChildren(kind)
            if control.isVisible()
            and control.isEnabled()
            and control.property("text") not in AVOIDED
            and control.toolTip() not in AVOIDED
        ]
        control = self.rng.choice(found or [self.user.canvas])
        if self.window.tabs.currentWidget().isAncestorOf(control):
            self.window.tabs.currentWidget().ensureWidgetVisible(control)
        return control

    def use_a_tool(self):
        self.user.key(self.rng.choice(TOOL_KEYS))
        self.click_the_canvas()

    def click_the_canvas(self):
        spot = self.spot(self.user.canvas)
        self.user.hover(spot)
        self.user.click(spot, self.rng.choice([LEFT, LEFT, LEFT, RIGHT]))

    def drag(self):
        start = self.spot(self.user.canvas)
        moves = (QPoint(self.rng.randint(-70, 70), self.rng.randint(-70, 70)) for _ in range(2))
        self.user.drag(
            start, *(start + move for move in moves), modifiers=self.rng.choice([NONE, SHIFT])
        )

    def press_a_key(self):
        self.user.key(self.rng.choice(OTHER_KEYS))

    def undo_or_redo(self):
        self.user.key(self.rng.choice("ZZY"), CTRL)

    def change_the_tab(self):
        bar = self.window.tabs.tabBar()
        QTest.mouseClick(
            bar, LEFT, pos=bar.tabRect(self.rng.choice([0, 0, 1, 1, 2, 3, 4])).center()
        )

    def click_a_control(self):
        control = self.control(QAbstractButton, QSlider, QListWidget)
        if isinstance(control, QListWidget):
            QTest.mouseClick(control.viewport(), LEFT, pos=QPoint(20, self.rng.randrange(70)))
        elif menu := getattr(control, "menu", lambda: None)():
            # Its button would wait, in a loop of its own, for the menu to close.
            menu.popup(control.mapToGlobal(QPoint()))
            action = self.rng.choice(menu.actions() or [None])
            if action is not None:
                QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        else:
            QTest.mouseClick(control, LEFT, pos=self.spot(control))

    def choose(self):
        choice = self.control(QComboBox)
        if isinstance(choice, QComboBox) and choice.count():
            self.user.choose(choice, choice.itemData(self.rng.randrange(choice.count())))
            choice.hidePopup()

    def type(self):
        box = self.control(QAbstractSpinBox, QLineEdit)
        if box is not self.user.canvas:
            self.user.keys(box, self.rng.choice(TYPED), (self.rng.choice(["Return", "Tab"]), NONE))

    def turn_the_wheel(self):
        control = self.control(QComboBox, QSlider, QAbstractSpinBox)
        before = self.user.editor.document
        self.user.wheel(
            self.rng.choice([control, control, self.user.canvas]), self.rng.choice([-1, 1])
        )
        assert self.user.editor.document == before

    def add_a_scene_or_a_table(self):
        self.user.key(self.rng.choice("LLT"), CTRL)

    def search(self):
        self.user.key("K", CTRL)
        (search,) = filter(Search.isVisible, self.window.findChildren(Search))
        words = ["cored", "aztec window", "paper", "surface", "weights", "top tiling", "table of"]
        self.user.keys(search.box, self.rng.choice(words), ("Return", NONE), ("Escape", NONE))

    def step(self):
        steps = [self.use_a_tool, self.click_a_control, self.change_the_tab, self.choose] * 2
        steps += [self.click_the_canvas, self.drag, self.press_a_key, self.undo_or_redo, self.type]
        self.rng.choice([*steps, self.turn_the_wheel, self.add_a_scene_or_a_table, self.search])()
        self.user.qtbot.wait(self.rng.choice([0, 0, 5, 40]))
        for top in QApplication.topLevelWidgets():
            if top.isVisible() and isinstance(top, QDialog | QMenu):
                QTest.keyClick(top, Qt.Key.Key_Escape)


def check_the_table(user):
    """The row of the member on show has that member's count."""
    families, found = user.window.families, user.results.facts.count
    shows_counts = families.table and families.table.isVisible() and not families.subject.comparison
    if shows_counts and found is not None:
        user.wait(lambda: families.table.rows or not families.table.is_busy)
        on_show = families.subject.values_on_show.items()
        assert {row.count for row in families.table.rows if row.values.items() <= on_show} <= {
            found
        }


@pytest.mark.parametrize("seed", first_in_ci(2, [1, 40, *range(2, 40), *range(41, 70)]))
def test_the_count_is_always_the_region_s_and_undo_leads_back(launch, seed, monkeypatch, tmp_path):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    (prism := tmp_path / "prism.edges").write_text("a b\nb c\nc a\nd e\ne f\nf d\na d\nb e\nc f\n")
    sources = SOURCES if seed < 40 else [*ON_OTHER_LATTICES, prism]
    user = launch(sources[seed % len(sources)])
    walk, start, shown = Walk(user, seed), user.editor.document, set()

    def note():
        scene, tiling = user.editor.scene, user.canvas.picture.tiling
        assert user.canvas.picture.region == scene.region
        assert tiling is None or tiling.region == scene.region
        if not scene.no_member:
            shown.add((scene.region, user.window.count_panel.number.text()))

    user.results.changed.connect(note)
    for number in range(150):
        walk.step()
        if number % 5 == 0:
            user.wait(lambda: not user.results.runners[COUNT].busy)
        note()
        assert user.results.failure is None
        check_the_table(user)
    counted = [(region, text) for region, text in shown if text != "…"]
    assert len(counted) > 5
    for region, text in counted:
        if text == "No such count":
            with pytest.raises(NoSuchCountError):
                count(region)
        else:
            assert text == Numeral.of(count(region).value).grouped
    user.key("Escape")
    for _ in range(1000):  # a message box that is left open would take every key
        if user.editor.undo_label is not None:
            user.key("Z", CTRL)
    assert user.editor.document == start
