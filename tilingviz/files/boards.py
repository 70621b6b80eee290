"""A board: a grid of two symbols, or of one and blanks, however its cells are set apart."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.pictures import LINES_SAMPLED, VAX_LETTERS
from tilingviz.files.unwrapping import Typed, with_plain_bits
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import SQUARES
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of

_SEPARATORS, _BITS = "\t,;|", set("01")
_SIZE = re.compile(r"\s*(\d{1,9})(?:\s*[\s,;x×]\s*(\d{1,9}))?[\s,;]*", re.IGNORECASE)
_NUMBERS = re.compile(r"[\s,;]*+(?:[-+]?\d++(?:\.\d++)?(?:e[-+]?\d++)?(?:[\s,;]++|$))*+")
_TABLE_RULE = re.compile(r"\s*\|?(?: *:?-{3,}:? *\|)+ *(?::?-{3,}:?)?")
# Of two symbols, the cell is the one that comes first here.
_USUAL_CELLS = ".1■█◼⬛●X#*O"
_MOST_HEADING_LINES = 20


class _NotABoardError(Exception):
    """The text is not even close to being a board."""


def board_readings(typed: Typed) -> list[Reading]:
    """With the usual or the chosen symbol as the cell, and then with the other."""
    try:
        return _readings(typed.rows.lines, typed.cell, may_have_heading=not typed.rows.depth)
    except _NotABoardError:
        return []


def _readings(lines: list[str], cell: str | None, may_have_heading: bool) -> list[Reading]:
    lines = [line.replace("\ufe0f", "").rstrip() for line in lines if not _is_rule(line)]
    lines = _without_last_comment(lines)
    drawn = [line for line in lines[:LINES_SAMPLED] if line]
    if cell is None and len(drawn) == 1 and _is_two_sides(drawn[0]):
        return []
    skipped = _heading(lines) if may_have_heading or not any(lines) else 0
    rows, how = _without_separators(with_plain_bits(_one_board(lines[skipped:], skipped)))
    letters, symbols = _grid(rows, skipped)
    is_sized = any(_SIZE.fullmatch(line) for line in lines[:skipped])
    may_be_list = min(letters.shape) == 1 or (bool(how) and letters.shape[1] == 2)
    fit = _fit(symbols, may_be_list and not is_sized, cell is not None)
    if fit is None:
        return []
    cell = _usual_cell(symbols) if cell is None else _chosen_cell(cell, symbols)
    taken, *others = (
        Reading(f"a board with '{each}' as a cell", Scene(_region(letters, each)), fit, cell=each)
        for each in (cell, *symbols.replace(cell, ""))
    )
    note = f"read as a typed board{how}, with '{cell}' as a cell"
    for other in others[:1]:
        ours, theirs = (each.scene.region.cell_count() for each in (taken, other))
        note += f" ({ours:,} of them; with '{other.cell}' there would be {theirs:,})"
    if any(line and not _SIZE.fullmatch(line) for line in lines[:skipped]):
        note += ", and without the title above it"
    if "" in "\n".join(rows).strip("\n").split("\n"):
        note += ". An empty row in it is a gap"
    for line in [line for line in lines[:skipped] if _SIZE.fullmatch(line)][-1:]:
        if not _is_size_of(line, *letters.shape):
            note += (
                f". The line '{line.strip()}' is left out as a title, since it does not match "
                f"the {letters.shape[0]} rows of {letters.shape[1]}"
            )
    return [replace(taken, notes=(note,)), *others[:1]]


def _is_two_sides(line: str) -> bool:
    found = _SIZE.fullmatch(line)
    return bool(found and found[2] and max(map(int, found.groups())) > 1)


def _fit(symbols: str, may_be_list: bool, is_chosen: bool) -> Fit | None:
    """Symbols that have a meaning of their own are seldom those of a board."""
    if set(symbols.upper()) <= set(VAX_LETTERS) and symbols.upper() != "X":
        return Fit.REMOTE
    if is_chosen:
        return Fit.NAMED
    if symbols.isdecimal() and not set(symbols) <= _BITS:
        # A row, a column or pairs of such digits are numbers.
        return None if may_be_list else Fit.REMOTE
    return Fit.PLAIN


def _chosen_cell(cell: str, symbols: str) -> str:
    if cell not in symbols:
        cell = next((each for each in symbols if each.lower() == cell.lower()), cell)
    if cell not in symbols and not {cell, *symbols} <= set("#."):
        raise InputError(
            f"{excerpt(cell)} is not on this board, which has {' and '.join(map(repr, symbols))}"
        )
    return cell


def _is_rule(line: str) -> bool:
    return "---" in line and len(line) < 10_000 and _TABLE_RULE.fullmatch(line.rstrip()) is not None


def _without_last_comment(lines: list[str]) -> list[str]:
    """One that has too many letters to be a row."""
    last = max((number for number, line in enumerate(lines) if line), default=0)
    is_comment = last > 0 and lines[last][0] in "#%" and len(_symbols(lines[last])) > 3
    return lines[:last] if is_comment and lines[last][1] == " " else lines


def _symbols(line: str) -> set[str]:
    return set(line.upper()) - set(" " + _SEPARATORS)


def _is_size_of(line: str, height: int, width: int) -> bool:
    size = sorted(map(int, re.findall(r"\d+", line)))
    return size in ([height], sorted((height, width)))


def has_size_line(lines: list[str]) -> bool:
    """Whether the first line gives the numbers of rows and columns that follow it."""
    first, *rest = [line for line in lines if line.strip()] or [""]
    if not (_SIZE.fullmatch(first) and rest):
        return False
    rows, _ = _without_separators(with_plain_bits(rest[:LINES_SAMPLED]))
    return _is_size_of(first, len(rest), max(map(len, rows)))


def _heads_numbers(lines: list[str]) -> bool:
    """Whether a line of numbers above more of them is no row of theirs."""
    numbers = [int(part) for part in re.findall(r"\d{1,9}", lines[0])]
    if len(numbers) > 2:  # the columns, numbered
        return numbers[0] < 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    # A contest's input may start with the number of boards, and end with the size 0 0.
    drawn = [line for line in lines if line]
    endings = [drawn, drawn[:-1]] if drawn[-1].split() == ["0", "0"] else [drawn]
    if numbers == [1] and len(drawn[1].split()) == 2:
        return any(has_size_line(each[1:]) for each in endings)
    is_row = len(numbers) == 1 and _symbols(lines[0]) <= _BITS
    return not is_row and any(map(has_size_line, endings))


def _heading(lines: list[str]) -> int:
    """How many lines are titles, sizes or blank."""
    for number, line in enumerate(lines):
        if not line:
            continue
        if not _is_heading(lines, number):
            return number
        if sum(map(bool, lines[: number + 1])) > _MOST_HEADING_LINES:
            raise _NotABoardError
    raise InputError("there is no picture in it")


def _is_heading(lines: list[str], number: int) -> bool:
    """Whether this line stands above the board, to judge by those that follow it."""
    line = lines[number]
    later = [each[:10_000] for each in lines[number + 1 : number + LINES_SAMPLED] if each]
    if later and _symbols(line[:99]) and all(map(_NUMBERS.fullmatch, [line[:10_000], *later])):
        if _heads_numbers(lines[number:]):
            return True
        is_over_bits = _symbols("".join(later)) <= _BITS and not _symbols(line) <= _BITS
        if is_over_bits and _is_two_sides(line) and len(later[0]) > 3:
            raise InputError(
                f"line {number + 1} is neither a row of the board of 0 and 1 below it, nor "
                "its numbers of rows and columns"
            )
        return False
    usual = _usual_symbols(later)
    if later and _SIZE.fullmatch(line):
        # On a board of 1 and dots, say, a row may look like a number.
        is_like_rows = _symbols(line) <= usual and re.search(r"\d", later[0])
        return not is_like_rows or has_size_line(lines[number:])
    return bool(usual) and _is_title(line[:10_000], usual)


def _usual_symbols(lines: list[str]) -> set[str]:
    """The two commonest, among the lines that have no more than two."""
    plain = (each for each in map(_symbols, lines) if len(each) <= 2)
    tally = Counter(symbol for each in plain for symbol in sorted(each))
    return {symbol for symbol, _ in tally.most_common(2)}


def _one_board(rows: list[str], skipped: int) -> list[str]:
    """A contest's input may hold several boards, each under its size, and end with 0 0."""
    if re.search(r"\d", rows[0][:10_000]):
        return rows
    for number, row in enumerate(rows):
        if row[:1].isdecimal() and (size := _SIZE.fullmatch(row)) and size[2]:
            if any(rows[number + 1 :]) or int(size[1]):
                raise InputError(
                    f"line {skipped + number + 1} starts a second board; give one at a time"
                )
            return rows[:number]
    return rows


