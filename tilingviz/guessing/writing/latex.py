"""A formula as LaTeX, broken into lines."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from tilingviz.arithmetic.notation import TEXT, Latex, Notation, signed
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.guessing.bodies import Body, ProductFormula, Recurrence
from tilingviz.guessing.claim import Claim
from tilingviz.guessing.factors import Base, Factor, Kind, Rounding
from tilingviz.guessing.writing.conditions import in_words
from tilingviz.guessing.writing.writer import Sides, Writer, by_length, plus_first, sign_of

# The width of a line in a paper.
_LETTERS_A_LINE = 54
# Raised text is smaller by about this factor. A product sign with its limits is so many letters.
_RAISED_WIDTH, _PRODUCT_SIGN = 0.6, 4
_MEANINGS = {
    Kind.HYPERFACTORIAL: r"#(x) = 0!\,1!\cdots(x-1)!",
    Kind.SKIPPING: r"#(x) = (x-2)!\,(x-4)!\cdots",
    Kind.DOUBLE_HYPERFACTORIAL: r"#(x) = (x-2)!!\,(x-4)!!\cdots",
    Kind.RISING: r"(x)_{k} = x(x+1)\cdots(x+k-1)",
}
_MEANINGS_IN_Q = {
    Kind.HYPERFACTORIAL: r"#_{q}(x) = (q;q)_{0}\,(q;q)_{1}\cdots(q;q)_{x-1}",
    Kind.DOUBLE_HYPERFACTORIAL: r"#_{q}(x) = (1-q^{x-2})(1-q^{x-4})^{2}\cdots",
}
_AT_HALVES = r"#(k+1/2) = \Gamma(1/2)\,\Gamma(3/2)\cdots\Gamma(k+1/2)"
_POCHHAMMER = r"(x;q)_{k} = (1-x)(1-xq)\cdots(1-xq^{k-1})"


class _InLine(Latex):
    """A fraction in an exponent would be too small to read."""

    def over(
        self, top: str, bottom: str, group_top: bool = False, group_bottom: bool = False
    ) -> str:
        return TEXT.over(top, bottom, group_top, group_bottom)


class _Piece(NamedTuple):
    """Factors that stay on one line. A piece that `is_alone` shares its line with none after it."""

    latex: str
    letters: float
    is_alone: bool = False
    goes_on: bool = False  # whether it continues a sum, and is no new factor


class _LatexWriter(Writer):
    """Lines are about so many `letters` wide. Plain LaTeX has \\choose, and amsmath \\binom."""

    def __init__(self, claim: Claim, letters: int, is_plain: bool) -> None:
        self._width, self._is_plain = letters, is_plain
        self._in_line = _InLine([*claim.parameters])
        super().__init__(claim)
        self.letters[Kind.SKIPPING] = f"{self.letters[Kind.HYPERFACTORIAL]}_{{2}}"

    def notation_for(self, names: Sequence[str]) -> Notation:
        return Latex(names)

    def raised(self, polynomial: Polynomial) -> str:
        return plus_first(polynomial).written(self._in_line, self.symbols)

    def rounded(self, rounding: Rounding) -> str:
        word = "ceil" if rounding.up else "floor"
        return rf"\l{word} {self.unrounded(rounding)} \r{word} "

    def function(self, name: str, arguments: Sequence[Polynomial], base: Base | None) -> str:
        name = name if base is None else f"{name}_{{{self.q_to(base.scale)}}}"
        return self.call(name, *map(self.polynomial, arguments))

    def binomial(self, top: Polynomial, k: Polynomial, base: Base | None) -> str:
        above, below = self.raised(top), self.raised(k)
        text = (
            rf"{{{above} \choose {below}}}" if self._is_plain else rf"\binom{{{above}}}{{{below}}}"
        )
        return text if base is None else f"{text}_{{{self.q_to(base.scale)}}}"

    def rising(self, start: Polynomial, k: Polynomial) -> str:
        return f"{self.notation.bracketed(self.polynomial(start))}_{{{self.raised(k)}}}"

    def pochhammer(self, first: str, ratio: str, k: Polynomial) -> str:
        return f"({first}; {ratio})_{{{self.raised(k)}}}"

    def running_product(self, term: str, length: Polynomial) -> str:
        return rf"\prod_{{{self.index}=0}}^{{{self.raised(length - 1)}}} {term}"

    def meanings(self) -> list[str]:
        table = _MEANINGS_IN_Q if self.claim.in_q else _MEANINGS
        found = [
            text.replace("#", self.letters.get(x, ""))
            for x, text in table.items()
            if x in self.kinds
        ]
        if self.has_halves:
            found.append(_AT_HALVES.replace("#", self.letters[Kind.HYPERFACTORIAL]))
        return [*found, _POCHHAMMER] if self.uses_pochhammer else found

    def lines(self, body: Body) -> list[str]:
        if isinstance(body, Recurrence):
            start, *sums = _wrapped(
                self.earlier_terms(body),
                " ",
                self._width - _letters(self.leading_term(body)),
                self._width,
            )
            return [
                f"{self.leading_term(body)} = {start}",
                *(rf"\qquad {{}} {line}" for line in sums),
                *_wrapped(self.initial_values(body), r",\quad ", self._width, self._width),
            ]
        first, *rest = list(self._pieces(body)) or [_Piece("1", 1)]
        lines = [f"{self.heading()} = {sign_of(body)}{first.latex}"]
        width, last = _letters(self.heading()) + first.letters, first
        for piece in rest:
            if last.is_alone or width + piece.letters > self._width:
                lines.append(
                    rf"\qquad {{}} {piece.latex}"
                    if piece.goes_on
                    else rf"\qquad {{}} \times {piece.latex}"
                )
                width = piece.letters
            else:
                lines[-1] = self.notation.product([lines[-1], piece.latex])
                width += piece.letters
            last = piece
        return lines

    def _pieces(self, body: ProductFormula) -> Iterator[_Piece]:
        """Powers stand before the fraction, and running products after it."""
        groups = by_length(body.factors)
        closed = groups.pop(None)
        wide = [x for x in closed if x.is_polynomial and _letters(self.factor(x)) > self._width]
        top, bottom = self.sides([factor for factor in closed if factor not in wide])
        bases = [
            (base, part) for base, e in self.bases(body) for part in self._parts(e, _RAISED_WIDTH)
        ]
        before, below = self.leading(body.constant, bases)
        if not top and below + bottom and sum(map(_letters, before)) < self._width / 2:
            before, top = [], before
        yield from (_Piece(latex, _letters(latex)) for latex in before)
        taken = _letters(self.heading()) + sum(map(_letters, before))
        # The fraction starts on the first line if a good part of that is left.
        first = self._width - taken if taken < self._width / 2 else self._width
        yield from self._fractions((top, below + bottom), (first, self._width))
        room = self._width - _PRODUCT_SIGN
        for factor in wide:
            yield from self._broken(factor)
        for length, factors in groups.items():
            assert length is not None
            for latex, letters, *_ in self._fractions(
                self.sides(factors), (room if top + bottom else first - _PRODUCT_SIGN, room)
            ):
                yield _Piece(
                    self.running_product(latex, length),
                    letters + _PRODUCT_SIGN,
                    True,
                )

    def _fractions(self, sides: Sides, rooms: tuple[float, float]) -> Iterator[_Piece]:
        """Fractions that each fill a line. The first has less room than the others."""
        number = max(len(_in_lines(side, *rooms)) for side in sides)
        spread = (_spread(side, number, rooms) for side in sides)
        parts = list(zip_longest(*spread, fillvalue=[]))
        for part in parts:
            width = max(sum(map(_letters, side)) for side in part)
            yield _Piece(self.quotient(*part), width, is_alone=len(parts) > 1)

    def _parts(self, polynomial: Polynomial, scale: float) -> list[Polynomial]:
        """Sums of its terms, each of which fits a line at this size."""
        terms = [Polynomial((term,)) for term in polynomial.terms]
        room = self._width - _letters(self.heading())
        number = math.ceil(scale * _letters(self.raised(polynomial)) / max(room, self._width / 2))
        if number > 1:
            step = math.ceil(len(terms) / number)
            return [sum(terms[i : i + step], Polynomial()) for i in range(0, len(terms), step)]
        return [polynomial]

    def _broken(self, factor: Factor) -> Iterator[_Piece]:
        """A long polynomial, in brackets that open on one line and close on another."""
        texts: list[str] = []
        for part in self._parts(factor.argument, 1):
            terms = (
                signed(self.polynomial(Polynomial(((x, abs(c)),))), c, is_first=not (texts or i))
                for i, (x, c) in enumerate(part.terms)
            )
            texts.append(" ".join(terms))
        texts[0] = f"({texts[0]}"
        texts[-1] = self.notation.power(f"{texts[-1]})", str(factor.exponent))
        for index, text in enumerate(texts):
            yield _Piece(text, _letters(text), is_alone=True, goes_on=index > 0)


def _letters(latex: str) -> float:
    """Roughly how wide it is when typeset."""
    small = r"[\^_]\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
    raised = sum(map(_letters, re.findall(small, latex)))
    rest = re.sub(small, "", latex)
    rest = re.sub(r"\\(?:frac|binom)\{([^{}]*)\}\{[^{}]*\}| \\choose [^{}]*", r"\1", rest)
    signs = rest.count("+") + rest.count("-") + rest.count("floor") + rest.count("ceil")
    signs += 3 * latex.count(r"\frac") // 2  # its brackets are tall, and so wider
    return len(re.sub(r"\\[a-z,]+|[{} ]", "", rest)) + signs + _RAISED_WIDTH * raised


def _in_lines(parts: Sequence[str], first: float, later: float) -> list[list[str]]:
    """As many to a line as fit, and at least one."""
    lines: list[list[str]] = []
    room = 0.0
    for part in parts:
        if not lines or _letters(part) > room:
            room = later if lines else first
            lines.append([])
        lines[-1].append(part)
        room -= _letters(part)
    return lines


def _spread(parts: Sequence[str], number: int, rooms: tuple[float, float]) -> list[list[str]]:
    """In lines as narrow as allow so many, so that the shorter side of a fraction lasts as long."""
    layouts = (_in_lines(parts, rooms[0] * x / 10, rooms[1] * x / 10) for x in range(1, 11))
    return next(lines for lines in layouts if len(lines) <= number)


def _wrapped(parts: Sequence[str], separator: str, first: float, later: float) -> list[str]:
    return list(map(separator.join, _in_lines(parts, first, later)))


def latex_blocks(claim: Claim, letters: int = _LETTERS_A_LINE) -> list[tuple[str, list[str]]]:
    """Each case's condition in words, with its lines of LaTeX; then what its functions mean."""
    writer = _LatexWriter(claim, letters, is_plain=False)
    blocks = []
    for case in claim.cases:
        when = in_words(claim, case)
        blocks.append((f"For {when}:" if when else "", writer.lines(case.body)))
    if meanings := writer.meanings():
        blocks.append(("where", meanings))
    return blocks


