"""Weights on the edges of a graph, or on the entries of its matrix."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from gmpy2 import mpq

from tilingviz.arithmetic.fields import Field
from tilingviz.model.arrays import Indices, Integers


@dataclass(frozen=True, eq=False)
class EdgeWeights:
    """Edge e weighs `values[kinds[e]]` times q to the `exponents[e]`. Kind 0 has the value 1."""

    values: tuple[Fraction, ...]
    kinds: Indices
    q: Fraction
    exponents: Integers

    @staticmethod
    def all_one(edges: int) -> "EdgeWeights":
        zeros = np.zeros(edges, np.int64)
        return EdgeWeights((Fraction(1),), zeros, Fraction(1), zeros)

    def gathered(self, groups: Indices, size: int) -> "EdgeWeights":
        """For each of so many groups, the product over the edges that `groups` puts in it."""
        factors: list[list[int]] = [[] for _ in range(size)]
        for edge in np.flatnonzero(self.kinds).tolist():
            factors[groups[edge]].append(int(self.kinds[edge]))
        places: dict[tuple[int, ...], int] = {(): 0}
        kinds = [places.setdefault(tuple(sorted(own)), len(places)) for own in factors]
        values = (math.prod((self.values[k] for k in own), start=Fraction(1)) for own in places)
        exponents = np.bincount(groups, self.exponents, size).astype(np.int64)
        return EdgeWeights(tuple(values), np.array(kinds, np.int64), self.q, exponents)

    def on(self, edges: Indices) -> "EdgeWeights":
        """The weights of these edges. The number −1 stands for no edge, and weighs 1."""
        kinds, exponents = (np.where(edges < 0, 0, x[edges]) for x in (self.kinds, self.exponents))
        return replace(self, kinds=kinds, exponents=exponents)

    def over(self, divisors: "EdgeWeights") -> "EdgeWeights":
        """The ratios, edge by edge, to other weights with the same `values`."""
        size = len(self.values)
        pairs, kinds = np.unique(self.kinds * size + divisors.kinds, return_inverse=True)
        ratios = (self.values[pair // size] / self.values[pair % size] for pair in pairs)
        exponents = self.exponents - divisors.exponents
        return EdgeWeights((Fraction(1), *ratios), kinds + 1, self.q, exponents)

    def distinct(self) -> tuple["EdgeWeights", Indices]:
        """Each weight once, by increasing exponent, and the place of each edge's among them."""
        keys = self.exponents * len(self.values) + self.kinds
        _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
        return self.on(firsts), places

    def numbers(self, field: Field) -> list[Any]:
        """Each edge's weight, or None where it is 1, which saves a multiplication."""
        (distinct, places), q = self.distinct(), field.number(self.q)
        pairs = zip(distinct.kinds.tolist(), distinct.exponents.tolist(), strict=True)
        numbers = [field.number(self.values[kind]) * q**exponent for kind, exponent in pairs]
        factors = [None if number == 1 else number for number in numbers]
        return [factors[place] for place in places.tolist()]

    def product_of_values(self) -> mpq:
        """The product of all the weights, without their powers of q."""
        uses = np.bincount(self.kinds, minlength=len(self.values)).tolist()
        powers = (mpq(value) ** number for value, number in zip(self.values, uses, strict=True))
        return math.prod(powers, start=mpq(1))
