"""Tells apart the kinds of text that people type: VAX pictures, boards and lists."""

import re
from dataclasses import replace

from tilingviz.files import json_values
from tilingviz.files.boards import NotABoardError, read_board
from tilingviz.files.lists import read_list
from tilingviz.files.opened import Opened, Reading
from tilingviz.files.pictures import lines_of
from tilingviz.files.strangers import looks_of, refusal
from tilingviz.files.unwrapping import rows_of, without_prompts
from tilingviz.files.vax import read_vax

_LINES_SAMPLED, _MOST_LISTS = 2000, 200_000
_VAX_SIZE = re.compile(r"\s*\d+\s+\d+")


def read_typed(text: str, cell: str | None) -> Opened:
    if text.count("[") + text.count("{") > _MOST_LISTS and re.match(r"\s*[\[{]", text):
        _check_deep_json(text)
        raise refusal(f"JSON of some other program, or a list of over {_MOST_LISTS:,} rows")
    lines = lines_of(text)
    if _is_vax(lines):
        return _vax_or_spaced_board(text, lines, cell)
    text = without_prompts(text)
    rows = rows_of(text, lines_of(text))
    try:
        is_board = cell is not None and cell.isdecimal()
        return (None if is_board else read_list(text, rows)) or read_board(
            rows.lines, cell, may_have_heading=not rows.depth
        )
    except NotABoardError:
        _check_deep_json(text)
        raise refusal(looks_of(text) or "a picture with more than two symbols") from None


def _check_deep_json(text: str) -> None:
    """The JSON parser knows best what is wrong with brackets that are nested deeply."""
    if re.match(r"\s*(?:\[\s*){3}", text):
        json_values.parse(text)


def _is_vax(lines: list[str]) -> bool:
    """Mostly of VAX's letters, and not a board on which # is the other symbol."""
    drawn = [line for line in lines if line][:_LINES_SAMPLED]
    own = [line.partition("%")[0] for line in drawn if not line.lstrip().startswith(("#", "%"))]
    is_whole = False
    if own and _VAX_SIZE.fullmatch(own[0].rstrip()):
        is_whole = own[0].split()[0] == str(len(own) - 1)  # with no row among the comments
        drawn, own = drawn[[line.startswith(own[0]) for line in drawn].index(True) + 1 :], own[1:]
    letters = set("".join(line[:10_000] for line in own).upper()) - set(" \t")
    if not letters or not letters <= set("XAV<>"):
        # A slip in a picture of triangles is best told in that picture's own terms.
        text = "".join(line[:10_000] for line in own).upper().replace(" ", "")
        return {"A", "V"} <= letters and 5 * sum(map(text.count, "XAV<>")) >= 4 * len(text)
    if (
        letters != {"X"}
        or (is_whole and len(drawn) > len(own))
        or any("%" in line for line in drawn)
    ):
        return True
    if any(re.search(r"\t", line.rstrip()) for line in own) and not re.search(
        "XX", "\n".join(own), re.I
    ):
        return False  # a spreadsheet
    hashed = [line.strip().upper() for line in drawn if line.lstrip().startswith("#")]
    widths = {len(line.split()) for line in drawn}
    is_spaced = len(widths) == 1 and not any(re.search(r"\S\S", line) for line in drawn)
    as_rows = all(re.fullmatch("[#X \t]+" if is_spaced else "[#X]+", line) for line in hashed)
    is_even = len({len(line.strip()) for line in drawn}) == 1
    return not (hashed and as_rows and (is_even or "X" in "".join(hashed)))


def _vax_or_spaced_board(text: str, lines: list[str], cell: str | None) -> Opened:
    """In VAX a space is a gap. That is its meaning even where no two letters touch."""
    opened = read_vax(text)
    if len(text) > 1_000_000 or not re.search("X X", text, re.IGNORECASE):
        return opened
    rows = [line.partition("%")[0] for line in lines if not line.lstrip().startswith(("#", "%"))]
    if re.search(r"[^\s\d]{2}|[AV<>]", "\n".join(rows), re.IGNORECASE):
        return opened
    board = read_board([row.upper() for row in rows], "X")
    readings = Reading(None, opened.document.scene.region), *board.readings
    if readings[0].region == readings[1].region:
        return opened
    if cell in ("X", "x"):
        return board
    note = (
        "read as a VAX picture, in which each space is a gap; the spaces may only set the "
        "cells apart"
    )
    return replace(opened, warnings=(*opened.warnings, note), readings=readings)