def as_latex(claim: Claim) -> str:
    writer = _LatexWriter(claim, _LETTERS_A_LINE, is_plain=True)
    lines = []
    for case in claim.cases:
        if when := in_words(claim, case, lambda name: f"${writer.notation.name(name)}$"):
            lines.append(rf"\mbox{{For {when}:}}")
        lines += writer.lines(case.body)
    conditions = claim.conditions.written(writer.notation)
    if claim.least > 1 or conditions:
        names = ", ".join(map(writer.notation.name, claim.parameters))
        lines.append(r",\; ".join([rf"\mbox{{for }} {names} \ge {claim.least}", *conditions]))
    for index, meaning in enumerate(writer.meanings()):
        lines.append(rf"\mbox{{{'and' if index else 'where'} }} {meaning}")
    if len(lines) == 1:
        return lines[0]
    # The gap under a row is only the least depth that it gets, so a deep row needs a larger one.
    gaps = (4 if re.search(r"\\(frac|prod|choose)", line) else 1.5 for line in lines)
    ends = [*(f" \\\\[{gap}ex]\n" for gap in islice(gaps, len(lines) - 1)), ""]
    rows = "".join(rf"\displaystyle {line}{end}" for line, end in zip(lines, ends, strict=True))
    return f"\\begin{{array}}{{l}}\n{rows}\n\\end{{array}}"
