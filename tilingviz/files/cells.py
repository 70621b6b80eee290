"""A list of cells by their coordinates: pairs in brackets, or a pair a line."""

import re

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.unwrapping import Typed, without_comments
from tilingviz.model.arrays import Cells
from tilingviz.model.geometry.cells import STEPS
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of

_COORDINATE = r"""["']?([-+]?[0-9]{1,9})(?:\.0*+)?["']?"""
_PAIR = rf"{_COORDINATE}(?:[ \t]*+[,;][ \t]*+|[ \t]++){_COORDINATE}"
_IN_BRACKETS = re.compile(rf"[\[({{]\s*+{_PAIR}\s*+[\])}}]")
_ON_A_LINE = re.compile(rf"^[ \t]*+{_PAIR}[ \t,;]*+$", re.MULTILINE)
# Lines without a digit, and then a name such as `cells =`.
_HEADING = re.compile(r"(?:[^\d\n\[({]*+\n)*+(?:[^\d\n\[({]*+(?=[\[({]))?")
# A word in a title says little: "tilings by squares" may head a list of counts.
_NAMED = re.compile(r"^[#%/ ]*(?:cells|triangles)[: ]*$", re.IGNORECASE | re.MULTILINE)
_TRIANGLES = re.compile(r"^[#%/ ]*triangles *(?:[=:]|$)", re.IGNORECASE | re.MULTILINE)
_COLUMNS = re.compile(r"^\W*(?:x\W+y|y\W+x)\W*$", re.IGNORECASE | re.MULTILINE)
_Y_FIRST = re.compile(r"^\W*y\W+x\W*$", re.IGNORECASE | re.MULTILINE)


def cell_readings(typed: Typed) -> list[Reading]:
    text = typed.unprompted.replace("−", "-")
    if not re.search(_PAIR, text[:10_000]):
        return []
    body = _HEADING.sub("", without_comments(text), count=1)
    in_brackets = _IN_BRACKETS.search(body, 0, 200) is not None
    pair = _IN_BRACKETS if in_brackets else _ON_A_LINE
    if not pair.search(body, 0, 200) or not _is_only_wrapping(pair.sub("", body)):
        return []
    cells = np.array(pair.findall(body)).astype(np.int64)
    head = typed.text[:1000]
    order = "x and then y"
    if _Y_FIRST.search(head):
        cells, order = cells[:, ::-1], "y and then x"
    is_named = _NAMED.search(head)
    if not (is_named or _are_like_cells(cells, in_brackets)):
        return []
    if (is_named or _COLUMNS.search(head)) and typed.cell is None:
        fit = Fit.NAMED
    elif re.search(r"[\[{]\s*\(", body):  # tuples in a list
        fit = Fit.PLAIN
    else:  # these may as well be the rows of a narrow board or plane partition
        fit = Fit.POSSIBLE if len(cells) > 3 else Fit.REMOTE
    lattice = TRIANGLES if _TRIANGLES.search(head) else SQUARES
    region = recognised(Region(shape_of(lattice, Grid.of_cells(cells))))[0]
    meaning = f"a list of {lattice.name} by their coordinates"
    note = f"read as {meaning}, {order}"
    return [Reading(meaning, Scene(region), fit, (note,), keyword="cells")]


def _is_only_wrapping(rest: str) -> bool:
    """Whether it is no more than what NumPy and Python put round and between the pairs."""
    return not re.search(r"[^\s,;\[\](){}]", re.sub(r"\b(?:array|dtype=\w+)\b", "", rest))


def _are_like_cells(cells: Cells, in_brackets: bool) -> bool:
    """Whether none is repeated and most have a neighbour. One number for each n is a table."""
    known = set(map(tuple, cells.tolist()))
    if len(known) < len(cells) or not (in_brackets or len(set(cells[:, 0])) < len(cells)):
        return False
    steps = STEPS.tolist()
    joined = sum(any((x + dx, y + dy) in known for dx, dy in steps) for x, y in known)
    return 5 * joined >= 4 * len(cells)