def _is_title(line: str, usual: set[str]) -> bool:
    """A row with a slip in it is no title, and must not be dropped as one."""
    fields = re.split(f"[ {_SEPARATORS}]+", line.upper().strip())
    is_mostly_cells = len(fields) > 2 and 2 * sum(field in usual for field in fields) >= len(fields)
    foreign = _symbols(line) - usual
    is_mostly_cells |= 2 * sum(map(line.upper().count, usual)) >= len("".join(fields))
    is_foreign = len(foreign) > 1 and len(foreign | usual) > 2 and not foreign <= set(VAX_LETTERS)
    return is_foreign and not is_mostly_cells


def _without_separators(rows: list[str]) -> tuple[list[str], str]:
    """One character a cell, and words for what stood between them."""
    for separator in _SEPARATORS:
        if any(separator in row for row in rows):
            around = f"(?: *[^ {separator}]? *{re.escape(separator)})*+ *[^ {separator}]? *"
            if all(re.fullmatch(around, row) for row in rows) and _symbols(
                "".join(rows[:LINES_SAMPLED])
            ):
                name = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}[separator]
                cells = (
                    "".join(part.strip() or " " for part in row.split(separator)) for row in rows
                )
                return [row.rstrip() for row in cells], f" with {name} between the cells"
    margin = min(len(row) - len(row.lstrip(" ")) for row in rows if row)
    if any(len(row) > margin + 1 for row in rows) and not any("\t" in row for row in rows):
        if not any(row[margin + 1 :: 2].strip() for row in rows):
            return [row[margin::2] for row in rows], " with a space between the cells"
        words = [row.split() for row in rows[:LINES_SAMPLED] if row]
        is_even = len({len(row) for row in words}) == 1 and all(
            len(w) == 1 for row in words for w in row
        )
        if is_even and len(words[0]) > 1 and len(_symbols("".join(map("".join, words)))) == 2:
            return ["".join(row.split()) for row in rows], " with spaces between the cells"
    return rows, ""


