"""Lists of whole numbers: a Young diagram, a plane partition or a Gelfand–Tsetlin pattern."""

import re
from itertools import dropwhile, pairwise

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.files.boards import has_size_line
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.strangers import rectangle_advice
from tilingviz.files.unwrapping import Typed
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import SQUARES
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.tilings.bijections import from_gelfand_tsetlin, from_plane_partition
from tilingviz.model.tilings.tiling import Tiling

_NUMBERS = re.compile(r"[\s,;]*+(?:[0-9]{1,9}(?:\.0*+)?(?:[\s,;]++|$))*+")
_ABOVE_ONE = re.compile("[2-9]|1[01]")
_TITLE = re.compile(r"(?=.*[A-Za-z]{2})\D*+")
_COMMENT = re.compile(r"\s*(?:#|%|//).*[A-Za-z]{2}")
# What an export says of itself, so that it comes back in the same region.
_BOX = re.compile(r"(\d{1,9}) rows?, (\d{1,9}) columns?, entries up to (\d{1,9})", re.IGNORECASE)
_PATTERN = re.compile(r"gelfand\W*tsetlin(?:[^\n]*entries up to (\d{1,9}))?", re.IGNORECASE)


def young_diagram(lengths: list[int]) -> Region:
    """The longest row is on top."""
    if any(a < b for a, b in pairwise([*lengths, 0])):
        raise InputError("the rows of a Young diagram must not grow longer, nor be negative")
    box = Box(0, 0, max(lengths, default=0), sum(map(bool, lengths))).checked()
    cells = np.arange(box.width) < np.array(lengths[: box.height][::-1], int)[:, None]
    return Region(shape_of(SQUARES, Grid(0, 0, cells)))


def list_readings(typed: Typed) -> list[Reading]:
    head, depth = typed.text[:1000] + typed.text[-1000:], typed.rows.depth
    box, pattern = _BOX.search(head), _PATTERN.search(head)
    is_named = bool(box or pattern or re.search(r"plane\W*partition", head, re.IGNORECASE))
    is_board_chosen = typed.cell is not None and typed.cell.isdecimal()
    lines = typed.rows.lines if depth else _without_words(typed.rows.lines)
    is_titled = len(lines) < sum(bool(line.strip()) for line in typed.rows.lines)
    # Rows of 0 and 1 are a board.
    has_larger = any(_ABOVE_ONE.search(line) for line in lines)
    if is_board_chosen or not (is_named or depth == 1 or has_larger):
        return []
    numbers = _numbers(lines, depth, is_titled)
    if not numbers:
        return []
    is_flat = depth == 1 or (not depth and len(numbers) == 1)
    if is_flat and not (box or pattern):
        # A row in brackets that rises is refused as a Young diagram, unless it is a board's.
        is_meant = _falls(numbers) or (depth and max(numbers[0]) > 1)
        return [_as_young_diagram(numbers[0])] if numbers[0] and is_meant else []
    if pattern:
        tiling = Tiling(*from_gelfand_tsetlin(numbers, int(pattern[1]) if pattern[1] else None))
        meaning, scene = "a Gelfand–Tsetlin pattern", Scene(tiling.region, tiling=tiling)
        return [Reading(meaning, scene, Fit.NAMED, (f"read as {meaning}",))]
    if not _falls(numbers):
        if is_named and has_larger:
            raise InputError("a plane partition's entries must not grow along a row or a column")
        return []
    tiling = Tiling(
        *from_plane_partition(numbers, (int(box[1]), int(box[2]), int(box[3])) if box else None)
    )
    meaning, fit = "a plane partition", Fit.NAMED if is_named else Fit.PLAIN
    note = (
        f"read as {meaning}, in the {'box that it names' if box else 'smallest box that holds it'}"
    )
    if not is_named and not depth and has_size_line(lines):
        note += ". Its first line is taken as a row, and not as a size"
        fit = Fit.POSSIBLE
    scene = Scene(tiling.region, Style(turned=True), tiling=tiling)
    return [Reading(meaning, scene, fit, (note,), keyword="plane partition")]


def _without_words(lines: list[str]) -> list[str]:
    """Without blank lines, comments, and a title that has no digit."""
    kept = (line for line in lines if line.strip() and not _COMMENT.match(line))
    return list(dropwhile(_TITLE.fullmatch, kept))


def _numbers(lines: list[str], depth: int, is_titled: bool) -> list[list[int]]:
    """No rows, unless there is nothing but whole numbers with something between them."""
    if not lines or not all(map(_NUMBERS.fullmatch, lines)):
        return []
    if not depth:
        if not is_titled and all(re.fullmatch(r"\s*[1-9]\d?\s*", line) for line in lines):
            lines = [" ".join(lines)] if re.search("[2-9]", "".join(lines)) else lines  # one a line
        # Digits that run together are the cells of a board.
        is_spaced = re.search(r"\d[\s,;]+\d", lines[0])
        if not is_spaced or any(re.search(r"\b0\d|\d{6}", line) for line in lines[1:]):
            return []
    return [[int(part) for part in re.findall(r"([0-9]+)(?:\.0*)?", line)] for line in lines]


def _as_young_diagram(lengths: list[int]) -> Reading:
    meaning = "the row lengths of a Young diagram"
    note = f"read as {meaning}"
    if len(lengths) == 2:
        note += f"; {rectangle_advice(*lengths)}"
    return Reading(meaning, Scene(young_diagram(lengths)), Fit.PLAIN, (note,))


def _falls(rows: list[list[int]]) -> bool:
    along = all(a >= b for row in rows for a, b in pairwise(row))
    return along and all(
        not any(lower[len(upper) :]) and all(a >= b for a, b in zip(upper, lower, strict=False))
        for upper, lower in pairwise(rows)
    )
