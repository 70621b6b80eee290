"""Domino shuffling (Elkies, Kuperberg, Larsen and Propp), for the plain Aztec diamond."""

import math
from typing import TYPE_CHECKING

import numpy as np

from tilingviz.model.arrays import Cells, Integers, LongNumbers
from tilingviz.model.geometry.cells import RIGHT, UP, Cell, tiles_from
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.refinement import Weights
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.tilings.partners import lay
from tilingviz.sampling.routes import random_key

if TYPE_CHECKING:
    from tilingviz.sampling.periodic_births import PeriodicBirths


# The top, bottom, right and left domino of a block: its first cell and its direction.
_HALVES = (((-1, 0), RIGHT), ((-1, -1), RIGHT), ((0, -1), UP), ((-1, -1), UP))


def _first_cells(p: Integers, q: Integers, order: int, offset: Cell) -> Cells:
    return np.stack([p - q + offset[0], p + q - order + 1 + offset[1]], axis=1)


def block_weights(weights: Weights, order: int) -> LongNumbers:
    """[domino, p, q]: the weights of the four dominoes of each block in one period."""
    period = math.lcm(*weights.period)
    p, q = np.indices((period, period)).reshape(2, -1)
    dominoes = [tiles_from(_first_cells(p, q, order, at), direction) for at, direction in _HALVES]
    values, kinds = weights.of_tiles(np.concatenate(dominoes))
    return np.array(values, object)[kinds].reshape(4, period, period)


def shuffle(
    shape: Aztec, seed: int, report: Report, births: "PeriodicBirths | None" = None
) -> Grid:
    """Each domino of order n is a half of one of n × n blocks; block (p, q) is the 2 × 2 square
    around the point (p − q, p + q − n + 1).
    """
    order = shape.a
    bits = np.random.PCG64(random_key(seed, "shuffle"))
    # Each kind slides its own way, so each is kept in a window that moves with it.
    planes = np.zeros((4, order, order), bool)
    for size in range(1, order + 1):
        report(Progress("Shuffling", (size / order) ** 3))
        low, high = slice(size), slice(order - size, order)
        top, bottom = planes[0, high, high], planes[1, low, low]
        right, left = planes[2, high, low], planes[3, low, high]
        empty = ~(top | bottom | right | left)
        if births is None:
            raw = bits.random_raw(size * size // 64 + 1).astype("<u8").view(np.uint8)
            coins = np.unpackbits(raw, count=size * size).view(bool).reshape(size, size)
        else:
            coins = births.coins(empty, bits, seed, report)
        horizontal = empty & coins
        for first, second, born in ((top, bottom, horizontal), (right, left, empty ^ horizontal)):
            change = (first & second) | born  # a colliding pair goes, a new pair comes
            first ^= change
            second ^= change
    partners = Grid.zeros(shape.box, np.uint8)
    for plane, (offset, direction) in zip(planes, _HALVES, strict=True):
        p, q = np.nonzero(plane)
        lay(partners, _first_cells(p, q, order, offset), direction)
    return partners
