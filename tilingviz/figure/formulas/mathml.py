"""A formula's tree as MathML, with nothing left to the typesetter's own guesses.

Each letter is already that of its alphabet, and the spaces between atoms are written out by
TeX's rules (Knuth, The TeXbook, chapter 18 and appendix G).
"""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from tilingviz.figure.formulas import vocabulary
from tilingviz.figure.formulas.tree import (
    Command,
    Fenced,
    Group,
    Node,
    Role,
    Row,
    Scripts,
    Sized,
    Space,
    Symbol,
    Table,
    Words,
    is_atom,
)

# ziamath takes an em in an attribute for 4/3 of the size of the type.
_EM = 0.75
_THIN, _MEDIUM, _THICK = 3 / 18, 4 / 18, 5 / 18
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}
_NO_OPERAND = ("binary", "operator", "relation", "open", "punctuation")


@dataclass(frozen=True)
class _Style:
    """`font` is None for the usual one, in which letters are italic and digits upright."""

    display: bool
    in_script: bool = False
    font: str | None = None

    def script(self) -> "_Style":
        return replace(self, display=False, in_script=True)


def mathml_of(row: Row, display: bool) -> Element:
    return _element("math", _row(row, _Style(display)), display="block" if display else "inline")


def layout_steps(element: Element) -> int:
    """How many elements the typesetter lays out. It does each row twice, and so all within it."""
    repeats = {"math": 2, "mrow": 2, "mtd": 2, "mfenced": 4}.get(element.tag, 1)
    return 1 + repeats * sum(map(layout_steps, element))


