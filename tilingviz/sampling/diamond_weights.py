"""The weight of each domino of the diamond round a region.

The region's own tiles have their weights, and the dominoes outside it weigh 1. Any other is
forbidden, and weighs ε: a power of 2 so small that it all but never comes up.
"""

import math

import flint
import numpy as np

from tilingviz.arithmetic.balls import precision
from tilingviz.arithmetic.fields import BALLS
from tilingviz.counting.drawing import edge_weights
from tilingviz.model.arrays import Indices, Mask
from tilingviz.model.geometry.cells import DIRECTIONS, directions_of, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Progress, Report
from tilingviz.model.regions.region import Region
from tilingviz.sampling.aztec_shuffle import block_dominoes
from tilingviz.sampling.embedding import Embedding
from tilingviz.sampling.reduction import BlockWeights

# Between two reports: some tens of milliseconds.
_BLOCKS_A_STRIP = 20_000


class DiamondWeights:
    """Its arrays are [half, p, q], as in `aztec_shuffle`."""

    def __init__(self, region: Region, embedding: Embedding, report: Report) -> None:
        self._region, self._embedding, order = region, embedding, embedding.order
        self._inside = region.left_to_tile()
        # For each cell and direction, whether a barrier's first cell is there.
        box, barriers = self._inside.box, tile_array(region.barrier_tiles)
        self._barred = Grid(box.x, box.y, np.zeros((box.height, box.width, len(DIRECTIONS)), bool))
        self._barred.values[*self._barred.index(barriers[:, 0]), directions_of(barriers)] = True

        shape, step = (4, order, order), _BLOCKS_A_STRIP // order + 1
        self.rounded = mantissas, exponents = BlockWeights(
            np.empty(shape), np.empty(shape, np.int64)
        )
        self.is_forbidden = np.empty(shape, bool)
        for first in range(0, order, step):
            report(Progress("Weighing the tiles", first / order))
            rows, strip = range(order)[first : first + step], np.s_[:, first : first + step]
            with precision(128):
                balls, kinds, self.is_forbidden[strip] = self._weighed(rows, range(order))
                own = list(map(_mantissa_and_exponent, balls))
            mantissas[strip], exponents[strip] = (
                np.take(part, kinds) for part in zip(*own, strict=True)
            )
        # There are fewer than 2 tilings for each domino, so ε outweighs all the rest by 2⁶⁴.
        spread = int(exponents.max(initial=0) - exponents.min(initial=0)) + 2
        self._log_of_epsilon = -spread * order * (order + 1) - 64
        exponents[self.is_forbidden] = self._log_of_epsilon

    def block(self, p: int, q: int) -> list[flint.arb]:
        """Its four weights, to the precision that is in force."""
        balls, kinds, is_forbidden = self._weighed(range(p, p + 1), range(q, q + 1))
        balls.append(flint.arb((1, self._log_of_epsilon)))
        return [balls[kind] for kind in np.where(is_forbidden, -1, kinds).flat]

    def _weighed(self, rows: range, columns: range) -> tuple[list[flint.arb], Indices, Mask]:
        """Of these blocks' dominoes: the different weights, with 1 in place of ε; the place of each
        domino's among them; and which are forbidden.
        """
        dominoes = block_dominoes(self._embedding.order, rows, columns) + self._embedding.centre
        first_is_in, second_is_in = np.moveaxis(self._inside.at(dominoes), -1, 0)
        is_own = first_is_in & second_is_in
        tiles = dominoes[is_own]
        firsts, directions = tiles[:, 0], directions_of(tiles)
        is_allowed = self._region.row_lattice.has_side(firsts, directions)
        is_allowed &= ~self._barred.values[*self._barred.index(firsts), directions]
        is_own[is_own.copy()] = is_allowed
        balls, kinds = [flint.arb(1)], np.zeros(is_own.shape, np.int64)
        if weights := edge_weights(self._region, tiles[is_allowed]):
            distinct, places = weights.distinct()
            balls += [balls[0] if ball is None else ball for ball in distinct.numbers(BALLS)]
            kinds[is_own] = 1 + places
        return balls, kinds, (first_is_in | second_is_in) & ~is_own


def _mantissa_and_exponent(ball: flint.arb) -> tuple[float, int]:
    whole, exponent = ball.mid().man_exp()
    fraction, more = math.frexp(int(whole))
    return 2 * fraction, int(exponent) + more - 1
