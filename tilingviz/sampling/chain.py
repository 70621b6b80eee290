"""A region made ready for the kernel. Plain arrays, so that another process can prepare it."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tilingviz.model.arrays import Cells, Directions, Indices, Words
from tilingviz.model.geometry.cells import tiles_from
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.partners import lay, partners_of, tiles_of
from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True, eq=False)
class Chain:
    """The tiles that vary, as bits, over the `settled` ones that do not.

    A ring is a bounded face that is not a unit face. Ring r has the entries of `ring_words` and
    `ring_bits` from `ring_starts[r]` to the next start. The first half are matched before a twist
    up, the rest after it.
    """

    region: Region
    settled: Grid
    cells: Cells  # the black cell of each edge that varies
    directions: Directions
    words: Indices  # each such edge's place in a state, with its mask in `bits`
    bits: Words
    start: Words  # one state
    plane_words: int  # as `Planes` gives these three
    face_edges: Indices
    face_masks: Words
    ring_starts: Indices
    ring_words: Indices
    ring_bits: Words
    cut_edges: int = 0
    odds: tuple[Fraction, ...] = ()  # of a twist up, for unit faces and then each ring; or all even
    motions: tuple[Motion, ...] = ()  # that unfold the tiles of one wedge

    def tiling(self, state: Words, seed: int | None, method: str) -> Tiling:
        partners = self.settled.with_values(self.settled.values.copy())
        used = state[self.words] & self.bits != 0
        lay(partners, self.cells[used], self.directions[used])
        if self.motions:
            in_wedge = tiles_of(self.region.lattice, partners)
            images = [motion.tiles(in_wedge) for motion in self.motions]
            partners = partners_of(self.region, np.concatenate([in_wedge, *images]))
        return Tiling(self.region, partners, seed, method)

    def state_of(self, tiling: Tiling) -> Words:
        used = tiling.holds(tiles_from(self.cells, self.directions))
        return state_with(len(self.start), self.words[used], self.bits[used])


def state_with(size: int, words: Indices, bits: Words) -> Words:
    state = np.zeros(size, np.uint64)
    np.bitwise_or.at(state, words, bits)
    return state
