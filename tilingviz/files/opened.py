"""What a reader hands back."""

from dataclasses import dataclass

from tilingviz.document import Document


@dataclass(frozen=True)
class Opened:
    """`warnings` are what the user must be told. `board_cell` is the character of a typed board
    that was taken as a cell. Only a `native` document may be saved over its file.
    """

    document: Document
    warnings: tuple[str, ...] = ()
    native: bool = False
    board_cell: str | None = None
