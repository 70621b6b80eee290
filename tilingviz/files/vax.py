"""The VAX format of Propp and Wilson's programs. A letter forbids at most one direction."""

import re
from itertools import compress

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.pictures import LINES_SAMPLED, VAX_LETTERS, letter_grid
from tilingviz.files.unwrapping import Typed
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import (
    RIGHT,
    STEPS,
    UP,
    directions_between,
    tile_array,
    tile_list,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import SQUARES, TRIANGLES, Lattice
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of

_FORBIDS = b">A<V"  # by direction
_BLANK = ord(" ")
_SIZE = re.compile(r"\s*(\d{1,9})\s+\d+")


def vax_readings(typed: Typed) -> list[Reading]:
    lines = typed.lines
    is_comment = [line.lstrip().startswith(("#", "%")) for line in lines]
    rows = [
        "" if comment else line.partition("%")[0].rstrip()
        for line, comment in zip(lines, is_comment, strict=True)
    ]
    first = next((number for number, row in enumerate(rows) if row), 0)
    size = _SIZE.fullmatch(rows[first])
    if size:
        rows[first] = ""
    drawn = [row for row in rows if row]
    symbols = "".join(row[:10_000] for row in drawn[:LINES_SAMPLED]).upper().replace(" ", "")
    if not _are_vax_letters(symbols):
        return []
    is_marked = "%" in typed.text or (size is not None and int(size[1]) == len(drawn))
    picture = lines[first + 1 :] if size else lines
    if set(symbols) == {"X"} and not is_marked and _comments_are_rows(picture):
        return []
    letters = letter_grid(
        rows, VAX_LETTERS, "not one of X, A, V, < and >, which the rest of the picture has"
    )
    # A comment between two rows is no empty row.
    last = max(number for number, row in enumerate(rows) if row)
    letters = letters[~np.array(is_comment[: last + 1][::-1][: len(letters)])]
    comments = compress(enumerate(lines, 1), is_comment)
    like_rows = [] if size else [n for n, line in comments if re.fullmatch(r"\s*#[#. ]*", line)]
    notes = [f"line {n} is read as a VAX comment, not as a row of cells" for n in like_rows[:1]]
    scene = Scene(recognised(_region(letters))[0])
    return [Reading("a VAX picture, in which a space is a gap", scene, Fit.PLAIN, tuple(notes))]


def _are_vax_letters(symbols: str) -> bool:
    """All of them, or so many in a picture of triangles that the rest are slips to be told of."""
    own = sum(map(symbols.count, VAX_LETTERS))
    if set(symbols) & set("AV<>"):
        own += symbols.count("\t")
    return own == len(symbols) > 0 or ({"A", "V"} <= set(symbols) and 5 * own >= 4 * len(symbols))


def _comments_are_rows(lines: list[str]) -> bool:
    """Whether the lines that start with # are like the other rows of a board of # and X."""
    rows = [line.strip().upper() for line in lines[:LINES_SAMPLED] if line]
    if len({len(row.split()) for row in rows}) == 1 and not re.search(r"\S\S", "\n".join(rows)):
        rows = ["".join(row.split()) for row in rows]  # spaces only set the cells apart
    hashed = "".join(row for row in rows if row.startswith("#"))
    is_banner = "X" not in hashed and len(set(map(len, rows))) > 1
    return bool(hashed) and set(hashed) <= set("#X") and not is_banner


def _region(letters: Array) -> Region:
    """Every picture is a part of the square grid; it is read as triangles if it fits those."""
    turned = np.arange(256, dtype=np.uint8)
    turned[list(_FORBIDS)] = list(b"A<V>")
    for picture in (letters, turned[letters.T[:, ::-1]]):
        if np.isin(picture, list(b"AV")).any():
            rows, columns = np.nonzero(_allowed(picture, UP))
            parities = (rows + columns + 1) % 2 if len(rows) else _up_parity(picture)
            if parities.min() == parities.max():
                return _with_barriers(TRIANGLES, picture, int(parities[0]))
    return _with_barriers(SQUARES, letters, 0)


def _up_parity(picture: Array) -> Array:
    row, column = np.argwhere(np.isin(picture, list(b"AV")))[0]
    return np.array([(row + column + (picture[row, column] == ord("V"))) % 2])


def _beside(letters: Array, direction: int) -> Array:
    dx, dy = STEPS[direction]
    return np.pad(letters, ((0, dy), (0, dx)), constant_values=_BLANK)[dy:, dx:]


def _allowed(letters: Array, direction: int) -> Array:
    other = _beside(letters, direction)
    present = (letters != _BLANK) & (other != _BLANK)
    return np.asarray(
        present & (letters != _FORBIDS[direction]) & (other != _FORBIDS[direction ^ 2])
    )


def _with_barriers(lattice: Lattice, letters: Array, shift: int) -> Region:
    mask = Grid(shift, 0, letters != _BLANK)
    barriers = []
    for direction in (RIGHT, UP):
        barred = (
            mask.values & (_beside(letters, direction) != _BLANK) & ~_allowed(letters, direction)
        )
        if direction not in lattice.directions[0]:
            barred &= ~mask.box.black()
        cells = mask.cells(barred)
        barriers += tile_list(np.stack([cells, cells + STEPS[direction]], axis=1))
    return Region(shape_of(lattice, mask), barriers=frozenset(barriers))


def vax_text(region: Region, sized: bool) -> str:
    """Fixed tiles are left out like holes, which keeps the count. `sized` picks the dialect."""
    free = region.free().trimmed()
    if not free.values.size:
        raise InputError("VAX cannot hold a region with no free cells")
    letters = np.where(free.values, ord("X"), _BLANK).astype(np.uint8)
    if region.lattice is TRIANGLES:
        letters[free.values] = np.where(free.box.black(), ord("A"), ord("V"))[free.values]
    barriers = tile_array(sorted(region.barriers))
    barriers = barriers[free.at(barriers).all(axis=1)]
    if len(barriers):
        _spell_barriers(region.lattice, free.with_values(letters), barriers)
    comment = region.describe().replace("×", "by") + (
        "; fixed tiles left out" if region.fixed else ""
    )
    heading = [f"# {comment}", "{} {}".format(*letters.shape)] if sized else [f"% {comment}"]
    return "\n".join([*heading, *(row.tobytes().decode().rstrip() for row in letters[::-1]), ""])


def _spell_barriers(lattice: Lattice, letters: Grid, barriers: Array) -> None:
    """Give each barrier one of its two cells, whose letter then forbids it."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    carriers = barriers.reshape(-1, 2).copy()
    if lattice is TRIANGLES:
        # An A and the V above it both forbid the same pairing, so one of the two can be spared.
        carriers[:, 1] -= carriers.sum(axis=1) & 1
    _, column = np.unique(carriers, axis=0, return_inverse=True)
    column = column.ravel().astype(np.int32)
    rows = np.arange(len(column), dtype=np.int32) // 2
    chosen = maximum_bipartite_matching(csr_array((np.ones(len(rows)), (rows, column))), "column")
    if (chosen < 0).any():
        raise InputError("VAX cannot hold these barriers: a letter forbids only one direction")
    second = (column[::2] != chosen).astype(int)
    index = np.arange(len(barriers))
    cells, others = barriers[index, second], barriers[index, 1 - second]
    letters.values[letters.index(cells)] = np.array(list(_FORBIDS))[
        directions_between(cells, others)
    ]
