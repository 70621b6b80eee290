"""The ways to write an expression: for reading, for LaTeX, and as code."""

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψω",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "  # noqa: SIM905
        "upsilon phi chi psi omega".split(),
        strict=True,
    )
)


def is_atom(text: str) -> bool:
    """Whether it is one number or one name, which never needs brackets."""
    return text.isdecimal() or text.isidentifier()


class Notation:
    """Plain text, as it is typed into a size box."""

    times = " "

    def name(self, name: str) -> str:
        return name

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def grouped(self, text: str) -> str:
        return text if is_atom(text) else self.bracketed(text)

    def power(self, base: str, exponent: str) -> str:
        return base if exponent == "1" else f"{base}^{self.grouped(exponent)}"

    def over(
        self, top: str, bottom: str, group_top: bool = False, group_bottom: bool = False
    ) -> str:
        top = self.bracketed(top) if group_top else top
        return f"{top}/{self.bracketed(bottom) if group_bottom else bottom}"

    def monomial(self, parts: list[str]) -> str:
        """A coefficient stands close to the first name."""
        close = 2 if parts[0].isdecimal() else 1
        return " ".join(["".join(parts[:close]), *parts[close:]])


class Code(Notation):
    times = " * "

    def monomial(self, parts: list[str]) -> str:
        return "*".join(parts)


class Latex(Notation):
    times = r"\,"

    def name(self, name: str) -> str:
        letters, index = name.rstrip("0123456789"), name[len(name.rstrip("0123456789")) :]
        letters = letters.rstrip("_") or letters
        if letters in _GREEK:
            letters = f"{{\\{_GREEK[letters]}}}"
        elif len(letters) > 1 or letters == "_":
            letters = r"\mathit{" + letters.replace("_", r"\_") + "}"
        return f"{{{letters}_{{{index}}}}}" if index else letters

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if r"\frac" in text else f"({text})"

    def power(self, base: str, exponent: str) -> str:
        return base if exponent == "1" else f"{base}^{{{exponent}}}"

    def over(
        self, top: str, bottom: str, group_top: bool = False, group_bottom: bool = False
    ) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"


TEXT, CODE, LATEX = Notation(), Code(), Latex()
