"""Tilings as arrays of numbers: plane partitions, Gelfand–Tsetlin patterns and sign matrices."""

from itertools import pairwise

import numpy as np

from tilingviz.model.arrays import Cells, Tiles
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import DOWN, RIGHT, cell_array, is_black
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.partners import lay

Rows = list[list[int]]


def _standard(region: Region) -> tuple[Region, Motion]:
    """Its cells as a standard shape with holes, if they are one, and the shift that goes there."""
    return recognised(Region(region.shape, hole_cells=region.hole_cells))


def why_not_free(region: Region) -> str:
    """What a refusal ends with."""
    return ", and only without free cells" if region.free else ""


def box_of(region: Region) -> tuple[int, int, int] | None:
    """The rows, the columns and the greatest entry of its plane partitions, if it has any."""
    form = _standard(region)[0]
    is_whole = not (form.hole_cells or region.free)
    if not is_whole or not isinstance(form.shape, Hexagon) or len(form.shape.short_sides) != 3:
        return None
    a, b, c = form.shape.short_sides
    return c, a, b


def _tops(tiles: Tiles, motion: Motion) -> Cells:
    """The upper cells of the lozenges that are vertical after a motion."""
    pairs = np.sort(motion.tiles(tiles), axis=1)
    return np.asarray(pairs[pairs[:, 0, 0] == pairs[:, 1, 0], 1])


def _with_vertical_tiles(region: Region, tops: Cells) -> tuple[Region, Grid]:
    """The tiling with just these vertical lozenges. The rest of a row pairs up in only one way."""
    partners = Grid.zeros(region.shape.box, np.uint8)
    lay(partners, tops, DOWN)
    rest = partners.cells(region.covered().values & (partners.values == 0))
    lay(partners, rest[::2], RIGHT)
    return region, partners


def _empty_stacks(rows: int, columns: int) -> Cells:
    """The top of the stack (i, j), which moves two cells to the right with each cube."""
    i, j = np.indices((rows, columns)).reshape(2, -1)
    return np.stack([columns - i - j - 2, columns + i - j], axis=1)


def plane_partition(region: Region, tiles: Tiles) -> Rows:
    box = box_of(region)
    if box is None:
        raise InputError(
            "only a tiling of an (a, b, c) hexagon without holes is a plane partition"
            + why_not_free(region)
        )
    tops, floor = _tops(tiles, _standard(region)[1]), _empty_stacks(*box[:2])
    heights = np.empty(len(floor), np.int64)
    order = np.lexsort(floor.T)  # the stacks on one line never pass each other
    heights[order] = (tops[np.lexsort(tops.T), 0] - floor[order, 0]) // 2
    return list(heights.reshape(box[:2]).tolist())


def from_plane_partition(
    rows: Rows, box: tuple[int, int, int] | None = None
) -> tuple[Region, Grid]:
    """The hexagon and its tiling, in the smallest box if none is given. Rows may be ragged."""
    filled = [row[: np.count_nonzero(row)] for row in rows if any(row)]
    least = (len(filled), len(filled[0]), filled[0][0]) if filled else (0, 0, 0)
    size = box or least
    if any(have < need for have, need in zip(size, least, strict=True)):
        raise InputError("the plane partition does not fit in the box that it names")
    region, heights = Region(Hexagon((size[1], size[2], size[0]))), np.zeros(size[:2], np.int64)
    for index, row in enumerate(filled):
        heights[index, : len(row)] = row
    return _with_vertical_tiles(region, _empty_stacks(*size[:2]) + np.outer(heights, (2, 0)))


def as_semihexagon(region: Region) -> tuple[Region, Motion] | None:
    """The region as a semi-hexagon with its dents at the bottom, and the motion that does that."""
    if not region.lattice.stacks_cubes or not region.cell_count() or region.free:
        return None
    turns = (Motion(region.lattice, number) for number in range(6))
    for turn in filter(region.shape.fits_when_moved, turns):
        turned, motion = Region(region.shape, hole_cells=region.hole_cells).moved(turn)
        form, shift = recognised(turned)
        if not isinstance(form.shape, Hexagon):
            continue
        a, _, _, d, _, f = form.shape.sides
        dents = cell_array(form.hole_cells)
        are_along_base = is_black(dents).all() and not dents[:, 1].any()
        if d == f == 0 and len(dents) == a and are_along_base:
            return form, motion.then_shift(shift.shift)
    return None


def gelfand_tsetlin_pattern(region: Region, tiles: Tiles) -> Rows:
    found = as_semihexagon(region)
    if found is None:
        raise InputError(
            "only a tiling of a dented semi-hexagon is a Gelfand–Tsetlin pattern"
            + why_not_free(region)
        )
    form, motion = found
    # A row of the pattern has the places of the dents, or of the vertical lozenges, on one line.
    x, y = np.concatenate([cell_array(form.hole_cells), _tops(tiles, motion)]).T
    lines = (np.sort(x[y == line] - line) // 2 for line in range(len(form.hole_cells)))
    return [(places - np.arange(len(places)))[::-1].tolist() for places in lines]


def from_gelfand_tsetlin(rows: Rows, greatest: int | None = None) -> tuple[Region, Grid]:
    size = len(rows)
    if [len(row) for row in rows] != list(range(size, 0, -1)) or not all(
        upper[k] >= entry >= upper[k + 1]
        for upper, lower in pairwise(rows)
        for k, entry in enumerate(lower)
    ):
        raise InputError(
            "in a Gelfand–Tsetlin pattern, each row lies between the entries of the last"
        )
    top = max(rows[0][0], greatest or 0)
    cells = [
        (2 * (entry + rank) + line, line)
        for line, row in enumerate(rows)
        for rank, entry in enumerate(row[::-1])
    ]
    region = Region(Hexagon((size, top, size, 0, top + size, 0)), frozenset(cells[:size]))
    return _with_vertical_tiles(region, cell_array(cells[size:]))


def diamond_order(region: Region) -> int | None:
    form = _standard(region)[0]
    is_diamond = (
        isinstance(form.shape, Aztec) and form.shape.a == form.shape.b and not form.hole_cells
    )
    return form.shape.box.height // 2 if is_diamond and not region.free else None


def alternating_sign_matrices(region: Region, tiles: Tiles) -> tuple[Rows, Rows]:
    """The two matrices have orders n and n + 1 (Elkies, Kuperberg, Larsen and Propp).

    Their entries sit at alternate vertices, and tell how many dominoes have a long side's middle
    there: one more than the entry in the small matrix, and one less in the large one.
    """
    order = diamond_order(region)
    if order is None:
        raise InputError(
            "only a tiling of an Aztec diamond without holes has alternating sign matrices"
            + why_not_free(region)
        )
    pairs = _standard(region)[1].tiles(tiles)
    x, y = region.row_lattice.shared_sides(pairs).reshape(-1, 2).T
    middles = np.zeros((2 * order + 1, 2 * order + 1), np.int64)
    np.add.at(middles, (order + x - y, order + x + y), 1)
    return (middles[1::2, 1::2] - 1).tolist(), (1 - middles[::2, ::2]).tolist()
