"""The canvas as something to edit: hands the mouse and the keyboard to the tools."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter

from tilingviz.figure.drawing import Bounds
from tilingviz.gui.canvas import guides, overlay
from tilingviz.gui.canvas.cursor import ARROW_KEYS, point_in_next_cell
from tilingviz.gui.canvas.pointed import describe_point
from tilingviz.gui.canvas.text_box import TextBox
from tilingviz.gui.canvas.viewer import Viewer
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.pacer import Pacer
from tilingviz.gui.state.results import Results
from tilingviz.gui.tools.axis import AxisTool
from tilingviz.gui.tools.base import Marks, Pointer, Tool, Workbench
from tilingviz.gui.tools.catalogue import TOOL_GROUPS
from tilingviz.gui.tools.fill import FillTool
from tilingviz.gui.tools.shapes import HandleTool
from tilingviz.jobs.job import Wish
from tilingviz.model.arrays import Point, Points
from tilingviz.model.geometry.cells import STEPS
from tilingviz.model.regions import edits
from tilingviz.model.regions.orbits import orbit
from tilingviz.model.regions.region import Region

_CLICK_PIXELS, _FILL_PIXELS, _HANDLE_PIXELS, _PAN_PIXELS = 4, 7, 9, 60


def _has_shift(event: QKeyEvent | QMouseEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)


class Canvas(Viewer):
    """The mouse and the keyboard's cursor both come down to `_press`, `_move` and `_release`."""

    pointed = Signal(str)  # what is under the pointer, for the status bar
    picked = Signal(object)  # the defects that a click has chosen
    hinted = Signal()
    tool_changed = Signal()

    def __init__(self, editor: Editor, results: Results, resizable: bool = True) -> None:
        super().__init__(editor, results)
        self.bench = Workbench(editor, lambda: self.picture, self._ask, Pacer(results, self))
        self.text_box = TextBox(self)
        self.tools = {kind.name: kind(self.bench) for group in TOOL_GROUPS for kind in group}
        self.tool: Tool = self.tools["hole"]
        self._handles = HandleTool(self.bench) if resizable else None
        self._fill = FillTool(self.bench) if resizable else None
        self._axis = AxisTool(self.bench)
        self.hint = ""  # for what is under the pointer; it stands in for the tool's own
        self._highlights: dict[object, Marks | None] = {}
        self._displaced: Tool | None = None  # by a tilt that the Tilt tool did not make
        self._active: Tool | None = None  # the one that has the gesture under way
        self._at: QPointF | None = None  # the pointer, in pixels
        self._pressed_at = QPointF()
        self._panning = self._dragged = self._shift = self._by_keys = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Canvas")
        results.changed.connect(self._describe)
        editor.opened.connect(self.bench.reset)
        editor.replaced.connect(self.abandon)
        editor.changed.connect(self._follow_tilt)
        editor.changed.connect(self._follow_lattice)

    def _follow_lattice(self) -> None:
        if not self.editor.region.lattice.has_rows and self.tool.why_not():
            self.tool.abandon()
            self.tool = self.tools["hole"]
            self.tool_changed.emit()

    def _follow_tilt(self) -> None:
        """A click on a tilted picture cannot be traced back to a cell."""
        scene, is_tilting = self.editor.scene, self.tool.name == "tilt"
        is_tilted = scene.style.is_tilted and scene.region.lattice.has_rows
        if is_tilted and not is_tilting:
            self._displaced, self.tool = self.tool, self.tools["tilt"]
            self.tool_changed.emit()
        elif self._displaced and not is_tilted and self._active is None:
            self.tool, self._displaced = self._displaced, None
            self.tool_changed.emit()

    def _ask(self, page: Point, text: str, receive: Callable[[str], None]) -> None:
        x, y = self.camera.to_pixels(page - self.editor.state.anchor).astype(int).tolist()
        self.text_box.open(QPoint(x, y), text, receive)

    def choose_tool(self, name: str) -> None:
        self.abandon()
        self.tool, self._displaced = self.tools[name], None
        if name != "tilt" and self.editor.scene.style.is_tilted:
            self.tools["tilt"].finish()
        if self.tool.shows_handles:
            self.hold_still(False)
        self.results.wish(Wish.HOVER, self.tool.shows_probability)
        self.tool_changed.emit()

    def highlight(self, owner: object, marks: Marks | None) -> None:
        """Light up what a control stands for, in place of what it lit up before."""
        if marks is not self._highlights.get(owner):
            self._highlights[owner] = marks
            self.update()

    def bounds_in_view(self) -> Bounds:
        return self.tool.bounds_in_view(self.picture.bounds)

    def undo(self) -> None:
        if self.tool.is_half_done():
            self.tool.take_back()
            self.tool_changed.emit()
            self.update()
        else:
            self.editor.undo()

    def abandon(self) -> None:
        self._active = None
        was_half_done = self.tool.is_half_done()
        self.tool.abandon()
        if self._fill:
            self._fill.abandon()
        if was_half_done:
            self.tool_changed.emit()
        self.bench.pacer.finish(keep=False)
        self.editor.end_gesture(keep=False)
        self.results.lift(None)
        self.update()

    def handle_pixels(self) -> Points:
        is_wanted = self.tool.shows_handles and self.tool.edits_region
        if self._handles is None or not is_wanted or self.picture.is_in_two_parts:
            return np.zeros((0, 2))
        return self.pixels_of_each(self._handles.places(1 / self.camera.scale))

    def _handle_at(self, at: QPointF) -> int | None:
        gaps = np.linalg.norm(self.handle_pixels() - (at.x(), at.y()), axis=1)
        return int(gaps.argmin()) if len(gaps) and gaps.min() <= _HANDLE_PIXELS else None

    def fill_handle_pixel(self) -> Point | None:
        if self._fill is None or not self.tool.shows_fill_handle or self.picture.is_in_two_parts:
            return None
        place = self._fill.place(1 / self.camera.scale)
        return None if place is None else self.pixels_of_each(place[None])[0]

    def _is_on_fill_handle(self, at: QPointF) -> bool:
        pixel = self.fill_handle_pixel()
        return pixel is not None and math.dist(pixel, (at.x(), at.y())) <= _FILL_PIXELS

    def _anchor(self) -> Point:
        return np.array(self.editor.before_gesture.anchor)

    def _pointer(self, at: QPointF) -> Pointer:
        page = self.camera.to_page(at) + self._anchor()
        return Pointer(page, self.picture.from_page(page), 1 / self.camera.scale, self._shift)

    def _attempt(self, step: Callable[[], None]) -> None:
        with self.editor.attempt():
            step()
        self._update_marks()

    def _update_marks(self) -> None:
        """A dragged defect and a tilted picture have none, and need the time for themselves."""
        if not (self.bench.pacer.is_busy or self.picture.is_draft):
            self.update()

    def _is_locked(self) -> bool:
        """An edit of a part of a member could not be carried over to its family."""
        if self.editor.scene.no_member:
            self.notice.say(
                "These values give no region. Move a slider, or change the sizes under Region."
            )
        elif self.picture.is_side_by_side:
            self.notice.say("Stop the replay to edit the region.")
        return bool(self.editor.scene.no_member) or self.picture.is_side_by_side

    def _press(self, at: QPointF, fills: bool = True) -> None:
        tool, side = self.tool, self._handle_at(at)
        if fills and self._fill and not self._by_keys and self._is_on_fill_handle(at):
            tool = self._fill
        elif side is not None and self._handles is not None:
            tool, self._handles.side = self._handles, side
        elif tool.edits_region and self._axis.is_under(self._pointer(at)):
            tool = self._axis
        elif tool.pans_from(self._pointer(at)):
            self._panning = not self._by_keys
            return
        if tool.edits_region and self._is_locked():
            return
        if not tool.shows_handles:
            self.hold_still(True)
        self._active, self._pressed_at, self._dragged = tool, at, False
        self.editor.begin_gesture()
        self._attempt(lambda: tool.press(self._pointer(at)))

    def _move(self, at: QPointF) -> None:
        before, self._at = self._at, at
        tool = self._active
        if self._panning and before is not None:
            self.look(self.camera.panned(at - before))
        elif tool is not None:
            is_far = (at - self._pressed_at).manhattanLength() > _CLICK_PIXELS
            self._dragged |= self._by_keys or is_far
            if self._dragged:
                self.results.lift(tool.lifted())
                self._attempt(lambda: tool.drag(self._pointer(at)))
        else:
            self.bench.pacer.expect(self._after_a_click)
            self._offer_fill_handle(at)
        self._describe()
        self._update_marks()

    def _offer_fill_handle(self, at: QPointF) -> None:
        if self._fill and self.tool.shows_fill_handle and not self._is_on_fill_handle(at):
            self._fill.notice(self._pointer(at).point)

    def _after_a_click(self) -> Region | None:
        if self._at is None or self._active is not None or self.editor.scene.no_member:
            return None
        return self.tool.after_a_click(self._pointer(self._at))

    def _release(self, at: QPointF) -> None:
        if self._active and self._active is self._fill and not self._dragged:
            self._active = None
            self.editor.end_gesture()
            self._press(self._pressed_at, fills=False)  # a click is meant for the cell beneath
        tool, self._active = self._active, None
        self._panning = False
        self.bench.pacer.finish()
        self.results.lift(None)
        if tool is not None and self.editor.gesture_start is not None:
            where = at if self._dragged else self._pressed_at
            self._attempt(lambda: tool.release(self._pointer(where), self._dragged))
            self.editor.end_gesture()
            self.refresh()
            self._offer_fill_handle(at)
            if picked := tool.picked(self._pointer(where)):
                self.picked.emit(picked)

    def _remove_at(self, at: QPointF) -> None:
        if not self.tool.edits_region:
            self.tool.remove(self._pointer(at))
            return
        region = self.editor.region
        found = orbit(*self.bench.held_at(self._pointer(at).point))
        if found and not self._is_locked():
            note = f"Removed {found.describe(region.lattice)}. Undo brings it back."
            self.editor.apply(edits.Edit(edits.remove(region, found), note), "Remove defect")

    def _hint_at(self, at: QPointF | None) -> str:
        if at is None or self._active is not None or not self.tool.edits_region:
            return ""
        if self._is_on_fill_handle(at):
            return FillTool.hint
        if self._handle_at(at) is not None:
            return HandleTool.hint
        if self._axis.is_under(self._pointer(at)):
            return AxisTool.hint
        if edits.defect_at(self.editor.region, self._pointer(at).point):
            can_move = self.editor.region.lattice.is_periodic
            return self.tool.defect_hint if can_move else Tool.defect_hint
        return ""

    def _describe(self) -> None:
        if self.hint != (hint := self._hint_at(self._at)):
            self.hint = hint
            self.hinted.emit()
        if self._at is None or not self.isVisible() or self.picture.is_tilted:
            self.pointed.emit("")
            return
        point = self.picture.from_page(self.camera.to_page(self._at) + self.editor.state.anchor)
        self.pointed.emit(describe_point(self.results, point, self.tool.shows_probability))

    def paint_over(self, painter: QPainter) -> None:
        if self.picture.is_tilted:
            return
        region = self.editor.region
        if not self.tool.shows_handles:
            guides.paint_vertices(painter, self)
        if self._handles and not region.cell_count():
            guides.paint_invitation(painter, self)
        if not region.refinement.symmetry:  # otherwise the figure has its own axes
            guides.paint_mirrors(painter, self, self.editor.repeat_by)
        for marks in filter(None, self._highlights.values()):
            overlay.paint_marks(painter, marks, self.pixels_of)
        if (
            self._handles
            and self._at is not None
            and self.tool.shows_centre
            and region.lattice.has_rows
        ):
            guides.paint_centre(painter, self)
        self._paint_handles_and_marks(painter)

    def _paint_handles_and_marks(self, painter: QPainter) -> None:
        at, paper = self._at, self.palette().base().color()
        hovered = self._handle_at(at) if at is not None and self._active is None else None
        if not self.picture.placed_labels:
            overlay.paint_handles(painter, self.handle_pixels(), hovered, paper)
        elif hovered is not None:  # labels share the handles' places, so each waits for the pointer
            overlay.paint_handles(painter, self.handle_pixels()[[hovered]], 0, paper)
        if at is not None and self._active is None:
            overlay.paint_fill_handle(painter, self.fill_handle_pixel(), paper)
        if at is None or self._panning or self.hint in (AxisTool.hint, FillTool.hint):
            return
        tool = self._handles if self._handles and hovered is not None else self._active or self.tool
        marks = tool.marks(self._pointer(at))

        def to_pixels(points: Points) -> Points:
            page = points if marks.on_page else self.picture.to_page(points)
            return self.camera.to_pixels(page - self._anchor())

        overlay.paint_marks(painter, marks, to_pixels)
        if self._by_keys:
            overlay.paint_handles(painter, np.array([(at.x(), at.y())]), 0, paper)

    def _take(self, event: QMouseEvent) -> QPointF:
        self._shift = _has_shift(event)
        self._by_keys = False
        return event.position()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._at = self._take(event)
        if self._active is not None:
            self.abandon()  # a second button calls a drag off
        elif event.button() == Qt.MouseButton.LeftButton:
            self._press(self._at)
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._panning = True
        elif event.button() == Qt.MouseButton.RightButton:
            self._remove_at(self._at)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._move(self._take(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at = self._take(event)
        if at != self._at:
            self._move(at)
        self._release(at)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.tool.takes_double_click and event.button() == Qt.MouseButton.LeftButton:
            self._attempt(self.tool.finish)
        else:
            self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        if self._active is None and not self._by_keys:
            self._at = None
            self._describe()
            self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self._at is not None:
            self._release(self._at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in ARROW_KEYS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            dx, dy = (_PAN_PIXELS * STEPS[ARROW_KEYS[key]]).tolist()
            self.look(self.camera.panned(QPointF(-dx, dy)))
        elif key in ARROW_KEYS:
            self._step_cursor(ARROW_KEYS[key], dragging=_has_shift(event))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._at is not None:
            if self._active is None:
                self._by_keys, self._shift = True, _has_shift(event)
                self._press(self._at)
            self._release(self._at)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._at is not None:
            self._remove_at(self._at)
        elif key == Qt.Key.Key_Escape:
            self.abandon()
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Shift and self._by_keys and self._at is not None:
            self._release(self._at)

    def _step_cursor(self, direction: int, dragging: bool) -> None:
        """At the edge of the widget, the picture moves and the cursor stays."""
        self._by_keys, self._shift = True, False
        at = QPointF(self.rect().center()) if self._at is None else self._at
        if dragging and self._active is None:
            self._press(at)
        lattice, start = self.editor.region.lattice, self._pointer(at).point
        point = point_in_next_cell(lattice, self.picture.turn, start, direction)
        page = self.picture.to_page(point[None, None])[0, 0] - self._anchor()
        target = QPointF(*self.camera.to_pixels(page).tolist())
        if not self.rect().adjusted(8, 8, -8, -8).contains(target.toPoint()):
            self.look(self.camera.panned(at - target))
            target = at
        self._move(target)
