"""A board: a grid of two symbols, or of one and blanks, however its cells are set apart."""

import re
from collections import Counter
from itertools import islice

import numpy as np

from tilingviz.document import Document, Scene
from tilingviz.files.opened import Opened, Reading
from tilingviz.files.unwrapping import with_plain_bits
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.grid import Box, Grid
from tilingviz.model.lattice import SQUARES, Array
from tilingviz.model.recognise import recognised
from tilingviz.model.region import Region
from tilingviz.model.shapes import shape_of

_SEPARATORS = "\t,;|"
_SIZE = re.compile(r"\s*(\d{1,9})(?:\s*[\s,;x×]\s*(\d{1,9}))?[\s,;]*", re.IGNORECASE)
_TABLE_RULE = re.compile(r"\s*\|?(?: *:?-{3,}:? *\|)+ *(?::?-{3,}:?)?")
# Of two symbols, the cell is the one that comes first here.
_USUAL_CELLS = ".1■█◼⬛●X#*O"
_MOST_HEADING_LINES, _LINES_SAMPLED = 20, 2000


class NotABoardError(InputError):
    """The text is not even close to being a board."""


def read_board(lines: list[str], cell: str | None, may_have_heading: bool = True) -> Opened:
    """`cell` overrides the usual choice between the two symbols."""
    lines = [line.replace("\ufe0f", "").rstrip() for line in lines if not _is_rule(line)]
    skipped, size = _heading(lines) if may_have_heading or not any(lines) else (0, [])
    rows, how = _without_separators(with_plain_bits(_one_board(lines[skipped:], skipped)))
    letters, symbols = _grid(rows, skipped)
    if cell is not None and cell not in symbols:
        cell = next((each for each in symbols if each.lower() == cell.lower()), cell)
    if cell is not None and cell not in symbols and not {cell, *symbols} <= set("#."):
        raise InputError(
            f"{excerpt(cell)} is not on this board, which has {' and '.join(map(repr, symbols))}"
        )
    cell = cell or _usual_cell(symbols)
    readings = [
        Reading(each, _region(letters, each)) for each in (cell, *symbols.replace(cell, ""))
    ]
    note = f"read as a typed board{how}, with '{cell}' as a cell"
    if len(readings) > 1:
        sizes = [f"{reading.region.cell_count():,}" for reading in readings]
        note += f" ({sizes[0]} of them; with '{readings[1].cell}' there would be {sizes[1]})"
    if any(line and not _SIZE.fullmatch(line) for line in lines[:skipped]):
        note += ", and without the title above it"
    if "" in "\n".join(rows).strip("\n").split("\n"):
        note += ". An empty row in it is a gap"
    if size and sorted(size) != sorted(letters.shape) and size != [len(letters)]:
        note += f". Its size line does not match its {letters.shape[0]} rows of {letters.shape[1]}"
    return Opened(Document(Scene(readings[0].region)), (note,), readings=tuple(readings[:2]))


def _is_rule(line: str) -> bool:
    return "---" in line and len(line) < 10_000 and _TABLE_RULE.fullmatch(line.rstrip()) is not None


def _symbols(line: str) -> set[str]:
    return set(line.upper()) - set(" " + _SEPARATORS)


def has_size_line(lines: list[str]) -> bool:
    """Whether the first line gives the numbers of rows and columns that follow it."""
    first, *rest = [line for line in lines[:_LINES_SAMPLED] if line.strip()] or [""]
    found = _SIZE.fullmatch(first)
    if not (found and found[2] and rest):
        return False
    width = max(len(re.sub(f"[ {_SEPARATORS}]", "", line)) for line in rest)
    return sorted(map(int, found.groups())) == sorted((len(rest), width))


def _heading(lines: list[str]) -> tuple[int, list[int]]:
    """How many lines are titles, sizes or blank, and the last size among them."""
    size: list[int] = []
    for number, line in enumerate(lines):
        if not line:
            continue
        later = [
            _symbols(each[:10_000]) for each in lines[number + 1 : number + _LINES_SAMPLED] if each
        ]
        plain = (each for each in later if len(each) <= 2)
        usual = {
            symbol
            for symbol, _ in Counter(s for each in plain for s in sorted(each)).most_common(2)
        }
        foreign, found = _symbols(line[:10_000]) - usual, _SIZE.fullmatch(line)
        is_bits = _symbols(line[:10_000]) <= set("01") and usual <= set("01")
        foreign = foreign or (
            set() if later and any(map(str.isdecimal, later[0])) else _symbols(line[:99])
        )
        if later and found and ((foreign and not is_bits) or has_size_line(lines[number:])):
            size = [int(part) for part in found.groups() if part]
        elif not (usual and _is_title(line[:10_000], usual)):
            return number, size
        if sum(map(bool, lines[: number + 1])) > _MOST_HEADING_LINES:
            raise NotABoardError("there is no picture in it")
    raise InputError("there is no picture in it")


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
    return len(foreign) > 1 and len(foreign | usual) > 2 and not is_mostly_cells


def _without_separators(rows: list[str]) -> tuple[list[str], str]:
    """One character a cell, and words for what stood between them."""
    for separator in _SEPARATORS:
        if any(separator in row for row in rows):
            around = f"(?: *[^ {separator}]? *{re.escape(separator)})*+ *[^ {separator}]? *"
            if all(re.fullmatch(around, row) for row in rows) and _symbols(
                "".join(rows[:_LINES_SAMPLED])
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
        words = [row.split() for row in rows[:_LINES_SAMPLED] if row]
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
        raise NotABoardError("it is a drawing")
    if set(symbols) & set(",;") and any(symbol.isdecimal() for symbol in found):
        raise NotABoardError("some of its numbers are more than one symbol long")
    if "\t" in tally and len(found) <= 3:
        number = skipped + 1 + text.index("\t") // box.width
        raise InputError(
            f"line {number} has a tab, whose width is ambiguous in a picture; use spaces"
        )
    if len(found) > 2:
        at = min(text.index(symbol) for symbol in found[:200] if symbol not in symbols)
        is_close = len(found) < 6 and 5 * sum(map(tally.__getitem__, symbols)) >= 4 * tally.total()
        raise (InputError if is_close else NotABoardError)(
            f"line {skipped + 1 + at // box.width}, cell {at % box.width + 1}: "
            f"{excerpt(text[at])} is "
            f"not part of a board, which has two symbols: here '{symbols[0]}' and '{symbols[1]}'"
        )
    if not symbols.isprintable() or set(symbols) & set("[]{}\"'"):
        raise NotABoardError("it is no board")
    return letters[::-1], symbols


def _usual_cell(symbols: str) -> str:
    """Beside any other symbol a dot is the cell, but not beside #."""
    if set(symbols) == set("#."):
        return "#"
    ranked = [symbol for usual in _USUAL_CELLS for symbol in symbols if symbol.upper() == usual]
    return (ranked or [symbols.replace("0", "")[:1] or symbols])[0]


def _region(letters: Array, cell: str) -> Region:
    return recognised(Region(shape_of(SQUARES, Grid(0, 0, letters == ord(cell)))))[0]
