"""What a formula is, once it has been read."""

from typing import NamedTuple, TypeAlias

# An `int` is a number, and a `str` is a name.
Expression: TypeAlias = "int | str | Operation | Call | Running"
# The functions of the language, and how many arguments each takes.
FUNCTIONS = {"H": 1, "binomial": 2, "rising": 2, "floor": 1, "ceil": 1, "abs": 1, "cos": 1}
PI = "pi"


class Operation(NamedTuple):
    """`sign` is one of + - * / ^ ! !! or a blank, which is a product with no sign written."""

    sign: str
    operands: tuple[Expression, ...]


class Call(NamedTuple):
    """One of the `FUNCTIONS`, or a function that the formula defines."""

    name: str
    arguments: tuple[Expression, ...]


class Running(NamedTuple):
    """The "prod" or the "sum" of a term, as its `variable` runs from `first` to `last`."""

    kind: str
    term: Expression
    variable: str
    first: Expression
    last: Expression


class Comparison(NamedTuple):
    """A chain such as 0 <= a < b. Each of the `subjects` starts it in turn, as in a, b >= 0."""

    subjects: tuple[Expression, ...]
    links: tuple[tuple[str, Expression], ...]


class Parity(NamedTuple):
    word: str  # "even" or "odd"
    subject: Expression


Condition = Comparison | Parity


class Definition(NamedTuple):
    """An abbreviation. It sees its own variables, the parameters and earlier definitions."""

    name: str
    variables: tuple[str, ...]
    body: Expression


class Case(NamedTuple):
    conditions: tuple[Condition, ...]
    value: Expression


class ClosedForm(NamedTuple):
    """Within its `range`, the value is that of the first case whose conditions hold."""

    cases: tuple[Case, ...]
    definitions: tuple[Definition, ...] = ()
    range: tuple[Condition, ...] = ()
