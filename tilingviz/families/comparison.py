"""What a family's counts can be divided by: its own plain members, or another family."""

from dataclasses import dataclass

from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.family import Series
from tilingviz.model.errors import InputError
from tilingviz.model.regions.region import Region

# The words for a family's own members, changed, with what each means.
BASELINES = {"plain": "the count without defects", "all": "the count of all tilings"}


@dataclass(frozen=True)
class Baseline:
    """A series' members without their defects, or for "all" with no symmetry, weights or height."""

    series: Series
    kind: str

    @property
    def values(self) -> Values:
        return self.series.values

    def member(self, values: Values) -> Region:
        region = self.series.member(values)
        if not isinstance(region, Region):
            raise TypeError(f"a ratio to {BASELINES[self.kind]} needs regions, and not numbers")
        return region.without_defects() if self.kind == "plain" else region.unrefined()


def check_comparable(values: Values, other: Series) -> None:
    """The other's parameters take the values of the first's, so they must be among them."""
    if extra := [name for name in other.values if name not in values]:
        raise InputError(
            f"the family to divide by has {', '.join(extra)}, but its parameters must be among "
            f"{', '.join(values)}"
        )
