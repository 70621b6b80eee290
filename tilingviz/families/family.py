"""A family of regions: an outline and defects whose sizes and places depend on parameters."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from numbers import Integral
from typing import Protocol

from tilingviz.arithmetic.names import as_spelt_in
from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.centring import centred_refinement, refined_from_centre
from tilingviz.families.expressions import check_names
from tilingviz.families.form import Form, NoMemberError
from tilingviz.families.kinds import KINDS
from tilingviz.families.places import NOWHERE, Place, minus, plus, vertex_at
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import cell_array, cell_list, tile_list
from tilingviz.model.geometry.grid import MAX_COORDINATE, Box
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import in_the_way
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape

ROLES = {"hole": "hole", "fixed": "fixed tile", "barrier": "barrier"}
# Far beyond any region that fits the limit on cells.
LARGEST_VALUE = 10**7


class Series(Protocol):
    """Anything with members. `values` names the parameters, and gives those of the one on show."""

    @property
    def values(self) -> Values: ...

    def member(self, values: Values) -> Region: ...


@dataclass(frozen=True)
class Defect:
    """`at` leads from the outline's centre, or from its corner numbered `origin`, to the defect's
    centre, or `by_corner` to the corner that it is held by.
    """

    role: str
    form: Form
    at: Place = NOWHERE
    origin: int | None = None
    by_corner: bool = False

    def shift(self, outline: Form) -> Place:
        """The translation from the form's standard position to its place in the outline's."""
        start = outline.centre if self.origin is None else outline.corners()[self.origin]
        form = self.form
        held = form.corners()[KINDS[form.kind].held_corner] if self.by_corner else form.centre
        return minus(plus(start, self.at), held)

    def measured(
        self,
        outline: Form,
        origin: int | None = None,
        by_corner: bool = False,
        kind: str | None = None,
    ) -> "Defect":
        """The same defect in the same place, described from other points."""
        form = self.form.as_kind(kind or self.form.kind) or self.form.simplest()
        other = Defect(self.role, form, NOWHERE, origin, by_corner)
        return replace(other, at=minus(self.shift(outline), other.shift(outline)))

    def expressions(self) -> tuple[Polynomial, ...]:
        return (*self.form.sizes, *self.at)


@dataclass(frozen=True)
class Family:
    """Calling it with values for its parameters gives that member, a `Region`.

    `values` are those of the member on show. `shift` moves a rectangle's corner off the origin.
    `gallery` is the name of the gallery's entry, as long as the family is still that entry's. The
    cells of the `refinement` are measured from the outline's centre. `examples` are the values of
    the members that it was inferred from.
    """

    outline: Form
    defects: tuple[Defect, ...] = ()
    values: Values = field(default_factory=dict, hash=False)
    shift: Place = NOWHERE
    gallery: str = ""
    refinement: Refinement = Refinement()  # noqa: RUF009 (it is frozen)
    examples: tuple[Values, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        return f"<Family in {', '.join(self.values)}>"

    def __call__(self, /, **values: int) -> Region:
        return self.member(self.with_values(values).values)

    @property
    def lattice(self) -> Lattice:
        return self.outline.lattice

    def expressions(self) -> Iterator[Polynomial]:
        """All its sizes and places."""
        own = (*self.outline.sizes, *self.shift)
        return itertools.chain(own, *(defect.expressions() for defect in self.defects))

    def names_used(self) -> set[str]:
        return {name for expression in self.expressions() for name in expression.names}

    def with_values(self, changes: Values) -> "Family":
        return replace(self, values=changed_values(self.values, changes))

    def with_parts(
        self,
        outline: Form | None = None,
        defects: Iterable[Defect] | None = None,
        new_values: Values | None = None,
    ) -> "Family":
        """The family with another outline or defects, and without parameters that nothing uses."""
        parts = self.defects if defects is None else tuple(defects)
        family = Family(
            outline or self.outline,
            parts,
            {**self.values, **(new_values or {})},
            self.shift,
            refinement=self.refinement,
        )
        used = check_names(sorted(family.names_used()))
        return replace(family, values={n: x for n, x in sorted(family.values.items()) if n in used})

    def refined_like(self, region: Region) -> "Family":
        """The family with the symmetry, the weights or the height of one of its members."""
        refinement = centred_refinement(region)
        if refinement == self.refinement:
            return self
        return replace(self, refinement=refinement, gallery="")

    def outline_shape(self, values: Values) -> Shape:
        try:
            shape = self.outline.shape(values)
        except InputError as error:
            raise NoMemberError(f"in the outline, {error}") from None
        corner = vertex_at(self.shift, values)
        if corner is None:
            raise NoMemberError("the outline's corners are off the lattice")
        if self.outline.shape_class is Rectangle:
            return Rectangle(Box(*corner, shape.box.width, shape.box.height))
        return shape

    def cells_of(self, defect: Defect, values: Values) -> Defects:
        """The defect's cells wherever they fall, inside the outline or not."""
        return _cells_of(defect, self.outline, self.shift, tuple(values.items()))

    def member(self, values: Values) -> Region:
        region, reason = self.as_far_as_possible(values)
        if region is None or reason:
            raise NoMemberError(
                f"there is no member with {spell_values(values)}: {reason}" if values else reason
            )
        return region

    def as_far_as_possible(self, values: Values) -> tuple[Region | None, str]:
        """The outline with the defects that fit, and the reason if anything does not."""
        try:
            region, reason = Region(self.outline_shape(values)), ""
        except InputError as error:
            return None, str(error)
        for number, defect in enumerate(self.defects, 1):
            try:
                region = _with_defect(region, self.cells_of(defect, values))
            except InputError as error:
                noun = ROLES[defect.role]
                name = f"{noun} {number}" if len(self.defects) > 1 else f"the {noun}"
                reason = reason or f"{name} does not fit, as {error}"
        try:
            return refined_from_centre(region, self.refinement), reason
        except InputError as error:
            return region, reason or str(error)


