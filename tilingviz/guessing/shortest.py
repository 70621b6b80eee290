"""The shortest product of H, factorials and linear factors that has a given second ratio.

The second ratio of f is f(t + 2) f(t) / f(t + 1)². For all the factors here it is a constant times
linear factors t + ρ, so it is described by the multiplicity of each shift ρ.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import INDEX, Factor, Kind

Shifts = Counter[Fraction]

# What a factor costs to read. A paper prints a running product only where it must.
_COSTS = {
    Kind.HYPERFACTORIAL: 1.1,
    Kind.FACTORIAL: 1.05,
    Kind.PLAIN: 1.0,
    Kind.PRODUCT_OF_FACTORIALS: 3.0,
    Kind.PRODUCT: 6.0,
    Kind.PRODUCT_OF_POWERS: 20.0,
}
_CLOSED = (Kind.HYPERFACTORIAL, Kind.FACTORIAL, Kind.PLAIN)
# The exponents of x(t), x(t + 1) and x(t + 2) in the second ratio of a factor made from x.
_LINEAR_PATTERNS = {Kind.PLAIN: (1, -2, 1), Kind.PRODUCT: (-1, 1), Kind.PRODUCT_OF_POWERS: (0, 1)}
_SOLVER_SECONDS = 1


def second_ratio(kind: Kind, slope: int, offset: int) -> Shifts:
    """The shifts of the factor whose argument is slope · t + offset. A product runs up to t − 1."""
    steps = range(1, slope + 1)
    numerators: Counter[int] = Counter()
    if kind is Kind.HYPERFACTORIAL:
        numerators.update(offset + i + j - 1 for i in steps for j in steps)
    elif kind is Kind.FACTORIAL:
        numerators.update(offset + slope + i for i in steps)
        numerators.subtract(offset + i for i in steps)
    elif kind is Kind.PRODUCT_OF_FACTORIALS:
        numerators.update(offset + i for i in steps)
    else:
        numerators.update(
            {offset + i * slope: m for i, m in enumerate(_LINEAR_PATTERNS[kind]) if m}
        )
    return Counter({Fraction(top, slope): m for top, m in numerators.items()})


def _factor(kind: Kind, slope: int, offset: int, exponent: int, t: Polynomial) -> Factor:
    if kind in _CLOSED:
        return Factor(kind, slope * t + offset, exponent)
    # The product starts at the first index at which its term is defined.
    first = max(math.ceil((kind.least_argument - offset) / slope), 0)
    return Factor(kind, slope * Polynomial.of(INDEX) + offset, exponent, first, t - 1)


def _leading_kinds(shifts: Shifts) -> dict[int, list[Kind]]:
    """For each slope worth trying, which kinds to offer beside factorials and linear factors.

    Add up the multiplicities of shifts that differ by whole numbers. Only three kinds change these
    totals. With slope α, H adds α to the total at each multiple of 1/α, a product of factorials
    adds 1 to each, and a product of powers adds 1 to a single one.

    Slope α reaches only fractions whose denominators divide α. So, from the largest slope down,
    what is left at the fractions with denominator exactly α must come from α itself.

    For example, H(2t) has the totals 2 at 1/2 and 2 at 0. Slope 2 accounts for both:

    >>> _leading_kinds(second_ratio(Kind.HYPERFACTORIAL, 2, 0))[2] == [Kind.HYPERFACTORIAL]
    True
    """
    totals: Shifts = Counter()
    for shift, times in shifts.items():
        totals[shift % 1] += times
    slopes = {d for s in shifts for d in range(1, s.denominator + 1) if s.denominator % d == 0}
    kinds = {}
    for slope in sorted(slopes, reverse=True):
        multiples = [Fraction(i, slope) for i in range(slope)]
        own = [totals[multiple] for multiple in multiples if multiple.denominator == slope]
        # H or a product of factorials supplies the same amount to all, and H only multiples of α.
        common = min(own, key=abs)
        totals.subtract(dict.fromkeys(multiples, common))
        kinds[slope] = [Kind.PRODUCT_OF_FACTORIALS if common % slope else Kind.HYPERFACTORIAL]
        if len(set(own)) > 1:  # nothing else can make them differ
            kinds[slope].append(Kind.PRODUCT_OF_POWERS)
    return kinds


def _options(shifts: Shifts, start: int) -> Iterator[tuple[Kind, int, int]]:
    """The factors that are defined from t = `start` on, and lie near the shifts."""
    for slope, leading in _leading_kinds(shifts).items():
        steps = range(-2 * slope - 1, slope + 1)
        near = sorted({round(slope * shift) + step for shift in shifts for step in steps})
        for kind in (*leading, Kind.FACTORIAL, Kind.PRODUCT, Kind.PLAIN):
            for offset in near:
                is_reducible = kind.is_linear and math.gcd(slope, offset) > 1
                if slope * start + offset >= kind.least_argument and not is_reducible:
                    yield kind, slope, offset


def shortest_factors(
    shifts: Shifts, t: Polynomial, start: int, centre: int = 0
) -> list[Factor] | None:
    """Factors in t, defined from t = `start` on, whose second ratio has exactly these shifts.

    Among equally long products, it takes the one whose factors' shifts lie nearest to `centre`.
    """
    shifts = Counter({shift: m for shift, m in shifts.items() if m})
    if not shifts:
        return []
    options = list(_options(shifts, start))
    costs = [
        _COSTS[kind] + 0.002 * abs(offset - centre * slope) + 0.001 * slope
        for kind, slope, offset in options
    ]
    columns = [second_ratio(*option) for option in options]
    exponents = cheapest_sum(columns, costs, shifts, insist=True)
    if exponents is None:
        return None
    # A power is no longer to write than one factor, so those in use become cheaper.
    for _ in range(2):
        discounted = [cost / (1 + abs(e)) for cost, e in zip(costs, exponents, strict=True)]
        exponents = cheapest_sum(columns, discounted, shifts, insist=False) or exponents
    return [_factor(*option, e, t) for option, e in zip(options, exponents, strict=True) if e]


def cheapest_sum(
    columns: Sequence[Mapping[Any, int]],
    costs: Sequence[float],
    target: Mapping[Any, int],
    insist: bool,
) -> list[int] | None:
    """Whole multiples of the columns that add up to the target, at the least cost.

    The columns and the target are sparse vectors, with any keys for their rows. Floating point
    proposes the multiples, and they are then checked exactly. The cheapest real multiples are
    mostly whole. If they are not, `insist` has the solver search among whole ones, which is slow.
    """
    if not columns:
        return None
    rows = {key: row for row, key in enumerate(dict.fromkeys(itertools.chain(target, *columns)))}
    matrix, wanted = np.zeros((len(rows), len(columns)), np.int64), np.zeros(len(rows), np.int64)
    for place, column in enumerate(columns):
        matrix[[rows[key] for key in column], place] = list(column.values())
    wanted[[rows[key] for key in target]] = list(target.values())
    # Each multiple is a positive part less a negative part, so that its cost is linear.
    equations = LinearConstraint(csr_array(np.hstack([matrix, -matrix])), wanted, wanted)
    for whole in (False, True) if insist else (False,):
        found = milp(
            np.tile(costs, 2),
            constraints=equations,
            integrality=whole,
            bounds=(0, 2 * np.abs(wanted).sum() + 1),
            options={"time_limit": _SOLVER_SECONDS, "mip_rel_gap": 0.15},
        )
        if found.x is None:
            break
        positive, negative = found.x.reshape(2, -1)
        multiples = np.rint(positive - negative).astype(np.int64)
        if (matrix @ multiples == wanted).all():
            return [int(multiple) for multiple in multiples]
    return None
