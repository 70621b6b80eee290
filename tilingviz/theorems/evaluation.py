"""The exact value of a formula."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

import flint
from gmpy2 import mpq

from tilingviz.arithmetic.balls import precision
from tilingviz.arithmetic.formatting import Number
from tilingviz.arithmetic.polynomial import Values
from tilingviz.model.errors import InputError, TooLargeError
from tilingviz.model.progress import Progress, Report, silent
from tilingviz.theorems.factors import (
    DIVIDES_BY_ZERO,
    LARGEST_FACTORIAL,
    Factors,
    Real,
    checked_size,
)
from tilingviz.theorems.tree import (
    PI,
    Call,
    ClosedForm,
    Condition,
    Expression,
    Operation,
    Parity,
    Running,
)

MOST_TERMS = 200_000
_SPARE_BITS, _MOST_BITS = 128, 400_000
_TOO_MANY_TERMS = f"the formula would have more than {MOST_TERMS:,} terms"
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
Scope: TypeAlias = Mapping[str, Real]


def value_of(form: ClosedForm, values: Values, report: Report = silent) -> Number | None:
    """The formula's value, or None outside its range.

    >>> from tilingviz.theorems.syntax import Reader
    >>> from tilingviz.theorems.tree import Case
    >>> matrices = Reader("n").expression("prod((3j + 1)!/(n + j)!, j = 0..n - 1)")
    >>> value_of(ClosedForm((Case((), matrices),)), {"n": 5})
    429
    """
    with precision(_SPARE_BITS):
        value = _Evaluation(form, values, report).value()
    if isinstance(value, flint.arb):
        return _whole_number_in_ball(form, values, value, report)
    if value is None:
        return None
    return int(value.p) if value.q == 1 else mpq(int(value.p), int(value.q))


def _whole_number_in_ball(form: ClosedForm, values: Values, rough: Real, report: Report) -> int:
    """The `rough` value tells how many bits it takes to leave only one whole number possible."""
    if not rough.is_finite():
        raise InputError(DIVIDES_BY_ZERO)
    mantissa, exponent = rough.abs_upper().man_exp()
    bits = max(int(exponent + mantissa.bit_length()), 0) + _SPARE_BITS
    if bits > _MOST_BITS:
        raise TooLargeError(f"a formula with π is worked out to at most {_MOST_BITS:,} bits")
    with precision(bits):
        ball = flint.arb(_Evaluation(form, values, report).value())
        whole = ball.unique_fmpz()
        if whole is None or not ball.rad() < 2.0**-32:
            raise InputError("a formula with π must give a whole number, and this does not")
    return int(whole)


class _Evaluation:
    def __init__(self, form: ClosedForm, values: Values, report: Report) -> None:
        self._form, self._report = form, report
        self._definitions = {definition.name: definition for definition in form.definitions}
        self._parameters = {name: flint.fmpq(value) for name, value in values.items()}
        self._cosines: dict[object, Real] = {}
        self._terms = 0
        self._repeats = 1  # how often the enclosing ranges ask for what is being worked out

    def value(self) -> Real | None:
        if self._hold(self._form.range):
            for case in self._form.cases:
                if self._hold(case.conditions):
                    return self._factors(case.value, self._parameters).value()
        return None

    def _hold(self, conditions: Iterable[Condition]) -> bool:
        return all(map(self._holds, conditions))

    def _holds(self, condition: Condition) -> bool:
        def exact(expression: Expression) -> flint.fmpq:
            return self._exact(expression, self._parameters)

        if isinstance(condition, Parity):
            return bool(((exact(condition.subject) + int(condition.word == "odd")) / 2).q == 1)
        lefts = condition.subjects
        for relation, right in condition.links:
            if not all(_RELATIONS[relation](exact(left), exact(right)) for left in lefts):
                return False
            lefts = (right,)
        return True

    def _number(self, expression: Expression, scope: Scope) -> Real:
        """Plain arithmetic, for sums and arguments. The long products go through `_multiply`."""
        match expression:
            case int(number):
                return flint.fmpq(number)
            case str(name) if name in scope:
                return scope[name]
            case str(name):
                return flint.arb.pi() if name == PI else self._number(*self._unfolded(name))
            case Operation("+", (left, right)):
                return checked_size(self._number(left, scope) + self._number(right, scope))
            case Operation("-", (left, right)):
                return checked_size(self._number(left, scope) - self._number(right, scope))
            case Operation("-", (operand,)):
                return -self._number(operand, scope)
            case Operation(" " | "*", (left, right)):
                return checked_size(self._number(left, scope) * self._number(right, scope))
            case Operation("/", (top, bottom)):
                if (divisor := self._number(bottom, scope)) == 0:
                    raise InputError(DIVIDES_BY_ZERO)
                return checked_size(self._number(top, scope) / divisor)
            case Call("floor", (argument,)):
                return flint.fmpq(self._exact(argument, scope).floor())
            case Call("ceil", (argument,)):
                return flint.fmpq(self._exact(argument, scope).ceil())
            case Call("abs", (argument,)):
                return abs(self._number(argument, scope))
            case Call("cos", (argument,)):
                return self._cosine(flint.arb(self._number(argument, scope)))
            case Call(name, arguments) if name in self._definitions:
                return self._number(*self._unfolded(name, arguments, scope))
            case Running("sum", term):
                terms = (self._number(term, inner) for inner in self._run(expression, scope))
                return sum(terms, flint.fmpq(0))
        return self._factors(expression, scope).value()

    def _factors(self, expression: Expression, scope: Scope) -> Factors:
        factors = Factors()
        self._multiply(factors, expression, scope)
        return factors

    def _multiply(self, factors: Factors, expression: Expression, scope: Scope) -> None:
        match expression:
            case Operation(" " | "*", operands):
                for operand in operands:
                    self._multiply(factors, operand, scope)
            case Operation("/", (top, bottom)):
                self._multiply(factors, top, scope)
                factors.power_of(self._factors(bottom, scope), -1)
            case Operation("^", (base, exponent)):
                factors.power_of(self._factors(base, scope), self._whole(exponent, scope))
            case Operation("!" | "!!" as marks, (operand,)):
                n = self._length(self._whole(operand, scope), "a factorial")
                factors.factorial(n, step=len(marks))
            case Call("H", (argument,)):
                x = self._exact(argument, scope)
                if x.q > 2:
                    raise InputError(f"H takes whole numbers and halves, not {x}")
                self._length(int(x.floor()), "H")
                factors.hyperfactorial(x)
            case Call("rising", (start, length)):
                x = self._exact(start, scope)
                for step in range(self._length(self._whole(length, scope), "a rising factorial")):
                    factors.times(x + step)
            case Call("binomial", (top, bottom)):
                x, k = self._exact(top, scope), self._whole(bottom, scope)
                if k < 0:
                    factors.times(flint.fmpq(0))
                for step in range(self._length(max(k, 0), "a binomial coefficient")):
                    factors.times((x - step) / (step + 1))
            case Call(name, arguments) if name in self._definitions:
                self._multiply(factors, *self._unfolded(name, arguments, scope))
            case Running("prod", term):
                for inner in self._run(expression, scope):
                    self._multiply(factors, term, inner)
            case _:
                factors.times(self._number(expression, scope))

    def _unfolded(
        self, name: str, arguments: tuple[Expression, ...] = (), scope: Scope | None = None
    ) -> tuple[Expression, Scope]:
        """The body of a definition, and the values that its names have in this call."""
        self._spend(1)
        definition = self._definitions[name]
        given = (self._number(argument, scope or {}) for argument in arguments)
        return definition.body, self._parameters | dict(
            zip(definition.variables, given, strict=True)
        )

    def _run(self, running: Running, scope: Scope) -> Iterator[Scope]:
        """The scope for each value of the index. If `last` is less than `first` there is none."""
        first, last = self._whole(running.first, scope), self._whole(running.last, scope)
        outer = self._repeats
        self._repeats *= max(last - first + 1, 1)
        if self._repeats > MOST_TERMS:
            raise TooLargeError(_TOO_MANY_TERMS)
        # From the top, where inner ranges are longest, so that too many terms are seen at once.
        for index in range(last, first - 1, -1):
            self._spend(1)
            yield {**scope, running.variable: flint.fmpq(index)}
        self._repeats = outer

    def _length(self, number: int, owner: str) -> int:
        """How many factors a function has, checked."""
        if number < 0:
            raise InputError(f"the formula has {owner} of a negative number")
        if number > LARGEST_FACTORIAL:
            raise TooLargeError(f"the formula has {owner} of more than {LARGEST_FACTORIAL:,}")
        self._spend(1 + number // 50)  # fifty of these factors take as long as a term
        return number

    def _spend(self, terms: int) -> None:
        self._terms += terms
        if self._terms > 2 * MOST_TERMS:
            raise TooLargeError(_TOO_MANY_TERMS)
        if self._terms % 256 < terms:
            self._report(Progress("Working out the formula"))

    def _exact(self, expression: Expression, scope: Scope) -> flint.fmpq:
        number = self._number(expression, scope)
        if isinstance(number, flint.arb):
            raise InputError("the formula has π or a cosine where it needs an exact number")
        return number

    def _whole(self, expression: Expression, scope: Scope) -> int:
        number = self._exact(expression, scope)
        if number.q != 1:
            raise InputError("the formula has a fraction where it needs a whole number")
        return int(number.p)

    def _cosine(self, angle: flint.arb) -> Real:
        """A double product asks for the same few again and again, and they are costly."""
        if not angle.is_finite():
            raise InputError(DIVIDES_BY_ZERO)
        key = angle.mid().man_exp(), angle.rad().man_exp()
        if key not in self._cosines:
            self._cosines[key] = angle.cos()
        return self._cosines[key]
