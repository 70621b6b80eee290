"""Draws pictures into images on a thread, and shows the newest through any camera.

Panning and zooming only move finished images, so their cost does not depend on the region.
"""

import time
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from tilingviz.figure.compose import draw
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.palette import palette_of
from tilingviz.figure.picture import POINTS_ACROSS, Picture, Viewport
from tilingviz.gui.canvas.camera import Camera
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.state.timers import one_shot
from tilingviz.model.progress import Report
from tilingviz.paint.raster import render

_FADE_SECONDS = 0.18
_FADED_VEIL = 0.65  # the opacity of the paper over a stale shot, once it has faded
_FRAME_MS, _SETTLE_MS = 25, 50
# Of a picture's fields, the large computed ones are compared by identity.
_LARGE_FIELDS = (
    "tiling",
    "bottom_chain",
    "probabilities",
    "obstruction",
    "forced",
    "second_sample",
    "hole_map",
)
_SMALL_FIELDS = [each.name for each in fields(Picture) if each.name not in _LARGE_FIELDS]


@dataclass(frozen=True)
class Shot:
    """`camera` is on the canvas, whose coordinates are the page's less the editor's anchor."""

    picture: Picture
    camera: Camera
    image: QImage


class _View(NamedTuple):
    camera: Camera
    anchor: tuple[float, float]
    pixel_ratio: float


class _Leaving(NamedTuple):
    """An old shot that gives way to a new one, and how faded it was when that began."""

    shot: Shot
    veil: float
    since: float

    def opacities(self) -> tuple[float, float]:
        """Those of the old shot and then of a veil, when both are laid over the new shot.

        The result is `share` of the old shot as it looked under its veil, and the rest of the new.
        """
        share = 1 - _fade_progress(self.since)
        of_shot, of_paper = share * (1 - self.veil), share * self.veil
        # Only 1 − of_paper of the old shot shows through the veil, so it is painted stronger.
        return of_shot / (1 - of_paper), of_paper


def _fade_progress(since: float) -> float:
    """From 0 to 1, for a fade that began at this time."""
    return min((time.monotonic() - since) / _FADE_SECONDS, 1)


def _same_picture(first: Picture | None, second: Picture) -> bool:
    return (
        first is not None
        and all(getattr(first, name) is getattr(second, name) for name in _LARGE_FIELDS)
        and all(getattr(first, name) == getattr(second, name) for name in _SMALL_FIELDS)
    )


def _shoot(picture: Picture, view: _View, report: Report) -> Shot:
    camera, anchor, ratio = view
    bounds = camera.moved(*anchor).bounds
    # Marks keep their size on screen when zooming in, and shrink with a figure that is far away.
    in_view = max(min(bounds.width, bounds.height), 400 / camera.scale)
    across = min(picture.extent * 1.3, in_view)
    point = max(across / POINTS_ACROSS[picture.style.look], 0.7 / camera.scale)
    drawing = draw(picture, Viewport(bounds, point, camera.scale * ratio))
    return Shot(picture, camera, render(drawing, max(round(camera.width * ratio), 1), report))


