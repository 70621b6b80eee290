"""A moment of a running chain. Apart from the kernel, so that showing one needs no Numba."""

from dataclasses import dataclass

from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True)
class Frame:
    """The top and bottom chains at `time`, in a run that began at `start`; times are in sweeps."""

    top: Tiling
    bottom: Tiling
    start: int
    time: int
    gap: float

    @property
    def is_sample(self) -> bool:
        return self.top.seed is not None

    def describe(self) -> str:
        if self.top.method == "flips":
            return f"Flip dynamics, sweep {self.time:,}: not an exact sample"
        if self.top.method in ("top", "bottom"):
            return f"The {self.top.method} tiling: not a sample"
        if self.is_sample:
            return f"Coalesced from time −{-self.start:,}: an exact sample"
        run = f"From time −{-self.start:,}, now {self.time:,}".replace("-", "−")
        if not self.gap:
            return f"{run}: met, going on to 0"
        return f"{run}: {max(self.gap, 0.001):.1%} apart"
