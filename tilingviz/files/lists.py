"""Lists of whole numbers: a Young diagram, a plane partition or a Gelfand–Tsetlin pattern."""

import re
from itertools import dropwhile, pairwise

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.files.headings import has_size_line
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.strangers import rectangle_advice
from tilingviz.files.unwrapping import COMMENT_MARK, Rows, Typed
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.row_lattice import SQUARES
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.tilings.bijections import from_gelfand_tsetlin, from_plane_partition
from tilingviz.model.tilings.tiling import Tiling

_NUMBERS = re.compile(r"[\s,;]*+(?:[0-9]{1,9}(?:\.0*+)?(?:[\s,;]++|$))*+")
_ABOVE_ONE = re.compile("[2-9]|1[01]")
_TITLE = re.compile(r"(?=.*[A-Za-z]{2})\D*+")
# Without a word in it, a line such as #### is no comment, but a row of a board.
_COMMENT_LINE = re.compile(rf"\s*{COMMENT_MARK}.*[A-Za-z]{{2}}")
# What an export says of itself, so that it comes back in the same region.
_BOX = re.compile(r"(\d{1,9}) rows?, (\d{1,9}) columns?, entries up to (\d{1,9})", re.IGNORECASE)
_PATTERN = re.compile(r"gelfand\W*tsetlin(?:[^\n]*entries up to (\d{1,9}))?", re.IGNORECASE)


def young_diagram(lengths: list[int]) -> Region:
    """The longest row is on top."""
    if any(a < b for a, b in pairwise([*lengths, 0])):
        raise InputError("the rows of a Young diagram must not grow longer, nor be negative")
    box = Box(0, 0, max(lengths, default=0), len(lengths) - lengths.count(0)).checked()
    cells = np.arange(box.width) < np.array(lengths[: box.height][::-1], int)[:, None]
    return Region(shape_of(SQUARES, Grid(0, 0, cells)))


def list_readings(typed: Typed) -> list[Reading]:
    lines, depth = typed.rows
    if typed.cell is not None and typed.cell.isdecimal():
        return []  # the user has said that it is a board
    ends = typed.text[:1000] + typed.text[-1000:]
    box, pattern = _BOX.search(ends), _PATTERN.search(ends)
    is_named = bool(box or pattern or re.search(r"plane\W*partition", ends, re.IGNORECASE))
    if not depth:
        lines = _without_words(lines)
    is_above_one = any(map(_ABOVE_ONE.search, lines))
    if not (is_named or depth == 1 or is_above_one):
        return []  # rows of 0 and 1 are a board
    rows = _numbers(lines, typed.rows)
    if not rows:
        return []
    if pattern:
        return [_as_pattern(rows, int(pattern[1]) if pattern[1] else None)]
    if len(rows) == 1 and depth < 2 and not box:
        # A row in brackets that rises is refused as a Young diagram, unless it is a board's.
        is_meant = _falls(rows) or (depth == 1 and max(rows[0]) > 1)
        return [_as_young_diagram(rows[0])] if rows[0] and is_meant else []
    if _falls(rows):
        if is_named:
            return [_as_plane_partition(rows, box, Fit.NAMED)]
        may_be_board = not depth and has_size_line(lines)
        return [_as_plane_partition(rows, None, Fit.POSSIBLE if may_be_board else Fit.PLAIN)]
    if is_named and is_above_one:
        raise InputError("a plane partition's entries must not grow along a row or a column")
    return []


def _without_words(lines: list[str]) -> list[str]:
    """Drops blank lines, comments, and a title that has no digit."""
    kept = (line for line in lines if line.strip() and not _COMMENT_LINE.match(line))
    return list(dropwhile(_TITLE.fullmatch, kept))


def _numbers(lines: list[str], as_typed: Rows) -> list[list[int]]:
    """The numbers in each line, or no rows at all if the lines hold anything else."""
    if not lines or not all(map(_NUMBERS.fullmatch, lines)):
        return []
    if not as_typed.depth:
        if _is_column_of_lengths(as_typed.lines):
            lines = [" ".join(lines)]
        if _digits_run_together(lines):
            return []
    return [[int(part) for part in re.findall(r"([0-9]+)(?:\.0*)?", line)] for line in lines]


def _is_column_of_lengths(lines: list[str]) -> bool:
    """Whether there is nothing but a small number a line, and not just the digits 0 and 1."""
    is_column = all(re.fullmatch(r"\s*(?:[1-9]\d?\s*)?", line) for line in lines)
    return is_column and re.search("[2-9]", "".join(lines)) is not None


def _digits_run_together(lines: list[str]) -> bool:
    """Whether they look like the cells of a board, and not like separate numbers."""
    is_spaced = re.search(r"\d[\s,;]+\d", lines[0])
    return not is_spaced or any(re.search(r"\b0\d|\d{6}", line) for line in lines[1:])


def _as_young_diagram(lengths: list[int]) -> Reading:
    meaning = "the row lengths of a Young diagram"
    note = f"read as {meaning}"
    if len(lengths) == 2:
        note += f"; {rectangle_advice(*lengths)}"
    return Reading(meaning, Scene(young_diagram(lengths)), Fit.PLAIN, (note,))


def _as_pattern(rows: list[list[int]], largest_entry: int | None) -> Reading:
    tiling = Tiling(*from_gelfand_tsetlin(rows, largest_entry))
    meaning = "a Gelfand–Tsetlin pattern"
    return Reading(meaning, Scene(tiling.region, tiling=tiling), Fit.NAMED, (f"read as {meaning}",))


def _as_plane_partition(rows: list[list[int]], box: re.Match[str] | None, fit: Fit) -> Reading:
    """The fit is only `POSSIBLE` where the first row could be the size line of a board."""
    sides = (int(box[1]), int(box[2]), int(box[3])) if box else None
    tiling = Tiling(*from_plane_partition(rows, sides))
    note = "read as a plane partition, in the "
    note += "box that it names" if box else "smallest box that holds it"
    if fit is Fit.POSSIBLE:
        note += ". Its first line is taken as a row, and not as a size"
    scene = Scene(tiling.region, Style(turned=True), tiling=tiling)
    return Reading("a plane partition", scene, fit, (note,), keyword="plane partition")


def _falls(rows: list[list[int]]) -> bool:
    """Whether no entry grows along a row or down a column. A missing entry counts as 0."""
    along = all(a >= b for row in rows for a, b in pairwise(row))
    return along and all(
        not any(lower[len(upper) :]) and all(a >= b for a, b in zip(upper, lower, strict=False))
        for upper, lower in pairwise(rows)
    )
