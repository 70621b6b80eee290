"""A family's defect: a hole or a tile, alone or repeated in a row, and placed on the outline."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.form import Form, NoMemberError, whole_value
from tilingviz.families.kinds import KINDS
from tilingviz.families.motifs import LONGEST_MOTIF
from tilingviz.families.places import NOWHERE, Place, minus, plus, scaled, turned_place, vertex_at
from tilingviz.model.arrays import Cells
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import MAX_COORDINATE, Vertex, cell_array, cell_list, tile_list
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.refinement import ONE

ROLES = {"hole": "hole", "fixed": "fixed tile", "barrier": "barrier", "weight": "weighted tile"}
LONGEST_ROW = 10_000
ONE_STEP_AND_SIZE = (
    "in a row whose count depends on a parameter, the step and the sizes must be numbers, "
    "as length times count is not linear"
)
# The cells of holes, or else tiles.
Spots = frozenset[Any]


@dataclass(frozen=True)
class Row:
    """A defect stands `count` times, a `step` apart. Its place is that of the first, or of the
    middle of a `centred` row. A row that is `joined` is a further part of the motif of the defect
    that is listed before it, and has the same count and step.
    """

    count: Polynomial = Polynomial.of(1)  # noqa: RUF009 (it is frozen)
    step: Place = NOWHERE
    centred: bool = False
    joined: bool = False

    @property
    def span(self) -> Place:
        """From the first defect to the last."""
        return scaled(self.step, self.count - 1)


SINGLE = Row()


@dataclass(frozen=True)
class Defect:
    """`at` leads from the outline's centre, or from one of its `origins`, to the defect's
    centre, or `by_corner` to the corner that it is held by.

    A defect is linked to its images under the symmetry that `copies` names. They are listed too.
    """

    role: str
    form: Form
    at: Place = NOWHERE
    origin: int | None = None
    by_corner: bool = False
    row: Row = SINGLE
    weight: Fraction = ONE
    copies: str = "none"

    def __post_init__(self) -> None:
        if self.row.count.degree and any(x.degree for x in (*self.row.step, *self.form.sizes)):
            raise InputError(ONE_STEP_AND_SIZE)

    @property
    def is_row(self) -> bool:
        return self.row != SINGLE

    def is_from_a_middle(self, outline: Form) -> bool:
        """Whether it is measured from the middle of a side."""
        return (self.origin or 0) >= len(outline.corners())

    @property
    def sort(self) -> tuple[str, Fraction]:
        """What a drawing tells defects apart by, besides their shapes."""
        return self.role, self.weight

    def shift(self, outline: Form) -> Place:
        """The translation from the form's standard position to its first place in the outline's."""
        start = outline.origin(self.origin)
        form = self.form
        held = form.corners()[KINDS[form.kind].held_corner] if self.by_corner else form.centre
        if self.row.centred:
            held = plus(held, scaled(self.row.span, Fraction(1, 2)))
        return minus(plus(start, self.at), held)

    def with_shift(self, shift: Place, outline: Form) -> "Defect":
        """The defect moved to this `shift`, and still measured between the same points."""
        return self.moved(minus(shift, self.shift(outline)))

    def moved(self, step: Place) -> "Defect":
        return replace(self, at=plus(self.at, step))

    def measured(
        self,
        outline: Form,
        origin: int | None = None,
        by_corner: bool = False,
        kind: str | None = None,
    ) -> "Defect":
        """The same defect in the same place, described from other points."""
        form = self.form.as_kind(kind or self.form.kind) or self.form.simplest()
        other = replace(self, form=form, origin=origin, by_corner=by_corner)
        return other.with_shift(self.shift(outline), outline)

    def turned(self, motion: Motion, outline: Form) -> "Defect":
        """The image under a motion about the outline's centre, measured from centre to centre."""
        return replace(
            self,
            form=self.form.turned(motion),
            at=turned_place(motion, self.measured(outline).at),
            origin=None,
            by_corner=False,
            row=replace(self.row, step=turned_place(motion, self.row.step)),
        )

    def expressions(self) -> tuple[Polynomial, ...]:
        return (*self.form.sizes, *self.at, self.row.count, *self.row.step)


@lru_cache(maxsize=64)  # a drag asks again and again about the defects that stay
def spots_of(
    defect: Defect, outline: Form, shift: Place, items: tuple[tuple[str, int], ...]
) -> Spots:
    """A hole's cells, or else the tiles, at the values that the `items` give.

    A refusal is a clause about "it", for the caller to complete.
    """
    values, form, is_hole = dict(items), defect.form, defect.role == "hole"
    count = whole_value(defect.row.count, values, f"its count {defect.row.count}")
    if count > LONGEST_ROW:
        raise NoMemberError(f"its count is {count:,}, and the limit is {LONGEST_ROW:,}")
    cells = form.shape(values).mask().cells() if is_hole else cell_array(form.tile())
    if not count * len(cells):
        return frozenset()
    first = vertex_at(plus(defect.shift(outline), shift), values)
    step = vertex_at(defect.row.step, values) if count > 1 else (0, 0)
    if first is None or step is None:
        raise NoMemberError("its corners are off the lattice")
    if max(map(abs, (*first, *step))) > MAX_COORDINATE:
        raise NoMemberError("it lies outside the outline")
    if count > 2 and outline.sizes:  # these two refusals come before the whole row is built
        corners = np.array([[float(x(values)) for x in corner] for corner in outline.corners()])
        if (np.abs(step) * (count - 1) > np.ptp(corners, axis=0) + 2 * LONGEST_MOTIF).any():
            raise NoMemberError("it lies outside the outline")
        _repeated(defect, cells, first, step, 2)
    return _repeated(defect, cells, first, step, count)


def _repeated(defect: Defect, cells: Cells, first: Vertex, step: Vertex, count: int) -> Spots:
    shifts = defect.form.lattice.cell_shift(first + np.outer(range(count), step))
    repeated = (shifts[:, None] + cells).reshape(-1, 2)
    listed = cell_list(repeated) if defect.role == "hole" else tile_list(repeated)
    spots = frozenset(listed)
    if len(spots) < len(listed) or (defect.role == "fixed" and not _are_apart(spots)):
        raise NoMemberError("it overlaps itself")
    return spots


def _are_apart(tiles: Spots) -> bool:
    return len(frozenset().union(*tiles)) == 2 * len(tiles)
