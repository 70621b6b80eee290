"""A conjectured formula, with the evidence for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Rational
from textwrap import indent

from tilingviz.arithmetic.names import as_spelt_in
from tilingviz.arithmetic.notation import in_ascii
from tilingviz.arithmetic.polynomial import Values
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.guessing.claim import Claim
from tilingviz.guessing.factors import Q
from tilingviz.guessing.points import Point, spell_point
from tilingviz.guessing.writing.code import as_mathematica, as_sage
from tilingviz.guessing.writing.latex import as_latex
from tilingviz.guessing.writing.text import as_text
from tilingviz.model.errors import InputError, excerpt, whole_number


@dataclass(frozen=True, repr=False)
class Formula(Claim):
    """A conjecture. Calling it with a value for each parameter gives an exact number.
    A formula in q takes that as well, after the parameters.

    It was `fitted` to some members, and then `confirmed` by others. The `remarks` are on members
    that it does not claim.
    """

    fitted: tuple[Point, ...] = ()
    confirmed: tuple[Point, ...] = ()
    remarks: tuple[str, ...] = ()

    def __call__(self, /, *in_order: int | Fraction, **by_name: int | Fraction) -> int | Fraction:
        names = (*self.parameters, Q) if self.in_q else self.parameters
        by_name = {as_spelt_in(names, name): x for name, x in by_name.items()}
        given = {**dict(zip(names, in_order, strict=False)), **by_name}
        if set(given) != set(names) or len(in_order) + len(by_name) != len(given):
            raise InputError(f"the formula takes a value for each of {', '.join(names)}")
        point = tuple(whole_number(given[name], name) for name in self.parameters)
        if not self._is_in_range(point):
            raise InputError(f"the formula is claimed only for {self.domain}")
        value = self.value_at(point)
        if value is None:
            raise InputError(f"the formula has no value at {spell_point(self.parameters, point)}")
        if isinstance(value, QProduct):
            value = _at(value, given[Q])
        return value.numerator if value.denominator == 1 else value

    @property
    def evidence(self) -> str:
        fitted, confirmed = self._spell(self.fitted), self._spell(self.confirmed)
        return " ".join([f"Fitted to {fitted}. Confirmed by {confirmed}.", *self.remarks])

    def _spell(self, points: tuple[Point, ...]) -> str:
        if len(self.parameters) > 1:
            largest = max(map(max, points), default=0)
            return f"{len(points)} members with parameters up to {largest}"
        return f"{self.parameters[0]} = {', '.join(_in_runs(sorted(n for (n,) in points)))}"

    @property
    def latex(self) -> str:
        """LaTeX for display mathematics. It needs no package."""
        return as_latex(self)

    @property
    def sage(self) -> str:
        """Code that defines the function `tilings`."""
        return as_sage(self)

    @property
    def mathematica(self) -> str:
        """Code that defines the function `tilings`."""
        return as_mathematica(self)

    def __str__(self) -> str:
        return as_text(self)

    def __repr__(self) -> str:
        return f"<Formula, a conjecture: {'; '.join(str(self).splitlines()[1:])}>"

    def _repr_latex_(self) -> str:
        return f"Conjecture: $${self.latex}$$"


def _at(function: QProduct, q: object) -> Fraction:
    if not isinstance(q, Rational):
        raise InputError(f"q must be an exact number (an int or a Fraction), not {excerpt(q)}")
    try:
        return function.at(Fraction(int(q.numerator), int(q.denominator)))
    except ZeroDivisionError:
        raise InputError(f"the formula has a pole at q = {q}") from None


def _in_runs(numbers: list[int]) -> Iterator[str]:
    """The numbers as text, with dots inside each long run of evenly spaced ones.

    >>> ", ".join(_in_runs([1, 3, 5, 7, 9, 10, 40]))
    '1, 3, …, 9, 10, 40'
    """
    while numbers:
        steps = [b - a for a, b in pairwise(numbers)]
        length = next((i for i, step in enumerate(steps) if step != steps[0]), len(steps)) + 1
        if length > 4:
            yield f"{numbers[0]}, {numbers[1]}, …, {numbers[length - 1]}"
            numbers = numbers[length:]
        else:
            yield str(numbers[0])
            numbers = numbers[1:]


@dataclass(frozen=True)
class Slice:
    """A formula in some of the parameters, while the others are `held` at these values."""

    held: Values
    formula: Formula


@dataclass(frozen=True)
class Verdict:
    """A formula, or else what was `tried`, the `reason` that none is likely, and what was found.

    That is the `slices`, and some sentences on the `smooth_part` of the values.
    """

    formula: Formula | None
    tried: str = ""
    reason: str = ""
    slices: tuple[Slice, ...] = ()
    smooth_part: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.formula:
            return f"{self.formula}\n{in_ascii(self.formula.evidence)}"
        lines = ["No formula was found.", self.reason, self.tried]
        if self.smooth_part:
            lines += ["The smooth part:", *(f"  {text}" for text in self.smooth_part)]
        for found in self.slices:
            held = spell_point(list(found.held), list(found.held.values()))
            lines += [f"With {held} held:", indent(str(found.formula), "  ")]
        return in_ascii("\n".join(filter(None, lines)))
