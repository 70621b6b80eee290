"""Plain text in a form that pdfLaTeX prints as it was typed."""

import re
import unicodedata

from tilingviz.model.words import SUPERSCRIPTS

_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₋"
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
    if letter in _TEXT:
        return _TEXT[letter]
    if letter.isascii() or letter in _KNOWN:
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    name = unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split()
    if name[:1] == ["GREEK"] and len(name) == 4:
        if letter in "αβγδεζηθικλμνξπρστυφχψω":
            return f"$\\{name[3].lower()}$"
        if letter in "ΓΔΘΛΞΠΣΥΦΨΩ":
            return f"$\\{name[3].title()}$"
    return None


def tex_text(text: str) -> str:
    parts = []
    for piece in re.findall(f"[{SUPERSCRIPTS}]+|[{_SUBSCRIPTS}]+|.", text):
        for scripts, mark in ((SUPERSCRIPTS, "^"), (_SUBSCRIPTS, "_")):
            if piece[0] in scripts:
                parts.append(
                    f"${mark}{{{piece.translate(str.maketrans(scripts, '0123456789-'))}}}$"
                )
                break
        else:
            parts.append(_letter(piece) or piece)
    return "".join(parts)


def beyond_pdflatex(text: str) -> str:
    """The characters that are passed on as they are, and need LuaLaTeX or XeLaTeX."""
    scripts = SUPERSCRIPTS + _SUBSCRIPTS
    return "".join(sorted({c for c in text if c not in scripts and _letter(c) is None}))
