"""The distance between two places, written as a paper would: 2k, k√3 or √(a² + b²)."""

import math
from fractions import Fraction

from tilingviz.arithmetic.notation import Latex
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.family import Family
from tilingviz.families.places import Place, minus, place_of
from tilingviz.model.geometry.lattice import Lattice

# Beyond these an exact form is no longer short.
_MOST_TERMS, _LARGEST_SQUARE, _LARGEST_DENOMINATOR = 3, 10**7, 100
# So many steps are tried, as only every second or third value may give a member.
_STEPS_PAST_ZERO = 3


def distance_between(design: Family, start: Place, end: Place) -> Polynomial | str:
    """In sides of a triangle or a square. What is no polynomial comes as LaTeX.

    Where no short expression holds for all members, this is the length in the one on show.
    """
    span = minus(end, start)
    if any(x.degree for x in span):
        if (along_a_line := _in_one_direction(design, span)) is not None:
            return along_a_line
        square = _square(design.lattice, span)
        if len(square.terms) <= _MOST_TERMS and _is_short(_content(square)):
            return rf"\sqrt{{{square.written(Latex(design.values))}}}"
    span = place_of(x(design.values) for x in span)
    exact = _in_one_direction(design, span)
    if exact is None:
        return rf"\approx {math.sqrt(_square(design.lattice, span).constant):.2f}"
    return exact


def _square(lattice: Lattice, span: Place) -> Polynomial:
    """The square of the length. Both periods have length 1."""
    x, y = span
    return x * x + y * y + x * y * round(2 * float(lattice.basis[0] @ lattice.basis[1]))


def _content(*polynomials: Polynomial) -> Fraction:
    """The largest number of which all the coefficients are whole multiples."""
    numbers = [number for each in polynomials for _, number in each.terms]
    top = math.gcd(*(number.numerator for number in numbers))
    return Fraction(top, math.lcm(*(number.denominator for number in numbers)))


def _is_short(number: Fraction) -> bool:
    return number.denominator <= _LARGEST_DENOMINATOR


def _in_one_direction(design: Family, span: Place) -> Polynomial | str | None:
    """The length, if the span is one expression times a fixed step, and that is short to write."""
    leading = span[0] or span[1]
    if not leading:
        return leading
    steps = leading / _content(leading)
    if (steps(design.values) or steps.leading_sign) < 0:
        steps = -steps
    monomial, coefficient = steps.terms[0]
    step = place_of(x.coefficient(*monomial) / coefficient for x in span)
    if place_of(steps * x for x in step) != span:
        return None
    unit = _content(*step)
    square = int(_square(design.lattice, step).constant / unit**2)
    if any(step[0] * j == step[1] * i for i, j in design.lattice.diagonals):
        square = 1  # in steps, as the staircases beside it are measured
    if square > _LARGEST_SQUARE:
        return None
    whole = next(k for k in range(math.isqrt(square), 0, -1) if square % k**2 == 0)
    factor, under_root = unit * whole, square // whole**2
    if not _is_short(factor):
        return None
    has_bars = _changes_sign(design, steps)
    if under_root == 1 and not has_bars:
        return steps * factor
    expression = steps.written(Latex(design.values)) if steps.degree else ""
    if has_bars:
        expression = rf"\lvert {expression}\rvert "
    elif len(steps.terms) > 1 or expression.startswith("-"):
        expression = f"({expression})"
    root = rf"\sqrt{{{under_root}}}" if under_root > 1 else ""
    top = "" if factor.numerator == 1 else str(factor.numerator)
    if factor.denominator == 1:
        return top + expression + root
    return rf"\frac{{{top + root or 1}}}{{{factor.denominator}}}{expression}"


def _changes_sign(design: Family, length: Polynomial) -> bool:
    """Whether one parameter can take the two ends past each other, and still give a member.

    A parameter keeps its own sign, or a hole at 2k from the centre would be at 2|k|.
    """
    for name in length.names:
        now, slope = design.values[name], length.coefficient(name)
        last = math.floor(length(design.values) / abs(slope))
        for steps in range(last + 1, last + 1 + _STEPS_PAST_ZERO):
            value = now - steps if slope > 0 else now + steps
            keeps_sign = value > 0 if now >= 0 else value < 0
            if keeps_sign and not design.as_far_as_possible({**design.values, name: value})[1]:
                return True
    return False
