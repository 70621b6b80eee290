"""JSON from strangers: parsed with guards, and taken apart with errors that name the entry."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from tilingviz.files.long_lists import LONG, LongList, set_aside, too_large
from tilingviz.files.text import plain_blanks, unix_lines
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.grid import MAX_COORDINATE
from tilingviz.model.lattice import Array

MAX_DEPTH = 64
_TOO_DEEP = f"the JSON is nested too deeply: the limit is {MAX_DEPTH} levels"
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_BLANKS = re.compile(r"\s*")


def parse(text: str) -> Any:
    """A very long list comes back as a `LongList`, which `entries` and `integer_array` take."""
    return _parse(*set_aside(text))


def _parse(text: str, long_lists: dict[str, LongList]) -> Any:
    if len(text) > LONG:
        check_without_parsing(text)
    try:
        return _loads(text, long_lists)
    except json.JSONDecodeError as error:
        fault = error
    if text[fault.pos : fault.pos + 1] not in ("", plain_blanks(text[fault.pos : fault.pos + 1])):
        return _parse(_with_plain_blanks(text), long_lists)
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


def check_without_parsing(text: str) -> None:
    """Parsing a large file takes seconds and gigabytes, so look for the usual damage first."""

    def balanced(part: str) -> bool:
        return part.count("[") == part.count("]") and part.count("{") == part.count("}")

    if "[" * (MAX_DEPTH + 1) in _STRING.sub("", text[:LONG]):
        raise InputError(_TOO_DEEP)
    closed = plain_blanks(text[-LONG:]).rstrip()[-1:] in ("}", "]", "")
    if not closed or not (balanced(text) or balanced(_STRING.sub("", text))):
        raise InputError("not valid JSON: its brackets do not close, so it may be cut short")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {excerpt(key)} appears twice in one object")
            seen.add(key)
    return found


def _loads(text: str, long_lists: dict[str, LongList]) -> Any:
    def restored(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return _unique([(k, long_lists.get(v, v) if type(v) is str else v) for k, v in pairs])

    try:
        return json.loads(text, object_pairs_hook=restored if long_lists else _unique)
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
    if isinstance(value, LongList):
        return kept(_parse(value.text[value.start - 1 : value.stop + 1], {}), depth)
    return [kept(part, depth - 1) for part in value] if isinstance(value, list) else value


def brief(value: Any, depth: int = 3) -> str:
    """The start of a value as JSON, at a cost that does not grow with its size."""
    if isinstance(value, dict):
        return "{…}"
    if isinstance(value, LongList):
        return "[…]"
    if isinstance(value, list):
        items = [brief(item, depth - 1) for item in value[:6]] if depth else []
        return "[" + ", ".join(items + ["…"] * (len(items) < len(value)))[:80] + "]"
    text = json.dumps(value[:40] if isinstance(value, str) else value)
    return text if len(text) <= 44 else text[:40] + "…"


def expect(value: Any, kind: type, name: str) -> Any:
    if isinstance(value, LongList) and kind is list:
        raise InputError(f"{name} has far too many entries")
    if type(value) is not kind:
        nouns = {list: "a list", dict: "an object", str: "text", bool: "true or false"}
        raise InputError(f"{name} must be {nouns.get(kind, 'a whole number')}, not {brief(value)}")
    return value


def entries(value: Any, name: str) -> Iterator[Any]:
    """Those of a long list are parsed as they are asked for, so a fault ends the work."""
    if not isinstance(value, LongList):
        yield from expect(value, list, name)
        return
    decoder, text, at = json.JSONDecoder(object_pairs_hook=_unique), value.text, value.start - 1
    while at < value.stop:
        try:
            entry, at = decoder.raw_decode(text, _past_blanks(text, at + 1))
        except InputError:
            raise
        except (ValueError, RecursionError):
            break
        at = _past_blanks(text, at)
        if at != value.stop and text[at : at + 1] != ",":
            break
        yield entry
    if at != value.stop:
        line = text.count("\n", 0, at) + 1
        raise InputError(f"not valid JSON in {name}, at or after line {line}")


def _past_blanks(text: str, at: int) -> int:
    found = _BLANKS.match(text, at)
    return found.end() if found else at


def integer_array(
    value: Any, shape: tuple[int, ...], name: str, form: str, before: int = 0
) -> Array:
    """A list of nested lists of whole numbers with this shape, after `before` earlier entries."""
    if isinstance(value, LongList):
        return value.integers(shape, name, form)
    flat = expect(value, list, name)
    for length in shape:
        if set(map(type, flat)) - {list} or set(map(len, flat)) - {length}:
            break
        flat = list(chain.from_iterable(flat))
    else:
        if not set(map(type, flat)) - {int}:
            if max(map(abs, flat), default=0) > MAX_COORDINATE:
                raise too_large(name)
            return np.array(flat, np.int64).reshape(-1, *shape)
    index = next(index for index, entry in enumerate(value) if not _has_shape(entry, shape))
    raise InputError(f"entry {before + index + 1} of {name}, {brief(value[index])}, is not {form}")


def _has_shape(entry: Any, shape: tuple[int, ...]) -> bool:
    if not shape:
        return type(entry) is int
    fits = type(entry) is list and len(entry) == shape[0]
    return fits and all(_has_shape(part, shape[1:]) for part in entry)
