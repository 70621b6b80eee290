"""Monotone coupling from the past (Propp and Wilson) on a prepared chain."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from tilingviz.arithmetic.cores import Checkpoint, aligned_empty, at_once, shares
from tilingviz.model.arrays import Words
from tilingviz.model.progress import Progress, Report, renamed
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling import flips
from tilingviz.sampling.chain import Chain, state_with
from tilingviz.sampling.lattices import FLIP_RULES
from tilingviz.sampling.routes import random_key

# Words updated in a batch of sweeps: a few milliseconds. Through `height`, routes depend on it.
_BATCH_WORDS = 2_000_000
# The chains are compared after so many. More often, one core would wait much for the other.
_MOST_BATCHES_APART = 40
# Between the two chains, as cores that write to neighbouring memory slow each other.
_SPARE_WORDS = 512
# A biased coin needs about ten digits. If these ever run out, the stretch is run again with more.
_FIRST_DIGITS, _COST_OF_BIAS = 64, 6


def _binary_digits(odds: tuple[Fraction, ...], number: int) -> Words:
    """[odds, digit]: the probability in binary, each digit a word of all ones or of all zeros."""
    scaled = [(o.numerator << number) // (o.numerator + o.denominator) for o in odds]
    digits = [[value >> place & 1 for place in reversed(range(number))] for value in scaled]
    return np.array(digits, np.uint64).reshape(-1, number) * flips.ALL


class Pair:
    """The top and the bottom chain, driven by the same randomness."""

    def __init__(self, chain: Chain, report: Report) -> None:
        self.chain = chain
        size = len(chain.start)
        self._states: Words = aligned_empty(2 * (size + _SPARE_WORDS), np.uint64).reshape(2, -1)
        self.top, self.bottom = self._states[:, :size]
        self._live = state_with(size, chain.words, chain.bits)  # leaves out the halos
        self.tiles = self._ones(chain.start)
        # An edge of a ring costs about four words, and a sweep's set-up about a hundred.
        face_words = len(chain.face_edges) * chain.plane_words
        batch = _BATCH_WORDS // (face_words + 4 * len(chain.ring_starts) + 100) + 1
        self._batch = batch // (_COST_OF_BIAS if chain.odds else 1) + 1
        self._digits = _binary_digits(chain.odds, _FIRST_DIGITS)
        self.load(chain.start)
        self._settle(-1, report)
        self.bottom[:] = self.top
        # Raising the bottom to the top takes about as many sweeps as the lattice is high.
        self.height = self._settle(1, report)
        self._extremes = self._states.copy()
        self.restart()

    def _ones(self, words: Words) -> int:
        return int(np.bitwise_count(words & self._live).sum())

    def _settle(self, force: int, report: Report) -> int:
        """Twist the top chain up or down until it is stuck, and count the sweeps."""
        sweeps, checkpoint = 0, partial(report, Progress("Finding the top and bottom tilings"))
        while True:
            before, step = self.top.copy(), min(sweeps // 16 + 1, self._batch)
            self._advance(1, 0, range(step), checkpoint, force)
            if not self._ones(before ^ self.top):
                return sweeps
            sweeps += step

    def _advance(
        self, chains: int, key: int, times: range, checkpoint: Checkpoint, force: int = 0
    ) -> None:
        """The top chain, or both. With enough to do, each has a core, and makes the same coins."""
        chain = self.chain
        planes = chain.plane_words, chain.face_edges, chain.face_masks
        rings = chain.ring_starts, chain.ring_words, chain.ring_bits

        def digits_suffice(own: range, checkpoint: Checkpoint) -> bool:
            states = self._states[own.start : own.stop].ravel()
            for start in times[:: self._batch]:
                checkpoint()
                sweeps = np.uint64(key), start, min(start + self._batch, times.stop)
                if not flips.advance(states, len(own), planes, rings, *sweeps, force, self._digits):
                    return False
            return True

        least_chains = 1 if 2 * len(times) >= self._batch else 2
        calls = [partial(digits_suffice, own) for own in shares(chains, least_chains)]
        before = self._states.copy() if chain.odds else self._states
        while not all(at_once(calls, checkpoint)):
            self._states[:] = before
            self._digits = _binary_digits(chain.odds, 2 * self._digits.shape[1])

    def restart(self) -> None:
        self._states[:] = self._extremes
        self._met = False

    def load(self, state: Words) -> None:
        """Put both chains in one state."""
        self.top[:] = self.bottom[:] = state
        self._met = True

    def gap(self) -> float:
        """The share of the varying tiles on which the chains differ."""
        return 0.0 if self._met else self._ones(self.top & ~self.bottom) / max(self.tiles, 1)

    def run(self, seed: int, start: int, stop: int, report: Report, stream: str = "flips") -> None:
        """Advance from one time to a later one."""
        key = random_key(seed, stream)
        step = min(_MOST_BATCHES_APART * self._batch, max((stop - start) // 8, 64))
        for time in range(start, stop, step):
            gap = self.gap()
            progress = Progress(f"Started {-start:,} sweeps back; {1 - gap:.1%} coalesced", 1 - gap)
            self._met = not gap  # chains that have met stay together, so one will do
            times = range(time, min(time + step, stop))
            self._advance(1 if self._met else 2, key, times, partial(report, progress))
        if self._met:
            self.bottom[:] = self.top

    def likely_start(self) -> int:
        """Sweeps that usually suffice. The sample is the same from any start that coalesces."""
        # Mixing takes on the order of h² log h sweeps at height h (Wilson); 1.3 is measured.
        by_height = 1.3 * self.height**2 * math.log(self.height + 2)
        by_area = FLIP_RULES[self.chain.region.row_lattice].sweeps_a_tile * self.tiles
        # Under a bias the chains drift together, at a speed that grows with it.
        odds = float(self.chain.odds[0]) if self.chain.odds else 1.0
        by_drift = 12 * self.height / max(abs(odds - 1) / (odds + 1), 1e-9)
        return max(int(min(by_height, by_area, by_drift)), 32)

    def meets_in_trial(self, report: Report) -> bool:
        """Whether the chains meet in good time, under randomness that no sample ever uses."""
        # Three times the usual start, in twelve stretches. These numbers decide a seed's route.
        stretch = max(self.likely_start(), 4000) // 4
        for time in range(0, 12 * stretch, stretch):
            self.run(0, time, time + stretch, renamed(report, "Trying the holes' twists"), "trial")
            if not self.gap():
                return True
        return False

    def sample(self, seed: int, method: str, report: Report) -> Tiling:
        back = self.likely_start()
        while True:
            self.restart()
            self.run(seed, -back, 0, report)
            if not self.gap():
                return self.chain.tiling(self.top, seed, method)
            back += back // 2  # the first guess is seldom far short
