"""The factors that a product formula is made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from tilingviz.arithmetic.polynomial import Polynomial, Values

# The running index of a product. No parameter can have this name, and in a sum it comes last.
INDEX = "⍳"
# The variable of a q-analogue.
Q = "q"


class Kind(Enum):
    """What a factor makes of its argument x. A binomial and a rising factorial also have a k."""

    PLAIN = auto()  # x
    BINOMIAL = auto()  # x!/(k! (x − k)!)
    RISING = auto()  # x (x + 1) ⋯ (x + k − 1)
    FACTORIAL = auto()  # x!
    DOUBLE_FACTORIAL = auto()  # x!! = x (x − 2) (x − 4) ⋯
    HYPERFACTORIAL = auto()  # H(x) = (x − 1)! (x − 2)! ⋯
    SKIPPING = auto()  # H₂(x) = (x − 2)! (x − 4)! ⋯
    DOUBLE_HYPERFACTORIAL = auto()  # J(x) = (x − 2)!! (x − 4)!! ⋯

    @property
    def least_argument(self) -> int:
        return 1 if self is Kind.PLAIN else 0


class Stairs(NamedTuple):
    """A product of staircases, each at an offset from x, and with an exponent.

    The staircase of y is (y − step) (y − 2 step)² (y − 3 step)³ ⋯, as far as these are positive.
    It is H(y) for the step 1, and J(y) for the step 2.
    """

    step: int
    exponents: Mapping[int, int]


STAIRS = {
    Kind.PLAIN: Stairs(1, {1: 1, 0: -2, -1: 1}),
    Kind.FACTORIAL: Stairs(1, {1: 1, 0: -1}),
    Kind.DOUBLE_FACTORIAL: Stairs(2, {2: 1, 0: -1}),
    Kind.HYPERFACTORIAL: Stairs(1, {0: 1}),
    Kind.SKIPPING: Stairs(2, {0: 1, -1: 1}),
    Kind.DOUBLE_HYPERFACTORIAL: Stairs(2, {0: 1}),
}


@dataclass(frozen=True)
class Rounding:
    """A linear form over a divisor, rounded down or up. In polynomials its `name` stands for it."""

    form: Polynomial
    divisor: int
    up: bool = False

    @property
    def name(self) -> str:
        return f"⌊{self.form}/{self.divisor}{'↑' if self.up else ''}"

    def __call__(self, values: Values) -> int:
        top = int(self.form(values))
        return -(-top // self.divisor) if self.up else top // self.divisor


class Base(NamedTuple):
    """In a q-analogue each number x becomes 1 − q^(scale x), or with `plus` 1 + q^(scale x)."""

    scale: int = 1
    plus: bool = False

    def scales(self) -> dict[int, int]:
        """The same in factors 1 − q^(s x): each s with its exponent."""
        return {2 * self.scale: 1, self.scale: -1} if self.plus else {self.scale: 1}


ONE = Polynomial.of(1)


@dataclass(frozen=True)
class Factor:
    """One factor, to the `exponent` times the `power`.

    Attributes:
        k: The second argument, of the kinds that have one.
        length: With it, this is a running product, over `INDEX` from 0 to `length` − 1.
        base: With it, this is the q-analogue.
        at_halves: H may also be taken at half an odd number, where it is Γ(1/2) Γ(3/2) ⋯ Γ(x).
            The powers of π cancel in the whole product, and are left out.
    """

    kind: Kind
    argument: Polynomial
    exponent: int = 1
    k: Polynomial | None = None
    length: Polynomial | None = None
    power: Polynomial = ONE
    base: Base | None = None
    at_halves: bool = False

    @property
    def is_polynomial(self) -> bool:
        """Whether it is just its argument, which may be negative, large, or of any degree."""
        return self.kind is Kind.PLAIN and self.length is None and self.base is None

    def substituted(self, replacements: Mapping[str, Polynomial]) -> "Factor":
        return replace(
            self,
            argument=self.argument.substituted(replacements),
            k=self.k and self.k.substituted(replacements),
            length=self.length and self.length.substituted(replacements),
            power=self.power.substituted(replacements),
        )

    def rank(self) -> tuple[object, ...]:
        """Its place in a product: by kind, and the smaller arguments first."""
        argument = self.argument
        slopes = sum(map(argument.coefficient, argument.names))
        size = argument.degree, len(argument.names), slopes, argument.names, argument.constant
        return self.kind.value, *size, argument.terms, self.base or Base()

    def staircases(self, values: Values) -> Iterator[tuple[int, int, int]]:
        """The step, twice the argument, and the exponent of each staircase in it."""
        length = 1 if self.length is None else _whole(self.length(values), 0)
        twice_x, k, power = (
            _progression(polynomial, scale, values, length)
            for polynomial, scale in ((self.argument, 2), (self.k or ONE, 1), (self.power, 1))
        )
        for twice, own_k, own_power in zip(twice_x, k, power, strict=True):
            for kind, top, sign in self._parts(twice, 2 * own_k):
                if top < 2 * kind.least_argument or (top % 2 and not self.at_halves):
                    raise ArithmeticError(f"a factor is not defined at {Fraction(top, 2)}")
                step, exponents = STAIRS[kind]
                for offset, times in exponents.items():
                    yield step, top + 2 * offset, sign * times * own_power * self.exponent

    def _parts(self, x: int, k: int) -> list[tuple[Kind, int, int]]:
        """The same in kinds that have `STAIRS`, each with its exponent. Arguments are doubled."""
        if self.kind is Kind.BINOMIAL:
            return [(Kind.FACTORIAL, x, 1), (Kind.FACTORIAL, k, -1), (Kind.FACTORIAL, x - k, -1)]
        if self.kind is Kind.RISING:
            return [(Kind.FACTORIAL, x + k - 2, 1), (Kind.FACTORIAL, x - 2, -1)]
        return [(self.kind, x, 1)]


def _progression(polynomial: Polynomial, scale: int, values: Values, length: int) -> list[int]:
    """So many times its values at the indices from 0, in which it is linear."""
    if polynomial is ONE:
        return [scale] * length
    first = _whole(scale * polynomial({**values, INDEX: 0}))
    step = _whole(scale * polynomial.coefficient(INDEX)) if length > 1 else 0
    return [first + step * j for j in range(length)]


def _whole(number: Fraction, least: int | None = None) -> int:
    if number.denominator != 1 or (least is not None and number.numerator < least):
        raise ArithmeticError(f"a factor is not defined at {number}")
    return number.numerator
