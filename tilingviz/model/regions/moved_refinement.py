"""What becomes of a symmetry, of weights and of a height when their region is moved."""

import math
from dataclasses import replace

import numpy as np

from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import RIGHT, STEPS, UP, cell_list, tile_list
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.groups import TURNS, checked_names
from tilingviz.model.regions.refinement import (
    LONGEST_PERIOD,
    Refinement,
    Weights,
    in_first_period,
    merged,
)
from tilingviz.model.shapes.shape import Shape


def moved_refinement(old: Refinement, motion: Motion, shape: Shape | None = None) -> Refinement:
    """Weighted tiles that fall outside the shape are left behind."""
    if not old:
        return old
    pairs = motion.cells([tile for tile, _ in old.weights.tiles]).reshape(-1, 2, 2)
    fits = np.ones(len(pairs), bool) if shape is None else shape.contains(pairs).all(axis=1)
    images = zip(tile_list(pairs), old.weights.tiles, np.asarray(fits), strict=True)
    tiles = merged((tile, weight) for tile, (_, weight), is_inside in images if is_inside)
    return Refinement(
        checked_names(_moved_name(name, motion) for name in old.symmetry),
        replace(_with_moved_pattern(old.weights, motion), tiles=tiles),
        old.height and old.height._replace(at=cell_list(motion.cells([old.height.at]))[0]),
    )


def _moved_name(name: str, motion: Motion) -> str:
    if name in TURNS:
        return name
    degrees = int(name.removeprefix("mirror-")) * (-1 if motion.mirrored else 1)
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
    size = 2 * math.lcm(*weights.period)
    if size > LONGEST_PERIOD:
        raise InputError("the pattern's period is too long to be turned")
    cells = np.indices((size, size)).transpose(1, 2, 0)
    pairs = np.stack([np.stack([cells, cells + STEPS[way]], axis=2) for way in (RIGHT, UP)], axis=2)
    before = motion.inverse().cells(pairs).reshape(-1, 2, 2)
    values, flat = replace(weights, tiles=()).of_tiles(before)
    kinds = flat.reshape(size, size, 2)
    kinds[~motion.lattice.has_side(cells, UP), 1] = 0
    x, y = (
        next(step for step in range(2, size + 1, 2) if (np.roll(kinds, step, axis) == kinds).all())
        for axis in (0, 1)
    )
    found = zip(tile_list(pairs[:x, :y]), (values[k] for k in kinds[:x, :y].flat), strict=True)
    return replace(weights, period=(x, y), pattern=merged(found))
