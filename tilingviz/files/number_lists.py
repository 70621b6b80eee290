"""Numbers to guess a formula from: a list, or a table whose first columns are parameters."""

import re
import string
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, takewhile

from tilingviz.families.expressions import check_names
from tilingviz.files.number_fields import (
    Line,
    Row,
    exact_number,
    fields_of,
    is_heading,
    number_in,
    numbered_lines,
    separator_of_heading,
    split,
    split_into_numbers,
)
from tilingviz.files.unwrapping import without_comments
from tilingviz.guessing.points import Point, spell_point
from tilingviz.model.errors import InputError
from tilingviz.model.words import counted

LARGEST_N = 100_000
_FEWEST_TO_GUESS = 5
# A first column that rises by no more than this from row to row is a parameter, and not terms.
_LARGEST_STEP = 12


@dataclass(frozen=True)
class NumberList:
    parameters: tuple[str, ...]
    numbers: dict[Point, Fraction]

    def describe(self) -> str:
        first = spell_point(self.parameters, min(self.numbers))
        last = spell_point(self.parameters, max(self.numbers))
        return f"{counted(len(self.numbers), 'number')}, from {first} to {last}"


def looks_like_numbers(text: str) -> bool:
    """Whether a text that is no region was more likely meant as a list of numbers."""
    start = without_comments(text[:2000]).strip()
    if "{tabular}" in start:
        return True
    _, *rest = start.split("\n")
    body = "\n".join(rest[len(rest) // 2 :]) or start
    return len(re.findall(r"\d", body)) > len(re.findall(r"[^\W\d]", body))


def is_worth_a_guess(text: str) -> bool:
    """Whether it is a list of counts, rather than a region's small numbers with a slip in them."""
    numbers = re.findall(r"\d+", without_comments(text[:10_000]))
    if len(numbers) < _FEWEST_TO_GUESS:
        return False
    try:
        return max(map(abs, read_numbers(text[:10_000]).numbers.values())) > 9
    except InputError:  # the guesser's dialog names the fault
        return max(map(len, numbers)) > 3


def read_numbers(text: str, start: int | None = None) -> NumberList:
    """`start` is the n of the first term, for a list that does not say."""
    lines = numbered_lines(text)
    headings = [line for _, line in takewhile(lambda entry: is_heading(entry[1]), lines)]
    body, heading = lines[len(headings) :], headings[-1] if headings else ""
    if not body:
        raise InputError("there are no numbers in it")
    separator = separator_of_heading(heading)
    titles = fields_of(heading, separator)
    lowered = [title.lower() for title in titles]
    # A heading may name the column of counts, after the parameters or before a single one.
    # In a table of ratios, theirs comes first.
    place = next((i for i, title in enumerate(lowered) if i and title in ("count", "ratio")), 0)
    if place and (separator or len(titles) == len(body[0][1].split())):
        return _table(split(body, separator), titles[:place], start)
    if lowered[:1] == ["count"] and len(titles) == 2 and (separator or len(titles[1]) == 1):
        rows = [row._replace(fields=row.fields[::-1]) for row in split(body, separator)]
        return _table(rows, titles[1:], start)
    rows = _columns_or_list(body)
    width = len(rows[0].fields)
    if width == 1:
        first = 1 if start is None else start
        rows = [Row(row.line, [str(n), *row.fields]) for n, row in enumerate(rows, first)]
        return _table(rows, ["n"], None)
    # Two words of a title are not the names of two columns.
    has_names = len(titles) == width and (separator or len(titles[0]) == 1)
    return _table(rows, titles[:-1] if has_names else _usual_names(width - 1), start)


def _columns_or_list(lines: list[Line]) -> list[Row]:
    """Rows of one length: the terms alone, or each with its parameters before it."""
    rows = split_into_numbers(lines)
    widths = Counter(len(row.fields) for row in rows)
    is_pairs = set(widths) == {2}
    is_indexed = len(rows) > 2 and not _is_wrapped(rows) and _is_index([r.fields[0] for r in rows])
    is_full_table = is_pairs or (is_indexed and len(widths) == 1)
    if not is_full_table and (column := _as_one_column(lines)):
        return column
    if _lies_on_its_side(rows):
        pairs = zip(rows[0].fields, rows[1].fields, strict=True)
        return [Row(rows[1].line, list(pair)) for pair in pairs]
    width = widths.most_common(1)[0][0]
    has_two_columns = is_pairs and len(rows) > 1 and not rows[0].is_continued
    if has_two_columns or (is_indexed and width > 1):
        _check_columns(rows, width)
        return rows
    return [Row(row.line, [field]) for row in rows for field in row.fields]


def _is_wrapped(rows: list[Row]) -> bool:
    """Whether they are one long list, broken after commas."""
    return all(row.is_continued for row in rows[:-1]) and not rows[-1].is_continued


def _as_one_column(lines: list[Line]) -> list[Row]:
    """A term a line, if any commas or blanks only set thousands apart. Otherwise no rows."""
    rows = [Row(number, [line.strip('"')]) for number, line in lines]
    is_column = len(rows) > 2 and all(exact_number(row.fields[0]) is not None for row in rows)
    return rows if is_column else []


def _lies_on_its_side(rows: list[Row]) -> bool:
    """Whether they are a row of consecutive values of n, above a row of their terms."""
    if len(rows) != 2 or _is_wrapped(rows):
        return False
    upper = rows[0].fields
    return (
        len(upper) == len(rows[1].fields) > 3
        and _is_index(upper)
        and all(float(b) - float(a) == 1 for a, b in pairwise(upper))
    )


def _is_index(fields: Sequence[str]) -> bool:
    """Whether they rise, or fall, in small steps."""
    if not all(re.fullmatch(r"-?[0-9]{1,6}(\.0*)?", field) for field in fields):
        return False
    steps = [float(b) - float(a) for a, b in pairwise(fields)]
    return max(map(abs, steps)) <= _LARGEST_STEP and (min(steps) >= 0 or max(steps) <= 0)


def _check_columns(rows: list[Row], width: int) -> None:
    for row in rows:
        if len(row.fields) != width:
            raise InputError(
                f"line {row.line} has {counted(len(row.fields), 'field')}, and the others {width}"
            )
    if width > 2 and (width > 8 or len({row.fields[0] for row in rows}) == len(rows)):
        raise InputError(
            f"it has {width} columns; put a line above them that calls one 'count', as in "
            "'n,count,ratio', or keep only n and the count"
        )


def _table(rows: list[Row], titles: list[str], start: int | None) -> NumberList:
    """Each row has a field for each title, and then the count. An untitled column is skipped."""
    columns = [column for column, title in enumerate(titles) if title] or [len(titles) - 1]
    names = _names([titles[column] for column in columns])
    numbers: dict[Point, Fraction] = {}
    for row in rows:
        values = [number_in(row, column) for column in columns]
        if any(value.denominator > 1 or abs(value) > LARGEST_N for value in values):
            raise InputError(
                f"line {row.line}: {' and '.join(names)} must be whole, and at most {LARGEST_N:,}"
            )
        point, count = tuple(map(int, values)), number_in(row, len(titles))
        if numbers.setdefault(point, count) != count:
            raise InputError(
                f"line {row.line} gives a second count for {spell_point(names, point)}"
            )
    if start is not None and min(numbers) != (start,):
        first = spell_point(names, min(numbers))
        raise InputError(f"it cannot start at {start}, as its own first column starts at {first}")
    return NumberList(tuple(names), numbers)


def _names(titles: list[str]) -> list[str]:
    """The columns' own titles, if they can name parameters."""
    try:
        names = check_names(re.sub(r"\\mathit|[\\{}]", "", title) for title in titles)
    except InputError:
        names = []
    return names if len(names) == len(titles) else _usual_names(len(titles))


def _usual_names(number: int) -> list[str]:
    if number > len(string.ascii_lowercase):
        raise InputError(f"it has {number} columns before the count, which is too many to name")
    return ["n"] if number == 1 else list(string.ascii_lowercase[:number])
