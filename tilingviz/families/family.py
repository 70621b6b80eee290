"""A family of regions: an outline and defects whose sizes and places depend on parameters."""

import itertools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from numbers import Integral
from typing import Protocol

from tilingviz.arithmetic.names import as_spelt_in
from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.centring import centred_refinement, refined_from_centre
from tilingviz.families.defects import ROLES, Defect, Spots, spots_of
from tilingviz.families.expressions import check_names
from tilingviz.families.form import Form, NoMemberError
from tilingviz.families.free_boundary import FreeBoundary, Outline
from tilingviz.families.motifs import Motif, tiles_along
from tilingviz.families.places import NOWHERE, Place, vertex_at
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import Cell, cell_array, tile_array, tile_list
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import in_the_way, reweighted
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape

# Far beyond any region that fits the limit on cells.
LARGEST_VALUE = 10**7


class Series(Protocol):
    """Anything with members. `values` names the parameters, and gives those of the one on show."""

    @property
    def values(self) -> Values: ...

    def member(self, values: Values) -> Region: ...


@dataclass(frozen=True)
class Family:
    """Calling it with values for its parameters gives that member, a `Region`.

    `values` are those of the member on show. `shift` moves a rectangle's corner off the origin.
    `gallery` is the name of an entry of the atlas, as long as the family is still that entry's. The
    cells of the `refinement` are measured from the outline's centre. It has no free cells, as
    those go with the sides. `examples` are the values of the members that it was inferred from.
    """

    outline: Form
    defects: tuple[Defect, ...] = ()
    values: Values = field(default_factory=dict, hash=False)
    shift: Place = NOWHERE
    gallery: str = ""
    refinement: Refinement = Refinement()  # noqa: RUF009 (it is frozen)
    examples: tuple[Values, ...] = field(default=(), compare=False)
    free: FreeBoundary = FreeBoundary()  # noqa: RUF009 (it is frozen)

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

    def motifs(self) -> list[range]:
        """The indices of the defects, grouped so that the parts of a row's motif are together."""
        starts = [i for i, defect in enumerate(self.defects) if not (i and defect.row.joined)]
        return [range(*ends) for ends in itertools.pairwise([*starts, len(self.defects)])]

    def motif_of(self, index: int) -> range:
        return next(motif for motif in self.motifs() if index in motif)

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
        parts = self.defects if defects is None else _rightly_joined(defects)
        family = Family(
            outline or self.outline,
            parts,
            {**self.values, **(new_values or {})},
            self.shift,
            refinement=self.refinement,
            free=self.free,
        )
        if family.outline.corner_names() != self.outline.corner_names():
            family = family.with_free_cells_of(self)
        used = check_names(sorted(family.names_used()))
        return replace(family, values={n: x for n, x in sorted(family.values.items()) if n in used})

    @property
    def has_own_weights(self) -> bool:
        """Whether a side or a defect has a weight. Those of the `refinement` are not meant."""
        is_on_a_side = any(motif.weight != 1 for motif in self.outline.motifs)
        return is_on_a_side or any(defect.role == "weight" for defect in self.defects)

    def unrefined(self) -> "Family":
        """With all the tilings of each member, each of weight 1."""
        motifs = tuple(Motif(motif.steps) for motif in self.outline.motifs)
        defects = (defect for defect in self.defects if defect.role != "weight")
        plain = self.with_parts(replace(self.outline, motifs=motifs), defects)
        return replace(plain, refinement=Refinement())

    def refined_like(self, region: Region) -> "Family":
        """The family with the refinements of its member on show."""
        free = self._free_boundary(region.refinement.free)
        if self.has_own_weights:
            region = self._without_own_weights(region)
        refinement = centred_refinement(region)
        if (refinement, free) == (self.refinement, self.free):
            return self
        return replace(self, refinement=refinement, free=free, gallery="")

    def with_free_cells_of(self, other: "Family") -> "Family":
        """For another description of the same outline, whose sides have other numbers."""
        bare = replace(self, free=FreeBoundary())
        if not other.free:
            return bare
        with suppress(InputError):
            cells = other.free.on(other.outline_at(other.values))
            outline = self.outline_at(self.values)
            kept = Region(outline.shape).with_just_free(cells).free
            return replace(self, free=FreeBoundary.of(kept, outline))
        return bare

    def _free_boundary(self, cells: frozenset[Cell]) -> FreeBoundary:
        """Its own if that gives these cells, as a side may be too short to be seen on show."""
        if cells or self.free:
            with suppress(InputError):
                outline = self.outline_at(self.values)
                if self.free.on(outline) != cells:
                    return FreeBoundary.of(cells, outline, self.free.sides)
        return self.free

    def outline_at(self, values: Values) -> Outline:
        return Outline(self.outline, self.shift, values, self.outline_shape(values))

    def _without_own_weights(self, region: Region) -> Region:
        shown, _ = replace(self, refinement=Refinement()).as_far_as_possible(self.values)
        weighted = dict(region.refinement.weights.tiles)
        # If these values give no outline, the region is some earlier member.
        own = weighted if shown is None else dict(shown.refinement.weights.tiles)
        return reweighted(region, ((tile, 1 / own[tile]) for tile in own.keys() & weighted))

    def outline_shape(self, values: Values) -> Shape:
        return _outline_shape(self.outline, self.shift, tuple(values.items()))

    def spots_of(self, defect: Defect, values: Values) -> Spots:
        """A hole's cells, or else the tiles, wherever they fall: inside the outline or not."""
        return spots_of(defect, self.outline, self.shift, tuple(values.items()))

    def cells_of(self, defect: Defect, values: Values) -> Defects:
        """The same as a region's defects. Weighted tiles stand as fixed ones."""
        spots = self.spots_of(defect, values)
        if defect.role == "hole":
            return Defects(holes=spots)
        return Defects(barriers=spots) if defect.role == "barrier" else Defects(fixed=spots)

    def index_of(self, picked: Defects) -> int | None:
        """The defect that has some of these cells or tiles on show. Weights come last."""
        numbered = sorted(enumerate(self.defects), key=lambda each: each[1].role == "weight")
        for index, defect in numbered:
            with suppress(InputError):
                if self.cells_of(defect, self.values) & picked:
                    return index
        return None

    def tiles_along(self, side: int, values: Values) -> Spots:
        """The tiles that the weight of a side goes to, for values that give an outline."""
        tiles = tile_array(tiles_along(self.lattice, self.outline.side_paths(values)[side]))
        return frozenset(tile_list(tiles[self.outline_shape(values).contains(tiles).all(axis=1)]))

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
        weights = [
            (tile, motif.weight)
            for side, motif in enumerate(self.outline.motifs)
            if motif.weight != 1
            for tile in self.tiles_along(side, values)
        ]
        for number, defect in enumerate(self.defects, 1):
            try:
                new = self.cells_of(defect, values)
                if not region.shape.contains(cell_array(new.cells())).all():
                    raise NoMemberError("it lies outside the outline")
                if defect.role == "weight":
                    weights += [(tile, defect.weight) for tile in new.fixed]
                else:
                    region = _with_defect(region, new)
            except InputError as error:
                noun = "row" if defect.is_row else ROLES[defect.role]
                name = f"{noun} {number}" if len(self.defects) > 1 else f"the {noun}"
                reason = reason or f"{name} does not fit, as {error}"
        try:
            region = self.free.fitted(region, self.outline_at(values))
            region = refined_from_centre(region, self.refinement)
        except InputError as error:
            reason = reason or str(error)
        try:
            return reweighted(region, weights), reason
        except InputError as error:
            return region, reason or str(error)


