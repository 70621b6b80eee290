"""The ways to write an expression: for reading, for LaTeX, and as code."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from tilingviz.arithmetic.names import as_python_reads

# The letters that LaTeX has a command for.
LETTER_COMMANDS = dict(
    zip(
        "αβγδϵεζηθϑικλμνξπϖρϱσςτυϕφχψωΓΔΘΛΞΠΣΥΦΨΩℓ",
        """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu
        xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega
        Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell""".split(),  # noqa: SIM905
        strict=True,
    )
)
_NUMBERED_NAME = re.compile(r"(?P<stem>[^\W\d_]\w*?)(?P<number>[0-9]+)\b")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def is_atom(text: str) -> bool:
    """Whether it is one number or one name, which never needs brackets."""
    return text.isdecimal() or text.isidentifier()


def signed(term: str, sign: int | Fraction, is_first: bool) -> str:
    """A term of a sum, with a minus or a plus in front as the `sign` and its place require."""
    if is_first:
        return f"-{term}" if sign < 0 else term
    return f"- {term}" if sign < 0 else f"+ {term}"


def in_ascii(text: str) -> str:
    """The text for a terminal or for code. The names of parameters stay as they are."""
    return text.replace("≥", ">=").replace("≤", "<=").replace("…", "...")


class Notation:
    """Plain text, as it is typed into a size box."""

    times, times_a_number = " ", " * "
    equal, at_most, at_least = "=", "≤", "≥"

    def name(self, name: str) -> str:
        return name

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def product(self, factors: Sequence[str]) -> str:
        """A factor that starts with a digit needs a visible sign before it."""
        text, *others = factors or ["1"]
        for factor in others:
            text += (self.times_a_number if factor[0].isdecimal() else self.times) + factor
        return text

    def power(self, base: str, exponent: str) -> str:
        if exponent == "1":
            return base
        return f"{base}^{exponent}" if is_atom(exponent) else f"{base}^({exponent})"

    def over(
        self, top: str, bottom: str, group_top: bool = False, group_bottom: bool = False
    ) -> str:
        top = self.bracketed(top) if group_top else top
        return f"{top}/{self.bracketed(bottom) if group_bottom else bottom}"

    def monomial(self, parts: list[str]) -> str:
        """A coefficient stands close to the first name."""
        first, *others = parts
        return first + " ".join(others) if first.isdecimal() else " ".join(parts)

    def juxtaposed(self, parts: Sequence[str]) -> str:
        """A product in which nothing stands before a bracket, as in 3n(n + 1)."""
        return self.monomial(list(parts)).replace(" (", "(")


class Code(Notation):
    """`spellings` has the identifier that stands for each name."""

    times = " * "
    equal, at_most, at_least = "==", "<=", ">="

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._spellings = spellings

    def name(self, name: str) -> str:
        return self._spellings[name]

    def monomial(self, parts: list[str]) -> str:
        return "*".join(parts)


def _latex_letter(letter: str) -> str:
    letter = letter if letter in LETTER_COMMANDS else as_python_reads(letter)
    if letter in LETTER_COMMANDS:
        return f"{{\\{LETTER_COMMANDS[letter]}}}"
    return letter.replace("_", r"\_") if letter.isascii() else rf"\textit{{{letter}}}"


def _latex_word(word: str) -> str:
    letters = "".join(map(_latex_letter, word))
    return letters if len(word) == 1 else rf"\mathit{{{letters}}}"


def _with_subscript(name: str) -> str:
    stem = name.rstrip("0123456789")
    if stem == name:
        return _latex_word(name)
    return f"{{{_latex_word(stem.rstrip('_') or stem)}_{{{name[len(stem) :]}}}}}"


def with_subscripts(text: str) -> str:
    """Plain text, with the names in it written as `Latex` would.

    >>> with_subscripts("a_1 = 2, b12 = 3"), with_subscripts("a_1 = 2, a1 = 3")
    ('a₁ = 2, b₁₂ = 3', 'a_1 = 2, a1 = 3')
    """

    def lowered(found: re.Match[str]) -> str:
        return found["stem"].rstrip("_") + found["number"].translate(_SUBSCRIPTS)

    names = {found[0]: lowered(found) for found in _NUMBERED_NAME.finditer(text)}
    uses = Counter(names.values())
    return _NUMBERED_NAME.sub(lambda x: names[x[0]] if uses[names[x[0]]] == 1 else x[0], text)


class Latex(Notation):
    """The digits that end a name are its subscript, unless two of the `names` would look alike.

    >>> Latex().name("a1"), Latex(["a1", "a_1"]).name("a1")
    ('{a_{1}}', '\\\\mathit{a1}')
    """

    times, times_a_number = r"\,", r" \cdot "
    at_most, at_least = r"\le", r"\ge"

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._uses = Counter(map(_with_subscript, names))

    def name(self, name: str) -> str:
        usual = _with_subscript(name)
        return _latex_word(name) if self._uses[usual] > 1 else usual

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if r"\frac" in text else f"({text})"

    def power(self, base: str, exponent: str) -> str:
        return base if exponent == "1" else f"{base}^{{{exponent}}}"

    def over(
        self, top: str, bottom: str, group_top: bool = False, group_bottom: bool = False
    ) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"


TEXT = Notation()
