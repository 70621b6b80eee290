"""The VAX format of Propp and Wilson's programs. A letter forbids at most one direction."""

import re
from itertools import compress

import numpy as np

from tilingviz.document.scene import Scene
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.pictures import LINES_SAMPLED, VAX_LETTERS, drawn_lines, packed, tab_refusal
from tilingviz.files.unwrapping import Typed
from tilingviz.model.arrays import Bytes, Mask, Tiles
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import (
    DOWN,
    RIGHT,
    STEPS,
    UP,
    directions_between,
    opposite,
    tile_array,
    tile_list,
    tiles_from,
)
from tilingviz.model.geometry.grid import MAX_BOX_CELLS, Box, Grid
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES, RowLattice
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of

_FORBIDS = b">A<V"  # by direction
_BLANK = ord(" ")
# The letters of a black and of a white cell that have no barrier.
_PLAIN_LETTERS = {TRIANGLES: b"AV", SQUARES: b"XX"}
_NO_LETTER = re.compile(f"[^ {VAX_LETTERS}{VAX_LETTERS.lower()}]")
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
    notes = []
    if not size:
        comments = compress(enumerate(lines, 1), is_comment)
        like_rows = [n for n, line in comments if re.fullmatch(r"\s*#[#. ]*", line)]
        notes = [f"line {n} is read as a VAX comment, not as a row of cells" for n in like_rows[:1]]
    region, _ = recognised(_region(_letters(rows, is_comment)))
    return [
        Reading("a VAX picture, in which a space is a gap", Scene(region), Fit.PLAIN, tuple(notes))
    ]


def _letters(rows: list[str], is_comment: list[bool]) -> Bytes:
    """[y, x]: the picture in capitals, bottom row first. A comment in it is no empty row."""
    drawn = drawn_lines(rows)
    top, end = drawn[0], drawn[-1] + 1
    for number in drawn:
        # A longer line is refused for its size in any case.
        if slip := _NO_LETTER.search(rows[number], 0, MAX_BOX_CELLS):
            if slip[0] == "\t":
                raise tab_refusal(number + 1)
            raise InputError(
                f"line {number + 1}, column {slip.start() + 1}: {excerpt(slip[0])} is "
                "not one of X, A, V, < and >, which the rest of the picture has"
            )
        Box(0, 0, len(rows[number].lstrip()), end - top).checked()
    text, width = packed(rows[top:end])
    letters = np.frombuffer(text.upper().encode(), np.uint8).reshape(-1, width)
    return np.delete(letters, is_comment[top:end], axis=0)[::-1]


def _are_vax_letters(symbols: str) -> bool:
    """Whether all are, or so many in a picture of triangles that the rest must be slips."""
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


def _region(letters: Bytes) -> Region:
    """Every picture is a part of the square grid. It is read as triangles if, as it stands or
    turned a quarter, the cells that may pair upward all have one colour.
    """
    turned_letter = np.arange(256, dtype=np.uint8)
    turned_letter[list(_FORBIDS)] = np.roll(list(_FORBIDS), -1)
    for picture in (letters, turned_letter[letters.T[:, ::-1]]):
        is_triangle = np.isin(picture, list(_PLAIN_LETTERS[TRIANGLES]))
        if not is_triangle.any():
            continue
        # A triangle that pairs upward must be white, which a shift by one column may bring about.
        rows, columns = np.nonzero(_may_pair(picture, UP))
        shifts = (rows + columns + 1) % 2
        if not len(shifts):  # either will do, so the first A or V keeps its colour
            row, column = np.argwhere(is_triangle)[0].tolist()
            colour = _PLAIN_LETTERS[TRIANGLES].index(picture[row, column])
            return _with_barriers(TRIANGLES, picture, (row + column + colour) % 2)
        if shifts.min() == shifts.max():
            return _with_barriers(TRIANGLES, picture, int(shifts[0]))
    return _with_barriers(SQUARES, letters, 0)


def _beside(letters: Bytes, direction: int) -> Bytes:
    """The letter of each cell's neighbour to the RIGHT or UP."""
    dx, dy = STEPS[direction]
    return np.pad(letters, ((0, dy), (0, dx)), constant_values=_BLANK)[dy:, dx:]


def _may_pair(letters: Bytes, direction: int) -> Mask:
    other = _beside(letters, direction)
    present = (letters != _BLANK) & (other != _BLANK)
    return np.asarray(
        present & (letters != _FORBIDS[direction]) & (other != _FORBIDS[opposite(direction)])
    )


def _with_barriers(lattice: RowLattice, letters: Bytes, shift: int) -> Region:
    """The region whose first column is x = `shift`, with a barrier on each forbidden side."""
    mask = Grid(shift, 0, letters != _BLANK)
    barriers = []
    for direction in (RIGHT, UP):
        has_neighbour = mask.values & (_beside(letters, direction) != _BLANK)
        barred = has_neighbour & ~_may_pair(letters, direction)
        if direction not in lattice.directions[0]:  # a black cell has no such side to bar
            barred &= mask.box.coloured(1)
        barriers += tile_list(tiles_from(mask.cells(barred), direction))
    return Region(shape_of(lattice, mask), barrier_tiles=frozenset(barriers))


def vax_text(region: Region, sized: bool) -> str:
    """Fixed tiles are left out like holes, which keeps the count. `sized` picks the dialect."""
    lattice, free = region.row_lattice, region.left_to_tile().trimmed()
    if not free.values.size:
        raise InputError("VAX cannot hold a region with no cells left to tile")
    black, white = np.frombuffer(_PLAIN_LETTERS[lattice], np.uint8)
    letters = np.where(free.values, np.where(free.box.black(), black, white), _BLANK)
    barriers = tile_array(sorted(region.barrier_tiles))
    barriers = barriers[free.at(barriers).all(axis=1)]
    if len(barriers):
        _spell_barriers(lattice, free.with_values(letters), barriers)
    comment = region.describe().replace("×", "by")
    if region.fixed_tiles:
        comment += "; fixed tiles left out"
    heading = [f"# {comment}", "{} {}".format(*letters.shape)] if sized else [f"% {comment}"]
    return "\n".join([*heading, *(row.tobytes().decode().rstrip() for row in letters[::-1]), ""])


def _spell_barriers(lattice: RowLattice, letters: Grid, barriers: Tiles) -> None:
    """Give each barrier one of its two cells, whose letter then forbids it."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    carriers = barriers.reshape(-1, 2).copy()
    # An A and the V above it both forbid the same pairing. One of the two can be spared for a
    # barrier, so they count as one carrier.
    carriers[~lattice.has_side(carriers, DOWN)] += STEPS[DOWN]
    carrier = np.unique(carriers, axis=0, return_inverse=True)[1].ravel().astype(np.int32)
    barrier = np.arange(len(carrier), dtype=np.int32) // 2
    choices = csr_array((np.ones(len(barrier)), (barrier, carrier)))
    chosen = maximum_bipartite_matching(choices, "column")
    if (chosen < 0).any():
        raise InputError("VAX cannot hold these barriers: a letter forbids only one direction")
    is_first_chosen = carrier[::2] == chosen
    ordered = np.where(is_first_chosen[:, None, None], barriers, barriers[:, ::-1])
    cells, others = ordered[:, 0], ordered[:, 1]
    forbidding = np.frombuffer(_FORBIDS, np.uint8)
    letters.values[letters.index(cells)] = forbidding[directions_between(cells, others)]
