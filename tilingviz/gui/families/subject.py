"""The family that a table or a guess is about."""

from collections.abc import Collection
from dataclasses import dataclass

from tilingviz.arithmetic.polynomial import Values
from tilingviz.document.gallery import GalleryEntry, Named
from tilingviz.document.scene import Scene
from tilingviz.families.design import describe_family
from tilingviz.families.family import Family, Series, spell_values
from tilingviz.families.growth import Grown


@dataclass(frozen=True)
class Subject:
    """`scene` lends its style and its words to a member that is opened."""

    series: Series
    scene: Scene
    statement: str

    @staticmethod
    def of_scene(scene: Scene) -> "Subject":
        family = scene.family
        if family is None:
            statement = (
                "The drawing has no parameters. So n = 1 is the drawing, and each later n "
                "adds a ring of cells."
            )
            return Subject(Grown(scene.region), scene, statement)
        parts = describe_family(family, scene.style.turned_degrees(family.lattice), 3)
        return Subject(family, scene, ". ".join(parts))

    @staticmethod
    def of_entry(entry: GalleryEntry) -> "Subject":
        family = entry.family(entry.usual)
        scene = Scene(entry.member(entry.usual), entry.style, family=family)
        return Subject(family or Named(entry.name), scene, entry.title)

    def member(self, values: Values) -> Scene:
        if isinstance(self.series, Family):
            return self.scene.with_family(self.series.with_values(values))
        return self.scene.with_region(self.series.member(values))

    def describe(self, varying: Collection[str]) -> str:
        held = {name: x for name, x in self.series.values.items() if name not in varying}
        return f"{self.statement}. Held: {spell_values(held)}" if held else self.statement
