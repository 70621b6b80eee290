"""An entry of the atlas: a family of regions, and what is known about its counts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.families.centring import refined_from_centre
from tilingviz.families.family import Family, Series
from tilingviz.families.form import NoMemberError
from tilingviz.model.errors import InputError
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.theorems.tree import ClosedForm

# What an entry's formula is called, and for one that has none, why not.
WITH_FORMULA = {"theorem": "Theorem", "conjecture": "Conjecture"}
WITHOUT_FORMULA = {
    "published": "a formula is published, but the atlas does not have it",
    "unknown": "no product formula is known",
}


@dataclass(frozen=True)
class Heading:
    """The words of an entry, which are much quicker to read than its family."""

    name: str
    title: str
    group: str
    order: int
    statement: str  # with mathematics between dollar signs
    source: str


@dataclass(frozen=True)
class Entry(Heading):
    """The `family` is at the values with which the entry opens.

    In the member called NAME:n each parameter is n, except those that `named` has an expression
    for. The `status` is a key of `WITH_FORMULA` or of `WITHOUT_FORMULA`.
    """

    status: str
    formula: ClosedForm | None
    family: Family
    style: Style
    method: str
    named: Mapping[str, Polynomial] = field(hash=False)

    def values_for(self, n: int) -> Values:
        """The parameters of NAME:n."""
        if n < 1:
            raise InputError(f"the family '{self.name}' starts at 1")
        named = {name: int(expression({"n": n})) for name, expression in self.named.items()}
        return {name: named.get(name, n) for name in self.family.values}

    def scene(self, values: Values) -> Scene:
        """The member with its sliders. The theorem stays behind, as an edit would falsify it."""
        family = replace(self.family, values=values)
        return Scene(family.member(values), self.style, method=self.method, family=family)


@dataclass(frozen=True)
class Named:
    """An entry's members NAME:1, NAME:2, and so on."""

    entry: Entry
    refinement: Refinement | None = None  # from the centre, in place of the entry's own
    in_place_of_family: Series | None = None  # it takes the values that the entry's would

    @property
    def values(self) -> Values:
        return {"n": 1}

    def member(self, values: Values) -> Region:
        family = self.in_place_of_family or self.entry.family
        own = self.entry.values_for(values["n"])
        region = family.member({name: own[name] for name in family.values})
        if self.refinement is None:
            return region
        try:
            return refined_from_centre(region, self.refinement)
        except InputError as error:
            raise NoMemberError(f"there is no member with n = {values['n']}: {error}") from None
