"""The key "family" of a document, read and written."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from tilingviz.arithmetic.names import as_spelt_in
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.expressions import check_names, parse_expression
from tilingviz.families.family import Defect, Family, changed_values
from tilingviz.families.form import Form
from tilingviz.families.kinds import HOLE_KINDS, KINDS, OUTLINE_KINDS, TILE_KINDS, kinds_on
from tilingviz.families.places import NOWHERE, Place, place_of
from tilingviz.files.json_values import brief, expect, known_fields
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.lattice import LATTICES, Lattice
from tilingviz.model.words import counted

_CENTRE = "centre"


def _expressions(value: Any, name: str, number: int) -> tuple[Polynomial, ...]:
    entries = value if isinstance(value, list) else [value]
    if len(entries) != number:
        raise InputError(f"{name} must have {counted(number, 'size')}, not {len(entries)}")
    return tuple(
        parse_expression(str(x) if type(x) is int else expect(x, str, f"each of {name}"))
        for x in entries
    )


def _place(fields: dict[str, Any]) -> Place:
    return place_of(_expressions(fields.get("at", [0, 0]), '"at"', 2))


def _form(fields: dict[str, Any], kinds: Iterable[str], lattice: Lattice) -> Form:
    names = kinds_on(lattice, kinds)
    kind = fields.get("kind")
    if kind == "hexagon" and isinstance(fields.get("size"), list) and len(fields["size"]) == 6:
        kind = "hexagon6"
    if kind not in names:
        offered = ", ".join(name for name in names if name != "hexagon6")
        raise InputError(f"{brief(kind)} is no kind on {lattice.name}; use {offered}")
    if kind != "polygon":
        number = len(KINDS[kind].size_names)
        return Form(lattice, kind, _expressions(fields.get("size", []), '"size"', number))
    loops = expect(fields.get("loops", [fields.get("corners")]), list, '"loops"')
    corners = [
        [_expressions(c, "a corner", 2) for c in expect(loop, list, '"corners"')] for loop in loops
    ]
    if not all(corners):
        raise InputError("a polygon needs corners")
    return Form.polygon(lattice, corners)


def _defect(value: Any, outline: Form) -> Defect:
    fields = known_fields(
        value, "a defect", ("kind", "size", "corners", "loops", "tile", "at", "from", "by")
    )
    if fields.get("kind") in ("fixed", "barrier"):
        role = fields["kind"]
        form = _form({"kind": fields.get("tile")}, TILE_KINDS, outline.lattice)
    else:
        role, form = "hole", _form(fields, HOLE_KINDS, outline.lattice)
    origins = (_CENTRE, *outline.corner_names())
    start, by = fields.get("from", _CENTRE), fields.get("by", _CENTRE)
    if start not in origins or by not in (_CENTRE, "corner") or not form.corners():
        raise InputError(f'"by" is centre or corner, and "from" is one of {", ".join(origins[:9])}')
    origin = None if start == _CENTRE else outline.corner_names().index(start)
    return Defect(role, form, _place(fields), origin, by_corner=by == "corner")


def read_family(value: Any) -> Family:
    fields = known_fields(value, '"family"', ("values", "outline", "defects", "gallery"))
    given = known_fields(
        fields.get("outline"), '"outline"', ("kind", "size", "corners", "loops", "lattice", "at")
    )
    kind = KINDS.get(expect(given.get("kind"), str, 'the outline\'s "kind"'))
    lattice = (kind and kind.lattice) or LATTICES.get(
        expect(given.get("lattice", ""), str, '"lattice"')
    )
    if lattice is None:
        raise InputError(
            'the outline is a hexagon, diamond, aztec or rectangle, or a polygon with a "lattice"'
        )
    outline = _form(given, OUTLINE_KINDS, lattice)
    values = expect(fields.get("values"), dict, '"values"')
    entries = expect(fields.get("defects", []), list, '"defects"')
    family = Family(
        outline,
        tuple(_defect(entry, outline) for entry in entries),
        changed_values(dict.fromkeys(check_names(values), 0), values),
        _place(given) if outline.kind == "rectangle" else NOWHERE,
        expect(fields.get("gallery", ""), str, '"gallery"'),
    )
    used = check_names(sorted(family.names_used()))
    values = {as_spelt_in(used, name): value for name, value in family.values.items()}
    if missing := used - values.keys():
        raise InputError(f'"values" has no value for {min(missing)}')
    if not values:
        raise InputError('"values" names no parameter')
    return replace(family, values=values)


def _written(expressions: Iterable[Polynomial]) -> list[int | str]:
    return [
        str(x) if x.degree or x.constant.denominator > 1 else int(x.constant) for x in expressions
    ]


def _form_data(form: Form) -> dict[str, Any]:
    if not form.is_polygon:
        return {"kind": form.kind.removesuffix("6"), "size": _written(form.sizes)}
    loops = [list(map(_written, loop)) for loop in form.corner_loops() if loop]
    return {"kind": "polygon", **({"corners": loops[0]} if len(loops) == 1 else {"loops": loops})}


def _defect_data(defect: Defect, outline: Form) -> dict[str, Any]:
    if defect.role == "hole":
        data = _form_data(defect.form)
    else:
        data = {"kind": defect.role, "tile": defect.form.kind}
    data["at"] = _written(defect.at)
    if defect.origin is not None:
        data["from"] = outline.corner_names()[defect.origin]
    if defect.by_corner:
        data["by"] = "corner"
    return data


def family_data(family: Family) -> dict[str, Any]:
    outline = _form_data(family.outline)
    if family.outline.is_polygon:
        outline["lattice"] = family.lattice.name
    if family.shift != NOWHERE:
        outline["at"] = _written(family.shift)
    defects = [_defect_data(defect, family.outline) for defect in family.defects]
    data = {"values": dict(family.values), "outline": outline, "defects": defects}
    return {**data, "gallery": family.gallery} if family.gallery else data
