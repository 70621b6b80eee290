"""Polygons glued along the sides that they share: a periodic lattice, or one finite region."""

from collections.abc import Iterable
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Cells, Directions, Mask, Matrix, Points, Vertices
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import MAX_COORDINATE
from tilingviz.model.geometry.mesh import NO_STEP, Mesh, Sides, check_cell_count
from tilingviz.model.geometry.overlaps import check_polygons
from tilingviz.model.geometry.segments import cross
from tilingviz.model.words import counted

MOST_CORNERS, MOST_IN_A_DOMAIN = 200, 200
# Corners are the same if they are closer than this share of the shortest side.
_ROUNDING = 2e-3
# In periods. Beyond it, too many copies of the domain would have to be compared.
_WIDEST_DOMAIN = 6
# Drawn at this size, a cell of the mean area suits the same lines and marks as a square.
_MEAN_AREA = 0.7


class PolygonMesh(Mesh):
    """`given` has the polygons and `given_periods` the periods, before they were scaled."""

    def __init__(self, polygons: Iterable[Any], periods: Any = None, name: str = "") -> None:
        self.given = _checked_polygons(polygons)
        self.given_periods = None if periods is None else _checked_periods(periods, self.given)
        shapes = _Polygons(self.given)
        scale = (_MEAN_AREA / np.abs(shapes.areas).mean()) ** 0.5
        origin = shapes.corners.min(axis=0) * (periods is None)
        shapes = _Polygons(
            [(own - origin)[:: 1 if area > 0 else -1] * scale for own, area in shapes.with_areas()]
        )
        basis = None if self.given_periods is None else self.given_periods * scale
        self._corners = shapes.padded()
        labels = range(len(self.given)) if basis is None else ()
        definition = [
            shapes.starts,
            np.concatenate(self.given),
            np.array([] if basis is None else basis),
        ]
        super().__init__(name, basis, shapes.centroids(), _glued(shapes, basis), labels, definition)

    def describe_cells(self, number: int) -> str:
        if not self.is_periodic:
            return f"region of {counted(number, 'polygon')}"
        lattice = f"the {self.name} lattice" if self.name else "a lattice of its own"
        return f"region of {counted(number, 'cell')} on {lattice}"

    def polygons(self, cells: ArrayLike) -> Points:
        return np.asarray(self._corners[self.kinds(cells)] + self.shifts(cells)[..., None, :])

    def tile_polygons(self, cells: Cells, directions: Directions) -> Points:
        """Round one cell and then the other, from the end of the shared side to its start."""

        def all_but_last(own: Cells, side: Directions) -> Points:
            numbers = np.diff(self._sides.starts)[self.kinds(own), None]
            places = side[:, None] + 1 + np.minimum(np.arange(self.most_sides - 1), numbers - 2)
            return np.take_along_axis(self.polygons(own), (places % numbers)[..., None], axis=1)

        other = self.across(cells, directions), self.opposite(cells, directions)
        return np.hstack([all_but_last(cells, directions), all_but_last(*other)])

    @cached_property
    def _near_origin(self) -> tuple[Cells, Points, Points, Points]:
        """The cells that may hold a point within one period of the origin, their polygons, and
        the least and greatest coordinates of each.
        """
        cells = self.cells_near([(0, 0), (1, 1)]).cells()
        polygons = self.polygons(cells)
        return cells, polygons, polygons.min(axis=1), polygons.max(axis=1)

    def cells_at(self, points: ArrayLike) -> Cells:
        """Between the polygons of a lattice it is the nearest. Outside a finite mesh it is none."""
        array, (cells, polygons, lows, highs) = np.asarray(points, float), self._near_origin
        origins = np.floor(self.coordinates(array)).astype(np.int64) * self.is_periodic
        found = []
        for point in (array - self.points(origins)).reshape(-1, 2):
            near = np.flatnonzero(((lows <= point) & (point <= highs)).all(axis=1))
            holding = near[encloses(polygons[near], point)]
            if not len(holding) and self.is_periodic:
                holding = np.linalg.norm(self.centres(cells) - point, axis=1).argmin(keepdims=True)
            found.append(cells[holding[0]] if len(holding) else NO_STEP)
        return np.asarray(np.array(found, np.int64).reshape(array.shape) + self.cell_shift(origins))


def encloses(polygons: Points, points: Points) -> Mask:
    """By the even-odd rule, for each polygon [..., corner] and the point broadcast with it."""
    starts = polygons - points[..., None, :]
    (x, y), (u, v) = np.moveaxis(starts, -1, 0), np.moveaxis(np.roll(starts, -1, axis=-2), -1, 0)
    crosses_ray = ((y > 0) != (v > 0)) & ((x * v - y * u > 0) == (v > y))
    return np.asarray(crosses_ray.sum(axis=-1) % 2 == 1)


