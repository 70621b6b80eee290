"""What the kernel of flips needs to know of each lattice that it runs on.

A seed's tiling depends on all of this.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tilingviz.model.arrays import Integers, Vertices
from tilingviz.model.geometry.cells import Vertex
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES


class FlipRules(NamedTuple):
    # Linear forms that tell some vertices apart, and keep neighbours in different classes.
    numberings: Callable[[Vertices], Iterator[Integers]]
    # Cells round a hole. Longer cycles alternate so rarely that the chains take too long to meet.
    longest_twisted: int
    # Until the chains meet, measured on hexagons and Aztec diamonds of sides 30 to 200.
    sweeps_a_tile: float


def _spread(vertices: Vertices, form: Vertex) -> int:
    return int(np.ptp(vertices @ form)) + 1


def _numberings_on_triangles(vertices: Vertices) -> Iterator[Integers]:
    """Line by line, where a line's length is 2 modulo 3."""
    for first, second in pairwise([(1, 0), (0, 1), (-1, -1), (1, 0)]):
        for along, across in ((first, second), (second, first)):
            length = max(_spread(vertices, along), 3)
            yield np.add(along, np.multiply(across, length + (2 - length) % 3))


def _numberings_on_squares(vertices: Vertices) -> Iterator[Integers]:
    """Along rows of odd length, or along diagonals, which packs an Aztec rectangle tightly."""
    for along, across in (((1, 0), (0, 1)), ((0, 1), (1, 0))):
        yield np.add(along, np.multiply(across, max(_spread(vertices, along), 3) | 1))
    for along, across in (((1, -1), (1, 1)), ((1, 1), (1, -1))):
        yield np.add(along, np.multiply(across, _spread(vertices, along) // 4 * 2 + 2))


FLIP_RULES = {
    TRIANGLES: FlipRules(_numberings_on_triangles, longest_twisted=20, sweeps_a_tile=2.6),
    SQUARES: FlipRules(_numberings_on_squares, longest_twisted=16, sweeps_a_tile=5.0),
}
