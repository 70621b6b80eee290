"""Reading a formula such as `prod((3j + 1)!/(n + j)!, j = 0..n - 1)`. It is never run as code.

The text is respelt in Python's syntax, so that `ast` can parse it, and only what the language
has is taken from the result.
"""

import ast
import re
from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from tilingviz.arithmetic.names import as_spelt_in
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.words import counted
from tilingviz.theorems.tree import (
    FUNCTIONS,
    PI,
    Call,
    Comparison,
    Condition,
    Definition,
    Expression,
    Operation,
    Parity,
    Running,
)

_LONGEST, _DEEPEST = 1000, 60
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]\w*|\.\.|[<>]=|\*\*|!!|\S")
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">="})
# Python's operators of the right precedence. Its * is kept for a product with no sign written.
_IN_PYTHON = {"^": "**", "*": "@", "!": ".factorial", "!!": ".double_factorial", "..": "|"}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: " ", ast.MatMult: "*", ast.Div: "/", ast.Pow: "^"}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Eq: "=", ast.GtE: ">=", ast.Gt: ">"}
_RUNNING, _PARITIES = ("prod", "sum"), ("even", "odd")
_Result = TypeVar("_Result")


class Reader:
    """Reads the parts of one formula, and remembers the functions that they define."""

    def __init__(self, parameters: Iterable[str]) -> None:
        self._names = {PI, *parameters}
        self._functions = dict(FUNCTIONS)

    def expression(self, text: str) -> Expression:
        """
        >>> Reader(["n"]).expression("2n!")
        Operation(sign=' ', operands=(2, Operation(sign='!', operands=('n',))))
        """
        return self._read(text, lambda node: self._expression(node, self._names))

    def conditions(self, text: str) -> tuple[Condition, ...]:
        """Conditions with commas between them, as in `a, b >= 0, even(a + b)`."""
        return self._read(text, self._conditions, equals="==")

    def definition(self, text: str) -> Definition:
        """Such as `k = floor(n/2)`, or `F(x, y) = H(x + y)/H(x)`."""
        name = r"[^\W\d_]\w*"
        found = re.fullmatch(rf"\s*({name})(?:\(({name}(?:, *{name})*)\))?\s*=(.*)", text, re.S)
        if not found:
            raise InputError(f"{excerpt(text)} is no definition; write it as in F(x) = 2x + 1")
        variables = tuple(re.findall(name, found[2] or ""))
        if found[1] in (*self._names, *self._callable()) or len(set(variables)) < len(variables):
            raise InputError(f"{excerpt(text)} defines a name that is already in use")
        body = self._read(found[3], lambda node: self._expression(node, {*self._names, *variables}))
        if variables:
            self._functions[found[1]] = len(variables)
        else:
            self._names.add(found[1])
        return Definition(found[1], variables, body)

    def _callable(self) -> set[str]:
        return {*self._functions, *_RUNNING, *_PARITIES}

    def _read(self, text: str, take: Callable[[ast.expr], _Result], equals: str = "=") -> _Result:
        if len(text) > _LONGEST:
            raise InputError(f"{excerpt(text)} is longer than {_LONGEST:,} characters")
        try:
            node = ast.parse(self._in_python(text, equals), mode="eval").body
            _check_depth(node, _DEEPEST)
            return take(node)
        except (SyntaxError, RecursionError, MemoryError):
            raise InputError(f"{excerpt(text)} cannot be read as a formula") from None
        except InputError as error:
            raise InputError(f"in {excerpt(text)}, {error}") from None

    def _in_python(self, text: str, equals: str) -> str:
        words, previous, functions = [], "(", self._callable()
        for token in _TOKEN.findall(text.translate(_SPELLINGS)):
            if not (token[0].isalnum() or token[0] in "()+-*/^!,<=>" or token == ".."):
                raise SyntaxError
            ends_factor = previous in (")", "!", "!!") or previous[0].isalnum()
            if ends_factor and (token[0].isalnum() or (token == "(" and previous not in functions)):
                words.append("*")
            words.append(equals if token == "=" else _IN_PYTHON.get(token, token))
            previous = token
        return " ".join(words)

    def _expression(self, node: ast.expr, names: Collection[str]) -> Expression:
        def part(inner: ast.expr) -> Expression:
            return self._expression(inner, names)

        match node:
            case ast.Constant(int(number)) if not isinstance(number, bool):
                return number
            case ast.Name(name):
                if as_spelt_in(names, name) not in names:
                    raise InputError(f"{name} is no parameter, and is not defined")
                return as_spelt_in(names, name)
            case ast.UnaryOp(ast.USub(), operand):
                return Operation("-", (part(operand),))
            case ast.Attribute(operand, "factorial"):
                return Operation("!", (part(operand),))
            case ast.Attribute(operand, "double_factorial"):
                return Operation("!!", (part(operand),))
            case ast.BinOp(left, operator, right) if type(operator) in _SIGNS:
                return _operation(_SIGNS[type(operator)], part(left), part(right))
            case ast.Call(ast.Name(kind), [term], [_, *_] as ranges) if kind in _RUNNING:
                return self._running(kind, term, ranges, names)
            case ast.Call(ast.Name(name), arguments, []) if name in self._functions:
                if len(arguments) != self._functions[name]:
                    raise InputError(f"{name} takes {counted(self._functions[name], 'argument')}")
                return Call(name, tuple(map(part, arguments)))
        raise SyntaxError

    def _running(
        self, kind: str, term: ast.expr, ranges: list[ast.keyword], names: Collection[str]
    ) -> Expression:
        """The first of the ranges is the outermost."""
        if not ranges:
            return self._expression(term, names)
        match ranges[0]:
            case ast.keyword(str(index), ast.BinOp(first, ast.BitOr(), last)):
                if as_spelt_in(names, index) in names:
                    raise InputError(f"the index {index} is already in use")
                inner = self._running(kind, term, ranges[1:], {*names, index})
                ends = (self._expression(end, names) for end in (first, last))
                return Running(kind, inner, index, *ends)
        raise InputError("a range is written as in j = 1..n")

    def _conditions(self, node: ast.expr) -> tuple[Condition, ...]:
        def part(inner: ast.expr) -> Expression:
            return self._expression(inner, self._names)

        conditions: list[Condition] = []
        subjects: list[Expression] = []
        for item in node.elts if isinstance(node, ast.Tuple) else [node]:
            match item:
                case ast.Name():
                    subjects.append(part(item))
                case ast.Compare(left, signs, rights) if set(map(type, signs)) <= _RELATIONS.keys():
                    relations = (_RELATIONS[type(sign)] for sign in signs)
                    links = tuple(zip(relations, map(part, rights), strict=True))
                    conditions.append(Comparison((*subjects, part(left)), links))
                    subjects = []
                case ast.Call(ast.Name(word), [subject], []) if word in _PARITIES and not subjects:
                    conditions.append(Parity(word, part(subject)))
                case _:
                    break
        else:
            if conditions and not subjects:
                return tuple(conditions)
        raise InputError("a condition is a comparison, or even(…) or odd(…)")


def _operation(sign: str, left: Expression, right: Expression) -> Operation:
    """A written * binds least among products, so that a/b * c/d is two fractions."""
    if sign in (" ", "/") and isinstance(left, Operation) and left.sign == "*":
        before, last = left.operands
        return Operation("*", (before, _operation(sign, last, right)))
    return Operation(sign, (left, right))


def _check_depth(node: ast.AST, levels: int) -> None:
    if not levels:
        raise InputError("there are too many terms or brackets; give a part of it a name")
    for child in ast.iter_child_nodes(node):
        _check_depth(child, levels - 1)
