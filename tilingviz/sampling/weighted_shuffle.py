"""Generalised domino shuffling (Propp) with any weights, of a region inside an Aztec diamond.

A domino that is not allowed weighs ε, a power of 2 so small that it all but never comes up. A run
that does lay one is rejected, and another begins.

The reduced weights are rounded, and rejection makes up for that too. Say that a domino's weight
should have been w and was taken as v. Once it has slid into the next order, the run goes on with
the probability w / (v (1 + `_SLACK`)). The tiling of each order then has exactly the distribution
of that order's weights. This test is all but certain to pass. Like a coin, it is nearly always
settled by the first digits of a uniform number, and otherwise in balls.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision
from tilingviz.arithmetic.fields import BALLS
from tilingviz.counting.drawing import edge_weights
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Indices, Mask, Tiles
from tilingviz.model.geometry.cells import RIGHT, UP, directions_between, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.tilings.partners import lay
from tilingviz.sampling.aztec_shuffle import block_dominoes, partners_from, shuffle
from tilingviz.sampling.embedding import Embedding
from tilingviz.sampling.reduction import THRESHOLD_BITS, BlockWeights, Thresholds, fits_in_memory
from tilingviz.sampling.routes import random_bytes, random_key

# Over the relative error of a reduced weight, which is that of at most seven roundings by 2⁻⁵³.
_SLACK = Fraction(1, 2**48)
# A block is settled in balls if its draw is this near to its threshold, or to the greatest draw.
_MARGIN = 1
# Kinds of domino, as places in a list of weights. The region's own come before these.
_OUTSIDE, _FORBIDDEN = -2, -1


class _Rejected(Exception):
    """The run has to begin again."""


class WeightedShuffle:
    """All that depends on the region alone, shared by its samples."""

    def __init__(self, region: Region, embedding: Embedding, report: Report) -> None:
        self._region, self._embedding, self._report = region, embedding, report
        report(Progress("Weighing the tiles"))
        tiles = Graph.of(region).pairs()
        weights = edge_weights(region, tiles) or EdgeWeights.all_one(len(tiles))
        report(Progress("Weighing the tiles"))
        self._weights, kinds = weights.distinct()
        self._kinds = _kinds_in_blocks(region, embedding, tiles, kinds, report)
        with precision(128):
            rounded = [_mantissa_and_exponent(ball) for ball in self._allowed_weights()]
        # The diamond has fewer than 2 tilings for each domino, so ε outweighs all else by 2⁶⁴.
        spread = int(np.ptp([exponent for _, exponent in rounded])) + 2
        self._log_of_epsilon = -spread * embedding.order * (embedding.order + 1) - 64
        mantissas, exponents = map(
            np.array, zip(*rounded, (1.0, self._log_of_epsilon), strict=True)
        )
        self._top = BlockWeights(mantissas[self._kinds], exponents[self._kinds])
        self._kept: list[Thresholds] = []
        if fits_in_memory(1, embedding.order):
            self._kept = list(self._top.rising_thresholds(1, report))

    def _allowed_weights(self) -> list[flint.arb]:
        """Of each kind of domino but the last."""
        return [flint.arb(1) if w is None else w for w in [*self._weights.numbers(BALLS), None]]

    def partners(self, seed: int) -> Grid:
        """A sample, on the region's box."""
        for attempt in itertools.count():
            key = random_key(seed, f"weighted shuffle {attempt}")
            rising = (
                iter(self._kept) if self._kept else self._top.rising_thresholds(1, self._report)
            )
            coins = partial(self._coins, rising, np.random.PCG64(key), key)
            try:
                planes = shuffle(self._embedding.order, coins, self._report)
            except _Rejected:
                continue
            if not (self._kinds[planes] == _FORBIDDEN).any():
                break
            from tilingviz.model.graphs.matching import tileable_structure  # SciPy loads slowly

            tileable_structure(self._region)  # it is all but certain that there is no tiling
        whole, (x, y) = partners_from(planes), self._embedding.centre
        box = self._region.shape.box
        partners = Grid(whole.x + x, whole.y + y, whole.values).on(box)
        partners.values[~self._region.left_to_tile().on(box).values] = 0
        fixed = tile_array(self._region.fixed)
        lay(partners, fixed[:, 0], directions_between(fixed[:, 0], fixed[:, 1]))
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
        exact = [*self._allowed_weights(), flint.arb((1, self._log_of_epsilon))]
        return [exact[kind] for kind in self._kinds[:, p, q]]


def _kinds_in_blocks(
    region: Region, embedding: Embedding, tiles: Tiles, kinds: Indices, report: Report
) -> Indices:
    """[half, p, q]: the kind of each domino of the diamond, given those of the region's tiles."""
    order, (x, y) = embedding.order, embedding.centre
    box = Aztec(order, order).box.grown(1)
    inside = region.left_to_tile()
    outside = Grid(inside.x - x, inside.y - y, inside.values).on(box)
    outside = outside.with_values(~outside.values)
    # For each cell, the kinds of the dominoes to its right and above it.
    are_outside = [outside.values & outside.beside(direction) for direction in (RIGHT, UP)]
    starting = np.where(are_outside, _OUTSIDE, _FORBIDDEN).astype(np.int32)

    def places(dominoes: Tiles) -> tuple[Indices, ...]:
        first, second = dominoes[..., 0, :], dominoes[..., 1, :]
        return abs(first[..., 1] - second[..., 1]), *outside.index(np.minimum(first, second))

    starting[places(tiles - (x, y))] = kinds
    report(Progress("Weighing the tiles"))
    return np.stack([starting[places(half)] for half in block_dominoes(order, order)])


def _mantissa_and_exponent(ball: flint.arb) -> tuple[float, int]:
    whole, exponent = ball.mid().man_exp()
    fraction, more = math.frexp(int(whole))
    return 2 * fraction, int(exponent) + more - 1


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
            scaled = chance() * (1 << THRESHOLD_BITS + 8 * length)
            if scaled > digits + 1 or scaled < digits:
                return bool(scaled > digits)
        length *= 2
