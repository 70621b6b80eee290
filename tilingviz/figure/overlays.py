"""What is drawn over or beside a region: the axis and the arctic curve."""

import numpy as np

from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon

_LEAST_BADGE_POINTS, _MOST_BADGE_POINTS = 11, 16


def axis_line(sheet: Sheet) -> None:
    picture = sheet.picture
    if picture.axis_ends is not None and picture.axis_outside is None:
        sheet.lines(
            "axis", picture.axis_ends[None], sheet.palette.ink, 2.2 * sheet.point, dotted=True
        )


def axis_numbers(sheet: Sheet) -> None:
    """Outside an axis that is a side. Elsewhere on discs, which keep off the defects."""
    picture, lattice, point = sheet.picture, sheet.lattice, sheet.point
    positions = picture.axis.positions(picture.region.shape)
    places = lattice.centres(positions).mean(axis=1)
    radius = min(max(0.17 / point, _LEAST_BADGE_POINTS), _MOST_BADGE_POINTS)
    if picture.is_paper:
        radius = 0.55 * picture.lettering
    room = 2.5 * radius * point / picture.axis.position_spacing
    stride = next(s * 10**e for e in range(9) for s in (1, 2, 5) if s * 10**e >= room)
    numbers = np.flatnonzero(sheet.box.holds(lattice.cells_at(places)))
    numbers = numbers[numbers % stride == 0]
    if picture.axis_outside is not None:
        size = 0.77 * picture.lettering
        clear = picture.axis.overhang + size * point
        for number in numbers:
            place = places[number] + clear * picture.axis_outside
            sheet.label(str(number), place, size, sheet.palette.ink)
        return
    region = picture.region
    marked = region.holes.union(*region.fixed, *region.barriers)
    if not picture.is_split:
        numbers = numbers[[marked.isdisjoint(cell_list(positions[n])) for n in numbers]]
    sheet.badges("position", [str(n) for n in numbers], places[numbers], radius)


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
        normals = shape.side_normals()[:3]
        reach = ((shape.side_middles()[:3] - shape.centre()) * normals).sum(axis=1)
        x, y = normals.T
        xx, xy, yy = np.linalg.solve(np.stack([x * x, 2 * x * y, y * y], axis=1), reach**2)
        return np.asarray(shape.centre() + circle @ np.linalg.cholesky([[xx, xy], [xy, yy]]).T)
    return None


def arctic(sheet: Sheet) -> None:
    curve = arctic_curve(sheet.picture.region)
    if curve is not None:
        sheet.lines("arctic casing", curve[None], sheet.palette.white, 5 * sheet.point)
        sheet.lines("arctic", curve[None], sheet.palette.barrier, 2.6 * sheet.point)
