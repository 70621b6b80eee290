"""A board: a grid of two symbols, or of one and blanks, however its cells are set apart."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tilingviz.document.scene import Scene
from tilingviz.files.headings import BITS, heading_length, is_size_of, is_two_sides, size_in
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.pictures import (
    LINES_SAMPLED,
    VAX_LETTERS,
    NotABoardError,
    drawn_lines,
    packed,
    tab_refusal,
)
from tilingviz.files.separators import symbols_in, without_separators
from tilingviz.files.unwrapping import Typed
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import SQUARES
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of

_TABLE_RULE = re.compile(r"\s*\|?(?: *:?-{3,}:? *\|)+ *(?::?-{3,}:?)?")
# Of two symbols, the cell is the one that comes first here.
_USUAL_CELLS = ".1■█◼⬛●X#*O"


def board_readings(typed: Typed) -> list[Reading]:
    """The board with the usual or the chosen symbol as the cell, and then with the other."""
    lines = _without_decoration(typed.rows.lines)
    if not any(lines):
        raise InputError("there is no picture in it")
    drawn = [line for line in lines[:LINES_SAMPLED] if line]
    if typed.cell is None and len(drawn) == 1 and is_two_sides(drawn[0]):
        return []
    try:
        board = _board_in(lines, 0 if typed.rows.depth else heading_length(lines))
    except NotABoardError:
        return []
    fit = _fit(board, typed.cell is not None)
    if fit is None:
        return []
    symbols = board.symbols
    cell = _usual_cell(symbols) if typed.cell is None else _chosen_cell(typed.cell, symbols)
    taken, *others = (_reading(board, each, fit) for each in cell + symbols.replace(cell, ""))
    return [replace(taken, notes=(_note(board, taken, others),)), *others]


class _Board(NamedTuple):
    heading: list[str]  # the lines above it
    letters: NDArray[np.uint32]  # [y, x]: the code of each character, bottom row first
    symbols: str  # one or two, the commoner first
    separator: str  # the name of what stood between the cells, if anything did
    has_empty_row: bool


def _without_decoration(lines: list[str]) -> list[str]:
    """Drops a Markdown table's rule, emoji's variation selectors, and a comment at the end."""
    lines = [line.replace("\ufe0f", "").rstrip() for line in lines if not _is_rule(line)]
    last = max(drawn_lines(lines), default=0)
    # A row has too few different letters to be taken for a comment.
    if last > 0 and lines[last].startswith(("# ", "% ")) and len(symbols_in(lines[last])) > 3:
        return lines[:last]
    return lines


def _is_rule(line: str) -> bool:
    return "---" in line and len(line) < 10_000 and _TABLE_RULE.fullmatch(line.rstrip()) is not None


def _board_in(lines: list[str], skipped: int) -> _Board:
    """The board that starts after so many lines."""
    rows, separator = without_separators(_first_board(lines[skipped:], skipped))
    drawn = drawn_lines(rows)
    text, width = packed(rows[: drawn[-1] + 1])
    text = _in_one_case(text)
    symbols = _two_symbols(text, width, skipped)
    letters = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32).reshape(-1, width)
    has_empty_row = not all(rows[drawn[0] : drawn[-1]])
    return _Board(lines[:skipped], letters[::-1], symbols, separator, has_empty_row)


def _first_board(rows: list[str], skipped: int) -> list[str]:
    """A contest's input may hold several boards, each under its size, and end with 0 0."""
    if re.search(r"\d", rows[0][:10_000]):
        return rows
    for number, row in enumerate(rows):
        if row[:1].isdecimal() and len(size := size_in(row)) == 2:
            if any(rows[number + 1 :]) or size[0]:
                raise InputError(
                    f"line {skipped + number + 1} starts a second board; give one at a time"
                )
            if not any(rows[:number]):
                raise NotABoardError
            return rows[:number]
    return rows


def _in_one_case(text: str) -> str:
    """The text in capitals, if that is what brings its symbols down to two."""
    if len(set(text) - {" "}) <= 2:
        return text
    capitals = text.upper()
    return capitals if len(set(capitals) - {" "}) <= 2 and len(capitals) == len(text) else text


