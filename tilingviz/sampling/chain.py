"""A region made ready for the kernel. Plain arrays, so that another process can prepare it."""

from dataclasses import dataclass
from fractions import Fraction

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import directions_between
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.partners import lay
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
    cells: Array
    directions: Array
    words: Array
    bits: Array
    start: Array
    slots: Array
    face_masks: Array
    ring_starts: Array
    ring_words: Array
    ring_bits: Array
    cut_edges: int = 0
    odds: tuple[Fraction, ...] = ()  # of a twist up, for unit faces and then each ring; or all even
    motions: tuple[Motion, ...] = ()  # that unfold the tiles of one wedge

    def tiling(self, state: Array, seed: int | None, method: str) -> Tiling:
        partners = self.settled.with_values(self.settled.values.copy())
        used = state[self.words] & self.bits != 0
        lay(partners, self.cells[used], self.directions[used])
        if self.motions:
            pairs = Tiling(self.region, partners).pairs()
            for first, second in (m.tiles(pairs).swapaxes(0, 1) for m in self.motions):
                lay(partners, first, directions_between(first, second))
        return Tiling(self.region, partners, seed, method)
