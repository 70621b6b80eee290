"""A lecture, full screen. It edits a copy of each scene, so the saved ones stay as they are."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import (
    QCloseEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from tilingviz.document.scene import Document, Scene
from tilingviz.families.family import Family
from tilingviz.figure.drawing import Bounds, Drawing
from tilingviz.figure.mathematics import escaped
from tilingviz.figure.slides import COUNT_TOP, HEIGHT, SlideWords, figure_box, word_layers
from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.help import PRESENTING_KEYS
from tilingviz.gui.panels.restyling import restyle
from tilingviz.gui.panels.tilings import resample
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.state.runner import Runner, shut_down
from tilingviz.gui.widgets.controls import label
from tilingviz.gui.widgets.theme import WARNING, is_dark
from tilingviz.jobs.job import Wish
from tilingviz.jobs.slides import slide_words
from tilingviz.jobs.statistics import LEVELS
from tilingviz.model.progress import Report
from tilingviz.paint.raster import render

_Key = Qt.Key
_TURNS = {
    **dict.fromkeys((_Key.Key_Right, _Key.Key_Down, _Key.Key_PageDown, _Key.Key_Space), 1),
    **dict.fromkeys((_Key.Key_Left, _Key.Key_Up, _Key.Key_PageUp, _Key.Key_Backspace), -1),
}
_STEPS = {_Key.Key_Plus: 1, _Key.Key_Equal: 1, _Key.Key_Minus: -1}
_TOOLS = {
    _Key.Key_H: ("hole", "Clicks punch holes"),
    _Key.Key_F: ("fix", "Clicks fix tiles"),
    _Key.Key_B: ("barrier", "Clicks add barriers"),
    _Key.Key_D: ("tilt", "Drags tilt the picture"),
}
# A step of a parameter passes over this many values that have no member, at most.
_LONGEST_STEP = 6


class Presenter(QWidget):
    closed = Signal()

    def __init__(
        self, scenes: tuple[Scene, ...], first: int, results: Results, playback: Playback
    ) -> None:
        super().__init__()
        self.setWindowTitle("tilingviz")
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scenes, self.index = scenes, first
        self.count_hidden = False
        self._results, self._playback = results, playback
        self._parameter = 0  # how often P has chosen the next one
        self.editor = Editor(Document(scenes[first]), self)
        self.editor.changed.connect(self._follow)
        self.canvas = Canvas(self.editor, results, resizable=False)
        self.canvas.setParent(self)
        self.canvas.margin = 0
        self.canvas.installEventFilter(self)
        self.banner = label(wrap=False)
        self.banner.setParent(self)
        self.words = SlideWords()
        self.painted: tuple[SlideWords, QImage] | None = None
        self._typesetter = Runner("slide", self)
        self._typesetter.finished.connect(self._typeset)
        results.changed.connect(self._refresh)
        results.wish(Wish.SLIDE, True)
        self.go_to(first)

    @property
    def is_editing(self) -> bool:
        return bool(self.banner.text())

    def go_to(self, index: int) -> None:
        self.index = index
        self._parameter = 0
        self.painted = None
        self._playback.stop()
        self._set_editing("")
        self.editor.reset(Document(self.scenes[index]))
        self._playback.resume(self.scenes[index])
        following = self.scenes[index + 1 : index + 3]
        previous = self.scenes[max(index - 1, 0) : index]
        self._results.work_ahead([*following, *previous])
        self._refresh()

    def _turn(self, step: int) -> None:
        if 0 <= self.index + step < len(self.scenes):
            self.go_to(self.index + step)

    def _set_editing(self, what: str) -> None:
        """`what` says what clicks do. If it is empty, they pass the canvas and turn the slide."""
        self.canvas.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not what)
        self.canvas.leaveEvent(QEvent(QEvent.Type.Leave))
        self.banner.setText(what and f"Editing. {what}; Z undoes, and Esc ends this.")
        self.banner.setVisible(bool(what))
        self._lay_out()

    def _follow(self) -> None:
        self._results.show(self.editor.scene)

    def _refresh(self) -> None:
        results = self._results
        words = slide_words(results.known, f"{self.index + 1} / {len(self.scenes)}")
        if reason := results.failure or results.refusal:
            words = replace(words, detail=escaped(sentence(reason)))
        if self.count_hidden:
            is_told = results.scene.slide.extra == "factors"
            words = replace(
                words, count="How many?", detail="", extra="" if is_told else words.extra
            )
        if self.painted is not None and self.painted[0].count != words.count:
            self.update()
        self.words = words
        self._lay_out()
        self._typeset()

    def _typeset(self) -> None:
        words, aspect, dark = self.words, self.width() / self.height(), is_dark()
        pixels = round(self.width() * self.devicePixelRatioF())
        is_current = self.painted is not None and self.painted[0] == words
        if is_current or self._typesetter.busy or self._typesetter.failure:
            return

        def work(report: Report) -> Iterator[tuple[SlideWords, QImage]]:
            page = Drawing(Bounds(0, 0, aspect * HEIGHT, HEIGHT), word_layers(words, aspect, dark))
            yield words, render(page, pixels, report)

        self._typesetter.start(work, self._show_words)

    def _show_words(self, painted: tuple[SlideWords, QImage]) -> None:
        words, _ = painted
        if words.place == self.words.place:
            self.painted = painted
            self.update()

    def _parameter_of(self, family: Family) -> str:
        return list(family.values)[self._parameter % len(family.values)]

    def _step_parameter(self, step: int) -> None:
        family, held = self.editor.scene.family, self.editor.region.refinement.height
        if held is not None:
            levels = self._results.answer(LEVELS)
            level = min(max(held.level + step, 0), levels.top if levels else held.level)
            self.editor.refine(lambda region: region.with_height(held.at, level), "Step the level")
        elif family is not None:
            name = self._parameter_of(family)
            for distance in range(1, _LONGEST_STEP + 1):
                stepped = family.with_values({name: family.values[name] + step * distance})
                _, no_member = stepped.as_far_as_possible(stepped.values)
                if not no_member:
                    self.editor.set_family(stepped, f"Set {name}")
                    return

    def _choose_parameter(self) -> None:
        family = self.editor.scene.family
        if family is not None:
            self._parameter += 1
            self.canvas.notice.say(f"+ and − now step {self._parameter_of(family)}.")

    def _hide_or_reveal(self) -> None:
        self.count_hidden = not self.count_hidden
        self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self.keyPressEvent(event)
            return True
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self.is_editing:
            self._turn(-1 if event.button() == Qt.MouseButton.RightButton else 1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, editor = _Key(event.key()), self.editor
        keys = "\n".join(f"{name}: {meaning}" for name, meaning in PRESENTING_KEYS.items())
        actions: dict[Qt.Key, Callable[[], object]] = {
            **{each: partial(self._turn, step) for each, step in _TURNS.items()},
            **{each: partial(self._step_parameter, step) for each, step in _STEPS.items()},
            _Key.Key_Home: partial(self.go_to, 0),
            _Key.Key_End: partial(self.go_to, len(self.scenes) - 1),
            _Key.Key_P: self._choose_parameter,
            _Key.Key_N: partial(resample, editor),
            _Key.Key_C: self._hide_or_reveal,
            _Key.Key_W: self._playback.toggle,
            _Key.Key_S: lambda: restyle(editor, side_by_side=not editor.scene.style.side_by_side),
            _Key.Key_Z: editor.undo,
            _Key.Key_Escape: partial(self._set_editing, "") if self.is_editing else self.close,
            **dict.fromkeys(
                (_Key.Key_F1, _Key.Key_Question), partial(self.canvas.notice.say, keys)
            ),
        }
        if key in _TOOLS:
            name, effect = _TOOLS[key]
            self.canvas.choose_tool(name)
            self._set_editing(effect)
        elif key in actions:
            actions[key]()

    def _lay_out(self) -> None:
        unit = self.height() / HEIGHT
        box = figure_box(self.width() / self.height(), bool(self.scenes[self.index].slide.title))
        if self._results.frame is not None and self.editor.scene.style.side_by_side:
            box = box._replace(bottom=COUNT_TOP, right=self.width() / unit - box.left)
        self.canvas.setGeometry(
            *(round(unit * x) for x in (box.left, HEIGHT - box.top, box.width, box.height))
        )
        self.banner.adjustSize()
        self.banner.move(0, self.height() - self.banner.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = round(2.6 * self.height() / HEIGHT)
        self.banner.setStyleSheet(
            f"background: {WARNING}; color: white; padding: 2px 14px; font-size: {size}px"
        )
        self._typesetter.cancel()
        self.painted = None
        self._lay_out()
        self._typeset()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.painted is None:
            return
        words, image = self.painted
        with QPainter(self) as painter:
            painter.drawImage(self.rect(), image)
            # Until the new words are set, an old count must not stand beside the new picture.
            if words.count != self.words.count:
                unit = self.height() / HEIGHT
                left = round(unit * figure_box(self.width() / self.height(), False).right)
                top = round(unit * (HEIGHT - COUNT_TOP))
                painter.fillRect(left, top, self.width(), self.height(), self.palette().base())

    def closeEvent(self, event: QCloseEvent) -> None:
        self._playback.stop()
        self._results.changed.disconnect(self._refresh)
        self._results.wish(Wish.SLIDE, False)
        shut_down(self)
        self.closed.emit()
