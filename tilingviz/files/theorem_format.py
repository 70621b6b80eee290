"""The key "theorem", which makes a document an entry of the atlas."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.document.atlas import WITH_FORMULA, WITHOUT_FORMULA, Entry, Heading
from tilingviz.families.expressions import parse_expression
from tilingviz.families.family import Family, changed_values
from tilingviz.files.document_reader import read_document
from tilingviz.files.json_values import brief, expect, known_fields, lower_keys
from tilingviz.model.errors import InputError
from tilingviz.theorems.syntax import Reader
from tilingviz.theorems.tree import PI, Case, ClosedForm

_KEYS = ("title", "group", "order", "statement", "source", "named")
_FORMULA_KEYS = ("status", "formula", "where", "range")
_OTHER_GROUP, _LAST = "Other families", 10**6
_MOST_DEFINITIONS = 20


def is_entry(data: dict[str, Any]) -> bool:
    """In any other document, "theorem" is an unknown key like the rest."""
    fields = lower_keys(data)
    theorem = fields.get("theorem")
    is_stated = isinstance(theorem, dict) and {"title", "statement"} <= lower_keys(theorem).keys()
    return is_stated and "family" in fields


def without_theorem(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key.lower() != "theorem"}


def _fields(data: Any) -> dict[str, Any]:
    theorem = lower_keys(expect(data, dict, "the document")).get("theorem")
    return known_fields(theorem, '"theorem"', _KEYS + _FORMULA_KEYS)


def read_heading(name: str, data: Any) -> Heading:
    fields = _fields(data)
    return Heading(
        name,
        expect(fields.get("title"), str, '"title"'),
        expect(fields.get("group", _OTHER_GROUP), str, '"group"'),
        expect(fields.get("order", _LAST), int, '"order"'),
        expect(fields.get("statement"), str, '"statement"'),
        "; ".join(_texts(fields, "source")),
    )


def read_entry(name: str, data: Any) -> Entry:
    heading, fields = read_heading(name, data), _fields(data)
    opened = read_document(without_theorem(data))
    scene = opened.document.scene
    if opened.warnings:  # what the reader passed over may be part of what the theorem is about
        raise InputError(opened.warnings[0])
    if scene.family is None:
        raise InputError('the key "family" is missing')
    formula = _formula(fields, scene.family)
    return Entry(
        **asdict(heading),
        status=_status(fields.get("status", "theorem" if formula else None), formula),
        formula=formula,
        family=replace(scene.family, gallery=name),
        style=scene.style,
        method=scene.method,
        named=_named(expect(fields.get("named", {}), dict, '"named"'), scene.family),
    )


def _texts(fields: dict[str, Any], key: str) -> tuple[str, ...]:
    """One text, or a list of them."""
    value = fields.get(key, [])
    return tuple(
        expect(x, str, f'"{key}"') for x in (value if isinstance(value, list) else [value])
    )


def _status(status: Any, formula: ClosedForm | None) -> str:
    allowed: Iterable[str] = WITH_FORMULA if formula else WITHOUT_FORMULA
    if status not in list(allowed):
        choices = " or ".join(map(brief, allowed))
        raise InputError(f'{"with" if formula else "without"} a "formula", "status" is {choices}')
    return str(status)


def _formula(fields: dict[str, Any], family: Family) -> ClosedForm | None:
    if "formula" not in fields:
        if fields.keys() & {"where", "range"}:
            raise InputError('"where" and "range" need a "formula"')
        return None
    if len(_texts(fields, "where")) > _MOST_DEFINITIONS:
        raise InputError(f'"where" may have {_MOST_DEFINITIONS} definitions')
    if PI in family.values:
        raise InputError(f"in a formula {PI} is π, so it cannot name a parameter")
    reader = Reader(family.values)
    definitions = tuple(map(reader.definition, _texts(fields, "where")))
    claimed = tuple(part for text in _texts(fields, "range") for part in reader.conditions(text))
    given = fields["formula"]
    if not isinstance(given, list) or not given:
        given = [{"then": expect(given, str, '"formula"')}]
    cases = tuple(_case(each, reader) for each in given)
    if not all(case.conditions for case in cases[:-1]):
        raise InputError('only the last case may lack an "if", as no later one would be reached')
    return ClosedForm(cases, definitions, claimed)


def _case(value: Any, reader: Reader) -> Case:
    fields = known_fields(value, 'a case of "formula"', ("if", "then"))
    conditions = reader.conditions(expect(fields["if"], str, '"if"')) if "if" in fields else ()
    return Case(conditions, reader.expression(expect(fields.get("then"), str, '"then"')))


def _named(given: dict[str, Any], family: Family) -> dict[str, Polynomial]:
    changed_values(family.values, dict.fromkeys(given, 0))  # refuses an unknown name
    named = {name: parse_expression(str(value)) for name, value in given.items()}
    for name, x in named.items():
        if set(x.names) - {"n"} or any(x({"n": n}).denominator > 1 for n in (0, 1)):
            raise InputError(f'in "named", {name} must be a whole number for each n, such as 2n+1')
    return named
