"""Opening a SOURCE: a name such as `hexagon:3,4,3`, or a file whose content tells its format."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from tilingviz.document.scene import Document, Scene
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import KINDS
from tilingviz.families.reading import read
from tilingviz.files import atlas, json_values, petrov
from tilingviz.files.document_reader import read_document
from tilingviz.files.graph6 import is_graph6
from tilingviz.files.graph_lists import GRAPH_ENDINGS
from tilingviz.files.lists import young_diagram
from tilingviz.files.number_lists import (
    NumberList,
    is_worth_a_guess,
    looks_like_numbers,
    read_numbers,
)
from tilingviz.files.opened import Fit, Opened
from tilingviz.files.strangers import WHERE_COUNTS_GO, refusal
from tilingviz.files.text import (
    MAX_FILE_BYTES,
    TOO_LARGE,
    decode,
    plain_blanks,
    read_bytes,
    read_standard_input,
    unix_lines,
)
from tilingviz.files.theorem_format import is_entry, without_theorem
from tilingviz.files.typed import read_typed
from tilingviz.files.unwrapping import COMMENT_MARK, unfenced, without_comments
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.row_lattice import SQUARES
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon

_NAMED = re.compile(rf"\s*({atlas.NAME}):([^/\\]*)")
# An object's first key, or its end. Other braces hold a list, as in Mathematica.
_JSON_START = re.compile(
    r"""[\s\ufeff\u200b]*+ \{ [\s\ufeff\u200b]*+
    (?: " [^"\n]*+ (?: " \s*+ (?: : | $ ) | $ )     # "key": or as much as is left of it
      | \} | $
      | [^\W\d] \w+ \s* :                           # key: as JavaScript has it
      | ' \w+ ' \s* :                               # 'key': as Python has it
    )""",
    re.VERBOSE,
)
# Comments, and lines of a title.
_ABOVE_JSON = re.compile(
    r"(?:[\s\ufeff]++|/\*.*?\*/|" + COMMENT_MARK + r"[^\n]*+|\w[^\n{]*+\n){0,100}+(?=\{)", re.DOTALL
)
_PLAIN_SHAPES = ("rectangle", "hexagon", "aztec")


class NumbersError(InputError):
    """The `text` is no region, but may be numbers to guess a formula from."""

    def __init__(self, message: str, text: str = "") -> None:
        super().__init__(message)
        self.text = text


@contextmanager
def _naming(source: str) -> Iterator[None]:
    """An error says which source it is about."""
    try:
        yield
    except InputError as error:
        shown = source if source.isprintable() and len(source) < 300 else excerpt(source)
        error.args = (f"{'standard input' if source == '-' else shown}: {error}",)
        raise


def _text_of(name: str) -> tuple[str, bool]:
    return decode(read_standard_input() if name == "-" else read_bytes(Path(name)))


def open_numbers(source: str, start: int | None, text: str | None = None) -> NumberList:
    """`text` is the source's, if that has been read already."""
    with _naming(source):
        return read_numbers(_text_of(source)[0] if text is None else text, start)


def open_source(source: str | os.PathLike[str], cell: str | None = None) -> Opened:
    """`cell` says which character of a typed board is a cell."""
    name = os.fspath(source)
    with _naming(name):
        if petrov.SHARE_LINK.fullmatch(name) and not os.path.lexists(name):
            return petrov.read_link(name)
        if _NAMED.fullmatch(name) and not os.path.lexists(name):
            return _named(name)
        text, guessed = _text_of(name)
        if name.lower().endswith(GRAPH_ENDINGS) and text.strip():
            text += "\n# graph"
        opened = open_text(text, cell)
    if guessed and (opened.native or any(reading.cell for reading in opened.readings)):
        note = "the file is not UTF-8; its accents and symbols were read as Windows-1252"
        return replace(opened, warnings=(note, *opened.warnings))
    return opened


def open_family(source: str, cell: str | None = None) -> Opened:
    """As `open_source`, but the name of an entry of the atlas needs no size."""
    name = source.lower()
    if not atlas.is_meant_by(source):
        return open_source(source, cell)
    entry = atlas.entry(name)
    if name in _PLAIN_SHAPES:
        return _plain_shape(name, tuple(entry.family.values.values()))
    return Opened(Document(entry.scene(entry.family.values)))


def open_pasted(text: str) -> Opened:
    with _naming("the pasted text"):
        return open_text(text)


