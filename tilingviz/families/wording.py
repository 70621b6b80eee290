"""A family in words, as the window lists it."""

from contextlib import suppress

from tilingviz.families.defects import ROLES, Defect
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS
from tilingviz.families.offsets import describe_place, describe_steps, in_whole_steps
from tilingviz.model.errors import InputError, shortened
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.regions.orbits import title_of
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.words import counted


def describe_form(form: Form, degrees: float) -> str:
    """Its sizes. A walk's sides have their steps, as seen in a picture that is turned so far."""
    if form.motifs:
        return ", ".join(
            f"{times} {motif.arrows(form.lattice, degrees)}"
            + (f" weighted {motif.weight}" if motif.weight != 1 else "")
            for walk in form.walks()
            for motif, times in walk.sides
        )
    if form.listed:
        return form.listed.describe()
    if form.is_polygon:
        name = "" if form.lattice.has_rows else form.lattice.name
        return f"{sum(form.loops)} corners" + (f" on the {name} lattice" if name else "")
    return ", ".join(map(str, form.sizes))


def describe_side_weights(form: Form, degrees: float) -> list[str]:
    return [
        f"Weight {motif.weight} along the side {motif.arrows(form.lattice, degrees)[:8]}"
        for motif in form.motifs
        if motif.weight != 1
    ]


def _describe_shape(defect: Defect, degrees: float) -> str:
    """Such as "Triangle ▽, side m"."""
    form, kind = defect.form, KINDS[defect.form.kind]
    if defect.role == "weight":
        return f"Weight {defect.weight} on a tile, {kind.title}"
    if defect.role != "hole":
        return f"{ROLES[defect.role].capitalize()}, {kind.title}"
    if form.is_polygon:
        return f"{form.short_title}, {describe_form(form, degrees)}"
    noun = kind.size_names[0] if len(kind.size_names) == 1 else "sides"
    return f"{form.short_title}, {noun} {describe_form(form, degrees)}"


def _describe_listed(defect: Defect, listed: Shape, family: Family) -> list[str]:
    """Such as "Hole of 3 cells" and "now at (4, 1), tied to corner 2"."""
    lattice, outline, cells = listed.lattice, family.outline, cell_list(listed.mask().cells())
    text = f"Weight {defect.weight}" if defect.role == "weight" else ROLES[defect.role].capitalize()
    if not lattice.is_periodic and len(cells) <= 2:
        names = (shortened(str(lattice.name_of(cell)), 20) for cell in cells)
        return [f"{text} at {' and '.join(names)}"]
    if defect.role == "hole":
        text += f" of {counted(len(cells), lattice.cell_noun)}"
    place = []
    with suppress(InputError):
        least = min(family.cells_of(defect, family.values).cells(), default=None)
        place += [f"now at {lattice.name_of(least)}"] if least else []
    if defect.origin is not None and outline.is_polygon:
        place.append(f"tied to {outline.origin_names()[defect.origin]}")
    return [text, ", ".join(place)] if place else [text]


def describe_defect(defect: Defect, family: Family, degrees: float) -> list[str]:
    """Its shape, its place, and how it is repeated if it is."""
    row, outline = defect.row, family.outline
    if defect.form.listed:
        lines = _describe_listed(defect, defect.form.listed, family)
    else:
        lines = [_describe_shape(defect, degrees), describe_place(defect, outline, degrees)]
    if row.joined:
        lines.append("repeated with the one before")
    elif defect.is_row:
        things = f"{ROLES[defect.role]}s"
        count = f"({row.count})" if len(row.count.terms) > 1 else row.count
        step = describe_steps(row.step, outline.lattice, degrees) or "0"
        lines.append(f"a {'centred ' if row.centred else ''}row of {count} {things}, step {step}")
    if defect.copies != "none":
        lines.append(f"linked to its copies: {title_of(defect.copies, degrees).lower()}")
    return lines


def _describe_free(family: Family, degrees: float) -> str:
    sides, outline = family.free.sides, family.outline
    parts = [f"side {side + 1}" for side in sides]
    if outline.shape_class:
        parts = [f"the {outline.side_names(degrees)[side]} side" for side in sides]
    if family.free.cells:
        parts.append(counted(len(family.free.cells), "cell"))
    return f"Free: {', '.join(parts)}"


def describe_family(family: Family, degrees: float, most_defects: int) -> list[str]:
    """A line for the outline, and one for each of the first defects, in a picture turned so far."""
    outline = family.outline
    lines = [f"{outline.short_title}: {describe_form(outline, degrees)}"]
    if family.free:
        lines.append(_describe_free(family, degrees))
    for defect in family.defects[:most_defects]:
        lines.append(", ".join(describe_defect(in_whole_steps(defect, outline), family, degrees)))
    if len(family.defects) > most_defects:
        lines.append(f"And {len(family.defects) - most_defects} more")
    return lines


def corners_text(form: Form) -> str:
    return "; ".join(" ".join(f"({x}, {y})" for x, y in loop) for loop in form.corner_loops())
