"""A formula as it is typeset: lines of text, with mathematics between dollar signs."""

from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum, auto

from tilingviz.arithmetic.notation import Latex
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

_NOTATION = Latex()
_COMMA = ",\u2003 "  # with a wide blank, which sets formulas apart
_TIE = "\u00a0"  # a blank at which no line is broken
_RELATIONS = {"<=": r"\le", ">=": r"\ge"}
_BRACKETS = {"floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil "), "abs": "||"}
# What the functions mean that not every reader knows, by a mark that their LaTeX has.
_LEGENDS = {
    r"\mathrm{H}": r"$\mathrm{H}(x) = 0!\,1! \cdots (x - 1)!$",
    r"\mathrm{H}\left(": (
        r"$\mathrm{H}(x) = \Gamma(1/2)\,\Gamma(3/2) \cdots \Gamma(x)$ for half-integers"
    ),
    ")_{": r"$(x)_k = x(x + 1) \cdots (x + k - 1)$",
}


class _Binding(IntEnum):
    """How firmly an expression holds together. It gets brackets where more is needed."""

    SUM = auto()
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


def lines_of(form: ClosedForm, parameters: Sequence[str]) -> list[str]:
    """The cases, the range and the definitions. A line can be broken at its blanks."""
    count = f"N({', '.join(map(_NOTATION.name, parameters))})"
    lines = []
    for number, case in enumerate(form.cases):
        ending = " otherwise" if number else ""
        if case.conditions:
            ending = f" if {_conditions(case.conditions)}"
        lines.append(_equation(count, case.value) + ending)
    if form.range:
        claim = f"for{_TIE}{_conditions(form.range)}"
        lines = [lines[0] + _COMMA + claim] if len(lines) == 1 else [*lines, claim]
    meanings = [
        _equation(latex_of(Call(x.name, x.variables) if x.variables else x.name), x.body)
        for x in form.definitions
    ]
    written = "".join(lines + meanings)
    meanings += [legend for mark, legend in _LEGENDS.items() if mark in written]
    if meanings:
        lines.append("where " + _COMMA.join(meanings))
    return lines


def _equation(left: str, value: Expression) -> str:
    """Each written * starts a new piece of mathematics, before which a line may be broken."""
    *others, last = _factors(value)
    factors = [*map(_closed, others), _within(last, _Binding.PRODUCT if others else _Binding.SUM)]
    pieces = [f"{left} = {factors[0]}", *(rf"\times\; {factor}" for factor in factors[1:])]
    return " ".join(rf"$\displaystyle {piece}$" for piece in pieces)


def _factors(expression: Expression) -> Iterator[Expression]:
    if isinstance(expression, Operation) and expression.sign == "*":
        for operand in expression.operands:
            yield from _factors(operand)
    else:
        yield expression


def _conditions(conditions: Iterable[Condition]) -> str:
    def written(condition: Condition) -> str:
        if isinstance(condition, Parity):
            return f"${latex_of(condition.subject)}${_TIE}is{_TIE}{condition.word}"
        links = (f"{_RELATIONS.get(sign, sign)} {latex_of(x)}" for sign, x in condition.links)
        return f"${', '.join(map(latex_of, condition.subjects))} {' '.join(links)}$"

    return f"{_TIE}and{_TIE}".join(map(written, conditions))


def latex_of(expression: Expression) -> str:
    r"""
    >>> from tilingviz.theorems.syntax import Reader
    >>> print(latex_of(Reader("n").expression("(2n)!/(n! (n + 1)!)")))
    \frac{(2n)!}{n!\,(n + 1)!}
    """
    match expression:
        case int(number):
            return str(number)
        case str(name):
            return r"{\pi}" if name == PI else _NOTATION.name(name)
        case Call():
            return _call(expression)
        case Running(kind, term, index, first, last):
            limits = f"_{{{latex_of(index)} = {latex_of(first)}}}^{{{latex_of(last)}}}"
            return rf"\{kind}{limits} {_within(term, _Binding.PRODUCT)}"
    return _operation(expression)


def _operation(operation: Operation) -> str:
    first, last = operation.operands[0], operation.operands[-1]
    match operation.sign:
        case "-" if len(operation.operands) == 1:
            return f"-{_within(first, _Binding.PRODUCT)}"
        case "+" | "-":
            # A sum or a product over a range would seem to take in what follows it.
            left = _bracketed(latex_of(first)) if _is_open(first) else latex_of(first)
            return f"{left} {operation.sign} {_within(last, _Binding.PRODUCT)}"
        case "/":
            return _NOTATION.over(latex_of(first), latex_of(last))
        case "!" | "!!":
            return _within(first, _Binding.ATOM) + operation.sign
        case "^":
            return _power(first, last)
    left, right = _closed(first), _within(last, _Binding.PRODUCT)
    if operation.sign == "*" or right[0].isdecimal() or right.startswith(r"\frac"):
        return rf"{left} \cdot {right}"  # 2 beside 1/2 would read as two and a half
    return left + right if isinstance(first, int) else rf"{left}\,{right}"


def _power(base: Expression, exponent: Expression) -> str:
    if isinstance(exponent, Operation) and exponent.sign == "/":  # a raised fraction is too small
        top, bottom = exponent.operands
        raised = f"{_within(top, _Binding.PRODUCT)}/{_within(bottom, _Binding.ATOM)}"
    else:
        raised = latex_of(exponent)
    if isinstance(base, Call) and base.name == "cos" and isinstance(exponent, int):
        return rf"\cos^{{{raised}}}{_bracketed(latex_of(base.arguments[0]))}"
    return f"{_within(base, _Binding.ATOM)}^{{{raised}}}"


def _call(call: Call) -> str:
    arguments = list(map(latex_of, call.arguments))
    if call.name == "binomial":
        return rf"\binom{{{arguments[0]}}}{{{arguments[1]}}}"
    if call.name == "rising":
        return f"{_bracketed(arguments[0])}_{{{arguments[1]}}}"
    if call.name in _BRACKETS:
        return _bracketed(arguments[0], _BRACKETS[call.name])
    name = {"H": r"\mathrm{H}", "cos": r"\cos"}.get(call.name) or _NOTATION.name(call.name)
    return name + _bracketed(", ".join(arguments))


def _within(expression: Expression, least: _Binding) -> str:
    text = latex_of(expression)
    return text if _binding(expression) >= least else _bracketed(text)


def _closed(factor: Expression) -> str:
    """A factor that another one follows."""
    return _within(factor, _Binding.ATOM if _is_open(factor) else _Binding.PRODUCT)


def _bracketed(text: str, brackets: Sequence[str] = "()") -> str:
    opening, closing = brackets
    if any(tall in text for tall in (r"\frac", r"\binom", r"\prod", r"\sum")):
        return rf"\left{opening}{text}\right{closing}"
    return f"{opening}{text}{closing}"


def _binding(expression: Expression) -> _Binding:
    match expression:
        case Operation("+" | "-"):
            return _Binding.SUM
        case Operation(" " | "*" | "/") | Running():
            return _Binding.PRODUCT
        case Operation():
            return _Binding.POWER
    return _Binding.ATOM


def _is_open(expression: Expression) -> bool:
    """Whether it ends in a ∏ or a ∑, which would seem to take in a factor that follows."""
    if isinstance(expression, Operation) and expression.sign in (" ", "*"):
        return _is_open(expression.operands[-1])
    return isinstance(expression, Running)
