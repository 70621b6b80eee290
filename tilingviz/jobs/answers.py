"""What is known about one region so far. Tasks send these a few fields at a time."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import Numeral
from tilingviz.counting.result import Obstruction, Step
from tilingviz.model.axis import Axis
from tilingviz.model.probabilities import Probabilities
from tilingviz.model.tiling import Tiling


@dataclass(frozen=True)
class TypesetStep:
    text: str
    svgs: tuple[str, ...]


@dataclass(frozen=True)
class Facts:
    """None is for what is not known yet. `counted` says that the counting task has no more to add.

    `ratio` is to the region without defects, and empty if that has no tiling.
    """

    count: int | None = None
    numeral: Numeral | None = None
    method: str | None = None
    known_primes: Mapping[int, int] | None = None
    axis: Axis | None = None
    obstruction: Obstruction | None = None
    ratio: str | None = None
    steps: tuple[Step, ...] | None = None
    counted: bool | None = None
    typeset: tuple[TypesetStep, ...] | None = None
    factors: Factorisation | None = None
    factored: bool | None = None
    chances: Probabilities | None = None

    def merged(self, news: "Facts") -> "Facts":
        return replace(
            self, **{name: value for name, value in vars(news).items() if value is not None}
        )


@dataclass(frozen=True)
class Sampled:
    tiling: Tiling
    route: str
