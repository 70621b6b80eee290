"""The total weight of a bipartite graph's perfect matchings: a fraction, or a polynomial in q."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import flint
import numpy as np
from gmpy2 import mpq, mpz

from tilingviz.arithmetic.fields import FRACTIONS
from tilingviz.arithmetic.interpolation import interpolate
from tilingviz.arithmetic.residues import chinese_remainder, residues_of
from tilingviz.counting.sweep.determinant import absolute_determinant
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import reduced_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.progress import Progress, Report

# A graph with no more edges than this is done in fractions before Numba could load.
_MOST_EDGES_IN_FRACTIONS = 600


@dataclass(frozen=True, eq=False)
class TotalWeight:
    """Each matching's power of q is one of the `powers`, and the least of them is divided out.

    To be found from residues, the total is first made whole. It is multiplied by q's denominator to
    the degree, and by a common denominator for each black vertex that has a weighted edge.
    """

    graph: PlaneGraph
    powers: range

    @property
    def _weights(self) -> EdgeWeights:
        assert self.graph.weights is not None
        return self.graph.weights

    @property
    def _degree(self) -> int:
        return len(self.powers) - 1

    @cached_property
    def _values(self) -> list[Fraction]:
        return [self._weights.values[kind] for kind in np.union1d(self._weights.kinds, [0])]

    @cached_property
    def _common_denominator(self) -> int:
        return math.lcm(*(value.denominator for value in self._values))

    @cached_property
    def _weighted_blacks(self) -> int:
        return len(np.unique(self.graph.ends[self._weights.kinds > 0, 0]))

    def bits_of_a_matching(self) -> float:
        """A bound on what one matching adds to the whole number."""
        q, heaviest = self._weights.q, math.ceil(max(self._values) * self._common_denominator)
        of_q = self._degree * math.log2(max(q.numerator, q.denominator))
        return of_q + self._weighted_blacks * math.log2(heaviest)

    def value(self, report: Report) -> mpq:
        sweep = Elimination.of(kasteleyn_matrix(self.graph))
        if len(self.graph.ends) > _MOST_EDGES_IN_FRACTIONS:
            return self._from_residues(sweep, report)
        reduced = abs(flint.fmpq_mat(reduced_matrix(sweep, report, FRACTIONS)).det())
        pivots = self._weights.on(sweep.pivots)
        of_q = mpq(pivots.q) ** (int(pivots.exponents.sum()) - self.powers.start)
        return mpq(int(reduced.p), int(reduced.q)) * pivots.product_of_values() * of_q

    def _from_residues(self, sweep: Elimination, report: Report) -> mpq:
        from tilingviz.counting.sweep.in_residues import determinants, suitable_primes

        q, matchings = self._weights.q, absolute_determinant(sweep, report)
        bits = matchings.bit_length() + math.ceil(self.bits_of_a_matching()) + 2
        divisors = math.prod(w.numerator * w.denominator for w in (q, *self._weights.values))
        primes = suitable_primes(sweep, bits, coprime_to=divisors)
        points = np.array(residues_of(q, primes))[:, None]
        found = determinants(sweep, primes, points, self.powers.start, report)[:, 0].tolist()
        degree, common, blacks = self._degree, self._common_denominator, self._weighted_blacks
        residues = [
            value * pow(q.denominator, degree, p) * pow(common, blacks, p)
            for value, p in zip(found, primes, strict=True)
        ]
        report(Progress("Putting the residues together"))
        denominator = mpz(q.denominator) ** degree * mpz(common) ** blacks
        return mpq(abs(chinese_remainder(residues, primes)), denominator)


def matchings_by_power(graph: PlaneGraph, powers: range, report: Report) -> list[int]:
    """How many matchings have each of the `powers` of q, which must include all that occur."""
    sweep = Elimination.of(kasteleyn_matrix(graph))
    total = absolute_determinant(sweep, report)
    if len(powers) == 1:
        return [total]
    from tilingviz.counting.sweep.in_residues import determinants, suitable_primes

    primes = suitable_primes(sweep, total.bit_length() + 1)
    points = np.tile(np.arange(1, len(powers) + 1), (len(primes), 1))
    values = determinants(sweep, primes, points, powers.start, report)
    return list(map(abs, interpolate(values, primes, report)))
