"""JSON from strangers: parsed with guards, and taken apart with errors that name the entry."""

import json
import re
from collections.abc import Callable
from itertools import chain
from typing import Any

import numpy as np

from tilingviz.files.text import plain_blanks, unix_lines
from tilingviz.model.arrays import Integers
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.garbage import collector_paused
from tilingviz.model.geometry.cells import MAX_COORDINATE

MAX_DEPTH = 64
_TOO_DEEP = f"the JSON is nested too deeply: the limit is {MAX_DEPTH} levels"
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
# Entries are checked this many at a time, so that finding a bad one costs little extra.
_BATCH = 50_000


def parse(text: str) -> Any:
    try:
        return _loads(text)
    except json.JSONDecodeError as error:
        fault = error
    culprit = text[fault.pos : fault.pos + 1]
    if culprit != plain_blanks(culprit):
        return parse(_with_plain_blanks(text))
    line = unix_lines(text[: fault.pos]).count("\n") + 1
    ended = fault.msg.startswith("Unterminated") or not text[fault.pos : fault.pos + 80].strip()
    cause = "the file is cut short" if ended else fault.msg.removesuffix(" at").lower()
    raise InputError(f"not valid JSON at line {line}: {cause}")


def _with_plain_blanks(text: str) -> str:
    """Odd blanks are mended between strings only: a caption keeps its own."""
    mended = re.sub(
        f'{_STRING.pattern}|[^"]+',
        lambda found: found[0] if found[0].startswith('"') else plain_blanks(found[0]),
        text,
    )
    if mended == text:
        raise InputError("not valid JSON: there is a control character in a string")
    return mended


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {excerpt(key)} appears twice in one object")
            seen.add(key)
    return found


def _number(text: str) -> int | float:
    """Many programs write the whole number 2 as 2.0."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _loads(text: str) -> Any:
    try:
        # JSON has no cycles, and looking for them among millions of new lists triples the time.
        with collector_paused():
            return json.loads(text, object_pairs_hook=_unique, parse_float=_number)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except (InputError, json.JSONDecodeError):
        raise
    except ValueError:
        raise InputError("a number in the file has thousands of digits") from None


def kept(value: Any, depth: int = MAX_DEPTH) -> Any:
    """A value that means nothing here, as plain JSON that can be saved again."""
    if not depth:
        raise InputError(_TOO_DEEP)
    if isinstance(value, dict):
        return {key: kept(part, depth - 1) for key, part in value.items()}
    return [kept(part, depth - 1) for part in value] if isinstance(value, list) else value


def brief(value: Any, depth: int = 3) -> str:
    """The start of a value as JSON, at a cost that does not grow with its size."""
    if isinstance(value, dict):
        return "{…}"
    if isinstance(value, list):
        items = [brief(item, depth - 1) for item in value[:6]] if depth else []
        if len(items) < len(value):
            items.append("…")
        return f"[{', '.join(items)[:80]}]"
    text = json.dumps(value[:40] if isinstance(value, str) else value)
    return text if len(text) <= 44 else text[:40] + "…"


def expect(value: Any, kind: type, name: str) -> Any:
    if type(value) is not kind:
        nouns = {list: "a list", dict: "an object", str: "text", bool: "true or false"}
        raise InputError(f"{name} must be {nouns.get(kind, 'a whole number')}, not {brief(value)}")
    return value


def integer_array(
    value: Any,
    shape: tuple[int, ...],
    name: str,
    form: str,
    row: Callable[[Any], Any] | None = None,
) -> Integers:
    """A list of nested lists of whole numbers with this shape; `row` makes one from each entry."""
    array = np.empty((len(expect(value, list, name)), *shape), np.int64)
    for first in range(0, len(value), _BATCH):
        batch = value[first : first + _BATCH]
        batch = list(map(row, batch)) if row else batch
        numbers = _flattened(batch, shape)
        if numbers is None:
            index = next(i for i, entry in enumerate(batch) if _flattened([entry], shape) is None)
            raise InputError(
                f"entry {first + index + 1} of {name}, {brief(batch[index])}, is not {form}"
            )
        if max(map(abs, numbers)) > MAX_COORDINATE:
            raise InputError(f"{name} is too large: the limit on a number is {MAX_COORDINATE:,}")
        array[first : first + _BATCH] = np.array(numbers, np.int64).reshape(-1, *shape)
    return array


def _flattened(entries: list[Any], shape: tuple[int, ...]) -> list[int] | None:
    """All the whole numbers in entries of this shape, or None if any entry is something else."""
    for length in shape:
        if set(map(type, entries)) != {list} or set(map(len, entries)) != {length}:
            return None
        entries = list(chain.from_iterable(entries))
    return entries if set(map(type, entries)) == {int} else None


def lower_keys(data: dict[str, Any]) -> dict[str, Any]:
    return {key.lower(): value for key, value in data.items()}


def known_fields(value: Any, name: str, allowed: tuple[str, ...]) -> dict[str, Any]:
    fields = lower_keys(expect(value, dict, name))
    for key in fields:
        if key not in allowed:
            raise InputError(f"{name} has the key {excerpt(key)}; it may have {', '.join(allowed)}")
    return fields