def _two_symbols(text: str, width: int, skipped: int) -> str:
    """The symbols of `packed` rows, the commoner first. A few others are slips, to be named."""
    found = sorted(set(text) - {" "})
    tally = Counter({symbol: text.count(symbol) for symbol in found[:200]})
    symbols = "".join(symbol for symbol, _ in tally.most_common() if symbol != "\t")[:2]
    if len(found) > 1 and set(found) <= set("/\\_|+-") and set(found) != set("+-"):
        raise NotABoardError  # a line drawing
    if set(symbols) & set(",;") and any(symbol.isdecimal() for symbol in found):
        raise NotABoardError  # numbers that are more than one symbol long
    if "\t" in tally and len(found) <= 3:
        raise tab_refusal(skipped + 1 + text.index("\t") // width)
    if len(found) > 2:
        is_close = len(found) < 6 and 5 * sum(tally[each] for each in symbols) >= 4 * tally.total()
        # A third digit among numbers is one more number, and no slip.
        if not is_close or (width <= 2 and "".join(found).isdecimal()):
            raise NotABoardError
        slip = min(text.index(symbol) for symbol in found if symbol not in symbols)
        row, column = divmod(slip, width)
        raise InputError(
            f"line {skipped + row + 1}, cell {column + 1}: {excerpt(text[slip])} is "
            f"not part of a board, which has two symbols: here '{symbols[0]}' and '{symbols[1]}'"
        )
    if not symbols.isprintable() or set(symbols) & set("[]{}\"'"):
        raise NotABoardError
    return symbols


def _fit(board: _Board, is_cell_chosen: bool) -> Fit | None:
    """Symbols that have a meaning of their own are seldom those of a board."""
    symbols = board.symbols.upper()
    if set(symbols) <= set(VAX_LETTERS) and symbols != "X":
        return Fit.REMOTE
    if is_cell_chosen:
        return Fit.NAMED
    if not symbols.isdecimal() or set(symbols) <= BITS:
        return Fit.PLAIN
    # A row, a column or pairs of other digits are numbers, unless a size line says otherwise.
    height, width = board.letters.shape
    is_like_list = height == 1 or width == 1 or (width == 2 and board.separator)
    return None if is_like_list and not any(map(size_in, board.heading)) else Fit.REMOTE


def _usual_cell(symbols: str) -> str:
    """Beside any other symbol a dot is the cell, but not beside #."""
    if set(symbols) == set("#."):
        return "#"
    ranked = [symbol for usual in _USUAL_CELLS for symbol in symbols if symbol.upper() == usual]
    return (ranked or [symbols.replace("0", "")[:1] or symbols])[0]


def _chosen_cell(cell: str, symbols: str) -> str:
    if cell not in symbols:
        cell = next((each for each in symbols if each.lower() == cell.lower()), cell)
    if cell not in symbols and not {cell, *symbols} <= set("#."):
        raise InputError(
            f"{excerpt(cell)} is not on this board, which has {' and '.join(map(repr, symbols))}"
        )
    return cell


def _reading(board: _Board, cell: str, fit: Fit) -> Reading:
    region, _ = recognised(Region(shape_of(SQUARES, Grid(0, 0, board.letters == ord(cell)))))
    return Reading(f"a board with '{cell}' as a cell", Scene(region), fit, cell=cell)


def _note(board: _Board, taken: Reading, others: list[Reading]) -> str:
    """All that had to be guessed, to be told to the user."""
    note = "read as a typed board"
    if board.separator:
        note += f" with {board.separator} between the cells"
    note += f", with '{taken.cell}' as a cell"
    for other in others:
        ours, theirs = taken.scene.region.cell_count(), other.scene.region.cell_count()
        note += f" ({ours:,} of them; with '{other.cell}' there would be {theirs:,})"
    if any(line and not size_in(line) for line in board.heading):
        note += ", and without the title above it"
    if board.has_empty_row:
        note += ". An empty row in it is a gap"
    size_lines = list(filter(size_in, board.heading))
    height, width = board.letters.shape
    if size_lines and not is_size_of(size_lines[-1], height, width):
        note += (
            f". The line '{size_lines[-1].strip()}' is left out as a title, since it does not "
            f"match the {height} rows of {width}"
        )
    return note