def _grid(rows: list[str], skipped: int) -> tuple[Array, str]:
    """The characters' numbers, bottom row first, and the symbols, the commoner first."""
    while not rows[-1]:
        rows = rows[:-1] if any(rows[-1000:]) else rows[:-1000]
    margin = min(len(row) - len(row.lstrip(" ")) for row in rows if row)
    box = Box(0, 0, max(map(len, rows)) - margin, len(rows)).checked()
    text = "".join(row[margin:].ljust(box.width) for row in rows)
    in_capitals = text.upper() if len(set(text) - {" "}) > 2 else text
    if len(set(in_capitals) - {" "}) <= 2 and len(in_capitals) == len(text):
        text = in_capitals
    letters = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32).reshape(
        box.height, -1
    )
    found = sorted(set(text) - {" "})
    tally = Counter({symbol: text.count(symbol) for symbol in islice(found, 200)})
    symbols = "".join(symbol for symbol, _ in tally.most_common() if symbol != "\t")[:2]
    if len(found) > 1 and set(found) <= set("/\\_|+-") and set(found) != set("+-"):
        raise _NotABoardError  # a line drawing
    if set(symbols) & set(",;") and any(symbol.isdecimal() for symbol in found):
        raise _NotABoardError  # numbers that are more than one symbol long
    if "\t" in tally and len(found) <= 3:
        number = skipped + 1 + text.index("\t") // box.width
        raise InputError(
            f"line {number} has a tab, whose width is ambiguous in a picture; use spaces"
        )
    if len(found) > 2:
        at = min(text.index(symbol) for symbol in found[:200] if symbol not in symbols)
        is_close = len(found) < 6 and 5 * sum(map(tally.__getitem__, symbols)) >= 4 * tally.total()
        # A third digit among numbers is one more number, and no slip.
        if not is_close or (box.width <= 2 and "".join(found).isdecimal()):
            raise _NotABoardError
        raise InputError(
            f"line {skipped + 1 + at // box.width}, cell {at % box.width + 1}: "
            f"{excerpt(text[at])} is "
            f"not part of a board, which has two symbols: here '{symbols[0]}' and '{symbols[1]}'"
        )
    if not symbols.isprintable() or set(symbols) & set("[]{}\"'"):
        raise _NotABoardError
    return letters[::-1], symbols


def _usual_cell(symbols: str) -> str:
    """Beside any other symbol a dot is the cell, but not beside #."""
    if set(symbols) == set("#."):
        return "#"
    ranked = [symbol for usual in _USUAL_CELLS for symbol in symbols if symbol.upper() == usual]
    return (ranked or [symbols.replace("0", "")[:1] or symbols])[0]


def _region(letters: Array, cell: str) -> Region:
    return recognised(Region(shape_of(SQUARES, Grid(0, 0, letters == ord(cell)))))[0]
