"""What is drawn over or beside a region: the axis, side lengths and the arctic curve."""

import numpy as np

from tilingviz.figure.sheet import Sheet
from tilingviz.model.lattice import TRIANGLES, Array
from tilingviz.model.region import Region
from tilingviz.model.shapes import Aztec, Hexagon, SidedShape
from tilingviz.model.sizing import handles, side_normals

_BADGE_POINTS = 11


def axis(sheet: Sheet) -> None:
    picture, lattice, point = sheet.picture, sheet.lattice, sheet.point
    positions = picture.axis.positions(picture.region.shape)
    if not len(positions):
        return
    places = lattice.centres(positions).mean(axis=1)
    normal = picture.axis.normal()
    along = np.array([normal[1], -normal[0]])
    spacing = 1.0 if lattice is TRIANGLES else 2**0.5
    reach = (spacing / 2 + 30 * point) * along
    line = np.array([[places[0] - reach, places[-1] + reach]])
    if not picture.is_split:
        sheet.lines("axis casing", line, sheet.palette.paper, 4.5 * point)
    sheet.lines("axis", line, sheet.palette.ink, 1.8 * point, dashed=True)
    room = 2.5 * _BADGE_POINTS * point / spacing
    stride = next(s * 10**e for e in range(9) for s in (1, 2, 5) if s * 10**e >= room)
    numbers = np.flatnonzero(sheet.window.holds(positions[:, 0]))
    numbers = numbers[numbers % stride == 0]
    sheet.badges("position", [str(n) for n in numbers], places[numbers], _BADGE_POINTS)


def side_lengths(sheet: Sheet) -> None:
    picture, shape = sheet.picture, sheet.picture.region.shape
    if isinstance(shape, SidedShape):
        for length, middle, normal in zip(
            shape.lengths, handles(shape), side_normals(shape), strict=True
        ):
            if length:
                away = 34 * sheet.point
                at = picture.to_page((middle + away * normal)[None, None])[0, 0] @ picture.turn.T
                sheet.label(str(length), at, 22, sheet.palette.ink)


def arctic_curve(region: Region) -> Array | None:
    """The ellipse inscribed in a plain hexagon (Cohn, Larsen and Propp), or the circle in a plain
    diamond (Jockusch, Propp and Shor).
    """
    shape, angles = region.shape, np.linspace(0, 2 * np.pi, 241)
    circle = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    if region.is_plain and isinstance(shape, Aztec) and shape.a == shape.b:
        return np.asarray(circle * shape.a / 2**0.5)
    if (
        region.is_plain
        and isinstance(shape, Hexagon)
        and len(shape.short_sides) == 3
        and min(shape.sides)
    ):
        # The ellipse's support function is a quadratic form, fixed by the three pairs of sides.
        normals = side_normals(shape)[:3]
        reach = ((handles(shape)[:3] - shape.centre()) * normals).sum(axis=1)
        x, y = normals.T
        xx, xy, yy = np.linalg.solve(np.stack([x * x, 2 * x * y, y * y], axis=1), reach**2)
        return np.asarray(shape.centre() + circle @ np.linalg.cholesky([[xx, xy], [xy, yy]]).T)
    return None


def arctic(sheet: Sheet) -> None:
    curve = arctic_curve(sheet.picture.region)
    if curve is not None:
        sheet.lines("arctic casing", curve[None], sheet.palette.rim, 5 * sheet.point)
        sheet.lines("arctic", curve[None], sheet.palette.barrier, 2.6 * sheet.point)