class _Polygons:
    """The corners of all in one array. Side s goes from corner s to the `following` one."""

    def __init__(self, each: list[Points]) -> None:
        self.each, self.corners = each, np.concatenate(each)
        self.starts = np.cumsum([0, *map(len, each)])
        self.owners = np.repeat(np.arange(len(each)), np.diff(self.starts))
        self.following = np.arange(1, len(self.corners) + 1)
        self.following[self.starts[1:] - 1] = self.starts[:-1]
        # From each polygon's first corner, so that a far one loses no digits.
        own = self.corners - self.corners[self.starts[self.owners]]
        self._fans = cross(own, own[self.following]) / 2
        self.areas = np.bincount(self.owners, self._fans)

    def with_areas(self) -> Iterable[tuple[Points, float]]:
        for number, (polygon, area) in enumerate(zip(self.each, self.areas.tolist(), strict=True)):
            if not area:
                raise InputError(f"polygon {number} has no area, or crosses itself")
            yield polygon, area

    def ends(self) -> Points:
        return np.stack([self.corners, self.corners[self.following]], axis=1)

    def centroids(self) -> Points:
        middles = (self.ends().sum(axis=1) + self.corners[self.starts[self.owners]]) / 3
        moments = np.add.reduceat(middles * self._fans[:, None], self.starts[:-1])
        return np.asarray(moments / self.areas[:, None])

    def padded(self) -> Points:
        places = self.starts[:-1, None] + np.arange(np.diff(self.starts).max())
        return np.asarray(self.corners[np.minimum(places, self.starts[1:, None] - 1)])


def checked_points(given: Any, name: str) -> Points:
    try:
        points = np.array(given if isinstance(given, np.ndarray) else list(given), float)
    except (TypeError, ValueError, OverflowError):
        points = np.zeros(0)
    if points.shape[1:] != (2,) or not np.abs(points).max(initial=0) <= MAX_COORDINATE:
        raise InputError(
            f"{name} must be a list of points (x, y) with numbers up to {MAX_COORDINATE:,}, "
            f"not {excerpt(given)}"
        )
    return points


def _checked_polygons(polygons: Iterable[Any]) -> list[Points]:
    """Without any corner that repeats the one after it, as a closed loop's last does."""
    if not isinstance(polygons, Iterable) or isinstance(polygons, str):
        raise InputError(f"polygons are lists of corners, not {excerpt(polygons)}")
    checked = []
    for number, polygon in enumerate(polygons):
        check_cell_count(number + 1)
        corners = checked_points(polygon, f"polygon {number}")
        lengths = np.abs(np.concatenate([corners[1:], corners[:1]]) - corners).sum(axis=1)
        checked.append(corners[lengths > 1e-9 * lengths.sum()])
        if not 3 <= len(checked[-1]) <= MOST_CORNERS:
            raise InputError(
                f"polygon {number} has {counted(len(checked[-1]), 'corner')}; "
                f"it needs from 3 to {MOST_CORNERS}"
            )
    if not checked:
        raise InputError("there are no polygons")
    return checked


def _checked_periods(given: Any, polygons: list[Points]) -> Matrix:
    periods = checked_points(given, "the periods")
    if len(periods) != 2 or abs(np.linalg.det(periods)) <= 1e-6 * np.abs(periods).max() ** 2:
        raise InputError("a lattice needs two periods that are not parallel")
    if len(polygons) > MOST_IN_A_DOMAIN:
        raise InputError(f"a fundamental domain may have {MOST_IN_A_DOMAIN} cells")
    return periods


def _neighbouring_domains(shapes: _Polygons, basis: Matrix | None) -> Vertices:
    """The translations to the domains that may touch the first, which comes first."""
    if basis is None:
        return np.zeros((1, 2), np.int64)
    width, height = np.ptp(shapes.corners @ np.linalg.inv(basis), axis=0) + 0.1
    if max(width, height) > _WIDEST_DOMAIN:
        raise InputError(f"the cells of one domain must lie within {_WIDEST_DOMAIN - 1} periods")
    shifts = product(*(range(-int(size), int(size) + 1) for size in (width, height)))
    return np.array(sorted(shifts, key=any))


def _glued(shapes: _Polygons, basis: Matrix | None) -> Sides:
    """Finds each side's twin, in the first domain or in one beside it."""
    size, sides, ends = len(shapes.each), len(shapes.corners), shapes.ends()
    tolerance = _ROUNDING * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).min()
    shifts = _neighbouring_domains(shapes, basis)
    offsets = shifts @ (np.eye(2) if basis is None else basis)

    def name(number: int) -> str:
        i, j = shifts[number // size].tolist()
        return f"polygon {number % size}" + (f" moved by ({i}, {j}) periods" if i or j else "")

    copies = [own + offset for offset in offsets for own in shapes.each]
    tails = check_polygons(copies, tolerance, name).reshape(-1, sides)  # [domain, side]: a point
    heads = tails[:, shapes.following]
    # A side's twin has the same two points, the other way round.
    keys, wanted = (tails * tails.size + heads).ravel(), heads[0] * tails.size + tails[0]
    order = np.argsort(keys)
    found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    (domains, twins), is_shared = np.divmod(found, sides), keys[found] == wanted
    steps = shifts[domains] * (size, 1)
    steps[:, 0] += shapes.owners[twins] - shapes.owners
    steps[~is_shared] = NO_STEP
    # Of the sides that two cells share, both must take the same one for their link.
    by_pair = np.argsort(np.minimum(np.arange(sides), twins), kind="stable")
    pairs = np.column_stack([shapes.owners, steps])
    _, firsts = np.unique(pairs[by_pair], axis=0, return_index=True)
    is_link = is_shared & np.isin(np.arange(sides), by_pair[firsts])
    return Sides(shapes.starts, steps, twins, is_link, ends)
