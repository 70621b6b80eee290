"""Generalised domino shuffling (Propp) with any weights, of a region inside an Aztec diamond.

A run that lays a forbidden domino is rejected, and another begins.

The reduced weights are rounded, and rejection makes up for that too. Say that a domino's weight
should have been w and was taken as v. Once it has slid into the next order, the run goes on with
the probability w / (v (1 + `_SLACK`)). The tiling of each order then has exactly the distribution
of that order's weights. This test is all but certain to pass. Like a coin, it is nearly always
settled by the first digits of a uniform number, and otherwise in balls.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision
from tilingviz.arithmetic.fields import BALLS
from tilingviz.model.arrays import Mask
from tilingviz.model.geometry.cells import directions_of, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.partners import lay
from tilingviz.sampling.aztec_shuffle import partners_from, shuffle
from tilingviz.sampling.diamond_weights import DiamondWeights
from tilingviz.sampling.embedding import Embedding
from tilingviz.sampling.reduction import THRESHOLD_BITS, BlockWeights, Thresholds, fits_in_memory
from tilingviz.sampling.routes import random_bytes, random_key

# Over the relative error of a reduced weight, which is that of at most seven roundings by 2⁻⁵³.
_SLACK = Fraction(1, 2**48)
# A block is settled in balls if its draw is this near to its threshold, or to the greatest draw.
_MARGIN = 1


class _Rejected(Exception):
    """The run has to begin again."""


class WeightedShuffle:
    """All that depends on the region alone, shared by its samples."""

    def __init__(self, region: Region, embedding: Embedding, report: Report) -> None:
        self._region, self._embedding, self._report = region, embedding, report
        self._weights = DiamondWeights(region, embedding, report)
        self._top = self._weights.rounded
        self._kept: list[Thresholds] = []
        if fits_in_memory(1, embedding.order):
            self._kept = list(self._top.rising_thresholds(1, report))

    def _tiling_of_the_diamond(self, seed: int) -> Mask:
        for attempt in itertools.count():
            key = random_key(seed, f"weighted shuffle {attempt}")
            rising = iter(self._kept or self._top.rising_thresholds(1, self._report))
            coins = partial(self._coins, rising, np.random.PCG64(key), key)
            with suppress(_Rejected):
                planes = shuffle(self._embedding.order, coins, self._report)
                if not (planes & self._weights.is_forbidden).any():
                    break
                from tilingviz.model.graphs.matching import tileable_structure  # SciPy is slow

                tileable_structure(self._region)  # all but certain to say why there is no tiling
        return planes

    def partners(self, seed: int) -> Grid:
        """A sample, on the region's box."""
        whole = partners_from(self._tiling_of_the_diamond(seed))
        box = self._region.shape.box
        partners = whole.shifted(*self._embedding.centre).on(box)
        partners.values[~self._region.left_to_tile().on(box).values] = 0
        fixed = tile_array(self._region.fixed_tiles)
        lay(partners, fixed[:, 0], directions_of(fixed))
        return partners

    def _coins(
        self,
        rising: Iterator[Thresholds],
        source: np.random.PCG64,
        key: int,
        dominoes: list[Mask],
        empty: Mask,
    ) -> Mask:
        """Each block draws a number: for its coin if it is empty, and else for its test."""
        thresholds, order = next(rising), len(empty)
        raw = source.random_raw(empty.size // 2 + 1).astype("<u8", copy=False).view("<u4")
        draws = raw[: empty.size].reshape(empty.shape) >> (32 - THRESHOLD_BITS)
        coins = draws < thresholds
        # The subtraction wraps round, so that one comparison looks both ways.
        is_near = draws + _MARGIN - thresholds <= 2 * _MARGIN
        is_high = draws >= 2**THRESHOLD_BITS - _MARGIN
        is_unsettled = (empty & is_near) | (~empty & is_high)
        if not is_unsettled.any():
            return coins
        own = self._top.reduced_to(order, self._report)
        below = own.reduced_to(order - 1, self._report)
        for p, q in np.argwhere(is_unsettled).tolist():
            block = partial(self._block, own, p, q)
            is_below = partial(_is_below, int(draws[p, q]), key, f"block {order} {p} {q}")
            halves = [half for half, laid in enumerate(dominoes) if laid[p, q]]
            if not halves:
                coins[p, q] = is_below(partial(_chance_of_horizontal, block))
            elif not is_below(partial(_chance_to_go_on, block, below, halves, p, q)):
                raise _Rejected
        return coins

    def _block(self, weights: BlockWeights, p: int, q: int) -> list[flint.arb]:
        """Its four weights. The top order's are the region's own, which were rounded too."""
        if weights.order < self._top.order:
            return [_ball(weights, half, p, q) for half in range(4)]
        return self._weights.block(p, q)


def _ball(weights: BlockWeights, half: int, p: int, q: int) -> flint.arb:
    power = flint.arb((1, int(weights.exponents[half, p, q])))
    return flint.arb(float(weights.mantissas[half, p, q])) * power


def _chance_of_horizontal(block: Callable[[], list[flint.arb]]) -> flint.arb:
    top, bottom, right, left = block()
    return top * bottom / (top * bottom + right * left)


def _chance_to_go_on(
    block: Callable[[], list[flint.arb]], below: BlockWeights, halves: list[int], p: int, q: int
) -> flint.arb:
    """With these halves in block (p, q), which were laid with the weights of the order `below`."""
    top, bottom, right, left = weights = block()
    divisor = (top * bottom + right * left) * BALLS.number(1 + _SLACK)
    came_from = (p - 1, q - 1), (p, q), (p - 1, q), (p, q - 1)
    ratios = (weights[half] / divisor / _ball(below, half, *came_from[half]) for half in halves)
    return math.prod(ratios, start=flint.arb(1))


def _is_below(draw: int, key: int, name: str, chance: Callable[[], flint.arb]) -> bool:
    """Whether a uniform number is below the chance. The draw is its first digits, and the key
    and the name give as many more as it takes.
    """
    length = 8
    while True:
        digits = (draw << 8 * length) + int.from_bytes(random_bytes(key, name, length))
        with precision(128 + 8 * length):
            scaled = chance() * 2 ** (THRESHOLD_BITS + 8 * length)
            if scaled > digits + 1 or scaled < digits:
                return bool(scaled > digits)
        length *= 2
