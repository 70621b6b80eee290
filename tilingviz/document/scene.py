"""All that a `.tiling` file holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tilingviz.arithmetic.polynomial import Values
from tilingviz.document.labels import Annotation
from tilingviz.document.landmarks import Landmarks, after_edit, landmarks_of
from tilingviz.document.slide import Slide
from tilingviz.document.style import Style
from tilingviz.families.family import Family, spell_values
from tilingviz.families.redrawing import redrawn
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import DEFAULT_SEED
from tilingviz.model.tilings.tiling import Tiling


@dataclass(frozen=True)
class Scene:
    """One picture. `tiling`, if there is one, is shown in place of the seed's sample.

    With a `family`, the region is its member on show. If the parameters give none, `no_member`
    says why, and the region is only as much of it as can be drawn. `unknown` has the keys that
    this version does not know, by the object they stood in.
    """

    region: Region
    style: Style = field(default_factory=Style)
    seed: int | None = None
    method: str = "auto"
    caption: str = ""
    tiling: Tiling | None = None
    unknown: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    family: Family | None = None
    no_member: str = ""
    labels: tuple[Annotation, ...] = ()
    math: bool = False  # whether $…$ in the caption and the title is mathematics
    slide: Slide = field(default_factory=Slide)
    replay: bool = False  # whether a lecture plays the run of CFTP when it comes to this scene

    @property
    def values(self) -> Values:
        """The parameters of the member on show. A plain drawing has none."""
        return self.family.values if self.family else {}

    @property
    def effective_seed(self) -> int:
        return DEFAULT_SEED if self.seed is None else self.seed

    def with_region(
        self, region: Region, design: Family | None = None, copies: str = "none"
    ) -> "Scene":
        """The scene after an edit of the drawing, which the family follows as far as it can.

        An edit that knows what it means for every member gives that `design`. New defects are
        linked to their images under the symmetry `copies`.
        """
        if region == self.region:
            return self
        design = design if design and design.values else self.family
        family = design and redrawn(design, region, copies)
        varying = family if family and family.values else None
        edited = replace(self, region=region, tiling=None, family=varying, no_member="")
        return edited._labelled_like(self)

    def _labelled_like(self, before: "Scene") -> "Scene":
        if not before.labels:
            return self
        return replace(self, labels=after_edit(before.labels, before.landmarks, self.landmarks))

    @property
    def landmarks(self) -> Landmarks:
        return landmarks_of(self.region, self.family)

    def with_family(self, family: Family) -> "Scene":
        """The scene of the member at its values. A family with no parameters is just a drawing."""
        if not family.values:
            plain = replace(self, family=None, no_member="", labels=())
            return plain.with_region(family.member({}))._labelled_like(self)
        region, reason = family.as_far_as_possible(family.values)
        region = self.region if region is None else region
        tiling = self.tiling if region == self.region and not reason else None
        shown = replace(self, region=region, tiling=tiling, family=family, no_member=reason)
        parts = family.defects, family.outline.loops
        is_same_design = self.family and (self.family.defects, self.family.outline.loops) == parts
        return shown if is_same_design else shown._labelled_like(self)

    def checked(self) -> "Scene":
        """This scene, unless its parameters give no member."""
        if self.family is not None and self.no_member:
            self.family.member(self.family.values)
        return self

    def title(self) -> str:
        """A title such as "(2, 3, 2, 3, 2, 3) hexagon with 1 hole, for n = 2"."""
        values = f", for {spell_values(self.family.values)}" if self.family else ""
        return self.region.describe(self.style.turned_degrees(self.region.lattice)) + values

    def what_is_counted(self) -> str:
        """What follows a count under a figure, which shows the defects and free cells itself."""
        return self.region.refinement.describe(self.style.turned_degrees(self.region.lattice))

    def with_missing_words_from(self, other: "Scene") -> "Scene":
        """Each field that is empty here is filled from the other scene."""
        slide = other.slide if self.slide.extra == "none" else self.slide
        fields = [(self.caption, other.caption), (self.slide.title, other.slide.title)]
        # Dollar signs that are taken over keep their meaning, as money or as mathematics.
        takes_dollars = any("$" in old for new, old in fields if not new)
        has_words = any(new for new, _ in fields)
        return replace(
            self,
            caption=self.caption or other.caption,
            math=self.math if has_words and not takes_dollars else other.math,
            slide=replace(slide, title=self.slide.title or other.slide.title),
        )

    def with_words_of(self, other: "Scene") -> "Scene":
        return replace(self, caption=other.caption, math=other.math, slide=other.slide)

    def resampled(self, seed: int, method: str | None = None) -> "Scene":
        return replace(self, seed=seed, method=method or self.method, tiling=None)


@dataclass(frozen=True)
class Document:
    """The scene on the canvas, and the scenes of a lecture."""

    scene: Scene
    scenes: tuple[Scene, ...] = ()
