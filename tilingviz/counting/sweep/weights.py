"""Weights on the entries of a Kasteleyn matrix, and what they make of an elimination."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.regions.refinement import ONE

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
    def of_powers(exponents: Array) -> "EdgeWeights":
        """With q as a variable."""
        return EdgeWeights((ONE,), np.zeros_like(exponents), ONE, exponents)

    def on(self, edges: Array) -> "EdgeWeights":
        return replace(self, kinds=self.kinds[edges], exponents=self.exponents[edges])
