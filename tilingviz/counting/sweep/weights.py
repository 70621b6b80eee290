"""Weights on the entries of a Kasteleyn matrix, and what they make of an elimination."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.model.arrays import Array
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Report
from tilingviz.model.regions.refinement import ONE, Weights
from tilingviz.model.tilings.statistics import VOLUME

# Makes a number of FLINT's from a fraction: `exactly`, or `as_ball`.
Numbers = Callable[[Fraction], Any]


def exactly(value: Fraction) -> flint.fmpq:
    return flint.fmpq(value.numerator, value.denominator)


def as_ball(value: Fraction) -> flint.arb:
    return flint.arb(exactly(value))


@dataclass(frozen=True, eq=False)
class EdgeWeights:
    """Edge e weighs `values[kinds[e]]` times q to the `exponents[e]`. Kind 0 has the value 1."""

    values: tuple[Fraction, ...]
    kinds: Array
    q: Fraction
    exponents: Array

    @staticmethod
    def of(weights: Weights, graph: Graph) -> "EdgeWeights":
        pairs = graph.pairs()
        exponents = VOLUME.of_tiles(graph.lattice, pairs) * (weights.q != 1)
        return EdgeWeights(*weights.of_tiles(pairs), weights.q, exponents)

    @staticmethod
    def of_powers(exponents: Array) -> "EdgeWeights":
        """With q as a variable."""
        return EdgeWeights((ONE,), np.zeros_like(exponents), ONE, exponents)

    def on(self, edges: Array) -> "EdgeWeights":
        return replace(self, kinds=self.kinds[edges], exponents=self.exponents[edges])


class WeightedSweep:
    """Each equation is divided by its pivot's weight, so that the pivots are ±1 again.

    Entry e is then `ratios[r]` times q to the `powers[r]`, where r is `ratio_of[e]`.
    """

    def __init__(self, sweep: Elimination, weights: EdgeWeights) -> None:
        self.sweep, self.weights = sweep, weights
        pivots, size = sweep.pivots[sweep.source.rows], len(weights.values)
        below = np.where(pivots >= 0, weights.kinds[pivots], 0)
        powers = weights.exponents - np.where(pivots >= 0, weights.exponents[pivots], 0)
        codes, self.ratio_of = np.unique(
            (powers * size + weights.kinds) * size + below, return_inverse=True
        )
        self.powers = codes // size**2
        self.ratios = [weights.values[c // size % size] / weights.values[c % size] for c in codes]
        self.pivot_weights = weights.on(sweep.pivots[sweep.pivots >= 0])

    def entries(self, number: Numbers) -> list[Any]:
        """By the numbers in `ratio_of`."""
        q = number(self.weights.q)
        return [number(r) * q**e for r, e in zip(self.ratios, self.powers.tolist(), strict=True)]

    def factors(self, number: Numbers) -> list[Any]:
        """For `Elimination.run`."""
        entries = [None if entry == 1 else entry for entry in self.entries(number)]
        return [entries[index] for index in self.ratio_of[self.sweep.terms].tolist()]

    def expand(
        self, inputs: list[int], outputs: list[int], number: Numbers, report: Report
    ) -> list[list[Any]]:
        """As `Elimination.expand`."""
        matrix = flint.fmpq_mat if number is exactly else flint.arb_mat
        start = {slot: matrix(1, len(inputs)) for slot in inputs}
        for place, slot in enumerate(inputs):
            start[slot][0, place] = 1
        kept, zero = np.array(outputs, np.int64), matrix(1, len(inputs))
        values = self.sweep.run(start, report, keep=kept, factors=self.factors(number), zero=zero)
        return [values[slot].entries() for slot in outputs]