@lru_cache(maxsize=64)  # a drag asks again and again about the defects that stay
def _cells_of(
    defect: Defect, outline: Form, shift: Place, items: tuple[tuple[str, int], ...]
) -> Defects:
    values = dict(items)
    form = defect.form
    cells = form.shape(values).mask().cells() if defect.role == "hole" else cell_array(form.tile())
    if not len(cells):
        return Defects()
    vertex = vertex_at(plus(defect.shift(outline), shift), values)
    if vertex is None:
        raise NoMemberError("its corners are off the lattice")
    if max(map(abs, vertex)) > MAX_COORDINATE:
        raise NoMemberError("it lies outside the outline")
    cells = cells + outline.lattice.cell_shift(vertex)
    if defect.role == "hole":
        return Defects(holes=frozenset(cell_list(cells)))
    tiles = frozenset(tile_list(cells))
    return Defects(fixed=tiles) if defect.role == "fixed" else Defects(barriers=tiles)


def _with_defect(region: Region, new: Defects) -> Region:
    """A refusal is a clause about "it", for the caller to complete."""
    if not region.shape.contains(cell_array(new.cells())).all():
        raise NoMemberError("it lies outside the outline")
    is_repeated = bool(new & region.defects)
    conflicts = in_the_way(region, new)
    # Of the barriers in the way, one beside a new hole is harmless. One under a new tile is not.
    if is_repeated or conflicts.holes or conflicts.fixed or conflicts.barriers & new.fixed:
        raise NoMemberError("it overlaps another defect")
    return region.with_just(region.defects | new)


def changed_values(values: Values, changes: Values) -> dict[str, int]:
    changes = {as_spelt_in(values, name): value for name, value in changes.items()}
    for name, value in changes.items():
        if name not in values:
            raise InputError(
                f"there is no parameter {excerpt(name)}; the family has {', '.join(values)}"
            )
        if (
            isinstance(value, bool)
            or not isinstance(value, Integral)
            or abs(int(value)) > LARGEST_VALUE
        ):
            raise InputError(
                f"{name} must be a whole number of at most {LARGEST_VALUE:,}, not {excerpt(value)}"
            )
    return {**values, **{name: int(value) for name, value in changes.items()}}


def spell_values(values: Values) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())