def open_text(text: str, cell: str | None = None) -> Opened:
    if len(text) > MAX_FILE_BYTES:
        raise InputError(TOO_LARGE)
    if text.startswith("{") and is_graph6(text.partition("\n")[0].strip()):  # of 60 vertices
        return read_typed(unix_lines(text), cell)
    if _JSON_START.match(text):
        return _from_json(json_values.parse(text))
    text = unfenced(unix_lines(text))
    if (inside := _between_comments(text)) and _JSON_START.match(inside):
        # Saving over the file would lose what stands round the JSON.
        return replace(_from_json(json_values.parse(inside)), native=False)
    text = plain_blanks(text)
    if not text or text.isspace():
        raise InputError("it is empty")
    if petrov.SHARE_LINK.fullmatch(text):
        return petrov.read_link(text)
    try:
        if len(text) < 200 and _NAMED.fullmatch(text) and "\n" not in text.strip():
            return _named(text)
        opened = read_typed(text, cell)
        is_in_doubt = (
            opened.document.scene.region.lattice.is_graph and opened.readings[0].fit < Fit.NAMED
        )
        return replace(opened, numbers=text) if is_in_doubt and looks_like_numbers(text) else opened
    except InputError as error:
        if not looks_like_numbers(text):
            raise
        message = f"{error}. {WHERE_COUNTS_GO}" if is_worth_a_guess(text) else str(error)
        raise NumbersError(message, text) from None


def _between_comments(text: str) -> str:
    """What may be JSON, without the comments above and below it. Its lines keep their numbers."""
    found = _ABOVE_JSON.match(text)
    if not found:
        return ""
    end = text.rfind("}") + 1
    is_only_comments = end and not without_comments(text[end:]).strip()
    return "\n" * found[0].count("\n") + text[found.end() : end if is_only_comments else None]


def _from_json(data: object) -> Opened:
    if isinstance(data, dict):
        lowered = json_values.lower_keys(data)
        if is_entry(data):
            # An edit could make the theorem false, and saving over the file would lose it.
            return replace(read_document(without_theorem(data)), native=False)
        if "format" in lowered or "region" in lowered:
            return read_document(data)
        if "triangles" in lowered:
            return petrov.read_lozenges(lowered)
        if "vertices" in lowered or "cells" in lowered:
            return petrov.read_dominoes(lowered)
    raise refusal("JSON that is neither a tilingviz document nor one of Petrov's shapes")


def _named(source: str) -> Opened:
    name, _, arguments = source.strip().lower().partition(":")
    if name not in (names := [*atlas.names(), *atlas.SHAPE_NAMES]):
        raise InputError(f"no such file, and no family of that name; there are {', '.join(names)}")
    parts = [part.strip() for part in arguments.split(",")]
    if not all(re.fullmatch("-?[0-9]{1,100}", part) for part in parts):
        raise InputError("the sizes after the colon must be whole numbers, separated by commas")
    sizes = tuple(map(int, parts))
    if name == "young":
        return Opened(Document(Scene(young_diagram(list(sizes)))))
    if name in _PLAIN_SHAPES:
        return _plain_shape(name, sizes)
    entry = atlas.entry(name)
    family = entry.family
    if len(sizes) == 1:
        return Opened(Document(entry.scene(entry.values_for(sizes[0]))))
    if len(sizes) != len(family.values):
        refused = f"'{name}' takes one size"
        if len(family.values) > 1:
            refused += f", or one for each of {', '.join(family.values)}"
        raise InputError(refused)
    family = family.with_values(dict(zip(family.values, sizes, strict=True)))
    return Opened(Document(entry.scene(family.values)))


def _plain_shape(name: str, sizes: tuple[int, ...]) -> Opened:
    """It opens with plain numbers for its sizes, but can be varied like a family."""
    if name != "hexagon" and len(sizes) > 2:
        raise InputError(f"'{name}' takes one or two sizes")
    if name == "rectangle":
        values = dict(zip(KINDS[name].size_names, (sizes[0], sizes[-1]), strict=True))
        family = Family(Form.of(SQUARES, name, *values), (), values)
        return Opened(Document(Scene(family())), series=family)
    shape = Hexagon(sizes) if name == "hexagon" else Aztec(sizes[0], sizes[-1])
    form = read(Region(shape)).outline
    if form.kind == "hexagon6":  # its six sides cannot vary one at a time
        return Opened(Document(Scene(Region(shape))))
    names = ("n",) if form.kind == "diamond" else KINDS[form.kind].size_names
    values = {name: int(size.constant) for name, size in zip(names, form.sizes, strict=True)}
    series = Family(Form.of(shape.lattice, form.kind, *names), (), values)
    return Opened(Document(Scene(Region(shape))), series=series)
