"""Domino shuffling (Elkies, Kuperberg, Larsen and Propp), for the plain Aztec diamond."""

import numpy as np

from tilingviz.model.grid import Grid
from tilingviz.model.lattice import RIGHT, UP
from tilingviz.model.progress import Progress, Report
from tilingviz.model.shapes import Aztec
from tilingviz.model.tiling import lay
from tilingviz.sampling.routes import random_key


def shuffle(shape: Aztec, seed: int, report: Report) -> Grid:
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
        raw = bits.random_raw(size * size // 64 + 1).astype("<u8").view(np.uint8)
        coins = np.unpackbits(raw, count=size * size).view(bool).reshape(size, size)
        for first, second, born in ((top, bottom, empty & coins), (right, left, empty > coins)):
            change = (first & second) | born  # a colliding pair goes, a new pair comes
            first ^= change
            second ^= change
    partners = Grid.zeros(shape.box, np.uint8)
    halves = (((-1, 0), RIGHT), ((-1, -1), RIGHT), ((0, -1), UP), ((-1, -1), UP))
    for plane, ((dx, dy), direction) in zip(planes, halves, strict=True):
        p, q = np.nonzero(plane)
        lay(partners, np.stack([p - q + dx, p + q - order + 1 + dy], axis=1), direction)
    return partners
