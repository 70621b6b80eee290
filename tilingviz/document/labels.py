"""What is written and drawn on a figure by hand: labels, dimension arrows and dotted lines."""

from dataclasses import dataclass
from fractions import Fraction

from tilingviz.model.geometry.cells import Vertex

Offset = tuple[float, float]
# How many anchors each kind has. A "side" changes the label that a straight stretch has anyway.
LABEL_KINDS = {"side": 2, "text": 1, "arrow": 2, "line": 2}


@dataclass(frozen=True)
class Anchor:
    """A point that moves with a shape: `part` 0 is the outline, and k is the k-th defect.

    It lies at `offset`, in the lattice's basis, from that `corner`, or with None from the centre.
    On a side, it first goes a `share` of the way `toward` the side's other corner.

    One end of an arrow or a line may then slide `along` a direction, until it is seen from the
    other end in the direction `heading`. So the foot of a perpendicular stays one.
    """

    part: int = 0
    corner: int | None = None
    offset: Offset = (0, 0)
    toward: int | None = None
    share: Fraction = Fraction(0)
    along: Vertex | None = None
    heading: Vertex | None = None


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