@lru_cache(maxsize=4)
def _outline_shape(outline: Form, shift: Place, items: tuple[tuple[str, int], ...]) -> Shape:
    values = dict(items)
    try:
        shape = outline.shape(values)
    except InputError as error:
        raise NoMemberError(f"in the outline, {error}") from None
    corner = vertex_at(shift, values)
    if corner is None:
        raise NoMemberError("the outline's corners are off the lattice")
    if outline.shape_class is Rectangle:
        return Rectangle(Box(*corner, shape.box.width, shape.box.height))
    return shape


def _rightly_joined(defects: Iterable[Defect]) -> tuple[Defect, ...]:
    """A part of a motif stands alone once it no longer repeats like the defect before it."""
    kept: list[Defect] = []
    for defect in defects:
        row = defect.row
        if row.joined and not (kept and row == replace(kept[-1].row, joined=True)):
            defect = replace(defect, row=replace(row, joined=False))
        kept.append(defect)
    return tuple(kept)


def _with_defect(region: Region, new: Defects) -> Region:
    """A refusal is a clause about "it", for the caller to complete."""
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


def varied(series: Series, names: Iterable[str] | None) -> tuple[str, ...]:
    """These parameters as the series spells them, or all of them if none is named."""
    named = list(names or series.values)
    changed_values(series.values, dict.fromkeys(named, 0))  # refuses an unknown name
    return tuple(dict.fromkeys(as_spelt_in(series.values, name) for name in named))


def spell_values(values: Values) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())
