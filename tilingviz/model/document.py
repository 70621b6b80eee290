"""All that a `.tiling` file holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

from tilingviz.model.errors import InputError
from tilingviz.model.region import Region
from tilingviz.model.style import Style
from tilingviz.model.tiling import Tiling

SAMPLING_METHODS = {
    "auto": "Automatic",
    "cftp": "Coupling from the past",
    "cut": "Cut every hole, then CFTP",
    "shuffle": "Shuffling",
}
DEFAULT_SEED = 1
MAX_SEED = 2**64 - 1


def check_seed(seed: object) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= int(seed) <= MAX_SEED:
        raise InputError(f"a seed is a whole number from 0 to {MAX_SEED}")
    return int(seed)


@dataclass(frozen=True)
class Scene:
    """One picture. `tiling`, if there is one, is shown in place of the seed's sample.

    `unknown` has the keys that this version does not know, by the object they stood in.
    """

    region: Region
    style: Style = field(default_factory=Style)
    seed: int | None = None
    method: str = "auto"
    caption: str = ""
    tiling: Tiling | None = None
    unknown: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @property
    def effective_seed(self) -> int:
        return DEFAULT_SEED if self.seed is None else self.seed

    def with_region(self, region: Region) -> "Scene":
        return self if region == self.region else replace(self, region=region, tiling=None)

    def resampled(self, seed: int, method: str | None = None) -> "Scene":
        return replace(self, seed=seed, method=method or self.method, tiling=None)


@dataclass(frozen=True)
class Document:
    """The scene on the canvas, and the scenes of a lecture."""

    scene: Scene
    scenes: tuple[Scene, ...] = ()
