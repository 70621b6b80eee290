"""Works the window as a person would, with real mouse and key events."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from tilingviz.files.sources import open_source
from tilingviz.jobs.counting import COUNT

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
NONE, SHIFT, CTRL = (
    getattr(Qt.KeyboardModifier, f"{name}Modifier") for name in ("No", "Shift", "Control")
)
PATIENCE = 60_000


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.editor, self.results = window.editor, window.results

    @property
    def canvas(self):
        return (self.window.lecture.presenter or self.window).canvas

    @property
    def region(self):
        return self.canvas.editor.region

    @property
    def notice(self):
        return self.canvas.notice.label.text()

    def show(self, panel):
        panel.wanted.emit()

    def open(self, source):
        self.window.files.adopt(open_source(source), None)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        """Until the count, and the tiling if there is one, are on screen."""
        results = self.results
        self.wait(
            lambda: results.known.is_final(COUNT) and (results.sampled or results.facts.count == 0)
        )
        self.wait(lambda: self.canvas.renderer.is_sharp and not self.canvas.picture.skeleton)

    def count(self):
        self.settle()
        return int("".join(self.window.count_panel.number.text().split()))

    def point(self, place):
        """The middle of a cell or of a tile, or a point of the plane given as an array."""
        if isinstance(place, np.ndarray):
            return place
        return self.region.lattice.centres(np.array(place).reshape(-1, 2)).mean(axis=0)

    def pixel(self, place):
        if isinstance(place, QPoint):
            return place
        return QPoint(
            *np.rint(self.canvas.pixels_of(self.point(place)[None, None])[0, 0])
            .astype(int)
            .tolist()
        )

    def hover(self, place):
        QTest.mouseMove(self.canvas, self.pixel(place) + QPoint(1, 0))
        QTest.mouseMove(self.canvas, self.pixel(place))

    def click(self, place, button=LEFT, modifiers=NONE):
        QTest.mouseClick(self.canvas, button, modifiers, self.pixel(place))

    def drag(self, *places, modifiers=NONE, button=LEFT, release=True):
        """With no events in between, as a very fast hand gives."""
        first, *rest = map(self.pixel, places)
        window = self.canvas.window().windowHandle()
        first, *rest = (self.canvas.mapTo(self.canvas.window(), pixel) for pixel in (first, *rest))
        QTest.mousePress(window, button, modifiers, first)
        for pixel in rest:
            QTest.mouseMove(window, pixel)
        if release:
            QTest.mouseRelease(window, button, modifiers, rest[-1])
        return lambda: QTest.mouseRelease(window, button, modifiers, rest[-1])

    def wheel(self, widget, notches):
        top = widget.window()
        middle = widget.mapTo(top, widget.visibleRegion().boundingRect().center())
        QTest.wheelEvent(top.windowHandle(), middle, QPoint(0, 120 * notches))

    def focus(self, widget):
        top = widget.window()
        QApplication.processEvents()  # with no screen, a list that has closed still becomes active
        if QApplication.activeWindow() is not top:
            top.activateWindow()
            self.wait(lambda: QApplication.activeWindow() is top)
        widget.setFocus()
        return top

    def key(self, key, modifiers=NONE):
        top = self.focus(self.canvas)
        QTest.keyClick(top.windowHandle(), getattr(Qt.Key, f"Key_{key}"), modifiers)

    def press(self, control):
        QTest.mouseClick(control, LEFT, pos=QPoint(8, control.height() // 2))

    def click_row(self, rows, row):
        rows.scrollToItem(rows.item(row))
        QTest.mouseClick(rows.viewport(), LEFT, pos=rows.visualItemRect(rows.item(row)).center())

    def keys(self, control, text, *keys):
        """Types into a field through its window, so that shortcuts and the focus take part."""
        top = self.focus(control)
        control.selectAll()
        QTest.keyClicks(control, text)
        for key, modifiers in keys:
            QTest.keyClick(top.windowHandle(), getattr(Qt.Key, f"Key_{key}"), modifiers)

    def type_into(self, control, text):
        control.selectAll()
        QTest.keyClicks(control, text)
        QTest.keyClick(control, Qt.Key.Key_Return)

    def choose(self, choice, name):
        wanted = choice.findData(name)
        choice.showPopup()
        choice.view().setCurrentIndex(choice.model().index(wanted, 0))
        QTest.keyClick(choice.view(), Qt.Key.Key_Return)

    def pick(self, button, title):
        """From the menu of a button."""
        button.menu().aboutToShow.emit()
        next(action for action in button.menu().actions() if action.text() == title).trigger()

    def complaint(self):
        """The text of the message box that is up, which is then dismissed."""

        def boxes():
            return [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]

        self.wait(boxes)
        (box,) = boxes()
        assert box.textFormat() == Qt.TextFormat.PlainText
        text = box.text()
        box.accept()
        return text
