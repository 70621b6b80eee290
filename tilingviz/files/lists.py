"""Lists of whole numbers: a Young diagram, a plane partition or a Gelfand–Tsetlin pattern."""

import re
from itertools import pairwise

import numpy as np

from tilingviz.document import Document, Scene
from tilingviz.files.boards import has_size_line
from tilingviz.files.opened import Opened
from tilingviz.files.unwrapping import Rows
from tilingviz.model.arrays import from_gelfand_tsetlin, from_plane_partition
from tilingviz.model.errors import InputError
from tilingviz.model.grid import Box, Grid
from tilingviz.model.lattice import SQUARES
from tilingviz.model.region import Region
from tilingviz.model.shapes import shape_of
from tilingviz.model.style import Style

_NUMBERS = re.compile(r"[\s,;]*+(?:[0-9]{1,9}(?:\.0*+)?(?:[\s,;]++|$))*+")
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


def read_list(text: str, rows: Rows) -> Opened | None:
    """None if these are no such numbers, or may be a board of 0 and 1."""
    lines = rows.lines if rows.depth else [line for line in rows.lines if line.strip()]
    if not lines or not all(map(_NUMBERS.fullmatch, lines)):
        return None
    if not rows.depth and all(re.fullmatch(r"\s*[1-9]\d?\s*", line) for line in lines):
        lines = [" ".join(lines)] if re.search("[2-9]", "".join(lines)) else lines  # one a line
    head = text[:1000] + text[-1000:]
    box, pattern = _BOX.search(head), _PATTERN.search(head)
    is_flat = rows.depth == 1 or (not rows.depth and len(lines) == 1)
    is_named = box or pattern or re.search(r"plane\W*partition", head, re.IGNORECASE)
    if not (
        rows.depth == 1
        or is_named
        or any(re.search("[2-9]" + "|10|11" * (rows.depth or is_flat), line) for line in lines)
    ):
        return None
    if not rows.depth and (has_size_line(lines) or not re.search(r"\d[\s,;]+\d", lines[0])):
        return None
    if (
        not rows.depth
        and len(lines) > 1
        and any(re.search(r"\b0\d|\d{6}", line) for line in lines[1:])
    ):
        return None
    numbers = [[int(part) for part in re.findall(r"([0-9]+)(?:\.0*)?", line)] for line in lines]
    if is_flat and not (box or pattern):
        if not numbers[0] or not (_falls(numbers) or (rows.depth and max(numbers[0]) > 1)):
            return None
        return Opened(
            Document(Scene(young_diagram(numbers[0]))),
            ("read as the row lengths of a Young diagram",),
        )
    if pattern:
        tiling = from_gelfand_tsetlin(numbers, int(pattern[1]) if pattern[1] else None)
        note = "read as a Gelfand–Tsetlin pattern"
        return Opened(Document(Scene(tiling.region, tiling=tiling)), (note,))
    if not _falls(numbers):
        return None
    tiling = from_plane_partition(numbers, (int(box[1]), int(box[2]), int(box[3])) if box else None)
    note = "read as a plane partition, in " + (
        "the box that it names" if box else "the smallest box that holds it"
    )
    return Opened(Document(Scene(tiling.region, Style(turned=True), tiling=tiling)), (note,))


def _falls(rows: list[list[int]]) -> bool:
    along = all(a >= b for row in rows for a, b in pairwise(row))
    return along and all(
        not any(lower[len(upper) :]) and all(a >= b for a, b in zip(upper, lower, strict=False))
        for upper, lower in pairwise(rows)
    )
