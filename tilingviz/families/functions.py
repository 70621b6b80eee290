"""A user's Python function, as a series."""

import inspect
from collections.abc import Callable
from numbers import Rational
from typing import Any

from gmpy2 import mpq

from tilingviz.arithmetic.formatting import Number
from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.form import NoMemberError
from tilingviz.model.errors import InputError, excerpt


class Function:
    """Its parameters are those of its signature that have no default.

    A member is whatever the function returns: a region, or else a number or a polynomial.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        self._parameters = [
            parameter
            for parameter in inspect.signature(function).parameters.values()
            if parameter.default is parameter.empty
            and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        ]
        if not self._parameters:
            raise InputError("the function must name its parameters, as in lambda n: ...")
        self.values: Values = {parameter.name: 1 for parameter in self._parameters}

    def member(self, values: Values) -> Any:
        in_order = [values[p.name] for p in self._parameters if p.kind is not p.KEYWORD_ONLY]
        by_name = {p.name: values[p.name] for p in self._parameters if p.kind is p.KEYWORD_ONLY}
        answer = self._function(*in_order, **by_name)
        if answer is None:
            raise NoMemberError("the function gives None")
        return answer


def exact_number(answer: object) -> Number:
    if not isinstance(answer, Rational):
        raise InputError(
            f"{excerpt(answer)} is neither a region nor an exact number (an int or a Fraction)"
        )
    return mpq(int(answer.numerator), int(answer.denominator))
