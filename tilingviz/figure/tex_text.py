"""Plain text in a form that pdfLaTeX prints as it was typed."""

import re
import unicodedata

from tilingviz.model.words import SUPERSCRIPTS


def _greek_name(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return name.title() if letter.isupper() else name.lower()


_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₋"
_SCRIPTS = SUPERSCRIPTS + _SUBSCRIPTS
_UNSCRIPTED = str.maketrans(_SCRIPTS, 2 * "0123456789-")
_MATHS = {
    "≈": "approx",
    "×": "times",
    "≤": "leq",
    "≥": "geq",
    "≠": "neq",
    "∞": "infty",
    "→": "to",
    "·": "cdot",
    "△": "bigtriangleup",
    "▽": "bigtriangledown",
    "∈": "in",
    "∑": "sum",
    "∏": "prod",
    "√": "surd",
}
_TEXT = {
    **{letter: "\\" + letter for letter in "%&#$_{}"},
    **{symbol: f"$\\{name}$" for symbol, name in _MATHS.items()},
    **{letter: f"$\\{_greek_name(letter)}$" for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"},
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"{\ttfamily\char34}",
    "-": "-{}",  # no ligatures
    ",": ",{}",
    "−": "$-$",
    "\xa0": "~",
}
# What LaTeX's own UTF-8 support prints besides accented Latin letters.
_KNOWN = set("–—‘’“”…«»¡¿§¶†‡°±€£¥©®ßæÆœŒøØłŁðÐþÞđĐı")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323"
        "\u0327\u0328\u0326",
        [*"`'^~=u.\"rHvdck", "textcommabelow"],
        strict=True,
    )
)


def _letter(letter: str) -> str | None:
    """Its TeX, or None if pdfLaTeX cannot print it."""
    if letter in _TEXT:
        return _TEXT[letter]
    if letter.isascii() or letter in _KNOWN:
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return None


def _run(letters: str) -> str:
    """A superscript, a subscript, or one other letter."""
    if letters[0] in _SCRIPTS:
        mark = "^" if letters[0] in SUPERSCRIPTS else "_"
        return f"${mark}{{{letters.translate(_UNSCRIPTED)}}}$"
    return _letter(letters) or letters


def tex_text(text: str) -> str:
    return "".join(map(_run, re.findall(f"[{SUPERSCRIPTS}]+|[{_SUBSCRIPTS}]+|.", text)))


def beyond_pdflatex(text: str) -> str:
    """The characters that are passed on as they are, and need LuaLaTeX or XeLaTeX."""
    return "".join(sorted({c for c in text if c not in _SCRIPTS and _letter(c) is None}))
