"""The key "family" of a document, read and written."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tilingviz.arithmetic.names import as_spelt_in
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.defects import SINGLE, Defect, Row
from tilingviz.families.expressions import check_names, parse_expression
from tilingviz.families.family import Family, changed_values
from tilingviz.families.form import Form
from tilingviz.families.free_boundary import FreeBoundary, FreeCell
from tilingviz.families.kinds import HOLE_KINDS, KINDS, OUTLINE_KINDS, TILE_KINDS, kinds_on
from tilingviz.families.motifs import Motif, Side, Walk
from tilingviz.families.places import NOWHERE, Place, place_of
from tilingviz.files.json_values import brief, expect, integer_array, known_fields, lower_keys
from tilingviz.files.lattice_format import lattice_data, read_lattice
from tilingviz.files.mesh_format import A_CELL
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import checked_cell
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.groups import NAMES
from tilingviz.model.regions.refinement import checked_weight
from tilingviz.model.words import counted

_CENTRE = "centre"
_SHAPE_KEYS = ("kind", "size", "corners", "sides", "loops", "at", "cells", "trim")
_DEFECT_KEYS = (*_SHAPE_KEYS, "tile", "weight", "from", "by")
_ROW_KEYS = ("count", "step", "centred", "copies")


def _expressions(value: Any, name: str, number: int) -> tuple[Polynomial, ...]:
    entries = value if isinstance(value, list) else [value]
    if len(entries) != number:
        raise InputError(f"{name} must have {counted(number, 'size')}, not {len(entries)}")
    for entry in entries:
        if type(entry) not in (int, str):
            raise InputError(
                f'{name} has {brief(entry)}; use a whole number, or text such as "n/2"'
            )
    return tuple(parse_expression(str(entry)) for entry in entries)


def _place(fields: dict[str, Any], key: str = "at") -> Place:
    return place_of(_expressions(fields.get(key, [0, 0]), f'"{key}"', 2))


def _side(value: Any, lattice: Lattice) -> Side:
    if not isinstance(value, list) or len(value) not in (2, 3):
        raise InputError(
            f'{brief(value)} is no side: give steps, a length and any weight, as in ["E", "n"]'
        )
    in_rows(lattice, "a polygon given by its sides")
    steps, times, weight = [*value, 1][:3]
    motif = Motif.parse(lattice, expect(steps, str, "a side's steps"))
    return Side(replace(motif, weight=checked_weight(weight)), *_expressions(times, "a side", 1))


def _walk(value: Any, lattice: Lattice) -> Walk:
    fields = known_fields(value, "a loop", ("at", "sides"))
    sides = expect(fields.get("sides"), list, '"sides"')
    if not sides:
        raise InputError("a polygon needs sides")
    return Walk(_place(fields), tuple(_side(side, lattice) for side in sides))


def _trimmed(polygon: Form, value: Any) -> Form:
    size = polygon.lattice.cells_in_domain
    trims = tuple(
        tuple(expect(each, list, 'each of "trim"')) for each in expect(value, list, '"trim"')
    )
    are_kinds = all(type(kind) is int and 0 <= kind < size for each in trims for kind in each)
    if polygon.lattice.has_rows or len(trims) != sum(polygon.loops) or not are_kinds:
        raise InputError(
            'off triangles and squares, "trim" has a list for each side, of the numbers from 0 to '
            f"{size - 1} of the cells that it loses"
        )
    return replace(polygon, trims=trims)


def _listed(value: Any, lattice: Lattice, name: str) -> Form:
    return Form.of_cells(lattice, integer_array(value, (2,), name, A_CELL))


def _polygon(fields: dict[str, Any], lattice: Lattice) -> Form:
    if "sides" in fields and fields.keys() & {"corners", "loops"}:
        raise InputError('a polygon with "sides" has no "corners" or "loops"')
    if "sides" in fields:
        return Form.of_walks(lattice, [_walk({"sides": fields["sides"]}, lattice)])
    loops = expect(fields.get("loops", [fields.get("corners")]), list, '"loops"')
    if loops and isinstance(loops[0], dict):
        return Form.of_walks(lattice, [_walk(loop, lattice) for loop in loops])
    corners = [
        [_expressions(c, "a corner", 2) for c in expect(loop, list, '"corners"')] for loop in loops
    ]
    if not all(corners):
        raise InputError("a polygon needs corners")
    return Form.polygon(lattice, corners)


def _form(fields: dict[str, Any], kinds: Iterable[str], lattice: Lattice) -> Form:
    names = kinds_on(lattice, kinds)
    kind = fields.get("kind")
    if kind == "hexagon" and isinstance(fields.get("size"), list) and len(fields["size"]) == 6:
        kind = "hexagon6"
    if kind == "cells" and not lattice.has_rows:
        return _listed(fields.get("cells"), lattice, '"cells"')
    if kind not in names:
        offered = ", ".join(name for name in names if name != "hexagon6")
        offered += "" if lattice.has_rows else ", cells"
        raise InputError(
            f"{brief(kind)} is no kind on {lattice.name or 'this lattice'}; use {offered}"
        )
    if kind == "polygon":
        polygon = _polygon(fields, lattice)
        return _trimmed(polygon, fields["trim"]) if "trim" in fields else polygon
    number = len(KINDS[kind].size_names)
    return Form(lattice, kind, _expressions(fields.get("size", []), '"size"', number))


def _defect(fields: dict[str, Any], outline: Form) -> Defect:
    role = fields.get("kind")
    if role in ("fixed", "barrier", "weight") and not outline.lattice.has_rows:
        form, tile = _listed(fields.get("tile"), outline.lattice, '"tile"'), fields["tile"]
        if len(tile) != 2 or not outline.lattice.are_neighbours(np.array([tile]))[0]:
            raise InputError(f'a "tile" is two neighbouring cells, not {brief(tile)}')
    elif role in ("fixed", "barrier", "weight"):
        form = _form({"kind": fields.get("tile")}, TILE_KINDS, outline.lattice)
    else:
        role, form = "hole", _form(fields, HOLE_KINDS, outline.lattice)
    weight = checked_weight(fields.get("weight", 1))
    if (role == "weight") != (weight != 1) or any(motif.weight != 1 for motif in form.motifs):
        raise InputError('a defect of the kind "weight", and no other, has a "weight" other than 1')
    origins = (_CENTRE, *outline.origin_names())
    start, by = fields.get("from", _CENTRE), fields.get("by", _CENTRE)
    if start not in origins or by not in (_CENTRE, "corner") or not form.corners():
        raise InputError(
            f'"by" is centre or corner, and "from" is one of {", ".join(origins[:13])}'
        )
    origin = None if start == _CENTRE else outline.origin_names().index(start)
    return Defect(role, form, _place(fields), origin, by == "corner", weight=weight)


def _row(fields: dict[str, Any]) -> Row:
    if not fields.keys() & {"count", "step", "centred", "motif"}:
        return SINGLE
    if not fields.keys() >= {"count", "step"}:
        raise InputError('a row needs a "count" and a "step"')
    (count,) = _expressions(fields["count"], '"count"', 1)
    centred = expect(fields.get("centred", False), bool, '"centred"')
    return Row(count, _place(fields, "step"), centred)


def _parts(value: Any, outline: Form) -> Iterator[Defect]:
    """The defect of one entry, or those of its motif."""
    if "motif" in lower_keys(expect(value, dict, "a defect")):
        fields = known_fields(value, "a row", ("motif", *_ROW_KEYS))
        entries = expect(fields["motif"], list, '"motif"')
        parts = [known_fields(part, "a part of a motif", _DEFECT_KEYS) for part in entries]
    else:
        fields = known_fields(value, "a defect", (*_DEFECT_KEYS, *_ROW_KEYS))
        parts = [fields]
    row, copies = _row(fields), expect(fields.get("copies", "none"), str, '"copies"').lower()
    if copies not in ("none", "all", *NAMES):
        raise InputError(f'"copies" is all or one of {", ".join(NAMES)}, not {brief(copies)}')
    if not parts:
        raise InputError('a "motif" needs a defect')
    for index, part in enumerate(parts):
        yield replace(_defect(part, outline), row=replace(row, joined=index > 0), copies=copies)


def _outline(fields: dict[str, Any]) -> Form:
    kind = KINDS.get(expect(fields.get("kind"), str, 'the outline\'s "kind"'))
    lattice: Lattice | None = kind.lattice if kind else None
    if lattice is None and "lattice" in fields:
        lattice = read_lattice(fields["lattice"])
    if lattice is None:
        raise InputError(
            'the outline is a hexagon, diamond, aztec or rectangle, or a polygon with a "lattice"'
        )
    outline = _form(fields, OUTLINE_KINDS, lattice)
    if outline.is_polygon and "sides" in fields:
        return Form.of_walks(lattice, [outline.walks()[0]._replace(start=_place(fields))])
    return outline


def _free_boundary(entries: list[Any], outline: Form) -> FreeBoundary:
    origins, sides, cells = outline.origin_names(), set(), []
    side_names = origins[len(outline.corners()) :]
    for entry in entries:
        if isinstance(entry, dict):
            fields = known_fields(entry, "a free cell", ("from", "cell"))
            if fields.get("from") not in origins:
                raise InputError(f'a free cell\'s "from" is one of {", ".join(origins[:12])}')
            offset = checked_cell(expect(fields.get("cell"), list, '"cell"'))
            cells.append(FreeCell(origins.index(fields["from"]), offset))
        elif entry in side_names:
            sides.add(side_names.index(entry))
        else:
            raise InputError(f"{brief(entry)} is no side; use {', '.join(side_names[:6])}")
    return FreeBoundary(tuple(sorted(sides)), tuple(cells))


def read_family(value: Any) -> Family:
    fields = known_fields(value, '"family"', ("values", "outline", "defects", "free", "gallery"))
    given = known_fields(fields.get("outline"), '"outline"', (*_SHAPE_KEYS, "lattice"))
    outline = _outline(given)
    values = expect(fields.get("values"), dict, '"values"')
    entries = expect(fields.get("defects", []), list, '"defects"')
    family = Family(
        outline,
        tuple(defect for entry in entries for defect in _parts(entry, outline)),
        changed_values(dict.fromkeys(check_names(values), 0), values),
        _place(given) if outline.kind == "rectangle" else NOWHERE,
        expect(fields.get("gallery", ""), str, '"gallery"'),
        free=_free_boundary(expect(fields.get("free", []), list, '"free"'), outline),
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


def _walk_data(walk: Walk, lattice: Lattice) -> dict[str, Any]:
    sides = [
        [
            motif.spelt(lattice),
            *_written([times]),
            *([] if motif.weight == 1 else [str(motif.weight)]),
        ]
        for motif, times in walk.sides
    ]
    return {"sides": sides, "at": _written(walk.start)} if any(walk.start) else {"sides": sides}


def _form_data(form: Form) -> dict[str, Any]:
    if form.listed:
        return {"kind": "cells", "cells": form.listed.mask().cells().tolist()}
    if not form.is_polygon:
        return {"kind": form.kind.removesuffix("6"), "size": _written(form.sizes)}
    if walks := [_walk_data(walk, form.lattice) for walk in form.walks()]:
        return {"kind": "polygon", **(walks[0] if len(walks) == 1 else {"loops": walks})}
    loops = [list(map(_written, loop)) for loop in form.corner_loops() if loop]
    data = {"kind": "polygon", **({"corners": loops[0]} if len(loops) == 1 else {"loops": loops})}
    return {**data, "trim": form.trims} if form.trims else data


def _defect_data(defect: Defect, outline: Form) -> dict[str, Any]:
    if defect.role == "hole":
        data = _form_data(defect.form)
    else:
        data = {
            "kind": defect.role,
            "tile": defect.form.tile() if defect.form.listed else defect.form.kind,
        }
    if defect.role == "weight":
        data["weight"] = str(defect.weight)
    data["at"] = _written(defect.at)  # only differences between a hole's own corners matter
    if defect.origin is not None:
        data["from"] = outline.origin_names()[defect.origin]
    if defect.by_corner:
        data["by"] = "corner"
    return data


def _entry_data(parts: Sequence[Defect], outline: Form) -> dict[str, Any]:
    """One defect, or the parts of a motif."""
    first, written = parts[0], [_defect_data(part, outline) for part in parts]
    data: dict[str, Any] = written[0] if len(parts) == 1 else {"motif": written}
    if first.is_row or len(parts) > 1:
        data |= {"count": _written([first.row.count])[0], "step": _written(first.row.step)}
    if first.row.centred:
        data["centred"] = True
    if first.copies != "none":
        data["copies"] = first.copies
    return data


def family_data(family: Family) -> dict[str, Any]:
    outline = _form_data(family.outline)
    if family.outline.shape_class is None:
        outline["lattice"] = lattice_data(family.lattice)
    if family.shift != NOWHERE:
        outline["at"] = _written(family.shift)
    entries = ([family.defects[index] for index in motif] for motif in family.motifs())
    defects = [_entry_data(parts, family.outline) for parts in entries]
    data: dict[str, Any] = {"values": dict(family.values), "outline": outline, "defects": defects}
    if family.free:
        origins, corners = family.outline.origin_names(), len(family.outline.corners())
        cells = [{"from": origins[origin], "cell": offset} for origin, offset in family.free.cells]
        data["free"] = [*(origins[corners + side] for side in family.free.sides), *cells]
    return {**data, "gallery": family.gallery} if family.gallery else data


def has_keys_of_version_3(family: Family) -> bool:
    return bool(family.outline.motifs or family.free) or any(
        defect.is_row
        or defect.form.motifs
        or defect.role == "weight"
        or defect.copies != "none"
        or defect.is_from_a_middle(family.outline)
        for defect in family.defects
    )
