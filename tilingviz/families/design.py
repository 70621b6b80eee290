"""Changes to a family's design, as they are typed or chosen in the window."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.family import ROLES, Defect, Family
from tilingviz.families.form import KINDS, NOWHERE, ZERO, Form, place_of, plus
from tilingviz.families.reading import tidied
from tilingviz.model.errors import InputError


def values_for(known: Values, typed: Polynomial, before: Polynomial) -> dict[str, int]:
    """For the new letters in a typed size: values that leave the drawing as it was, if any do."""
    new = [name for name in typed.names if name not in known]
    values = dict.fromkeys(new, 0)
    if new:
        wanted = (before(known) - typed({**known, **values})) / typed.coefficient(new[0])
        values[new[0]] = math.ceil(wanted)
    return values


def closed(
    sides: Sequence[Polynomial], changed: int, old: Sequence[Polynomial]
) -> tuple[Polynomial, ...]:
    """a, b and c stay as typed and the others follow, so any hexagon can be typed in order."""
    a, b, c, d, e, f = sides
    excess = old[0] - old[3] if changed < 3 else (a - d, e - b, c - f)[changed - 3]
    if not any(side.degree for side in (a, b, c, excess)):
        least, most = -b.constant, min(a.constant, c.constant)
        if changed < 3:
            excess = Polynomial.of(min(max(excess.constant, least), most))
        if not least <= excess.constant <= most:
            raise InputError("the hexagon would not close with that side; change a, b or c first")
    return a, b, c, a - excess, b + excess, c - excess


def with_size(form: Form, index: int, size: Polynomial) -> Form:
    sizes = (*form.sizes[:index], size, *form.sizes[index + 1 :])
    return replace(
        form, sizes=closed(sizes, index, form.sizes) if form.kind == "hexagon6" else sizes
    )


def with_outline(family: Family, outline: Form, new_values: Values) -> Family:
    """If the corners change, a defect that was measured from one is measured from the centre."""
    if outline.lattice is not family.lattice:
        return Family(outline, (), family.values).with_parts(new_values=new_values)
    same = outline.corner_names() == family.outline.corner_names()
    defects = (d if same else d.measured(family.outline, None, d.by_corner) for d in family.defects)
    shift = family.shift if outline.kind == family.outline.kind else NOWHERE
    return replace(family, shift=shift).with_parts(outline, defects, new_values)


def _first_form(family: Family, kind: str) -> Form:
    """A triangle takes the side that balances a hexagon's colours, if it is the only hole."""
    lattice, outline = family.lattice, family.outline.general()
    if kind == "polygon":
        return Form.polygon(lattice, [[(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]])
    if kind.endswith("triangle") and outline.kind == "hexagon6" and not family.defects:
        excess = (outline.sizes[0] - outline.sizes[3]) * (1 if kind == "up-triangle" else -1)
        if excess.terms and excess.terms[0][1] > 0:
            return Form.of(lattice, kind, excess)
    return Form.of(lattice, kind, *[1] * len(KINDS[kind].size_names))


def balancing_triangle(family: Family) -> str:
    """The way that a triangular hole must point to help balance the outline's colours."""
    outline = family.outline.general()
    excess = outline.sizes[0] - outline.sizes[3] if outline.kind == "hexagon6" else ZERO
    return "down-triangle" if excess.terms and excess.terms[0][1] < 0 else "up-triangle"


def with_new_defect(family: Family, role: str, kind: str) -> Family:
    """At the centre, or as near to it as there is room."""
    defect, values = Defect(role, _first_form(family, kind)), family.values
    x, y = (coordinate(values) for coordinate in defect.shift(family.outline))
    _, reason = family.as_far_as_possible(values)
    places = [(i - x % 1, j - y % 1) for i, j in itertools.product(range(-6, 8), repeat=2)]
    for place in sorted(
        places, key=lambda p: math.hypot(*family.lattice.points(np.array(p, float)))
    ):
        added = family.with_parts(
            defects=[*family.defects, tidied(replace(defect, at=place_of(place)), family.outline)]
        )
        if reason or not added.as_far_as_possible(values)[1]:
            return added
    raise InputError(f"there is no room for another {ROLES[role]} near the centre")


def with_defect(
    family: Family, index: int, defect: Defect | None, new_values: Values | None = None
) -> Family:
    """With one defect replaced, or with None removed."""
    defects = [*family.defects[:index], *filter(None, [defect]), *family.defects[index + 1 :]]
    return family.with_parts(defects=defects, new_values=new_values)


def on_the_lattice(family: Family, defect: Defect) -> Defect:
    """Moved as little as puts its corners on vertices, for a hole whose size has just changed."""
    shift = [coordinate(family.values) for coordinate in defect.shift(family.outline)]
    step = (round(x) - x for x in shift)
    return replace(defect, at=plus(defect.at, place_of(list(step))))


def describe_form(form: Form) -> str:
    if form.kind == "polygon":
        return f"{sum(form.loops)} corners"
    return ", ".join(map(str, form.sizes))


def describe_defect(defect: Defect, outline: Form) -> str:
    """Such as "Triangle ▽, side m, at the centre"."""
    size, names = describe_form(defect.form), KINDS[defect.form.kind].size_names
    noun = "" if not names else f"{names[0]} " if len(names) == 1 else "sides "
    measure = f", {noun}{size}" * bool(size)
    title = defect.title.partition(",")[0] if defect.role == "hole" else defect.title
    start = (
        "the centre" if defect.origin is None else f"the {outline.corner_names()[defect.origin]}"
    )
    place = (
        f"at {start}" if defect.at == NOWHERE else f"({defect.at[0]}, {defect.at[1]}) from {start}"
    )
    return f"{title}{measure}, {place}"


def corners_text(form: Form) -> str:
    return "; ".join(" ".join(f"({x}, {y})" for x, y in loop) for loop in form.corner_loops())
