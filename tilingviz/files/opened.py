"""What a reader hands back."""

from dataclasses import dataclass

from tilingviz.document import Document
from tilingviz.families.family import Series


@dataclass(frozen=True)
class Opened:
    """`warnings` are what the user must be told. `board_cell` is the character of a typed board
    that was taken as a cell. Only a `native` document may be saved over its file. `series` is what
    a name such as hexagon:3,4,3 belongs to, where the scene itself has no family.
    """

    document: Document
    warnings: tuple[str, ...] = ()
    native: bool = False
    board_cell: str | None = None
    series: Series | None = None

    @property
    def family(self) -> Series | None:
        return self.document.scene.family or self.series
