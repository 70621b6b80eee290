"""Decides the edges across a cut exactly, one at a time, from their conditional probabilities."""

from collections.abc import Callable, Sequence
from functools import partial

import flint
import numpy as np

from tilingviz.arithmetic.balls import (
    TooFewBitsError,
    as_array,
    as_matrix,
    precision,
    solve,
    trying_precision,
)
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.gradings import Held
from tilingviz.counting.sweep.inverse import correlation_kernel
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.arrays import Indices, LongNumbers
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Progress, Report
from tilingviz.sampling.routes import random_bytes

# A few nearly always do. But in a Pfaffian a level can be far rarer than both its neighbours.
_MOST_ATTEMPTS = 2000


class Cut:
    """Some of a graph's edges. Which of them a random matching uses is a determinantal process.

    Without two colours, an edge has two entries in the matrix, and both follow its one decision.
    If a sum is `held`, all the edges that add to it must come first.
    """

    def __init__(self, graph: PlaneGraph, edges: Indices, held: Held | None = None) -> None:
        self._sweep = Elimination.of(kasteleyn_matrix(graph))
        mirrors = [edges + len(graph.ends)] if graph.blacks is None else []
        self._entries = np.stack([edges, *mirrors], axis=1)
        self._each = self._entries.shape[1]
        self._numbers = np.trim_zeros(held.grading.numbers[edges], "b") if held else edges[:0]
        self._wanted = held.wanted if held else 0
        # First tries. It is the sweep that loses the most, so the decisions need fewer.
        self._bits, self._deciding_bits = 128 + 8 * self._sweep.order, 128
        self._kernel: LongNumbers | None = None
        self._by_power: dict[int, LongNumbers] = {}  # the first edges' kernel, for z = 2 to this

    def decide(self, seed: int, draws: list[int], report: Report) -> list[bool]:
        """Whether each edge is used. `draws` number the uniform variates, one for each edge.

        When a ball and its variate overlap, both are refined, so no answer rests on precision.
        """
        while True:
            with trying_precision(self._bits):
                if self._kernel is None:
                    found = correlation_kernel(self._sweep, self._entries.ravel(), report)
                    self._kernel = as_array(found)
                with precision(self._deciding_bits):
                    first = self._with_the_held_sum(self._kernel, seed, report)
                    names = [f"cut {draw}" for draw in draws[len(first) :]]
                    rest = self._conditioned(self._kernel, first)
                    return first + self._decided(rest, names, partial(self._is_used, seed, report))
            self._deciding_bits, self._by_power = 2 * self._deciding_bits, {}
            if self._kernel is None or self._deciding_bits > self._bits:
                self._bits, self._kernel = 2 * self._bits, None

    def _with_the_held_sum(self, kernel: LongNumbers, seed: int, report: Report) -> list[bool]:
        """The first edges are decided again and again, until they have the wanted sum.

        A weight z to the sum changes nothing among the matchings that have it, whatever z is. So
        z may be steered by the failures: in steps that grow until they overshoot, and then shrink.
        """
        size, decide = len(self._numbers) * self._each, partial(self._is_used, seed, report)
        power, step = 0, 0
        for attempt in range(_MOST_ATTEMPTS):
            names = [f"level {attempt} {edge}" for edge in range(len(self._numbers))]
            if power not in self._by_power:
                exponents = np.repeat(power * self._numbers, self._each)
                self._by_power[power] = _reweighted(kernel[:size, :size], exponents)
            outcome = self._decided(self._by_power[power], names, decide)
            direction = int(np.sign(self._wanted - self._numbers[np.array(outcome, bool)].sum()))
            if not direction:
                return outcome
            step = 2 * step if step * direction > 0 else direction * max(abs(step) // 4, 1)
            power += step
        raise InputError(
            f"under these weights the level is too rare to be sampled: "
            f"{_MOST_ATTEMPTS:,} tries missed it"
        )

    def _decided(
        self, kernel: LongNumbers, names: Sequence[str], decide: Callable[[flint.arb, str], bool]
    ) -> list[bool]:
        """The first half of the edges and then the second, which makes a few large products."""
        if len(names) <= 1:
            return [decide(kernel[0, 0], name) for name in names]
        half = len(names) // 2
        size = half * self._each
        first = self._decided(kernel[:size, :size], names[:half], decide)
        return first + self._decided(self._conditioned(kernel, first), names[half:], decide)

    def _is_used(self, seed: int, report: Report, probability: flint.arb, name: str) -> bool:
        report(Progress("Exact cut"))
        # In bytes. The variate has half as many bits as the balls have.
        length = self._deciding_bits // 16
        variate = int.from_bytes(random_bytes(seed, name, length))
        scaled = probability * (1 << 8 * length)
        if not (scaled > variate + 1 or scaled < variate):
            raise TooFewBitsError
        return bool(scaled > variate + 1)

    def _conditioned(self, kernel: LongNumbers, first: list[bool]) -> LongNumbers:
        """The kernel of the later edges, given those that come first. It is a Schur complement."""
        size = len(first) * self._each
        if size in (0, len(kernel)):
            return kernel[size:, size:]
        unused = np.diag(np.where(np.repeat(first, self._each), 0, 1)).astype(object)
        pivots = kernel[:size, :size] - unused
        solved = solve(as_matrix(pivots), as_matrix(kernel[:size, size:]))
        return as_array(as_matrix(kernel[size:, size:]) - as_matrix(kernel[size:, :size]) * solved)


def _reweighted(kernel: LongNumbers, exponents: Indices) -> LongNumbers:
    """The kernel L once the entries weigh D, which is 2 to these: D L (1 + (D − 1) L)⁻¹."""
    if not exponents.any():
        return kernel
    weighted = kernel * np.array([[flint.arb(2) ** power] for power in exponents.tolist()])
    identity = np.eye(len(kernel), dtype=object)
    return as_array(solve(as_matrix((identity + weighted - kernel).T), as_matrix(weighted.T))).T