def _element(tag: str, *children: Element, text: str | None = None, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    element.extend(children)
    return element


def _ems(length: float) -> str:
    return f"{length * _EM:.4f}em"


def _space(ems: float) -> Element:
    return _element("mspace", width=_ems(ems))


def _side_by_side(*parts: Element) -> Element:
    """The parts in a row only if one is needed, as each doubles the typesetter's work."""
    if len(parts) > 1:
        return _element("mrow", *parts)
    return parts[0] if parts else _space(0)


def _role(node: Node) -> Role:
    match node:
        case Symbol():
            return node.role
        case Scripts(base):
            return _role(base)
        case Command("operatorname"):
            return "operator"
        case Fenced() | Table():
            return "inner"
        case Sized(command) if command[-1] in "lr":
            return "open" if command[-1] == "l" else "close"
    return "ordinary"


def _roles(atoms: list[Node]) -> list[Role]:
    """A sign is no binary operation unless it has something on both sides."""
    roles = list(map(_role, atoms))
    for place, role in enumerate(roles):
        before = roles[place - 1] if place else "open"
        after = roles[place + 1] if place + 1 < len(roles) else "close"
        if role == "binary" and (
            before in _NO_OPERAND or after in ("relation", "close", "punctuation")
        ):
            roles[place] = "ordinary"
    return roles


def _gap(left: Role, right: Role, in_script: bool) -> float:
    """The space between two atoms, in ems."""
    if left == "open" or (
        right in ("close", "punctuation") and left not in ("inner", "punctuation")
    ):
        return 0
    if "operator" in (left, right) and {left, right} <= {"operator", "ordinary", "close", "inner"}:
        return _THIN
    if in_script:
        return 0
    if left == "punctuation":
        return _THIN
    if "relation" in (left, right):
        return 0 if left == right else _THICK
    if "binary" in (left, right):
        return _MEDIUM
    return _THIN if "inner" in (left, right) and right != "close" else 0


def _parts(row: Row, style: _Style) -> list[Element]:
    roles = iter(_roles(list(filter(is_atom, row))))
    parts, before = [], None
    switch: dict[str, str] = {}  # the attributes of the last \displaystyle or \textstyle
    for node in row:
        if isinstance(node, Space):
            parts.append(_space(node.ems))
        elif isinstance(node, Command) and not node.arguments:  # it holds to the end of the row
            style = _Style(display=node.name == "displaystyle", font=style.font)
            switch = {"displaystyle": str(style.display).lower(), "scriptlevel": "0"}
        else:
            role = next(roles)
            if before and (gap := _gap(before, role, style.in_script)):
                parts.append(_space(gap))
            part, before = _node(node, style), role
            parts.append(_element("mrow", part, **switch) if switch else part)
    return parts


def _row(row: Row, style: _Style) -> Element:
    return _side_by_side(*_parts(row, style))


def _not_displayed(row: Row, style: _Style) -> Element:
    """A script, an entry of a table, or a part of a fraction."""
    element = _row(row, replace(style, display=False))
    if element.tag == "mfrac" or element.attrib.keys() & {"scriptlevel", "displaystyle"}:
        element = _element("mrow", element)  # it keeps its own size
    element.set("displaystyle", "false")
    return element


def _node(node: Node, style: _Style) -> Element:
    match node:
        case Symbol():
            return _symbol(node, style)
        case Space(_, ems):
            return _space(ems)
        case Group(row):
            return _row(row, style)
        case Scripts():
            return _scripts(node, style)
        case Command():
            return _command(node, style)
        case Words():
            return _words(node)
        case Fenced(left, row, right):
            return _fenced(left.shown, _parts(row, style), right.shown, style)
        case Sized(command, delimiter):
            return _delimiter(delimiter.shown, minsize=_ems(vocabulary.SIZES[command]))
        case Table():
            return _table(node, style)


def _in_alphabet(letter: str, alphabet: str) -> str:
    """Unicode's mathematical form of a letter, or the letter itself if there is none."""
    words = unicodedata.name(letter, "").split()
    rest = " ".join(word for word in words if word not in ("LATIN", "GREEK", "LETTER", "LUNATE"))
    # A few were in Unicode before the others, under other names.
    older = f"{alphabet.replace('FRAKTUR', 'BLACK-LETTER')} {rest}"
    for name in (f"MATHEMATICAL {alphabet} {rest}", older) if alphabet else ():
        with suppress(KeyError):
            return unicodedata.lookup("PLANCK CONSTANT" if name == "ITALIC SMALL H" else name)
    return letter


def _upright(text: str) -> Element:
    return _element("mn", text=text, mathvariant="normal")


def _symbol(symbol: Symbol, style: _Style) -> Element:
    shown = symbol.shown
    if symbol.role == "operator" and len(shown) == 1:
        settings = {"largeop": "true", "movablelimits": "false", "stretchy": "false"}
        return _element("mo", text=shown, lspace="0", rspace="0", **settings)
    if symbol.tex == r"\bmod" and style.in_script:  # its spaces stay, unlike a sign's
        return _side_by_side(_space(_THICK), _upright(shown), _space(_THICK))
    if len(shown) > 1 or not (shown.isalnum() or shown == "∂"):
        return _upright(shown)
    if not shown.isascii() and not shown.isupper():  # small Greek letters have one font only
        return _upright(_in_alphabet(shown, "ITALIC"))
    usual = "ITALIC" if shown.isascii() else ""
    return _upright(_in_alphabet(shown, usual if style.font is None else style.font))


def _words(words: Words) -> Element:
    # The typesetter would draw a hyphen-minus as a rule.
    letters = words.text.replace("-", "\u2010").replace(" ", "\xa0")
    text = "".join(_in_alphabet(letter, vocabulary.TEXT_FONTS[words.command]) for letter in letters)
    if not text:
        return _space(0)
    element = _element("mtext", text=text, mathvariant="normal")
    if words.command == "mbox":
        element.set("scriptlevel", "0")
    return element


def _scripts(scripts: Scripts, style: _Style) -> Element:
    base = scripts.base
    limits = base.limits if isinstance(base, Symbol) else "beside"
    is_stacked = limits == "always" or (limits == "in display" and style.display)
    # The tags are munder, mover and munderover, or msub, msup and msubsup.
    words = ("under", "over") if is_stacked else ("sub", "sup")
    given = zip(words, (scripts.below, scripts.above), strict=True)
    parts = {word: _not_displayed(row, style.script()) for word, row in given if row is not None}
    return _element("m" + "".join(parts), _node(base, style), *parts.values())


def _command(command: Command, style: _Style) -> Element:
    name, (first, *rest) = command.name, command.arguments
    if name in vocabulary.FONTS:
        return _row(first, replace(style, font=vocabulary.FONTS[name]))
    if name in vocabulary.FRACTIONS:
        return _fraction(command, style)
    if name in vocabulary.ACCENTS:
        mark = _element("mo", text=vocabulary.ACCENTS[name], lspace="0", rspace="0")
        tag = "munder" if name == "underline" else "mover"
        return _element(
            tag, _element("mrow", *_parts(first, style) or [_space(0)]), mark, accent="true"
        )
    if name == "pmod":
        parts = _upright("(mod"), _space(1 / 3), *_parts(first, style), _upright(")")
        return _side_by_side(_space(1 if style.display else 8 / 18), *parts)
    if rest:
        return _element("mroot", _row(first, style), _not_displayed(rest[0], style.script()))
    return _element("msqrt", _row(first, style))


def _fraction(command: Command, style: _Style) -> Element:
    is_forced = command.name[0] in "dt"
    display = command.name[0] == "d" if is_forced else style.display
    inner = _Style(display=False, in_script=not display, font=style.font)
    fraction = _element("mfrac", *(_not_displayed(row, inner) for row in command.arguments))
    fraction.set("displaystyle", str(display).lower())
    if is_forced:
        fraction.set("scriptlevel", "0")
    if not command.name.endswith("binom"):
        return fraction
    fraction.set("linethickness", "0")
    return _fenced("(", [fraction], ")", style)


def _delimiter(shown: str, **size: str) -> Element:
    return _element("mo", text=shown, lspace="0", rspace="0", **size) if shown else _space(0.12)


def _fenced(left: str, parts: list[Element], right: str, style: _Style) -> Element:
    if style.in_script and left and right:  # there the typesetter stretches only this slower form
        return _element("mfenced", _side_by_side(*parts), open=left, close=right, separators="")
    ends = [_delimiter(shown, stretchy="true") for shown in (left, right)]
    return _element("mrow", ends[0], *parts or [_space(0)], ends[1])


def _table(table: Table, style: _Style) -> Element:
    left, right, _ = vocabulary.ENVIRONMENTS[table.environment]
    inner = _Style(display=False, font=style.font)
    lines = (
        _element("mtr", *(_element("mtd", _not_displayed(entry, inner)) for entry in line))
        for line in table.lines
    )
    grid = _element(
        "mtable",
        *lines,
        columnspacing=_ems(1),
        rowspacing=_ems(1 if table.is_spaced else 0.45),
        scriptlevel="0",
    )
    columns = "l" if table.environment == "cases" else table.columns or "c"
    grid.set("columnalign", " ".join(_ALIGNMENTS[column] for column in columns))
    return _fenced(left, [_space(0.1), grid, _space(0.1)], right, style) if left else grid
