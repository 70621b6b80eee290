"""Generalised domino shuffling (Propp) with a short pattern: which way each new pair lies.

Reduced weights keep their period, so each order has only a few different probabilities.
"""

import math
from functools import partial

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision
from tilingviz.arithmetic.fields import BALLS, FRACTIONS, Field
from tilingviz.model.arrays import LongNumbers, Mask
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.refinement import Weights
from tilingviz.sampling.aztec_shuffle import Coins, block_dominoes
from tilingviz.sampling.routes import random_below, random_key


class PeriodicBirths:
    """A coin is the first `bits` of a uniform number. It is compared with a ball round the
    probability, and if that does not settle it, the exact fraction does.
    """

    def __init__(self, weights: Weights, order: int, report: Report, bits: int = 62) -> None:
        period = math.lcm(*weights.period)
        values, kinds = weights.of_tiles(
            tile_array(block_dominoes(order, range(period), range(period)))
        )
        # [half, p, q], in one period of the largest order.
        self._weights = np.array(values, object)[kinds].reshape(4, period, period)
        self._order, self._bits = order, bits
        # A step loses less than two bits, as nothing is ever subtracted.
        with precision(128 + 3 * order):
            levels = self._probabilities(BALLS, report)
            self._bounds = [
                np.array([_floors(ball * 2**bits) for ball in level.flat]) for level in levels
            ]
        self._exact: list[LongNumbers] = []

    def _probabilities(self, field: Field, report: Report) -> list[LongNumbers]:
        """For each order from 1 up, that a new pair is horizontal. Weights slide like dominoes."""
        top, bottom, right, left = np.frompyfunc(field.number, 1, 1)(self._weights)
        levels = []
        for done in range(self._order):
            report(Progress("Reducing the weights", done / self._order))
            total = top * bottom + right * left
            levels.append(top * bottom / total)
            top, right = np.roll(top / total, (-1, -1), (0, 1)), np.roll(right / total, -1, 0)
            bottom, left = bottom / total, np.roll(left / total, -1, 1)
        return levels[::-1]

    def coins(self, seed: int, report: Report) -> Coins:
        return partial(self._tossed, np.random.PCG64(random_key(seed, "shuffle")), seed, report)

    def _tossed(
        self, source: np.random.PCG64, seed: int, report: Report, _: list[Mask], empty: Mask
    ) -> Mask:
        size, period, (p, q) = len(empty), self._weights.shape[1], np.nonzero(empty)
        places = p % period * period + q % period
        draws = (source.random_raw(len(p)) >> np.uint64(64 - self._bits)).astype(np.int64)
        low, high = self._bounds[size - 1][places].T
        coins = np.zeros_like(empty)
        coins[p, q] = draws < low
        for index in np.flatnonzero((low <= draws) & (draws <= high)).tolist():
            self._exact = self._exact or self._probabilities(FRACTIONS, report)
            rest = self._exact[size - 1].flat[places[index]] * 2**self._bits - int(draws[index])
            is_below = random_below(int(rest.q), seed, f"birth {size} {index}") < rest.p
            coins[p[index], q[index]] = is_below
        return coins


def _floors(ball: flint.arb) -> tuple[int, int]:
    return int(ball.lower().floor().unique_fmpz()), int(ball.upper().floor().unique_fmpz())
