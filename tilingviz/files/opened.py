"""What a reader hands back."""

from dataclasses import dataclass
from typing import NamedTuple

from tilingviz.document import Document
from tilingviz.families.family import Series
from tilingviz.model.region import Region


class Reading(NamedTuple):
    """One way to read a picture, and the choice of `cell` that gives it."""

    cell: str | None
    region: Region


@dataclass(frozen=True)
class Opened:
    """`warnings` are what the user must be told. A board has `readings`: the one that was taken,
    and any other. Only a `native` document may be saved over its file. `series` is what
    a name such as hexagon:3,4,3 belongs to, where the scene itself has no family.
    """

    document: Document
    warnings: tuple[str, ...] = ()
    native: bool = False
    readings: tuple[Reading, ...] = ()
    series: Series | None = None

    def advised(self, how: str) -> list[str]:
        """The warnings, with `how` to get a board's other reading; {!r} stands for its cell."""
        advice = [
            f"; {how.format(other.cell)} gives the other reading" for other in self.readings[1:]
        ]
        return [*self.warnings[:-1], *(last + "".join(advice) for last in self.warnings[-1:])]

    @property
    def family(self) -> Series | None:
        return self.document.scene.family or self.series
