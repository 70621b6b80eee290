"""Cells as pixels, for when they are too many and too small to draw one by one.

The pixels follow the lattice's basis, so that each fundamental domain is a square block of them.
"""

import math

import numpy as np
from numpy.typing import NDArray

from tilingviz.figure.drawing import Bitmap
from tilingviz.figure.palette import rgb
from tilingviz.model.arrays import Integers
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.row_lattice import RowLattice

_Colours = NDArray[np.uint32]


def bitmap_of(lattice: RowLattice, numbers: Grid, colours: list[str], resolution: float) -> Bitmap:
    """Each cell in the colour of its number, counted from 1, in the lattice's plane.

    A cell with 0 is transparent. A side will be shown `resolution` pixels long.
    """
    # Large domains are blocks of several pixels, and of tiny ones only some are sampled.
    block = max(math.ceil(1.2 * resolution), lattice.cells_in_domain) if resolution > 0.5 else 1
    stride = max(int(0.7 / resolution), 1)
    i = _domain_columns(lattice, numbers.box)[::stride].repeat(block)  # of each column of pixels
    # The four channels of a pixel are copied as one word.
    table = np.array([(0, 0, 0, 0), *((*rgb(colour), 255) for colour in colours)], np.uint8)
    words = _by_domain(lattice, numbers, table.view(np.uint32), i, stride)
    pixels = words[:, :1].repeat(block, axis=1)  # [j, row of the block, column]
    up, across = np.arange(block)[:, None], np.arange(len(i)) % block
    for cell, (a, b) in enumerate(lattice.cuts, 1):
        # The pixels that a cut runs through go to each side in turn.
        is_beyond = a * across + b * up + across % 2 >= block
        pixels = np.where(is_beyond, words[:, cell, None], pixels)
    rgba = pixels.view(np.uint8).reshape(-1, len(i), 4)
    return Bitmap(rgba, lattice.points((i[0], numbers.y)), lattice.basis * stride / block)


def _domain_columns(lattice: RowLattice, box: Box) -> Integers:
    """The values of i for which the domains cover a box."""
    above_left, below_right = (box.x, box.y + box.height), (box.x + box.width - 1, box.y - 1)
    first, last = lattice.domain_origins(np.array([above_left, below_right]))[:, 0]
    return np.arange(first, last + 1)


def _by_domain(
    lattice: RowLattice, numbers: Grid, colours: _Colours, i: Integers, stride: int
) -> _Colours:
    """[j, cell of the domain, i]: the colours of the numbers, in every `stride`-th row."""
    size = lattice.cells_in_domain
    # A cell beyond the grid is clipped to the 0 at either end of its row.
    rows = np.pad(numbers.values[::stride], ((0, 0), (1, 1)))
    places = size * i + np.arange(size)[:, None] - numbers.x + 1
    found = np.empty((len(rows), *places.shape), np.uint32)
    for index, row in enumerate(rows):
        shift = lattice.row_shift * (numbers.y + stride * index)
        colours.take(row).take(places + shift, mode="clip", out=found[index])
    return found
