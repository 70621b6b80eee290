"""What becomes of a symmetry, of weights and of a height when their region is moved."""

import math
from dataclasses import replace

import numpy as np

from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import RIGHT, UP, cell_list, tile_list, tiles_from
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.groups import checked_names, degrees_of
from tilingviz.model.regions.refinement import (
    LONGEST_PERIOD,
    Refinement,
    Weights,
    in_first_period,
    merged,
)
from tilingviz.model.shapes.shape import Shape


def moved_refinement(old: Refinement, motion: Motion, shape: Shape | None = None) -> Refinement:
    """Weighted tiles and free cells that fall outside the shape are left behind."""
    if not old:
        return old
    pairs = motion.tiles([tile for tile, _ in old.weights.tiles])
    fits = np.ones(len(pairs), bool) if shape is None else shape.contains(pairs).all(axis=1)
    images = zip(tile_list(pairs), old.weights.tiles, np.asarray(fits), strict=True)
    tiles = merged((tile, weight) for tile, (_, weight), is_inside in images if is_inside)
    free = motion.cells(old.free)
    return Refinement(
        checked_names(moved_name(name, motion) for name in old.symmetry),
        replace(_with_moved_pattern(old.weights, motion), tiles=tiles),
        old.height and old.height._replace(at=cell_list(motion.cells([old.height.at]))[0]),
        frozenset(cell_list(free if shape is None else free[shape.contains(free)])),
        old.up_to,
    )


def moved_name(name: str, motion: Motion) -> str:
    """The name that a symmetry has after a motion. Only a mirror's changes."""
    if not name.startswith("mirror"):
        return name
    degrees = -degrees_of(name) if motion.mirrored else degrees_of(name)
    return f"mirror-{round(degrees + motion.degrees) % 180}"


def _with_moved_pattern(weights: Weights, motion: Motion) -> Weights:
    if not weights.pattern:
        return weights
    x, y = weights.period
    if motion.degrees % 90:
        return _with_skew_pattern(weights, motion)
    period = (y, x) if motion.degrees % 180 else (x, y)
    images = tile_list(motion.cells([tile for tile, _ in weights.pattern]))
    moved = zip(images, weights.pattern, strict=True)
    pattern = merged((in_first_period(tile, period), weight) for tile, (_, weight) in moved)
    return replace(weights, period=period, pattern=pattern)


def _with_skew_pattern(weights: Weights, motion: Motion) -> Weights:
    """The period turns into a skew one, so a rectangle that holds it is found and cut down."""
    unit = motion.lattice.cells_in_domain
    size = unit * math.lcm(*weights.period)
    if size > LONGEST_PERIOD:
        raise InputError("the pattern's period is too long to be turned")
    cells = np.indices((size, size)).transpose(1, 2, 0)  # [x, y]
    tiles = np.stack([tiles_from(cells, RIGHT), tiles_from(cells, UP)], axis=2)
    values, kinds = replace(weights, tiles=()).of_tiles(motion.inverse().tiles(tiles))
    kinds = kinds.reshape(size, size, 2)
    kinds[~in_rows(motion.lattice).has_side(cells, UP), 1] = 0

    def least_period(axis: int) -> int:
        steps = range(unit, size + 1, unit)
        return next(step for step in steps if (np.roll(kinds, step, axis) == kinds).all())

    x, y = least_period(0), least_period(1)
    found = zip(tile_list(tiles[:x, :y]), (values[k] for k in kinds[:x, :y].flat), strict=True)
    return replace(weights, period=(x, y), pattern=merged(found))
