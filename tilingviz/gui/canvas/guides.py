"""What the canvas draws to help with editing, whatever the pointer does."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from tilingviz.figure.refinements import mirror_axes
from tilingviz.gui.canvas.viewer import Viewer
from tilingviz.gui.tools.base import CROSS_PIXELS
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.regions.orbits import group
from tilingviz.model.shapes.shape import corner_centre
from tilingviz.paint.painter import path_of, round_pen

_LEAST_PIXELS_BETWEEN_DOTS = 14
_MIRROR_OVERHANG_PIXELS = 24


def paint_vertices(painter: QPainter, viewer: Viewer) -> None:
    """Dots at the lattice's vertices show where a free-form region can go."""
    lattice = viewer.editor.region.lattice
    if viewer.camera.scale < _LEAST_PIXELS_BETWEEN_DOTS or not lattice.is_periodic:
        return
    in_view = viewer.camera.moved(*viewer.editor.state.anchor).bounds
    corners = in_view.corners() @ viewer.picture.turn.T
    if not lattice.has_rows:  # there the dots alone do not show the cells
        cells = Grid.filled(lattice.box_around(corners)).cells()
        cells = cells[~viewer.editor.region.shape.contains(cells)]
        faint = viewer.palette().placeholderText().color()
        faint.setAlpha(40)
        painter.strokePath(path_of(viewer.pixels_of(lattice.polygons(cells)), True), QPen(faint, 0))
    i, j = Box.around(lattice.coordinates(corners).astype(np.int64)).grown(1).axes()
    vertices = np.stack(np.broadcast_arrays(i, j), axis=-1).reshape(-1, 2)
    pixels = viewer.pixels_of_each(lattice.points(vertices))
    # Thousands are painted in each frame, and round ones take four times as long.
    painter.setPen(QPen(viewer.palette().placeholderText().color(), 2, c=Qt.PenCapStyle.SquareCap))
    painter.drawPointsNp(*np.ascontiguousarray(pixels.T))


def paint_invitation(painter: QPainter, viewer: Viewer) -> None:
    text = "The page is empty. Draw with the polygon (G), the brush (P) or a shape (1 to 4)."
    if not viewer.editor.region.lattice.has_rows:  # a shape would bring its own lattice
        text = "The page is empty. Draw with the brush (P) or the polygon (G)."
    strip = viewer.rect()
    strip.setTop(strip.bottom() - 2 * painter.fontMetrics().height())
    painter.fillRect(strip, viewer.palette().base().color())  # over the lattice's dots
    painter.setPen(viewer.palette().placeholderText().color())
    painter.drawText(strip, Qt.AlignmentFlag.AlignCenter, text)


def paint_mirrors(painter: QPainter, viewer: Viewer, symmetry: str) -> None:
    """Dashed lines are the axes of the mirrors that repeat each edit."""
    shape = viewer.editor.region.shape
    overhang = _MIRROR_OVERHANG_PIXELS / viewer.camera.scale
    for ends in mirror_axes(shape, shape.centre(), group(shape, symmetry), overhang):
        path = path_of(viewer.pixels_of(ends[None]), False)
        painter.strokePath(path, round_pen("#ffffff", 3))  # so that it shows on any colour
        painter.strokePath(path, QPen(QColor(ACCENT), 1.6, Qt.PenStyle.DashLine))


def paint_centre(painter: QPainter, viewer: Viewer) -> None:
    (at,) = viewer.pixels_of_each(corner_centre(viewer.editor.region.shape)[None])
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for pen in (round_pen("#ffffff", 3), round_pen(ACCENT, 1.2)):
        painter.setPen(pen)
        painter.drawPath(path_of(at + CROSS_PIXELS, False))
        painter.drawEllipse(QPointF(*at.tolist()), 4, 4)
