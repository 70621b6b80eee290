"""Tells the titles and size lines above a board from its rows.

A size line gives the number of rows, or those of rows and columns, as programming contests do.
"""

import re
from collections import Counter

from tilingviz.files.pictures import LINES_SAMPLED, VAX_LETTERS, NotABoardError, drawn_lines
from tilingviz.files.separators import SEPARATORS, symbols_in, without_separators
from tilingviz.model.errors import InputError

BITS = set("01")
_SIZE = re.compile(r"\s*(\d{1,9})(?:\s*[\s,;x×]\s*(\d{1,9}))?[\s,;]*", re.IGNORECASE)
_NUMBERS = re.compile(r"[\s,;]*+(?:[-+]?\d++(?:\.\d++)?(?:e[-+]?\d++)?(?:[\s,;]++|$))*+")
_MOST_HEADING_LINES = 20


def size_in(line: str) -> list[int]:
    """The one or two numbers of a line that has the form of a size line, and otherwise none."""
    found = _SIZE.fullmatch(line)
    return [int(number) for number in found.groups() if number] if found else []


def is_two_sides(line: str) -> bool:
    """Whether it is two numbers that are not a row of 0 and 1."""
    size = size_in(line)
    return len(size) == 2 and max(size) > 1


def is_size_of(line: str, height: int, width: int) -> bool:
    return size_in(line) in ([height], [height, width], [width, height])


def has_size_line(lines: list[str]) -> bool:
    """Whether the first line gives the numbers of rows and columns that follow it."""
    first, *rest = [line for line in lines if line.strip()] or [""]
    if not (size_in(first) and rest):
        return False
    rows, _ = without_separators(rest[:LINES_SAMPLED])
    return is_size_of(first, len(rest), max(map(len, rows)))


def heading_length(lines: list[str]) -> int:
    """How many lines at the top are titles, sizes or blank."""
    for number in drawn_lines(lines)[: _MOST_HEADING_LINES + 1]:
        if not _is_heading(lines, number):
            return number
    raise NotABoardError


def _is_heading(lines: list[str], number: int) -> bool:
    """Whether this line stands above the board, to judge by those below it."""
    line = lines[number]
    below = [each[:10_000] for each in lines[number + 1 : number + LINES_SAMPLED] if each]
    if not below:
        return False
    if symbols_in(line[:99]) and all(map(_NUMBERS.fullmatch, [line[:10_000], *below])):
        if _is_heading_of_numbers(lines[number:]):
            return True
        if _is_wrong_size(line, below):
            raise InputError(
                f"line {number + 1} is neither a row of the board of 0 and 1 below it, nor "
                "its numbers of rows and columns"
            )
        return False
    symbols = _board_symbols(below)
    if size_in(line):
        # On a board of 1 and dots, say, a row may look like a number.
        is_like_rows = symbols_in(line) <= symbols and re.search(r"\d", below[0])
        return not is_like_rows or has_size_line(lines[number:])
    return bool(symbols) and _is_title(line[:10_000], symbols)


def _is_heading_of_numbers(lines: list[str]) -> bool:
    """Whether the first of some lines of numbers is no row. It may number the columns, give the
    size, or say, as a contest's input does, that one board follows.
    """
    numbers = [int(part) for part in re.findall(r"\d{1,9}", lines[0])]
    if len(numbers) > 2:
        return numbers[0] < 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    drawn = [line for line in lines if line]
    if numbers == [1] and len(drawn[1].split()) == 2:
        drawn = drawn[1:]  # the size must come next
    elif len(numbers) == 1 and symbols_in(lines[0]) <= BITS:
        return False  # a row such as 101
    has_end_mark = drawn[-1].split() == ["0", "0"]
    return has_size_line(drawn) or (has_end_mark and has_size_line(drawn[:-1]))


def _is_wrong_size(line: str, below: list[str]) -> bool:
    """Whether a line that is not the board's size can only have been meant as one."""
    is_over_bits = symbols_in("".join(below)) <= BITS and not symbols_in(line) <= BITS
    return is_over_bits and is_two_sides(line) and len(below[0]) > 3


def _board_symbols(lines: list[str]) -> set[str]:
    """The two commonest symbols, among the lines that have no more than two."""
    rows = (symbols for symbols in map(symbols_in, lines) if len(symbols) <= 2)
    tally = Counter(symbol for symbols in rows for symbol in sorted(symbols))
    return {symbol for symbol, _ in tally.most_common(2)}


def _is_title(line: str, symbols: set[str]) -> bool:
    """Whether it has little of the board's symbols. A row with a slip in it must not be dropped."""
    fields = re.split(f"[{SEPARATORS}]+", line.upper().strip())
    if len(fields) > 2 and 2 * sum(field in symbols for field in fields) >= len(fields):
        return False
    if 2 * sum(map(line.upper().count, symbols)) >= len("".join(fields)):
        return False
    foreign = symbols_in(line) - symbols
    return len(foreign) > 1 and not foreign <= set(VAX_LETTERS)
