"""Domino shuffling (Elkies, Kuperberg, Larsen and Propp), which grows an Aztec diamond's tiling.

Each domino of order n is a half of one of n × n blocks: its top, bottom, right or left. Block
(p, q) is the 2 × 2 square around the point (p − q, p + q − n + 1). Arrays are [half, p, q].
"""

from collections.abc import Callable

import numpy as np

from tilingviz.model.arrays import AnyArray, Cells, Integers, Mask, Tiles
from tilingviz.model.geometry.cells import RIGHT, UP, Cell, tiles_from
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Progress, Report
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.tilings.partners import lay
from tilingviz.sampling.routes import random_key

# For each half, its first cell from the block's centre, and its direction.
_HALVES = (((-1, 0), RIGHT), ((-1, -1), RIGHT), ((0, -1), UP), ((-1, -1), UP))
# Called for each order in turn, with the dominoes that have slid into its blocks and with which
# blocks are empty. It says for each of those whether its new pair is horizontal.
Coins = Callable[[list[Mask], Mask], Mask]


def _first_cells(p: Integers, q: Integers, order: int, offset: Cell) -> Cells:
    return np.stack([p - q + offset[0], p + q - order + 1 + offset[1]], axis=-1)


def block_dominoes(order: int, rows: range, columns: range) -> Tiles:
    """[half, p, q]: the dominoes of these blocks."""
    p, q = np.meshgrid(rows, columns, indexing="ij")
    return np.stack([tiles_from(_first_cells(p, q, order, at), way) for at, way in _HALVES])


def windows(planes: AnyArray, order: int) -> list[AnyArray]:
    """The blocks of a lower order. Each half slides its own way as the diamond grows, so each is
    kept in a window that moves with it, and nothing has to be copied.
    """
    low, high = slice(order), slice(planes.shape[1] - order, None)
    top, bottom, right, left = planes
    return [top[high, high], bottom[low, low], right[high, low], left[low, high]]


def fair_coins(seed: int) -> Coins:
    source = np.random.PCG64(random_key(seed, "shuffle"))

    def coins(_: list[Mask], empty: Mask) -> Mask:
        raw = source.random_raw(empty.size // 64 + 1).astype("<u8").view(np.uint8)
        return np.unpackbits(raw, count=empty.size).view(bool).reshape(empty.shape)

    return coins


def shuffle(order: int, coins: Coins, report: Report) -> Mask:
    """Which dominoes a random tiling has."""
    planes = np.zeros((4, order, order), bool)
    for size in range(1, order + 1):
        report(Progress("Shuffling", (size / order) ** 3))
        top, bottom, right, left = dominoes = windows(planes, size)
        empty = ~(top | bottom | right | left)
        horizontal = empty & coins(dominoes, empty)
        for first, second, born in ((top, bottom, horizontal), (right, left, empty ^ horizontal)):
            change = (first & second) | born  # a colliding pair goes, a new pair comes
            first ^= change
            second ^= change
    return planes


def partners_from(planes: Mask) -> Grid:
    """These dominoes, laid on the diamond round the origin."""
    order = planes.shape[1]
    partners = Grid.zeros(Aztec(order, order).box, np.uint8)
    for plane, (offset, direction) in zip(planes, _HALVES, strict=True):
        p, q = np.nonzero(plane)
        lay(partners, _first_cells(p, q, order, offset), direction)
    return partners
