"""A product as it is found, before it is given a form that can be printed.

Each factor depends on one linear form t in the parameters, which has no common divisor. Its second
ratio is f(t + P) f(t − P) / f(t)², where P is the period of the residue classes. For all our
factors this is a product of linear forms, here called lines. A product can be written in many ways,
but the lines are the same for all. They fix it up to powers with a quadratic exponent.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tilingviz.guessing.factors import Factor
from tilingviz.guessing.rings import Form

# The exponent of each line. A line is written P times too large, so that it has whole coefficients.
Lines = Counter[Form]


@dataclass(frozen=True)
class Law:
    """What holds in one residue class: the lines, and the polynomial factors beside them."""

    lines: frozenset[tuple[Form, int]]
    polynomials: tuple[Factor, ...] = ()

    @staticmethod
    def of(lines: Iterable[tuple[Form, int]], polynomials: Iterable[Factor] = ()) -> "Law":
        """Equal lines are gathered."""
        totals: Lines = Counter()
        for line, exponent in lines:
            totals[line] += exponent
        return Law(frozenset(pair for pair in totals.items() if pair[1]), tuple(polynomials))


def slope_of(form: Form) -> int:
    """How many times t the form is, apart from its constant. It is 0 for a constant."""
    return math.gcd(*form[:-1])


def direction_of(form: Form) -> tuple[int, ...]:
    """The coefficients of t."""
    slope = slope_of(form) or 1
    return tuple(c // slope for c in form[:-1])


def lines_of_staircase(form: Form, step: int, period: int) -> Iterator[tuple[Form, int]]:
    """For the staircase whose argument is the form over the period. `step` must divide its slope.

    >>> list(lines_of_staircase((2, 0), 1, 1))  # H(2t) gives (2t − 1) (2t)² (2t + 1)
    [((2, -1), 1), ((2, 0), 2), ((2, 1), 1)]
    """
    width = slope_of(form) // step
    for j in range(1 - width, width):
        yield (*form[:-1], form[-1] + j * step * period), width - abs(j)
