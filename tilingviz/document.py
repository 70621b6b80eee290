"""All that a `.tiling` file holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tilingviz.model.region import Region
from tilingviz.model.seeds import DEFAULT_SEED
from tilingviz.model.style import Style
from tilingviz.model.tiling import Tiling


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