class Renderer(QObject):
    """An edit makes the `shot` stale, and it fades under a veil of the paper's colour. The new
    outline and defects lie over it at once, as the `_skeleton`. When the new shot arrives, the old
    one is `_leaving`, and dissolves into it.

    While the camera is ahead of the shot, an `_overview` of the whole figure shows around it.
    """

    updated = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.runner = Runner("render", self)
        self.picture: Picture | None = None
        self.shot: Shot | None = None
        self._overview: Shot | None = None
        self._skeleton: Shot | None = None
        self._leaving: _Leaving | None = None
        self._stale_since: float | None = None
        self._view = _View(Camera(), (0.0, 0.0), 1.0)
        self._settle = one_shot(self, self._work)  # so that not every step of a drag is drawn
        self._animation = QTimer(self, interval=_FRAME_MS)
        self._animation.timeout.connect(self._animate)
        self.runner.finished.connect(self._work_unless_failed)

    @property
    def is_sharp(self) -> bool:
        """Whether the current picture is on screen at full resolution, with nothing fading."""
        return self._is_current(self.shot) and not self._animation.isActive()

    def forget(self) -> None:
        self.runner.cancel()
        self.shot = self._overview = self._skeleton = self._leaving = self._stale_since = None

    def show(
        self, picture: Picture, camera: Camera, anchor: tuple[float, float], ratio: float
    ) -> None:
        old, view = self.picture, _View(camera, anchor, ratio)
        moved = view != self._view
        self._view = view
        if moved:
            self.updated.emit()
        if not _same_picture(old, picture):
            self.picture = picture
            outdated = self.shot and (
                picture.skeleton or self.shot.picture.region != picture.region
            )
            if outdated and self._stale_since is None:
                self._stale_since = time.monotonic()
                self._animation.start()
            if old is not None and not old.skeleton and old.region != picture.region:
                self.runner.cancel()
            if not picture.skeleton:
                self._work()
            elif not self._settle.isActive():
                self._settle.start(_FRAME_MS)
        elif moved or self.shot is None:
            self._settle.start(_SETTLE_MS)

    def _is_current(self, shot: Shot | None) -> bool:
        return (
            shot is not None and shot.picture is self.picture and shot.camera == self._view.camera
        )

    def _work_unless_failed(self) -> None:
        if not self.runner.failure and not self._settle.isActive():
            self._work()

    def _work(self) -> None:
        """Start on the sharp shot if that is missing, or else on the overview."""
        picture, view = self.picture, self._view
        if picture is None or self.runner.busy:
            return
        has_overview = self._overview is not None and self._overview.picture is picture
        if not self._is_current(self._skeleton if picture.skeleton else self.shot):
            drawn = picture
            if picture.skeleton and self.shot is None:
                # With no older picture to fade, the bare region stands in.
                drawn = replace(picture, skeleton=False)
            self.runner.start(
                lambda report: [replace(_shoot(drawn, view, report), picture=picture)],
                self._receive,
            )
        elif not (has_overview or picture.skeleton or picture.is_tilted):
            x, y = view.anchor
            whole = _View(view.camera.fitted(picture.bounds, 0).moved(-x, -y), view.anchor, 1)
            self.runner.start(lambda report: [_shoot(picture, whole, report)], self._keep_overview)

    def _keep_overview(self, shot: Shot) -> None:
        self._overview = shot

    def _receive(self, shot: Shot) -> None:
        if shot.picture.skeleton:
            self._skeleton = shot
        else:
            if self.shot is not None and self._stale_since is not None:
                self._leaving = _Leaving(self.shot, self._veil(), time.monotonic())
                self._animation.start()
            self.shot, self._skeleton = shot, None
            if self.picture is not None and self.picture.skeleton:  # a later edit has overtaken it
                self._stale_since = self._stale_since or time.monotonic()
            else:
                self._stale_since = None
            if _contains(shot.camera.moved(*self._view.anchor).bounds, shot.picture.bounds):
                self._overview = shot
        self.updated.emit()

    def _veil(self) -> float:
        return 0 if self._stale_since is None else _FADED_VEIL * _fade_progress(self._stale_since)

    def _animate(self) -> None:
        if self._leaving and _fade_progress(self._leaving.since) == 1:
            self._leaving = None
        is_fading = self._stale_since is not None and _fade_progress(self._stale_since) < 1
        if not (self._leaving or is_fading):
            self._animation.stop()
        self.updated.emit()

    def paint(self, painter: QPainter, camera: Camera) -> None:
        if self.picture is None:
            return
        paper = QColor(palette_of(self.picture.style, self.picture.dark).paper)
        whole, shot = camera.rectangle(camera.bounds), self.shot

        def put(layer: Shot | None, opacity: float = 1) -> None:
            if layer is not None:
                painter.setOpacity(opacity)
                painter.drawImage(camera.rectangle(layer.camera.bounds), layer.image)

        def veil(opacity: float) -> None:
            painter.setOpacity(opacity)
            painter.fillRect(whole, paper)

        if shot is None or shot.camera != camera:
            veil(1)  # blank paper, where the shot does not reach
            overview = self._overview
            if shot and overview and overview is not shot and overview.picture is shot.picture:
                put(overview)
        put(shot)
        if self._leaving is not None:
            of_shot, of_veil = self._leaving.opacities()
            put(self._leaving.shot, of_shot)
            veil(of_veil)
        if self._stale_since is not None:
            veil(self._veil())
        put(self._skeleton)
        painter.setOpacity(1)


def _contains(outer: Bounds, inner: Bounds) -> bool:
    wide = outer.left <= inner.left and inner.right <= outer.right
    return wide and outer.bottom <= inner.bottom and inner.top <= outer.top
