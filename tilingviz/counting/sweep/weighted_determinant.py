"""The total weight of a graph's perfect matchings: in all, or for each sum of a grading."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import flint
import numpy as np
from gmpy2 import isqrt, mpq, mpz

from tilingviz.arithmetic.fields import FRACTIONS
from tilingviz.arithmetic.interpolation import interpolate
from tilingviz.arithmetic.residues import chinese_remainder
from tilingviz.counting.sweep.determinant import count_matchings
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.gradings import Grading, Held
from tilingviz.counting.sweep.kasteleyn import SparseMatrix, kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import reduced_matrix
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.progress import Progress, Report

# A graph with no more edges than this is done in fractions before Numba could load.
_MOST_EDGES_IN_FRACTIONS = 600


@dataclass(frozen=True, eq=False)
class TotalWeight:
    """Each matching's power of q is one of the `powers`, and the least of them is divided out.

    To be found from residues, a total is first made whole. It is multiplied by q's denominator to
    the degree, and for each vertex by a common denominator of the edges that start there.
    """

    graph: PlaneGraph
    powers: range = range(1)
    by: Grading | None = None
    held: Held | None = None

    @cached_property
    def _weights(self) -> EdgeWeights:
        return self.graph.weights or EdgeWeights.all_one(len(self.graph.ends))

    @cached_property
    def _matrix(self) -> SparseMatrix:
        return kasteleyn_matrix(self.graph)

    @cached_property
    def _at_vertices(self) -> Counter[tuple[int, int]]:
        """How many vertices have each common denominator and greatest numerator over it."""
        is_weighted, kinds_at = self._weights.kinds > 0, defaultdict(set)
        tails, kinds = self.graph.ends[is_weighted, 0], self._weights.kinds[is_weighted]
        for tail, kind in zip(tails.tolist(), kinds.tolist(), strict=True):
            kinds_at[tail].add(kind)
        found: Counter[tuple[int, int]] = Counter()
        for own, number in Counter(map(frozenset, kinds_at.values())).items():
            values = [Fraction(1), *(self._weights.values[kind] for kind in own)]
            common = math.lcm(*(value.denominator for value in values))
            found[common, int(max(values) * common)] += number
        return found

    @property
    def length(self) -> int:
        """The number of totals."""
        return len(self.by.sums) if self.by else 1

    def bits_of_a_matching(self) -> float:
        """A bound on what one matching adds to the whole number."""
        q = self._weights.q
        of_q = (len(self.powers) - 1) * math.log2(max(q.numerator, q.denominator))
        return of_q + sum(n * math.log2(greatest) for (_, greatest), n in self._at_vertices.items())

    def totals(self, report: Report, sweep: Elimination | None = None) -> flint.fmpq_poly:
        """The coefficients are those of the sums of `by`, from the first on.

        The `sweep` saves planning it again.
        """
        is_one_value = self.length == 1 and not (self.held and len(self.held.grading.sums) > 1)
        weights = self.graph.weights
        if is_one_value and not (weights and (weights.kinds.any() or weights.q != 1)):
            return flint.fmpq_poly([count_matchings(self.graph, report, sweep)])
        sweep = sweep or Elimination.of(self._matrix)
        if not (matchings := count_matchings(self.graph, report, sweep)):
            return flint.fmpq_poly()
        if is_one_value and len(self.graph.ends) <= _MOST_EDGES_IN_FRACTIONS:
            value = self._in_fractions(sweep, report)
            return flint.fmpq_poly([int(value.numerator)], int(value.denominator))
        return self._from_residues(sweep, matchings, report)

    def _in_fractions(self, sweep: Elimination, report: Report) -> mpq:
        assert sweep.source.weights is not None
        reduced = abs(flint.fmpq_mat(reduced_matrix(sweep, report, FRACTIONS)).det())
        pivots, q = sweep.source.weights.on(sweep.pivots), mpq(self._weights.q)
        value = mpq(int(reduced.p), int(reduced.q)) * pivots.product_of_values()
        value *= q ** int(pivots.exponents.sum())
        if self.graph.blacks is None:
            value = mpq(isqrt(value.numerator), isqrt(value.denominator))
        return value / q**self.powers.start

    def _from_residues(self, sweep: Elimination, matchings: int, report: Report) -> flint.fmpq_poly:
        from tilingviz.counting.sweep.in_residues import suitable_primes, values_in_residues
        from tilingviz.counting.sweep.pairing import paired_elimination

        if self.graph.blacks is None:
            sweep = paired_elimination(self._matrix)
        weights, degree = self._weights, len(self.powers) - 1
        bits = matchings.bit_length() + math.ceil(self.bits_of_a_matching()) + 2
        parts = {part for w in (weights.q, *weights.values) for part in w.as_integer_ratio()}
        nothing = Grading(np.zeros_like(weights.exponents), range(1))
        held = self.held or Held(nothing, 0)
        gradings = Grading(weights.exponents, self.powers), self.by or nothing, held.grading
        exponents = np.array([each.numbers for each in gradings])
        least, (rule, divisor) = np.array([each.sums.start for each in gradings]), held.rule()
        primes = suitable_primes(sweep, bits, math.prod(parts), len(rule))
        values = values_in_residues(
            sweep, weights, exponents, least, primes, self.length, rule, report
        )

        q_below = weights.q.denominator
        common = math.prod(mpz(each) ** n for (each, _), n in self._at_vertices.items())
        scales = [
            pow(q_below, degree, p) * int(common % p) * pow(divisor, -1, p) % p for p in primes
        ]
        values = (values.T * scales % primes).T
        if self.length > 1:
            numerators = interpolate(values, primes, report)
        else:
            report(Progress("Putting the residues together"))
            numerators = chinese_remainder(values, primes)
        return flint.fmpq_poly(list(map(abs, numerators)), int(mpz(q_below) ** degree * common))
