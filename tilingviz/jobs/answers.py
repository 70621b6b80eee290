"""What the jobs answer. Plain data, so that it crosses between processes."""

from collections.abc import Mapping
from dataclasses import dataclass

from tilingviz.arithmetic.formatting import Number, Numeral
from tilingviz.counting.result import Obstruction, Step
from tilingviz.model.regions.axis import Axis
from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True)
class TypesetStep:
    text: str
    svgs: tuple[str, ...]


@dataclass(frozen=True)
class Refusal:
    heading: str
    reason: str


@dataclass(frozen=True)
class Facts:
    """The count and what goes with it. None is for what is not known yet.

    `ratio` is to the region's baseline, and empty if that has no tiling. `refusal` stands for a
    count that is too large to work out, or that has no meaning.
    """

    count: Number | None = None
    numeral: Numeral | None = None
    method: str | None = None
    known_primes: Mapping[int, int] | None = None
    axis: Axis | None = None
    obstruction: Obstruction | None = None
    ratio: str | None = None
    steps: tuple[Step, ...] | None = None
    refusal: Refusal | None = None

    @property
    def has_tilings(self) -> bool:
        return bool(self.count or self.refusal)


@dataclass(frozen=True)
class Sampled:
    tiling: Tiling
    route: str
