"""A family from examples. They are matched corner by corner, and every number is then linear."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.expressions import check_names
from tilingviz.families.family import ROLES, Defect, Family, changed_values, spell_values
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS, OUTLINE_KINDS
from tilingviz.families.places import Place
from tilingviz.families.reading import (
    Drawn,
    Figure,
    defects_of,
    drawn_defects,
    like,
    outline_readings,
    tidied,
)
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import Cell, cell_list
from tilingviz.model.geometry.lattice import TRIANGLES, Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.words import counted

# Added to the distance between two defects that can hardly be the same one.
_UNLIKE = 1e9


def _numbers(drawing: Family) -> list[Polynomial]:
    """Of a family whose forms are general, and whose defects are measured centre to centre."""
    return [
        *drawing.outline.sizes,
        *drawing.shift,
        *(x for d in drawing.defects for x in d.expressions()),
    ]


def _with_numbers(template: Family, numbers: Iterable[Polynomial], values: Values) -> Family:
    supply = iter(numbers)

    def refilled(form: Form) -> Form:
        return replace(form, sizes=tuple(islice(supply, len(form.sizes))))

    outline, shift = (
        refilled(template.outline).simplest(OUTLINE_KINDS),
        (next(supply), next(supply)),
    )
    defects = [
        Defect(d.role, refilled(d.form), (next(supply), next(supply))) for d in template.defects
    ]
    return Family(
        outline, tuple(tidied(defect, outline) for defect in defects), dict(values), shift
    )


def _in_general_form(family: Family) -> Family:
    defects = (d.measured(family.outline, kind=d.form.general().kind) for d in family.defects)
    return replace(family, outline=family.outline.general(), defects=tuple(defects))


def _point(lattice: Lattice, place: Place, values: Values) -> Array:
    return lattice.points([float(x(values)) for x in place])


def _pairing(template: Family, drawn: list[Drawn], centre: Place) -> list[Drawn]:
    """For each defect of the template, the drawn one that is most likely the same."""
    from scipy.optimize import linear_sum_assignment

    for role, noun in ROLES.items():
        ours, theirs = (sum(d.role == role for d in each) for each in (template.defects, drawn))
        if ours != theirs:
            raise InputError(
                f"the number of {noun}s differs: one drawing has {ours} and the other {theirs}"
            )
    lattice, values = template.lattice, template.values
    seen = [each.as_defect(next(each.readings()), centre) for each in drawn]
    places = [
        np.array([_point(lattice, d.at, values) for d in side]).reshape(-1, 2)
        for side in (template.defects, seen)
    ]
    # Squared distances pair defects in order, even if all of them have moved or spread.
    costs = ((places[0][:, None] - places[1]) ** 2).sum(axis=-1)
    traits = [[_traits(defect, values) for defect in side] for side in (template.defects, seen)]
    for (row, first), (column, second) in itertools.product(*map(enumerate, traits)):
        costs[row, column] += _UNLIKE * (1000 * (first[0] != second[0]) + (first[1] != second[1]))
    return [drawn[column] for column in linear_sum_assignment(costs)[1]]


def _traits(defect: Defect, values: Values) -> tuple[str, object]:
    """Its role, and which way it lies."""
    form = defect.form.at(values)
    return (
        defect.role,
        form.simplest().kind if form.lattice is TRIANGLES or not form.sizes else None,
    )


def _describe(form: Form) -> str:
    if form.kind == "polygon":
        return f"a polygon with {sum(form.loops)} corners"
    return KINDS[form.simplest().kind].title.partition(",")[0].lower().replace("aztec", "Aztec")


def _mismatch(part: str, form: Form, readings: Iterator[Figure]) -> InputError:
    ours, theirs = _describe(form), _describe(next(readings).form)
    how = (
        "their sides run in different directions" if ours == theirs else f"{ours} against {theirs}"
    )
    return InputError(f"{part} do not match: {how}")


def matched(template: Family, region: Region) -> Family:
    """A drawing as a family with no parameters, in the same order as a template in general form."""
    if region.lattice is not template.lattice:
        raise InputError("the drawings are on different lattices")
    wanted = template.outline.at(template.values)
    outline = like(wanted, outline_readings(region.shape))
    if outline is None:
        raise _mismatch("the outlines", wanted, outline_readings(region.shape))
    drawn, defects = drawn_defects(region.lattice, defects_of(region)), []
    for ours, theirs in zip(
        template.defects, _pairing(template, drawn, outline.centre), strict=True
    ):
        figure = like(ours.form.at(template.values), theirs.readings())
        if figure is None:
            raise _mismatch(
                f"the {ROLES[ours.role]}s", ours.form.at(template.values), theirs.readings()
            )
        defects.append(theirs.as_defect(figure, outline.centre))
    return Family(outline.form, tuple(defects), shift=outline.origin)


def _template(first: Region, others: Sequence[Region]) -> Family:
    """The plainest reading of a drawing that the others share. A square may be a small diamond."""

    def shared(readings: Iterator[Figure], rivals: list[Callable[[], Iterator[Figure]]]) -> Figure:
        options = list(readings)
        return next((f for f in options if all(like(f.form, r()) for r in rivals)), options[0])

    outline = shared(
        outline_readings(first.shape), [partial(outline_readings, r.shape) for r in others]
    )
    drawn = drawn_defects(first.lattice, defects_of(first))
    plain = Family(
        outline.form, tuple(d.as_defect(next(d.readings()), outline.centre) for d in drawn)
    )
    partners = []
    for region in others:
        seen = like(outline.form, outline_readings(region.shape))
        if seen is not None and region.lattice is first.lattice:
            partners.append(
                _pairing(plain, drawn_defects(region.lattice, defects_of(region)), seen.centre)
            )
    figures = [
        shared(d.readings(), [each[i].readings for each in partners]) for i, d in enumerate(drawn)
    ]
    defects = (
        d.as_defect(figure, outline.centre) for d, figure in zip(drawn, figures, strict=True)
    )
    return Family(outline.form, tuple(defects), shift=outline.origin)


def _weights(points: Sequence[Values], names: Sequence[str]) -> dict[int, Polynomial]:
    """For enough examples, the linear function that is 1 at that example and 0 at the others."""
    import flint

    rows = [[1, *(point[name] for name in names)] for point in points]
    chosen: list[int] = []
    for index in range(len(rows)):
        if flint.fmpz_mat([rows[i] for i in (*chosen, index)]).rank() > len(chosen):
            chosen.append(index)
    if len(chosen) <= len(names):
        raise InputError(
            f"{counted(len(names), 'parameter')} take{'s' * (len(names) == 1)} "
            f"{len(names) + 1} examples, "
            "in which each parameter varies apart from the others"
        )
    inverse, basis = (
        flint.fmpq_mat([rows[i] for i in chosen]).inv(),
        [(), *((name,) for name in names)],
    )
    return {
        index: Polynomial.sum_of(
            (monomial, Fraction(int(inverse[row, column].p), int(inverse[row, column].q)))
            for row, monomial in enumerate(basis)
        )
        for column, index in enumerate(chosen)
    }


def _check_example(family: Family, values: Values, region: Region) -> None:
    """Refuses a family whose member with these values is not this region, weights and all."""
    example = f"the example with {spell_values(values)}"
    try:
        member = family.member(values)
    except InputError as error:
        raise InputError(f"{example} does not follow the rule of the others: {error}") from None
    # A free-form region may lie anywhere, so the member is moved to where the example's box starts.
    lattice = region.lattice
    ours, theirs = (lattice.corners(each.shape.box[:2]) for each in (member, region))
    shift = Motion(lattice).then_shift(theirs[0] - ours[0])
    moved = member.carried(shift, region.shape)
    if not (
        np.array_equal(shift.cells(member.shape.mask().cells()), region.shape.mask().cells())
        and defects_of(moved) == defects_of(region)
    ):
        raise InputError(f"{example} does not follow the linear rule of the others")
    if moved.refinement.weights != region.refinement.weights:
        raise InputError(
            f"{example} has other weighted tiles than the family would: in a family, a weight "
            "keeps its value and its offset from the centre"
        )
    if moved.refinement.symmetry != region.refinement.symmetry:
        raise InputError("the examples must have the same symmetry")
    if _held(moved) != _held(region):
        raise InputError(f"{example} does not hold the same defect at the same level as the others")


def _held(region: Region) -> tuple[set[Cell], int] | None:
    """The cells of the hole or the fixed tile whose height is held, and its level."""
    height = region.refinement.height
    if height is None:
        return None
    holes = (cell_list(hole.cells) for hole in holes_of(region.lattice, region.holes))
    defects = map(set, itertools.chain(holes, region.fixed))
    return next((cells for cells in defects if height.at in cells), {height.at}), height.level


def from_examples(examples: Sequence[tuple[Values, Region]]) -> Family:
    if not examples or not examples[0][0]:
        raise InputError("a family needs examples, each with a value for at least one parameter")
    blank = dict.fromkeys(check_names(examples[0][0]), 0)
    if any(set(values) != set(blank) for values, _ in examples):
        raise InputError("every example must give values for the same parameters")
    points, regions = (
        [changed_values(blank, values) for values, _ in examples],
        [r for _, r in examples],
    )
    weights = _weights(points, list(blank))
    template = _template(regions[0], regions[1:])
    drawings = [_numbers(matched(template, region)) for region in regions]
    numbers = [
        sum((weight * drawings[i][place] for i, weight in weights.items()), Polynomial())
        for place in range(len(drawings[0]))
    ]
    family = _with_numbers(template, numbers, points[0]).refined_like(regions[0])
    for values, region in zip(points, regions, strict=True):
        _check_example(family, values, region)
    return replace(family, examples=tuple(points))


def with_new_parameter(family: Family, following: Region, name: str) -> Family:
    """The family in which one more of a new parameter turns its member into the following one."""
    if name in family.values:
        raise InputError(f"there is already a parameter {name}")
    check_names([*family.values, name])
    shown = family.member(family.values)
    if following == shown:
        raise InputError("the drawing has not changed")
    if family.values:
        present = tuple(d for d in family.defects if family.cells_of(d, family.values))
        template, empty = (
            _in_general_form(replace(family, defects=present)),
            [d for d in family.defects if d not in present],
        )
    else:
        template, empty = _template(shown, [following]), []
    before = _numbers(template)
    now = [number(family.values) for number in before]
    steps = [
        new.constant - old
        for new, old in zip(_numbers(matched(template, following)), now, strict=True)
    ]
    value = _natural_value(template, now, steps)
    numbers = (
        old + step * (Polynomial.of(name) - value) for old, step in zip(before, steps, strict=True)
    )
    grown = _with_numbers(template, numbers, {**family.values, name: value})
    examples = grown.values, {**grown.values, name: value + 1}
    grown = replace(grown, defects=(*grown.defects, *empty), refinement=family.refinement)
    for values, region in zip(examples, (shown, following), strict=True):
        _check_example(grown, values, region)
    return replace(grown, examples=examples)


def _natural_value(template: Family, now: list[Fraction], steps: list[Fraction]) -> int:
    """The value for the first drawing that makes 1 the least member: sides 3, 4 and 5, 6 are 2n−1,
    2n.
    """
    forms = [template.outline, *(defect.form for defect in template.defects)]
    is_length = [
        each
        for form in forms
        for each in [*[form.kind != "polygon"] * len(form.sizes), False, False]
    ]
    lengths = (
        size / step
        for size, step, counts in zip(now, steps, is_length, strict=True)
        if counts and step > 0
    )
    return min(map(math.ceil, lengths), default=1)
