"""The chain in slow motion, for an audience: a replay of CFTP, and plain flip dynamics."""

from tilingviz.model.progress import Report, renamed
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.cftp import Pair
from tilingviz.sampling.chain import Chain
from tilingviz.sampling.frame import Frame


class Replay:
    """Starts too late to coalesce, and doubles. Any start that coalesces gives the same tiling,
    so it ends on the one that the seed gives.
    """

    def __init__(self, pair: Pair, seed: int, method: str) -> None:
        self.pair, self.seed, self.method = pair, seed, method
        doublings = (pair.likely_start() // 32).bit_length() - 1
        self.start = self.time = -(2**doublings)

    @property
    def finished(self) -> bool:
        return self.time == 0 and not self.pair.gap()

    def frame(self) -> Frame:
        chain, gap = self.pair.chain, self.pair.gap()
        if self.finished:
            sample = chain.tiling(self.pair.top, self.seed, self.method)
            return Frame(sample, sample, self.start, 0, 0.0)
        top, bottom = (chain.tiling(s, None, "chain") for s in (self.pair.top, self.pair.bottom))
        return Frame(top, bottom, self.start, self.time, gap)

    def step(self, frames_a_run: int, report: Report) -> Frame:
        """The next frame, where each run from its start to time 0 takes at most this many."""
        if self.finished:
            return self.frame()
        if self.time == 0:
            self.start = self.time = 2 * self.start
            self.pair.restart()
        else:
            stop = min(self.time + max(-self.start // frames_a_run, 1), 0)
            self.pair.run(self.seed, self.time, stop, renamed(report, "Replaying"))
            self.time = stop
        return self.frame()


class Flips:
    """One chain run forward from a tiling. It only tends to uniform, so it is no exact sample."""

    def __init__(self, chain: Chain, tiling: Tiling, seed: int, report: Report) -> None:
        self._pair, self._seed, self._time = Pair(chain, report), seed, 0
        self._pair.load(chain.state_of(tiling))

    def step(self, sweeps: int, report: Report) -> Frame:
        self._pair.run(self._seed, self._time, self._time + sweeps, renamed(report, "Flipping"))
        self._time += sweeps
        tiling = self._pair.chain.tiling(self._pair.top, None, "flips")
        return Frame(tiling, tiling, 0, self._time, 0.0)


def extreme(chain: Chain, which: str, report: Report) -> Tiling:
    """The "top" or the "bottom" of the lattice of tilings."""
    pair = Pair(chain, report)
    return chain.tiling(pair.top if which == "top" else pair.bottom, None, which)
