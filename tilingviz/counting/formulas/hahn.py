"""The polynomials orthogonal for the weight that a plain hexagon puts on a lattice line.

They are Hahn's, and on the symmetry axis the discrete Chebyshev polynomials. The paper does not
use them by name: the moments of this weight are the entries of its Hankel matrices.
"""

from dataclasses import dataclass
from math import comb, factorial

from gmpy2 import lcm, mpq, mpz


@dataclass(frozen=True)
class Hahn:
    """Positions 0 to `length` − 1, with `left` forced dents before them and `right` after."""

    length: int
    left: int
    right: int

    def weight(self, s: int) -> int:
        """The product of the distances from s to the forced dents."""
        before = comb(s + self.left, self.left)
        after = comb(self.length - 1 - s + self.right, self.right)
        return before * after * factorial(self.left) * factorial(self.right)

    def total_weight(self) -> int:
        span = self.left + self.right
        return comb(self.length + span, span + 1) * factorial(self.left) * factorial(self.right)

    def recurrence(self, terms: int) -> list[tuple[mpq, mpq]]:
        """The (a, b) of the monic p[n+1] = (x − a) p[n] − b p[n−1], for n below `terms`.

        The first b is the total weight, so that the squared norm of p[n] is b[0] ... b[n].
        """
        alpha, beta, last = self.left, self.right, self.length - 1
        pairs, previous = [], mpq(0)
        for n in range(terms):
            s = 2 * n + alpha + beta
            # These are the A_n and C_n of the usual recurrence of the Hahn polynomials.
            up = mpq((n + alpha + beta + 1) * (n + alpha + 1) * (last - n), (s + 1) * (s + 2))
            down = mpq(n * (n + alpha + beta + last + 1) * (n + beta), s * (s + 1) or 1)
            pairs.append((up + down, previous * down if n else mpq(self.total_weight())))
            previous = up
        return pairs

    def _whole_recurrence(self, degree: int) -> tuple[list[tuple[mpz, mpz, mpz]], mpq]:
        """The recurrence with its denominators cleared, so that running it needs no gcds.

        It gives the (lead, shift, back) of P[n+1] = (lead x − shift) P[n] − back P[n−1], where P[n]
        is a multiple of p[n], and the divisor in the Christoffel–Darboux formula for those P.
        """
        steps = []
        lead = top = bottom = mpz(1)
        for n, (a, b) in enumerate(self.recurrence(degree)):
            back = b * lead if n else mpq(0)
            top, bottom = top * b.numerator * lead**2, bottom * b.denominator
            lead = lcm(a.denominator, back.denominator)
            steps.append((lead, mpz(a * lead), mpz(back * lead)))
        return steps, mpq(top * lead, bottom)

    def kernel(self, degree: int, points: list[int]) -> list[list[mpq]]:
        """The projection onto polynomials below `degree`, at the points, weighted by column.

        Its minors are the probabilities that lozenges cross the line at those points.
        """
        steps, norm = self._whole_recurrence(degree)

        def evaluate(x: int) -> tuple[mpz, mpz, mpz, mpz]:
            """P[degree] and P[degree − 1] at x, and then their derivatives."""
            p, before, slope, slope_before = mpz(1), mpz(0), mpz(0), mpz(0)
            for lead, shift, back in steps:
                factor = lead * x - shift
                slope, slope_before = factor * slope + lead * p - back * slope_before, slope
                p, before = factor * p - back * before, p
            return p, before, slope, slope_before

        values = {x: evaluate(x) for x in points}

        def entry(x: int, y: int) -> mpq:  # Christoffel–Darboux
            p, before, slope, slope_before = values[x]
            if x == y:
                return (slope * before - p * slope_before) / norm
            p_at_y, before_at_y, _, _ = values[y]
            return (p * before_at_y - before * p_at_y) / (norm * (x - y))

        upper = {(x, y): entry(x, y) for x in points for y in points if x <= y}
        return [[upper[min(x, y), max(x, y)] * self.weight(y) for y in points] for x in points]
