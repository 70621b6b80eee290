"""The keys "labels" and "slide" of a document, read and written."""

import dataclasses
from typing import Any

from tilingviz.document.labels import LABEL_KINDS, Anchor, Annotation, Offset
from tilingviz.document.slide import SLIDE_EXTRAS, Slide
from tilingviz.files.json_values import brief, expect, known_fields
from tilingviz.model.errors import InputError

_FARTHEST = 10**7


def _pair(value: Any, name: str) -> Offset:
    numbers = expect(value, list, name)
    if len(numbers) != 2 or not all(
        type(x) in (int, float) and abs(x) <= _FARTHEST for x in numbers
    ):
        raise InputError(f"{name} must be two numbers, not {brief(value)}")
    return numbers[0], numbers[1]


def _at_least(value: Any, name: str, least: int) -> int:
    if expect(value, int, name) < least:
        raise InputError(f"{name} must be at least {least}")
    return int(value)


def _anchor(value: Any) -> Anchor:
    fields = known_fields(value, "an anchor", ("part", "corner", "offset"))
    corner = _at_least(fields["corner"], '"corner"', 0) if "corner" in fields else None
    return Anchor(
        _at_least(fields.get("part", 0), '"part"', 0),
        corner,
        _pair(fields.get("offset", [0, 0]), '"offset"'),
    )


def _annotation(value: Any) -> Annotation:
    fields = known_fields(value, "a label", ("kind", "anchors", "text", "shift", "hidden"))
    kind = expect(fields.get("kind"), str, '"kind"')
    anchors = expect(fields.get("anchors"), list, '"anchors"')
    if LABEL_KINDS.get(kind) != len(anchors):
        raise InputError(
            "a label is a text with one anchor, or a side, an arrow or a line with two"
        )
    return Annotation(
        kind,
        tuple(map(_anchor, anchors)),
        expect(fields["text"], str, '"text"') if "text" in fields else None,
        _pair(fields["shift"], '"shift"') if "shift" in fields else None,
        expect(fields.get("hidden", False), bool, '"hidden"'),
    )


def read_labels(value: Any) -> tuple[Annotation, ...]:
    return tuple(map(_annotation, expect(value, list, '"labels"')))


def read_slide(value: Any) -> Slide:
    fields = known_fields(value, '"slide"', ("title", "extra", "step"))
    extra = expect(fields.get("extra", "none"), str, '"extra"')
    if extra not in SLIDE_EXTRAS:
        raise InputError(f'"extra" is one of {", ".join(SLIDE_EXTRAS)}')
    return Slide(
        expect(fields.get("title", ""), str, '"title"'),
        extra,
        _at_least(fields.get("step", 1), '"step"', 1),
    )


def changed_fields(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that are not at their defaults."""
    return {
        f.name: getattr(value, f.name)
        for f in dataclasses.fields(value)
        if getattr(value, f.name) != f.default
    }


def label_data(annotation: Annotation) -> dict[str, Any]:
    return {**changed_fields(annotation), "anchors": list(map(changed_fields, annotation.anchors))}
