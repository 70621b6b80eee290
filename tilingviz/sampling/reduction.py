"""Propp's reduction of an Aztec diamond's weights, order by order, in doubles of unlimited range.

A block has the total D = top × bottom + right × left. A new pair in it is horizontal with the
probability top × bottom / D, and the order below has each of its weights divided by D.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tilingviz.arithmetic.compiled import helper, kernel
from tilingviz.arithmetic.cores import Checkpoint, at_once, shares
from tilingviz.model.arrays import Floats, Integers
from tilingviz.model.progress import Progress, Report
from tilingviz.sampling.aztec_shuffle import windows

# [p, q]: the probability of a horizontal pair, rounded down to `THRESHOLD_BITS` binary digits.
Thresholds = NDArray[np.uint32]
THRESHOLD_BITS = 31
# In memory at once, which is 256 MB. Beyond that, some orders are reduced more than once.
MOST_THRESHOLDS = 64_000_000
_LEAST_BLOCKS_A_THREAD = 100_000
# A double has 52 bits of fraction, and above them its exponent plus 1023.
_FRACTION_BITS, _BIAS = 52, 1023


class BlockWeights(NamedTuple):
    """[half, p, q]: a weight is its mantissa, from 1 to 2, times 2 to its exponent."""

    mantissas: Floats
    exponents: Integers

    @property
    def order(self) -> int:
        return int(self.mantissas.shape[1])

    def reduced_to(self, order: int, report: Report) -> "BlockWeights":
        work = self._copy()
        for _ in work._reduce(order, report):
            pass
        return BlockWeights(*(np.stack(windows(part, order)) for part in work))

    def rising_thresholds(self, lowest: int, report: Report) -> Iterator[Thresholds]:
        """Those of each order from the `lowest` up to this one.

        They are found from the top down. If they are too many to keep, the lower half of them is
        handed out first, and the upper half is then found again.
        """
        if fits_in_memory(lowest, self.order):
            kept = list(self._copy()._reduce(lowest - 1, report))
            while kept:
                yield kept.pop()
        else:
            middle = int(((lowest**3 + self.order**3) / 2) ** (1 / 3))
            yield from self.reduced_to(middle, report).rising_thresholds(lowest, report)
            yield from self.rising_thresholds(middle + 1, report)

    def _copy(self) -> "BlockWeights":
        return BlockWeights(self.mantissas.copy(), self.exponents.copy())

    def _reduce(self, order: int, report: Report) -> Iterator[Thresholds]:
        """In place, until that order's windows hold its weights. Yields those of each one above."""
        for size in range(self.order, order, -1):
            done = (self.order**3 - size**3) / (self.order**3 - order**3)
            checkpoint = partial(report, Progress("Reducing the weights", done))
            thresholds = np.empty((size, size), np.uint32)
            rows = shares(size, _LEAST_BLOCKS_A_THREAD // size)
            at_once([partial(self._divide, thresholds, own) for own in rows], checkpoint)
            yield thresholds

    def _divide(self, thresholds: Thresholds, rows: range, checkpoint: Checkpoint) -> None:
        checkpoint()
        _divide_by_totals(self.mantissas, self.exponents, thresholds, rows.start, rows.stop)


def fits_in_memory(lowest: int, highest: int) -> bool:
    """Whether the thresholds of these orders can all be kept."""
    return highest**3 - lowest**3 <= 3 * MOST_THRESHOLDS


@helper
def _power_of_two(exponent: int) -> Any:
    """Below 2⁻¹⁰⁰⁰ it stays there, which in a sum with 1 is far less than a rounding error."""
    return np.int64((max(exponent, -1000) + _BIAS) << _FRACTION_BITS).view(np.float64)


@helper
def _store(mantissas: Floats, exponents: Integers, q: int, value: float, exponent: int) -> None:
    """The weight `value` × 2 to the `exponent`."""
    excess = (np.float64(value).view(np.int64) >> _FRACTION_BITS) - _BIAS
    mantissas[q], exponents[q] = value * _power_of_two(int(-excess)), exponent + excess


@helper
def _rows(planes: Any, size: int, p: int) -> Any:
    """Row p of each of the `windows`."""
    high = planes.shape[1] - size
    return planes[0, high + p][high:], planes[1, p], planes[2, high + p], planes[3, p][high:]


@kernel
def _divide_by_totals(
    mantissas: Floats, exponents: Integers, thresholds: Thresholds, start: int, stop: int
) -> None:
    """In these rows of the order that is the size of `thresholds`, which are filled in."""
    size = len(thresholds)
    for p in range(start, stop):
        top, bottom, right, left = _rows(mantissas, size, p)
        of_top, of_bottom, of_right, of_left = _rows(exponents, size, p)
        for q in range(size):
            of_horizontal, of_vertical = of_top[q] + of_bottom[q], of_right[q] + of_left[q]
            of_total = max(of_horizontal, of_vertical)
            horizontal = top[q] * bottom[q] * _power_of_two(of_horizontal - of_total)
            vertical = right[q] * left[q] * _power_of_two(of_vertical - of_total)
            scale = 1 / (horizontal + vertical)
            thresholds[p, q] = np.uint32(horizontal * scale * 2.0**THRESHOLD_BITS)
            _store(top, of_top, q, top[q] * scale, of_top[q] - of_total)
            _store(bottom, of_bottom, q, bottom[q] * scale, of_bottom[q] - of_total)
            _store(right, of_right, q, right[q] * scale, of_right[q] - of_total)
            _store(left, of_left, q, left[q] * scale, of_left[q] - of_total)
