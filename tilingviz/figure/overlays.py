"""What is drawn over or beside a region: the axis, side lengths and the arctic curve."""

import numpy as np

from tilingviz.figure.sheet import Sheet
from tilingviz.model.lattice import TRIANGLES, Array
from tilingviz.model.region import Region
from tilingviz.model.shapes import Aztec, Hexagon, SidedShape
from tilingviz.model.sizing import handles, side_normals

_LEAST_BADGE_POINTS, _MOST_BADGE_POINTS = 11, 16


def _axis_places(sheet: Sheet) -> tuple[Array, float]:
    """The middle of each position, and the distance between two."""
    positions = sheet.picture.axis.positions(sheet.picture.region.shape)
    spacing = 1.0 if sheet.lattice is TRIANGLES else 2**0.5
    return sheet.lattice.centres(positions).mean(axis=1), spacing


def axis_line(sheet: Sheet) -> None:
    (places, spacing), point = _axis_places(sheet), sheet.point
    if len(places):
        normal = sheet.picture.axis.normal()
        reach = (spacing / 2 + 30 * point) * np.array([normal[1], -normal[0]])
        line = np.array([[places[0] - reach, places[-1] + reach]])
        sheet.lines("axis casing", line, sheet.palette.paper, 4.5 * point)
        sheet.lines("axis", line, sheet.palette.ink, 1.8 * point, dashed=True)


def axis_numbers(sheet: Sheet) -> None:
    places, spacing = _axis_places(sheet)
    radius = min(max(0.17 / sheet.point, _LEAST_BADGE_POINTS), _MOST_BADGE_POINTS)
    room = 2.5 * radius * sheet.point / spacing
    stride = next(s * 10**e for e in range(9) for s in (1, 2, 5) if s * 10**e >= room)
    numbers = np.flatnonzero(sheet.window.holds(sheet.lattice.cells_at(places)))
    numbers = numbers[numbers % stride == 0]
    sheet.badges("position", [str(n) for n in numbers], places[numbers], radius)


def side_lengths(sheet: Sheet) -> None:
    picture, shape = sheet.picture, sheet.picture.region.shape
    if isinstance(shape, SidedShape):
        for length, middle, normal in zip(
            shape.lengths, handles(shape), side_normals(shape), strict=True
        ):
            if length:
                across = abs((normal @ picture.turn)[0])
                away = (34 + 7 * across * (len(str(length)) - 1)) * sheet.point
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
