"""Where each possible tile lives in the bit planes.

A unit face of the graph is a vertex of the lattice. Vertices are numbered by a linear form, chosen
so that the number modulo 3 (2 on squares) is a class whose faces share no edge. An edge belongs to
the lower-numbered of its two faces, in the plane of that face's class and of its own direction.
Face t of a class is bit t div M of word t mod M, so neighbours are at constant word offsets; a
halo before each plane holds the words that wrap round.

    the state of a chain:   | halo | plane 0 | halo | plane 1 | ...      9 planes, or 4 on squares

    one plane:              word 0    word 1    ...   word M−1
                  bit 0     face 0    face 1          face M−1
                  bit 1     face M    face M+1        face 2M−1
                  ...

The face before face M is face M−1, which is one bit lower in the last word. So the halo is a copy
of the plane's last words, shifted up by one bit, and a read that runs off the start finds it there.
"""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Indices, Integers, Vertices, Words
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.row_lattice import RowLattice
from tilingviz.sampling.chain import state_with
from tilingviz.sampling.lattices import FLIP_RULES

# M is a multiple of the first, and seeds depend on that. In memory, halos and planes are padded to
# a multiple of the second, which is the most that the kernel takes at a time.
_WORDS_UNIT, _WIDEST_VECTOR = 4, 8


def _padded(words: int, unit: int = _WIDEST_VECTOR) -> int:
    return -(-words // unit) * unit


@dataclass(frozen=True, eq=False)
class Planes:
    lattice: RowLattice
    form: Integers  # a vertex's number is this linear form, less `first`
    first: int
    steps: Integers  # between the numbers of neighbouring faces, increasing
    words: int  # M
    halo: int  # in words

    @staticmethod
    def fitting(lattice: RowLattice, vertices: Vertices) -> "Planes":
        """The tightest packing of the faces, given the vertices on their outer boundary."""
        classes, neighbours = len(lattice.side_steps), np.array(lattice.side_steps)
        options = []
        for form in FLIP_RULES[lattice].numberings(vertices):
            numbers, steps = vertices @ form, np.sort(np.abs(neighbours @ form))
            halo = _padded(int(steps[-1]) // classes + 1, _WORDS_UNIT)
            words = max(_padded(int(np.ptp(numbers)) // (64 * classes) + 1, _WORDS_UNIT), halo)
            options.append(Planes(lattice, form, int(numbers.min()), steps, words, halo))
        return min(options, key=lambda planes: (planes.words, planes.halo))

    @property
    def classes(self) -> int:
        return len(self.steps)

    @property
    def size(self) -> int:
        """Words in the state of one chain."""
        return self.classes**2 * (_padded(self.halo) + _padded(self.words))

    def numbers(self, vertices: Integers) -> Integers:
        return np.asarray(
            vertices[..., 0] * self.form[0] + vertices[..., 1] * self.form[1] - self.first
        )

    def _plane_start(self, lower: Integers, step: Integers) -> Indices:
        plane = np.searchsorted(self.steps, step) * self.classes + lower % self.classes
        return np.asarray(plane * (self.size // self.classes**2) + _padded(self.halo))

    def locate(self, sides: Vertices) -> tuple[Indices, Words]:
        """The word and the bit mask of the edge across each side of a cell."""
        start, end = self.numbers(sides).T
        lower = np.minimum(start, end)
        bit, word = np.divmod(lower // self.classes, self.words)
        return self._plane_start(lower, np.abs(end - start)) + word, _bit_masks(bit)

    def face_masks(self, vertices: Vertices) -> Words:
        """For each class in turn, a bit for each of these faces."""
        index, kind = np.divmod(self.numbers(vertices), self.classes)
        bit, word = np.divmod(index, self.words)
        apart = _padded(self.words)
        return state_with(self.classes * apart, kind * apart + word, _bit_masks(bit))

    def face_edges(self) -> Indices:
        """Where the kernel finds the edges round a face, indexed [class, half, edge, item].

        The edges round a face alternate between two halves: half 0 is matched before a twist up,
        and half 1 after it. Item 0 is the word at which the edge's plane starts. Item 1 is how
        many words back from the face's own word the edge lies, as it may belong to a neighbour.
        """
        # Any patch of the lattice that is large enough shows every case.
        patch = Grid.zeros(Box(0, 0, 12, 12))
        blacks = patch.cells(patch.box.black())
        sides = np.concatenate(
            [self.lattice.sides(blacks, direction) for direction in self.lattice.directions[0]]
        )
        right, left = self.numbers(sides).T
        lower = np.minimum(left, right)
        starts = self._plane_start(lower, np.abs(left - right))
        table = np.zeros((self.classes, 2, self.classes, 2), np.int64)
        for half, faces in enumerate((left, right)):
            found = np.stack([starts, faces // self.classes - lower // self.classes], axis=1)
            for kind in range(self.classes):
                table[kind, half] = sorted(
                    set(map(tuple, found[faces % self.classes == kind].tolist()))
                )
        return table


def _bit_masks(bits: Indices) -> Words:
    return np.asarray(np.uint64(1) << bits.astype(np.uint64))
