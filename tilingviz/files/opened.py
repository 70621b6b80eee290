"""What a reader hands back."""

from dataclasses import dataclass
from enum import IntEnum, auto

from tilingviz.document.scene import Document, Scene
from tilingviz.families.family import Family, Series
from tilingviz.families.growth import Grown


class Fit(IntEnum):
    """How well a reading suits the whole of a text."""

    REMOTE = auto()  # taken only if there is no other, and not worth a mention beside one
    POSSIBLE = auto()
    PLAIN = auto()
    NAMED = auto()  # the text or the user says so, and no other is worth a mention


@dataclass(frozen=True)
class Reading:
    """One way to read a typed text.

    `meaning` completes "read as …", and the `notes` are told if it is taken. To choose it over
    another, the user gives its `cell`, or puts its `keyword` in a comment.
    """

    meaning: str
    scene: Scene
    fit: Fit
    notes: tuple[str, ...] = ()
    cell: str | None = None
    keyword: str = ""


@dataclass(frozen=True)
class Opened:
    """`warnings` are what the user must be told. A typed text has `readings`: the one that was
    taken, and any others. Only a `native` document may be saved over its file. `series` is what
    a name such as hexagon:3,4,3 belongs to, where the scene itself has no family. With
    `has_old_shuffle`, the scene was saved with the method "shuffle" before version 3. `numbers` is
    the text, if it was read as a graph but may as well be numbers to guess a formula from.
    """

    document: Document
    warnings: tuple[str, ...] = ()
    native: bool = False
    readings: tuple[Reading, ...] = ()
    series: Family | None = None
    has_old_shuffle: bool = False
    numbers: str = ""

    def advised(self, how: str) -> list[str]:
        """The warnings, with how to get each other reading. In `how`, {!r} stands for a cell."""
        warnings = list(self.warnings)
        for other in self.readings[1:]:
            choice = how.format(other.cell) if other.cell else f'a comment "# {other.keyword}"'
            result = "the other reading" if len(self.readings) == 2 else other.meaning
            warnings[-1] += f"; {choice} gives {result}"
        return warnings

    @property
    def family(self) -> Family | None:
        return self.document.scene.family or self.series

    @property
    def family_or_grown(self) -> Series:
        return self.family or Grown(self.document.scene.region)
