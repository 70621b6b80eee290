"""Borodin and Gorin's shuffling (arXiv:0804.3071), for the plain (a, b, c) hexagon.

A tiling is b paths that climb a + c rows, each step left or right. One round turns a uniform
family with S right steps a path into a uniform one with S + 1.
"""

from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue

import numpy as np

from tilingviz.arithmetic.compiled import kernel
from tilingviz.arithmetic.cores import Checkpoint, at_once, shares
from tilingviz.model.arrays import Floats, Integers, Mask
from tilingviz.model.geometry.cells import DOWN, LEFT, RIGHT
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Progress, Report
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.partners import lay
from tilingviz.sampling.routes import random_key
from tilingviz.sampling.splitmix import GOLDEN, scramble

# Particles in a band of rows. A round of fewer is too short to be worth handing on to a thread.
_LEAST_PARTICLES_A_THREAD = 15_000
_POLL_SECONDS = 0.01


@kernel
def _round(
    paths: Integers,
    first_row: int,
    rows: int,
    rights: int,
    key: np.uint64,
    scratch: tuple[Integers, Integers, Floats, Mask],
) -> None:
    """From `rights` right steps in each path to one more, a row at a time from the bottom.

    `paths` is a band of the hexagon's `rows`, and its first row has had this round already.
    `paths[row, i]` is the place of path i, its particle. One that is level with the particle below
    is free to stay or to move right; the others have no choice.
    """
    numbers, places, totals, chosen = scratch  # of the free particles
    count = paths.shape[1]
    for row in range(first_row, first_row + len(paths) - 1):
        below, here = paths[row - first_row], paths[row - first_row + 1]
        offset = rows - row - rights - 1
        counter = key + np.uint64((rights * rows + row) * count) * GOLDEN
        free = 0
        for i in range(count):
            numbers[np.uint64(free)], places[np.uint64(free)] = i, here[i]
            free += here[i] == below[i]
        for i in range(count):
            here[i] = max(here[i], below[i])
        # In a block of adjacent free particles, the first j stay with a weight that is a product
        # of their odds. One pass picks j as a reservoir sampler would; a total is the weight of all
        # choices so far over that of the latest.
        for k in range(free):
            totals[k] = (places[k] + 1) / (places[k] + offset)
        total, next_place = 1.0, -1
        for k in range(free):
            total = 1.0 + (total if places[k] == next_place else 1.0) * totals[k]
            totals[k], next_place = total, places[k] + 1
        for k in range(free):
            # The top 53 bits, which a double holds exactly.
            bits = scramble(counter + np.uint64(numbers[k]) * GOLDEN) >> np.uint64(11)
            chosen[k] = np.int64(bits) * totals[k] < 2.0**53
        stays, next_place = False, -1
        for k in range(free):
            at = np.uint64(free - 1 - k)
            stays, next_place = chosen[at] | (stays & (places[at] == next_place)), places[at] - 1
            here[np.uint64(numbers[at])] += not stays


def _random_paths(shape: Hexagon, key: np.uint64, report: Report) -> Integers:
    """Each core takes a band of rows, and hands its top row up to the next after each round."""
    a, b, c = shape.short_sides
    bottom = np.arange(b, dtype=np.int32)
    bands = shares(a + c, _LEAST_PARTICLES_A_THREAD // max(b, 1))
    handed_up: list[SimpleQueue[Integers]] = [SimpleQueue() for _ in bands]
    begun = [0]

    def shuffled(number: int, checkpoint: Checkpoint) -> Integers:
        band = bands[number]
        paths = np.tile(bottom, (len(band) + 1, 1))
        scratch = np.empty_like(bottom), np.empty_like(bottom), np.empty(b), np.empty(b, bool)
        for rights in range(a):
            checkpoint()
            if number:
                paths[0] = _awaited(handed_up[number - 1], checkpoint)
            else:
                begun[0] = rights
            _round(paths, band.start, a + c, rights, key, scratch)
            handed_up[number].put(paths[-1].copy())
        return paths[1:]

    calls = [partial(shuffled, number) for number in range(len(bands))]
    found = at_once(calls, lambda: report(Progress("Shuffling", begun[0] / max(a, 1))))
    return np.vstack([bottom, *found])


def _awaited(rows: SimpleQueue[Integers], checkpoint: Checkpoint) -> Integers:
    while True:
        with suppress(Empty):
            return rows.get(timeout=_POLL_SECONDS)
        checkpoint()


def shuffle(shape: Hexagon, seed: int, report: Report) -> Grid:
    a, b, c = shape.short_sides
    paths = _random_paths(shape, np.uint64(random_key(seed, "shuffle")), report)
    partners = Grid.zeros(shape.box, np.uint8)
    y = np.broadcast_to(np.arange(a + c)[:, None], (a + c, b))
    cells = np.stack([2 * paths[:-1] - y, y], axis=-1).reshape(-1, 2)
    lay(partners, cells, np.where(np.diff(paths, axis=0).ravel(), RIGHT, LEFT))
    rest = shape.mask().values & shape.box.black() & (partners.values == 0)
    lay(partners, partners.cells(rest), DOWN)
    return partners
