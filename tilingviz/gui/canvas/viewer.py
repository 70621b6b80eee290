"""The canvas as something to look at: the picture, and the ways to move about it."""

import sys
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGestureEvent, QPinchGesture, QWidget

from tilingviz.figure.drawing import Bounds
from tilingviz.figure.picture import Picture
from tilingviz.gui.canvas.camera import Camera
from tilingviz.gui.canvas.notice import Notice
from tilingviz.gui.canvas.renderer import Renderer
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.model.arrays import Points

_NOTCH = 120  # eighths of a degree


def _is_two_fingers(event: QWheelEvent) -> bool:
    """The device's type cannot tell: on Wayland, Qt calls every pointer a touchpad."""
    turn = event.angleDelta().y()
    is_smooth = not event.pixelDelta().isNull() and turn % _NOTCH != 0
    return event.phase() != Qt.ScrollPhase.NoScrollPhase or is_smooth or not turn


class Viewer(QWidget):
    """It keeps the whole figure in view until the user pans or zooms."""

    margin = 30

    def __init__(self, editor: Editor, results: Results) -> None:
        super().__init__()
        self.editor, self.results = editor, results
        self.camera = Camera()
        self.renderer = Renderer(self)
        self.notice = Notice(self)
        self.picture: Picture = results.picture(is_dark())
        self._follows, self._held = True, False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 180)
        if sys.platform != "darwin":  # there Qt would turn the native gesture into a faulty pinch
            self.grabGesture(Qt.GestureType.PinchGesture)
        self.renderer.updated.connect(self.update)
        results.changed.connect(self.refresh)
        editor.replaced.connect(self._start_afresh)
        editor.noted.connect(self.notice.say)
        editor.offered.connect(self.notice.say)

    def pixels_of(self, points: Points) -> Points:
        """Where shapes of the lattice's plane, n by k by 2, are in the widget."""
        return self.camera.to_pixels(self.picture.to_page(points) - self.editor.state.anchor)

    def pixels_of_each(self, points: Points) -> Points:
        """Where single points are. A split view moves each with the half that it lies in."""
        return self.pixels_of(points[:, None])[:, 0]

    def refresh(self) -> None:
        # While another canvas has borrowed the results, they are not about this editor's scene.
        if not self.isVisible() or self.results.scene is not self.editor.scene:
            return
        old, new = self.picture, self.results.picture(is_dark())
        if new.is_tilted and self.editor.gesture_start is not None:
            new = replace(new, is_draft=True)
        self.picture = new
        is_same_lattice = old.region.lattice is new.region.lattice
        self._held = self._held and is_same_lattice
        if not np.array_equal(old.turn, new.turn):
            self.renderer.forget()
            self._follows = self._follows or is_same_lattice
            self._held = False
        if self._follows and not self._held and self.editor.gesture_start is None:
            x, y = self.editor.state.anchor
            self.camera = self.camera.fitted(self.bounds_in_view(), self.margin).moved(-x, -y)
        self.renderer.show(new, self.camera, self.editor.state.anchor, self.devicePixelRatioF())

    def bounds_in_view(self) -> Bounds:
        """What a fitted view shows."""
        return self.picture.bounds

    def fit(self) -> None:
        self._follows, self._held = True, False
        self.refresh()

    def hold_still(self, held: bool) -> None:
        """Stop following the figure's size for now, as someone drawing freely would want."""
        self._held = held
        self.refresh()

    def look(self, camera: Camera) -> None:
        self.camera, self._follows = camera, False
        self.refresh()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.look(
            self.camera.zoomed(factor, QPointF(self.rect().center()) if about is None else about)
        )

    def _start_afresh(self) -> None:
        self.renderer.forget()
        self.notice.say("")
        self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.renderer.picture is None:
                painter.fillRect(self.rect(), self.palette().base())
            self.renderer.paint(painter, self.camera)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        """A subclass adds to the picture here."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.camera = replace(self.camera, width=self.width(), height=self.height())
        self.notice.place()
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if _is_two_fingers(event) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            step = event.angleDelta() / 2 if event.pixelDelta().isNull() else event.pixelDelta()
            self.look(self.camera.panned(QPointF(step)))
        else:
            self.zoom(1.2 ** (event.angleDelta().y() / _NOTCH), event.position())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.zoom(1 + event.value(), event.position())
            return True
        if isinstance(event, QGestureEvent):
            pinch = event.gesture(Qt.GestureType.PinchGesture)
            if isinstance(pinch, QPinchGesture):
                has_moved = pinch.state() == Qt.GestureState.GestureUpdated
                if has_moved and not pinch.lastCenterPoint().isNull():
                    self.camera = self.camera.panned(pinch.centerPoint() - pinch.lastCenterPoint())
                self.zoom(pinch.scaleFactor(), self.mapFromGlobal(pinch.centerPoint()))
            return True
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self.refresh()
        return super().event(event)
