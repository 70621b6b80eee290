"""Telling mathematics from text, and which mathematics is safe to hand to TeX."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from tilingviz.figure.glyphs import glyphs_of
from tilingviz.figure.tex_text import tex_text

_COMMANDS = frozenset(
    """
    alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
    rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi
    Psi Omega ell infty emptyset partial nabla prime forall exists neg
    frac tfrac dfrac binom sqrt sum prod int bigcup bigcap lim max min sup inf det gcd log ln exp
    sin cos tan deg dim ker bmod pmod Pr operatorname
    cdot cdots ldots dots vdots ddots times div pm mp circ bullet ast star cup cap setminus
    wedge vee oplus otimes le leq ge geq ne neq ll gg approx sim simeq cong equiv propto in notin
    subset subseteq supset supseteq mid to mapsto
    rightarrow leftarrow leftrightarrow Rightarrow Leftarrow
    Leftrightarrow uparrow downarrow triangle bigtriangleup bigtriangledown square diamond top perp
    left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr
    lfloor rfloor lceil rceil langle rangle vert Vert
    mathrm mathit mathbf mathsf mathcal mathbb mathfrak text mbox hat bar tilde vec dot overline
    underline widehat widetilde quad qquad displaystyle textstyle
    """.split()  # noqa: SIM905
)
_ENVIRONMENTS = ("matrix", "pmatrix", "bmatrix", "vmatrix", "cases")
_TOKEN = re.compile(r"\\(?:begin|end)\{\w*\}|\\[A-Za-z]+|\\.|\^\^|.", re.S)
# A dollar before a digit closes nothing, so that "$5 or $6" stays text.
_PIECE = re.compile(
    r"\$\$(?P<display>(?:\\.|[^$\\])+?)\$\$|\$(?P<inline>(?:\\.|[^$\\])+?)\$(?!\d)|(?P<dollar>\\\$)",
    re.S,
)
_SYMBOLS = str.maketrans(
    {
        "−": "-",
        "×": r"\times ",
        "·": r"\cdot ",
        "≤": r"\le ",
        "≥": r"\ge ",
        "≠": r"\ne ",
        "≈": r"\approx ",
        "…": r"\ldots ",
        "\n": " ",
    }
)
_LONGEST = 3000
_NEEDS_AMS = re.compile(r"\\(?:[td]frac|binom|text\b|operatorname|begin|mathbb|mathfrak|square)")


class Piece(NamedTuple):
    """Plain text, or the source of a formula without its dollars."""

    text: str
    kind: Literal["text", "inline", "display"] = "text"


def _spelt_out(formula: str) -> str:
    return "".join(
        f"{{{tex_text(c).strip('$')}}}" if "α" <= c.lower() <= "ω" else c
        for c in formula.translate(_SYMBOLS)
    )


def _is_known(formula: str) -> bool:
    """Whether it has only mathematical commands, and closes all that it opens."""
    opened: list[str] = []
    for token in _TOKEN.findall(formula):
        if token == "{" or (token.startswith(r"\begin{") and token[7:-1] in _ENVIRONMENTS):
            opened.append("}" if token == "{" else r"\end" + token[6:])
        elif token == "}" or token.startswith(r"\end{"):
            if not opened or opened.pop() != token:
                return False
        elif token in ("&", "\\\\"):
            if not opened or opened[-1] == "}":
                return False
        elif (
            token in ("%", "#", "$", "^^", '"', "`", "\\")
            or not (token.isascii() and token.isprintable())
            or (
                token[0] == "\\" and token[1:] not in _COMMANDS and token[1:] not in ",;:! {}|%#&_$"
            )
        ):
            return False
    # In a box TeX is back in text, where the other commands are errors.
    in_boxes = re.findall(r"\\(?:text|mbox)\b\s*(\{[^{}\\^_]*\})?", formula)
    return not opened and all(in_boxes) and len(formula) <= _LONGEST


@lru_cache(maxsize=1000)
def pieces(text: str) -> tuple[Piece, ...]:
    """A formula that is not known mathematics, or cannot be typeset, stays text as it was typed."""
    found, done = [], 0
    for match in _PIECE.finditer(text):
        formula = _spelt_out(match["display"] or match["inline"] or "")
        if match["dollar"]:
            found += [Piece(text[done : match.start()] + "$")]
        elif _is_known(formula) and glyphs_of(formula, bool(match["display"])) is not None:
            found += [
                Piece(text[done : match.start()]),
                Piece(formula, "display" if match["display"] else "inline"),
            ]
        else:
            continue
        done = match.end()
    return tuple(piece for piece in (*found, Piece(text[done:])) if piece.text)


def refused(text: str) -> list[str]:
    """What stands between dollars, but is left as text."""
    plain = (piece.text for piece in pieces(text) if piece.kind == "text")
    return (
        [match[0] for part in plain for match in _PIECE.finditer(part) if not match["dollar"]]
        if "\\$" not in text
        else []
    )


def escaped(text: str) -> str:
    """Plain text, in a form that stays plain among mathematics."""
    return text.replace("$", r"\$")


def needs_ams(text: str) -> bool:
    return any(_NEEDS_AMS.search(piece.text) for piece in pieces(text) if piece.kind != "text")


def as_tex(text: str) -> str:
    forms = {"inline": "${}$", "display": r"$\displaystyle {}$"}
    return "".join(
        tex_text(piece.text)
        if piece.kind == "text"
        else forms[piece.kind].format(piece.text) + "{}"
        for piece in pieces(text)
    ).removesuffix("{}")
