"""The law of a product in one parameter, from the primes in the terms' second ratios.

If the second ratio is a constant times ∏ (αk + β)^e, each term gives one linear equation in the
exponents e for every prime. So a few terms decide many exponents.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tilingviz.guessing.laws import Lines, lines_of_staircase
from tilingviz.guessing.rings import Form, Ring, combined, exponents_of
from tilingviz.guessing.sparse import cheapest_real_sum
from tilingviz.guessing.terms import Value

# The linear forms αk + β that an attempt may use: the largest slope α, and the largest |β/α|.
FormBounds = tuple[int, int]
USUAL_BOUNDS = ((2, 4), (4, 4), (6, 4))
RARE_BOUNDS = ((2, 40), (6, 12), (12, 4))
# More terms would only make the equations larger. They still weed out.
_MOST_FITTED = 24
# By k and by prime, the exponent in the quotient of two second ratios.
_Changes = dict[tuple[int, int], int]


def lines_of_terms(
    terms: Mapping[int, Value],
    ring: Ring,
    held_back: int,
    bounds: Iterable[FormBounds],
    stride: int = 1,
) -> Lines | None:
    """Each (α, β) with its exponent, for terms at consecutive k. The last few only weed out.

    The second ratio is N(k + stride) N(k − stride) / N(k)².
    """
    if len(terms) <= 3 * stride + held_back or not all(terms.values()):
        return None
    # The constant cancels from one second ratio to the next.
    changes = {
        k: combined([terms[k + i * stride] for i in range(-1, 3)], (-1, 3, -3, 1))
        for k in list(terms)[stride : -2 * stride]
    }
    fitted = list(changes)[:-held_back][:_MOST_FITTED]
    for largest_slope, largest_shift in bounds:
        target = _exponents(changes, largest_slope * (max(changes) + stride + largest_shift))
        if target is None:
            continue
        offered = [
            (lines, cost)
            for lines, cost in _offered(largest_slope, largest_shift, stride, ring)
            if all(slope * min(changes) + offset > 0 for slope, offset in lines)
        ]
        found = cheapest_real_sum(
            [_change(lines, fitted, stride, ring) for lines, _ in offered],
            [cost for _, cost in offered],
            {(k, prime): e for (k, prime), e in target.items() if k <= fitted[-1]},
        )
        if found is not None:
            # The multiples need not be whole, where some lines are offered in several ways.
            sums = defaultdict[Form, float](float)
            for (lines, _), times in zip(offered, found, strict=True):
                for line, e in lines.items():
                    sums[line] += times * e
            total = Counter({line: round(e) for line, e in sums.items() if round(e)})
            if _change(total, list(changes), stride, ring) == target:
                return total
    return None


def _offered(
    largest_slope: int, largest_shift: int, stride: int, ring: Ring
) -> Iterator[tuple[Mapping[Form, int], float]]:
    """Lines that may come together, with their cost.

    A stride of 2 gives each factor more lines. Too many would be needed, but for whole staircases.
    """
    for slope in range(1, largest_slope + 1):
        for offset in range(-slope * (largest_shift + 1), slope * largest_shift + 1):
            form, cost = (slope, offset), 1 + 0.1 * slope + 0.02 * abs(offset) / slope
            if ring.reduced(form) == form:
                yield {form: 1}, cost
            for step in range(1, slope + 1) if stride > 1 else ():
                if slope * stride % step == 0:
                    lines: Lines = Counter()
                    for (_, own), e in lines_of_staircase((slope * stride, offset), step, 1):
                        lines[ring.reduced((slope, own))] += e
                    yield lines, cost * (slope * stride / step) ** 0.6


def _exponents(changes: Mapping[int, Value], limit: int) -> _Changes | None:
    target = {}
    for k, change in changes.items():
        exponents = exponents_of(change, limit)
        if exponents is None:
            return None
        target.update({(k, prime): e for prime, e in exponents.items() if e})
    return target


def _change(lines: Mapping[Form, int], places: Sequence[int], stride: int, ring: Ring) -> _Changes:
    """How a second ratio with these lines grows from each k to k + stride."""
    total: Counter[tuple[int, int]] = Counter()
    for k in places:
        for (slope, offset), times in lines.items():
            for m, sign in ((slope * (k + stride) + offset, 1), (slope * k + offset, -1)):
                for prime, e in ring.of_integer(m).items():
                    total[k, prime] += sign * times * e
    return {key: e for key, e in total.items() if e}
