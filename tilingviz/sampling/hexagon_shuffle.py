"""Borodin and Gorin's shuffling (arXiv:0804.3071), for the plain (a, b, c) hexagon.

A tiling is b paths that climb a + c rows, each step left or right. One round turns a uniform
family with S right steps a path into a uniform one with S + 1.
"""

import numpy as np

from tilingviz.arithmetic.compiled import kernel
from tilingviz.model.arrays import Bytes, Floats, Integers
from tilingviz.model.geometry.cells import DOWN, LEFT, RIGHT
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Progress, Report
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.partners import lay
from tilingviz.sampling.routes import random_key
from tilingviz.sampling.splitmix import GOLDEN, scramble


@kernel
def _round(paths: Integers, rights: int, key: np.uint64, odds: Floats, chosen: Bytes) -> None:
    """From `rights` right steps in each path to one more, a row at a time from the bottom.

    `paths[row, i]` is the place of path i, its particle. One that is level with the particle below
    is free to stay or to move right; the others have no choice. `odds` and `chosen` are scratch.
    """
    rows, count = paths.shape[0] - 1, paths.shape[1]
    for row in range(rows):
        below, here = paths[row], paths[row + 1]
        offset = rows - row - rights - 1
        counter = key + np.uint64((rights * rows + row) * count) * GOLDEN
        for i in range(count):
            odds[i] = (here[i] + 1) / (here[i] + offset)
        # In a block of adjacent free particles, the first j stay with a weight that is a product
        # over them. One pass picks j as a reservoir sampler would; `total` is the weight of all
        # choices so far over that of the latest.
        total, next_place = 1.0, -1
        for i in range(count):
            free = here[i] == below[i]
            total = 1.0 + (total if here[i] == next_place else 1.0) * odds[i]
            next_place = here[i] + 1 if free else -1
            # The top 53 bits, which a double holds exactly.
            uniform = np.int64(scramble(counter + np.uint64(i) * GOLDEN) >> np.uint64(11))
            chosen[i] = (uniform * total < 2.0**53) & free
        stays, next_place = False, -1
        for i in range(count - 1, -1, -1):
            place = here[i]
            free = place == below[i]
            stays = (chosen[i] != 0) | (stays & free & (place == next_place))
            next_place = place - 1
            here[i] = max(place, below[i]) + np.int32(free & (not stays))


def shuffle(shape: Hexagon, seed: int, report: Report) -> Grid:
    a, b, c = shape.short_sides
    paths = np.tile(np.arange(b, dtype=np.int32), (a + c + 1, 1))
    key = np.uint64(random_key(seed, "shuffle"))
    for rights in range(a):
        report(Progress("Shuffling", rights / a))
        _round(paths, rights, key, np.empty(b), np.empty(b, np.uint8))
    partners = Grid.zeros(shape.box, np.uint8)
    y = np.broadcast_to(np.arange(a + c)[:, None], (a + c, b))
    cells = np.stack([2 * paths[:-1] - y, y], axis=-1).reshape(-1, 2)
    lay(partners, cells, np.where(np.diff(paths, axis=0).ravel(), RIGHT, LEFT))
    rest = shape.mask().values & shape.box.black() & (partners.values == 0)
    lay(partners, partners.cells(rest), DOWN)
    return partners
