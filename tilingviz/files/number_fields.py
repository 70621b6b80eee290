"""Splits a list or a table of exact numbers into rows and fields, however it was printed."""

import csv
import re
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpz

from tilingviz.files.text import plain_blanks, unix_lines
from tilingviz.files.unwrapping import (
    check_brackets_match,
    unfenced,
    without_comments,
    without_prompts,
)
from tilingviz.model.errors import InputError, excerpt

# The first that turns every field into a number is the one in use. None is any run of blanks.
_SEPARATORS = ("\t", ";", "&", "|", ", ", ",", None)
# Its thousands may be set apart, as in 1,234,567 or 1 234 567.
_WHOLE = r"(?:[1-9][0-9]{0,2}(?:[, '’_][0-9]{3})++|[0-9]++)"
_EXACT = re.compile(rf"([-+]?{_WHOLE})(?: ?/ ?({_WHOLE}))?")
_DECIMAL = re.compile(r"([-+]?[0-9]++)\.?([0-9]*+)(?:e\+?([0-9]{1,2}))?", re.IGNORECASE)
# What programs and papers put round numbers, and what is left of it. They are applied in order.
_WRAPPINGS = (
    # Mathematica breaks a long number with a backslash at the end of the line.
    (r"(?<=\d)\\\n *(?=\d)", ""),
    # R starts each line with an index: [12] 429
    (r"(?m)^ *\[\d+\] +(?=-?\d)", ""),
    # Julia's 3//4 becomes 3/4.
    (r"(?<=\d)//(?=\d)", "/"),
    # So does \frac{3}{4}, but not in the mixed number 2\frac{3}{4}.
    (r"(?<!\d)\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
    # A LaTeX table loses its first and last lines, its rules, its ends of rows and its dollars.
    (r"\\begin\{tabular\}\{.*\}|\\end\{tabular\}|\\hline|\\[a-z]+rule|\\\\|\$", ""),
    # Every ellipsis becomes three dots.
    (r"\\[lc]?dots|…", "..."),
    # A Markdown table loses its rule: |---|:---:|
    (r"(?m)^[-|:+ ]*---[-|:+ ]*$", ""),
    # Fraction(3, 4) and Rational[3, 4] become 3/4.
    (r"(?:Fraction|Rational|mpq)[(\[](-?\d+), ?(\d+)[)\]]", r"\1/\2"),
    # mpz(7) and np.int64(7) become 7.
    (r"(?:mpz|Integer|np\.int\d+)\((-?\d+)\)", r"\1"),
    # np.array([1, 2]) and array([1, 2], dtype=object) become [1, 2].
    (r"\b(?:np\.|numpy\.)?array\(|(?<=\])\)|,\s*dtype=\w+\)", ""),
    # The lines a(3) = 7 and a[3] := 7 become the row 3 7.
    (r"(?m)^[ \t]*[^\W\d]\w*[(\[](-?\d+)[)\]] *:?= *", r"\1 "),
    # A name at the very start is dropped, as in terms = [1, 2] or Counts: 1, 2
    (r"(?m)\A(\s*)[^\W\d][\w() ]{0,40}(?::=|=|:) *(?=[-\[({\d])", r"\1"),
    # A dictionary's "3": 7 and Mathematica's 3 -> 7 become 3:7, which `_parts` makes a row.
    (r"(?<=\d)[\"']? *(?::|->) +(?=-?\d)", ":"),
)
# A list of lists shows at its start, as [(1, or between two of them, as 2), (3
_PAIRS = re.compile(r"[\[({]\s*[\[({]\s*-?\d|\d[\])}],?\s*[\[({]-?\d")
_INNERMOST = re.compile(r"[\[({]([^][(){}]*+)[\])}]")

Line = tuple[int, str]  # its number in the text, and what it holds


class Row(NamedTuple):
    """`is_continued` says that its line ends with a comma, as those of a wrapped list do."""

    line: int
    fields: list[str]
    is_continued: bool = False


def exact_number(field: str) -> Fraction | None:
    """A whole number or a fraction. A decimal counts only if it shows all of a whole number.

    >>> [str(exact_number(field)) for field in ("7,436", "-3/6", "4.290e+02", "1.3E+11", "1.000")]
    ['7436', '-1/2', '429', 'None', 'None']
    """
    if found := _EXACT.fullmatch(field):
        top, bottom = (mpz(re.sub(r"[^-0-9]", "", part or "1")) for part in found.groups())
        return Fraction(int(top), int(bottom)) if bottom else None
    if found := _DECIMAL.fullmatch(field):
        whole, decimals, shift = found[1], found[2], int(found[3] or 0)
        may_be_thousands = len(decimals) == 3 and not found[3]
        is_whole = shift <= len(decimals) and not decimals[shift:].strip("0")
        # A double has only about 15 digits.
        if is_whole and not may_be_thousands and len(whole) + shift <= 15:
            return Fraction(int(whole + decimals[:shift]))
    return None


def number_in(row: Row, column: int) -> Fraction:
    field = row.fields[column] if column < len(row.fields) else ""
    number = exact_number(field)
    if number is not None:
        return number
    if "..." in field:
        cause = "terms are left out as '...'; give them all, or each with its n"
    elif _DECIMAL.fullmatch(field):
        cause = f"{excerpt(field)} may be rounded; give every digit, or a fraction such as 3/2"
    elif field:
        cause = f"{excerpt(field)} is no whole number or fraction"
    else:
        cause = "a number is missing"
    raise InputError(f"line {row.line}: {cause}")


def numbered_lines(text: str) -> list[Line]:
    """The lines that hold anything, without comments or wrappings. A pair in brackets is one."""
    text = unfenced(unix_lines(plain_blanks(text))).replace("−", "-")
    text = without_comments(without_prompts(text))
    for wrapping, rest in _WRAPPINGS:
        text = re.sub(wrapping, rest, text)
    check_brackets_match(text)
    has_pairs = "&" not in text and _PAIRS.search(text, 0, 2000) is not None
    lines = [
        (number, part.strip(" \t|"))
        for number, line in enumerate(text.split("\n"), 1)
        for part in _parts(line, has_pairs)
        if part.strip(" \t,;|&\"'")
    ]
    if lines:  # a list may trail off
        lines[-1] = lines[-1][0], lines[-1][1].rstrip(" ,;.")
    return [(number, line) for number, line in lines if re.search(r"[^\s,;]", line)]


def _parts(line: str, has_pairs: bool) -> list[str]:
    """The line without its brackets, in one piece or in a piece for each pair (n, term)."""
    if is_heading(line):
        return [line]
    if re.search(r"\d:-?\d", line):  # a dictionary
        return [pair.strip(" {}[]\"'").replace(":", " ") for pair in line.split(",")]
    parts = _INNERMOST.split(line) if has_pairs else [line]
    # The brackets of 5(2) stay, or it would pass for 52.
    return [re.sub(r"(?<!\d)[\[({]|[\])}](?!\d)", "", part) for part in parts]


def is_heading(line: str) -> bool:
    """Whether it is mostly words. A row with a slip in it is no heading."""
    words = re.findall(r"[^\s,;&|\[\]\"']+", line[:1000])
    numbers = [
        word for word in words if re.fullmatch(r"[({]*[-+]?[\d./:]+(e\+?\d+)?[)}]*", word, re.I)
    ]
    starts_with_value = words[:1] == numbers[:1] or line.startswith("#")
    has_letter = re.search(r"[^\W\d]", line[:1000]) is not None
    return has_letter and 2 * len(numbers) < len(words) and not starts_with_value


def fields_of(line: str, separator: str | None) -> list[str]:
    """Empty fields at the end, as a spreadsheet leaves them, are dropped."""
    if separator in (",", ";") and '"' in line and len(line) < csv.field_size_limit():
        parts = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        parts = line.rstrip(" ,;").split(separator)
    fields = [part.strip(" \t\"'") for part in parts]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def separator_of_heading(line: str) -> str | None:
    return next((each for each in "\t;&|," if each in line), None)


def split(lines: list[Line], separator: str | None) -> list[Row]:
    return [Row(number, fields_of(line, separator), line.endswith(",")) for number, line in lines]


def split_into_numbers(lines: list[Line]) -> list[Row]:
    """Splits at whichever separator leaves the fewest characters that are no number.

    Each row has a field at least.
    """

    def faults(separator: str | None) -> int:
        fields = [field for row in split(sample, separator) for field in row.fields]
        wrong = [x for x in fields if not _EXACT.fullmatch(x) and not _DECIMAL.fullmatch(x)]
        # In "6, 24,120, 5040" a comma with no blank after it still ends a term.
        grouped = [field for field in fields if "," in field]
        if separator == ", " and (len(grouped) == 1 or any(re.search(r"\d{4}", x) for x in fields)):
            wrong += grouped
        return sum(len(field) or 1 for field in wrong)

    sample = [(number, line[:100_000]) for number, line in lines[:200]]
    in_use = (
        x for x in _SEPARATORS if x is None or any(x in line.rstrip(" ,;") for _, line in sample)
    )
    rows = split(lines, min(in_use, key=faults))
    for row in rows:
        if not row.fields:
            raise InputError(f"line {row.line}: a number is missing")
    return rows
