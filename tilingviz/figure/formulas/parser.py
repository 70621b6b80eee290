"""Reads LaTeX mathematics into a tree, or says what is wrong with it."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache

from tilingviz.figure.formulas import vocabulary
from tilingviz.figure.formulas.tree import (
    Command,
    Fenced,
    Group,
    Node,
    Row,
    Scripts,
    Sized,
    Space,
    Symbol,
    Table,
    Words,
    is_atom,
)
from tilingviz.model.errors import InputError

# The gap that may follow the end of a table's line, as in \\[2ex], is read with it.
_TOKEN = re.compile(
    r"\\(?:begin|end) *\{[\w*]*\}|\\\\(?:\[-?[\d.]+[a-z]{2}\])?|\\[A-Za-z]+|\\.|.", re.DOTALL
)
_NEW_LINE = "\\\\"
_DEEPEST = 30
_MINUS, _HYPHEN = vocabulary.SYMBOLS["-"], Symbol("-", "\u2010")
_STRAYS = {
    "}": "a } closes nothing",
    r"\right": r"\right has no \left",
    "&": "& belongs between the entries of a matrix or of cases",
    _NEW_LINE: r"\\ belongs between the lines of a matrix or of cases",
    "%": r"% would start a comment; write \%",
    "#": r"# has another meaning in TeX; write \#",
    r"\limits": r"\limits must follow an operator such as \sum",
    r"\choose": r"\choose is not known; write \binom{n}{k}",
    r"\over": r"\over is not known; write \frac{a}{b}",
}


class FormulaError(InputError):
    """The message says what is wrong, without quoting the whole formula."""


@lru_cache(maxsize=1000)
def parse(source: str) -> Row:
    """An argument without braces is the next symbol, or the next command with its own arguments.

    >>> parse(r"2^\\sqrt n") == parse(r"2^{\\sqrt{n}}")
    True
    """
    return _Parser(source).row("")


class _Parser:
    def __init__(self, source: str) -> None:
        tokens = _TOKEN.findall(re.sub(r"\s+", " ", source))
        self._tokens = deque(_NEW_LINE if t.startswith(_NEW_LINE) else t for t in tokens)
        self._has_gaps = any(token.startswith(_NEW_LINE + "[") for token in tokens)
        self._depth = 0

    def _peek(self) -> str:
        """The next token that is no blank, or nothing at the end."""
        while self._tokens and self._tokens[0] == " ":
            self._tokens.popleft()
        token = self._tokens[0] if self._tokens else ""
        return token if token == "\\ " else token.replace(" ", "")

    def _take(self) -> str:
        if token := self._peek():
            self._tokens.popleft()
        return token

    def _took(self, token: str) -> bool:
        return self._peek() == token and bool(self._take())

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise FormulaError(f"it is nested more than {_DEEPEST} levels deep")
        yield
        self._depth -= 1

    def row(self, *ends: str) -> Row:
        """Reads up to one of the `ends`, and leaves that. The first is the one that must come."""
        nodes = []
        with self._deeper():
            while self._peek() not in ends:
                if not self._peek():
                    raise FormulaError(f"a {ends[0]} is missing")
                nodes.append(self._with_scripts())
        return tuple(nodes)

    def _closed_row(self, end: str) -> Row:
        row = self.row(end)
        self._take()
        return row

    def _with_scripts(self) -> Node:
        base = Group(()) if self._peek() in ("^", "_", "'") else self._item()
        if not is_atom(base):
            return base
        if isinstance(base, Symbol) and base.role == "operator" and self._took(r"\limits"):
            base = replace(base, tex=base.tex + r"\limits", limits="always")
        below = above = None
        while (mark := self._peek()) in ("^", "_", "'"):
            if (below if mark == "_" else above) is not None:
                kind, mark = ("subscripts", "_") if mark == "_" else ("superscripts", "^")
                raise FormulaError(
                    f"two {kind} follow each other; write x{mark}{{a{mark}b}} or "
                    f"{{x{mark}a}}{mark}b"
                )
            if self._took("_"):
                below = self._argument("_")
            else:
                above = self._superscript()
        return base if below is None and above is None else Scripts(base, below, above)

    def _superscript(self) -> Row:
        primes: Row = ()
        while self._took("'"):
            primes += (vocabulary.PRIME,)
        return primes + self._argument("^") if self._took("^") else primes

    def _argument(self, owner: str) -> Row:
        if self._took("{"):
            return self._closed_row("}")
        if self._peek() in ("", "}", "^", "_", "'", "&", _NEW_LINE, r"\right"):
            raise FormulaError(f"{owner} lacks an argument")
        with self._deeper():
            return (self._item(),)

    def _item(self) -> Node:
        """One symbol, space, group or command with its arguments, but without its scripts."""
        token = self._take()
        if token == r"\not":
            token += self._take()
        for table in (vocabulary.SYMBOLS, vocabulary.BY_CHARACTER, vocabulary.SPACES):
            if token in table:
                return table[token]
        name = token[1:] if token.startswith("\\") else ""
        if token == "{":
            return Group(self._closed_row("}"))
        if name in vocabulary.ARGUMENT_COUNTS:
            return self._command(name)
        if name in vocabulary.TEXT_FONTS:
            return self._words(name)
        if name in vocabulary.SIZES:
            return Sized(name, self._delimiter(token))
        if name == "left":
            left, row = self._delimiter(token), self._closed_row(r"\right")
            return Fenced(left, row, self._delimiter(r"\right"))
        if name.startswith("begin{") and name[6:-1] in vocabulary.ENVIRONMENTS:
            return self._table(name[6:-1])
        if name.startswith("end{"):
            raise FormulaError(f"{token} does not end what was begun")
        raise FormulaError(_STRAYS.get(token, f"{token} is not known"))

    def _command(self, name: str) -> Command:
        index = (self._closed_row("]"),) if name == "sqrt" and self._took("[") else ()
        number = vocabulary.ARGUMENT_COUNTS[name]
        arguments = tuple(self._argument(f"\\{name}") for _ in range(number))
        if name in vocabulary.ALPHABETS:
            letters, described = vocabulary.ALPHABETS[name]
            if not _has_only(letters, arguments[0]):
                raise FormulaError(f"\\{name} has only {described}")
        if name == "operatorname":  # in which a minus is a hyphen
            arguments = (tuple(_HYPHEN if x == _MINUS else x for x in arguments[0]),)
        return Command(name, arguments + index)

    def _delimiter(self, owner: str) -> Symbol:
        token = self._take()
        token = vocabulary.BY_CHARACTER[token].tex if token in vocabulary.BY_CHARACTER else token
        if token not in vocabulary.DELIMITERS:
            raise FormulaError(f"{owner} must be followed by a bracket, or by a dot for none")
        return vocabulary.DELIMITERS[token]

    def _words(self, command: str) -> Node:
        """Between dollars there is mathematics again."""
        if not self._took("{"):
            raise FormulaError(f"\\{command} needs its words in braces")
        parts: list[Node] = []
        text = ""
        while (token := self._tokens.popleft() if self._tokens else "") != "}":
            if token == "$":
                parts += [Words(command, text), Group(self._closed_row("$"))]
                text = ""
            else:
                text += _as_text(token, command)
        words = Words(command, text)
        return Group((*parts, words)) if parts else words

    def _table(self, environment: str) -> Table:
        end, lines = f"\\end{{{environment}}}", [list[Row]()]
        columns = self._columns() if environment == "array" else ""
        while True:
            lines[-1].append(self.row(end, "&", _NEW_LINE))
            if (separator := self._take()) == end:
                break
            if separator == _NEW_LINE:
                lines.append([])
        most = len(columns) or vocabulary.ENVIRONMENTS[environment][2]
        if max(map(len, lines)) > most:
            raise FormulaError(f"a line of {environment} has at most {most} entries")
        if len(lines) > 1 and lines[-1] == [()]:
            lines.pop()
        return Table(environment, tuple(map(tuple, lines)), columns, self._has_gaps)

    def _columns(self) -> str:
        row = self._argument("array")
        columns = "".join(node.tex if isinstance(node, Symbol) else "?" for node in row)
        if not re.fullmatch("[lcr]+", columns):
            raise FormulaError("an array names its columns with l, c and r, as in {lc}")
        return columns


def _has_only(letters: str, row: Row) -> bool:
    """Signs and small Greek letters are the same in every font."""

    def is_allowed(node: Node) -> bool:
        if isinstance(node, Scripts):
            return _has_only(letters, (node.base, *(node.below or ()), *(node.above or ())))
        if isinstance(node, Symbol):
            is_changed = node.tex.isalnum() or (node.shown.isupper() and len(node.shown) == 1)
            return node.tex in letters or not is_changed
        return isinstance(node, Space)

    return all(map(is_allowed, row))


def _as_text(token: str, command: str) -> str:
    if not token:
        raise FormulaError("a } is missing")
    if token in vocabulary.SPACES and token != r"\!":
        return "\xa0"
    if token in (r"\%", r"\#", r"\&", r"\_", r"\$", r"\{", r"\}"):
        return token[1]
    if token == "{" or token.startswith("\\"):
        raise FormulaError(f"\\{command} holds only plain words, and not {token}")
    return token
