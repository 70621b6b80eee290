"""Reading a size such as `2n - 1` or `(a + b)/2`. It is parsed, and never run as code."""

import ast
import keyword
import re
from collections.abc import Iterable

from tilingviz.arithmetic.names import as_python_reads
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import MAX_COORDINATE

_LONGEST = 200
_SPELLINGS = str.maketrans("−–·×", "--**")
# A number or a closing bracket, straight before a name or an opening bracket.
_UNSPOKEN_TIMES = re.compile(r"(\b\d+|\))\s*(?=[^\W\d]|\()")


def check_name(name: object) -> str:
    if (
        not isinstance(name, str)
        or not re.fullmatch(r"[^\W\d_]\w{0,19}", name)
        or keyword.iskeyword(as_python_reads(name))
        or not name.isidentifier()
    ):
        raise InputError(f"{excerpt(name)} cannot name a parameter; use a letter or a short word")
    return name


def check_names(names: Iterable[object]) -> list[str]:
    """The parameters of one family, which a call in Python must be able to tell apart."""
    checked: dict[str, str] = {}
    for name in map(check_name, names):
        twin = checked.setdefault(as_python_reads(name), name)
        if twin != name:
            raise InputError(f"{twin} and {name} are forms of one letter; use only one of them")
    return list(checked.values())


def parse_expression(text: str) -> Polynomial:
    """A linear expression with whole or fractional coefficients.

    >>> str(parse_expression("2(n − 1) + m/2"))
    'm/2 + 2n - 2'
    """
    typed = text.translate(_SPELLINGS).strip()
    try:
        if len(typed) > _LONGEST or not re.fullmatch(r"[\w\s()+*/-]+", typed):
            raise SyntaxError
        typed = re.sub(r"\b0+(?=\d)", "", " ".join(typed.split()))
        source = _UNSPOKEN_TIMES.sub(r"\1*", typed)
        tree = ast.parse(source, mode="eval")
        for node in ast.walk(tree):
            if isinstance(node, ast.Name):  # the parser has turned ℓ into l
                node.id = ast.get_source_segment(source, node) or node.id
        return _value(tree.body, text)
    except SyntaxError:
        raise InputError(
            f"{excerpt(text)} is not a size: type a whole number or an expression such as "
            f"2n-1 or (a+b)/2"
        ) from None


def _value(node: ast.expr, text: str) -> Polynomial:
    match node:
        case ast.Constant(int(number)) if not isinstance(number, bool):
            if number > MAX_COORDINATE:
                raise InputError(f"{excerpt(text)} is too large: the limit is {MAX_COORDINATE:,}")
            return Polynomial.of(number)
        case ast.Name(name):
            return Polynomial.of(check_name(name))
        case ast.UnaryOp(ast.UAdd(), operand):
            return _value(operand, text)
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, text)
        case ast.BinOp(left, ast.Add(), right):
            return _value(left, text) + _value(right, text)
        case ast.BinOp(left, ast.Sub(), right):
            return _value(left, text) - _value(right, text)
        case ast.BinOp(left, ast.Mult(), right):
            product = _value(left, text) * _value(right, text)
            if product.degree <= 1:
                return product
        case ast.BinOp(left, ast.Div(), right):
            divisor = _value(right, text)
            if not divisor:
                raise InputError(f"{excerpt(text)} divides by 0")
            if not divisor.degree:
                return _value(left, text) / divisor.constant
        case ast.BinOp(_, ast.Pow(), _):
            pass
        case _:
            raise SyntaxError
    raise InputError(
        f"{excerpt(text)} is not linear: a parameter may be multiplied only by a number"
    )


def parse_values(text: str) -> dict[str, int]:
    """Values of parameters, as in `a=5,m=3`."""
    values = {}
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\w+)\s*=\s*([-+]?[0-9]{1,9})\s*", part)
        if not found:
            raise InputError(f"{excerpt(part)} does not set a parameter; write it as in a=5,m=3")
        values[found[1]] = int(found[2])
    return values


def parse_corners(text: str) -> list[list[tuple[Polynomial, Polynomial]]]:
    """Corners such as `(0, 0) (n, 0) (0, n)`. A semicolon starts a further loop.

    >>> [str(x) for x, _ in parse_corners("(0, 0), ((n+1)/2, 0) (-n, n)")[0]]
    ['0', '(n + 1)/2', '-n']
    """
    coordinate = r"((?:[^(),]|\([^(),]*\))+)"
    corner = re.compile(rf"\({coordinate},{coordinate}\)")
    loops = [corner.findall(part) for part in text.split(";")]
    if corner.sub("", text).strip(" ,;") or min(map(len, loops)) < 3:
        raise InputError(
            f"{excerpt(text)} is not a polygon: type three or more corners, as in (0, 0) "
            f"(n, 0) (0, n)"
        )
    return [[(parse_expression(x), parse_expression(y)) for x, y in loop] for loop in loops]
