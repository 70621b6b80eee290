"""The family that grows from a drawing by rings of cells. It needs no parameters to be typed."""

from dataclasses import dataclass

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.form import NoMemberError
from tilingviz.families.reading import with_free_sides_of
from tilingviz.model.errors import InputError
from tilingviz.model.regions.edits import reshape
from tilingviz.model.regions.region import Region


@dataclass(frozen=True)
class Grown:
    """Member 1 is the region itself, and each later one has another ring."""

    region: Region

    @property
    def values(self) -> Values:
        return {"n": 1}

    def member(self, values: Values) -> Region:
        if values["n"] < 1:
            raise InputError("the family 'drawing' starts at 1")
        try:
            return grown(self.region, values["n"] - 1).validated()
        except InputError as error:
            raise (NoMemberError(str(error)) if self.region.refinement else error) from None


def grown(region: Region, rings: int) -> Region:
    """The region with rings of cells added all round; defects keep their offset from the centre."""
    return with_free_sides_of(region, reshape(region, *region.shape.with_rings(rings)).region)
