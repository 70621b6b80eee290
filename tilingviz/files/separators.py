"""Brings a board's rows to one character a cell, whatever stood between the cells."""

import re

from tilingviz.files.pictures import LINES_SAMPLED, left_margin

_NAMES = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}
SEPARATORS = " " + "".join(_NAMES)
_BIT = re.compile(r"\b(?:([01])(?:\.0*+)?(?:e\+?0+)?(?![\w.])|(true|false)\b)", re.IGNORECASE)


def symbols_in(text: str) -> set[str]:
    """Its characters, in capitals, but for those that may stand between cells."""
    return set(text.upper()) - set(SEPARATORS)


def without_separators(rows: list[str]) -> tuple[list[str], str]:
    """The rows with one character a cell, and the name of what stood between the cells, if any.

    >>> without_separators(["1.0, 0.0", "1.0, 1.0"])
    (['10', '11'], 'commas')
    """
    rows = _with_plain_bits(rows)
    for separator, name in _NAMES.items():
        if _stands_between_cells(separator, rows):
            cells = ("".join(part.strip() or " " for part in row.split(separator)) for row in rows)
            return [row.rstrip() for row in cells], name
    margin = left_margin(rows)
    if max(map(len, rows)) > margin + 1 and not any("\t" in row for row in rows):
        if not any(row[margin + 1 :: 2].strip() for row in rows):  # every other column is blank
            return [row[margin::2] for row in rows], "a space"
        if _is_spaced_table(rows):
            return ["".join(row.split()) for row in rows], "spaces"
    return rows, ""


def _with_plain_bits(rows: list[str]) -> list[str]:
    """1.0 and True become 1, if every entry is written in such a way."""
    text = "\n".join(rows)
    if not re.search(r"0\.|1\.[0 ,;\n]|\de|true|false", text[:2000] + "\n", re.IGNORECASE):
        return rows
    if _BIT.sub("", text).strip(" \t\n,;"):
        return rows
    plain = _BIT.sub(lambda found: found[1] or str(int(found[2].lower() == "true")), text)
    return re.sub(" +", " ", plain).split("\n")


def _stands_between_cells(separator: str, rows: list[str]) -> bool:
    """Whether it occurs, and cuts every row into fields of one character at most."""
    field = f" *[^ {separator}]? *"
    fields = f"(?:{field}{re.escape(separator)})*+{field}"
    return (
        any(separator in row for row in rows)
        and all(re.fullmatch(fields, row) for row in rows)
        and bool(symbols_in("".join(rows[:LINES_SAMPLED])))
    )


def _is_spaced_table(rows: list[str]) -> bool:
    """Whether spaces cut the rows into equally many single characters, of two kinds."""
    table = [row.split() for row in rows[:LINES_SAMPLED] if row]
    if len(set(map(len, table))) != 1 or len(table[0]) < 2:
        return False
    words = set().union(*table)
    return all(len(word) == 1 for word in words) and len(symbols_in("".join(words))) == 2
