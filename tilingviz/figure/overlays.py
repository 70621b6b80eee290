"""What is drawn over or beside a region: the axis and the arctic curve."""

import math
from collections.abc import Iterator

import numpy as np

from tilingviz.figure.drawing import DOTTED
from tilingviz.figure.sheet import Sheet
from tilingviz.model.arrays import Points
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon

_LEAST_BADGE_POINTS, _MOST_BADGE_POINTS = 11, 16


def axis_line(sheet: Sheet) -> None:
    picture = sheet.picture
    if picture.axis_ends is not None and picture.axis_outside is None:
        sheet.lines("axis", picture.axis_ends[None], sheet.palette.ink, 2.2 * sheet.point, DOTTED)


def axis_numbers(sheet: Sheet) -> None:
    """Numbers the positions: outside an axis that is a side, and otherwise on discs."""
    picture, lattice, point = sheet.picture, sheet.lattice, sheet.point
    region, axis = picture.region, picture.axis
    positions = axis.positions(region.shape)
    places = lattice.centres(positions).mean(axis=1)
    if picture.is_paper:
        radius = 0.55 * picture.lettering
    else:
        radius = min(max(0.17 / point, _LEAST_BADGE_POINTS), _MOST_BADGE_POINTS)
    stride = _round_number_from(2.5 * radius * point / axis.position_spacing)
    numbers = np.flatnonzero(sheet.box.holds(lattice.cells_at(places)))
    numbers = numbers[numbers % stride == 0]
    if picture.axis_outside is not None:
        size = 0.77 * picture.lettering
        offset = (axis.overhang + size * point) * picture.axis_outside
        for number in numbers:
            sheet.label(str(number), places[number] + offset, size, sheet.palette.ink)
        return
    if not picture.is_split:  # a disc would hide a defect
        defective = region.hole_cells.union(*region.fixed_tiles, *region.barrier_tiles)
        numbers = numbers[[defective.isdisjoint(cell_list(positions[n])) for n in numbers]]
    sheet.badges("position", [str(n) for n in numbers], places[numbers], radius)


def _round_number_from(least: float) -> int:
    """The first of 1, 2, 5, 10, 20, 50, … that is so large."""
    numbers: Iterator[int] = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    return next(number for number in numbers if number >= least)


def arctic_curve(region: Region) -> Points | None:
    """The ellipse inscribed in a plain hexagon (Cohn, Larsen and Propp), or the circle in a plain
    diamond (Jockusch, Propp and Shor).
    """
    if not region.is_plain:
        return None
    shape, angles = region.shape, np.linspace(0, 2 * np.pi, 241)
    circle = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    if isinstance(shape, Aztec) and shape.a == shape.b:
        return circle * shape.a / math.sqrt(2)
    if isinstance(shape, Hexagon) and len(shape.short_sides) == 3 and min(shape.sides):
        # The square of the ellipse's support function is a quadratic form, which is fixed by the
        # distances to the three pairs of sides.
        normals = shape.side_normals()[:3]
        distances = ((shape.side_middles()[:3] - shape.centre()) * normals).sum(axis=1)
        x, y = normals.T
        xx, xy, yy = np.linalg.solve(np.stack([x * x, 2 * x * y, y * y], axis=1), distances**2)
        return np.asarray(shape.centre() + circle @ np.linalg.cholesky([[xx, xy], [xy, yy]]).T)
    return None


def arctic(sheet: Sheet) -> None:
    curve = arctic_curve(sheet.picture.region)
    if curve is not None:
        sheet.cased_lines("arctic", curve[None], sheet.palette.barrier, width=2.6, casing=5)
