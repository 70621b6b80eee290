"""Between the page, with y upward, and the widget's pixels."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from tilingviz.figure.drawing import Bounds
from tilingviz.model.arrays import Point, Points

_LEAST_SCALE, _MOST_SCALE = 1e-4, 400.0


@dataclass(frozen=True)
class Camera:
    """The page's point (x, y) is at the middle of a widget, at `scale` pixels a unit."""

    x: float = 0
    y: float = 0
    scale: float = 40
    width: int = 100
    height: int = 100

    @property
    def bounds(self) -> Bounds:
        across, up = self.width / self.scale / 2, self.height / self.scale / 2
        return Bounds(self.x - across, self.y - up, self.x + across, self.y + up)

    def to_pixels(self, page: Points) -> Points:
        moved = (page - (self.x, self.y)) * (self.scale, -self.scale)
        return np.asarray(moved + np.array([self.width, self.height]) / 2)

    def to_page(self, pixel: QPointF) -> Point:
        offset = np.array([pixel.x() - self.width / 2, self.height / 2 - pixel.y()])
        return np.asarray(offset / self.scale + (self.x, self.y))

    def rectangle(self, bounds: Bounds) -> QRectF:
        left, top = self.to_pixels(np.array([bounds.left, bounds.top])).tolist()
        return QRectF(left, top, bounds.width * self.scale, bounds.height * self.scale)

    def moved(self, dx: float, dy: float) -> "Camera":
        return replace(self, x=self.x + dx, y=self.y + dy)

    def panned(self, drag: QPointF) -> "Camera":
        return self.moved(-drag.x() / self.scale, drag.y() / self.scale)

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        zoomed = replace(self, scale=min(max(self.scale * factor, _LEAST_SCALE), _MOST_SCALE))
        return zoomed.moved(*(self.to_page(about) - zoomed.to_page(about)).tolist())

    def fitted(self, bounds: Bounds, margin: float) -> "Camera":
        width, height = max(self.width - 2 * margin, 20), max(self.height - 2 * margin, 20)
        scale = min(width / bounds.width, height / bounds.height, _MOST_SCALE / 2)
        x, y = bounds.centre().tolist()
        return replace(self, x=x, y=y, scale=scale)
