"""What is written and drawn on a figure by hand: labels, dimension arrows and dotted lines."""

from dataclasses import dataclass

Offset = tuple[float, float]
# How many anchors each kind has. A "side" changes the label that a straight stretch has anyway.
LABEL_KINDS = {"side": 2, "text": 1, "arrow": 2, "line": 2}


@dataclass(frozen=True)
class Anchor:
    """A point that moves with a shape: `part` 0 is the outline, and k is the k-th defect.

    It lies at `offset`, in the lattice's basis, from that `corner`, or with None from the centre.
    """

    part: int = 0
    corner: int | None = None
    offset: Offset = (0, 0)


@dataclass(frozen=True)
class Annotation:
    """With no `text`, a side or an arrow shows its length. `$…$` in a text is mathematics.

    `shift` is how far it has been dragged, in the plane and in points, so that it does not grow
    with the region. With None the program finds it a place.
    """

    kind: str
    anchors: tuple[Anchor, ...]
    text: str | None = None
    shift: Offset | None = None
    hidden: bool = False
